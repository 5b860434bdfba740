"""Measure how well a guesser inflects the lemmas of some tables."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lexguess.grammar.entries import by_cell
from lexguess.guessing.guesser import Guesser
from lexguess.reading.inflection_tables import InflectionTable, tags

if TYPE_CHECKING:
    from lexguess.ranking.evidence import Corpus


@dataclass(frozen=True)
class TableAccuracy:
    """Of so many `words`, the share whose tables are all right, and the share of right cells."""

    words: int
    tables: float
    forms: float


def table_accuracy(
    guesser: Guesser, tables: Iterable[InflectionTable], corpus: "Corpus | None" = None
) -> TableAccuracy:
    """Compare each table with that of the first candidate for its lemma.

    A cell is right if it has the table's forms and no other. Empty cells do not count. Where
    the project has several parts of speech, the candidate is the first of the table's.
    """
    words = whole = cells = right = 0
    for table in tables:
        wanted = _by_cell((tags(features), form) for features, form in table.cells if form)
        if not wanted:
            continue
        got = _guessed(guesser, table.name, wanted, corpus)
        found = sum(got.get(cell) == forms for cell, forms in wanted.items())
        words, cells = words + 1, cells + len(wanted)
        whole, right = whole + (found == len(wanted)), right + found
    return TableAccuracy(words, whole / (words or 1), right / (cells or 1))


def _guessed(
    guesser: Guesser, lemma: str, wanted: dict[str, list[str]], corpus: "Corpus | None"
) -> dict[str, list[str]]:
    for top in 1, 0:
        for guess in guesser.guess([lemma], lemma=True, top=top, corpus=corpus):
            got = _by_cell(guesser.inflector.table(guess.entry))
            if not got.keys().isdisjoint(wanted):
                if not got.keys() >= wanted.keys():
                    got = _by_cell(guesser.inflector.table(guess.entry, everything=True))
                return got
    return {}


def _by_cell(forms: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    return by_cell(sorted(set(forms)))
