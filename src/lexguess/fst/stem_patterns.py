"""The patterns of an adopted project as one automaton, which Python runs in either direction."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess import limits
from lexguess.grammar.symbols import Symbols

if TYPE_CHECKING:
    from lexguess.fst.pattern_compiler import Definitions, PatternText

UPPER, LOWER = 0, 1
_ROW = "@row@"

States = frozenset[int]
_Arc = tuple[int, str, str, int]


def tabulate_patterns(
    definitions: "Definitions",
    patterns: "Sequence[PatternText]",
    letters: Collection[str],
    scratch: Path,
) -> list[_Arc]:
    """Compile patterns, in which `?` is any of `letters`. Run this in a child process."""
    from lexguess.fst.binding import hfst
    from lexguess.fst.files import read_all
    from lexguess.fst.pattern_compiler import compile_converter

    marks = ((f"{_ROW}{number}",) for number in range(len(patterns)))
    marked = [replace(p, weight=0, tails=[(m, m)]) for p, m in zip(patterns, marks, strict=True)]
    compile_converter(definitions, marked, scratch / "patterns.fst")
    (network,) = read_all(scratch / "patterns.fst")
    network.convert(hfst.ImplementationType.TROPICAL_OPENFST_TYPE)
    graph = hfst.HfstBasicTransducer(network)
    others = sorted(set(letters) - set(graph.get_alphabet()))
    meanings = {hfst.EPSILON: [""], hfst.IDENTITY: others, hfst.UNKNOWN: others}
    return [
        (state, upper, lower, arc.get_target_state())
        for state in graph.states()
        for arc in graph.transitions(state)
        for up, low in [(arc.get_input_symbol(), arc.get_output_symbol())]
        for upper in meanings.get(up, [up])
        for lower in ([upper] if low == hfst.IDENTITY else meanings.get(low, [low]))
    ]


class StemPatterns:
    """Maps lemmas to stems and back. `rows` has each pattern's entry classes and weight."""

    def __init__(self, arcs: Iterable[_Arc], rows: Sequence[tuple[Sequence[str], float]]) -> None:
        self._ends: dict[int, dict[str, float]] = defaultdict(dict)
        self._arcs: tuple[dict[tuple[int, str], list[tuple[str, int]]], ...] = ({}, {})
        self.symbols: tuple[set[str], set[str]] = set(), set()
        for state, *pair, target in arcs:
            if pair[UPPER].startswith(_ROW):
                classes, weight = rows[int(pair[UPPER].removeprefix(_ROW))]
                for name in classes:
                    self._ends[state][name] = min(weight, self._ends[state].get(name, weight))
                continue
            for side in (UPPER, LOWER):
                self._arcs[side].setdefault((state, pair[side]), []).append((pair[~side], target))
                self.symbols[side].add(pair[side])
        self.start = self._closure([0])
        self.step = cache(self._step)
        self.classes = cache(self._classes)

    @classmethod
    def load(cls, path: Path) -> "StemPatterns":
        """Read a file of the arcs and the rows."""
        return cls(*json.loads(path.read_bytes()))

    def _closure(self, states: Iterable[int]) -> States:
        agenda = list(states)
        for state in agenda:
            agenda += {target for _, target in self._arcs[LOWER].get((state, ""), ())} - {*agenda}
        return frozenset(agenda)

    def _step(self, states: States, symbol: str) -> States:
        """Return where one more symbol of a stem leads."""
        arcs = self._arcs[LOWER]
        return self._closure(target for s in states for _, target in arcs.get((s, symbol), ()))

    def _classes(self, states: States) -> list[str]:
        """Return the entry classes that a stem can have if it ends here."""
        return sorted({name for state in states for name in self._ends.get(state, ())})

    def across(
        self, symbols: Symbols, side: int, free: Collection[str] = ()
    ) -> dict[str, dict[tuple[str, str], float]]:
        """Read one side. Return both sides of each result with its weight, by entry class.

        The symbols `free` need not be given, as an entry's tags need not be with its lemma.
        """
        arcs, found = self._arcs[side], defaultdict[str, dict[tuple[str, str], float]](dict)
        trails = {(0, "", "")}
        for symbol in (*symbols, None):
            fresh = trails
            for _ in range(limits.NESTING):
                fresh = {
                    (target, given + unread, text + other)
                    for state, given, text in fresh
                    for unread in ("", *free)
                    for other, target in arcs.get((state, unread), ())
                }
                if not fresh or len(trails) > limits.FORMS:
                    break
                trails = trails | fresh
            if symbol is not None:
                trails = {
                    (target, given + symbol, text + other)
                    for state, given, text in trails
                    for other, target in arcs.get((state, symbol), ())
                }
        for state, given, text in trails:
            pair = (text, given) if side == LOWER else (given, text)
            for name, weight in self._ends.get(state, {}).items():
                found[name][pair] = min(weight, found[name].get(pair, weight))
        return found
