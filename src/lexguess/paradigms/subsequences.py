"""Find the longest common subsequences of many short strings, within a budget of steps."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from lexguess.paradigms.substrings import common_prefix


class OverBudget(Exception):
    """The exact search has used all its steps."""


@dataclass(slots=True)
class Budget:
    """Steps left to a search. They are counted, not timed, so every machine gives one result."""

    steps: int

    def spend(self, steps: int) -> None:
        """Take some steps, or raise `OverBudget`."""
        self.steps -= steps
        if self.steps < 0:
            raise OverBudget


def longest_subsequences(strings: Collection[str], budget: Budget) -> list[str]:
    """Return every longest common subsequence, sorted. It is `[""]` if no letter is shared."""
    known: dict[frozenset[str], list[str]] = {}

    def search(rests: frozenset[str]) -> list[str]:
        if rests in known:
            return known[rests]
        budget.spend(len(rests))
        # Every longest subsequence begins with the common prefix: it could be put in front.
        prefix = common_prefix(rests)
        tails = _shared_letters_only({rest[len(prefix) :] for rest in rests})
        shortest = min(tails, key=lambda tail: (len(tail), tail))
        best = [shortest]
        if not all(shortest in tail or holds_in_order(tail, shortest) for tail in tails):
            best = [""]
            for letter in dict.fromkeys(shortest):
                budget.spend(len(tails))
                after = _after(letter, tails)
                if 1 + min(map(len, after)) < len(best[0]):
                    continue
                endings = search(after)
                budget.spend(len(endings))
                if 1 + len(endings[0]) > len(best[0]):
                    best = []
                if not best or 1 + len(endings[0]) == len(best[0]):
                    best += [letter + ending for ending in endings]
        known[rests] = [prefix + ending for ending in best]
        return known[rests]

    return sorted(search(frozenset(strings)))


def beam_subsequence(strings: Collection[str], width: int = 8) -> str:
    """Return a long common subsequence by beam search, in polynomial time."""
    beam = {frozenset(strings): ""}
    while True:
        longer = {
            _after(letter, rests): found + letter
            for rests, found in beam.items()
            for letter in sorted(_shared_letters(rests))
        }
        if not longer:
            return min(beam.values())
        roomiest = sorted(longer, key=lambda rests: (-min(map(len, rests)), longer[rests]))
        beam = {rests: longer[rests] for rests in roomiest[:width]}


def _after(letter: str, strings: Iterable[str]) -> frozenset[str]:
    return frozenset([string.partition(letter)[2] for string in strings])


def _shared_letters(strings: Collection[str]) -> set[str]:
    return set(next(iter(strings))).intersection(*strings)


def _shared_letters_only(strings: set[str]) -> set[str]:
    shared = _shared_letters(strings)
    if not shared:
        return {""}
    unshared = dict.fromkeys(map(ord, set("".join(strings)) - shared))
    return {string.translate(unshared) for string in strings}


def holds_in_order(string: str, pieces: Iterable[str]) -> bool:
    """Tell whether the pieces, or the letters of a string, are a subsequence of `string`."""
    for piece in pieces:
        _, found, string = string.partition(piece)
        if not found:
            return False
    return True
