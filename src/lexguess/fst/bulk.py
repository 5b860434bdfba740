"""Look up thousands of words at once, by walking a transducer's tables with numpy.

HFST spends most of a lookup on wrapping its results, some twenty to a word. Here all the words
advance together a letter at a time, those that begin alike share their steps, no step is taken
after which the next letter cannot be read, and only the paths that succeed are spelt out.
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
    """Every step taken: the step before it, and what it wrote. Step 0 is the start."""

    def __init__(self) -> None:
        self._before: list[_Array] = [np.zeros(1, dtype=np.int64)]
        self._outputs: list[_Array] = [np.zeros(1, dtype=np.uint16)]
        self._size = 1

    def add(self, before: _Array, outputs: _Array) -> _Array:
        self._before.append(before)
        self._outputs.append(outputs)
        self._size += len(before)
        if self._size > _MOST_STEPS:
            raise TooManyPaths
        return np.arange(self._size - len(before), self._size)

    def written(self, ends: _Array) -> _Array:
        """Return a row of symbols for each last step. Empty symbols fill up the shorter rows."""
        before, outputs = np.concatenate(self._before), np.concatenate(self._outputs)
        columns = [outputs[ends]]
        while (ends := before[ends]).any():
            columns.append(outputs[ends])
            if len(columns) * len(ends) > _MOST_STEPS:
                raise TooManyPaths
        return np.stack(columns[::-1], axis=1)


class _Speller:
    """Spells rows of symbols out, as one text that is then cut up."""

    def __init__(self, texts: Sequence[str]) -> None:
        # No symbol holds a NUL, since that ends its name in the file.
        self._points = _code_points("".join(texts) + "\0")
        self._sizes = np.array([*map(len, texts), 1])
        self._firsts = np.cumsum(self._sizes) - self._sizes

    def __call__(self, rows: _Array) -> list[str]:
        ends = np.full((len(rows), 1), len(self._sizes) - 1, dtype=rows.dtype)
        symbols = np.hstack([rows, ends]).ravel()
        symbols = symbols[symbols > 0]
        places = _ranges(self._firsts[symbols], self._sizes[symbols])
        return str(self._points[places].tobytes(), "utf-32-le").split("\0")[:-1]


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
        self._spell = _Speller(["" if is_silent[n] else s for n, s in enumerate(symbols)])
        self._codes = {s: n for n, s in enumerate(symbols[:inputs]) if not is_silent[n]}
        self.letters = frozenset(symbol for symbol in self._codes if len(symbol) == 1)
        self.longer = tuple(self._codes.keys() - self.letters)
        """The symbols of several characters that it reads."""
        self._by_point = np.zeros(max(map(ord, self.letters), default=0) + 1, dtype=np.int64)
        self._by_point[list(map(ord, self.letters))] = [self._codes[x] for x in self.letters]
        # A flag reads nothing, so it is filed under the empty symbol.
        reads = np.where(np.isin(arcs["input"], np.flatnonzero(is_silent)), 0, arcs["input"])
        ends = np.append(np.flatnonzero(reads[1:] != reads[:-1]) + 1, len(arcs)).astype(np.int32)
        numbers = np.arange(len(arcs), dtype=np.int32)
        self._run = ends.repeat(np.diff(ends, prepend=0)) - numbers
        self._indexed = len(index)
        self._reads = np.concatenate([index["input"], reads, np.array([NO_SYMBOL], np.uint16)])
        self._first_arc = np.concatenate([(index["target"] % IN_ARCS).astype(np.int32), numbers])
        self._targets = (arcs["target"] % IN_ARCS).astype(np.int32)
        np.add(
            self._targets,
            len(index),
            out=self._targets,
            where=(arcs["target"] >= IN_ARCS) & (arcs["target"] != NO_TARGET),
        )
        self._inputs, self._outputs = arcs["input"].copy(), arcs["output"].copy()
        self._weights = arcs["weight"].copy()
        finals = np.concatenate([index["target"] != NO_TARGET, arcs["target"] == 1])
        self._is_final = finals & (self._reads[:-1] == NO_SYMBOL)
        self._final_weights = np.concatenate([index["target"].copy().view("<f4"), self._weights])
        self._next = self._next_symbols()[self._targets.clip(max=len(finals))]
        """What can be read after each arc, as a set of `_bits`."""
        self._flag_states = {NO_FLAGS: 0}
        self._flag_moves: dict[int, int] = {}

    def _next_symbols(self) -> _Array:
        """Return for each state what it can read, at once or after steps that read nothing."""
        # Among the arcs, only those that follow a state's own row begin a state.
        is_own = self._reads != NO_SYMBOL
        is_own[self._indexed + 1 :] &= self._reads[self._indexed : -1] == NO_SYMBOL
        places = np.flatnonzero(is_own).astype(np.int32)
        symbols = self._reads[places]
        states = places - 1 - symbols * (places < self._indexed)
        found = np.append(self._is_final, False).astype(np.uint64)
        np.bitwise_or.at(found, states[symbols > 0], _bits(symbols[symbols > 0]))
        firsts = self._first_arc[places[symbols == 0]]
        sources = states[symbols == 0].repeat(self._run[firsts])
        targets = self._targets[_ranges(firsts, self._run[firsts])]
        while len(rows := np.flatnonzero(found[targets] & ~found[sources])):
            np.bitwise_or.at(found, sources[rows], found[targets[rows]])
        return found

    def takes(self, word: str) -> bool:
        """Tell whether a word is plain enough: each of its characters is a symbol."""
        return self.letters.issuperset(word) and not any(map(word.__contains__, self.longer))

    def __call__(self, words: Sequence[str]) -> Outputs:
        """Return the outputs of different words that it `takes`."""
        lengths = np.array(list(map(len, words)), dtype=np.int64)
        letters = self._by_point[_code_points("".join(words))]
        firsts, left = np.cumsum(lengths) - lengths, np.arange(len(words))
        starts, history, zero = np.zeros_like(left), _History(), np.zeros(1, dtype=np.int64)
        paths = _Paths(zero, zero, zero, np.zeros(1, dtype=np.float32), zero)
        found = []
        symbols = zero
        for depth in range(lengths.max(initial=0) + 1):
            is_over = lengths[left] == depth
            word_of = np.full(len(words) + 1, -1)
            word_of[starts[is_over]] = left[is_over]
            left, starts = left[~is_over], starts[~is_over]
            longer = starts * NO_SYMBOL + letters[firsts[left] + depth]
            longer, starts = np.unique(longer, return_inverse=True)
            shorter, next_symbols = np.divmod(longer, NO_SYMBOL)
            wanted = (word_of >= 0).astype(np.uint64)
            np.bitwise_or.at(wanted, shorter, _bits(next_symbols))
            if depth:
                paths = self._step(paths, symbols, wanted, history)
            paths = self._with_silent_steps(paths, wanted, history)
            ended = paths.only(np.flatnonzero(word_of[paths.starts] >= 0))
            ended = ended.only(np.flatnonzero(self._is_final[ended.states]))
            weights = ended.weights + self._final_weights[ended.states]
            found.append((word_of[ended.starts], ended.steps, weights))
            counts = np.bincount(shorter, minlength=len(words) + 1)
            rows, ahead = _spread((np.cumsum(counts) - counts)[paths.starts], counts[paths.starts])
            paths, symbols = paths.only(rows)._replace(starts=ahead), next_symbols[ahead]
        numbers, ends, weights = map(np.concatenate, zip(*found, strict=True))
        return Outputs(numbers, self._spell(history.written(ends)), weights)

    def _with_silent_steps(self, paths: _Paths, wanted: _Array, history: _History) -> _Paths:
        layers = [paths]
        while len(paths.states):
            paths = self._step(paths, np.zeros_like(paths.states), wanted, history)
            layers.append(paths)
        return _Paths(*map(np.concatenate, zip(*layers, strict=True)))

    def _step(self, paths: _Paths, symbols: _Array, wanted: _Array, history: _History) -> _Paths:
        """Take each path over the arcs that read its symbol, and after which it can go on.

        `wanted` has what follows each beginning in the words, as a set of `_bits`.
        """
        places = paths.states + 1 + symbols * (paths.states < self._indexed)
        rows = np.flatnonzero(self._reads[places] == symbols)
        firsts = self._first_arc[places[rows]]
        taken, arcs = _spread(firsts, self._run[firsts])
        alive = np.flatnonzero(self._next[arcs] & wanted[paths.starts[rows]][taken])
        rows, arcs = rows[taken[alive]], arcs[alive]
        flags = paths.flags[rows]
        if len(flagged := np.flatnonzero(self._is_flag[self._inputs[arcs]])):
            moves = flags[flagged] * NO_SYMBOL + self._inputs[arcs[flagged]]
            moves, which = np.unique(moves, return_inverse=True)
            flags[flagged] = np.array(list(map(self._after_flag, moves.tolist())))[which]
            rows, arcs, flags = rows[flags >= 0], arcs[flags >= 0], flags[flags >= 0]
        steps = history.add(paths.steps[rows], self._outputs[arcs])
        weights = paths.weights[rows] + self._weights[arcs]
        return _Paths(paths.starts[rows], self._targets[arcs], flags, weights, steps)

    def _after_flag(self, move: int) -> int:
        if move not in self._flag_moves:
            number, symbol = divmod(move, NO_SYMBOL)
            states = self._flag_states
            after = apply_flags(list(states)[number], [self._symbols[symbol]])
            self._flag_moves[move] = -1 if after is None else states.setdefault(after, len(states))
        return self._flag_moves[move]


def _code_points(text: str) -> _Array:
    return np.frombuffer(text.encode("utf-32-le"), "<u4")


def _bits(symbols: _Array) -> _Array:
    """Return a bit for each symbol. Bit 0 is the word's end, and a large alphabet shares bits."""
    return np.uint64(2) << (symbols % 63).astype(np.uint64)


def _ranges(firsts: _Array, sizes: _Array) -> _Array:
    """Return each number in some ranges."""
    starts = (firsts - np.cumsum(sizes) + sizes).repeat(sizes)
    numbers: _Array = starts + np.arange(len(starts))
    return numbers


def _spread(firsts: _Array, sizes: _Array) -> tuple[_Array, _Array]:
    """Return each number in some ranges, after the number of its range."""
    if sizes.sum() > _MOST_STEPS:
        raise TooManyPaths
    return np.arange(len(sizes)).repeat(sizes), _ranges(firsts, sizes)
