"""The patterns of an adopted project as one automaton, which Python runs in either direction."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess import limits
from lexguess.grammar.symbols import Symbols

if TYPE_CHECKING:
    from lexguess.fst.pattern_compiler import Definitions, PatternText

UPPER, LOWER = 0, 1
_MOST_STEMS = 12
_ROW = "@row@"

States = frozenset[int]
_Trails = set[tuple[int, str]]
_Arc = tuple[int, str, str, int]


def tabulate_patterns(
    definitions: "Definitions",
    patterns: "Sequence[PatternText]",
    letters: Collection[str],
    scratch: Path,
) -> list[_Arc]:
    """Compile patterns, in which `?` is any of `letters`. Run this in a child process."""
    from lexguess.fst.binding import hfst
    from lexguess.fst.files import read_editable
    from lexguess.fst.pattern_compiler import compile_converter

    marks = ((f"{_ROW}{number}",) for number in range(len(patterns)))
    marked = [replace(p, weight=0, tails=[(m, m)]) for p, m in zip(patterns, marks, strict=True)]
    compile_converter(definitions, marked, scratch / "patterns.fst")
    network = read_editable(scratch / "patterns.fst")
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
        self.all_classes = {name for ends in self._ends.values() for name in ends}
        self.start = self._closure([0])
        self.step = cache(self._step)
        self._trails = lru_cache(2**13)(self._trails_after)
        self._moves = cache(self._moves_over)
        self._unread = cache(self._reached_unread)
        self._endings = cache(self._endings_of)
        self.classes = cache(self._classes)

    @classmethod
    def load(cls, path: Path) -> "StemPatterns":
        """Read a file of the arcs and the rows."""
        return cls(*json.loads(path.read_bytes()))

    def allow_anywhere(self, symbols: Iterable[str]) -> None:
        """Let a stem have these symbols in any place. Call it before any stem is read."""
        states = {state for state, _ in self._arcs[LOWER]} | self._ends.keys()
        for symbol in symbols:
            self.symbols[LOWER].add(symbol)
            for state in states:
                self._arcs[LOWER].setdefault((state, symbol), []).append(("", state))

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

    def uppers(self, stem: Symbols, entry_class: str) -> dict[str, float]:
        """Return the upper sides that a stem can have in a class, with their patterns' weights."""
        return self._results(self._trails(stem), LOWER, (), entry_class)

    def _trails_after(self, stem: Symbols) -> _Trails:
        # The stems of one word share their beginnings, so each is built on the one before.
        return self._read(self._trails(stem[:-1]), stem[-1], LOWER) if stem else {(0, "")}

    def stems(self, lemma: Symbols, tags: Symbols, classes: Iterable[str]) -> dict[str, list[str]]:
        """Return a lemma's plainer stems in each class, whichever `tags` a pattern adds to it."""
        trails = {(0, "")}
        for size, symbol in enumerate(lemma, 1):
            # Symbols that may be added anywhere multiply the stems, so the shortest are kept.
            start, ahead = "".join(lemma[:size]), self._read(trails, symbol, UPPER)
            ordered = sorted(ahead, key=lambda trail: (trail[1] != start, len(trail[1]), trail))
            trails = set(ordered[:_MOST_STEMS])
        return {name: sorted(self._results(trails, UPPER, tags, name)) for name in classes}

    def _read(self, trails: _Trails, symbol: str, side: int) -> _Trails:
        return {
            (target, text + more)
            for state, text in trails
            for target, more in self._moves(state, symbol, side)
        }

    def _moves_over(self, state: int, symbol: str, side: int) -> _Trails:
        return {
            (target, text + other)
            for before, text in self._unread(state, side, ())
            for other, target in self._arcs[side].get((before, symbol), ())
        }

    def _reached_unread(self, state: int, side: int, free: Symbols) -> _Trails:
        """Return where a state leads without a symbol of one side, or with only `free` ones."""
        trails = fresh = {(state, "")}
        for _ in range(limits.NESTING):
            fresh = {
                (target, text + other)
                for before, text in fresh
                for symbol in ("", *free)
                for other, target in self._arcs[side].get((before, symbol), ())
            }
            if not fresh or len(trails) > limits.FORMS:
                break
            trails = trails | fresh
        return trails

    def _endings_of(self, state: int, side: int, free: Symbols, name: str) -> dict[str, float]:
        found: dict[str, float] = {}
        for last, text in self._unread(state, side, free):
            if (weight := self._ends.get(last, {}).get(name)) is not None:
                found[text] = min(weight, found.get(text, weight))
        return found

    def _results(self, trails: _Trails, side: int, free: Symbols, name: str) -> dict[str, float]:
        found: dict[str, float] = {}
        for state, text in trails:
            for ending, weight in self._endings(state, side, free, name).items():
                found[text + ending] = min(weight, found.get(text + ending, weight))
        return found
