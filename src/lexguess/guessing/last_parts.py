"""Split compounds: find the known words that a word ends in, as *talo* in *kivitalossa*."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import accumulate

from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Analyzer, BulkAnalyzer, Inflector, Reading
from lexguess.grammar.settings import Compounds
from lexguess.guessing.known_words import KnownWords
from lexguess.reading.orthography import Orthography
from lexguess.reading.words import letters

_CACHE = 2**14
_SHORTEST_FIRST_PART = 2


class LastParts:
    """Finds the known words that a word ends in."""

    def __init__(
        self,
        analyzer: Analyzer,
        spelling: Orthography,
        lexicon: KnownWords,
        inflector: Inflector,
        cells: Mapping[str, Sequence[str]],
        compounds: Compounds,
    ) -> None:
        self.boundary = compounds.boundary
        self._shortest = compounds.shortest
        self._analyzer, self._spelling = analyzer, spelling
        self._ahead: dict[str, list[str]] = {}
        self._batch: dict[str, list[int]] = {}
        """The words that have been read ahead, and where their known endings begin."""
        self._lexicon = lexicon
        self._inflector = inflector
        self._cells = cells
        self._known = lru_cache(_CACHE)(self._last_parts)
        self._entries = lru_cache(_CACHE)(self._entries_of)
        self._is_word = lru_cache(_CACHE)(lambda first: bool(self.analyses(first.rstrip("-"))))
        self._firsts = cache(self._first_tags)

    def readings(self, word: str) -> list[tuple[str, str, Reading]]:
        """Return each first part with the lemma and a reading of the known word that follows it.

        The first part is empty where the whole word is known.
        """
        found = [("", lemma, reading) for lemma, reading in self._read(word)]
        for cut in self._batch[word] if word in self._batch else self._cuts(word):
            for lemma, last in self._known(word[cut:]):
                found.append((word[:cut], lemma, last))
        return found

    def read_ahead(self, words: Sequence[str]) -> None:
        """Look up all the endings of the words that come next. Earlier ones are forgotten."""
        if isinstance(self._analyzer, BulkAnalyzer):
            cuts = {word: self._cuts(word) for word in words}
            texts = {word[cut:] for word in words for cut in cuts[word]}.union(words)
            self._ahead = ahead = self._analyzer.all_lexicon_analyses(list(texts))
            self._batch = {w: [cut for cut in cuts[w] if w[cut:] in ahead] for w in words}

    def analyses(self, word: str) -> Sequence[str]:
        """Return the lexicon's analyses of a word."""
        if word in self._ahead or word in self._batch:
            return self._ahead.get(word, ())
        return self._analyzer.lexicon_analyses(word)

    def _cuts(self, word: str) -> Sequence[int]:
        """Return the places where a last part may begin."""
        spelt = letters(word)
        ends = (
            range(1, len(word) + 1) if len(spelt) == len(word) else [*accumulate(map(len, spelt))]
        )
        return ends[_SHORTEST_FIRST_PART - 1 : 1 - self._shortest or None]

    def doubtful(self, firsts: set[str]) -> set[str]:
        """Return the first parts that are no known words, if one of the others is."""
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
        if not (analyses := self.analyses(word)):
            return ()
        found = []
        if others := self._spelling.cases(word)[1:]:
            # The analyzer reads capitals as small letters too, and an entry must spell the word.
            borrowed = {
                analysis for other in others if other.islower() for analysis in self.analyses(other)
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
