"""Find the entries that can give a word. With no rules, that is cutting off each ending."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import log

from lexguess.adopting.notation import entry_of, sides
from lexguess.backends.monodix.outline import Outline
from lexguess.dix.classes import EntryClass, cell_tags
from lexguess.dix.sublexicons import is_possible
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexicon import END, ROOT, START, Morph, Sublexicons
from lexguess.grammar.protocols import Reading
from lexguess.reading.words import is_alphabetic

_ONE_CASE = 30
"""A class with so many lemmas, all small or all capitalised, is taken to have no others."""

_Path = tuple[str, str, tuple[str, ...]]
"""The sublexicon that it begins in, its analysis, and the flags of both its sides."""


class _Backwards:
    """Parses affixes from their end, so that no paradigm has to be expanded."""

    def __init__(self, sublexicons: Sublexicons, goal: str) -> None:
        self._goal = goal
        self._before: dict[str, dict[str, list[Morph]]] = {"": {}}
        """The lines by their letters, and then by the sublexicon that they continue to."""
        for morph in (morph for morphs in sublexicons.values() for morph in morphs):
            if not morph.expression:
                self._before.setdefault(morph.lower, {}).setdefault(morph.next, []).append(morph)
        self.paths = lru_cache(2**16)(self._paths)

    def _paths(self, text: str) -> list[_Path]:
        """Return the paths to the goal that spell exactly a text."""
        found: list[_Path] = [] if text else [(self._goal, "", ())]
        for cut in range(len(text), 0, -1):
            if lines := self._before.get(text[:cut]):
                found += (x for path in self.paths(text[cut:]) for x in _longer(path, lines))
        for path in found:
            found += _longer(path, self._before[""])
        return found


def _longer(path: _Path, lines: dict[str, list[Morph]]) -> list[_Path]:
    name, upper, flags = path
    return [
        (morph.sublexicon, morph.upper + upper, (*morph.flags, *morph.lower_flags, *flags))
        for morph in lines.get(name, ())
    ]


class EndingSearch:
    """The readings of a word in a monodix. A new entry's lemma has the same stem as its forms."""

    is_open = False

    def __init__(self, outline: Outline, entries: Iterable[str]) -> None:
        self._classes = outline.classes
        self._starts, self._ends = (_Backwards(outline.affixes, goal) for goal in (ROOT, END))
        self._cells = lru_cache(2**16)(self._find_cells)
        self.alphabet = self.letters = frozenset(outline.letters)
        self._known: dict[tuple[str, str], list[Entry]] = defaultdict(list)
        for entry in map(Entry.parse, entries):
            self._known[sides(entry)[1], entry.entry_class].append(entry)
        self._weights = {name: _case_weights(one) for name, one in outline.classes.items()}
        self._by_lemma_end: dict[str, list[str]] = defaultdict(list)
        for name, one in outline.classes.items():
            if all(other != name for other, _ in self._cells(one.lemma_start, one.lemma_end)):
                self._by_lemma_end[one.lemma_end].append(name)

    def _find_cells(self, start: str, end: str) -> list[tuple[str, str]]:
        """Return each class that has these affixes in either direction, with the form's tags."""
        cells = (
            (name, cell_tags(before, after))
            for first, before, early in self._starts.paths(start)
            if first == START
            for name, after, late in self._ends.paths(end)
            if name in self._classes and is_possible((*early, *late))
        )
        return list(dict.fromkeys(cells))

    def unknown_letters(self, word: str) -> list[str]:
        return [letter for letter in word if letter not in self.alphabet]

    def readings(self, word: str) -> list[Reading]:
        if self.unknown_letters(word):
            return []
        return [
            Reading(entry, tags, weight)
            for size in range(len(word) + 1)
            if self._starts.paths(word[:size])
            for cut in range(size, len(word) + 1)
            for name, tags in self._cells(word[:size], word[cut:])
            for entry, weight in self._entries(word[size:cut], name)
        ]

    def lemma_readings(self, lemma: str) -> list[Reading]:
        names = (
            n for cut in range(len(lemma)) for n in self._by_lemma_end.get(lemma[cut + 1 :], ())
        )
        return [
            Reading(entry, self._classes[name].part_of_speech, weight)
            for name in names
            if not self.unknown_letters(lemma) and (root := self._classes[name].root(lemma))
            for entry, weight in self._entries(root, name)
        ]

    def _entries(self, stem: str, name: str) -> Iterator[tuple[Entry, float]]:
        lemma = self._classes[name].lemma(stem)
        new, known = entry_of(lemma, stem, name), self._known.get((stem, name), ())
        weight = self._weights[name][lemma[:1].isupper()]
        yield from ((entry, weight or 0.0) for entry in known)
        is_word = stem == stem.strip() and any(map(is_alphabetic, stem)) and ":" not in stem
        if weight is not None and is_word and new not in known:
            yield new, weight


def _case_weights(one: EntryClass) -> list[float | None]:
    """Return the weight of a small lemma and of a capitalised one, if the class can have it."""
    counts = [one.small, one.capitalised]
    if not any(counts):
        counts[one.frame.after[-1][:1].isupper() if one.frame.after else 0] = 1
    return [
        log((max(counts) + 0.1) / (count + 0.1)) if count or max(counts) < _ONE_CASE else None
        for count in counts
    ]
