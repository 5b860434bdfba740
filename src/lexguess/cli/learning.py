"""The command that writes a project from inflection tables."""

import shlex
from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.output import counted, note, note_warnings, print_fields
from lexguess.learning.files import FILLED, LISTED
from lexguess.operations.learning import Learned, learn_project

_LISTED_SHOWN = 5


@click.command()
@click.argument("tables", type=options.INPUT)
@click.option(
    "-o",
    "--output",
    "folder",
    metavar="DIR",
    required=True,
    type=options.FOLDER,
    help="The project's folder, new or empty.",
)
@click.option("--complete", is_flag=True, help="Fill the empty cells first, and mark those forms.")
@click.option(
    "--force", is_flag=True, help="Use a folder that has files. Those in the way are moved aside."
)
@options.json
@options.encoding
def learn(
    tables: Path, folder: Path, complete: bool, force: bool, as_json: bool, encoding: str | None
) -> None:
    """Write a project from inflection tables.

    TABLES has a lemma, a form and its features on each line, or is a spreadsheet with a row for
    each word and a column for each cell.

    \b
    Example:
      lexguess learn verbs.csv -o my-language --complete
    """
    learned = learn_project(tables, folder, complete, force, encoding)
    note_warnings(learned.warnings)
    if as_json:
        print_fields(learned)
    else:
        _print_summary(learned, folder, complete)


def _print_summary(learned: Learned, folder: Path, complete: bool) -> None:
    click.echo(
        f"Learned {counted(learned.tables, 'table')}: {counted(learned.codes, 'class code')}, "
        f"{counted(learned.entry_classes, 'entry class', 'entry classes')}, "
        f"{counted(learned.morphophonemes, 'morphophoneme')}, "
        f"{counted(len(learned.listed), 'listed word')}."
    )
    if learned.listed:
        more = ", …" * (len(learned.listed) > _LISTED_SHOWN)
        click.echo(f"Listed in {LISTED}: {', '.join(learned.listed[:_LISTED_SHOWN])}{more}")
    if learned.filled:
        click.echo(f"Filled {counted(learned.filled, 'empty cell')}. Review them in {FILLED}.")
    if learned.empty:
        cure = "No other table shows how to fill them." if complete else "--complete fills them."
        click.echo(f"Left {counted(learned.empty, 'cell')} without a form. {cure}")
    if learned.replaced:
        note(f"The files that were in the way are now in {learned.replaced}.")
    note(f"The project is in {folder}. `lexguess -C {shlex.quote(str(folder))} build` builds it.")
