"""Run the compiled rules on morphophonemic strings, in Python.

A transducer for "any stem with any ending" would have to be compiled after every edit of an affix.
Instead, the rules' automata run side by side here, and each combination of their states is worked
out once, when it is first met.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import count
from operator import and_, contains, getitem

from lexguess import limits
from lexguess.faults import LexguessError, Origin
from lexguess.fst.automata import ANY, BOUNDARY, DEAD, Automata, RuleAutomaton
from lexguess.grammar.lexicon import Morph
from lexguess.grammar.symbols import FLAG, Splitter, Symbols

Trail = tuple[int, str]
"""A state of all the rules together, and the surface letters written on the way to it."""

_States = tuple[int, ...]
_Pair = tuple[str, str]
_SEARCH_STEPS = 50_000


@dataclass(frozen=True)
class Alignment:
    """Morphophonemes paired with surface symbols, and the rules that forbid that."""

    pairs: tuple[_Pair, ...]
    broken: tuple[tuple[RuleAutomaton, int], ...]
    """Each such rule, with the index of the pair at which it gives up."""


class _PairMasks(dict[int, int]):
    """The pairs that a rule lets pass in each of its states, as the bits of a number."""

    def __init__(self, rule: RuleAutomaton) -> None:
        self._columns = rule.columns
        self._masks = [0] * len(rule.columns)
        for index, column in enumerate(rule.column_of_pair):
            self._masks[column] |= 1 << index

    def __missing__(self, state: int) -> int:
        pairs = zip(self._masks, self._columns, strict=True)
        self[state] = sum(mask for mask, column in pairs if column[state] != DEAD)
        return self[state]


class Realiser:
    """The rules, from morphophonemes to surface words without flags and `deleted` symbols."""

    def __init__(self, automata: Automata, deleted: Collection[str]) -> None:
        self.automata = automata
        self.alphabet = frozenset(automata.alphabet) - {BOUNDARY}
        flags = frozenset(filter(FLAG.fullmatch, self.alphabet))
        self.deleted: Collection[str] = flags.union(deleted)
        self.seen_flags = flags if automata.sees_flags else frozenset()
        self.split = Splitter(self.alphabet)
        self._rules = automata.rules
        self._ends = (BOUNDARY,) if BOUNDARY in automata.alphabet else ()
        self._finals = [frozenset(rule.finals) for rule in self._rules]
        # A last cell lets a rule that has given up, in state -1, stay so.
        columns = [[[*column, DEAD] for column in rule.columns] for rule in self._rules]
        self._pairs: dict[str, list[tuple[str, list[list[int]]]]] = defaultdict(list)
        for index, (upper, lower) in enumerate(automata.pairs):
            moves = map(getitem, columns, (rule.column_of_pair[index] for rule in self._rules))
            self._pairs[upper].append((lower, list(moves)))
        self._bits: dict[str, list[int]] = defaultdict(list)
        for index, (upper, _) in enumerate(automata.pairs):
            self._bits[upper].append(1 << index)
        self._passing = list(map(_PairMasks, self._rules))
        self._allowed: list[int] = []
        """The pairs that all rules let pass in each state, as bits. Most pairs are not tried."""
        self._ids: dict[_States, int] = {}
        self._states: list[_States] = []
        self._steps: list[dict[str, tuple[Trail, ...]]] = []
        self._finishes: dict[int, tuple[str, ...]] = {}
        first = (0,) * len(self._rules)
        self.start = self.advance(list(self._with_insertions(first, "", ())), self._ends)

    def read(self, *morphs: Morph) -> Symbols:
        """Return what the rules read of some lines, as `hfst-compose-intersect` gives it to them.

        Each line is cut into symbols by itself, and of its flags only the `seen_flags` are read.
        """
        symbols: Symbols = ()
        for morph in morphs:
            flags = morph.lower_flags
            for piece in morph.pieces:
                if piece not in flags:
                    symbols += self.split(piece)
                elif piece in self.seen_flags:
                    symbols += (piece,)
        return symbols

    def surfaces(self, symbols: Symbols) -> list[str]:
        """Return the words that a string of morphophonemes gives."""
        return self.words(self.advance(self.start, symbols))

    def words(self, trails: Iterable[Trail]) -> list[str]:
        """Return the words that the trails give if the string ends here."""
        return sorted({text + end for state, text in trails for end in self.finish(state)})

    def advance(self, trails: list[Trail], symbols: Iterable[str]) -> list[Trail]:
        """Return where the trails lead over these symbols."""
        steps = self._steps
        for symbol in symbols:
            ahead = []
            for state, text in trails:
                moves = steps[state].get(symbol)
                for target, letters in self._step(state, symbol) if moves is None else moves:
                    ahead.append((target, text + letters))
            trails = ahead if len(ahead) < 16 else self._distinct(ahead)
        return trails

    def moves(self, state: int, symbol: str) -> tuple[Trail, ...]:
        """Return where one symbol leads from one state."""
        found = self._steps[state].get(symbol)
        return self._step(state, symbol) if found is None else found

    def follow(self, trails: list[Trail], symbols: Iterable[str], word: str) -> list[Trail]:
        """Advance over the symbols, and keep the trails whose letters begin the word."""
        for symbol in symbols:
            trails = [t for t in self.advance(trails, (symbol,)) if word.startswith(t[1])]
            if not trails:
                break
        return trails

    def finish(self, state: int) -> tuple[str, ...]:
        """Return what may still be written if a word ends in this state: mostly "" or nothing."""
        if state not in self._finishes:
            trails = self.advance([(state, "")], self._ends)
            ends = {text for last, text in trails if self._accepts(self._states[last])}
            self._finishes[state] = tuple(sorted(ends))
        return self._finishes[state]

    def _accepts(self, states: _States) -> bool:
        return all(map(contains, self._finals, states))

    def _distinct(self, trails: list[Trail]) -> list[Trail]:
        trails = list(dict.fromkeys(trails))
        if len(trails) > limits.FORMS:
            message = f"the rules give one string more forms than the limit of {limits.FORMS:,}."
            raise LexguessError(Origin(self._rules[0].file).error(message))
        return trails

    def _moves(self, states: _States, symbol: str) -> Iterator[tuple[str, _States]]:
        known = symbol in self.alphabet or symbol in ("", BOUNDARY)
        for lower, columns in self._pairs.get(symbol if known else ANY, ()):
            yield symbol if lower == ANY else lower, tuple(map(getitem, columns, states))

    def _live_moves(self, state: int, symbol: str) -> list[tuple[str, _States]]:
        """Return the `_moves` that no rule forbids."""
        upper = symbol if symbol in self.alphabet or symbol in ("", BOUNDARY) else ANY
        allowed, states = self._allowed[state], self._states[state]
        return [
            (symbol if lower == ANY else lower, tuple(map(getitem, columns, states)))
            for (lower, columns), bit in zip(self._pairs[upper], self._bits[upper], strict=True)
            if allowed & bit
        ]

    def _letters(self, lower: str) -> str:
        return "" if lower in self.deleted else lower

    def _step(self, state: int, symbol: str) -> tuple[Trail, ...]:
        found = self._steps[state][symbol] = tuple(
            trail
            for lower, after in self._live_moves(state, symbol)
            for trail in self._with_insertions(after, self._letters(lower), ())
        )
        return found

    def _with_insertions(
        self, states: _States, text: str, passed: tuple[_States, ...]
    ) -> Iterator[Trail]:
        if (state := self._ids.setdefault(states, len(self._states))) == len(self._states):
            self._allowed.append(reduce(and_, map(getitem, self._passing, states), -1))
            self._states.append(states)
            self._steps.append({})
        yield state, text
        passed += (states,)
        for lower, after in self._live_moves(state, ""):
            if after in passed and self._letters(lower):
                rule = self._rules[0]
                message = (
                    f'the rules can insert "{lower}" without end. Restrict 0:{lower} by a rule.'
                )
                # Two-level rules allow it together, so no line of theirs is to blame.
                line = 0 if self._ends else rule.line
                raise LexguessError(Origin(rule.file, line).error(message))
            if after not in passed:
                yield from self._with_insertions(after, text + self._letters(lower), passed)

    def align(self, string: Symbols, surface: str | None = None) -> list[Alignment]:
        """Pair a string with `surface`, or with any word, so that the fewest rules are broken.

        Where rules must be broken, the result has one alignment for each smallest set of them.
        It is empty where the alphabet lacks a pair that is needed.
        """
        symbols = (*self._ends, *string, *self._ends)
        order = count()
        agenda = [(0, next(order), 0, 0, (0,) * len(self._rules), Alignment((), ()))]
        seen: set[tuple[int, int, _States]] = set()
        found: dict[frozenset[str], Alignment] = {}
        fewest = len(self._rules)
        while agenda and agenda[0][0] <= fewest and len(seen) < _SEARCH_STEPS:
            cost, _, read, written, states, so_far = heapq.heappop(agenda)
            if (read, written, states) in seen:
                continue
            seen.add((read, written, states))
            if read > len(symbols):
                fewest = cost
                found.setdefault(frozenset(rule.name for rule, _ in so_far.broken), so_far)
                continue
            moves = [
                (upper, lower, after)
                for upper in ("", *symbols[read : read + 1])
                for lower, after in self._moves(states, upper)
                if surface is None or surface.startswith(self._letters(lower), written)
            ]
            if read == len(symbols) and written == len(surface or ""):
                ended = (s if s in f else DEAD for s, f in zip(states, self._finals, strict=True))
                moves.append((BOUNDARY, "", tuple(ended)))
            for upper, lower, after in moves:
                longer = self._extended(so_far, (upper, lower), states, after)
                place = read + bool(upper), written + len(self._letters(lower) if surface else "")
                heapq.heappush(agenda, (len(longer.broken), next(order), *place, after, longer))
        return list(found.values())

    def _extended(
        self, alignment: Alignment, pair: _Pair, before: _States, after: Sequence[int]
    ) -> Alignment:
        broken = tuple(
            (rule, len(alignment.pairs))
            for rule, old, new in zip(self._rules, before, after, strict=True)
            if new == DEAD != old
        )
        pairs = alignment.pairs if pair[0] == BOUNDARY else (*alignment.pairs, pair)
        return Alignment(pairs, alignment.broken + broken)


class Stage(Realiser):
    """One rule of a cascade. What it writes stays cut into symbols, for the next one to read."""

    def __init__(self, automata: Automata) -> None:
        super().__init__(automata, ())

    def _letters(self, lower: str) -> str:
        return lower and f"{lower}\0"

    def results(self, symbols: Symbols) -> list[Symbols]:
        """Return the strings that the rule makes of one."""
        return [tuple(text.split("\0")[:-1]) for text in self.surfaces(symbols)]
