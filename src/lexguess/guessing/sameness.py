"""Tell quickly whether two entries with one lemma have the same core table."""

from collections.abc import Hashable, Iterable

from lexguess.fst.inflector import Inflector
from lexguess.grammar.entries import Entry
from lexguess.guessing.features import change, shared_start

_MOST_KEPT = 2**16


class TableKeys:
    """Gives each core table a key, mostly without inflecting the entry.

    After a stem, the rules' state decides all the endings. So a table is worked out once for each
    class and state, and kept as what its forms have in place of the lemma's last letters.
    """

    def __init__(self, inflector: Inflector) -> None:
        self._inflector = inflector
        self._keys: dict[Hashable, int] = {}

    def key(self, entry: Entry, lemma: str) -> int:
        """Return what is equal for the entries of this lemma that have the same core table."""
        inflector = self._inflector
        if inflector.affixes.prefixes:
            return self._work_out(entry, lemma)[0]
        trails = inflector.stem_trails(entry)
        size = min([shared_start(lemma, letters) for _, letters in trails], default=0)
        situation = (
            entry.entry_class,
            change(lemma, entry.stem.removeprefix(f"{lemma}:")),
            lemma[size:],
            *[(state, letters[size:]) for state, letters in trails],
        )
        if (key := self._keys.get(situation)) is None:
            key, kept = self._work_out(entry, lemma)
            if kept >= size:
                if len(self._keys) >= _MOST_KEPT:
                    self._keys.clear()
                self._keys[situation] = key
        return key

    def _work_out(self, entry: Entry, lemma: str) -> tuple[int, int]:
        """Return a table's key, and how many of the lemma's letters all its forms keep."""
        table = self._inflector.table(entry)
        size = _kept(lemma, (form for _, form in table))
        endings = frozenset([(tags, form[size:]) for tags, form in table])
        return hash((lemma[size:], endings)), size


def _kept(lemma: str, forms: Iterable[str]) -> int:
    for form in forms:
        while not form.startswith(lemma):
            lemma = lemma[:-1]
    return len(lemma)
