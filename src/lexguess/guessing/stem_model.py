"""The part of the weights that fits in a transducer: how likely a stem and its class are.

It is a Markov model of a stem's symbols, with the entry class as a last symbol. It remembers the
syllables so far and some last symbols, its *context*. Each context multiplies the guesser's
states, so only those that tell most are kept.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cache
from math import log
from typing import NamedTuple

from lexguess.fst.weighting import Arc, StemWeights
from lexguess.grammar.symbols import Symbols, is_letter
from lexguess.guessing.features import START, syllable_counter
from lexguess.guessing.weights import Counts

_MOST_CONTEXTS = 120
_ROOM = 40 * 2**20
_CONTEXTS_PER_COPY = 40
"""About so many contexts make a guesser larger by its own size."""
_LONGEST_CONTEXT = 4
_MOST_RUNS = 3
_ANY = -1
_DISCOUNT, _STRENGTH, _OWN_STRENGTH = 0.7, 1.0, 5.0
_OTHER = ""

_Following = dict[tuple[Symbols, int], dict[str, float]]
"""How often each symbol follows a context, after some runs of vowels or after `_ANY`."""


class _State(NamedTuple):
    context: Symbols
    runs: int
    in_run: bool


def stem_weights(
    counts: Counts, classes: Collection[str], split: Callable[[str], Sequence[str]], size: int
) -> StemWeights:
    """Return the model as an automaton, for a guesser that has `size` bytes without it.

    `split` cuts a stem into the guesser's symbols.
    """
    room = min((_ROOM / max(size, 1) - 2) * _CONTEXTS_PER_COPY, _MOST_CONTEXTS)
    if room <= 0:
        counts = replace(counts, vowels="")
    vowels = frozenset(counts.vowels + counts.vowels.upper())
    following = _following(counts, vowels, split)
    symbols = sorted({*following[(), _ANY], *classes, *vowels})

    @cache
    def share(context: Symbols, runs: int, symbol: str) -> float:
        if runs != _ANY:
            simpler = share(context, _ANY, symbol)
        else:
            simpler = share(context[1:], runs, symbol) if context else 1 / (len(symbols) + 1)
        total, spare = sums(context, runs)
        return max(following[context, runs].get(symbol, 0) - _DISCOUNT, 0) / total + spare * simpler

    @cache
    def sums(context: Symbols, runs: int) -> tuple[float, float]:
        seen = following[context, runs].values()
        total = sum(seen) + _STRENGTH
        return total, 1 - sum(max(count - _DISCOUNT, 0) for count in seen) / total

    gains: dict[Symbols, float] = defaultdict(float)
    for (context, runs), seen in list(following.items()):
        if context and runs != _ANY:
            gains[context] += sum(
                (count - 1) * log(share(context, runs, symbol) / share(context[1:], runs, symbol))
                for symbol, count in seen.items()
                if count > 1 and not is_letter(symbol)
            )
    contexts = _chosen(gains, room)
    # A state is only reached where no longer context fits, so only such counts are its own.
    own: _Following = defaultdict(dict)
    for (longer, runs), seen in following.items():
        if longer not in contexts and longer[1:] in contexts:
            for symbol, count in seen.items():
                own[longer[1:], runs][symbol] = own[longer[1:], runs].get(symbol, 0) + count
    totals = {key: sum(seen.values()) for key, seen in own.items()}

    def weight(context: Symbols, runs: int, symbol: str) -> float:
        estimate = share(context, _ANY, symbol)
        for key in (context, _ANY), (context, runs):
            if key in totals:
                seen = own[key].get(symbol, 0) + _OWN_STRENGTH * estimate
                estimate = seen / (totals[key] + _OWN_STRENGTH)
        return round(-log(estimate), 2)

    states = [_State((), 0, False)]
    numbers = {states[0]: 0}

    def arc(state: _State, symbol: str) -> Arc:
        context, is_vowel = (*state.context, symbol), symbol in vowels
        while context not in contexts:
            context = context[1:]
        runs = min(state.runs + (is_vowel and not state.in_run), _MOST_RUNS)
        after = states[0] if symbol in classes else _State(context, runs, is_vowel)
        if after not in numbers:
            numbers[after] = len(states)
            states.append(after)
        return numbers[after], weight(state.context, state.runs, symbol)

    arcs = [{symbol: arc(state, symbol) for symbol in (*symbols, _OTHER)} for state in states]
    return StemWeights(arcs, [leaving.pop(_OTHER) for leaving in arcs])


def _following(
    counts: Counts, vowels: frozenset[str], split: Callable[[str], Sequence[str]]
) -> _Following:
    following: _Following = defaultdict(dict)
    syllables = syllable_counter(counts.vowels)
    for (name, lemma, stem, shape), count in counts.endings.items():
        path = (*split(stem.removeprefix(START)), name)
        runs = 0
        if vowels and not stem.startswith(START):
            runs = max(shape - syllables(lemma) + vowels.isdisjoint(lemma), 0)
        for place, symbol in enumerate(path):
            for size in range(min(place, _LONGEST_CONTEXT) + 1):
                for known in (_ANY, min(runs, _MOST_RUNS)):
                    seen = following[path[place - size : place], known]
                    seen[symbol] = seen.get(symbol, 0) + count
            runs += symbol in vowels and not (place and path[place - 1] in vowels)
    return following


def _chosen(gains: dict[Symbols, float], room: float) -> set[Symbols]:
    """Return the best contexts, with all their parts."""
    chosen: set[Symbols] = {()}
    cost = 0.0
    for context in sorted(gains, key=lambda context: (-gains[context] / _cost(context), context)):
        if cost >= room or gains[context] <= 0:
            break
        parts = {context[i:j] for j in range(len(context) + 1) for i in range(j)} - chosen
        chosen |= parts
        cost += sum(map(_cost, sorted(parts)))
    return chosen


def _cost(context: Symbols) -> float:
    """Few letters can follow a morphophoneme, so a context with one adds few arcs."""
    return 1.0 if all(map(is_letter, context)) else 0.1
