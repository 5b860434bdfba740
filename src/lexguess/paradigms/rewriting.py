"""Learn from pairs of forms how one is rewritten as the other, and rewrite new forms by analogy.

What changes at the end of a word is chosen by how the word ends, and what changes at its
beginning mostly by how it begins. Forms are handled in arrays, many at a time.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lexguess.paradigms.edits import ANY, KEEP, Edit, edited, splits

_CONTEXT = 7
"""Letters at the edge of a word that can bear on the choice of an edit."""

_BY_CONSONANTS = 0.25
_BY_VOWELS = 0.15
_BY_FAR_END = 0.7
_LEAST_CHANCE = 0.003
_BATCH = 2000
_MIXERS = np.array([pow(6364136223846793005, n + 1, 2**62) for n in range(_CONTEXT + 1)], np.int64)

_Floats = NDArray[np.float64]
_Integers = NDArray[np.int64]
_Letters = NDArray[np.uint32]
# The letters that an edit takes from an edge, those that it gives, and its chance.
_Option = tuple[int, str, float]
Chances = dict[str, float]


@dataclass(frozen=True, slots=True)
class Rewritten:
    """A form's likely results, and the chance that it takes an edit that no example shows."""

    chances: Chances
    doubt: float


class Rewriter:
    """What examples say about turning a first form into a second.

    An example is the number of a row, its two forms, and a weight. There must be one at least.
    """

    def __init__(
        self, examples: Sequence[tuple[int, str, str, float]], vowels: Collection[str]
    ) -> None:
        rows, olds, news, weights = zip(*examples, strict=True)
        heads, tails = _shared_edits(olds, news)
        self._places = {row: place for place, row in enumerate(rows)}
        self._vowels = [ord(vowel) for vowel in vowels]
        self._tails = _Edits(tails, weights)
        self._heads = _Edits(heads, weights) if heads.count(KEEP) < len(heads) else None
        self._ends = self._views([old[::-1] for old in olds])
        self._beginnings = _contexts(_letters(olds, _CONTEXT))
        self._sizes: dict[int, float] = {}
        for size, weight in zip(map(_lost, olds, news), weights, strict=True):
            self._sizes[size] = self._sizes.get(size, 0.0) + weight
        self._total = sum(weights)

    def usual_size(self, old: str, new: str) -> float:
        """Return the share of the examples that lose as many letters at the end as this pair."""
        return (self._sizes.get(_lost(old, new), 0.0) + 0.3) / (self._total + 1)

    def rewrite(self, forms: Sequence[tuple[int, str]]) -> Iterator[Rewritten]:
        """Yield the results for each row and form. None learns from the example of its own row."""
        for first in range(0, len(forms), _BATCH):
            rows, words = zip(*forms[first : first + _BATCH], strict=True)
            yield from self._rewrite(words, np.array([self._places.get(row, -1) for row in rows]))

    def _rewrite(self, words: Sequence[str], own: _Integers) -> Iterator[Rewritten]:
        backwards = [word[::-1] for word in words]
        ends = self._views(backwards)
        tails = _Choice(self._tails, backwards, own)
        (exact, doubts), (by_consonants, _), (by_vowels, _) = map(tails.chances, ends, self._ends)
        chances = exact * _ratio(by_consonants, exact) ** _BY_CONSONANTS
        chances *= _ratio(by_vowels, exact) ** _BY_VOWELS
        endings = tails.options(chances, doubts)
        starts: list[list[_Option]] = [[(0, "", 1.0)]] * len(words)
        if self._heads:
            heads = _Choice(self._heads, words, own)
            beginnings = _contexts(_letters(words, _CONTEXT))
            chances, head_doubts = heads.chances(beginnings, self._beginnings)
            # A prefix can depend on the root, which stands at the other end.
            by_end, _ = heads.chances(ends[0], self._ends[0])
            usual, _ = heads.chances(beginnings[:, :1], self._beginnings[:, :1])
            starts = heads.options(
                chances * _ratio(by_end, usual, 1e-3) ** _BY_FAR_END, head_doubts
            )
            doubts = np.maximum(doubts, head_doubts)
        for word, before, after, doubt in zip(words, starts, endings, doubts.tolist(), strict=True):
            found: Chances = {}
            for start, head, head_chance in before:
                for cut, tail, tail_chance in after:
                    end, chance = len(word) - cut, head_chance * tail_chance
                    result = head + word[start:end] + tail[::-1]
                    if result and start <= end and chance > _LEAST_CHANCE:
                        found[result] = found.get(result, 0.0) + chance
            yield Rewritten(found, doubt)

    def _views(self, words: Sequence[str]) -> list[_Integers]:
        """Return contexts as they are, with all vowels alike, and with all consonants alike."""
        letters = _letters(words, _CONTEXT)
        is_vowel = np.isin(letters, self._vowels)
        blurred = (np.where(alike, ord(ANY), letters) for alike in (is_vowel, ~is_vowel))
        return [_contexts(letters), *(_contexts(view * (letters > 0)) for view in blurred)]


def _shared_edits(olds: Sequence[str], news: Sequence[str]) -> tuple[list[Edit], list[Edit]]:
    """Return the edits at the beginning and at the end of each pair.

    Of the ways to split a pair, the best is the one that other pairs share.
    """
    ways = list(map(splits, olds, news))
    chosen = [found[0] for found in ways]
    if open_cases := [n for n, found in enumerate(ways) if len(found) > 1]:
        heads = Counter([head for found in ways for head, _ in found])
        tails = Counter([tail for found in ways for _, tail in found])
        for n in open_cases:
            chosen[n] = max(ways[n], key=lambda way: heads[way[0]] * tails[way[1]])
    return [head for head, _ in chosen], [tail for _, tail in chosen]


def _lost(old: str, new: str) -> int:
    """Count a form's letters from its first change on. Past the context, all counts are alike."""
    lost = 0
    while lost < _CONTEXT and not new.startswith(old):
        old, lost = old[:-1], lost + 1
    return lost


def _letters(words: Sequence[str], width: int) -> _Letters:
    """Return the first code points of each word, with zeros past its end."""
    return np.array(words, dtype=f"U{width}").view(np.uint32).reshape(len(words), width)


def _contexts(letters: _Letters) -> _Integers:
    """Return for each word a hash of its first 0, 1, 2… letters."""
    keys = np.zeros((len(letters), _CONTEXT + 1), dtype=np.int64)
    np.cumsum((letters + 1) * _MIXERS[:_CONTEXT], axis=1, out=keys[:, 1:])
    return keys


def _ratio(one: _Floats, other: _Floats, least: float = 1e-6) -> _Floats:
    return (one + least) / (other + least)


class _Edits:
    """The distinct edits at one edge, and for each example its edit's number and its weight."""

    def __init__(self, edits: Sequence[Edit], weights: Sequence[float]) -> None:
        self.distinct = list(dict.fromkeys(edits))
        numbers = {edit: number for number, edit in enumerate(self.distinct)}
        self.chosen = np.array([numbers[edit] for edit in edits], np.int64)
        self.weights = np.array(weights)


class _Choice:
    """Each pair of a word and an edit that can be made in it. Words are written from the edge."""

    def __init__(self, edits: _Edits, words: Sequence[str], own: _Integers) -> None:
        olds = [old for old, _ in edits.distinct]
        width = max(1, *map(len, olds))
        signs, letters = _letters(olds, width), _letters(words, width)
        is_open = signs <= ord(ANY)
        fits = np.array(list(map(len, words)))[:, None] >= np.array(list(map(len, olds)))
        for place in range(width):
            fits &= (letters[:, place, None] == signs[:, place]) | is_open[:, place]
        self._edits, self._words = edits, words
        self._word_numbers, self._edit_numbers = np.nonzero(fits)
        self._own = own[self._word_numbers]

    def chances(self, contexts: _Integers, seen: _Integers) -> tuple[_Floats, _Floats]:
        """Return the chance of each pair, and for each word the chance of none of its edits.

        A longer context outweighs a shorter one as far as its examples are many and agree.
        """
        counts = self._counts(contexts, seen)
        cells = np.arange(contexts.size).reshape(contexts.shape)[self._word_numbers].ravel()
        totals, kinds = (
            np.bincount(cells, values.ravel(), contexts.size).reshape(contexts.shape)
            for values in (counts, np.minimum(counts, 1))
        )
        spare = 0.5 + 1.5 * kinds
        passed = spare / (totals + spare)
        doubts = np.cumprod(passed[:, ::-1], axis=1, dtype=np.float64)[:, ::-1]
        return (counts * (doubts / spare)[self._word_numbers]).sum(axis=1), doubts[:, 0]

    def _counts(self, contexts: _Integers, seen: _Integers) -> _Floats:
        """Return, for each pair and each length of context, the weight of the other examples."""
        weights = self._edits.weights
        marked = seen + self._edits.chosen[:, None] * _MIXERS[-1]
        keys, places = np.unique(marked.ravel(), return_inverse=True)
        sums = np.bincount(places, np.repeat(weights, seen.shape[1]))
        wanted = contexts[self._word_numbers] + self._edit_numbers[:, None] * _MIXERS[-1]
        found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        is_own = wanted == marked[self._own]
        own = is_own * (weights[self._own] * (self._own >= 0))[:, None]
        counts: _Floats = np.maximum(sums[found] * (keys[found] == wanted) - own, 0)
        return counts

    def options(self, scores: _Floats, doubts: _Floats) -> list[list[_Option]]:
        """Return each word's likely edits, with their scores scaled to leave room for its doubt."""
        totals = np.bincount(self._word_numbers, scores, len(self._words)) + 1e-12
        chances = scores * ((1 - doubts) / totals)[self._word_numbers]
        likely = chances > _LEAST_CHANCE
        columns = (a[likely].tolist() for a in (self._word_numbers, self._edit_numbers, chances))
        options: list[list[_Option]] = [[] for _ in self._words]
        for n, number, chance in zip(*columns, strict=True):
            old, new = edit = self._edits.distinct[number]
            given = edited(edit, self._words[n][: len(old)]) if ANY in new else new
            options[n].append((len(old), given, chance))
        return options
