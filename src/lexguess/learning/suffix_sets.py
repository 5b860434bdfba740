"""Gather the sets of suffixes, and give them the triggers by which they change a stem.

Each change has one trigger in the whole grammar. Changes that happen in the same cells share it,
so a set of suffixes that was seen with one of them takes them all: t to d wherever k drops.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from lexguess.learning.factors import Factors, is_whole
from lexguess.learning.microclasses import LEMMA_CELL, Cell
from lexguess.learning.morphophonemes import Change, Morphophonemes, Segment, Site, Spread
from lexguess.learning.phonology import symbols

_ODD_WORD = 20
"""One word does not get to put new triggers on the suffixes of more than so many."""
_AMPLE_TRIGGERS = 10
_MOST_WITH_BORROWED = 3
_LEAST_LIKENESS = 0.9


@dataclass(eq=False)
class SuffixSet:
    """The suffix of each cell, and the cells that have each trigger."""

    kind: str
    suffixes: Mapping[Cell, str]
    spread: dict[Change, frozenset[Cell]] = field(default_factory=dict)
    triggers: dict[int, frozenset[Cell]] = field(default_factory=dict)
    size: int = 0
    """How many words take it."""
    is_completed: bool = False
    """No table has all its cells."""

    @cached_property
    def tags(self) -> frozenset[str]:
        """The tags of its cells."""
        return frozenset(tags for tags, _ in self.suffixes)

    def triggers_at(self, cell: Cell) -> tuple[int, ...]:
        """Return the triggers that a cell's suffix begins with."""
        return tuple(sorted([n for n, cells in self.triggers.items() if cell in cells]))


@dataclass(frozen=True)
class Stems:
    """The words of one microclass, the sites of their stems, and their set of suffixes."""

    factors: Factors
    sites: tuple[Site, ...]
    suffix_set: SuffixSet


def gather_suffix_sets(every: Iterable[Factors], morphophonemes: Morphophonemes) -> list[Stems]:
    """Give each microclass the first set with its suffixes where its changes keep their cells."""
    by_suffixes: dict[object, list[SuffixSet]] = defaultdict(list)
    found = []
    for factors in every:
        sites, spread = morphophonemes.of_gaps(factors.gaps)
        alike = by_suffixes[factors.kind, frozenset(factors.suffixes.items())]
        options = ((one, _fitted(factors, sites, spread, one)) for one in alike)
        home, own = next(((one, own) for one, own in options if own is not None), (None, spread))
        if home is None:
            alike.append(home := SuffixSet(factors.kind, factors.suffixes))
            home.is_completed = not is_whole(factors)
        home.spread |= own
        home.size += len(factors.words)
        found.append(Stems(factors, sites, home))
    return found


def _fitted(
    factors: Factors, sites: Sequence[Site], spread: Spread, home: SuffixSet
) -> Spread | None:
    """Return the cells that the changes would have in a set, or None if it cannot take them."""
    whole = is_whole(factors)

    def agree(one: frozenset[Cell], other: frozenset[Cell]) -> bool:
        return one == other if whole else all(tags not in factors.given for tags, _ in one ^ other)

    fitted = {}
    for change, cells in spread.items():
        known = [home.spread[change]] if change in home.spread else home.spread.values()
        same = next((other for other in known if agree(cells, other)), None)
        if same is None and (change in home.spread or home.size > _ODD_WORD * len(factors.words)):
            return None
        fitted[change] = same or cells
    changes = (segment.changes for site in sites for segment in site)
    return fitted if all(_are_apart(map(fitted.__getitem__, own)) for own in changes) else None


def _are_apart(cell_sets: Iterable[frozenset[Cell]]) -> bool:
    return all(one.isdisjoint(other) for one, other in combinations(cell_sets, 2))


def assign_triggers(stems: Sequence[Stems], vowels: Collection[str]) -> dict[Change, int]:
    """Return the trigger of each change, and put the triggers in the sets. It colours a graph."""
    counts: Counter[Change] = Counter()
    homes: dict[Change, dict[SuffixSet, frozenset[Cell]]] = defaultdict(dict)
    for one in stems:
        for change in (c for site in one.sites for segment in site for c in segment.changes):
            counts[change] += len(one.factors.words)
            homes[change][one.suffix_set] = one.suffix_set.spread[change]

    def sort(change: Change) -> tuple[bool, bool, bool]:
        return (change.old or change.new) in vowels, not change.old, not change.new

    sorts: list[set[tuple[bool, bool, bool]]] = []
    numbers = {}
    for change, _ in counts.most_common():
        own = homes[change]
        merits = {
            number: (sum(one.size for one in own if number in one.triggers), sort(change) in held)
            for number, held in enumerate(sorts)
            if all(one.triggers.get(number, cells) == cells for one, cells in own.items())
        }
        best = max(merits, key=merits.__getitem__, default=None)
        if best is None or (not any(merits[best]) and len(sorts) < _AMPLE_TRIGGERS):
            best = len(sorts)
            sorts.append(set())
        sorts[best].add(sort(change))
        numbers[change] = best
        for home, cells in own.items():
            home.triggers[best] = cells
    return numbers


def lend_triggers(sets: Sequence[SuffixSet], is_vowel: Collection[str]) -> None:
    """Give sets the triggers of others whose suffixes begin alike: with a vowel, or not at all."""
    shapes = {
        one: {
            cell: "".join("CV"[s in is_vowel] for s in symbols(x)[:1])
            for cell, x in one.suffixes.items()
        }
        for one in sets
    }
    lenders = [(one, dict(one.triggers)) for one in sorted(sets, key=lambda one: -one.size)]
    for one, shape in shapes.items():
        for other, triggers in lenders:
            if (
                triggers
                and other.tags == one.tags
                and shapes[other][LEMMA_CELL] == shape[LEMMA_CELL]
            ):
                same = sum(shapes[other].get(cell) == start for cell, start in shape.items())
                for number, cells in (
                    triggers.items() if same >= _LEAST_LIKENESS * len(shape) else ()
                ):
                    if len(one.triggers) < _MOST_WITH_BORROWED:
                        whole = {tags for tags, _ in cells}
                        one.triggers.setdefault(
                            number, frozenset(c for c in shape if c[0] in whole)
                        )


def takes(home: SuffixSet, segments: Iterable[Segment], numbers: Mapping[Change, int]) -> bool:
    """Tell whether a set has the trigger of each change, and never two for one morphophoneme."""
    return all(
        all(numbers[change] in home.triggers for change in segment.changes)
        and _are_apart(home.triggers[numbers[change]] for change in segment.changes)
        for segment in segments
    )
