"""The options, and the kinds of path, that several commands take."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import click

from lexguess.faults import LexguessError
from lexguess.reading.text import encoding_problem

Command = TypeVar("Command", bound=Callable[..., None])

INPUT = click.Path(allow_dash=True, path_type=Path)
OUTPUT = click.Path(dir_okay=False, allow_dash=True, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)

_WORKBOOKS = (".xlsx", ".xls", ".ods")


def _known_encoding(_context: object, _option: object, name: str | None) -> str | None:
    if name is not None and (problem := encoding_problem(name)):
        raise LexguessError(f"--encoding: {problem}")
    return name


json = click.option("--json", "as_json", is_flag=True, help="Print a JSON object per line.")
encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_known_encoding,
    help="The input's encoding, where it cannot be told.",
)
corpus = click.option(
    "--corpus", metavar="FILE", help="Weigh the candidates by their forms in a corpus."
)


def columns(command: Command) -> Command:
    """Add the flags that name a headword list's columns."""
    for name, what in ("class", "class codes"), ("headword", "headwords"):
        text = f"The {what}' column, by name or number."
        command = click.option(f"--{name}-column", metavar="NAME", help=text)(command)
    return command


def refuse_same(names: str, *paths: Path | None) -> None:
    """Refuse a call that names one file twice, so that an output would replace an input."""
    files = [os.path.realpath(path) for path in paths if path and str(path) != "-"]
    if len(set(files)) < len(files):
        raise click.UsageError(f"{names} must be different files.")


def refuse_workbooks(*outputs: Path | None) -> None:
    """Refuse a name under which a spreadsheet could not open a table of text."""
    if any(path and path.suffix.lower() in _WORKBOOKS for path in outputs):
        raise click.UsageError("A table is written as CSV. Give it a name in .csv.")
