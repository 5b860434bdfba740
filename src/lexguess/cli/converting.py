"""The command that converts a dictionary's headwords."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note, print_json
from lexguess.converting.reports import Conversion, control_list
from lexguess.operations.conversion import TITLE, converted_lexc
from lexguess.project import workspace_of
from lexguess.reading.text import STANDARD_INPUT
from lexguess.reading.writing import replace_keeping

_SHOWN = 20


@click.command()
@click.argument("file", type=options.INPUT)
@click.option(
    "-o", "--output", metavar="LEXC", type=options.OUTPUT, help="Write the entries to this file."
)
@click.option(
    "--report", metavar="CSV", type=options.OUTPUT, help="Write the control list to this file."
)
@click.option("--strict", is_flag=True, help="Fail if a headword gives no entry, or several ways.")
@options.columns
@options.encoding
@options.json
def convert(
    file: Path,
    output: Path | None,
    report: Path | None,
    strict: bool,
    as_json: bool,
    **reading: str | None,
) -> None:
    """Convert a dictionary's headwords to entries.

    FILE has lines such as `purkaa 53*D`, or is a table or a Kotus list; - is standard input.
    The control list holds the headwords that gave no entry or several, and the compounds.

    \b
    Example:
      lexguess convert verbs.csv -o lexc/verbs.lexc --report control.csv
    """
    files = [path.resolve() for path in (file, output, report) if path and str(path) != "-"]
    if len(set(files)) < len(files):
        raise click.UsageError("FILE, --output and --report must be different files.")
    project = current_project()
    rows = project.convert(file, **reading)
    name = STANDARD_INPUT if str(file) == "-" else str(file)
    problems = [row for row in rows if row.problem]
    failed = strict and bool(problems)
    if as_json:
        for row in rows:
            print_json(_fields(row))
    if report:
        _save(report, control_list((row, name) for row in rows), control_list([]))
    if (output and not failed) or not (output or as_json):
        text = converted_lexc(workspace_of(project), rows, str(file))
        if output:
            _save(output, text, f"! {TITLE}")
        else:
            sys.stdout.write(text)
    _summarise(name, len(rows), problems, report)
    if failed and output:
        note(f"{output} was not written, because of --strict.")
    click.get_current_context().exit(int(failed))


def _save(path: Path, text: str, own_start: str) -> None:
    if kept := replace_keeping(path, text, own_start):
        note(f"{path} was not written by convert. Its old content is now in {kept}.")


def _fields(row: Conversion) -> dict[str, object]:
    return {
        "line": row.line,
        "headword": row.headword,
        "class": row.code,
        "entries": row.entries,
        "problem": row.problem,
        "note": row.note,
    }


def _summarise(name: str, total: int, problems: Sequence[Conversion], report: Path | None) -> None:
    for row in problems[:_SHOWN]:
        note(f"{name}:{row.line}: {f'{row.headword[:60]} {row.code}'.rstrip()}: {row.problem}")
    summary = f"Converted {total - len(problems):,} of {counted(total, 'inflection')}."
    if report:
        summary += f" The control list is in {report}."
    elif len(problems) > _SHOWN:
        summary += f" --report FILE lists all {len(problems):,} problems."
    note(summary)
