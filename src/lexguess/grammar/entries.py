"""Entries, and the forms that they inflect to."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from lexguess.faults import LexguessError, Origin
from lexguess.grammar.symbols import split_tags


class Entry(NamedTuple):
    """A stem and an entry class. Its text, `pur{kØ}{aØe} /v`, is not escaped."""

    stem: str
    entry_class: str

    def __str__(self) -> str:
        return f"{self.stem} {self.entry_class}"

    @classmethod
    def parse(cls, text: str) -> "Entry":
        """Read an entry as the guesser prints it: the class follows the last space."""
        stem, space, entry_class = text.rpartition(" ")
        if not space or not entry_class:
            raise LexguessError(
                f'"{text}" is not an entry. Write a stem, a space and an entry class, in quotes.'
            )
        return cls(stem, entry_class)


class Form(NamedTuple):
    """One cell of an inflection table."""

    tags: str
    form: str


@dataclass(frozen=True, slots=True)
class Lexeme:
    """An entry in the project's lexicon, with its lemma and the line that it came from."""

    entry: Entry
    lemma: str
    origin: Origin
    weight: float = 0.0


def by_cell(table: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """Return the forms of each cell, in the table's order."""
    cells: dict[str, list[str]] = {}
    for tags, form in table:
        cells.setdefault(tags, []).append(form)
    return cells


def word_class(table: Iterable[Form]) -> str:
    """Return the first tag that all a table's cells have, such as `+V`, or "" if they have none."""
    firsts = {
        next((tag for tag in split_tags(tags) if not tag.endswith("+")), "").partition(".")[0]
        for tags, _ in table
    }
    return firsts.pop() if len(firsts) == 1 else ""


def is_entry_class(name: str) -> bool:
    """Tell an entry class from the other sublexicons."""
    return "/" in name


def part_of_speech(entry_class: str) -> str:
    """Return the end of an entry class's name, from its slash: `/v` of `sala-A/v`."""
    return "/" + entry_class.rpartition("/")[2]
