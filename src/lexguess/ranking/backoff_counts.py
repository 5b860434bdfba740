"""Count labels by how their texts begin, and say how much likelier a beginning makes a label."""

from collections.abc import Callable
from functools import lru_cache
from math import log

_CACHE = 2**14

Tallies = dict[str, dict[str, float]]
"""For each start of a text, the empty one too, how many words of each label have it."""


def add(tallies: Tallies, text: str, label: str, count: float) -> None:
    """Count a label for one text."""
    tally = tallies.setdefault(text, {})
    tally[label] = tally.get(label, 0) + count


def add_starts(tallies: Tallies, text: str, label: str, count: float) -> None:
    """Count a label for each start of a text."""
    for size in range(len(text) + 1):
        add(tallies, text[:size], label, count)


def gains(tallies: Tallies, strength: float) -> Callable[[str, str], float]:
    """Return a function for the log of how much likelier a text's start makes a label."""

    @lru_cache(_CACHE)
    def share(text: str, label: str) -> float:
        shorter, tally = share(text[:-1], label) if text else 1e-4, tallies.get(text, {})
        leaning = strength + len(tally)
        return (tally.get(label, 0) + leaning * shorter) / (sum(tally.values()) + leaning)

    return lru_cache(_CACHE)(lambda text, label: log(share(text, label) / share("", label)))
