"""What a word's relatives in the lexicon say of its class.

Turkish *öldür* is the intransitive *öl* with *-dür*, and such words are transitive. The other way
round, *ez* is likely transitive as the lexicon has *ezil*, and *-il* mostly follows such verbs.
No suffix is listed: any letters count that make one known lemma of another.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from math import log, sqrt
from typing import Generic, TypeVar

_SHORTEST_BASE, _LONGEST_SUFFIX = 2, 6
_MOST_PAIRS, _MOST_DERIVATIVES = 600, 30
_STRENGTH = 4.0
"""The weight of the share that was expected without the relatives, as a count."""

Label = TypeVar("Label", bound=Hashable)


class Relatives(Generic[Label]):
    """Gives the pointwise mutual information of a label with a lemma's relatives."""

    def __init__(self, lemmas: Sequence[str], labels: Sequence[Label]) -> None:
        self._labels: dict[str, tuple[Label, ...]] = {}
        for lemma, label in zip(lemmas, labels, strict=True):
            self._labels[lemma] = (*self._labels.get(lemma, ()), label)
        self._lemmas, self._turned = sorted(self._labels), sorted(x[::-1] for x in self._labels)
        self._counts, self._size = Counter(labels), len(labels)
        self._pairs = lru_cache(2**10)(self._pairs_with)
        self._derived = lru_cache(2**4)(self._derived_like)
        self._bases = lru_cache(2**4)(self._bases_like)

    def by_base(self, lemma: str, label: Label, expected: float) -> float:
        """Go by the words that have the lemma's suffix after a base of its base's class."""
        return _pmi(self._derived(lemma), label, expected)

    def by_derivatives(self, lemma: str, label: Label) -> float:
        """Go by the other bases of each suffix that follows the lemma in a known word."""
        expected, bases = (self._counts[label] + 0.5) / (self._size + 1), self._bases(lemma)
        # A word's derivatives are no independent witnesses.
        return sum(_pmi(counts, label, expected) for counts in bases) / sqrt(len(bases) or 1)

    def _pairs_with(self, suffix: str) -> dict[Label, Counter[Label]]:
        """Count the labels of the words with a suffix, by those of their bases."""
        found: dict[Label, Counter[Label]] = defaultdict(Counter)
        for word in (x[::-1] for x in _beginning(self._turned, suffix[::-1], _MOST_PAIRS)):
            if len(base := word.removesuffix(suffix)) >= _SHORTEST_BASE:
                for label in self._labels.get(base, ()):
                    found[label].update(self._labels[word])
        return found

    def _derived_like(self, lemma: str) -> Counter[Label]:
        for size in range(1, min(_LONGEST_SUFFIX, len(lemma) - _SHORTEST_BASE) + 1):
            found: Counter[Label] = Counter()
            for label in self._labels.get(lemma[:-size], ()):
                found.update(self._pairs(lemma[-size:]).get(label, ()))
            if found:
                return found
        return Counter()

    def _bases_like(self, lemma: str) -> list[Counter[Label]]:
        longer = _beginning(self._lemmas, lemma, _MOST_DERIVATIVES)
        suffixes = (word[len(lemma) :] for word in longer if len(lemma) >= _SHORTEST_BASE)
        return [
            Counter({label: derived.total() for label, derived in pairs.items()})
            for suffix in suffixes
            if 0 < len(suffix) <= _LONGEST_SUFFIX and (pairs := self._pairs(suffix))
        ]


def _beginning(words: Sequence[str], start: str, most: int) -> Iterator[str]:
    """Yield an even sample of the sorted words that begin so."""
    first, end = bisect_left(words, start), bisect_left(words, start + "\U0010ffff")
    return iter(words[first : end : 1 + (end - first) // most])


def _pmi(counts: Counter[Label], label: Label, expected: float) -> float:
    return log((counts[label] / expected + _STRENGTH) / (counts.total() + _STRENGTH))
