"""The part of the weights that fits in a transducer: how likely a stem and its class are.

It is a variable-order Markov model of a stem's symbols, with the entry class as a last symbol,
smoothed by interpolated absolute discounting. A *context* is some last symbols and the syllables so
far: `a l` after one syllable. Each context multiplies the guesser's states, so the model is pruned
to those that add most log-likelihood to the choice among a lemma's entries.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Container, Sequence
from dataclasses import replace
from functools import cache
from math import fsum, log
from typing import NamedTuple

from lexguess.fst.weighting import Arc, StemWeights
from lexguess.grammar.entries import is_entry_class, part_of_speech
from lexguess.grammar.symbols import Symbols, is_letter
from lexguess.ranking.backoff_counts import add, discounted
from lexguess.ranking.features import START, shared_start, syllable_counter
from lexguess.ranking.weights import Counts

# None of these is fitted: the limits bound the transducer, and the smoothing has usual values.
_MOST_CONTEXTS, _MOST_WEIGHED = 400, 1000
_MOST_BYTES = 40 * 2**20
_CONTEXTS_PER_COPY = 280
"""About so many contexts make a guesser larger by its own size."""
_WORDS_PER_CONTEXT = 5
_LONGEST_CONTEXT = 4
_MOST_RUNS = 3
_ANY = -1
_DISCOUNT, _STRENGTH, _OWN_STRENGTH = 0.7, 1.0, 5.0
_OTHER_LENGTHS = 0.02
"""What a context is worth in words of a length that it was not seen in, as a share."""
_OTHER = ""

_Context = tuple[Symbols, int]
"""Some last symbols, and the runs of vowels up to their end."""

_Following = dict[_Context, dict[str, float]]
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
    room = min((_MOST_BYTES / max(size, 1) - 2) * _CONTEXTS_PER_COPY, _MOST_CONTEXTS)
    room = min(room, sum(counts.endings.values()) / _WORDS_PER_CONTEXT)
    if room <= 0:
        counts = replace(counts, vowels="")
    vowels = frozenset(counts.vowels + counts.vowels.upper())
    following = _following(counts, vowels, split)
    symbols = sorted({*following[(), _ANY], *classes, *vowels})
    discount = cache(lambda context: discounted(following[context], _DISCOUNT, _STRENGTH))

    @cache
    def share(context: Symbols, runs: int, symbol: str) -> float:
        if runs != _ANY:
            simpler = share(context, _ANY, symbol)
        else:
            simpler = share(context[1:], runs, symbol) if context else 1 / (len(symbols) + 1)
        shares, spare = discount((context, runs))
        return shares.get(symbol, 0) + spare * simpler

    rivals = _rivals(counts, classes, split)

    @cache
    def total_share(context: Symbols, runs: int, group: Symbols) -> float:
        return sum(share(context, runs, symbol) for symbol in group)

    def choice(context: Symbols, runs: int, symbol: str) -> float:
        return share(context, runs, symbol) / total_share(context, runs, rivals[symbol])

    gains: dict[_Context, float] = defaultdict(float)
    for (context, runs), seen in list(following.items()):
        if context:
            gain = sum(
                (count - 1) * log(choice(context, runs, symbol) / choice(context[1:], runs, symbol))
                for symbol, count in seen.items()
                if count > 1 and symbol in rivals
            )
            for some in range(_MOST_RUNS + 1) if runs == _ANY else [runs]:
                gains[context, some] += gain if some == runs else _OTHER_LENGTHS * gain
    contexts = _pruned(gains, room, vowels)
    # A state is only reached where no longer context fits, so only such counts are its own.
    own = {key: dict(following[key]) for key in contexts}
    for longer, runs in sorted(contexts):
        if longer:
            for symbol, count in following[longer, runs].items():
                own[longer[1:], runs][symbol] -= count
    totals = {key: sum(seen.values()) for key, seen in own.items()}

    def weight(context: Symbols, runs: int, symbol: str) -> float:
        seen = own[context, runs].get(symbol, 0) + _OWN_STRENGTH * share(context, runs, symbol)
        return round(-log(seen / (totals[context, runs] + _OWN_STRENGTH)), 2)

    states = [_State((), 0, False)]
    numbers = {states[0]: 0}

    def arc(state: _State, symbol: str) -> Arc:
        context, is_vowel = (*state.context, symbol), symbol in vowels
        runs = min(state.runs + (is_vowel and not state.in_run), _MOST_RUNS)
        while (context, runs) not in contexts:
            context = context[1:]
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
                    add(following[path[place - size : place], known], symbol, count)
            runs += symbol in vowels and not (place and path[place - 1] in vowels)
    return following


def _rivals(
    counts: Counts, classes: Collection[str], split: Callable[[str], Sequence[str]]
) -> dict[str, Symbols]:
    """Return for each symbol those that the same lemma might have in its place, if there are any.

    A morphophoneme competes with the letter that it mostly stands for, and with the others that
    do. A class competes with those of its part of speech.
    """
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for _, lemma, stem, _ in counts.endings:
        size = shared_start(lemma, stem)
        for symbol in split(stem[size:])[:1]:
            if not is_letter(symbol):
                spellings[symbol][lemma[size : size + 1]] += 1
    groups: dict[str, list[str]] = defaultdict(list)
    for symbol, letters in sorted(spellings.items()):
        groups[letters.most_common(1)[0][0]].append(symbol)
    for letter, group in groups.items():
        group.append(letter)
    for name in sorted(classes):
        groups[part_of_speech(name) if is_entry_class(name) else " "].append(name)
    return {symbol: tuple(group) for group in groups.values() for symbol in group}


def _pruned(gains: dict[_Context, float], room: float, vowels: Container[str]) -> set[_Context]:
    """Return the contexts to keep, with their substrings: greedily, by gain for their cost."""
    chosen: set[_Context] = {((), runs) for runs in range(_MOST_RUNS + 1)}
    best = sorted(gains, key=lambda key: (-gains[key], key))[:_MOST_WEIGHED]
    lacking = {key: _parts(*key, vowels) for key in best if gains[key] > 0}

    def worth(parts: set[_Context]) -> float:
        return fsum(gains.get(part, 0) for part in parts) / fsum(map(_cost, parts))

    worths = {key: worth(parts) for key, parts in lacking.items()}
    while room > 0 and worths:
        new = lacking[max(worths, key=worths.__getitem__)].copy()
        chosen |= new
        room -= fsum(map(_cost, new))
        for key in [key for key in worths if not lacking[key].isdisjoint(new)]:
            lacking[key] -= new
            if lacking[key]:
                worths[key] = worth(lacking[key])
            else:
                del worths[key]
    return chosen


def _parts(context: Symbols, runs: int, vowels: Container[str]) -> set[_Context]:
    """Return a context's substrings, each with the numbers of runs that it can be reached with."""
    parts: set[_Context] = set()
    counts = {runs}
    for end in range(len(context), 0, -1):
        parts |= {(context[start:end], count) for start in range(end) for count in counts}
        if context[end - 1] in vowels and (end == 1 or context[end - 2] not in vowels):
            counts = {count - 1 for count in counts if count} | counts & {_MOST_RUNS}
    return parts


def _cost(context: _Context) -> float:
    """Few letters can follow a morphophoneme, so a context with one adds few arcs."""
    return 1.0 if all(map(is_letter, context[0])) else 0.1
