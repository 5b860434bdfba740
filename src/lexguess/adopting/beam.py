"""The likeliest stems that can spell the start of a word: a beam search, one letter at a time.

The patterns and the rules say which symbols can come next. An n-gram model of the lexicon's stems
says which of them are worth following, so a grammar with many rare changes is no slower.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from heapq import heapify, heappop, heapreplace
from typing import NamedTuple

from lexguess.adopting.known_stems import EDGE, ORDER, Codes, KnownStems
from lexguess.adopting.verifying import Start
from lexguess.fst.realiser import Realiser
from lexguess.fst.stem_patterns import States, StemPatterns
from lexguess.grammar.symbols import Symbols

_MARGIN = 14.0
"""A stem that costs so much more than the best one for the same letters is given up."""
_SILENT_RUN = 5
"""No more symbols than this in a row of a stem leave no trace in the word."""
_CHANGED_LETTER = 2.0
"""What it costs more that a form lacks a letter of its stem, or has another in its place."""
_NEW_PAIR = 12.0
"""The highest cost of a symbol, so that a row added to the patterns has its chance."""
_PREFIX = 2.0
"""The cost of having any prefix."""
AFFIX_LETTER = 1.2
"""The cost of a letter that is no part of the stem."""


class Stem(NamedTuple):
    """A hypothesis."""

    cost: float
    code: str
    """It begins with `EDGE`."""
    states: States
    """Those of the patterns."""
    state: int
    """That of the rules."""
    owed: str
    """The letters that the rules have written, and that the word has yet to show."""
    prefix: Symbols
    is_literal: bool
    """It has just the word's letters, and marks. No likelier stem crowds it out."""
    is_near: bool = True
    """It was literal before its last symbol, so it may yet gain a silent one as a literal may."""


_Next = tuple[float, str, str]
"""A cost, and a symbol with its code."""


class Width(NamedTuple):
    """How much a beam keeps."""

    stems: int
    """So many at each step."""
    silence: float
    """The margin of those that go on with silent symbols."""
    step: float
    """A literal stem gets each symbol that costs less than this, however full the beam is."""


class Beam:
    """It remembers the stems of recent beginnings, which the words of a sorted corpus share.

    `writing` has the symbols that can write each letter, and under "" those that can be silent.
    """

    def __init__(
        self,
        realiser: Realiser,
        patterns: StemPatterns,
        known: KnownStems,
        codes: Codes,
        starts: Iterable[Start],
        writing: Mapping[str, Sequence[str]],
        letters: frozenset[str],
    ) -> None:
        self._realiser, self._patterns, self._known = realiser, patterns, known
        self._codes, self._writing, self._letters = codes, writing, letters
        self._first = [
            Stem(cost, EDGE, patterns.start, state, text, symbols, True)
            for symbols, state, text in starts
            for cost in [_PREFIX * bool(text) + AFFIX_LETTER * len(text)]
        ]
        self._next = lru_cache(2**15)(self._next_symbols)
        self._pairs = cache(self._pairs_with)
        self.after = lru_cache(2**11)(self._after)

    def _after(self, text: str, ahead: str, width: Width) -> list[Stem]:
        """Return the stems that spell some letters, with any prefix, before the letter `ahead`."""
        if not text:
            firsts = [stem for stem in self._first if stem.owed[:1] in ("", ahead)]
            return self._with_silent(firsts, ahead, width)
        before, letter = self.after(text[:-1], text[-1], width), text[-1]
        paid = [
            stem._replace(owed=stem.owed[1:])
            for stem in before
            if stem.owed and stem.owed[1:2] in ("", ahead)
        ]
        limit = (
            min((stem.cost for stem in before if not stem.owed), default=0)
            + _MARGIN
            + _NEW_PAIR / 2
        )
        longer = self._longer(before, letter, ahead, limit, width)
        return self._with_silent(paid + longer, ahead, width)

    def _with_silent(self, stems: list[Stem], ahead: str, width: Width) -> list[Stem]:
        limit = min((stem.cost for stem in stems if not stem.owed), default=0) + width.silence
        found, fresh = list(stems), stems
        for _ in range(_SILENT_RUN):
            if not (fresh := self._longer(fresh, "", ahead, limit, width)):
                break
            found += fresh
        return found

    def _next_symbols(self, context: str, letter: str) -> list[_Next]:
        """Return the symbols that can write a letter, the likeliest after the context first."""
        met, unmet = self._pairs(context[-1], letter)
        found = [
            (self._known.cost(context + code) + more, symbol, code) for more, symbol, code in met
        ]
        return sorted(found + unmet)

    def _pairs_with(self, last: str, letter: str) -> tuple[list[_Next], list[_Next]]:
        """Part those symbols by whether some stem has them after the last one.

        For the others a longer context says nothing, so they come with their whole cost.
        """
        met, unmet = [], []
        for symbol in self._writing.get(letter, ()):
            code, more = (
                self._codes.of(symbol),
                _CHANGED_LETTER * (symbol != letter and symbol in self._letters),
            )
            if symbol == letter or self._known.has(last + code):
                met.append((more, symbol, code))
            else:
                cost = self._known.cost(last + code) + 2
                unmet.append((min(cost, _NEW_PAIR + cost / 100) + more, symbol, code))
        return met, sorted(unmet)

    def _longer(
        self, stems: Iterable[Stem], letter: str, ahead: str, limit: float, width: Width
    ) -> list[Stem]:
        """Return the best stems with one more symbol. The rules are run only on those."""
        found: dict[object, Stem] = {}
        spelt: set[str] = set()
        rows = [(x, self._next(x.code[1 - ORDER :], letter)) for x in stems if not x.owed]
        heap = [(stem.cost + row[0][0], n, 0) for n, (stem, row) in enumerate(rows) if row]
        heapify(heap)
        while heap and (cost := heap[0][0]) <= limit:
            _, number, place = heap[0]
            stem, row = rows[number]
            if self._extend(stem, row[place], letter, ahead, found):
                spelt.add(stem.code + row[place][2])
                limit = min(limit, cost + _MARGIN * (len(spelt) < width.stems))
            if place + 1 < len(row):
                heapreplace(heap, (stem.cost + row[place + 1][0], number, place + 1))
            else:
                heappop(heap)
        for _, number, place in heap:
            stem, row = rows[number]
            for step in row[place:] if stem.is_literal or (stem.is_near and not letter) else ():
                if step[1] == letter or step[0] < width.step:
                    self._extend(stem, step, letter, ahead, found)
        return list(found.values())

    def _extend(
        self, stem: Stem, step: _Next, letter: str, ahead: str, found: dict[object, Stem]
    ) -> bool:
        """Add a stem with one more symbol to those `found`. Tell whether that gave any new one."""
        (cost, start, states, state, _, prefix, is_literal, _), (more, symbol, code) = stem, step
        if not (further := self._patterns.step(states, symbol)):
            return False
        size = len(found)
        for target, text in self._realiser.moves(state, symbol):
            if text[:1] == letter and text[1:2] in ("", ahead):
                # Viterbi recombination: of stems that differ only in earlier marks, one stays.
                key = self._known.bare(start), code, further, target, text, prefix
                if key not in found:
                    is_plain = is_literal and (symbol == letter or code in self._known.marks)
                    longer = cost + more, start + code, further, target, text[1:], prefix
                    found[key] = Stem(*longer, is_plain, is_literal and bool(letter))
        return len(found) > size
