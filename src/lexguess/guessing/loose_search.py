"""The readings of a word that leaves out marks, or has one spelling for another."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Columns, Inflector, Reading, Search
from lexguess.guessing.known_words import KnownWords
from lexguess.paradigms.substrings import common_prefix
from lexguess.reading.orthography import Orthography
from lexguess.reading.words import DIACRITIC, letters

_LONGEST_ENDING = 10
_EXAMPLES = 3
"""So many entries of each class show how its endings are spelt."""


class LooseSearch:
    """A `Search` for a project with `[spelling]`.

    A text cannot tell where a new stem has its marks, and an open pattern would take them
    anywhere. So a stem keeps the text's spelling unless the lexicon has it otherwise, or its class
    demands a change. `known` gives the spellings that the analyzer has for a word.
    """

    def __init__(
        self,
        exact: Search,
        spelling: Orthography,
        inflector: Inflector,
        lexicon: KnownWords,
        known: Callable[[str], Sequence[str]],
    ) -> None:
        self.alphabet, self.letters, self.is_open = exact.alphabet, exact.letters, exact.is_open
        self._exact, self._spelling, self._loose = exact, spelling, spelling.loose
        self._inflector = inflector
        self._lexicon, self._known = lexicon, known
        self._fold = lru_cache(2**12)(spelling.loose.fold)

    def unknown_letters(self, word: str) -> list[str]:
        spellings = (spelt for group in self._spellings(word) for spelt in group)
        return min(map(self._exact.unknown_letters, spellings), key=len)

    def readings(self, word: str) -> list[Reading]:
        return self._least_changed(word, self._exact.readings)

    def lemma_readings(self, lemma: str) -> list[Reading]:
        return self._least_changed(lemma, self._exact.lemma_readings)

    def look_up(self, words: Sequence[str]) -> Columns:
        """Return the readings of many words."""
        found = Columns([], [], [], [])
        found.add_each(self, words, range(len(words)))
        return found

    def _least_changed(self, word: str, read: Callable[[str], list[Reading]]) -> list[Reading]:
        groups = [[r for spelt in group for r in read(spelt)] for group in self._spellings(word)]
        own = (spelt for spelt in self._known(word) if self._fold(spelt) == self._fold(word))
        listed = [reading for spelt in own for reading in read(spelt)]
        known = [r for group in (listed, *groups) for r in group if r.entry in self._lexicon]
        found: dict[tuple[Entry, str], Reading] = {}
        chosen: dict[tuple[str, str], set[Entry]] = {}
        for group in known, *groups:
            new = defaultdict(set)
            for reading in group:
                entry = reading.entry
                key = self._fold(entry.stem), entry.entry_class
                if key not in chosen:
                    new[key].add(entry)
                if key in new or entry in chosen[key]:
                    found.setdefault((entry, reading.tags), reading)
            chosen |= new
        return list(found.values())

    def _spellings(self, word: str) -> list[list[str]]:
        """Return the word, then with each ending that it may have, then with one change more."""
        loose = self._loose
        if loose.has_marks(word) and not self._has_marks:
            word = loose.bare(word)
        # Whoever has typed one mark has typed those that the word has.
        is_bare = not loose.has_marks(word)
        ended = {word: len(word)}
        for cut in range(max(len(word) - _LONGEST_ENDING, 1), len(word) + 1):
            for ending in self._endings.get(loose.fold(word[cut:]), ()):
                if is_bare or (
                    loose.matches(ending, word[cut:]) and loose.matches(word[cut:], ending)
                ):
                    ended.setdefault(word[:cut] + ending, cut)
        changed = {
            other: None
            for spelt, cut in ended.items()
            for other in loose.neighbours(spelt, cut, is_bare and spelt == word)
            if other not in ended and self._is_spelt_with_own_letters(other)
        }
        return [[word], list(ended)[1:], list(changed)]

    def _is_spelt_with_own_letters(self, word: str) -> bool:
        """Tell whether the marks of a word stand on letters that the grammar gives them to."""
        marked = filter(self._loose.has_marks, letters(word))
        return all(letter in self._letters or self.letters.issuperset(letter) for letter in marked)

    @cached_property
    def _letters(self) -> frozenset[str]:
        return self.letters.union(letters(self._spelling.written))

    @cached_property
    def _has_marks(self) -> bool:
        return self._loose.has_marks("".join(self._letters))

    @cached_property
    def _endings(self) -> dict[str, list[str]]:
        """The ends of some known words' forms, from where those part, by what a text may have."""
        by_class = defaultdict(list)
        for entry in map(Entry.parse, sorted(self._lexicon.entries)):
            by_class[entry.entry_class].append(entry)
        endings = defaultdict(set)
        for entry in (entry for entries in by_class.values() for entry in entries[:_EXAMPLES]):
            with suppress(LexguessError):  # Its table is too large.
                forms = {form for _, form in self._inflector.table(entry)}
                start = len(common_prefix(list(forms))) if forms else 0
                for form in forms:
                    for cut in range(max(start, len(form) - _LONGEST_ENDING), len(form)):
                        if form[cut] in self.letters or not DIACRITIC.match(form[cut]):
                            endings[self._loose.fold(form[cut:])].add(form[cut:])
        return {text: sorted(spellings) for text, spellings in endings.items()}
