"""An entry's lemma, its change and a key for its table, memoised by how the entry ends.

The candidates of a word begin with the same plain letters. After those, the inflector's state and
the rest of the entry decide everything, so each such situation is worked out once.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache

from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Inflector
from lexguess.paradigms.substrings import common_prefix
from lexguess.ranking.features import bare_stem, change

_MOST_TAILS, _MOST_HEADS = 2**15, 2**12


@dataclass(slots=True)
class Tail:
    """What follows from an entry's end, whatever plain letters come before it."""

    lemma: str | None
    """The rest of the lemma. None where the entry has no lemma, or several."""
    change: str = ""
    table: int | None = None


class Shortcuts:
    """Answers for an inflector."""

    def __init__(self, inflector: Inflector) -> None:
        self._inflector = inflector
        self._exceptions = inflector.exceptions
        self.start = lru_cache(_MOST_HEADS)(inflector.shared_start)
        self._tails: dict[tuple[Hashable, str, str], Tail] = {}

    def split(self, entry: Entry) -> tuple[str, Tail]:
        """Return the plain letters that an entry and its lemma begin with, and the rest."""
        stem, name = entry
        head, brace, rest = stem.partition("{")
        if not (start := self.start(head)) or entry in self._exceptions:
            return "", self._work_out(entry, "")
        state, unsettled = start
        if unsettled:
            head = head[:-unsettled]
        situation = state, brace + rest, name
        return head, self._tails.get(situation) or self._new_tail(situation, entry, head)

    def split_compound(self, first: str, boundary: str, last: Entry) -> tuple[str, Tail]:
        """Do as `split` for a first part and an entry. The tail's change may be another entry's.

        The plain letters go on past the boundary, so that last parts that end alike share a tail.
        """
        entry = Entry(first + boundary + last.stem, last.entry_class)
        plain, brace, rest = last.stem.partition("{")
        start = boundary and self._inflector.shared_start((*first, boundary, *plain))
        if not start or entry in self._exceptions:
            return self.split(entry)
        state, unsettled = start
        head = (first + plain)[: -unsettled or None]
        situation = (state, boundary), brace + rest, last.entry_class
        return head, self._tails.get(situation) or self._new_tail(situation, entry, head)

    def _new_tail(self, situation: tuple[Hashable, str, str], entry: Entry, head: str) -> Tail:
        if len(self._tails) >= _MOST_TAILS:
            self._tails.clear()
        tail = self._tails[situation] = self._work_out(entry, head)
        return tail

    def table_key(self, entry: Entry, lemma: str, tail: Tail) -> int:
        """Return what is equal for the entries of this lemma that have the same core table."""
        if tail.table is not None:
            return tail.table
        table = self._inflector.table(entry)
        size = len(common_prefix([lemma, *(form for _, form in table)]))
        key = hash((lemma[size:], frozenset([(tags, form[size:]) for tags, form in table])))
        if not self._inflector.has_prefixes:
            tail.table = key
        return key

    def _work_out(self, entry: Entry, head: str) -> Tail:
        lemmas = self._inflector.lemmas(entry)
        if len(lemmas) != 1:
            return Tail(None)
        return Tail(lemmas[0][len(head) :], change(lemmas[0], bare_stem(lemmas[0], entry.stem)))
