"""The probability that a word inflects in a way that the grammar lacks.

The prior is a smoothed Good–Turing estimate: the share of the words that are alone in their class.
It shrinks with each group of cells that a corpus attests. A group is a principal part with the
cells that follow from it, as a Swedish noun's genitive follows from its nominative.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from lexguess.grammar.entries import Form
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.protocols import Inflector
from lexguess.paradigms.substrings import common_prefix
from lexguess.ranking.evidence import stratified_sample

_HIGHEST_PRIOR = 0.5  # A grammar of one word to a class would otherwise trust no entry at all.


class Novelty:
    """The estimate for one lexicon."""

    def __init__(self, lexicon: Lexemes, inflector: Inflector) -> None:
        sizes = Counter(text.rpartition(" ")[2] for text in lexicon.entries)
        self._prior = min((list(sizes.values()).count(1) + 1) / (len(lexicon) + 2), _HIGHEST_PRIOR)
        tables = [dict(inflector.table(entry)) for entry in stratified_sample(lexicon)]
        self._principal_parts = _principal_parts(tables)

    def probability(self, table: Sequence[Form], attested: Collection[str]) -> float:
        """Return the probability that is left once a corpus has shown some forms of a table."""
        groups = [(self._principal_parts.get(tags, tags), form) for tags, form in table]
        seen = {part for part, form in groups if form in attested}
        return self._prior * (1 - len(seen) / max(len({part for part, _ in groups}), 1))


def _principal_parts(tables: Sequence[Mapping[str, str]]) -> dict[str, str]:
    """Return for each cell the first one that gives its form by the same suffix edit in all."""
    parts: dict[str, str] = {}
    for cell in dict.fromkeys(cell for table in tables for cell in table):
        own = [table for table in tables if cell in table]
        earlier = dict.fromkeys(parts.values())
        parts[cell] = next((part for part in earlier if _follows(cell, part, own)), cell)
    return parts


def _follows(cell: str, part: str, tables: Sequence[Mapping[str, str]]) -> bool:
    edits = (_suffix_edit(table[part], table[cell]) for table in tables if part in table)
    usual = next(edits, None)
    return usual is not None and all(edit == usual for edit in edits)


def _suffix_edit(old: str, new: str) -> tuple[str, str]:
    size = len(common_prefix([old, new]))
    return old[size:], new[size:]
