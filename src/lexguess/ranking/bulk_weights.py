"""`Model.kind_weight` for thousands of entries at once.

Where the model knows nothing of a lemma but its ending, its length and its letter trigrams, those
are counted for all the lemmas together. Any other lemma is left to the model.
"""

from collections.abc import Sequence
from itertools import compress, count, repeat
from operator import add, itemgetter
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from lexguess.ranking.features import MOST_SYLLABLES, START
from lexguess.ranking.model import Model

Array = NDArray[Any]
Item = TypeVar("Item")

_POINT_BITS = 21
_MOST_KINDS = 2**17


def floats(values: Any) -> Array:
    """Return an array of the numbers that an iterator gives."""
    return np.fromiter(values, np.float64)


def integers(values: Any) -> Array:
    """Return an array of the whole numbers that an iterator gives."""
    return np.fromiter(values, np.int64)


def numbered(items: Sequence[Item]) -> tuple[list[Item], Array]:
    """Return the different items, and the place of each item among them."""
    firsts: dict[Item, int] = {}
    places = integers(map(firsts.setdefault, items, count()))
    return list(firsts), (np.cumsum(places == np.arange(len(places))) - 1)[places]


class BulkWeights:
    """Weighs entries for a model. A *kind* is an entry class with a change, given by its number."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._kinds: list[tuple[str, str]] = []
        self._kind_numbers: dict[tuple[str, str], int] = {}
        self._endings = ["", *filter(None, model.tables.endings)]
        self._ending_numbers = {ending: number for number, ending in enumerate(self._endings)}
        vowels = model.tables.vowels + model.tables.vowels.upper()
        self._vowels = _code_points(vowels)
        self._kind_weights: dict[int, float] = {}

    def kind(self, name: str, edit: str) -> int:
        """Return the number of a kind."""
        if (name, edit) not in self._kind_numbers:
            self._kind_numbers[name, edit] = len(self._kinds)
            self._kinds.append((name, edit))
        return self._kind_numbers[name, edit]

    def __call__(self, lemmas: Sequence[str], places: Array, kinds: Array) -> Array:
        """Return the weights of entries, given their kinds and their places among some lemmas."""
        is_plain = np.fromiter(self._model.goes_by_ending(lemmas), bool, len(lemmas))
        weights = np.zeros(len(places))
        rows = np.flatnonzero(~is_plain[places])
        others = zip(places[rows].tolist(), kinds[rows].tolist(), strict=True)
        weights[rows] = [self._model.kind_weight(lemmas[n], *self._kinds[k]) for n, k in others]
        if len(rows := np.flatnonzero(is_plain[places])):
            own = (np.cumsum(is_plain) - 1)[places[rows]]
            starts, contexts = self._read(list(compress(lemmas, is_plain.tolist())))
            weights[rows] = starts[own] + self._weigh_kinds(contexts[own], kinds[rows])
        return weights

    def _read(self, lemmas: list[str]) -> tuple[Array, Array]:
        """Return each lemma's weight, and a number for its longest known ending and its length."""
        words = list(map(add, repeat(START), lemmas))
        endings, sizes = self._longest_endings(words)
        points = _code_points("\n\n".join(words) + "\n\n")
        spans = integers(map(len, words)) + 2
        firsts, rests = np.cumsum(spans) - spans, spans - 2 - sizes
        is_vowel = np.isin(points, self._vowels)
        runs = np.add.reduceat(is_vowel & ~np.roll(is_vowel, 1), firsts, dtype=np.int64)
        contexts = endings * (MOST_SYLLABLES + 1) + runs.clip(1, MOST_SYLLABLES)
        distinct, which = np.unique(contexts, return_inverse=True)
        ends = np.array([self._model.ending_weights(*self._context(n)) for n in distinct.tolist()])
        # The letters before the ending, each with the two that follow it.
        is_before = np.arange(len(points)) < (firsts + rests).repeat(spans)
        places, letters = np.flatnonzero(is_before), np.zeros(len(points))
        letters[places] = self._trigram_weights(points, places)
        weights = ends[which, (rests > 0).astype(int)] + np.add.reduceat(letters, firsts)
        return weights + self._model.tables.small_start, contexts

    def _longest_endings(self, words: list[str]) -> tuple[Array, Array]:
        """Return the number and the size of each word's longest ending in the table."""
        found, sizes = np.zeros((2, len(words)), dtype=np.int64)
        left, lengths, size = np.arange(len(words)), integers(map(len, words)), 1
        while words:  # Each ending has its shorter ones in the table too.
            endings = map(itemgetter(slice(-size, None)), words)
            numbers = integers(map(self._ending_numbers.get, endings, repeat(0)))
            is_known = (numbers > 0) & (lengths[left] >= size)
            left, words = left[is_known], list(compress(words, is_known.tolist()))
            found[left], sizes[left] = numbers[is_known], size
            size += 1
        return found, sizes

    def _trigram_weights(self, points: Array, places: Array) -> Array:
        keys = np.zeros(len(places), dtype=np.int64)
        for step in range(3):
            keys = keys << _POINT_BITS | points[places + step]
        distinct, which = np.unique(keys, return_inverse=True)
        parts = (distinct >> _POINT_BITS * n & 2**_POINT_BITS - 1 for n in (2, 1, 0))
        letters = (map(chr, part.tolist()) for part in parts)
        weights: Array = floats(map(self._model.trigram_weight, *letters))[which]
        return weights

    def _context(self, number: int) -> tuple[str, int]:
        ending, length = divmod(number, MOST_SYLLABLES + 1)
        return self._endings[ending], length

    def _weigh_kinds(self, contexts: Array, kinds: Array) -> Array:
        distinct, which = np.unique(contexts << 32 | kinds, return_inverse=True)
        keys, known = distinct.tolist(), self._kind_weights
        if len(known) > _MOST_KINDS:
            known.clear()
        for key in [key for key in keys if key not in known]:
            context, kind = divmod(key, 2**32)
            known[key] = self._model.kind_by_ending(*self._context(context), *self._kinds[kind])
        weights: Array = floats(map(known.__getitem__, keys))[which]
        return weights


def _code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
