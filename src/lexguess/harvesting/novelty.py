"""The chance that a word inflects in a way that the grammar lacks."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from lexguess.fst.inflector import Inflector
from lexguess.grammar.entries import Form
from lexguess.grammar.lexemes import Lexemes
from lexguess.paradigms.substrings import common_prefix
from lexguess.ranking.evidence import spread_sample

_MOST = 0.5

_Table = Mapping[str, str]


class Novelty:
    """Before any evidence, the chance is the share of the words that are alone in their class."""

    def __init__(self, lexicon: Lexemes, inflector: Inflector) -> None:
        sizes = Counter(text.rpartition(" ")[2] for text in lexicon.entries)
        self._prior = min((list(sizes.values()).count(1) + 1) / (len(lexicon) + 2), _MOST)
        tables = [dict(inflector.table(entry)) for entry in spread_sample(lexicon)]
        self._leaders = _leaders(tables)

    def chance(self, table: Sequence[Form], attested: Collection[str]) -> float:
        """Return the chance that is left once a corpus has shown some forms of a table."""
        groups = [(self._leaders.get(tags, tags), form) for tags, form in table]
        seen = {leader for leader, form in groups if form in attested}
        return self._prior * (1 - len(seen) / max(len({leader for leader, _ in groups}), 1))


def _leaders(tables: Sequence[_Table]) -> dict[str, str]:
    """Return for each cell the first one from whose form its own always follows in one way."""
    leaders: dict[str, str] = {}
    for cell in dict.fromkeys(cell for table in tables for cell in table):
        own = [table for table in tables if cell in table]
        firsts = dict.fromkeys(leaders.values())
        leaders[cell] = next((first for first in firsts if _follows(cell, first, own)), cell)
    return leaders


def _follows(cell: str, first: str, tables: Sequence[_Table]) -> bool:
    edits = (_edit(table[first], table[cell]) for table in tables if first in table)
    usual = next(edits, None)
    return usual is not None and all(edit == usual for edit in edits)


def _edit(old: str, new: str) -> tuple[str, str]:
    size = len(common_prefix([old, new]))
    return old[size:], new[size:]
