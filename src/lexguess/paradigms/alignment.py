"""Align a table's forms by their longest common subsequence: x1=r, x2=ng in ring, rang, rung.

The optimum is that of Hulden (2014) and Ahlberg, Forsberg and Hulden (2014): the most letters in
variables, then the fewest variables, then the fewest letters between variables.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lexguess.paradigms.graphemes import Graphemes
from lexguess.paradigms.subsequences import (
    Budget,
    OverBudget,
    beam_subsequence,
    holds_in_order,
    longest_subsequences,
)
from lexguess.paradigms.substrings import matching_blocks

SEARCH_STEPS = 1_000_000
"""Steps of exact search for one table. A step is one look at one form."""

Cut = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Alignment:
    """The variables of a table, and for each form what stands before, between and after them."""

    variables: tuple[str, ...]
    constants: dict[str, tuple[str, ...]]
    exact: bool


def align(forms: Sequence[str], steps: int = SEARCH_STEPS) -> Alignment:
    """Return the best alignment of the forms, or a good one if `steps` do not suffice.

    A form counts as often as it is listed. The order of the forms makes no difference.
    """
    graphemes = Graphemes.of(forms)
    counts = Counter(map(graphemes.pack, forms) if graphemes.clusters else forms)
    distinct = sorted(counts)
    try:
        cuts, exact = _best_cuts(distinct, Budget(steps)), True
    except OverBudget:
        blocks = tuple(distinct[0][at : at + size] for at, *_, size in matching_blocks(*distinct))
        cuts, exact = [blocks, _cut_greedily(beam_subsequence(distinct), distinct)], False
    cut = cuts[0] if len(cuts) == 1 else min(cuts, key=lambda cut: _cost(cut, counts))
    constants = {form: _constants(cut, form) for form in distinct}
    if graphemes.clusters:
        cut = tuple(map(graphemes.unpack, cut))
        constants = {
            graphemes.unpack(form): tuple(map(graphemes.unpack, around))
            for form, around in constants.items()
        }
    return Alignment(cut, constants, exact)


def _best_cuts(forms: Sequence[str], budget: Budget) -> list[Cut]:
    """Return all the ways to cut a longest common subsequence into the fewest variables."""
    subsequences = longest_subsequences(forms, budget) if forms else [""]
    if subsequences == [""]:
        return [()]
    budget.spend(len(forms) * len(subsequences))
    whole: list[Cut] = [(s,) for s in subsequences if all(s in form for form in forms)]
    if whole:
        return whole
    reaches = {subsequence: _reach(subsequence, forms, budget) for subsequence in subsequences}
    size = 2
    while True:
        cuts = [
            cut
            for subsequence, reach in reaches.items()
            if len(reach) - 1 <= size
            for cut in _cuts(subsequence, size, reach, forms, budget)
        ]
        if cuts:
            return cuts
        size += 1


def _reach(subsequence: str, forms: Sequence[str], budget: Budget) -> list[int]:
    """Return, for n = 0, 1, 2…, the earliest place from which n variables might reach the end.

    It asks only that each variable is somewhere in each form, so it never rules out a real cut.
    """
    reach = [len(subsequence)]
    while end := reach[-1]:
        budget.spend(len(forms) + end)
        start = 0
        for form in forms:
            while subsequence[start:end] not in form:
                start += 1
        reach.append(start)
    return reach


def _cuts(
    subsequence: str, size: int, reach: Sequence[int], forms: Sequence[str], budget: Budget
) -> Iterator[Cut]:
    """Yield the cuts into `size` variables that stand in order in every form."""
    dead_ends: set[tuple[int, int, tuple[int, ...]]] = set()

    def search(start: int, left: int, places: tuple[int, ...]) -> Iterator[Cut]:
        if not left:
            yield ()
            return
        if (start, left, places) in dead_ends:
            return
        found = False
        first_end = max(start + 1, reach[min(left, len(reach)) - 1])
        for end in range(first_end, len(subsequence) - left + 2):
            budget.spend(len(forms))
            variable = subsequence[start:end]
            # The leftmost place leaves the most room, so no other needs to be tried.
            starts = [form.find(variable, at) for form, at in zip(forms, places, strict=True)]
            if -1 in starts:
                break
            for rest in search(end, left - 1, tuple([at + end - start for at in starts])):
                budget.spend(len(forms))
                found = True
                yield (variable, *rest)
        if not found:
            dead_ends.add((start, left, places))

    return search(0, size, (0,) * len(forms))


def _constants(cut: Cut, form: str) -> tuple[str, ...]:
    """Return what is left around the variables where they stand closest, and then leftmost."""
    if not cut:
        return (form,)
    if len(cut) == 1:
        return form.partition(cut[0])[::2]
    best: list[str] = []
    start = form.find(cut[0])
    while start >= 0:
        around, rest = [form[:start]], form[start + len(cut[0]) :]
        for variable in cut[1:]:
            between, found, rest = rest.partition(variable)
            if not found:
                return tuple(best)
            around.append(between)
        if not best or start + len(rest) > len(best[0]) + len(best[-1]):
            best = [*around, rest]
        start = form.find(cut[0], start + 1)
    return tuple(best)


def _cost(cut: Cut, counts: Counter[str]) -> tuple[int, int, int, int, list[int], Cut]:
    """Rank a cut by the papers' three measures, then by lengths, so like words break ties alike."""
    infixed = prefixed = 0
    for form, count in counts.items():
        around = _constants(cut, form)
        infixed += count * sum(map(len, around[1:-1]))
        prefixed += count * len(around[0])
    lengths = [-len(variable) for variable in cut]
    return sum(lengths), len(cut), infixed, prefixed, lengths, cut


def _cut_greedily(subsequence: str, forms: Sequence[str]) -> Cut:
    """Join each letter of a common subsequence to the one before it wherever the forms allow."""
    cut = tuple(subsequence)
    for at in reversed(range(1, len(cut))):
        joined = (*cut[: at - 1], cut[at - 1] + cut[at], *cut[at + 1 :])
        if all(holds_in_order(form, joined) for form in forms):
            cut = joined
    return cut
