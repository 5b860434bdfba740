"""Print results for people and for programs."""

import json
import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from json.encoder import encode_basestring
from pathlib import Path
from typing import Any

import click

from lexguess.faults import Fault

_MOST_WARNINGS = 20
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def print_json(value: object) -> None:
    """Print one line of JSON."""
    sys.stdout.write(_encode(value) + "\n")


def print_fields(result: Any) -> None:
    """Print a result's fields as one line of JSON, without the codes of its faults."""

    def public(fields: list[tuple[str, Any]]) -> dict[str, Any]:
        is_fault = {"level", "code"} <= dict(fields).keys()
        return {name: value for name, value in fields if not (is_fault and name == "code")}

    print_json(asdict(result, dict_factory=public))


def print_json_results(key: str, query: str, results_key: str, results: Iterable[str]) -> None:
    """Print what `print_json` would of a query and its results, in a quarter of the time."""
    listed = ", ".join(map(encode_basestring, results))
    sys.stdout.write(f'{{"{key}": {encode_basestring(query)}, "{results_key}": [{listed}]}}\n')


def note(message: str) -> None:
    """Print a message to standard error."""
    click.echo(message, err=True)


def note_copy(path: Path, copy: Path | None) -> None:
    """Say where the old content of a file is, if it had to be kept."""
    if copy:
        note(f"{path} may have held work of yours. Its old content is now in {copy}.")


def is_plain() -> bool:
    """Tell whether the user wants no colours or other styles, by https://no-color.org."""
    return bool(os.environ.get("NO_COLOR"))


def note_warnings(warnings: Sequence[Fault]) -> None:
    """Print the first of some warnings, and how many more there are."""
    for warning in warnings[:_MOST_WARNINGS]:
        note(str(warning))
    if more := warnings[_MOST_WARNINGS:]:
        note(f"… and {counted(len(more), 'more warning')}.")


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], indent: str = "") -> None:
    """Print aligned columns, under a header unless it is empty. No cell is cut or folded."""
    lines = [header, *rows] if header else list(rows)
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (
            cell + " " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True)
        )
        text = (indent + "  ".join(cells)).rstrip()
        if line is header and sys.stdout.isatty() and not is_plain():
            text = click.style(text, bold=True)
        sys.stdout.write(text + "\n")


def _width(cell: str) -> int:
    if cell.isascii() or max(cell) < "\u0300":
        return len(cell)
    from rich.cells import cell_len

    return cell_len(cell)


def counted(number: int, noun: str, plural: str = "") -> str:
    """Return a number with its noun: "1 entry", "2,000 entries"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def first_few(items: Sequence[str], most: int, between: str = ", ") -> str:
    """Join the first items, and say how many more there are."""
    more = len(items) - most
    return between.join(items[:most]) + f" and {more} more" * (more > 0)


def percent(probability: float) -> str:
    """Return a probability in four columns. Only a certainty is 100%."""
    if 0.995 <= probability < 1:
        return ">99%"
    return " <1%" if probability < 0.005 else f"{probability:4.0%}"
