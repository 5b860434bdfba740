"""Find, in a grammar that has been learned anew, the entry that has a given lemma and table."""

from collections.abc import Iterator

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.model_words import WordTable
from lexguess.paradigms.substrings import common_prefix

_Respelling = tuple[str, str, str]
"""The end of an old stem, what takes its place, and the new class."""


class Carrier:
    """Words of one old class mostly go the same way, so what served one is tried first."""

    def __init__(self, guesser: Guesser) -> None:
        self._guesser = guesser
        self._ways: dict[tuple[str, str], dict[_Respelling, None]] = {}

    def __call__(self, old: Entry, word: WordTable) -> Entry | None:
        inflector, wanted = self._guesser.inflector, frozenset(word.forms)
        ways = self._ways.setdefault((old.entry_class, word.lemma[-2:]), {})
        for entry in self._candidates(old, word, ways):
            if inflector.lemmas(entry) == [word.lemma] and wanted == set(
                inflector.table(entry, True)
            ):
                size = len(common_prefix([old.stem.partition("{")[0], entry.stem]))
                ways[old.stem[size:], entry.stem[size:], entry.entry_class] = None
                return entry
        return None

    def _candidates(
        self, old: Entry, word: WordTable, ways: dict[_Respelling, None]
    ) -> Iterator[Entry]:
        for end, new_end, name in list(ways):
            if old.stem.endswith(end):
                yield Entry(old.stem.removesuffix(end) + new_end, name)
        forms = [form for _, form in word.forms]
        sought = list(dict.fromkeys([word.lemma, *forms[-1:], *forms[len(forms) // 2 :][:1]]))
        try:
            rivals = self._guesser.rivals(sought, (), True, frozenset())
        except LexguessError:  # The word is past the limits of a lookup.
            rivals = []
        yield from (rival[1] for rival in sorted(rivals, key=lambda rival: rival[:2]))
        if old.entry_class in self._guesser.inflector.classes and "{" not in old.stem:
            yield old
