"""The commands that derive the ranking weights, and measure them."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lexguess.cli.inputs import current_project
from lexguess.cli.output import (
    column_options,
    counted,
    encoding_option,
    json_option,
    note,
    print_fields,
    print_table,
)
from lexguess.faults import Fault
from lexguess.project import workspace_of

if TYPE_CHECKING:
    from lexguess.operations.evaluation import Evaluation

_MOST_WARNINGS, _CONFUSIONS = 10, 5
_FILE = click.Path(path_type=Path, allow_dash=True)


@click.command()
@click.argument("headwords", type=_FILE)
@click.option("--corpus", metavar="FILE", help="Count how common each tag is, in this corpus.")
@click.option(
    "-o",
    "--output",
    metavar="CSV",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    help="Write to this file, and not to the project's csv/weights.csv.",
)
@click.option("--credit", metavar="TEXT", multiple=True, help="A comment to head the table.")
@column_options
@encoding_option
@json_option
def train(
    headwords: Path,
    corpus: str | None,
    output: Path | None,
    credit: tuple[str, ...],
    headword_column: str | None,
    class_column: str | None,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Derive the ranking weights from a dictionary.

    HEADWORDS is a list of headwords with class codes, as for convert. An adopted project takes a
    LEXC file of entries, or lemmas with their continuation classes.

    \b
    Example:
      lexguess train dictionary.csv --corpus novel.txt
    """
    from lexguess.cli.corpora import progress_bars
    from lexguess.operations import training

    _refuse_two_pipes(headwords, corpus)
    if as_json and str(output) == "-":
        raise click.UsageError("--json and the weights cannot both go to standard output.")
    with progress_bars() as meter:
        done = training.train(
            workspace_of(current_project()),
            headwords,
            corpus=corpus,
            output=output,
            credit=credit,
            encoding=encoding,
            headword_column=headword_column,
            class_column=class_column,
            meter=meter,
        )
    _warn(done.warnings)
    if as_json:
        print_fields(done)
        return
    tags = f" and {counted(done.tags, 'tag string')}" if done.tags else ""
    place = f" into {done.file}" if done.file != "-" else ""
    note(f"Counted {counted(done.entries, 'entry', 'entries')}{tags}{place}.")
    if done.replaced:
        note(f"The earlier weights are in {done.replaced}.")


@click.command()
@click.argument("file", type=_FILE)
@click.option("--corpus", metavar="FILE", help="Weigh the candidates by their forms in a corpus.")
@click.option("--sample", metavar="N", type=click.IntRange(1), help="Try only N random words.")
@column_options
@encoding_option
@json_option
def evaluate(
    file: Path,
    corpus: str | None,
    sample: int | None,
    headword_column: str | None,
    class_column: str | None,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Measure the guesser against a headword list or inflection tables.

    A word that the project knows is taken out of the lexicon and the weights for its turn. No
    file is changed.

    \b
    Example:
      lexguess evaluate new-words.csv --sample 1000
    """
    from lexguess.cli.corpora import progress_bars
    from lexguess.operations import evaluation

    _refuse_two_pipes(file, corpus)
    with progress_bars() as meter:
        result = evaluation.evaluate(
            workspace_of(current_project()),
            file,
            corpus=corpus,
            sample=sample,
            encoding=encoding,
            headword_column=headword_column,
            class_column=class_column,
            meter=meter,
        )
    _warn(result.warnings)
    if as_json:
        print_fields(result)
    else:
        _print_evaluation(result)


def _refuse_two_pipes(file: Path, corpus: str | None) -> None:
    if str(file) == corpus == "-":
        raise click.UsageError("The words and the corpus cannot both be standard input.")


def _warn(warnings: Sequence[Fault]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        note(str(warning))
    if len(warnings) > _MOST_WARNINGS:
        note(f"… and {counted(len(warnings) - _MOST_WARNINGS, 'more warning')}.")


def _print_evaluation(result: "Evaluation") -> None:
    def row(given: str, first: float, top: float, questions: float, settled: float) -> list[str]:
        return [given, f"{first:.1%}", f"{top:.1%}", f"{questions:.2f}", f"{settled:.1%}"]

    r = result
    hidden = f", of which the project knew {r.hidden:,} and was made to forget them" * bool(
        r.hidden
    )
    click.echo(f"{counted(r.words, 'word')}{hidden}.\n")
    print_table(
        ["given", "first", "top three", "questions", "then right"],
        [
            row("the lemma", r.lemma_first, r.lemma_top3, r.lemma_questions, r.lemma_settled),
            row("any form", r.form_first, r.form_top3, r.questions, r.settled),
        ],
    )
    if r.tables is not None:
        click.echo(
            f"\nFrom the lemma, {r.tables:.1%} of tables and {r.forms:.1%} of cells are right."
        )
    for given, title in ("lemma", "the lemma"), ("form", "any form"):
        if some := [c for c in r.confusions if c.given == given][:_CONFUSIONS]:
            click.echo(f"\nThe commonest confusions from {title}:")
            rows = ([f"{c.count:,}", c.word, c.expected, c.guessed] for c in some)
            print_table(["words", "example", "right", "first"], rows, "  ")
