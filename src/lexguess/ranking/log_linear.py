"""A log-linear model of a lemma's kind: named features times fitted weights.

A *kind* is an entry class with a change from lemma to stem. Most features are the pointwise mutual
information of the kind, or a part of it, with something about the lemma: `class_by_start` is high
for a class that is commoner among the lemmas in *ver-* than among all. The weights are those of a
conditional logit over a word's candidates. Each has one value for few words and one for many.

Classes that differ only in their prefixes, as German verbs with and without *ge-*, are *variants*.
They are counted as the first of them, their *base*, and the `prefix_` features choose among them.

To add a feature, return it from `LogLinearModel.features`, and run `python -m fitting.ranking`.
"""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from math import log
from typing import TYPE_CHECKING, NamedTuple

from lexguess.parameters import fitted
from lexguess.ranking.backoff_counts import BackoffCounts, add, add_with_backoff, pmi
from lexguess.ranking.features import LONGEST_START, START, change

if TYPE_CHECKING:
    from lexguess.ranking.weights import Counts

# The letters in each context. These define the features, and are chosen, not fitted.
_END, _LAST_VOWELS, _SKELETON, _CV_PATTERN, _SHORTEST_PART, _SHORTEST_WORD = 5, 4, 5, 7, 4, 3
_MOST_LONGER_WORDS = 20
_CACHE = 2**14
_DOTS = re.compile(r"\.+")
_BOUNDARY = re.compile(r"^>\W~")


class Contexts(NamedTuple):
    """What the features see of a lemma. All but its start are read from the end.

    *talo* has the end `olat^`, the vowels `oa`, the skeleton `o.a.` and the CV pattern `VCVC^`.
    """

    start: str
    end: str
    syllables: str
    vowels: str = ""
    skeleton: str = ""
    cv_pattern: str = ""
    regularity: float = 0.0
    """Near 1 if all words with this skeleton have one and the same change inside the stem."""
    last_part: tuple[str, ...] = ()
    """The kinds of the longest known word that it ends in."""
    longer: tuple[str, ...] = ()
    """The kinds of the known words that end in it."""


class FeatureCounts(NamedTuple):
    """The counts behind the features. A kind is spelt as its class and its change."""

    prefixes: dict[str, str]
    """The prefixes that each class takes, as one label. Empty if all take the same."""
    variants: dict[str, tuple[str, float]]
    """For each class that has variants: their base, and the weight of an even choice."""
    suffix_vowels: dict[str, str]
    by_context: dict[str, BackoffCounts]
    """By the name of the feature."""
    kinds_of_word: dict[str, tuple[str, ...]]
    """By the word spelt backwards, and sorted."""


def count_features(
    counts: "Counts",
    prefixes: Mapping[str, str],
    bases: Mapping[str, str],
    suffixes: Mapping[str, str],
) -> FeatureCounts:
    """Count a weights table. Vowels and last parts are known only where it has whole words."""
    labels = dict(prefixes) if len(set(prefixes.values())) > 1 else {}
    sizes = Counter(bases.values())
    variants = {name: (base, log(sizes[base])) for name, base in bases.items()}
    harmony = {n: "".join(filter(text.__contains__, counts.vowels)) for n, text in suffixes.items()}
    by: dict[str, BackoffCounts] = defaultdict(dict)
    starts: dict[tuple[str, str], float] = defaultdict(float, counts.starts)
    words: dict[str, tuple[str, ...]] = defaultdict(tuple)
    is_whole = all(ending.lemma.startswith(START) for ending in counts.endings)
    for (name, lemma, stem, syllables), count in counts.endings.items():
        starts[name, ""] += count
        end, base = lemma[::-1][:_END], bases.get(name, name)
        if labels:
            add_with_backoff(by["prefix_by_end"], end, labels.get(name, ""), count)
            add_with_backoff(by["prefix_by_length"], str(syllables), labels.get(name, ""), count)
        if is_whole:
            edit, word = change(lemma, stem), lemma[1:]
            kind, (vowels, skeleton, pattern) = f"{base} {edit}", _shapes(word, counts.vowels)
            add_with_backoff(by["kind_by_vowels"], vowels, kind, count)
            add_with_backoff(by["vowel_harmony"], vowels, harmony.get(name, ""), count)
            add_with_backoff(by["inner_change"], skeleton, _inner(edit), count)
            add_with_backoff(by["class_by_end"], end, base, count)
            add_with_backoff(by["class_by_cv_pattern"], pattern, base, count)
            add_with_backoff(by["change_by_end"], end, edit, count)
            for size in range(1, min(len(word), LONGEST_START + 1)):
                starts[name, word[:size]] += count
            words[word.lower()[::-1]] += (kind,)
    for (name, start), count in starts.items():
        add(by["class_by_start"].setdefault(start, {}), bases.get(name, name), count)
        if labels:
            add(by["prefix_by_start"].setdefault(start, {}), labels.get(name, ""), count)
    return FeatureCounts(labels, variants, harmony, dict(by), dict(sorted(words.items())))


def _shapes(lemma: str, vowels: str) -> tuple[str, str, str]:
    """Return a lemma's last vowels, its skeleton and its CV pattern, as `Contexts` has them."""
    dotted = "".join([letter if letter in vowels else "." for letter in lemma.lower()[::-1]])
    pattern = "".join(["VC"[letter == "."] for letter in dotted[:_CV_PATTERN]]) + START
    skeleton = _DOTS.sub(".", dotted)[:_SKELETON]
    return dotted.replace(".", "")[:_LAST_VOWELS], skeleton, pattern[:_CV_PATTERN]


@lru_cache(_CACHE)
def _inner(edit: str) -> str:
    """Return the replacements in a change that stand before its ending."""
    return "~".join(part for part in edit.split("~")[:-1] if not part.startswith(">"))


class LogLinearModel:
    """The features of a project's kinds, and their weights for as many words as it has."""

    def __init__(self, counts: FeatureCounts, vowels: str) -> None:
        self._counts, self._vowels = counts, vowels
        self._words = list(counts.kinds_of_word)
        self._by = defaultdict(dict, counts.by_context)
        strengths = fitted("ranking_feature_smoothing")
        self._pmi = {name: pmi(self._by[name], k) for name, k in strengths.items()}
        self._known_start = lru_cache(2**6)(self._longest_start)
        self._regularity = lru_cache(_CACHE)(self._regularity_of)
        self._classes = self._by["class_by_end"].get("", {})
        self._size, half = sum(self._classes.values()), fitted("ranking_smoothing")["few_words"]
        self.sparsity = half / (half + self._size) if self._words else 0.0
        """The share of each weight that is its value for few words."""
        self._weights: dict[str, float] = defaultdict(float, kind_by_end=1 - self.sparsity)
        for table, share in ("ranking_few", self.sparsity), ("ranking_many", 1 - self.sparsity):
            for name, weight in fitted(table).items():
                self._weights[name] += share * weight

    def weight(self, seen: Contexts, name: str, base: str, edit: str, by_end: float) -> float:
        """Return minus the weighted sum of a kind's features."""
        weights, total = self._weights, 0.0
        for feature, value in self.features(seen, name, base, edit, by_end).items():
            total -= weights[feature] * value
        return total

    def features(
        self, seen: Contexts, name: str, base: str, edit: str, by_end: float
    ) -> dict[str, float]:
        """Return the features of a class and a change. `by_end` is the ending model's weight."""
        of = self._pmi
        found = {"kind_by_end": -by_end, "class_by_start": of["class_by_start"](seen.start, base)}
        if labels := self._counts.prefixes:
            label = labels.get(name, "")
            found["prefix_by_start"] = of["prefix_by_start"](seen.start, label)
            if name in self._counts.variants:
                found["prefix_by_end"] = of["prefix_by_end"](seen.end, label)
                found["prefix_by_length"] = of["prefix_by_length"](seen.syllables, label)
        if not self._words:
            return found
        kind, harmony = f"{base} {edit}", self._counts.suffix_vowels.get(name, "")
        found["kind_by_vowels"] = of["kind_by_vowels"](seen.vowels, kind)
        found["vowel_harmony"] = of["vowel_harmony"](seen.vowels, harmony)
        found["inner_change"] = inner = of["inner_change"](seen.skeleton, _inner(edit))
        found["regular_inner_change"] = seen.regularity * inner
        # Few words show few of the kinds that there are, so class and change also count apart.
        found["class_share"] = log((self._classes.get(base, 0) + 0.5) / (self._size + 1))
        found["class_by_end"] = of["class_by_end"](seen.end, base)
        found["class_by_cv_pattern"] = of["class_by_cv_pattern"](seen.cv_pattern, base)
        found["change_by_end"] = of["change_by_end"](seen.end, edit)
        found["longer_word_kind"] = kind in seen.longer
        if part := seen.last_part:
            found["last_part_kind"] = kind in part
            if mark := _BOUNDARY.match(edit):
                found["marked_part_kind"] = f"{base} {edit[mark.end() :] or '>'}" in part
        return found

    def have_contexts(self, lemmas: Sequence[str]) -> Iterable[bool]:
        """Tell of each lemma whether it may have `contexts`."""
        if self._words or self._counts.prefixes:
            return repeat(True, len(lemmas))
        return map(str.startswith, lemmas, repeat(tuple(filter(None, self._by["class_by_start"]))))

    def contexts(self, lemma: str, syllables: int) -> Contexts | None:
        """Return a lemma's contexts, or None if the counts know nothing but endings of it."""
        start = self._known_start(lemma[:-2][:LONGEST_START])
        if not (start or self._words or self._counts.prefixes):
            return None
        plain = start, (START + lemma)[::-1][:_END], str(syllables)
        if not self._words:
            return Contexts(*plain)
        word, kinds = lemma.lower()[::-1], self._counts.kinds_of_word
        parts = (word[:size] for size in range(len(word) - 1, _SHORTEST_PART - 1, -1))
        last_part = next((kinds[part] for part in parts if part in kinds), ())
        place = bisect_left(self._words, word)
        longer = (
            kind
            for other in self._words[place : place + _MOST_LONGER_WORDS]
            if other.startswith(word) and len(other) > len(word) + 1 > _SHORTEST_WORD
            for kind in kinds[other]
        )
        shapes = _shapes(lemma, self._vowels)
        return Contexts(*plain, *shapes, self._regularity(shapes[1]), last_part, tuple(longer))

    def _regularity_of(self, skeleton: str) -> float:
        if not (seen := self._by["inner_change"].get(skeleton)):
            return self._regularity(skeleton[:-1])
        usual = max(seen, key=seen.__getitem__)
        return (seen[usual] / (sum(seen.values()) + 1)) ** 2 if usual else 0

    def _longest_start(self, start: str) -> str:
        while start and start not in self._by["class_by_start"]:
            start = start[:-1]
        return start
