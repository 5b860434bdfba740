"""Part the cells of a very large table into blocks of cells that have most features in common."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache


@lru_cache(2**13)
def _features(cell: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]+", cell))


def related_blocks(cells: Sequence[str], most: int) -> Iterator[frozenset[str]]:
    """Halve the cells by the feature that parts them most evenly, until `most` are left."""
    if len(cells) <= most:
        yield frozenset(cells)
        return
    counts = Counter(feature for cell in cells for feature in sorted(_features(cell)))
    best = min(counts, key=lambda feature: abs(2 * counts[feature] - len(cells)), default="")
    ordered = sorted(cells, key=lambda cell: best not in _features(cell))
    is_even = len(cells) <= 5 * counts[best] <= 4 * len(cells)
    middle = counts[best] if is_even else len(cells) // 2
    yield from related_blocks(ordered[:middle], most)
    yield from related_blocks(ordered[middle:], most)


def most_related(cells: Iterable[str], block: Collection[str]) -> list[str]:
    """Return cells in the order of how many features they share with those of a block."""
    counts = Counter(feature for cell in block for feature in _features(cell))
    return sorted(cells, key=lambda cell: (-sum(counts[f] for f in _features(cell)), cell))
