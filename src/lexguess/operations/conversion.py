"""Read a headword list, and write the entries that it converts to."""

from collections.abc import Iterable
from pathlib import Path

from lexguess.converting.reports import Conversion
from lexguess.operations.workspace import Workspace
from lexguess.reading.headwords import Headword, read_headwords
from lexguess.reading.text import source_name

TITLE = "Entries converted from"


def read_list(
    workspace: Workspace,
    path: Path,
    encoding: str | None,
    headword_column: str | None,
    class_column: str | None,
) -> list[Headword]:
    """Read a headword list whose class codes are the project's."""
    return read_headwords(
        path,
        encoding=encoding,
        headword_column=headword_column,
        class_column=class_column,
        known_codes=set(workspace.grammar.codes),
    )


def converted_lexc(workspace: Workspace, rows: Iterable[Conversion], source: str) -> str:
    """Write each entry once, under a title that names the list."""
    return workspace.grammar.converted_text(rows, f"{TITLE} {source_name(source)}.")
