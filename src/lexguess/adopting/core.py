"""Choose a finite core table for each part of speech of a grammar.

A small paradigm is taken whole. Of a large one come the commonest cells: by Zipf's law of
abbreviation, those with the fewest tags and the shortest affixes. Then partition refinement adds a
cell for any classes that still have the same table, though their forms differ.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice

from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.notation import ASIDE, ERROR
from lexguess.adopting.signs import silent_symbols
from lexguess.fst.inflector import Variant, Wanted, any_tags
from lexguess.grammar.lexicon import Morph
from lexguess.grammar.symbols import Symbols

MOST_CELLS = 120
"""A paradigm of up to so many cells is its own core table."""
COMMON_CELLS = 60
"""So many are taken from a larger one."""

_TAG_COST = 5
"""A tag makes a cell as much rarer as so many symbols of its affixes do."""
_LOOKED_AT = 600
_MOST_TRIED = 30
_PROBES, _MOST_PROBES = 2, 8
_FEW_PREFIXES = 12
_STRAY_PART = 0.1
_STRAY_CLASS = 0.001
_LINE = 90

_Cells = dict[str, set[tuple[Symbols, Symbols]]]
"""The tags of some cells, the commonest first, with the prefix and the suffix of each form."""


def choose_core(inflector: AdoptedInflector, entries: Sequence[Morph]) -> list[str]:
    """Return the setting `core`, given the lines of the entries."""
    stems: dict[Variant, list[str]] = defaultdict(list)
    for morph in entries:
        stems[inflector.variant(inflector.outline.entry(morph))].append(morph.lower)
    for variant in list(stems):  # A guess can be in a class without the flags of its entries.
        stems.setdefault(variant._replace(flags=()), stems[variant][:_PROBES])
    paradigms = _Paradigms(inflector)
    parts: dict[str, dict[Variant, list[str]]] = defaultdict(dict)
    for variant in sorted(stems, key=lambda variant: -len(stems[variant])):
        cells = paradigms.plain(variant)
        for part, count in Counter(map(paradigms.part_of_speech, cells)).most_common():
            if part and count >= _STRAY_PART * len(cells):
                parts[part][variant] = [c for c in cells if paradigms.part_of_speech(c) == part]
    core: list[str] = []
    for part, tables in parts.items():
        if sum(len(stems[variant]) for variant in tables) < _STRAY_CLASS * len(entries):
            continue
        is_large = any(len(cells) > MOST_CELLS for cells in tables.values())
        size = COMMON_CELLS if is_large else MOST_CELLS
        chosen = dict.fromkeys(cell for cells in tables.values() for cell in cells[:size])
        whole = "" if is_large else paradigms.whole(part, tables, chosen)
        telling = _telling_cells(paradigms, {v: stems[v] for v in tables}, chosen)
        core += [whole, *_listed(part, telling)] if whole else _listed(part, [*chosen, *telling])
    return core


class _Paradigms:
    """The cells of each class, as far as they are looked at."""

    def __init__(self, inflector: AdoptedInflector) -> None:
        self.inflector, self._notation = inflector, inflector.outline.notation
        self._tags = cache(self._notation.tags)
        self._size = cache(lambda lower: len(self._notation.split(lower)))

    def part_of_speech(self, cell: str) -> str:
        return next((tag for tag in self._tags(cell) if not tag.endswith("+")), "")

    def _cost(self, morph: Morph) -> int:
        return _TAG_COST * len(self._tags(morph.upper)) + self._size(morph.lower)

    def cells(
        self,
        variant: Variant,
        most: int,
        barred: re.Pattern[str] = ERROR,
        wanted: Wanted = any_tags,
        visits: int = 1,
    ) -> _Cells:
        """Return the cells on the `most` cheapest paths that have no `barred` tag."""
        inflector, found = self.inflector, _Cells()
        allows = cache(lambda upper: not any(map(barred.match, self._tags(upper))))

        def follows(morph: Morph) -> bool:
            return allows(morph.upper) and inflector.is_plain(morph)

        paths = inflector.cheapest_paths(variant, most, follows, wanted, visits, self._cost)
        for _, prefix, ending in paths:
            affixes = inflector.read(prefix), inflector.read(ending)
            found.setdefault(ending.tags, set()).add(affixes)
        return found

    def among(self, variant: Variant, cells: Collection[str]) -> _Cells:
        """Return those of some cells that a class has."""
        starts = {cell[:size] for cell in cells for size in range(len(cell) + 1)}
        found = self.cells(variant, 10 * _LOOKED_AT, wanted=starts.__contains__)
        return {cell: affixes for cell, affixes in found.items() if cell in cells}

    def plain(self, variant: Variant) -> list[str]:
        """Return the commonest cells that have no loop, no second word and no tag set aside.

        Where many prefixes have tags, each cell takes only the first that it allows.
        """
        prefixes = dict.fromkeys(m.upper for m in self.inflector.outline.prefixes[variant.lexicon])
        if len(prefixes) <= _FEW_PREFIXES:
            return list(self.cells(variant, 2 * MOST_CELLS, ASIDE, self._has_only_tags))
        first = sorted(prefixes, key=lambda upper: len(self._tags(upper)))[:_FEW_PREFIXES]
        found: dict[str, str] = {}
        for start in first:
            for cell in self.cells(variant, 2 * MOST_CELLS, ASIDE, self._after(start)):
                if cell.startswith(start):
                    found.setdefault(cell[len(start) :], cell)
        return list(found.values())

    def _has_only_tags(self, tags: str) -> bool:
        return not self._notation.lemma(tags)

    def _after(self, start: str) -> Wanted:
        """Want the cells whose prefix has just these tags."""

        def wanted(tags: str) -> bool:
            rest = self._tags(tags[len(start) :])[:1]
            is_next = tags.startswith(start) and not (rest and rest[0].endswith("+"))
            return is_next and self._has_only_tags(tags)

        return cache(wanted)

    def whole(self, part: str, variants: Iterable[Variant], cells: Collection[str]) -> str:
        """Return an expression for any order of the cells' tags, unless a table would be large.

        Unlike a list, it takes in the cells that the grammar gains later.
        """
        cut = [
            (tags[: tags.index(part)], tags[tags.index(part) + 1 :])
            for tags in map(self._tags, cells)
        ]
        before = dict.fromkeys(tag for tags, _ in cut for tag in tags)
        after = dict.fromkeys(tag for _, tags in cut for tag in tags)
        allowed = {part, *before, *after}
        wanted = cache(
            lambda tags: allowed.issuperset(self._tags(tags)) and self._has_only_tags(tags)
        )
        for variant in variants:
            if len(self.cells(variant, 3 * MOST_CELLS, ASIDE, wanted, visits=2)) > MOST_CELLS:
                return ""
        return _any_of(before, "*") + re.escape(part) + _any_of(after, "*")


def _telling_cells(
    paradigms: _Paradigms, stems: dict[Variant, list[str]], chosen: Collection[str]
) -> list[str]:
    """Return the cells that tell apart the classes for which the `chosen` ones do not."""
    realiser = paradigms.inflector.realiser
    silent = silent_symbols(realiser.automata, realiser.deleted)
    tables = {variant: paradigms.among(variant, chosen) for variant in stems}

    def letters(variant: Variant) -> Hashable:
        return frozenset(
            (cell, *(tuple(s for s in side if s not in silent) for side in affixes))
            for cell, forms in tables[variant].items()
            for affixes in forms
        )

    added: dict[str, None] = {}
    for group in _tied(stems, letters):
        # One class in two lexicons is no choice for a user.
        group = list({(v.entry_class, v.flags): v for v in reversed(group)}.values())[::-1]
        probes = [stem for variant in group for stem in stems[variant][:_PROBES]][:_MOST_PROBES]
        _refine(paradigms, group, list(map(realiser.split, probes)), tables, added)
    return list(added)


def _refine(
    paradigms: _Paradigms,
    classes: list[Variant],
    probes: list[Symbols],
    tables: dict[Variant, _Cells],
    added: dict[str, None],
) -> None:
    """Add cells until the classes differ, on some stems, in their tables or nowhere."""
    surfaces = cache(paradigms.inflector.realiser.surfaces)
    further = cache(lambda variant: paradigms.cells(variant, _LOOKED_AT))

    def forms(cells: _Cells) -> Hashable:
        return frozenset(
            (cell, stem, form)
            for cell, affixes in cells.items()
            for prefix, suffix in affixes
            for stem in probes
            for form in surfaces(prefix + stem + suffix)
        )

    def split_by(cells: Collection[str], group: list[Variant]) -> list[list[Variant]]:
        return _tied(group, lambda variant: forms(paradigms.among(variant, cells)))

    agenda = _tied(classes, lambda variant: forms(tables[variant])) if classes[1:] else []
    agenda = [smaller for group in agenda for smaller in split_by(added, group)]
    for group in agenda:
        lists = list(map(further, group))
        cells = sorted({c: None for x in lists for c in x}, key=_place_in(lists))
        differing = (c for c in cells if any(x.get(c) != lists[0].get(c) for x in lists))
        for cell in islice(differing, _MOST_TRIED):
            if (smaller := split_by([cell], group)) != [group]:
                added[cell] = None
                agenda += smaller
                break


def _place_in(lists: Sequence[_Cells]) -> Callable[[str], int]:
    places = [{cell: place for place, cell in enumerate(cells)} for cells in lists]
    return lambda cell: min(some[cell] for some in places if cell in some)


def _tied(variants: Iterable[Variant], key: Callable[[Variant], Hashable]) -> list[list[Variant]]:
    """Return the groups of two or more that have the same key."""
    groups: dict[Hashable, list[Variant]] = defaultdict(list)
    for variant in variants:
        groups[key(variant)].append(variant)
    return [group for group in groups.values() if group[1:]]


def _listed(part: str, cells: Iterable[str]) -> Iterator[str]:
    """Yield expressions for just these cells, each short enough for a line."""
    ends: dict[str, list[list[str]]] = defaultdict(lambda: [[]])
    for cell in cells:
        before, found, end = cell.partition(part)
        lines = ends[before + found]
        if lines[-1] and len(_any_of([*lines[-1], end], before + found)) > _LINE:
            lines.append([])
        lines[-1].append(end)
    return (re.escape(start) + _any_of(x, "") for start, lines in ends.items() for x in lines)


def _any_of(texts: Collection[str], repeat: str) -> str:
    return f"({'|'.join(map(re.escape, texts))}){repeat}" if any(texts) else ""
