"""The commands that work on inflection tables and need no project."""

import sys
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

import click

from lexguess.cli import options
from lexguess.cli.output import counted, note, note_warnings, print_json, print_table
from lexguess.faults import Fault, LexguessError, Origin, did_you_mean
from lexguess.paradigms.completion import complete_tables
from lexguess.paradigms.extraction import Paradigm, extract_paradigms, generalize_paradigms
from lexguess.reading.filled_tables import filled_text
from lexguess.reading.inflection_tables import read_inflection_tables, read_table_file, table_title

_MEMBERS_SHOWN = 5


@click.command()
@click.argument("tables", type=options.INPUT)
@click.option("--generalize", is_flag=True, help="Join paradigms that differ only in constants.")
@options.json
@options.encoding
def paradigms(tables: Path, generalize: bool, as_json: bool, encoding: str | None) -> None:
    """Extract paradigms from inflection tables.

    TABLES has a lemma, a form and its features on each line, or is a spreadsheet with a row for
    each word and a column for each cell.

    \b
    Example:
      lexguess paradigms verbs.tsv --generalize
    """
    read = read_inflection_tables(tables, encoding)
    found = extract_paradigms(read)
    if not found:
        raise LexguessError(Origin(str(tables)).error("no table has a form in any cell."))
    formless = [table for table in read if not any(form for _, form in table.cells)]
    left_out = "has no forms, and is left out."
    note_warnings([table.origin.warning(f"{table_title(table)} {left_out}") for table in formless])
    past_limit = "is past the search limit. Its paradigm is right, but may not be the best one."
    inexact = (m.table for paradigm in found for m in paradigm.members if not m.exact)
    note_warnings([table.origin.warning(f"{table_title(table)} {past_limit}") for table in inexact])
    if generalize:
        found = generalize_paradigms(found)
    for number, paradigm in enumerate(found, 1):
        if as_json:
            print_json(_as_json(paradigm))
        else:
            _print_paradigm(number, paradigm)
    if not as_json:
        _print_coverage(found)


@click.command()
@click.argument("tables", type=options.INPUT)
@click.option("--train", type=options.INPUT, metavar="FILE", help="More tables to learn from.")
@click.option("--confidence", is_flag=True, help="Add how likely each filled form is to be right.")
@options.encoding
def complete(tables: Path, train: Path | None, confidence: bool, encoding: str | None) -> None:
    """Fill the empty cells of inflection tables.

    The tables are printed in the format and order in which they were read.

    \b
    Example:
      lexguess complete fieldwork.csv --confidence > filled.csv
    """
    file = read_table_file(tables, encoding)
    examples = read_inflection_tables(train, encoding) if train else []
    done = complete_tables(file.tables, examples)
    chances = {(n, cell): p for n, one in enumerate(done) for cell, p in one.confidence.items()}
    forms = {}
    for number, (table, one) in enumerate(zip(file.tables, done, strict=True)):
        for (cell, given), (_, form) in zip(table.cells, one.table.cells, strict=True):
            if form and not given:
                forms[number, cell] = form
    sys.stdout.write(filled_text(file, forms, chances if confidence else {}))
    known = {cell for table in file.tables + examples for cell, form in table.cells if form}
    reasons: dict[str | int, Fault] = {}
    left = [gap for gap in file.gaps if (gap.table, gap.features) not in forms]
    for gap in left:
        origin = Origin(str(tables), gap.record.line)
        if gap.features not in known and gap.features not in reasons:
            message = f"no table has a form for {gap.features}, so that cell stays empty."
            reasons[gap.features] = origin.warning(message + did_you_mean(gap.features, known))
        elif gap.features in known:
            message = f"{table_title(file.tables[gap.table])} has no form to go by. Give it one."
            reasons.setdefault(gap.table, origin.warning(message))
    note_warnings(list(reasons.values()))
    if file.gaps:
        note(f"Filled {len(file.gaps) - len(left):,} of {counted(len(file.gaps), 'empty cell')}.")
    else:
        note("No cell is empty. To ask for a form, give its features and leave the form out.")


def _as_json(paradigm: Paradigm) -> dict[str, object]:
    return {
        "cells": [
            {
                "tags": cell.tags,
                "parts": [p if isinstance(p, str) else {p.kind: p.number} for p in cell.parts],
            }
            for cell in paradigm.cells
        ],
        "members": [{"lemma": m.lemma, "x": m.x, "y": m.y} for m in paradigm.members],
    }


def _print_paradigm(number: int, paradigm: Paradigm) -> None:
    model, *others = paradigm.members
    values = ", ".join(f"x{n}={value}" for n, value in enumerate(model.x, 1))
    size = counted(len(paradigm.members), "table")
    click.echo(f"{number}. {model.lemma} ({values or 'no shared letter'}): {size}")
    rows = [(cell.features, str(cell), cell.form(model.x, model.y)) for cell in paradigm.cells]
    print_table((), rows, indent="   ")
    variants: dict[int, dict[str, None]] = defaultdict(dict)
    for y in dict.fromkeys(member.y for member in paradigm.members):
        for place, value in enumerate(y, 1):
            variants[place][value] = None
    for place, found in variants.items():
        click.echo(f"   y{place} = {' ~ '.join(found)}")
    if others:
        more = ", …" if len(others) > _MEMBERS_SHOWN else ""
        click.echo(f"   also: {', '.join(m.lemma for m in others[:_MEMBERS_SHOWN])}{more}")
    click.echo()


def _print_coverage(found: Sequence[Paradigm]) -> None:
    covered = list(accumulate(len(paradigm.members) for paradigm in found))
    click.echo(f"{counted(covered[-1], 'table')} in {counted(len(found), 'paradigm')}")
    sizes = [size for size in (1, 2, 5, 10, 20, 50, 100, 200, 500) if size < len(found)]
    rows = [
        (f"{size:,}", f"{covered[size - 1]:,}", f"{covered[size - 1] / covered[-1]:.1%}")
        for size in [*sizes, len(found)]
    ]
    print_table(("commonest", "tables", "coverage"), rows)
