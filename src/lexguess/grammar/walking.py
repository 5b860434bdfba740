"""The walk through sublexicons that tables, explanations and prefixes all come from."""

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from typing import TypeVar

from lexguess.grammar.lexicon import Morph, Sublexicons

Path = TypeVar("Path")

ONE_ROUND = 2
"""The visits to a sublexicon that take a path round a loop once, as a table does."""


def walk(
    sublexicons: Sublexicons,
    first: str,
    starts: Iterable[Path],
    extend: Callable[[Path, Morph], Path | None],
    visits: int = ONE_ROUND,
    length: Callable[[Path], int] | None = None,
) -> Iterator[tuple[str, Path, tuple[int, ...]]]:
    """Yield each path from `first`, whole or not, with the sublexicon that it has come to.

    A path is whatever the caller keeps track of: `extend` adds a morph to one, or refuses it. None
    comes to a sublexicon more than `visits` times. The search is depth-first in the order of the
    lines or, given a path's `length`, shortest first. The third item sorts paths by their lines.
    """
    agenda: list[tuple[int, tuple[int, ...], tuple[str, ...], Path]] = []
    for place, path in enumerate(starts):
        heappush(agenda, (length(path) if length else 0, (place,), (first,), path))
    while agenda:
        _, order, names, path = heappop(agenda)
        yield names[-1], path, order
        for place, morph in enumerate(sublexicons.get(names[-1], ())):
            if names.count(morph.next) < visits and (longer := extend(path, morph)) is not None:
                size = length(longer) if length else 0
                heappush(agenda, (size, (*order, place), (*names, morph.next), longer))
