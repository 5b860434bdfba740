"""The commands that derive the ranking weights, and measure them."""

from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.corpora import progress_bars
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note, note_warnings, print_fields, print_table
from lexguess.operations import evaluation, training
from lexguess.operations.conversion import HeadwordFile
from lexguess.project import workspace_of

_CONFUSIONS = 5


@click.command()
@click.argument("headwords", type=options.INPUT)
@click.option("--corpus", metavar="FILE", help="Count how common each tag is, in this corpus.")
@click.option(
    "-o",
    "--output",
    metavar="CSV",
    type=options.OUTPUT,
    help="Write to this file, and not to the project's csv/weights.csv.",
)
@click.option("--credit", metavar="TEXT", multiple=True, help="A comment to head the table.")
@options.columns
@options.encoding
@options.json
def train(
    headwords: Path,
    corpus: str | None,
    output: Path | None,
    credit: tuple[str, ...],
    as_json: bool,
    **reading: str | None,
) -> None:
    """Derive the ranking weights from a dictionary.

    HEADWORDS is a list of headwords with class codes, as for convert. An adopted project takes a
    LEXC file of entries, or lemmas with their continuation classes.

    \b
    Example:
      lexguess train dictionary.csv --corpus novel.txt
    """
    _refuse_two_pipes(headwords, corpus)
    options.refuse_workbooks(output)
    if as_json and str(output) == "-":
        raise click.UsageError("--json and the weights cannot both go to standard output.")
    with progress_bars() as meter:
        workspace, file = workspace_of(current_project()), HeadwordFile(headwords, **reading)
        done = training.train(
            workspace, file, corpus=corpus, output=output, credit=credit, meter=meter
        )
    note_warnings(done.warnings)
    if done.replaced:
        note(f"The earlier weights are in {done.replaced}.")
    if as_json:
        print_fields(done)
        return
    tags = f" and {counted(done.tags, 'tag string')}" if done.tags else ""
    place = f" into {done.file}" if done.file != "-" else ""
    note(f"Counted {counted(done.entries, 'entry', 'entries')}{tags}{place}.")


@click.command()
@click.argument("file", type=options.INPUT)
@options.corpus
@click.option("--sample", metavar="N", type=click.IntRange(1), help="Try only N random words.")
@options.columns
@options.encoding
@options.json
def evaluate(
    file: Path, corpus: str | None, sample: int | None, as_json: bool, **reading: str | None
) -> None:
    """Measure the guesser against a headword list or inflection tables.

    A word that the project knows is taken out of the lexicon and the weights for its turn. No
    file is changed.

    \b
    Example:
      lexguess evaluate new-words.csv --sample 1000
    """
    _refuse_two_pipes(file, corpus)
    with progress_bars() as meter:
        workspace, words = workspace_of(current_project()), HeadwordFile(file, **reading)
        result = evaluation.evaluate(workspace, words, corpus=corpus, sample=sample, meter=meter)
    note_warnings(result.warnings)
    if as_json:
        print_fields(result)
    else:
        _print_evaluation(result)


def _refuse_two_pipes(file: Path, corpus: str | None) -> None:
    if str(file) == corpus == "-":
        raise click.UsageError("The words and the corpus cannot both be standard input.")


def _print_evaluation(result: evaluation.Evaluation) -> None:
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
