"""Read a headword list, and write the entries that it converts to."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from lexguess.converting.reports import Conversion
from lexguess.operations.workspace import Workspace
from lexguess.reading.headwords import Headword, read_headwords
from lexguess.reading.text import source_name

TITLE = "Entries converted from"


class HeadwordFile(NamedTuple):
    """A list of headwords, with what the user has said about how to read it."""

    path: Path
    encoding: str | None = None
    headword_column: str | None = None
    class_column: str | None = None

    @property
    def has_columns(self) -> bool:
        """The user has named a column, so it can be nothing but such a list."""
        return bool(self.headword_column or self.class_column)

    def read(self, workspace: Workspace) -> list[Headword]:
        """Read the list, whose class codes are the project's."""
        return read_headwords(**self._asdict(), known_codes=set(workspace.grammar.codes))


def converted_lexc(workspace: Workspace, rows: Iterable[Conversion], source: str) -> str:
    """Write each entry once, under a title that names the list."""
    return workspace.grammar.converted_text(rows, f"{TITLE} {source_name(source)}.")
