"""Count labels in contexts, and smooth the counts by interpolating with shorter contexts.

A context is a string that backs off by losing its last letter. So an ending is spelt backwards:
`ukla`, for *alku*, backs off to `ukl`, `uk`, `u` and the empty context.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from math import log
from typing import TypeVar

_CACHE = 2**14
_UNSEEN_LABEL = 1e-4

BackoffCounts = dict[str, dict[str, float]]
"""The count of each label in each context. A plain dictionary, so that `marshal` can store it."""

Estimator = Callable[[str, str], float]
"""A function of a context and a label."""

Label = TypeVar("Label")


def add(counts: dict[Label, float], label: Label, count: float) -> None:
    """Count a label."""
    counts[label] = counts.get(label, 0) + count


def add_with_backoff(counts: BackoffCounts, context: str, label: str, count: float) -> None:
    """Count a label in a context, and in all that it backs off to."""
    for size in range(len(context) + 1):
        add(counts.setdefault(context[:size], {}), label, count)


def interpolated(counts: BackoffCounts, strength: float, base: float, per_label: int) -> Estimator:
    """Return P(label | context). The empty context backs off to the probability `base`.

    A context seen n times, with t distinct labels, gets the weight n / (n + k), and the next
    shorter one the rest, where k = strength + per_label * t. With `per_label` 0 this is Dirichlet
    smoothing, and with 1 it is Witten-Bell smoothing with a pseudo-count.
    """

    @lru_cache(_CACHE)
    def total(context: str) -> float:
        return sum(counts[context].values())

    @lru_cache(_CACHE)
    def probability(context: str, label: str) -> float:
        shorter = probability(context[:-1], label) if context else base
        if not (seen := counts.get(context)):
            return shorter
        k = strength + per_label * len(seen)
        return (seen.get(label, 0) + k * shorter) / (total(context) + k)

    return probability


def pmi(counts: BackoffCounts, strength: float) -> Estimator:
    """Return the pointwise mutual information, log P(label | context) / P(label), by Witten-Bell.

    It is log 2 for a class that has 40% of the words in *-us*, and 20% of all.
    """
    share = interpolated(counts, strength, _UNSEEN_LABEL, per_label=1)
    return lru_cache(_CACHE)(lambda context, label: log(share(context, label) / share("", label)))


def discounted(
    counts: Mapping[Label, float], discount: float, strength: float
) -> tuple[dict[Label, float], float]:
    """Return each label's share by absolute discounting, and the mass left for backing off.

    With a discount of 0.5 and a strength of 1, the counts 3 and 1 get 0.5 and 0.1, and leave 0.4.
    """
    total = sum(counts.values()) + strength
    shares = {label: max(count - discount, 0) / total for label, count in counts.items()}
    return shares, 1 - sum(shares.values())
