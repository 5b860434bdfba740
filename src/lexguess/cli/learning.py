"""The command that writes a project from inflection tables."""

import shlex
from pathlib import Path

import click

from lexguess.building.layout import EXCEPTIONS
from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note, note_warnings, print_fields
from lexguess.learning.files import FILLED, LISTED
from lexguess.operations.learning import AGAIN, Learned, learn_project
from lexguess.operations.relearning import LearnedAgain, learn_again
from lexguess.project import Project, workspace_of

_LISTED_SHOWN = 5


@click.command()
@click.argument("tables", type=options.INPUT, required=False)
@click.option(
    "-o",
    "--output",
    "folder",
    metavar="DIR",
    type=options.FOLDER,
    help="The project's folder, new or empty.",
)
@click.option("--complete", is_flag=True, help="Fill the empty cells first, and mark those forms.")
@click.option(
    "--force", is_flag=True, help="Use a folder that has files. Those in the way are moved aside."
)
@click.option(
    "--again",
    is_flag=True,
    help="Learn this project anew from all its given words, and carry every entry over.",
)
@options.json
@options.encoding
def learn(
    tables: Path | None,
    folder: Path | None,
    complete: bool,
    force: bool,
    again: bool,
    as_json: bool,
    encoding: str | None,
) -> None:
    """Write a project from inflection tables.

    TABLES has a lemma, a form and its features on each line, or is a spreadsheet with a row for
    each word and a column for each cell.

    \b
    Examples:
      lexguess learn verbs.csv -o my-language --complete
      lexguess learn --again
    """
    learned: Learned
    if again:
        if force:
            raise click.UsageError("--again keeps the entries, and --force does not. Give one.")
        project = Project(folder, progress=note) if folder else current_project()
        learned = learn_again(workspace_of(project), tables, encoding)
    elif not tables:
        raise click.UsageError("Missing argument 'TABLES'.")
    elif not folder:
        raise click.UsageError("Missing option '-o' / '--output'.")
    else:
        learned = learn_project(tables, folder, complete, force, encoding)
    note_warnings(learned.warnings)
    if as_json:
        print_fields(learned)
    elif isinstance(learned, LearnedAgain):
        _print_counts(learned, EXCEPTIONS)
        carried = counted(learned.carried, "entry", "entries")
        click.echo(f"Carried {carried} over with the same forms, {learned.changed:,} spelt anew.")
        if learned.replaced:
            note(f"The files that may have had edits of yours are copied to {learned.replaced}.")
    elif folder:
        _print_summary(learned, folder, complete)
    if learned.replaced and not again:
        note(f"The old entries have not been carried over. {AGAIN}")


def _print_counts(learned: Learned, listed_in: str) -> None:
    click.echo(
        f"Learned {counted(learned.tables, 'table')}: {counted(learned.codes, 'class code')}, "
        f"{counted(learned.entry_classes, 'entry class', 'entry classes')}, "
        f"{counted(learned.morphophonemes, 'morphophoneme')}, "
        f"{counted(len(learned.listed), 'listed word')}."
    )
    if learned.listed:
        more = ", …" * (len(learned.listed) > _LISTED_SHOWN)
        click.echo(f"Listed in {listed_in}: {', '.join(learned.listed[:_LISTED_SHOWN])}{more}")


def _print_summary(learned: Learned, folder: Path, complete: bool) -> None:
    _print_counts(learned, LISTED)
    if learned.filled:
        click.echo(f"Filled {counted(learned.filled, 'empty cell')}. Review them in {FILLED}.")
    if learned.empty:
        cure = "No other table shows how to fill them." if complete else "--complete fills them."
        click.echo(f"Left {counted(learned.empty, 'cell')} without a form. {cure}")
    if learned.replaced:
        note(f"The files that were in the way are now in {learned.replaced}.")
    note(f"The project is in {folder}. `lexguess -C {shlex.quote(str(folder))} build` builds it.")
