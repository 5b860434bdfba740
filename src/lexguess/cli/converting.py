"""The command that converts a dictionary's headwords."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import counted, note, note_copy, print_json
from lexguess.converting.reports import Conversion, control_list
from lexguess.operations.conversion import converted_lexc, save_conversion
from lexguess.operations.outputs import check_lexc_output, check_table_output
from lexguess.project import workspace_of
from lexguess.reading.keeping import Output
from lexguess.reading.text import STANDARD_INPUT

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
    options.refuse_same("FILE, --output and --report", file, output, report)
    options.refuse_workbooks(report)
    project = current_project()
    workspace = workspace_of(project)
    if output:
        check_lexc_output(workspace, output)
    if report:
        check_table_output(workspace, report)
    rows = project.convert(file, **reading)
    name = STANDARD_INPUT if str(file) == "-" else str(file)
    problems = [row for row in rows if row.problem]
    failed = strict and bool(problems)
    if as_json:
        for row in rows:
            print_json(_fields(row))
    table = control_list((row, name) for row in rows)
    spared = []
    if not any(row.entries for row in rows):
        texts = (output, converted_lexc(workspace, rows, str(file), output)), (report, table)
        spared = [p for p, text in texts if p and Output(p, "convert").would_change(text)]
    if report and report not in spared:
        note_copy(report, Output(report, "convert --report").replace(table))
    if output and not failed and output not in spared:
        saved = save_conversion(workspace, rows, str(file), output)
        note_copy(output, saved.copy)
        if saved.others:
            others = counted(saved.others, "entry", "entries")
            note(f"Kept {others} that {output} had from elsewhere.")
    elif not (output or as_json):
        sys.stdout.write(converted_lexc(workspace, rows, str(file)))
    _summarise(name, len(rows), problems, None if report in spared else report)
    if failed and output:
        note(f"{output} was not written, because of --strict.")
    for path in spared:
        note(f"{path} was left as it was, because no headword gave an entry.")
    click.get_current_context().exit(int(failed or bool(spared)))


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
