"""The likeliest stems that can spell the start of a word: a beam search, one letter at a time.

The patterns and the rules say which symbols can come next. An n-gram model of the lexicon's stems
says which of them are worth following, so a grammar with many rare changes is no slower.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from operator import itemgetter
from typing import NamedTuple

from lexguess.adopting.known_stems import EDGE, ORDER, Codes, KnownStems
from lexguess.adopting.verifying import Start
from lexguess.fst.realiser import Realiser
from lexguess.fst.stem_patterns import States, StemPatterns
from lexguess.grammar.symbols import Symbols

_WIDTH = 8
_MARGIN = 14.0
"""A stem that costs so much more than the best one for the same letters is given up."""
_SILENT_RUN = 5
"""No more symbols than this in a row of a stem leave no trace in the word."""
_LOST_LETTER = 1.0
"""What it costs more that a form lacks a letter of its stem."""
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
    """It has no prefix, and just the word's letters and marks. No likelier stem crowds it out."""


_Next = tuple[float, str, str]
"""A cost, and a symbol with its code."""

_Move = tuple[float, Stem, str, str]
"""The cost of a longer stem, the stem so far, and the next symbol with its code."""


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
            Stem(cost, EDGE, patterns.start, state, text, symbols, not text)
            for symbols, state, text in starts
            for cost in [_PREFIX * bool(text) + AFFIX_LETTER * len(text)]
        ]
        self._next = lru_cache(2**15)(self._next_symbols)
        self._pairs = cache(self._pairs_with)
        self.after = lru_cache(2**11)(self._after)

    def _after(self, text: str, ahead: str) -> list[Stem]:
        """Return the stems that spell some letters, with any prefix, before the letter `ahead`."""
        if not text:
            return self._with_silent([x for x in self._first if x.owed[:1] in ("", ahead)], ahead)
        before, letter = self.after(text[:-1], text[-1]), text[-1]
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
        return self._with_silent(paid + self._longer(before, letter, ahead, limit), ahead)

    def _with_silent(self, stems: list[Stem], ahead: str) -> list[Stem]:
        limit = min((stem.cost for stem in stems if not stem.owed), default=0) + _MARGIN
        found, fresh = list(stems), stems
        for _ in range(_SILENT_RUN):
            if not (fresh := self._longer(fresh, "", ahead, limit)):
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
                _LOST_LETTER * (not letter and symbol in self._letters),
            )
            if symbol == letter or self._known.has(last + code):
                met.append((more, symbol, code))
            else:
                cost = self._known.cost(last + code) + 2
                unmet.append((min(cost, _NEW_PAIR + cost / 100) + more, symbol, code))
        return met, sorted(unmet)

    def _longer(self, stems: Iterable[Stem], letter: str, ahead: str, limit: float) -> list[Stem]:
        """Return the best stems with one more symbol. The rules are run only on those."""
        moves: list[_Move] = []
        for stem in stems:
            if not stem.owed:
                for cost, symbol, code in self._next(stem.code[1 - ORDER :], letter):
                    if (total := stem.cost + cost) <= limit or symbol == letter:
                        moves.append((total, stem, symbol, code))
                    elif not (letter and stem.is_literal):
                        break
        moves.sort(key=itemgetter(0))
        found: dict[object, Stem] = {}
        spelt: set[str] = set()
        for cost, (_, start, states, state, _, prefix, is_literal), symbol, code in moves:
            is_late = cost > limit or (len(spelt) >= _WIDTH and start + code not in spelt)
            if is_late and not (is_literal and symbol == letter):
                continue
            is_literal = is_literal and (symbol == letter or code in self._known.marks)
            if not (further := self._patterns.step(states, symbol)):
                continue
            for target, text in self._realiser.moves(state, symbol):
                if text[:1] == letter and text[1:2] in ("", ahead):
                    # Viterbi recombination: of stems that differ only in earlier marks, one stays.
                    key = self._known.bare(start), code, further, target, text, prefix
                    if key not in found:
                        longer = cost, start + code, further, target, text[1:], prefix, is_literal
                        found[key] = Stem(*longer)
                        spelt.add(start + code)
                        limit = min(limit, cost + _MARGIN)
        return list(found.values())
