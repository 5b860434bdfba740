"""Read inflection tables, with a row for each form or a column for each cell."""

import gc
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from lexguess.faults import Fault, Origin, gathering, raise_errors
from lexguess.reading.annotations import (
    NO_ANNOTATION,
    Annotation,
    annotation_columns,
    annotation_in,
)
from lexguess.reading.features import part_of_speech as part_of_speech
from lexguess.reading.features import tags as tags
from lexguess.reading.frames import NAME, Frame, Table, as_file, in_frame, is_frame
from lexguess.reading.records import Record, Sheet, regularity, text_sheets
from lexguess.reading.table_cells import Draft, is_spreadsheet_error, read_cell
from lexguess.reading.table_layouts import Layout, gather_words
from lexguess.reading.tables import only_sheet, read_book_or_text
from lexguess.reading.text import file_error
from lexguess.reading.words import PLAIN, clean_word

_LEXC = re.compile(r"^LEXICON [^\s,;]+ *(?:!.*)?\r?$", re.MULTILINE)
_LEXC_REACH = 2**17
_MOST_FAULTS = 100


@dataclass(frozen=True, slots=True)
class InflectionTable:
    """One word's forms, as pairs of features and form: `("V;PST", "rang")`.

    Features repeat where a cell has variants. An empty form is a cell to fill. The lemma may be
    empty, and need not be among the forms.
    """

    lemma: str
    cells: tuple[tuple[str, str], ...]
    origin: Origin = field(default=Origin(), compare=False)

    @property
    def name(self) -> str:
        """The lemma, or else the first form."""
        return self.lemma or next((form for _, form in self.cells if form), "")


def table_title(table: InflectionTable) -> str:
    """Return what a message calls a table."""
    return f'the table of "{table.name}"' if table.name else "this table"


@dataclass(frozen=True, slots=True)
class Gap:
    """An empty cell: its table's number and its features, and its place in the file."""

    table: int
    features: str
    record: Record
    column: int


@dataclass(frozen=True)
class TableFile:
    """A file's tables, and all that it takes to write the file again."""

    tables: list[InflectionTable]
    gaps: list[Gap]
    sheet: Sheet
    layout: Layout
    lacking: frozenset[tuple[int, str]]
    """The cells that a word is said not to have, by table number and features."""
    warnings: Sequence[Fault]
    annotations: Sequence[Annotation] = ()
    """Each table's gloss and note."""

    @property
    def is_triples(self) -> bool:
        """Whether each form has a row of its own, so that a cell can be left unlisted."""
        return not self.layout.titles


def read_inflection_tables(
    path: Table, encoding: str | None = None, warnings: list[Fault] | None = None
) -> list[InflectionTable]:
    """Return the tables of a file or a DataFrame in any layout, in the order in which they begin.

    A list given as `warnings` gets one for each text in a cell that was not taken as a form.
    """
    with as_file(path) as saved:
        file = read_table_file(saved, encoding)
    if warnings is not None:
        warnings += in_frame(file.warnings, path, saved)
    if is_frame(path):
        return [replace(table, origin=Origin(NAME, table.origin.line)) for table in file.tables]
    return file.tables


def given_tables(tables: Iterable[InflectionTable] | Frame) -> list[InflectionTable]:
    """Return the tables that a caller has given as such, or as a DataFrame."""
    return read_inflection_tables(tables) if is_frame(tables) else list(tables)


def read_table_file(path: Path, encoding: str | None = None) -> TableFile:
    """Return a file's tables with its empty cells. The path "-" is standard input."""
    name = str(path)
    sheet = _sheet(path, encoding)
    faults: list[Fault] = []
    with _collector_paused():
        layout, drafts = gather_words(sheet, name, faults)
        tables, gaps, lacking = _tables(drafts, name, faults)
    raise_errors([fault for fault in faults if fault.level == "error"][:_MOST_FAULTS])
    if not tables:
        raise file_error(name, "there is a header, but no inflection table below it.")
    said = _annotations(layout, drafts)
    return TableFile(tables, gaps, sheet, layout, frozenset(lacking), sorted(set(faults)), said)


def _annotations(layout: Layout, drafts: Sequence[Draft]) -> list[Annotation]:
    titles = [layout.titles.get(at, "") for at in range(max(layout.titles, default=-1) + 1)]
    columns = annotation_columns(titles or (layout.header.cells() if layout.header else []))
    if not any(columns):
        return [NO_ANNOTATION] * len(drafts)
    rows = ({cell[2].line: cell[2] for cell in cells}.values() for _, cells in drafts)
    return [annotation_in(columns, [record.cells() for record in own]) for own in rows]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows make no garbage, but looking for it among them would take longer than reading them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _sheet(path: Path, encoding: str | None) -> Sheet:
    if not isinstance(text := read_book_or_text(path, encoding), str):
        return only_sheet(text, str(path))
    if _LEXC.search(text, 0, _LEXC_REACH):
        message = "this is LEXC, not inflection tables. `lexguess adopt` reads a grammar in LEXC."
        raise file_error(str(path), message)
    readings = text_sheets(text)
    # The semicolons inside features can look as regular as the commas around them.
    commas = [r for r in readings if r.delimiter == "," and regularity(r) > 0.7]
    return commas[0] if commas and readings[0].delimiter == ";" else readings[0]


def _tables(
    drafts: Sequence[Draft], name: str, faults: list[Fault]
) -> tuple[list[InflectionTable], list[Gap], list[tuple[int, str]]]:
    tables, gaps, lacking = [], [], []
    for number, (lemma, cells) in enumerate(drafts):
        origin = Origin(name, cells[0][2].line)
        if is_spreadsheet_error(lemma):
            faults.append(origin.warning(f'"{lemma}" is no lemma, and is left out.'))
            lemma = ""
        lemma = _checked(lemma, origin, faults)
        pairs: dict[tuple[str, str], None] = {}
        for features, text, record, column in cells:
            if text.isalpha() and len(text) < 100:
                pairs[features, text] = None
                continue
            forms, is_gap, warnings = read_cell(text, lemma)
            for warning in warnings:
                faults.append(Origin(name, record.line).warning(f"{features}: {warning}"))
            for form in forms:
                pairs[features, _checked(form, Origin(name, record.line), faults)] = None
            if is_gap:
                pairs[features, ""] = None
                gaps.append(Gap(number, features, record, column))
            elif not forms:
                lacking.append((number, features))
        tables.append(InflectionTable(lemma, tuple(pairs), origin))
    return tables, gaps, lacking


def _checked(word: str, origin: Origin, faults: list[Fault]) -> str:
    with gathering(faults, origin):
        # The tables are all that is known of the alphabet, so no sign is made plain.
        return clean_word(word, alphabet=PLAIN)
    return word
