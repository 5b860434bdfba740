"""Find the ways from a sublexicon to the end of a word that spell given letters."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache

from lexguess.fst.automata import ANY
from lexguess.fst.realiser import Realiser, Trail
from lexguess.grammar.flags import FlagState, apply_flags
from lexguess.grammar.lexicon import END, Morph, Sublexicons
from lexguess.grammar.symbols import Symbols

_REMEMBERED = 2**17
_MOST_WAYS = 2_000

Way = tuple[str, float]
"""The upper side of some affixes, and their weight."""


class Spellings:
    """What each symbol can come out as, whatever its context."""

    def __init__(self, realiser: Realiser) -> None:
        self._realiser = realiser
        self._outputs: dict[str, set[str]] = defaultdict(set)
        for upper, lower in realiser.automata.pairs:
            self._outputs[upper].add("" if lower in realiser.deleted else lower)
        self.inserted = self._outputs.get("", set()) - {""}

    def of(self, symbol: str) -> set[str]:
        """Return a symbol's outputs. The empty string is one, where it can be deleted."""
        if symbol in self._realiser.alphabet:
            return self._outputs[symbol]
        own = "" if symbol in self._realiser.deleted else symbol
        return {own if output == ANY else output for output in self._outputs[ANY]}


def follow(realiser: Realiser, trails: list[Trail], symbols: Symbols, text: str) -> list[Trail]:
    """Return where the trails lead over the symbols while their letters still begin `text`."""
    for symbol in symbols:
        trails = [t for t in realiser.advance(trails, (symbol,)) if text.startswith(t[1])]
        if not trails:
            break
    return trails


class Endings:
    """Searches the suffixes. It remembers its answers, since most endings recur in a corpus."""

    def __init__(self, suffixes: Sublexicons, realiser: Realiser) -> None:
        self._suffixes = suffixes
        self._realiser = realiser
        self._split = cache(realiser.split)
        self._spellings = Spellings(realiser)
        self._outputs = cache(self._spellings.of)
        self._open: set[object] = set()
        self.lines = lru_cache(_REMEMBERED)(self._lines)
        self.ways = lru_cache(_REMEMBERED)(self._ways)
        self._rests = lru_cache(_REMEMBERED)(self._rests_after)

    def _lines(self, name: str, text: str) -> tuple[Morph, ...]:
        """Return a sublexicon's lines that could begin `text` if the rules had no contexts."""
        self._open.add((name, text))
        try:
            return tuple(
                morph
                for morph in self._suffixes.get(name, ())
                if any(self._may_go_on(morph.next, rest) for rest in self._rests(morph.lower, text))
            )
        finally:
            self._open.remove((name, text))

    def _may_go_on(self, name: str, text: str) -> bool:
        if name == END:
            return not text
        return (name, text) in self._open or bool(self.lines(name, text))

    def _rests_after(self, lower: str, text: str) -> frozenset[str]:
        rests = self._without_inserted([text])
        for symbol in self._split(lower):
            outputs = self._outputs(symbol)
            ahead = [r[len(out) :] for r in rests for out in outputs if r.startswith(out)]
            if not ahead:
                return frozenset()
            rests = self._without_inserted(ahead)
        return rests

    def _without_inserted(self, texts: Iterable[str]) -> frozenset[str]:
        found = list(texts)
        for text in found:
            found += [text[len(s) :] for s in self._spellings.inserted if text.startswith(s)]
        return frozenset(found)

    def _ways(self, name: str, state: int, flags: FlagState, text: str) -> tuple[Way, ...]:
        """Return the ways that spell `text`, from this state of the rules and of the flags."""
        if name == END:
            return (("", 0.0),) if text in self._realiser.finish(state) else ()
        if (key := (name, state, flags, text)) in self._open:
            return ()  # A loop that has spelt nothing.
        self._open.add(key)
        found: dict[str, float] = {}
        try:
            for morph in self.lines(name, text):
                after = apply_flags(flags, morph.flags) if morph.flags else flags
                if after is None:
                    continue
                trails = follow(self._realiser, [(state, "")], self._split(morph.lower), text)
                for target, letters in trails:
                    for upper, weight in self.ways(morph.next, target, after, text[len(letters) :]):
                        upper, weight = morph.upper + upper, morph.weight + weight
                        found[upper] = min(weight, found.get(upper, weight))
        finally:
            self._open.remove(key)
        return tuple(found.items())[:_MOST_WAYS]
