"""Self-training: what a harvest's surest entries say of lemmas and their classes.

Twenty tables cannot tell which class a lemma's ending favours, and the words that a speaker has
corrected are the odd ones. Thousands of well attested entries can. Both models use Witten-Bell
smoothing, and fall back on the project's own ranking.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache

from lexguess.harvesting.decoding import Decoded

# These are chosen, not fitted.
_ENDING, _LETTERS = 5, 3
_PSEUDO_WORDS, _PSEUDO_LETTERS = 6.0, 8.0
_ENOUGH, _RANKED_ENDING = 300, 3
"""Among so many entries, the ranking is only asked once for each kind and ending, for speed."""
_START = "\0"


class OwnPriors:
    """The estimates from some lemmas, each with its kind: its class and its change of stem."""

    def __init__(
        self,
        words: Sequence[tuple[str, Hashable]],
        ranking: Callable[[Decoded], tuple[float, float]],
    ) -> None:
        self._ranking, self._ranked = ranking, dict[Hashable, float]()
        ends = [(end, kind) for lemma, kind in words for end in _endings(lemma)]
        self._kinds, self._ends = Counter(ends), Counter(end for end, _ in ends)
        grams = [gram for lemma, _ in words for own in _grams(lemma) for gram in own]
        self._grams, self._contexts = Counter(grams), Counter(gram[1:] for gram in grams)
        self._any_letter = 1 / (len({gram[0] for gram in grams}) + 1)
        self._trust = min(len(words) / _ENOUGH, 1)
        self._letter_weight = lru_cache(2**16)(self._weigh_letter)

    def forget(self) -> None:
        """Begin a chunk of work. What a worker did before must not bear on the result."""
        self._ranked.clear()

    def weights(self, entry: Decoded, pattern_weight: float) -> tuple[float, float]:
        """Return -log P(lemma), and -log P(kind | the lemma's ending)."""
        lemma, kind = entry.lemma, entry.kind
        if self._trust < 1:
            of_lemma, of_kind = self._ranking(entry)
        else:
            if (key := (lemma[-_RANKED_ENDING:], kind)) not in self._ranked:
                self._ranked[key] = self._ranking(entry)[1]
            of_lemma, of_kind = 0.0, self._ranked[key]
        return self._lemma_weight(lemma, of_lemma), self._kind_weight(
            lemma, kind, of_kind + pattern_weight
        )

    def _kind_weight(self, lemma: str, kind: Hashable, ranked: float) -> float:
        own = chance = math.exp(-ranked)
        for end in _endings(lemma):
            if not (total := self._ends.get(end)):
                break
            own = (self._kinds.get((end, kind), 0) + _PSEUDO_WORDS * own) / (total + _PSEUDO_WORDS)
        # A class that has just been taught is in no sure entry, if the first pass misjudged it.
        return -math.log(0.9 * own + 0.1 * chance + 1e-30)

    def _lemma_weight(self, lemma: str, ranked: float) -> float:
        text = _padded(lemma)
        own = sum(self._letter_weight(text[n : n + _LETTERS + 1]) for n in range(len(lemma) + 1))
        return self._trust * own + (1 - self._trust) * ranked

    def _weigh_letter(self, gram: str) -> float:
        chance = self._any_letter
        for size in range(1, len(gram) + 1):
            seen, total = self._grams.get(gram[:size], 0), self._contexts.get(gram[1:size], 0)
            chance = (seen + _PSEUDO_LETTERS * chance) / (total + _PSEUDO_LETTERS)
        return -math.log(chance)


def _endings(lemma: str) -> list[str]:
    return [lemma[-size:] for size in range(1, min(_ENDING, len(lemma)) + 1)]


def _padded(lemma: str) -> str:
    return _START + lemma.lower() + _START * _LETTERS


def _grams(lemma: str) -> list[list[str]]:
    """Return each letter with none, one, two… of those after it."""
    text = _padded(lemma)
    return [[text[n : n + 1 + size] for size in range(_LETTERS + 1)] for n in range(len(lemma) + 1)]
