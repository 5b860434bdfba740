"""Find the entries that can give a word. With no rules, that is cutting off each ending."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from math import log

from lexguess.adopting.notation import entry_of, sides
from lexguess.backends.monodix.outline import Outline
from lexguess.dix.classes import EntryClass, Expander, cell_tags
from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Reading
from lexguess.reading.words import is_alphabetic

Endings = Mapping[str, Mapping[str, list[tuple[str, str]]]]
"""By the letters before a stem, and then by those after it: each class, with the form's tags."""

_ONE_CASE = 30
"""A class with so many lemmas, all small or all capitalised, is taken to have no others."""


def index_endings(classes: Mapping[str, EntryClass], expander: Expander) -> Endings:
    """Return the affixes of all forms, those of one direction included."""
    index: dict[str, dict[str, dict[tuple[str, str], None]]] = defaultdict(
        lambda: defaultdict(dict)
    )
    for name, one in classes.items():
        starts, ends = expander.around(one.frame)
        for start in starts:
            for end in ends:
                if (start.analyzes and end.analyzes) or (start.generates and end.generates):
                    index[start.left][end.left][name, cell_tags(start.right, end.right)] = None
    return {start: {end: list(cells) for end, cells in own.items()} for start, own in index.items()}


class EndingSearch:
    """The readings of a word in a monodix. A new entry's lemma has the same stem as its forms."""

    is_open = False

    def __init__(self, outline: Outline, endings: Endings, entries: Iterable[str]) -> None:
        self._classes, self._endings = outline.classes, endings
        self.alphabet = self.letters = frozenset(outline.letters)
        self._known: dict[tuple[str, str], list[Entry]] = defaultdict(list)
        for entry in map(Entry.parse, entries):
            self._known[sides(entry)[1], entry.entry_class].append(entry)
        self._weights = {name: _case_weights(one) for name, one in outline.classes.items()}
        self._by_lemma_end: dict[str, list[str]] = defaultdict(list)
        for name, one in outline.classes.items():
            cells = endings.get(one.lemma_start, {}).get(one.lemma_end, ())
            if all(other != name for other, _ in cells):
                self._by_lemma_end[one.lemma_end].append(name)

    def unknown_letters(self, word: str) -> list[str]:
        return [letter for letter in word if letter not in self.alphabet]

    def readings(self, word: str) -> list[Reading]:
        if self.unknown_letters(word):
            return []
        return [
            Reading(entry, tags, weight)
            for start, endings in self._endings.items()
            if word.startswith(start)
            for cut in range(len(start), len(word) + 1)
            for name, tags in endings.get(word[cut:], ())
            for entry, weight in self._entries(word[len(start) : cut], name)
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
