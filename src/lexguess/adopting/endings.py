"""Find the ways from a sublexicon to the end of a word that spell given letters."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache, reduce
from itertools import count
from operator import or_
from typing import NamedTuple

from lexguess.fst.automata import ANY
from lexguess.fst.realiser import Realiser
from lexguess.grammar.flags import FlagState, apply_flags
from lexguess.grammar.lexicon import END, Sublexicons
from lexguess.grammar.symbols import Symbols

_REMEMBERED, _REMEMBERED_STATES = 2**17, 2**13
_MOST_WAYS = 2_000
_MOST_MERGED = 100
"""A silent line gives way to the lines that it leads to, if they are no more than this."""

Way = tuple[str, float]
"""The upper side of some affixes, and their weight."""


class _Line(NamedTuple):
    """A line, perhaps with silent ones before it. `symbols` is what the rules read of them."""

    symbols: Symbols
    upper: str
    weight: float
    flags: tuple[str, ...]
    next: str


class _Node(NamedTuple):
    """A node in a trie of lines: those that end here, and what follows each further symbol."""

    lines: list[_Line]
    branches: dict[str, "_Node"]


_Places = int
"""A set of places in the suffixes, as the bits of a number."""


class Spellings:
    """What each symbol can come out as, whatever its context."""

    def __init__(self, realiser: Realiser) -> None:
        self._realiser = realiser
        self._outputs: dict[str, set[str]] = defaultdict(set)
        for upper, lower in realiser.automata.pairs:
            self._outputs[upper].add("" if lower in realiser.deleted else lower)
        self.inserted = self._outputs.get("", set()) - {""}
        self.first_letters = cache(lambda symbol: {output[:1] for output in self.of(symbol)})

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
        # A place is a sublexicon, or a symbol before another place. Each has a number.
        numbers: dict[object, int] = defaultdict(count().__next__)
        self._earlier: dict[str, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        self._names = [(numbers[name], name) for name in (*suffixes, END)]
        for name, morphs in suffixes.items():
            for morph in morphs:
                symbols, place = realiser.read(morph), numbers[morph.next]
                for symbol in reversed(symbols):
                    for output in outputs(symbol):
                        self._earlier[output][place].add(numbers[symbol, place])
                    place = numbers[symbol, place]
                self._earlier[""][place].add(numbers[name])
        self._longest = max(map(len, [*self._earlier, *self._inserted]), default=0)
        self._closed = cache(self._closure_of)
        self._steps = cache(self._steps_over)
        self._end = numbers[END]
        self._before = lru_cache(_REMEMBERED_STATES)(self._places_before)
        self.places = lru_cache(_REMEMBERED_STATES)(self._places_of)
        self.plain_places = lru_cache(_REMEMBERED_STATES)(self._plain_places_of)
        self.names = lru_cache(_REMEMBERED_STATES)(self._names_among)

    def _places_of(self, text: str) -> _Places:
        """Return the places from which a way could spell `text`."""
        found = self._spelling(text, self.places)
        for output in filter(text.startswith, self._inserted):
            found |= self.places(text[len(output) :])
        return found

    def _plain_places_of(self, text: str) -> _Places:
        """Return those from which it could though the rules insert nothing."""
        return self._spelling(text, self.plain_places) if self._inserted else self.places(text)

    def _spelling(self, text: str, later: Callable[[str], _Places]) -> _Places:
        if not text:
            return self._closed(self._end)
        starts = (text[:size] for size in range(1, min(self._longest, len(text)) + 1))
        return _union(self._before(later(text[len(x) :]), x) for x in starts if x in self._earlier)

    def _places_before(self, places: _Places, output: str) -> _Places:
        steps = self._steps(output) if places else ()
        return _union(before for place, before in steps if places & place)

    def _steps_over(self, output: str) -> list[tuple[_Places, _Places]]:
        """Return each place that a symbol with this output leads to, with those before that."""
        earlier = self._earlier[output].items()
        return [(1 << place, _union(map(self._closed, before))) for place, before in earlier]

    def _closure_of(self, start: int) -> _Places:
        """Return a place with those that lead to it without a letter."""
        found, silent, agenda = {start}, self._earlier[""], [start]
        for place in agenda:
            if fresh := place in silent and silent[place] - found:
                found |= fresh
                agenda += fresh
        return sum(1 << place for place in found)

    def _names_among(self, places: _Places) -> frozenset[str]:
        return frozenset(name for place, name in self._names if places >> place & 1)


def _union(sets: Iterable[_Places]) -> _Places:
    return reduce(or_, sets, 0)


class Endings:
    """Searches the suffixes. It remembers its answers, since most endings recur in a corpus."""

    def __init__(self, suffixes: Sublexicons, realiser: Realiser) -> None:
        self._suffixes, self._realiser = suffixes, realiser
        self._reach, self._spellings = _Reach(suffixes, realiser), Spellings(realiser)
        self._merged: dict[str, list[_Line] | None] = {}
        self._trie = cache(self._trie_of)
        self._open: set[object] = set()
        self._flagged = lru_cache(_REMEMBERED)(apply_flags)
        self.ways = lru_cache(_REMEMBERED)(self._ways)

    def can_spell(self, text: str) -> bool:
        """Tell whether any suffixes could end in `text`."""
        return bool(self._reach.places(text))

    def places(self, text: str) -> frozenset[str]:
        """Return the sublexicons that could spell `text` if rules had no contexts."""
        return self._reach.names(self._reach.places(text))

    def plain_places(self, text: str) -> frozenset[str]:
        """Return the `places` that need no letter inserted, which may be far fewer."""
        return self._reach.names(self._reach.plain_places(text))

    def _ways(self, name: str, state: int, flags: FlagState, text: str) -> tuple[Way, ...]:
        """Return the ways that spell `text`, from this state of the rules and of the flags."""
        if name == END:
            return (("", 0.0),) if text in self._realiser.finish(state) else ()
        if name not in self.places(text):
            return ()
        if (key := (name, state, flags, text)) in self._open:
            return ()  # A loop that has spelt nothing.
        self._open.add(key)
        found: dict[str, float] = {}
        try:
            for line, target, rest in self._steps(name, state, text):
                after = self._flagged(flags, line.flags) if line.flags else flags
                if after is None:
                    continue
                for upper, weight in self.ways(line.next, target, after, rest):
                    upper, weight = line.upper + upper, line.weight + weight
                    found[upper] = min(weight, found.get(upper, weight))
        finally:
            self._open.remove(key)
        return tuple(found.items())[:_MOST_WAYS]

    def _steps(self, name: str, state: int, text: str) -> Iterator[tuple[_Line, int, str]]:
        """Yield the lines that can begin `text`, each with the rules' state and what is left."""
        moves, first_letters = self._realiser.moves, self._spellings.first_letters
        agenda = [(self._trie(name), state, text)]
        for (lines, branches), state, rest in agenda:
            if lines:
                places = self.places(rest)
                yield from ((line, state, rest) for line in lines if line.next in places)
            for symbol, branch in branches.items():
                if "" in (firsts := first_letters(symbol)) or rest[:1] in firsts:
                    for target, letters in moves(state, symbol):
                        if rest.startswith(letters):
                            agenda.append((branch, target, rest[len(letters) :]))

    def _trie_of(self, name: str) -> _Node:
        root = _Node([], {})
        for line in self._lines(name) or ():
            node = root
            for symbol in line.symbols:
                node = node.branches.setdefault(symbol, _Node([], {}))
            node.lines.append(line)
        return root

    def _lines(self, name: str) -> list[_Line] | None:
        """Return a sublexicon's lines after epsilon removal, or None while that is under way."""
        if name not in self._merged:
            self._merged[name], found = None, []
            for morph in self._suffixes.get(name, ()):
                upper, weight, flags = morph.upper, morph.weight, morph.flags
                symbols = self._realiser.read(morph)
                later = None if symbols or morph.next == END else self._lines(morph.next)
                if later is None or len(later) > _MOST_MERGED:
                    later = [_Line(symbols, "", 0.0, (), morph.next)]
                found += [
                    _Line(x.symbols, upper + x.upper, weight + x.weight, flags + x.flags, x.next)
                    for x in later
                ]
            self._merged[name] = found
        return self._merged[name]
