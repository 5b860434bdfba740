"""The command that settles words by dialogue, and saves their entries."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.conversation import Conversation, Ending, Lines
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note
from lexguess.cli.turns import Screen
from lexguess.faults import LexguessError
from lexguess.guessing.dialogue import Dialogue
from lexguess.guessing.guesser import Guess
from lexguess.lexc.editing import glossed
from lexguess.operations.accepting import ACCEPTED
from lexguess.operations.asking import NO_PROJECT, Desk, undecided
from lexguess.operations.decisions import Decision
from lexguess.project import workspace_of
from lexguess.reading.queues import Queued

_UNDO = Queued(":undo")
_REMEMBERED = 20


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
    walk = _Walk(
        desk,
        Conversation(desk, lines, screen),
        screen,
        lemma,
        desk.guesser.parse_tags(tags),
        saves=desk.can_save and not no_save,
        notes_skips=bool(queue),
    )
    if queue:
        desk.grammar.analyzer  # noqa: B018 - built now, so that no word waits for it.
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


@dataclass
class _Visit:
    """A word that has been taken up, with what it takes to undo its ending."""

    item: Queued
    remark: str
    dialogue: Dialogue
    saved: Guess | None = None
    is_decided: bool = False


@dataclass
class _Walk:
    """One run's way from word to word."""

    desk: Desk
    conversation: Conversation
    screen: Screen
    lemma: bool
    tags: frozenset[str]
    saves: bool
    notes_skips: bool
    has_refused: bool = False
    _done: list[_Visit] = field(default_factory=list)

    def queued(self, items: Sequence[Queued], again: bool) -> Iterator[tuple[Queued, str]]:
        """Yield the words that still need an entry when their turn comes, each with its place."""
        desk = self.desk
        if self.saves and (added := desk.take_marks(items)):
            note(f"Saved {counted(len(added), 'marked entry', 'marked entries')} to {ACCEPTED}.")
        unmarked = [i for i in items if i.accept is None or (i.accept and not i.entry)]
        waiting = set(undecided(unmarked, desk.review.decisions(), again))
        covered = 0
        for number, item in enumerate(items, 1):
            if item not in waiting:
                continue
            if desk.covers(item, self.lemma, self.tags):
                covered += 1
            else:
                evidence = f"  seen as {item.forms}" if item.forms else ""
                meaning = glossed(item.pos, item.gloss).strip()
                yield item, f"{number:,} of {len(items):,}  {meaning}".rstrip() + evidence
        decided = map(desk.review.decisions().get, {item.word for item in unmarked})
        skipped = sum(decision.verdict == "skipped" for decision in decided if decision)
        summary = "The queue is done." if items else "The queue has no words."
        if covered:
            summary += f" Passed over {counted(covered, 'word')} that the lexicon has."
        if skipped:
            summary += f" --again offers {counted(skipped, 'skipped word')}."
        note(summary)

    def through(self, items: Iterator[tuple[Queued, str]]) -> None:
        """Settle one word after another, until they or the answers end."""
        for item, remark in items:
            if item == _UNDO:
                agenda = [self._reopen()] if self._done else []
            else:
                agenda = self._start(item, remark)
            while agenda:
                visit = agenda[-1]
                self.screen.begin(visit.dialogue.word, visit.remark)
                ending = self.conversation.hold(visit.dialogue, can_go_back=bool(self._done))
                if ending == "back":
                    agenda.append(self._reopen())
                    continue
                self._finish(agenda.pop(), ending)
                if ending == "quit":
                    return

    def _start(self, item: Queued, remark: str) -> list[_Visit]:
        try:
            dialogue = self.desk.dialogue(item, self.lemma, self.tags)
        except LexguessError as error:
            self.has_refused = True
            self.screen.refuse(item.word, str(error))
            return []
        if dialogue.turn.candidates:
            return [_Visit(item, remark, dialogue)]
        problem = dialogue.strange_letter(dialogue.word)
        hinted = " with these hints" * any(self.desk.hints(item, self.lemma, self.tags))
        self.screen.end(item.word, None, problem or f'"{item.word}" has no candidates{hinted}.')
        return []

    def _finish(self, visit: _Visit, ending: Ending) -> None:
        item, result, remark = visit.item, None, "Left without an entry."
        if ending == "settled" and (result := visit.dialogue.result):
            if self.saves and self.desk.accept(result, item.gloss):
                visit.saved, remark = result, f"Saved to {ACCEPTED}."
            elif self.desk.current([result])[0].known:
                remark = "It is in the lexicon already."
            else:
                remark = "Not saved."
            if self.saves and self.notes_skips:
                self.desk.review.decide(forget=[visit.dialogue.word])
        elif self.saves and (ending == "rejected" or (ending == "skipped" and self.notes_skips)):
            decision = Decision(visit.dialogue.word, "skipped", item.entry)
            if ending == "rejected":
                decision = Decision(decision.word, "rejected", item.entry)
                remark = "Rejected: no queue will offer it again."
            self.desk.review.decide([decision])
            visit.is_decided = True
        self.screen.end(item.word, result, remark)
        self._done = [*self._done[-_REMEMBERED:], visit]

    def _reopen(self) -> _Visit:
        """Take back the ending of the last word."""
        visit = self._done.pop()
        if visit.saved and self.desk.accepted.remove(visit.saved.entry):
            note(f'Took "{visit.saved.entry}" out of {ACCEPTED}.')
        if visit.is_decided:
            self.desk.review.decide(forget=[visit.dialogue.word])
        visit.dialogue.reopen()
        return _Visit(visit.item, visit.remark, visit.dialogue)
