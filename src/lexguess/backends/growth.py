"""What a grammar offers if it can gain classes from a speaker's tables."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from lexguess.faults import Origin
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.reading.table_editing import EditedTable

OpenTable = Callable[[str, Sequence[str]], EditedTable]
"""Gives a table to edit, by its path in the project and the names of its columns."""
OpenLines = Callable[[str], list[str | None]]


class Relearned(NamedTuple):
    """A grammar's generated files as they are learned anew, with people's edits."""

    files: dict[str, bytes | None]
    kept: Sequence[Origin]
    """The added rows and rules that have been carried over."""
    edited: Sequence[str]
    """The old files that have been edited, or of which that is not known."""


class Extension(Protocol):
    """Classes that are being added to a grammar."""

    def entry(self, lemma: str, table: Sequence[Form], is_model: bool = True) -> Entry | None:
        """Return an entry with this table, in a new class if need be. None where none can give it.

        Unless the word `is_model`, its class is not offered for other words.
        """

    def line(self, entry: Entry) -> str:
        """Return such an entry's line of LEXC."""

    def is_new(self, entry: Entry) -> bool:
        """Tell whether an entry's class has been added."""

    def may_change(self, lexeme: Lexeme) -> bool:
        """Tell whether what has been added can bear on an older entry."""

    def write(self, tables: OpenTable, lines: OpenLines) -> None:
        """Put the classes in the project's files."""


class Growth(Protocol):
    """The part of a learned grammar that teaching writes."""

    def extension(self, with_rules: bool) -> Extension:
        """Begin to add classes. Without rules, only what follows the stem can vary."""

    def count(self, tables: OpenTable, lexemes: Iterable[Lexeme]) -> None:
        """Let confirmed words weigh in the ranking."""

    def forget(self, tables: OpenTable, gone: Collection[Lexeme], new: Iterable[Entry]) -> None:
        """Take out the weights of some words, and the taught classes that no word is left in."""

    def relearned(
        self, read: Callable[[str], str], generated: Mapping[str, bytes], classes: Collection[str]
    ) -> Relearned:
        """Put the edits of today's files into `generated` ones. The given words have `classes`."""
