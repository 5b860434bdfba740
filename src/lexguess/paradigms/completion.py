"""Paradigm cell filling by analogy: given ring, rang, rung, complete sing to sang, sung."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

from lexguess.paradigms.analogy import Chances
from lexguess.paradigms.blocks import most_related, related_blocks
from lexguess.paradigms.graphemes import Graphemes
from lexguess.paradigms.harmony import Harmony
from lexguess.paradigms.substrings import matching_blocks
from lexguess.paradigms.voting import Vote
from lexguess.paradigms.vowels import vowels_as_written
from lexguess.paradigms.zones import Row, ZonedCell, find_zones
from lexguess.reading.frames import Frame
from lexguess.reading.inflection_tables import InflectionTable, given_tables, part_of_speech

_LEMMA = ""
"""The cell that holds the lemma. No features are empty."""

ROUNDS = 4
_SURE = 0.8
_CELLWISE_WEIGHT = 0.4
_MOST_CELLS, _BLOCK = 150, 40
"""Each cell is compared with each other. So a table of more cells is filled in blocks."""
_ANCHORS = 2
_AMPLE_FORMS = 30
"""Words with so many given forms show enough pairs of cells without self-training."""

_Gap = tuple[int, str]


@dataclass(frozen=True, slots=True)
class Completion:
    """A table with its cells filled, and by their features how likely each new form is right.

    A cell stays empty if no table has a form for it, or if its own table has nothing to go by.
    """

    table: InflectionTable
    confidence: dict[str, float]


def complete_tables(
    tables: Iterable[InflectionTable] | Frame, train: Iterable[InflectionTable] | Frame = ()
) -> list[Completion]:
    """Return the tables, in order, with a form in each empty cell. Given forms never change.

    It learns from the tables themselves and from those of `train`, each part of speech apart.
    """
    tables = given_tables(tables)
    every = [*tables, *given_tables(train)]
    parts: dict[str, list[int]] = defaultdict(list)
    for number, table in enumerate(every):
        parts[min((part_of_speech(cell) for cell, _ in table.cells), default="")].append(number)
    filled: dict[int, dict[str, tuple[str, float]]] = {}
    for numbers in parts.values():
        wanted = [
            [cell for cell, form in every[number].cells if not form and number < len(tables)]
            for number in numbers
        ]
        if any(wanted):
            rows = _rows([every[number] for number in numbers])
            filled.update(zip(numbers, _fill_in_blocks(rows, wanted), strict=True))
    return [_completion(table, filled.get(number, {})) for number, table in enumerate(tables)]


def _completion(table: InflectionTable, filled: dict[str, tuple[str, float]]) -> Completion:
    cells = tuple(
        (cell, filled[cell][0] if not form and cell in filled else form)
        for cell, form in table.cells
    )
    confidence = {cell: chance for cell, (_, chance) in filled.items()}
    return Completion(replace(table, cells=cells), confidence)


def _rows(tables: Sequence[InflectionTable]) -> list[Row]:
    """Return each table's first form in each cell, and its lemma unless lemmas are mere labels."""
    rows = [{cell: form for cell, form in reversed(table.cells) if form} for table in tables]
    alike = [
        any(
            2 * sum(n for _, _, n in matching_blocks(table.lemma, form)) >= len(table.lemma)
            for form in row.values()
        )
        for table, row in zip(tables, rows, strict=True)
        if table.lemma and row
    ]
    has_lemmas = 2 * sum(alike) > len(alike)
    return [
        dict(sorted(row.items())) | ({_LEMMA: table.lemma} if has_lemmas and table.lemma else {})
        for table, row in zip(tables, rows, strict=True)
    ]


def _fill_in_blocks(
    rows: Sequence[Row], wanted: Sequence[Sequence[str]]
) -> list[dict[str, tuple[str, float]]]:
    """Fill a large table part by part, so that the cost grows with its cells, not their square."""
    cells = sorted({cell for row in rows for cell in row} - {_LEMMA})
    if len(cells) <= _MOST_CELLS:
        return _fill(rows, wanted, ROUNDS)
    filled: list[dict[str, tuple[str, float]]] = [{} for _ in rows]
    rounds = 1 if sum(map(len, rows)) >= _AMPLE_FORMS * len(rows) else ROUNDS
    for block in related_blocks(cells, _BLOCK):
        gaps = [[cell for cell in own if cell in block] for own in wanted]
        if any(gaps):
            shown = {_LEMMA, *block}
            # A word with few forms in the block brings those of its others that are most like it.
            for row in compress(rows, gaps):
                if (lacking := _ANCHORS - len(row.keys() & shown - {_LEMMA})) > 0:
                    shown.update(most_related(row.keys() - shown, block)[:lacking])
            some = [{cell: form for cell, form in row.items() if cell in shown} for row in rows]
            for own, more in zip(filled, _fill(some, gaps, rounds), strict=True):
                own |= more
    return filled


def _fill(
    written: Sequence[Row], wanted: Sequence[Sequence[str]], rounds: int
) -> list[dict[str, tuple[str, float]]]:
    """Return, for each row, a form and its chance for each wanted cell that can be filled."""
    forms = [form for row in written for form in row.values()]
    graphemes = Graphemes.of(forms)
    vowels = set(map(graphemes.pack, vowels_as_written(forms)))
    given = [{cell: graphemes.pack(form) for cell, form in row.items()} for row in written]
    columns: dict[str, list[str]] = defaultdict(list)
    for row in given:
        for cell, form in row.items():
            columns[cell].append(form)
    harmony = Harmony(columns)
    rows: list[Row] = [
        {cell: harmony.neutralise(form) for cell, form in row.items()} for row in given
    ]
    gaps = [(n, cell) for n, cells in enumerate(wanted) for cell in cells if cell in columns]
    gaps = [(number, cell) for number, cell in gaps if rows[number]]
    places = find_zones(rows)
    chances = _candidates(rows, places, vowels, gaps, rounds)
    # A zone hides its exceptions, so a doubtful form is also sought with each cell as a zone.
    doubtful = [gap for gap in gaps if max(chances[gap].values(), default=0) < _SURE]
    if doubtful:
        apart = {cell: ZonedCell(zone) for zone, cell in enumerate(sorted(columns))}
        for gap, second in _candidates(rows, apart, vowels, doubtful, 1).items():
            if second:
                chances[gap] = {
                    form: (1 - _CELLWISE_WEIGHT) * chances[gap].get(form, 0)
                    + _CELLWISE_WEIGHT * second.get(form, 0)
                    for form in chances[gap] | second
                }
    filled: list[dict[str, tuple[str, float]]] = [{} for _ in rows]
    for number, cell in gaps:
        if cell in given[number]:
            filled[number][cell] = written[number][cell], 1.0
            continue
        options = chances[number, cell] or {_fallback_form(rows[number], places, cell): 0.0}
        best = max(options, key=options.__getitem__)
        form = harmony.restore(best, cell, list(given[number].values()))
        filled[number][cell] = graphemes.unpack(form), options[best]
    return filled


def _candidates(
    rows: list[Row], places: dict[str, ZonedCell], vowels: set[str], gaps: list[_Gap], rounds: int
) -> dict[_Gap, Chances]:
    """Return the chances of forms for each row and cell, with the cells in these zones."""
    vote = Vote(rows, places, vowels)
    unknown = {(n, places[cell].zone) for n, cell in gaps if places[cell].zone not in vote.stems[n]}
    voted = vote.predict(sorted(unknown), rounds)
    # A zone is as sure as there are words to show that its cells go together.
    tried: dict[int, int] = defaultdict(int)
    failed: dict[int, int] = defaultdict(int)
    for row, stems in zip(rows, vote.stems, strict=True):
        for cell, form in row.items():
            tried[places[cell].zone] += 1
            failed[places[cell].zone] += places[cell].stem(form) != stems.get(places[cell].zone)
        for zone in stems:
            tried[zone] -= 1
    chances = {}
    for number, cell in gaps:
        place = places[cell]
        sure = (tried[place.zone] - failed[place.zone] + 2) / (tried[place.zone] + 2.5)
        known = vote.stems[number].get(place.zone)
        stems_here = {known: sure} if known else voted.get((number, place.zone), {})
        chances[number, cell] = {
            place.prefix + stem + place.suffix: chance for stem, chance in stems_here.items()
        }
    return chances


def _fallback_form(row: Row, places: dict[str, ZonedCell], cell: str) -> str:
    """Put a cell's affixes on the row's shortest stem, when no example leads to the cell."""
    stem = min((places[other].stem(form) or form for other, form in row.items()), key=len)
    return places[cell].prefix + stem + places[cell].suffix
