"""What a lemma says of its inflection beside its ending: its start, vowels and last part.

Each clue multiplies a kind's probability by how much likelier it is among the words that share the
clue, as far as the clue is trusted. The trusts are fitted by cross-validation on inflection tables.

Classes that differ only in their prefixes are *sisters*. They count as one, under the name of the
first, and the choice among them is weighed apart: it depends on other things than the suffixes do.
"""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import lru_cache
from math import log
from typing import TYPE_CHECKING, NamedTuple

from lexguess.ranking.backoff_counts import Tallies, add, add_starts, gains
from lexguess.ranking.features import LONGEST_START, START, change

if TYPE_CHECKING:
    from lexguess.ranking.weights import Counts

_PREFIX_BY_START, _PREFIX_BY_END, _PREFIX_BY_SIZE = 0.8, 0.7, 1.0
_CLASS_BY_START, _KIND_BY_VOWELS, _HARMONY = 0.15, 0.2, 0.45
_LAST_PART_KIND, _LAST_PART_CLASS, _MARKED_PART, _LONGER_WORD = 1.0, 0.5, 3.0, 2.0
_PREFIX_STRENGTH, _CLASS_STRENGTH, _END_STRENGTH, _VOWEL_STRENGTH = 1, 10, 5, 3
_SHORTEST_PART, _LAST_VOWELS, _LONGEST_END, _LONGER_WORDS = 3, 4, 5, 20
_SKELETON, _INNER_STRENGTH = 5, 1
_SHORT_PART_TRUST = 0.35
"""A word can end in one of the shortest words by chance."""
_FEW_WORDS = 300
"""Past so many words their endings tell the inner changes too, and the skeleton counts for less."""
_REGULAR_CHANGE = 1.5
"""But a skeleton that always brings one inner change counts for so much, among any number."""
_HALF_APART = 500
"""A few words show few of the kinds that there are, so the class and the change are also weighed
apart. With so many words that counts half as much as with none."""
_TOGETHER, _CLASS_APART, _CHANGE_APART = 0.45, 0.75, 0.95
_CLASS_BY_END, _CLASS_BY_OUTLINE = 0.6, 0.5
_OUTLINE, _APART_STRENGTH = 7, 3
_CACHE = 2**14
_DOTS = re.compile(r"\.+")
_BOUNDARY = re.compile(r"^>\W~")


class Seen(NamedTuple):
    """The clues of a lemma. Its end and its last vowels are spelt backwards."""

    start: str
    end: str
    size: str
    vowels: str = ""
    skeleton: str = ""
    skeleton_trust: float = 0.0
    outline: str = ""
    last_part: tuple[str, ...] = ()
    """The kinds of the longest known word that it ends in."""
    part_trust: float = 1.0
    longer: tuple[str, ...] = ()
    """The kinds of the known words that end in it."""


class ClueCounts(NamedTuple):
    """The words by their clues. A kind is spelt as its class and its change."""

    prefixes: dict[str, str]
    """The prefixes that each class takes, as one label. Empty if all take the same."""
    sisters: dict[str, tuple[str, float]]
    """For each class that has sisters: the first of them, and the weight of an even choice."""
    harmonies: dict[str, str]
    """The vowels in each class's suffixes."""
    harmonies_by_vowels: Tallies
    prefixes_by_start: Tallies
    prefixes_by_end: Tallies
    prefixes_by_size: Tallies
    classes_by_start: Tallies
    kinds_by_vowels: Tallies
    inner_by_skeleton: Tallies
    classes_by_end: Tallies
    classes_by_outline: Tallies
    changes_by_end: Tallies
    kinds_of_word: dict[str, tuple[str, ...]]
    """By the word spelt backwards, and sorted."""


def count_clues(
    counts: "Counts",
    prefixes: Mapping[str, str],
    firsts: Mapping[str, str],
    suffixes: Mapping[str, str],
) -> ClueCounts:
    """Sum up a weights table. Vowels and last parts are known only where it has whole words.

    `firsts` has the first sister of each class that has any, and `suffixes` its suffixes.
    """
    labels = dict(prefixes) if len(set(prefixes.values())) > 1 else {}
    sizes = Counter(firsts.values())
    sisters = {name: (first, log(sizes[first])) for name, first in firsts.items()}
    harmonies = {
        n: "".join(filter(text.__contains__, counts.vowels)) for n, text in suffixes.items()
    }
    clues = ClueCounts(labels, sisters, harmonies, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {})
    starts: dict[tuple[str, str], float] = defaultdict(float, counts.starts)
    words: dict[str, tuple[str, ...]] = defaultdict(tuple)
    is_whole = all(ending.lemma.startswith(START) for ending in counts.endings)
    for (name, lemma, stem, syllables), count in counts.endings.items():
        starts[name, ""] += count
        end, first = lemma[::-1][:_LONGEST_END], firsts.get(name, name)
        if labels:
            add_starts(clues.prefixes_by_end, end, labels.get(name, ""), count)
            add_starts(clues.prefixes_by_size, str(syllables), labels.get(name, ""), count)
        if is_whole:
            edit, word = change(lemma, stem), lemma[1:]
            kind, skeleton = f"{first} {edit}", _skeleton(word, counts.vowels)
            add_starts(clues.inner_by_skeleton, skeleton, _inner(edit), count)
            for size in range(1, min(len(word), LONGEST_START + 1)):
                starts[name, word[:size]] += count
            vowels = _last_vowels(word, counts.vowels)
            add_starts(clues.kinds_by_vowels, vowels, kind, count)
            add_starts(clues.harmonies_by_vowels, vowels, harmonies.get(name, ""), count)
            add_starts(clues.classes_by_end, end, first, count)
            add_starts(clues.classes_by_outline, _outline(word, counts.vowels), first, count)
            add_starts(clues.changes_by_end, end, edit, count)
            words[word.lower()[::-1]] += (kind,)
    for (name, start), count in starts.items():
        add(clues.classes_by_start, start, firsts.get(name, name), count)
        if labels:
            add(clues.prefixes_by_start, start, labels.get(name, ""), count)
    return clues._replace(kinds_of_word=dict(sorted(words.items())))


def _last_vowels(lemma: str, vowels: str) -> str:
    return "".join([letter for letter in lemma.lower()[::-1] if letter in vowels][:_LAST_VOWELS])


def _skeleton(lemma: str, vowels: str) -> str:
    """Return a lemma's last vowels from the end, with a dot for each run of other letters."""
    dotted = "".join([letter if letter in vowels else "." for letter in lemma.lower()[::-1]])
    return _DOTS.sub(".", dotted)[:_SKELETON]


def _outline(lemma: str, vowels: str) -> str:
    """Return a lemma's last letters from the end, each as V or C."""
    kinds = ["CV"[letter in vowels] for letter in lemma.lower()[::-1][:_OUTLINE]]
    return ("".join(kinds) + START)[:_OUTLINE]


@lru_cache(_CACHE)
def _inner(edit: str) -> str:
    """Return the replacements in a change that stand before its ending."""
    return "~".join(part for part in edit.split("~")[:-1] if not part.startswith(">"))


class Clues:
    """The weights of the clues."""

    def __init__(self, counts: ClueCounts, vowels: str) -> None:
        self._counts, self._vowels = counts, vowels
        self._words = list(counts.kinds_of_word)
        self._known_start = lru_cache(2**6)(self._longest_start)
        self._prefix_by_start = gains(counts.prefixes_by_start, _PREFIX_STRENGTH)
        self._prefix_by_end = gains(counts.prefixes_by_end, _END_STRENGTH)
        self._prefix_by_size = gains(counts.prefixes_by_size, _END_STRENGTH)
        self._class_by_start = gains(counts.classes_by_start, _CLASS_STRENGTH)
        self._kind_by_vowels = gains(counts.kinds_by_vowels, _VOWEL_STRENGTH)
        self._harmony = gains(counts.harmonies_by_vowels, _VOWEL_STRENGTH)
        self._inner = gains(counts.inner_by_skeleton, _INNER_STRENGTH)
        self._class_by_end = gains(counts.classes_by_end, _APART_STRENGTH)
        self._class_by_outline = gains(counts.classes_by_outline, _APART_STRENGTH)
        self._change_by_end = gains(counts.changes_by_end, _APART_STRENGTH)
        self._classes = counts.classes_by_end.get("", {})
        self._size = sum(self._classes.values())
        self._skeleton_trust = lru_cache(_CACHE)(self._trust_of)

    def weight(self, seen: Seen, name: str, first: str, edit: str, by_ending: float) -> float:
        """Return the weight of a lemma's having this class and change, from that by its ending."""
        gain = _CLASS_BY_START * self._class_by_start(seen.start, first)
        if labels := self._counts.prefixes:
            label = labels.get(name, "")
            gain += _PREFIX_BY_START * self._prefix_by_start(seen.start, label)
            if name in self._counts.sisters:
                gain += _PREFIX_BY_END * self._prefix_by_end(seen.end, label)
                gain += _PREFIX_BY_SIZE * self._prefix_by_size(seen.size, label)
        if not self._words:
            return by_ending - gain
        kind = f"{first} {edit}"
        gain += _KIND_BY_VOWELS * self._kind_by_vowels(seen.vowels, kind)
        gain += _HARMONY * self._harmony(seen.vowels, self._counts.harmonies.get(name, ""))
        gain += _LAST_PART_KIND * seen.part_trust * (kind in seen.last_part)
        gain += _LAST_PART_CLASS * any(one.startswith(f"{first} ") for one in seen.last_part)
        gain += _LONGER_WORD * (kind in seen.longer)
        gain += seen.skeleton_trust * self._inner(seen.skeleton, _inner(edit))
        if seen.last_part and (mark := _BOUNDARY.match(edit)):
            gain += _MARKED_PART * (f"{first} {edit[mark.end() :] or '>'}" in seen.last_part)
        together, doubt = by_ending - gain, _HALF_APART / (_HALF_APART + self._size)
        return together + doubt * (self._apart(seen, first, edit) - _TOGETHER * together)

    def _apart(self, seen: Seen, first: str, edit: str) -> float:
        return -(
            _CLASS_APART * log((self._classes.get(first, 0) + 0.5) / (self._size + 1))
            + _CLASS_BY_END * self._class_by_end(seen.end, first)
            + _CLASS_BY_OUTLINE * self._class_by_outline(seen.outline, first)
            + _CHANGE_APART * self._change_by_end(seen.end, edit)
        )

    def _trust_of(self, skeleton: str) -> float:
        tallies = self._counts.inner_by_skeleton
        if skeleton not in tallies:
            return self._trust_of(skeleton[:-1])
        usual, count = max(tallies[skeleton].items(), key=lambda item: item[1])
        regularity = count / (sum(tallies[skeleton].values()) + 1) if usual else 0
        trust = _FEW_WORDS / max(len(self._words), _FEW_WORDS)
        return trust + (1 - trust) * _REGULAR_CHANGE * regularity**2

    def _longest_start(self, start: str) -> str:
        while start and start not in self._counts.classes_by_start:
            start = start[:-1]
        return start

    def read(self, lemma: str, syllables: int) -> Seen | None:
        """Return a lemma's clues, if the counts know any of them."""
        start = self._known_start(lemma[:-2][:LONGEST_START])
        if not (start or self._words or self._counts.prefixes):
            return None
        plain = start, (START + lemma)[::-1][:_LONGEST_END], str(syllables)
        if not self._words:
            return Seen(*plain)
        word, kinds = lemma.lower()[::-1], self._counts.kinds_of_word
        parts = (word[:size] for size in range(len(word) - 1, _SHORTEST_PART - 1, -1))
        part = next((part for part in parts if part in kinds), "")
        trust = 1.0 if len(part) > _SHORTEST_PART else _SHORT_PART_TRUST
        place = bisect_left(self._words, word)
        longer = (
            kind
            for other in self._words[place : place + _LONGER_WORDS]
            if other.startswith(word) and len(other) > len(word) + 1 > _SHORTEST_PART
            for kind in kinds[other]
        )
        skeleton = _skeleton(lemma, self._vowels)
        vowels = _last_vowels(lemma, self._vowels), skeleton, self._skeleton_trust(skeleton)
        outline = _outline(lemma, self._vowels)
        return Seen(*plain, *vowels, outline, kinds.get(part, ()), trust, tuple(longer))
