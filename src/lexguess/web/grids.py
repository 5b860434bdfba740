"""Arrange the cells of a table in rows and columns, as a grammar book does, by their tags alone.

Two tags are of one category, such as case, if two cells differ in nothing else. Cells with the same
categories make a block. One of those gives the columns, and the others the rows.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from lexguess.grammar.symbols import split_tags

_MOST_COLUMNS, _MOST_ROWS, _FEWEST_CELLS = 6, 16, 3

Tags = tuple[str, ...]
_Values = Mapping[str, str]
"""A cell's tag in each category, which is named after its first tag. Unmarked, it is empty."""


@dataclass(frozen=True)
class Grid:
    """A part of a table. A list has one column, without tags."""

    caption: Tags
    columns: Sequence[Tags]
    rows: Sequence[tuple[Tags, Sequence[str | None]]]
    """Each has its tags, and for each column a cell or none."""


def tags_of(cell: str) -> Tags:
    """Return a cell's tags. Text that is no tag stands for itself."""
    return split_tags(cell) or (cell,) * bool(cell)


def common_tags(cells: Iterable[str]) -> Tags:
    """Return the tags that all the cells have, such as the part of speech."""
    first, *rest = [*map(tags_of, cells)] or [()]
    return tuple(tag for tag in first if all(tag in other for other in rest))


@lru_cache(256)
def grids(cells: tuple[str, ...]) -> list[Grid]:
    """Return grids that have each cell once, in the order of the cells as far as may be."""
    common = common_tags(cells)
    own = {cell: tuple(tag for tag in tags_of(cell) if tag not in common) for cell in cells}
    found, rest = list[Grid](), list[str]()
    for block in _blocks(own):
        is_distinct = len({tuple(values.items()) for values in block.values()}) == len(block)
        if is_distinct and len(block) >= _FEWEST_CELLS:
            found += _arranged(block)
        else:
            rest += block
    rows = [(own[cell] or common, [cell]) for cell in cells if cell in rest]
    return found + [Grid((), [()], rows)] * bool(rows)


def _categories(cells: Iterable[Tags]) -> dict[str, str]:
    rivals: dict[frozenset[str], list[str]] = defaultdict(list)
    together: set[frozenset[str]] = set()
    for tags in cells:
        together.update(map(frozenset, combinations(tags, 2)))
        for tag in tags:
            rivals[frozenset(tags) - {tag}].append(tag)
    groups = {tag: [tag] for tags in rivals.values() for tag in tags}
    counts = Counter(tag for tags in rivals.values() for tag in tags)
    # Long series and common tags go first, so that a chance pair takes no tag from its category.
    for series in sorted(rivals.values(), key=len, reverse=True):
        first, *others = sorted(series, key=lambda tag: -counts[tag])
        for other in others:
            one, two = groups[first], groups[other]
            if one is not two and all(frozenset([a, b]) not in together for a in one for b in two):
                one += two
                groups |= dict.fromkeys(two, one)
    return {tag: group[0] for tag, group in groups.items()}


def _blocks(cells: Mapping[str, Tags]) -> Iterable[dict[str, _Values]]:
    """Group the cells. One that only adds a tag to another, as a plural may, goes with that."""
    category, known = _categories(cells.values()), set(map(frozenset, cells.values()))

    def plainest(tags: frozenset[str]) -> frozenset[str]:
        shorter = (tags - {tag} for tag in sorted(tags))
        return next((plainest(other) for other in shorter if other and other in known), tags)

    blocks: dict[frozenset[str], list[str]] = defaultdict(list)
    for cell, tags in cells.items():
        blocks[frozenset(category[tag] for tag in plainest(frozenset(tags)))].append(cell)
    for members in blocks.values():
        longest = sorted((cells[cell] for cell in members), key=len, reverse=True)
        blank = {category[tag]: "" for tags in longest for tag in tags}
        yield {cell: blank | {category[tag]: tag for tag in cells[cell]} for cell in members}


def _arranged(block: Mapping[str, _Values]) -> list[Grid]:
    values = {
        name: sorted(dict.fromkeys(own[name] for own in block.values()), key=bool)
        for name in next(iter(block.values()))
    }
    caption = tuple(tag for tags in values.values() if len(tags) == 1 for tag in tags if tag)
    varying = [name for name in values if len(values[name]) > 1]

    def rows(across: str) -> dict[Tags, dict[str, str]]:
        found: dict[Tags, dict[str, str]] = defaultdict(dict)
        for cell, own in block.items():
            key = tuple(own[name] for name in varying if name != across and own[name])
            found[key][own.get(across, "")] = cell
        return found

    def merit(name: str) -> tuple[float, bool, int]:
        height, width = len(rows(name)), len(values[name])
        return round(len(block) / (height * width), 1), width <= height, -width

    narrow = [name for name in varying if len(values[name]) <= _MOST_COLUMNS]
    across = max(reversed(narrow), key=merit) if narrow and len(varying) > 1 else ""
    down = [name for name in varying if name != across]
    is_sparse = bool(across) and merit(across)[0] < 0.5
    if len(down) > 1 and (len(rows(across)) > _MOST_ROWS or is_sparse):
        outer = down[0]
        parts = ({c: own for c, own in block.items() if own[outer] == x} for x in values[outer])
        return [grid for part in parts for grid in _arranged(part)]
    columns = values[across] if across and not is_sparse else [""]
    lines = rows("" if is_sparse else across).items()
    cells = [(tags, [own.get(column) for column in columns]) for tags, own in lines]
    return [Grid(caption, [(tag,) * bool(tag) for tag in columns], cells)]
