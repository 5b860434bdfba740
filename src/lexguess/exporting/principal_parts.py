"""Choose the few cells that say most about how a word inflects.

These are static principal parts, chosen greedily: each next cell is the one that
adds most to the entropy of the words' patterns in the cells so far.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from math import log2
from os.path import commonprefix

from lexguess.grammar.entries import Form

_MOST = 4
_LEAST_BITS = 0.1
_NEARLY = 0.85
"""An earlier cell is the more basic one, and wins if it tells this share of what the best does."""

_Pattern = tuple[tuple[str, str], ...]
"""What each form of a cell takes from the end of the lemma, and adds."""


def principal_cells(models: Sequence[tuple[str, Sequence[Form], int]]) -> list[str]:
    """Return the cells' tags, given lemmas with their tables and how many words go like each."""
    sizes = [size for _, _, size in models]
    cells: dict[str, dict[int, _Pattern]] = defaultdict(dict)
    for number, (lemma, table, _) in enumerate(models):
        for tags, form in table:
            start = len(commonprefix([lemma, form]))  # noqa: RUF071
            cells[tags][number] = (*cells[tags].get(number, ()), (lemma[start:], form[start:]))
    useful = [tags for tags in cells if _is_useful(cells[tags], sizes)]
    groups, chosen = [0] * len(models), list[str]()
    while useful and len(chosen) < _MOST:
        splits = {tags: _split(groups, cells[tags]) for tags in useful}
        so_far = _entropy(groups, sizes)
        gains = {tags: _entropy(split, sizes) - so_far for tags, split in splits.items()}
        best = max(gains.values())
        if chosen and best < _LEAST_BITS:
            break
        chosen.append(next(tags for tags in useful if gains[tags] >= _NEARLY * best - 1e-9))
        groups = splits[chosen[-1]]
        useful.remove(chosen[-1])
    return [tags for tags in cells if tags in chosen]


def _is_useful(patterns: Mapping[int, _Pattern], sizes: Sequence[int]) -> bool:
    """Tell whether many words have the cell, with another form in it than their lemma."""
    shown = sum(sizes[number] for number, pattern in patterns.items() if pattern != (("", ""),))
    return 4 * shown >= sum(sizes)


def _split(groups: Sequence[int], patterns: Mapping[int, _Pattern]) -> list[int]:
    numbers: dict[object, int] = {}
    keys = ((group, patterns.get(place)) for place, group in enumerate(groups))
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def _entropy(groups: Sequence[int], sizes: Sequence[int]) -> float:
    totals: Counter[int] = Counter()
    for group, size in zip(groups, sizes, strict=True):
        totals[group] += size
    whole = sum(sizes)
    return -sum(size / whole * log2(size / whole) for size in totals.values())
