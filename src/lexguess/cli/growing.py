"""The command for a speaker's sitting."""

import shlex
import shutil
import sys
from collections.abc import Callable

import click

from lexguess.cli import options
from lexguess.cli.conversation import Lines
from lexguess.cli.corpora import progress_bars
from lexguess.cli.inputs import current_project
from lexguess.cli.lexicon import outcome
from lexguess.cli.output import counted, note, print_json, print_table
from lexguess.grammar.entries import by_cell
from lexguess.grammar.exceptions import LACKING
from lexguess.harvesting.agenda import AUDIT_SHARE
from lexguess.operations.growing import HARVESTED, Result, Sitting
from lexguess.operations.offering import Offer
from lexguess.operations.sitting_log import Standing
from lexguess.project import workspace_of

_STANDING_EVERY = 10
_FEWEST_ROWS = 6
_LEFT = {"rejected": "Rejected: it will not be offered again.", "skipped": "Skipped."}


@click.command()
@click.argument("corpus")
@click.option(
    "--audit",
    metavar="P",
    type=float,
    default=AUDIT_SHARE,
    help=f"Draw this share of the words at random from the harvest ({AUDIT_SHARE}).",
)
@options.encoding
@options.json
def grow(corpus: str, audit: float, encoding: str | None, as_json: bool) -> None:
    """Show a speaker the table of the most useful word, take a yes or corrections, and go on.

    Answer y, or correct a cell with :fix CELL FORM; :help lists the rest. A sitting goes on where
    the last one stopped. Afterwards `lexguess harvest CORPUS` finds the other words.

    \b
    Example:
      lexguess grow news.txt.gz
    """
    if corpus == "-":
        raise click.UsageError("Standard input holds the answers. Name a file.")
    if not 0 <= audit <= 1:
        raise click.BadParameter("a share is from 0 to 1.", param_hint="--audit")
    workspace = workspace_of(current_project())
    with progress_bars() as meter:
        sitting = Sitting(workspace, corpus, encoding=encoding, meter=meter, audit_share=audit)
    workspace.progress = lambda _: None  # Each lesson rebuilds something, which is no news.
    with sitting:
        note(_standing_line(sitting.standing()))
        if sys.stdin.isatty() and not as_json:
            note(
                "Answer y, or correct a cell with :fix CELL FORM. :help lists the other answers.\n"
            )
        try:
            _hold(
                sitting,
                Lines(encoding, prompts=not as_json),
                as_json,
                workspace.grammar.entry_label,
            )
        except KeyboardInterrupt:
            note(_farewell(sitting))
            raise
        note(_farewell(sitting))


def _hold(sitting: Sitting, lines: Lines, as_json: bool, label: Callable[[str], str]) -> None:
    last, words, has_advised = None, 0, False
    while offer := sitting.turn():
        if as_json:
            print_json(_fields(offer))
        else:
            _print_offer(offer, last)
        line, last = lines.read("> "), offer
        if not (result := sitting.answer(":quit" if line is None else line)):
            if line is None:
                return
            continue
        last, words = None, words + 1
        if as_json:
            print_json({"result": result.entry})
        else:
            click.echo(_result_line(result, label) + "\n")
        sys.stdout.flush()
        if result.ending == "quit":
            return
        if words % _STANDING_EVERY == 0:
            standing = sitting.standing()
            note(_standing_line(standing))
            if standing.advice and not has_advised:
                note(f"{standing.advice} Stop with :quit. {_how_to_harvest(sitting)}")
            has_advised = bool(standing.advice)
    note("No word is left to ask about.")


def _fields(offer: Offer) -> dict[str, object]:
    return {
        "word": offer.word,
        "lemma": offer.lemma,
        "entry": offer.entry,
        "forms": [form._asdict() for form in offer.forms],
        "reason": offer.reason,
        "message": offer.message,
        "sentence": offer.sentence or None,
        "counts": offer.counts,
        "doubtful": offer.doubtful,
    }


def _print_offer(offer: Offer, last: Offer | None) -> None:
    is_new = not last or last.word != offer.word
    if is_new:
        times = counted(offer.counts[offer.word], "time")
        click.echo(f"{click.style(offer.word, bold=True)}  {times}. {offer.reason}")
        if offer.sentence:
            click.secho(f"  “{offer.sentence}”", italic=True)
    if is_new or not offer.message or (last and last.forms != offer.forms):
        _print_grid(offer)
    if offer.message:
        click.secho(offer.message, fg="yellow")
    elif not offer.forms:
        click.echo("No class gives it. Give a form with :fix TAGS FORM, or use :uninflected.")


def _print_grid(offer: Offer) -> None:
    """Print the cells with their counts, in as many columns as the terminal has room for."""
    table, cells = by_cell(offer.forms), []
    for number, (tags, name) in enumerate(offer.cells.items(), 1):
        forms = table.get(tags, ())
        mark = "✓" if tags in offer.given else "?" if tags in offer.doubtful else " "
        count = sum(offer.counts[form] for form in forms)
        cells.append(
            (
                f"{number:2}",
                name,
                f"{mark} {', '.join(forms) or LACKING}",
                f"{count:,}" if count else "·",
            )
        )
    width = sum(max(map(len, column)) + 2 for column in zip(*cells, strict=True)) + 2
    columns = max(min(shutil.get_terminal_size().columns // width, len(cells) // _FEWEST_ROWS), 1)
    height = -(-len(cells) // columns)
    cells += [("",) * 4] * (height * columns - len(cells))
    print_table(
        [], ([x for cell in cells[row::height] for x in cell] for row in range(height)), "  "
    )


def _result_line(result: Result, label: Callable[[str], str]) -> str:
    if not result.entry:
        return _LEFT.get(result.ending, "")
    remark = result.taught and outcome(result.taught)
    saved = f"Saved, with {remark}." if remark else "Saved."
    return f"{click.style(label(result.entry), fg='green', bold=True)}  ({result.lemma})  {saved}"


def _standing_line(now: Standing) -> str:
    entries = counted(now.entries, "entry", "entries")
    if now.is_sampled and now.entries > 100:
        entries = f"about {round(now.entries, -2):,} entries"
    if now.precision is not None:
        interval = f"{now.low:.0%} to {now.high:.0%}"
        entries += f", {now.precision:.0%} right ({interval}; {now.audited:,} audited)"
    words = counted(now.words, "word")
    return f"After {words}: a harvest would add {entries}. Coverage with them: {now.coverage:.0%}."


def _how_to_harvest(sitting: Sitting) -> str:
    return f"To take the harvest: lexguess harvest {shlex.quote(sitting.source)} -o {HARVESTED}"


def _farewell(sitting: Sitting) -> str:
    return f"{_standing_line(sitting.standing())}\n{_how_to_harvest(sitting)}"
