"""The command that settles words by dialogue, and saves their entries."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.conversation import Conversation, Lines
from lexguess.cli.inputs import current_project
from lexguess.cli.output import note
from lexguess.cli.turns import Screen
from lexguess.cli.walk import Walk
from lexguess.operations.asking import Desk
from lexguess.operations.templates import NO_PROJECT
from lexguess.project import workspace_of
from lexguess.reading.queues import Queued


@click.command()
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option(
    "--queue",
    metavar="FILE",
    type=options.INPUT,
    help="Go through a word list, or the output of harvest or coverage.",
)
@click.option("--again", is_flag=True, help="Offer the queue's skipped words again.")
@options.corpus
@click.option("--lemma", is_flag=True, help="The word is the base form.")
@click.option("--tags", metavar="TAGS", default="", help="Tags that its analysis holds: +V+PAST.")
@click.option("--no-save", is_flag=True, help="Only print the entries.")
@options.encoding
@options.json
def ask(
    words: tuple[str, ...],
    queue: Path | None,
    again: bool,
    corpus: str | None,
    lemma: bool,
    tags: str,
    no_save: bool,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Settle a word's entry by questions about its forms, and save it to lexc/.

    Answer y, n or ?, or give another form, or -FORM for a wrong one; :help lists the rest. Without
    WORD or --queue, it reads one word after another. A queue goes on where it was stopped.

    \b
    Examples:
      lexguess ask brassata
      lexguess ask --queue new-verbs.txt --lemma --tags +V
    """
    if queue and words:
        raise click.UsageError("Give WORD or --queue, not both.")
    if again and not queue:
        raise click.UsageError("--again needs --queue.")
    if "-" in (str(queue), corpus):
        raise click.UsageError("Standard input holds the answers. Name a file.")
    workspace = workspace_of(current_project())
    desk = Desk(workspace)
    if corpus:
        from lexguess.cli.corpora import open_corpus

        desk.corpus = open_corpus(workspace, corpus, encoding)
    if not no_save and not desk.can_save:
        note(NO_PROJECT)
    lines = Lines(encoding, prompts=not as_json)
    screen = Screen(desk, as_json, names_words=bool(queue))
    walk = Walk(
        desk,
        Conversation(desk, lines, screen),
        screen,
        lemma,
        desk.guesser.parse_tags(tags),
        saves=desk.can_save and not no_save,
        notes_skips=bool(queue),
    )
    if queue:
        desk.analyzer  # noqa: B018 - built now, so that no word waits for it.
        items = walk.queued(desk.read_queue(queue, encoding), again)
    elif words and words != ("-",):
        items = ((Queued(word), "") for word in words if word.strip())
    else:
        items = _typed_words(lines)
    if sys.stdin.isatty() and not as_json:
        note("Answer y, n or ?, or type another form. :help lists the other answers.\n")
    walk.through(items)
    click.get_current_context().exit(int(walk.has_refused))


def _typed_words(lines: Lines) -> Iterator[tuple[Queued, str]]:
    while (line := lines.read("Word: ")) not in (None, ":quit"):
        if line:
            yield Queued(line), ""
