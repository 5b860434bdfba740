"""Split compounds: find the known words that a word ends in, as *talo* in *kivitalossa*."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache

from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Inflector, Reading
from lexguess.grammar.settings import Compounds
from lexguess.guessing.known_words import KnownWords
from lexguess.reading.orthography import Orthography
from lexguess.reading.words import letters

_CACHE = 2**14
_SHORTEST_FIRST_PART = 2


class LastParts:
    """Finds the known words that a word ends in. `analyze` gives the lexicon's analyses."""

    def __init__(
        self,
        analyze: Callable[[str], Sequence[str]],
        spelling: Orthography,
        lexicon: KnownWords,
        inflector: Inflector,
        cells: Mapping[str, Sequence[str]],
        compounds: Compounds,
    ) -> None:
        self.boundary = compounds.boundary
        self._shortest = compounds.shortest
        self._analyze, self._spelling = analyze, spelling
        self._lexicon = lexicon
        self._inflector = inflector
        self._cells = cells
        self._known = lru_cache(_CACHE)(self._last_parts)
        self._entries = lru_cache(_CACHE)(self._entries_of)
        self._is_word = lru_cache(_CACHE)(lambda first: bool(analyze(first.rstrip("-"))))
        self._firsts = cache(self._first_tags)

    def readings(self, word: str) -> list[tuple[str, str, Reading]]:
        """Return each first part with the lemma and a reading of the known word that follows it.

        The first part is empty where the whole word is known.
        """
        found = [("", lemma, reading) for lemma, reading in self._read(word)]
        spelt = letters(word)
        cut = len("".join(spelt[: _SHORTEST_FIRST_PART - 1]))
        for letter in spelt[_SHORTEST_FIRST_PART - 1 : 1 - self._shortest or None]:
            cut += len(letter)
            for lemma, last in self._known(word[cut:]):
                found.append((word[:cut], lemma, last))
        return found

    def doubtful(self, splits: Iterable[tuple[str, str]]) -> set[str]:
        """Return the first parts that are no known words, if one of the others is."""
        firsts = {first for first, _ in splits}
        if len(firsts) < 2:
            return set()
        words = {first for first in firsts if len(first) >= self._shortest and self._is_word(first)}
        return firsts - words if words else set()

    def _last_parts(self, word: str) -> Sequence[tuple[str, Reading]]:
        found = self._read(word)
        return found and [
            (lemma, last)
            for lemma, last in found
            if len(self._cells.get(last.entry.entry_class, ())) > 1
            and len(letters(lemma)) >= self._shortest
        ]

    def _read(self, word: str) -> tuple[tuple[str, Reading], ...]:
        """Return the lemma and the reading of each entry in the lexicon that gives the word."""
        if not (analyses := self._analyze(word)):
            return ()
        found = []
        if others := self._spelling.cases(word)[1:]:
            # The analyzer reads capitals as small letters too, and an entry must spell the word.
            borrowed = {
                analysis for other in others if other.islower() for analysis in self._analyze(other)
            }
            analyses = [analysis for analysis in analyses if analysis not in borrowed]
        for analysis in analyses:
            lemma, plus, tags = analysis.partition("+")
            tags = plus + tags
            entries = self._entries(lemma, tags[1:].partition("+")[0])
            if len(entries) > 1:
                entries = [e for e in entries if self._gives(e, tags, word)]
            found += [(lemma, Reading(entry, tags, 0.0)) for entry in entries]
        return tuple(dict.fromkeys(found))

    def _gives(self, entry: Entry, tags: str, word: str) -> bool:
        forms, spelling = self._inflector.forms(entry, tags), self._spelling
        return word in forms or (
            spelling.is_loose and any(spelling.loose.matches(word, form) for form in forms)
        )

    def _entries_of(self, lemma: str, first_tag: str) -> list[Entry]:
        """Return a lemma's entries that have the tag. A homonym written out in `lexc/` has none."""
        return [e for e in self._lexicon.with_lemma(lemma) if first_tag in self._firsts(e[1])]

    def _first_tags(self, entry_class: str) -> set[str]:
        return {cell[1:].partition("+")[0] for cell in self._cells.get(entry_class, ())}
