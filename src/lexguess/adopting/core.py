"""Choose a finite core table for each part of speech of a grammar."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.notation import ASIDE
from lexguess.fst.inflector import Variant
from lexguess.grammar.lexicon import Morph

MOST_CELLS = 150
"""The size that a core table aims at."""

_LOOKED_AT = 3_000
_LARGEST_CLASSES = 3
_MOST_FLAGGED = 50
_STRAY_PART = 0.1
_STRAY_CLASS = 0.001
_OPTIONAL = 0.95

_Cell = tuple[str, ...]


def choose_core(inflector: AdoptedInflector, entries: Sequence[Morph]) -> list[str]:
    """Return the setting `core`, given the lines of the entries."""
    sizes = Counter(morph.next for morph in entries)
    variants = [(v, size) for name, size in sizes.most_common() for v in inflector.variants(name)]
    parts: dict[str, list[Variant]] = defaultdict(list)
    totals: Counter[str] = Counter()
    for variant, size in [*variants, *_flagged_variants(inflector, entries)]:
        counts = Counter(map(_part_of_speech, _cells(inflector, [variant], (), 30)))
        for part, count in counts.most_common():
            if part and count >= _STRAY_PART * counts.total():
                parts[part].append(variant)
                totals[part] += size
    return [
        _expression(inflector, part, names)
        for part, names in parts.items()
        if totals[part] >= _STRAY_CLASS * sum(sizes.values())
    ]


def _flagged_variants(
    inflector: AdoptedInflector, entries: Sequence[Morph]
) -> Iterator[tuple[Variant, int]]:
    """Yield the commonest variants that have flags of their own, which may open further cells."""
    counts = Counter((morph.next, morph.flags) for morph in entries if morph.flags)
    for (name, flags), size in counts.most_common(_MOST_FLAGGED):
        yield inflector.variants(name)[0]._replace(flags=flags), size


def _part_of_speech(cell: _Cell) -> str:
    return next((tag for tag in cell if not tag.endswith("+")), "")


def _cells(
    inflector: AdoptedInflector,
    classes: Sequence[Variant],
    dropped: Collection[str],
    most: int,
    visits: int = 1,
) -> dict[_Cell, None]:
    """Return the shortest cells that have no loop, no second word and no tag that is set aside."""
    notation = inflector.outline.notation
    verdicts: dict[str, bool] = {}

    def follows(morph: Morph) -> bool:
        if morph.upper not in verdicts:
            tags = notation.tags(morph.upper)
            verdicts[morph.upper] = not any(ASIDE.match(tag) or tag in dropped for tag in tags)
        return verdicts[morph.upper] and inflector.is_plain(morph)

    def wanted(tags: str) -> bool:
        return not notation.lemma(tags)

    return {
        tuple(notation.tags(ending.tags)): None
        for name in classes
        for _, ending in inflector.shortest_paths(name, most, follows, wanted, visits)
    }


def _expression(inflector: AdoptedInflector, part: str, classes: Sequence[Variant]) -> str:
    """Leave out the optional tags that multiply a table most, and then its longest cells."""
    dropped: set[str] = set()
    largest = classes[:_LARGEST_CLASSES]

    def tables(visits: int) -> Iterator[list[_Cell]]:
        for name in largest:
            cells = _cells(inflector, [name], dropped, _LOOKED_AT, visits)
            yield [cell for cell in cells if _part_of_speech(cell) == part]

    while len(table := max(tables(1), key=len)) > MOST_CELLS and (tag := _most_optional(table)):
        dropped.add(tag)
    cells = [c for c in _cells(inflector, classes, dropped, 1000) if _part_of_speech(c) == part]
    before = dict.fromkeys(tag for cell in cells for tag in cell[: cell.index(part)])
    after = dict.fromkeys(tag for cell in cells for tag in cell[cell.index(part) + 1 :])
    dropped = set(inflector.outline.tags - {part, *before, *after})
    lengths = sorted(len(cell) - cell.index(part) - 1 for cell in max(tables(2), key=len))
    repeat = "*"
    if len(lengths) > MOST_CELLS:
        longest = lengths[MOST_CELLS]
        is_far_over = sum(length <= longest for length in lengths) > 3 * MOST_CELLS
        repeat = f"{{0,{max(longest - is_far_over, lengths[0])}}}"
    return _choice(before, "*") + re.escape(part) + _choice(after, repeat)


def _most_optional(table: Sequence[_Cell]) -> str | None:
    """Return the commonest tag whose cells are, without it, cells too."""
    known = set(table)
    counts = Counter(tag for cell in table for tag in dict.fromkeys(cell))
    optional = Counter(
        tag for cell in table for tag in set(cell) if tuple(t for t in cell if t != tag) in known
    )
    return next((t for t, count in counts.most_common() if optional[t] >= _OPTIONAL * count), None)


def _choice(tags: Collection[str], repeat: str) -> str:
    return f"({'|'.join(map(re.escape, tags))}){repeat}" if tags else ""
