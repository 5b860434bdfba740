"""What a lemma says of its inflection apart from its ending: its start, vowels and last part.

Each clue multiplies a kind's probability by how much likelier it is among the words that share the
clue, as far as the clue is trusted. The trusts are fitted by cross-validation on inflection tables.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import lru_cache
from math import log
from typing import TYPE_CHECKING, NamedTuple

from lexguess.guessing.features import LONGEST_START, START, change

if TYPE_CHECKING:
    from lexguess.guessing.weights import Counts

_PREFIX_TRUST, _CLASS_TRUST, _VOWEL_TRUST = 0.8, 0.15, 0.3
_PREFIX_STRENGTH, _CLASS_STRENGTH, _VOWEL_STRENGTH = 1, 10, 3
_INNER_TRUST, _INNER_STRENGTH = 1.0, 1
_LAST_PART, _MARKED_PART = 1.0, 3.0
_SHORTEST_PART, _LAST_VOWELS = 3, 4
_SKELETON = 5
_CACHE = 2**14
_DOTS = re.compile(r"\.+")
_BOUNDARY = re.compile(r"^>\W~")

_Tallies = dict[str, dict[str, float]]
"""For each start of a text, the empty one too, how many words of each label have it."""

Seen = tuple[str, str, str, list[str]]
"""A lemma's known start, its last vowels and `_skeleton`, and the kinds of its last part."""


class ClueCounts(NamedTuple):
    """The words by their starts and last vowels. A kind is spelt as its class and its change."""

    prefixes: dict[str, str]
    """The prefixes that each class takes, as one label."""
    prefixes_by_start: _Tallies
    classes_by_start: _Tallies
    kinds_by_vowels: _Tallies
    inner_by_skeleton: _Tallies
    kinds_of_word: dict[str, list[str]]


def count_clues(counts: "Counts", prefixes: Mapping[str, str]) -> ClueCounts:
    """Sum up a weights table. Vowels and last parts are known only where it has whole words."""
    clues = ClueCounts(dict(prefixes), {}, {}, {}, {}, {})
    starts: dict[tuple[str, str], float] = defaultdict(float, counts.starts)
    is_whole = all(ending.lemma.startswith(START) for ending in counts.endings)
    for (name, lemma, stem, _), count in counts.endings.items():
        starts[name, ""] += count
        if is_whole:
            edit, word = change(lemma, stem), lemma[1:]
            kind, skeleton = f"{name} {edit}", _skeleton(word, counts.vowels)
            for size in range(len(skeleton) + 1):
                _add(clues.inner_by_skeleton, skeleton[:size], _inner(edit), count)
            for size in range(1, min(len(word), LONGEST_START + 1)):
                starts[name, word[:size]] += count
            vowels = _last_vowels(word, counts.vowels)
            for size in range(len(vowels) + 1):
                _add(clues.kinds_by_vowels, vowels[:size], kind, count)
            clues.kinds_of_word.setdefault(word.lower(), []).append(kind)
    has_prefixes = len(set(prefixes.values())) > 1
    for (name, start), count in starts.items():
        _add(clues.classes_by_start, start, name, count)
        if has_prefixes:
            _add(clues.prefixes_by_start, start, prefixes.get(name, ""), count)
    return clues


def _add(tallies: _Tallies, text: str, label: str, count: float) -> None:
    tally = tallies.setdefault(text, {})
    tally[label] = tally.get(label, 0) + count


def _last_vowels(lemma: str, vowels: str) -> str:
    return "".join([letter for letter in lemma.lower()[::-1] if letter in vowels][:_LAST_VOWELS])


def _skeleton(lemma: str, vowels: str) -> str:
    """Return a lemma's last vowels from the end, with a dot for each run of other letters."""
    dotted = "".join([letter if letter in vowels else "." for letter in lemma.lower()[::-1]])
    return _DOTS.sub(".", dotted)[:_SKELETON]


@lru_cache(_CACHE)
def _inner(edit: str) -> str:
    """Return the replacements in a change that stand before its ending."""
    return "~".join(part for part in edit.split("~")[:-1] if not part.startswith(">"))


class Clues:
    """The weights of the clues."""

    def __init__(self, counts: ClueCounts, vowels: str) -> None:
        self._counts, self._vowels = counts, vowels
        self._prefix = _gain(counts.prefixes_by_start, _PREFIX_STRENGTH)
        self._class = _gain(counts.classes_by_start, _CLASS_STRENGTH)
        self._kind = _gain(counts.kinds_by_vowels, _VOWEL_STRENGTH)
        self._inner = _gain(counts.inner_by_skeleton, _INNER_STRENGTH)

    def weight(self, seen: Seen, name: str, edit: str) -> float:
        """Return what the clues add to the weight of a lemma's having this class and change."""
        start, vowels, skeleton, last_part = seen
        gain = _CLASS_TRUST * self._class(start, name)
        if self._counts.prefixes_by_start:
            gain += _PREFIX_TRUST * self._prefix(start, self._counts.prefixes.get(name, ""))
        if self._counts.kinds_of_word:
            kind = f"{name} {edit}"
            gain += _VOWEL_TRUST * self._kind(vowels, kind) + _LAST_PART * (kind in last_part)
            gain += _INNER_TRUST * self._inner(skeleton, _inner(edit))
            if last_part and (mark := _BOUNDARY.match(edit)):
                gain += _MARKED_PART * (f"{name} {edit[mark.end() :]}" in last_part)
        return -gain

    def read(self, lemma: str) -> Seen | None:
        """Return a lemma's clues, if the counts know any of them."""
        start = lemma[: max(min(LONGEST_START, len(lemma) - 2), 0)]
        while start and start not in self._counts.classes_by_start:
            start = start[:-1]
        if not (words := self._counts.kinds_of_word):
            return (start, "", "", []) if start else None
        small = lemma.lower()
        parts = (small[cut:] for cut in range(1, len(small) - _SHORTEST_PART + 1))
        last_part = next((words[part] for part in parts if part in words), [])
        return start, _last_vowels(lemma, self._vowels), _skeleton(lemma, self._vowels), last_part


def _gain(tallies: _Tallies, strength: float) -> Callable[[str, str], float]:
    """Return a function for the log of how much likelier a text's start makes a label."""

    @lru_cache(_CACHE)
    def share(text: str, label: str) -> float:
        shorter, tally = share(text[:-1], label) if text else 1e-4, tallies.get(text, {})
        leaning = strength + len(tally)
        return (tally.get(label, 0) + leaning * shorter) / (sum(tally.values()) + leaning)

    return lru_cache(_CACHE)(lambda text, label: log(share(text, label) / share("", label)))
