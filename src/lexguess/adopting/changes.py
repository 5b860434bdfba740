"""Describe how an entry's lemma maps to its stem: some changes inside, and one at the end."""

from collections.abc import Collection
from functools import cache
from itertools import groupby, takewhile
from typing import NamedTuple

from lexguess.grammar.symbols import Symbols

Pair = tuple[str, str]
"""A letter of the lemma and a symbol of the stem. Either may be empty."""

Change = tuple[Pair, ...]

# What a pair costs in an alignment. A match is free.
_BY_RULE = 0.4
_AT_THE_END = 0.5
_ADDED_BY_RULE = 0.6
_ADDED = 1.1
_REPLACED = 1.5


class Mapping(NamedTuple):
    """What sets a stem apart from its lemma. Of a compound, only the last part counts.

    The aligner gives each change with the unchanged letters next to it.
    """

    inner: tuple[Change, ...]
    ending: Change
    gap: int = 0
    """The most letters between two inner changes."""
    at_start: bool = False
    """The first inner change begins the word."""


class Aligner:
    """Aligns lemmas with stems by weighted edit distance. The rules' `pairs` are cheap."""

    def __init__(self, pairs: Collection[Pair], silent: Collection[str], boundary: str) -> None:
        self._pairs = pairs
        self._silent = silent
        self._boundary = ("", boundary)
        self._aligned = cache(self._align)

    def mapping(self, lemma: Symbols, stem: Symbols) -> Mapping:
        """Return the changes from a lemma to its stem."""
        pairs = list(takewhile(_is_match, zip(lemma, stem, strict=False)))
        pairs += self._aligned(lemma[len(pairs) :], stem[len(pairs) :])
        while self._boundary in pairs:
            del pairs[: pairs.index(self._boundary) + 1]
        runs = [tuple(run) for _, run in groupby(pairs, key=_is_match)]
        changes = [
            (
                *(runs[at - 1][-1:] if at else ()),
                *run,
                *(after[0] for after in runs[at + 1 : at + 2]),
            )
            for at, run in enumerate(runs)
            if not _is_match(run[0])
        ]
        ending = changes.pop() if pairs and not _is_match(pairs[-1]) else ()
        same = [len(run) for run in runs[1:] if _is_match(run[0])]
        gap = max(same[: max(len(changes) - 1, 0)], default=0)
        return Mapping(tuple(changes), ending, gap, bool(changes) and not _is_match(pairs[0]))

    def _align(self, lemma: Symbols, stem: Symbols) -> Change:
        best: dict[tuple[int, int], tuple[float, Change]] = {(0, 0): (0.0, ())}
        for i in range(len(lemma) + 1):
            for j in range(len(stem) + 1):
                steps = []
                if i:
                    steps.append(((i - 1, j), (lemma[i - 1], ""), j == len(stem)))
                if j:
                    steps.append(((i, j - 1), ("", stem[j - 1]), False))
                if i and j:
                    steps.append(((i - 1, j - 1), (lemma[i - 1], stem[j - 1]), False))
                if steps:
                    best[i, j] = min(
                        (
                            (best[before][0] + self._cost(pair, is_last), (*best[before][1], pair))
                            for before, pair, is_last in steps
                        ),
                        key=lambda way: round(way[0], 3),
                    )
        return best[len(lemma), len(stem)][1]

    def _cost(self, pair: Pair, is_last: bool) -> float:
        if _is_match(pair):
            return 0.0
        if is_last:
            return _AT_THE_END
        if all(pair):
            return _BY_RULE if pair in self._pairs else _REPLACED + (pair[1] in self._silent)
        return _ADDED_BY_RULE if pair in self._pairs or pair[1] in self._silent else _ADDED


def bare(change: Change) -> Change:
    """Return a change without the letters next to it."""
    return tuple(pair for pair in change if not _is_match(pair))


def _is_match(pair: Pair) -> bool:
    return pair[0] == pair[1]
