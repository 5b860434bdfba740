"""Learn from pairs of forms how one is rewritten as the other, and rewrite new forms by analogy.

A pair is split at a run of letters that both hold. What changes after the run is chosen by how
the word ends, and what changes before it by how the word begins.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

_CONTEXT = 7
"""Letters at the edge of a word that can bear on the choice of an edit."""

_LONGEST_COPY = 3
_MOST_RESULTS = 6

ANY = "\0"
"""In an edit, a letter that is copied whatever it is."""

# The edge of a word and what it becomes, both written from the edge inwards.
Edit = tuple[str, str]
_KEEP: Edit = ("", "")


def shared_runs(old: str, new: str) -> list[tuple[int, int, int]]:
    """Return the place in each string and the size of their longest run, and so on beside it."""
    at = to = size = 0
    for start in range(len(old)):
        while start + size < len(old) and (found := new.find(old[start : start + size + 1])) >= 0:
            at, to, size = start, found, size + 1
    if not size:
        return []
    after = shared_runs(old[at + size :], new[to + size :])
    return [
        *shared_runs(old[:at], new[:to]),
        (at, to, size),
        *((at + size + a, to + size + b, n) for a, b, n in after),
    ]


@lru_cache(maxsize=2**16)
def _edit(old: str, new: str) -> Edit:
    """Return the edit between two edges, with the short runs that they share left open."""
    for at, to, size in shared_runs(old, new):
        if size <= _LONGEST_COPY:
            old = old[:at] + ANY * size + old[at + size :]
            new = new[:to] + ANY * size + new[to + size :]
    return old, new


@lru_cache(maxsize=2**17)
def splits(old: str, new: str) -> tuple[tuple[Edit, Edit], ...]:
    """Return the ways to see a change as an edit of the beginning and an edit of the end."""
    size = 0
    for one, other in zip(old, new, strict=False):
        if one != other:
            break
        size += 1
    shorter = min(len(old), len(new))
    if size and (shorter - size < 3 or (size > 2 and shorter - size < 4)):
        runs = [(0, 0, size)]
    else:
        runs = shared_runs(old, new)
        longest = max((run[2] for run in runs), default=0)
        runs = [run for run in runs if run[2] >= min(longest, 3) or run[:2] == (0, 0)]
    return tuple(
        (_edit(old[:at], new[:to]), _edit(old[at + n :][::-1], new[to + n :][::-1]))
        for at, to, n in runs or [(0, 0, 0)]
    )


@lru_cache(maxsize=2**18)
def _apply(edit: Edit, edge: str) -> str | None:
    old, new = edit
    if len(edge) != len(old) or any(a not in (ANY, b) for a, b in zip(old, edge, strict=True)):
        return None
    copied = (letter for sign, letter in zip(old, edge, strict=True) if sign == ANY)
    return "".join([next(copied) if sign == ANY else sign for sign in new])


class _Edge:
    """The edits seen at one edge of words, counted for each length of context."""

    def __init__(self, examples: Iterable[tuple[str, Edit, float]]) -> None:
        self._counts: dict[str, dict[Edit, float]] = defaultdict(dict)
        self._known: dict[str, tuple[list[tuple[float, int, str]], float]] = {}
        self._reach = _CONTEXT
        for word, edit, weight in examples:
            self._reach = max(self._reach, len(edit[0]) + 1)
            context = (word + ANY)[:_CONTEXT]
            for size in range(len(context) + 1):
                counts = self._counts[context[:size]]
                counts[edit] = counts.get(edit, 0.0) + weight

    def options(self, word: str) -> tuple[list[tuple[float, int, str]], float]:
        """Return each edit's chance, the letters it takes and those it gives; and the doubt.

        A longer context outweighs a shorter one as far as its examples are many and agree.
        """
        word = word[: self._reach]
        if word in self._known:
            return self._known[word]
        chances: dict[tuple[int, str], float] = defaultdict(float)
        doubt = 1.0
        context = word + ANY
        for size in range(min(_CONTEXT, len(context)), -1, -1):
            if counts := self._counts.get(context[:size]):
                fitting = [
                    ((len(edit[0]), new), count)
                    for edit, count in counts.items()
                    if (new := _apply(edit, word[: len(edit[0])])) is not None
                ]
                if fitting:
                    total = sum([n for _, n in fitting])
                    spare = 0.5 + 1.5 * sum([min(n, 1.0) for _, n in fitting])
                    for result, count in fitting:
                        chances[result] += doubt * count / (total + spare)
                    doubt *= spare / (total + spare)
                    if doubt < 0.003:
                        break
        best = sorted(((p, *result) for result, p in chances.items() if p > 0.003), reverse=True)
        self._known[word] = best[:_MOST_RESULTS], doubt
        return self._known[word]


class Rewriter:
    """What weighted pairs of forms say about turning a first form into a second."""

    def __init__(self, pairs: Sequence[tuple[str, str, float]]) -> None:
        ways = [splits(old, new) for old, new, _ in pairs]
        heads = Counter(head for found in ways for head, _ in found)
        tails = Counter(tail for found in ways for _, tail in found)
        # Of the ways to split a pair, the best is the one that other pairs share.
        chosen = [max(found, key=lambda way: heads[way[0]] * tails[way[1]]) for found in ways]
        edits = list(zip(pairs, chosen, strict=True))
        self._tails = _Edge((old[::-1], tail, weight) for (old, _, weight), (_, tail) in edits)
        self._total = sum(weight for _, _, weight in pairs)
        self._taken: dict[int, float] = defaultdict(float)
        for (_, _, weight), (_, (old, _)) in edits:
            self._taken[len(old)] += weight
        self._heads = None
        if any(head != _KEEP for head, _ in chosen):
            self._heads = _Edge((old, head, weight) for (old, _, weight), (head, _) in edits)

    def rewrite(self, form: str) -> tuple[dict[str, float], float]:
        """Return the likely results with their chances, and the chance of one that is unseen."""
        tails, doubt = self._tails.options(form[::-1])
        heads = [(1.0, 0, "")]
        if self._heads:
            heads, head_doubt = self._heads.options(form)
            doubt = max(doubt, head_doubt)
        results: dict[str, float] = {}
        for head_chance, start, head in heads:
            for tail_chance, cut, tail in tails:
                result = head + form[start : len(form) - cut] + tail[::-1]
                if result and start + cut <= len(form):
                    results[result] = results.get(result, 0.0) + head_chance * tail_chance
        return results, doubt

    def usual_size(self, old: str, new: str) -> float:
        """Return how often an edit takes as many letters off the end as this one does.

        It tells a likely change from an unlikely one even where neither has been seen.
        """
        _, (taken, _) = splits(old, new)[-1]
        return (self._taken.get(len(taken), 0.0) + 0.3) / (self._total + 1)
