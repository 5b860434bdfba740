"""Proportional analogy by edit scripts: city is to cities as party is to parties.

An edit of the end is predicted from the word's last letters, and one of the beginning mostly from
its first. Longer contexts are interpolated with shorter ones as in Witten–Bell smoothing.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lexguess.paradigms.edit_scripts import KEEP, WILDCARD, Edit, apply_edit, edit_scripts

_CONTEXT = 7
"""Letters at the edge of a word that can bear on the choice of an edit."""

# Hand-set exponents of the other views of a word, in a product of experts with its own letters.
_BY_CONSONANTS, _BY_VOWELS, _BY_FAR_END = 0.25, 0.15, 0.7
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
    """A form's likely results, and the escape probability: that of an edit never seen."""

    chances: Chances
    escape: float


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
        self._sizes: dict[int, float] = defaultdict(float)
        for size, weight in zip(map(_suffix_change_length, olds, news), weights, strict=True):
            self._sizes[size] += weight
        self._total = sum(weights)

    def change_length_share(self, old: str, new: str) -> float:
        """Return the share of the examples that lose as many letters at the end as this pair."""
        return (self._sizes.get(_suffix_change_length(old, new), 0.0) + 0.3) / (self._total + 1)

    def rewrite(self, forms: Sequence[tuple[int, str]]) -> Iterator[Rewritten]:
        """Yield the results for each row and form. None learns from the example of its own row."""
        for first in range(0, len(forms), _BATCH):
            rows, words = zip(*forms[first : first + _BATCH], strict=True)
            yield from self._rewrite(words, np.array([self._places.get(row, -1) for row in rows]))

    def _rewrite(self, words: Sequence[str], own: _Integers) -> Iterator[Rewritten]:
        backwards = [word[::-1] for word in words]
        ends = self._views(backwards)
        tails = _ApplicableEdits(self._tails, backwards, own)
        (exact, escapes), (by_consonants, _), (by_vowels, _) = map(tails.chances, ends, self._ends)
        chances = exact * _ratio(by_consonants, exact) ** _BY_CONSONANTS
        chances *= _ratio(by_vowels, exact) ** _BY_VOWELS
        endings = tails.options(chances, escapes)
        starts: list[list[_Option]] = [[(0, "", 1.0)]] * len(words)
        if self._heads:
            heads = _ApplicableEdits(self._heads, words, own)
            beginnings = _contexts(_letters(words, _CONTEXT))
            chances, head_escapes = heads.chances(beginnings, self._beginnings)
            # A prefix can depend on the root, which stands at the other end.
            by_end, _ = heads.chances(ends[0], self._ends[0])
            usual, _ = heads.chances(beginnings[:, :1], self._beginnings[:, :1])
            starts = heads.options(
                chances * _ratio(by_end, usual, 1e-3) ** _BY_FAR_END, head_escapes
            )
            escapes = np.maximum(escapes, head_escapes)
        for word, before, after, escape in zip(words, starts, endings, escapes, strict=True):
            found: Chances = {}
            for start, head, head_chance in before:
                for cut, tail, tail_chance in after:
                    end, chance = len(word) - cut, head_chance * tail_chance
                    result = head + word[start:end] + tail[::-1]
                    if result and start <= end and chance > _LEAST_CHANCE:
                        found[result] = found.get(result, 0.0) + chance
            yield Rewritten(found, float(escape))

    def _views(self, words: Sequence[str]) -> list[_Integers]:
        """Return contexts as they are, with all vowels alike, and with all consonants alike."""
        letters = _letters(words, _CONTEXT)
        is_vowel = np.isin(letters, self._vowels)
        blurred = (np.where(alike, ord(WILDCARD), letters) for alike in (is_vowel, ~is_vowel))
        return [_contexts(letters), *(_contexts(view * (letters > 0)) for view in blurred)]


def _shared_edits(olds: Sequence[str], news: Sequence[str]) -> tuple[list[Edit], list[Edit]]:
    """Return each pair's two edits, choosing the script whose edits most other pairs share."""
    ways = list(map(edit_scripts, olds, news))
    chosen = [found[0] for found in ways]
    if open_cases := [n for n, found in enumerate(ways) if len(found) > 1]:
        heads = Counter([head for found in ways for head, _ in found])
        tails = Counter([tail for found in ways for _, tail in found])
        for n in open_cases:
            chosen[n] = max(ways[n], key=lambda way: heads[way[0]] * tails[way[1]])
    return [head for head, _ in chosen], [tail for _, tail in chosen]


def _suffix_change_length(old: str, new: str) -> int:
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


class _ApplicableEdits:
    """Each pair of a word and an edit that can be made in it. Words are written from the edge."""

    def __init__(self, edits: _Edits, words: Sequence[str], own: _Integers) -> None:
        olds = [old for old, _ in edits.distinct]
        width = max(1, *map(len, olds))
        signs, letters = _letters(olds, width), _letters(words, width)
        is_open = signs <= ord(WILDCARD)
        fits = np.array(list(map(len, words)))[:, None] >= np.array(list(map(len, olds)))
        for place in range(width):
            fits &= (letters[:, place, None] == signs[:, place]) | is_open[:, place]
        self._edits, self._words = edits, words
        self._word_numbers, self._edit_numbers = np.nonzero(fits)
        self._own = own[self._word_numbers]

    def chances(self, contexts: _Integers, seen: _Integers) -> tuple[_Floats, _Floats]:
        """Return the chance of each pair, and each word's escape probability.

        A context of n examples and t edits leaves k / (n + k) to the next shorter; k = 0.5 + 1.5t.
        """
        counts = self._counts(contexts, seen)
        cells = np.arange(contexts.size).reshape(contexts.shape)[self._word_numbers].ravel()
        totals, kinds = (
            np.bincount(cells, values.ravel(), contexts.size).reshape(contexts.shape)
            for values in (counts, np.minimum(counts, 1))
        )
        spare = 0.5 + 1.5 * kinds
        passed = spare / (totals + spare)
        escapes = np.cumprod(passed[:, ::-1], axis=1, dtype=np.float64)[:, ::-1]
        return (counts * (escapes / spare)[self._word_numbers]).sum(axis=1), escapes[:, 0]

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

    def options(self, scores: _Floats, escapes: _Floats) -> list[list[_Option]]:
        """Return each word's likely edits, with scores scaled to leave room for its escape."""
        totals = np.bincount(self._word_numbers, scores, len(self._words)) + 1e-12
        chances = scores * ((1 - escapes) / totals)[self._word_numbers]
        likely = chances > _LEAST_CHANCE
        columns = (a[likely].tolist() for a in (self._word_numbers, self._edit_numbers, chances))
        options: list[list[_Option]] = [[] for _ in self._words]
        for n, number, chance in zip(*columns, strict=True):
            old, new = edit = self._edits.distinct[number]
            given = apply_edit(edit, self._words[n][: len(old)]) if WILDCARD in new else new
            options[n].append((len(old), given, chance))
        return options
