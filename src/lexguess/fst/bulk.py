"""Look up thousands of words at once, by walking a transducer's tables with numpy.

HFST spends most of a lookup on wrapping its results, some twenty to a word. Here all the words
advance together a letter at a time, those that begin alike share their steps, and only the paths
that succeed are spelt out.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexguess.fst.acceptor import IN_ARCS, NO_SYMBOL, NO_TARGET, read_tables
from lexguess.grammar.flags import NO_FLAGS, apply_flags
from lexguess.grammar.symbols import FLAG

_Array = NDArray[Any]
_INDEX = np.dtype([("input", "<u2"), ("target", "<u4")])
_ARC = np.dtype([("input", "<u2"), ("output", "<u2"), ("target", "<u4"), ("weight", "<f4")])
_MOST_STEPS = 20_000_000


class TooManyPaths(Exception):
    """The words have more paths together than memory should hold."""


class Outputs(NamedTuple):
    """A row for each path that a word has. Several may give the same text."""

    words: _Array
    texts: list[str]
    weights: _Array


class _Paths(NamedTuple):
    starts: _Array
    """Which beginning of the words each has read."""
    states: _Array
    flags: _Array
    weights: _Array
    steps: _Array
    """Its place among all the steps taken."""

    def only(self, rows: _Array) -> "_Paths":
        return _Paths(*(column[rows] for column in self))


class _History:
    """Every step taken, in layers: the step before it, and what it wrote."""

    def __init__(self) -> None:
        self.layers: list[tuple[int, _Array, _Array]] = []
        self.size = 1

    def add(self, before: _Array, outputs: _Array) -> _Array:
        self.layers.append((self.size, before, outputs))
        self.size += len(before)
        if self.size > _MOST_STEPS:
            raise TooManyPaths
        return np.arange(self.size - len(before), self.size)

    def spell(self, ends: _Array, symbols: _Array) -> list[str]:
        is_needed = np.zeros(self.size, dtype=bool)
        is_needed[ends] = is_needed[0] = True
        needed = []
        for first, before, outputs in reversed(self.layers):
            rows = np.flatnonzero(is_needed[first : first + len(before)])
            is_needed[before[rows]] = True
            needed.append((first + rows, before[rows], outputs[rows]))
        places = np.cumsum(is_needed) - 1
        texts = np.full(places[-1] + 1, "", dtype=object)
        for steps, before, outputs in reversed(needed):
            texts[places[steps]] = texts[places[before]] + symbols[outputs]
        return list(texts[places[ends]].tolist())


class BulkLookup:
    """A weighted transducer in the optimized-lookup format, with no loop that reads nothing.

    A state is a place in the file's index, where the row for each symbol follows it. A state
    with one input symbol has no index: it is a place among the arcs, which follow it directly.
    """

    def __init__(self, path: Path) -> None:
        symbols, inputs, index_bytes, arc_bytes = read_tables(path)
        index, arcs = np.frombuffer(index_bytes, _INDEX), np.frombuffer(arc_bytes, _ARC)
        self._symbols = symbols
        self._is_flag = np.array([bool(FLAG.fullmatch(symbol)) for symbol in symbols])
        is_silent = self._is_flag | (np.arange(len(symbols)) == 0)
        self._texts = np.where(is_silent, "", np.array(symbols, dtype=object))
        self._codes = {s: n for n, s in enumerate(symbols[:inputs]) if not is_silent[n]}
        self.letters = frozenset(symbol for symbol in self._codes if len(symbol) == 1)
        self._longer = tuple(self._codes.keys() - self.letters)
        # A flag reads nothing, so it is filed under the empty symbol.
        reads = np.where(np.isin(arcs["input"], np.flatnonzero(is_silent)), 0, arcs["input"])
        ends = np.append(np.flatnonzero(reads[1:] != reads[:-1]) + 1, len(arcs))
        numbers = np.arange(len(arcs))
        self._run = ends[np.searchsorted(ends, numbers, "right")] - numbers
        self._indexed = len(index)
        self._reads = np.concatenate([index["input"], reads, [NO_SYMBOL]])
        self._first_arc = np.concatenate([index["target"].astype(np.int64) - IN_ARCS, numbers])
        targets = arcs["target"].astype(np.int64)
        self._targets = np.where(targets >= IN_ARCS, targets - IN_ARCS + len(index), targets)
        self._inputs, self._outputs = arcs["input"].copy(), arcs["output"].copy()
        self._weights = arcs["weight"].copy()
        finals = np.concatenate([index["target"] != NO_TARGET, arcs["target"] == 1])
        self._is_final = finals & (self._reads[:-1] == NO_SYMBOL)
        self._final_weights = np.concatenate([index["target"].copy().view("<f4"), self._weights])
        self._flag_states = {NO_FLAGS: 0}
        self._flag_moves: dict[int, int] = {}

    def takes(self, word: str) -> bool:
        """Tell whether a word is plain enough: each of its characters is a symbol."""
        return self.letters.issuperset(word) and not any(map(word.__contains__, self._longer))

    def __call__(self, words: Sequence[str]) -> Outputs:
        """Return the outputs of different words that it `takes`."""
        lengths = np.array(list(map(len, words)), dtype=np.int64)
        letters = np.array([self._codes[letter] for letter in "".join(words)], dtype=np.int64)
        firsts, left = np.cumsum(lengths) - lengths, np.arange(len(words))
        starts, history, zero = np.zeros_like(left), _History(), np.zeros(1, dtype=np.int64)
        paths = _Paths(zero, zero, zero, np.zeros(1, dtype=np.float32), zero)
        found = []
        for depth in range(lengths.max(initial=0) + 1):
            paths = self._with_silent_steps(paths, history)
            is_over = lengths[left] == depth
            word_of = np.full(len(words) + 1, -1)
            word_of[starts[is_over]] = left[is_over]
            ended = paths.only(np.flatnonzero(word_of[paths.starts] >= 0))
            ended = ended.only(np.flatnonzero(self._is_final[ended.states]))
            weights = ended.weights + self._final_weights[ended.states]
            found.append((word_of[ended.starts], ended.steps, weights))
            left, starts = left[~is_over], starts[~is_over]
            longer = starts * NO_SYMBOL + letters[firsts[left] + depth]
            longer, starts = np.unique(longer, return_inverse=True)
            shorter, symbols = np.divmod(longer, NO_SYMBOL)
            counts = np.bincount(shorter, minlength=len(words) + 1)
            rows, ahead = _spread((np.cumsum(counts) - counts)[paths.starts], counts[paths.starts])
            paths = self._step(paths, rows, symbols[ahead], ahead, history)
        numbers, ends, weights = map(np.concatenate, zip(*found, strict=True))
        return Outputs(numbers, history.spell(ends, self._texts), weights)

    def _with_silent_steps(self, paths: _Paths, history: _History) -> _Paths:
        layers = [paths]
        while len(rows := np.flatnonzero(self._reads[paths.states + 1] == 0)):
            paths = self._step(paths, rows, np.zeros_like(rows), paths.starts[rows], history)
            layers.append(paths)
        return _Paths(*map(np.concatenate, zip(*layers, strict=True)))

    def _step(
        self, paths: _Paths, rows: _Array, symbols: _Array, starts: _Array, history: _History
    ) -> _Paths:
        """Take some paths over each arc that reads their symbol, to these beginnings."""
        states = paths.states[rows]
        places = states + 1 + symbols * (states < self._indexed)
        hits = np.flatnonzero(self._reads[places] == symbols)
        firsts = self._first_arc[places[hits]]
        taken, arcs = _spread(firsts, self._run[firsts])
        hits = hits[taken]
        flags = paths.flags[rows[hits]]
        if len(flagged := np.flatnonzero(self._is_flag[self._inputs[arcs]])):
            moves = flags[flagged] * NO_SYMBOL + self._inputs[arcs[flagged]]
            moves, which = np.unique(moves, return_inverse=True)
            flags[flagged] = np.array(list(map(self._after_flag, moves.tolist())))[which]
            hits, arcs, flags = hits[flags >= 0], arcs[flags >= 0], flags[flags >= 0]
        rows = rows[hits]
        steps = history.add(paths.steps[rows], self._outputs[arcs])
        weights = paths.weights[rows] + self._weights[arcs]
        return _Paths(starts[hits], self._targets[arcs], flags, weights, steps)

    def _after_flag(self, move: int) -> int:
        if move not in self._flag_moves:
            number, symbol = divmod(move, NO_SYMBOL)
            states = self._flag_states
            after = apply_flags(list(states)[number], [self._symbols[symbol]])
            self._flag_moves[move] = -1 if after is None else states.setdefault(after, len(states))
        return self._flag_moves[move]


def _spread(firsts: _Array, sizes: _Array) -> tuple[_Array, _Array]:
    """Return each number in some ranges, after the number of its range."""
    if sizes.sum() > _MOST_STEPS:
        raise TooManyPaths
    ranges = np.arange(len(sizes)).repeat(sizes)
    return ranges, (firsts - np.cumsum(sizes) + sizes)[ranges] + np.arange(len(ranges))
