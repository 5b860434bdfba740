"""Find the ways from a sublexicon to the end of a word that spell given letters."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, lru_cache

from lexguess.fst.automata import ANY
from lexguess.fst.realiser import Realiser, Trail
from lexguess.grammar.flags import FlagState, apply_flags
from lexguess.grammar.lexicon import END, Morph, Sublexicons
from lexguess.grammar.symbols import Symbols

_REMEMBERED, _REMEMBERED_STATES = 2**17, 2**13
_MOST_WAYS = 2_000

Way = tuple[str, float]
"""The upper side of some affixes, and their weight."""

_Line = tuple[Morph, Symbols]
"""A line, and what the rules read of it."""

_Place = str
"""A sublexicon's name, after the symbols of a line that are still to come before it."""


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


class _Reach:
    """Where in the suffixes a word's last letters could begin, if the rules had no contexts.

    It reads a word backwards, as an automaton whose states are made when they are first met.
    """

    def __init__(self, suffixes: Sublexicons, realiser: Realiser) -> None:
        spellings = Spellings(realiser)
        outputs = cache(spellings.of)
        self._inserted = spellings.inserted
        self._earlier: dict[str, dict[_Place, set[_Place]]] = defaultdict(lambda: defaultdict(set))
        self._starts: dict[str, list[tuple[_Place, _Line]]] = defaultdict(list)
        for name, morphs in suffixes.items():
            for morph in morphs:
                symbols, place = realiser.read(morph), morph.next
                for symbol in reversed(symbols):
                    for output in outputs(symbol):
                        self._earlier[output][place].add(f"{symbol}\t{place}")
                    place = f"{symbol}\t{place}"
                self._earlier[""][place].add(name)
                self._starts[name].append((place, (morph, symbols)))
        self._longest = max(map(len, [*self._earlier, *self._inserted]), default=0)
        self._before = lru_cache(_REMEMBERED_STATES)(self._places_before)
        self.places = lru_cache(_REMEMBERED_STATES)(self._places_of)
        self.plain_places = lru_cache(_REMEMBERED_STATES)(self._plain_places_of)
        self.lines = lru_cache(_REMEMBERED)(self._lines)

    def _places_of(self, text: str) -> frozenset[_Place]:
        """Return the places from which a way could spell `text`."""
        found = self._spelling(text, self.places)
        for output in filter(text.startswith, self._inserted):
            found |= self.places(text[len(output) :])
        return found

    def _plain_places_of(self, text: str) -> frozenset[_Place]:
        """Return those from which it could though the rules insert nothing."""
        return self._spelling(text, self.plain_places) if self._inserted else self.places(text)

    def _spelling(self, text: str, later: Callable[[str], frozenset[_Place]]) -> frozenset[_Place]:
        if not text:
            return self._closed([END])
        sizes = range(1, min(self._longest, len(text)) + 1)
        found = [p for size in sizes if (p := self._before(later(text[size:]), text[:size]))]
        return found[0] if len(found) == 1 else frozenset().union(*found)

    def _places_before(self, places: frozenset[_Place], output: str) -> frozenset[_Place]:
        earlier = self._earlier.get(output, {})
        return self._closed(p for place in places & earlier.keys() for p in earlier[place])

    def _closed(self, places: Iterable[_Place]) -> frozenset[_Place]:
        """Add the places that lead to these without a letter."""
        found, silent = set(places), self._earlier[""]
        agenda = list(found)
        for place in agenda:
            if fresh := place in silent and silent[place] - found:
                found |= fresh
                agenda += fresh
        return frozenset(found)

    def _lines(self, name: str, text: str) -> tuple[_Line, ...]:
        """Return the lines of a sublexicon that could begin `text`."""
        places = self.places(text)
        return tuple(line for place, line in self._starts.get(name, ()) if place in places)


class Endings:
    """Searches the suffixes. It remembers its answers, since most endings recur in a corpus."""

    def __init__(self, suffixes: Sublexicons, realiser: Realiser) -> None:
        self._realiser = realiser
        self._reach = _Reach(suffixes, realiser)
        self._open: set[object] = set()
        self._through = lru_cache(_REMEMBERED)(self._trails_through)
        self._flagged = lru_cache(_REMEMBERED)(apply_flags)
        self.ways = lru_cache(_REMEMBERED)(self._ways)

    def places(self, text: str) -> frozenset[str]:
        """Return a set with the sublexicons that could spell `text` if rules had no contexts."""
        return self._reach.places(text)

    def plain_places(self, text: str) -> frozenset[str]:
        """Return the `places` that need no letter inserted, which may be far fewer."""
        return self._reach.plain_places(text)

    def _trails_through(self, state: int, symbols: Symbols) -> list[Trail]:
        return self._realiser.advance([(state, "")], symbols)

    def _ways(self, name: str, state: int, flags: FlagState, text: str) -> tuple[Way, ...]:
        """Return the ways that spell `text`, from this state of the rules and of the flags."""
        if name == END:
            return (("", 0.0),) if text in self._realiser.finish(state) else ()
        if (key := (name, state, flags, text)) in self._open:
            return ()  # A loop that has spelt nothing.
        self._open.add(key)
        found: dict[str, float] = {}
        try:
            for morph, symbols in self._reach.lines(name, text):
                after = self._flagged(flags, morph.flags) if morph.flags else flags
                if after is None:
                    continue
                for target, letters in self._through(state, symbols):
                    if not text.startswith(letters):
                        continue
                    for upper, weight in self.ways(morph.next, target, after, text[len(letters) :]):
                        upper, weight = morph.upper + upper, morph.weight + weight
                        found[upper] = min(weight, found.get(upper, weight))
        finally:
            self._open.remove(key)
        return tuple(found.items())[:_MOST_WAYS]
