"""Tell a string that could be a word from one that is only the start of a word."""

from collections import Counter
from collections.abc import Iterable

_COMMON_END = 0.02


def final_letters(lemmas: Iterable[str]) -> frozenset[str]:
    """Return the letters that words commonly end in. A first part of a compound does so too."""
    counts = Counter(lemma[-1:] for lemma in lemmas)
    return frozenset(last for last, n in counts.items() if n >= _COMMON_END * counts.total())
