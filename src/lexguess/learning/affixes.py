"""Write the entry classes as the rows of an affix table, with shared endings in sublexicons."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isqrt
from typing import NamedTuple

from lexguess.grammar.lexicon import END, ROOT, START
from lexguess.grammar.symbols import Symbols, escape_cell, split_tags
from lexguess.learning.classes import EntryClass, Speller
from lexguess.learning.microclasses import LEMMA_CELL
from lexguess.learning.morphophonemes import BARE
from lexguess.learning.names import Names, plain_name, spelt_out
from lexguess.learning.patterns import Row
from lexguess.learning.tag_names import tag_name
from lexguess.paradigms.substrings import common_prefix
from lexguess.reading.words import letters

HEADER = ("ID", "NEXT", "MPHON", "FEAT", "BASE", "FLAG", "COMMENT")

NO_PREFIX = "NoPrefix"
"""The sublexicon of the listed words that refuses a prefix."""

FEATURE = "PREFIX"

_FLAT_ROWS = 400
"""Up to so many rows, each class is easiest to read as a whole table of its own."""

_LARGEST_ZONE, _ZONE_TRIALS = 40, 40_000
"""These bound the search for sublexicons: a cell tries fewer zones, the more forms there are."""

_NAMED_PREFIXES = 200
"""Past so many prefixes, two numbers stand for each: HFST needs the square of its symbols."""

_Prefix = tuple[str, bool]
_Continuation = tuple[tuple[Symbols, Symbols], ...]
"""The tags and the symbols that are left of some forms, when what they share has been written."""


class _Form(NamedTuple):
    """One form of a class, with the model word's."""

    tags: Symbols
    prefix: _Prefix
    symbols: Symbols
    example: str


@dataclass(frozen=True)
class _Group:
    """Forms of a class that have one prefix, and what their tags and suffixes begin with."""

    lines: Sequence[_Form]
    tags: Symbols
    symbols: Symbols
    rest: _Continuation


def has_prefixes(classes: Sequence[EntryClass]) -> bool:
    """Tell whether any form has something before its stem, or lacks its lemma's prefix."""
    return any(any(one.prefixes[cell]) for one in classes for cell in one.cells)


def affix_rows(classes: Sequence[EntryClass], speller: Speller, order: Sequence[str]) -> list[Row]:
    """Return the prefixes, the classes and their sublexicons.

    `order` has all tag strings as the tables list them.
    """
    places, zero = {tags: place for place, tags in enumerate(order)}, speller.morphophonemes.zero
    tables = [_lines(entry_class, speller, places) for entry_class in classes]
    zones = _zones(tables, order) if sum(map(len, tables)) > _FLAT_ROWS else {}
    grouped = [_groups(lines, zones) for lines in tables]
    uses = Counter(group.rest for groups in grouped for group in groups)
    rows, flags = _prefix_rows(tables, zero) if has_prefixes(classes) else ([], {})
    names = Names(START, ROOT, NO_PREFIX)
    shared: dict[_Continuation, str] = {}
    for entry_class, groups in zip(classes, grouped, strict=True):
        own: list[list[str]] = []
        new: list[Row] = []
        for group in groups:
            flag = flags.get(group.lines[0].prefix, "")
            if uses[group.rest] + len(group.rest) >= uses[group.rest] * len(group.rest):
                own += (_row(END, x.symbols, x.tags, flag, x.example, zero) for x in group.lines)
                continue
            if group.rest not in shared:
                shared[group.rest] = names.first_free(_sublexicon_names(group, entry_class))
                block = [
                    _row(END, symbols, tags, "", line.example, zero)
                    for (tags, symbols), line in zip(group.rest, group.lines, strict=True)
                ]
                block[0][0] = shared[group.rest]
                new += block
            example = f"{group.lines[0].example}, {group.lines[1].example}"
            own.append(_row(shared[group.rest], group.symbols, group.tags, flag, example, zero))
        own[0][0] = entry_class.name
        own[0][HEADER.index("BASE")] = escape_cell("".join(entry_class.ending(LEMMA_CELL)), zero)
        rows += [*own, *new]
    return rows


def _sublexicon_names(group: _Group, entry_class: EntryClass) -> Iterator[str]:
    """Yield names that say what some endings are for, and show a form: `PastPlural_sangen`."""
    words = " ".join(
        tag_name(tag) or tag for tag in _common_tags([x.tags for x in group.lines])[-3:]
    )
    label = "".join(word[:1].upper() + word[1:] for word in plain_name(words or "Forms").split("_"))
    forms = [plain_name(line.example) for line in group.lines]
    yield from (f"{label}_{form}" for form in forms)
    yield from (f"{label}_{form}_of_{entry_class.name.partition('/')[0]}" for form in forms)


def _lines(entry_class: EntryClass, speller: Speller, places: Mapping[str, int]) -> list[_Form]:
    lines = []
    for cell in sorted(entry_class.cells, key=lambda cell: (places[cell[0]], cell[1])):
        example = speller.form(entry_class.example, entry_class, cell)
        prefix, ending = entry_class.prefixes[cell], entry_class.ending(cell)
        lines.append(
            _Form(split_tags(cell[0]), prefix, ending, "?" * (not entry_class.is_seen) + example)
        )
    return lines


def _prefix_rows(
    tables: Sequence[Sequence[_Form]], zero: str
) -> tuple[list[Row], dict[_Prefix, str]]:
    """Return the sublexicon Start, and the flag by which a suffix asks for each prefix."""
    examples: dict[_Prefix, str] = {("", False): ""}
    for line in (line for lines in tables for line in lines):
        examples[line.prefix] = examples.get(line.prefix) or line.example
    rows: list[Row] = [(START, ROOT, "", "", "", "", examples.pop(("", False)))]
    flags = {("", False): f"D.{FEATURE}"}
    for prefix, values in zip(sorted(examples), _flag_values(sorted(examples)), strict=True):
        text, bare = prefix
        setting = " ".join(f"P.{value}" for value in values)
        rows.append(
            _row(ROOT, (*letters(text), *[BARE] * bare), (), setting, examples[prefix], zero)
        )
        flags[prefix] = " ".join(f"R.{value}" for value in values)
    return rows, flags


def _flag_values(prefixes: Sequence[_Prefix]) -> list[list[str]]:
    """Return the features, with their values, that stand for each prefix."""
    if len(prefixes) > _NAMED_PREFIXES:
        places = (divmod(number, isqrt(len(prefixes))) for number in range(len(prefixes)))
        return [[f"GROUP.{group + 1}", f"{FEATURE}.{place + 1}"] for group, place in places]
    names = Names()
    return [[f"{FEATURE}.{names.first_free(_prefix_names(*prefix))}"] for prefix in prefixes]


def _prefix_names(text: str, is_bare: bool) -> Iterator[str]:
    name = plain_name(text or "none")
    yield name
    yield f"{name}_instead" if is_bare else f"{name}_apart" if text[-1:] == " " else name
    yield spelt_out(text) + "_instead" * is_bare


def _groups(lines: Sequence[_Form], zones: Mapping[Symbols, int]) -> list[_Group]:
    parts: dict[object, list[_Form]] = {}
    for line in lines:
        key = (zones[line.tags], line.prefix) if zones else line
        parts.setdefault(key, []).append(line)
    return list(map(_group, parts.values()))


def _group(lines: Sequence[_Form]) -> _Group:
    tags = common_prefix([line.tags for line in lines])
    symbols = common_prefix([line.symbols for line in lines])
    rest = tuple((line.tags[len(tags) :], line.symbols[len(symbols) :]) for line in lines)
    return _Group(lines, tags, symbols, rest)


def _common_tags(cells: Sequence[Symbols]) -> list[str]:
    """Return the tags that all cells have after the first, which is the part of speech."""
    return [tag for tag in cells[0][1:] if all(tag in cell for cell in cells)]


def _zones(tables: Sequence[Sequence[_Form]], order: Sequence[str]) -> dict[Symbols, int]:
    """Number the cells so that those of one number save most rows by sharing sublexicons."""
    columns: dict[Symbols, list[tuple[int, _Form]]] = {split_tags(tags): [] for tags in order}
    for number, lines in enumerate(tables):
        for line in lines:
            columns[line.tags].append((number, line))

    def rows_needed(cells: Sequence[Symbols]) -> int:
        parts: dict[tuple[int, _Prefix], list[_Form]] = {}
        for number, line in (item for cell in cells for item in columns[cell]):
            parts.setdefault((number, line.prefix), []).append(line)
        uses = Counter(_group(lines).rest for lines in parts.values() if len(lines) > 1)
        alone = len(parts) - uses.total()
        return alone + sum(min(n + len(rest), n * len(rest)) for rest, n in uses.items())

    zones: list[tuple[list[Symbols], int]] = []
    tried = max(2, _ZONE_TRIALS // sum(map(len, tables)))
    for alike in _alike_cells(columns):
        alone = rows_needed(alike)
        best = alone, len(zones), alone
        for place in _nearest_zones(alike[0], [cells for cells, _ in zones], tried):
            after = rows_needed([*zones[place][0], *alike])
            best = min(best, (after - zones[place][1], place, after), key=lambda option: option[0])
        _, place, rows = best
        zones[place : place + 1] = [
            ([*(zones[place][0] if place < len(zones) else ()), *alike], rows)
        ]
    return {cell: number for number, (cells, _) in enumerate(zones) for cell in cells}


def _alike_cells(columns: Mapping[Symbols, Sequence[tuple[int, _Form]]]) -> list[list[Symbols]]:
    """Group the cells where each class has the same before the ending that all classes share."""
    found: dict[object, list[Symbols]] = {}
    for cell, column in columns.items():
        if column:
            shared = len(common_prefix([line.symbols[::-1] for _, line in column]))
            starts = ((n, x.prefix, x.symbols[: len(x.symbols) - shared]) for n, x in column)
            found.setdefault((cell[:1], *starts), []).append(cell)
    return list(found.values())


def _nearest_zones(cell: Symbols, zones: Sequence[Sequence[Symbols]], most: int) -> list[int]:
    """Return the places of the zones that would have most tags in common with a cell."""
    shared = {
        place: len(_common_tags([cell, *cells]))
        for place, cells in enumerate(zones)
        if len(cells) < _LARGEST_ZONE and (len(cell) <= 2 or cells[0][0] == cell[0])
    }
    nearest = sorted((p for p in shared if shared[p] or len(cell) <= 2), key=lambda p: -shared[p])
    return sorted(nearest[:most])


def _row(
    next_: str, symbols: Symbols, tags: Symbols, flag: str, example: str, zero: str
) -> list[str]:
    features = " ".join(tag.removeprefix("+") for tag in tags)
    return ["", next_, escape_cell("".join(symbols), zero), features, "", flag, example]
