"""The input side of a compiled transducer, as an automaton that reads a character at a time.

HFST looks up whole words only. A search for a word's spellings must drop a wrong one early.
"""

import struct
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from lexguess.grammar.symbols import FLAG
from lexguess.reading.loose_spelling import nfd

States = frozenset[tuple[int, str]]
"""States of the transducer, each with the characters of a symbol that are still to be read."""

_HEADER = struct.Struct("<HHII44x")
NO_SYMBOL, NO_TARGET, IN_ARCS = 2**16 - 1, 2**32 - 1, 2**31
_INDEX, _ARC = struct.Struct("<HI"), struct.Struct("<H2xI4x")
_REMEMBERED = 2**17


def read_tables(path: Path) -> tuple[list[str], int, memoryview, memoryview]:
    """Return an optimized-lookup file's symbols, how many are read, its index and its arcs."""
    data = path.read_bytes()
    start = 8 + int.from_bytes(data[5:7], "little")
    inputs, symbols, index_size, arcs_size = _HEADER.unpack_from(data, start)
    *names, rest = data[start + _HEADER.size :].split(b"\0", symbols)
    tables, cut = memoryview(rest), index_size * _INDEX.size
    arcs = tables[cut : cut + arcs_size * _ARC.size]
    return [name.decode() for name in names], inputs, tables[:cut], arcs


def with_longer_index(path: Path) -> bytes:
    """Return an optimized-lookup file with one more empty row in its index for each symbol."""
    data, (symbols, _, index, arcs) = path.read_bytes(), read_tables(path)
    size_at = 8 + int.from_bytes(data[5:7], "little") + 4
    size = (len(index) // _INDEX.size + len(symbols)).to_bytes(4, "little")
    end, rows = len(data) - len(arcs), b"\xff" * _INDEX.size * len(symbols)
    return b"".join([data[:size_at], size, data[size_at + 4 : end], rows, arcs])


class Acceptor:
    """The subset construction, made lazily, over decomposed characters. It obeys no flags."""

    def __init__(self, path: Path) -> None:
        symbols, inputs, self._index, self._arcs = read_tables(path)
        self._silent = {0, *(n for n, symbol in enumerate(symbols) if FLAG.fullmatch(symbol))}
        self._by_first: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for code, symbol in enumerate(map(nfd, symbols[:inputs])):
            if code not in self._silent:
                self._by_first[symbol[0]].append((code, symbol[1:]))
        self.start = self._closed({(0, "")})
        self.step = lru_cache(_REMEMBERED)(self._step)

    def _step(self, states: States, character: str) -> States | None:
        ahead = {(state, rest[1:]) for state, rest in states if rest[:1] == character}
        for code, rest in self._by_first.get(character, ()):
            ahead.update(
                (t, rest) for s, left in states if not left for t in self._targets(s, code)
            )
        return self._closed(ahead) or None

    def is_final(self, states: States) -> bool:
        """Tell whether a word may end here."""
        return any(not rest and self._is_final(state) for state, rest in states)

    def _is_final(self, state: int) -> bool:
        if state >= IN_ARCS:
            return self._arc(state - IN_ARCS) == (NO_SYMBOL, 1)
        symbol, target = self._row(state)
        return symbol == NO_SYMBOL and target != NO_TARGET

    def _closed(self, states: set[tuple[int, str]]) -> States:
        agenda = [state for state, rest in states if not rest]
        while agenda:
            for target in self._targets(agenda.pop(), 0):
                if (target, "") not in states:
                    states.add((target, ""))
                    agenda.append(target)
        return frozenset(states)

    def _targets(self, state: int, code: int) -> Iterator[int]:
        """Yield where a symbol leads. Flags are filed under the empty symbol, 0."""
        if state < IN_ARCS:
            symbol, first = self._row(state + 1 + code)
            if symbol != code:
                return
        else:
            first = state + 1
        place, wanted = first - IN_ARCS, (code,) if code else self._silent
        while (arc := self._arc(place))[0] in wanted:
            yield arc[1]
            place += 1

    def _row(self, place: int) -> tuple[int, int]:
        return _unpack(_INDEX, self._index, place)

    def _arc(self, place: int) -> tuple[int, int]:
        return _unpack(_ARC, self._arcs, place)


def _unpack(row: struct.Struct, table: memoryview, place: int) -> tuple[int, int]:
    is_inside = place * row.size < len(table)
    return row.unpack_from(table, place * row.size) if is_inside else (NO_SYMBOL, NO_TARGET)
