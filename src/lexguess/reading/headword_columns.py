"""Find the columns of a headword table, by their common names or as the user has chosen."""

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from lexguess.faults import LexguessError, Origin, did_you_mean
from lexguess.reading import tables
from lexguess.reading.codes import looks_like_codes
from lexguess.reading.records import Record, Sheet, regularity
from lexguess.reading.tables import Header
from lexguess.reading.text import file_error

# Where a table has several names of one column, the earliest here is the one that counts.
_COLUMNS = {
    "headword": ("headword", "headwords", "hakusana", "lemma", "lexeme", "word", "words", "sana"),
    "class": (
        *("class code", "inflection class", "taivutustiedot", "taivutusluokka", "taivutustyyppi"),
        *("iclass", "class", "code", "inflection", "paradigm", "tn"),
    ),
    "pos": ("pos", "part of speech", "word class", "sanaluokka", "upos"),
    "gradation": ("gradation", "astevaihtelu", "av"),
    "homonym": ("homonym", "homonymia", "hn"),
    "comment": (
        *("comment", "comments", "note", "notes", "gloss", "meaning", "translation"),
        *("count", "frequency", "freq", "line", "id"),
    ),
}
HEADWORD_NAMES, CLASS_NAMES = _COLUMNS["headword"], _COLUMNS["class"]
_OPTIONS = {"headword": "--headword-column", "class": "--class-column"}
_MOST_TITLE_ROWS = 12


def find_columns(sheets: Sequence[Sheet], chosen: Mapping[str, str], path: Path) -> Header | None:
    """Return the header with one place for each column, or None for a list that has none."""
    name = str(path)
    numbers = {c: int(n) - 1 for c, n in chosen.items() if re.fullmatch("[0-9]{1,6}", n)}
    names = {column: choice for column, choice in chosen.items() if column not in numbers}
    taken = set(map(tables.column_key, names.values()))
    # Each name is sought as a column of its own, so that a table may have both lemma and word.
    columns = {
        f"{column} {rank}": [title]
        for column, titles in (_COLUMNS | {c: (choice,) for c, choice in names.items()}).items()
        for rank, title in enumerate(titles)
        if column in names or tables.column_key(title) not in taken
    }
    found = [header for sheet in sheets if (header := _best_header(sheet, columns, chosen, path))]
    complete = [header for header in found if "headword" in header.places] or found
    tables.only_sheet([header.sheet for header in complete], name)
    header = max(complete, key=lambda header: len(header.places), default=None)
    if header is None and not chosen:
        return None
    header = header or _blank_header(tables.only_sheet(sheets, name), names, name)
    origin, titles = Origin(name, header.record.line), header.record.cells()
    places = {c: found for c, found in header.places.items() if found[0] not in numbers.values()}
    for column, place in numbers.items():
        if not 0 <= place < len(titles):
            message = f"there is no column {place + 1}: they are numbered 1 to {len(titles)}."
            raise LexguessError(origin.error(f"{_OPTIONS[column]}: {message}"))
        places[column] = [place]
    for column, choice in names.items():
        if column not in places:
            message = f'no column is called "{choice}".{did_you_mean(choice, titles[:100])}'
            raise LexguessError(origin.error(f"{_OPTIONS[column]}: {message}"))
    return _with_both_columns(replace(header, places=places), origin, chosen)


def _best_header(
    sheet: Sheet, columns: Mapping[str, Sequence[str]], chosen: Mapping[str, str], path: Path
) -> Header | None:
    """Return a sheet's header. "word" and "class" are headwords too, so one name is not enough."""
    is_word_list = path.suffix.lower() not in (".csv", ".tsv", ".xlsx", ".ods")
    lone = None
    is_table = regularity(sheet) >= 0.5
    rows_above = 0
    for count, header in enumerate(tables.possible_headers(sheet, columns)):
        places: dict[str, Sequence[int]] = {}
        for ranked in columns:
            column = ranked.split()[0]
            if column == "comment" and ranked in header.places:
                places[column] = [*places.get(column, ()), *header.places[ranked]]
            elif ranked in header.places:
                places.setdefault(column, header.places[ranked])
        cells = [cell for cell in header.record.cells() if cell]
        has_codes = any(looks_like_codes(cell) for cell in cells[1:])
        if places.keys() & _OPTIONS.keys():
            if len(places) > 1:
                return replace(header, places=places)
            if len(cells) > 1:
                is_header = not has_codes and not rows_above
            else:
                is_header = not count and not is_table and "headword" in places
                is_word = is_word_list and cells[0].lower() not in ("headword", "hakusana")
                is_header &= bool(chosen) or not is_word
            if is_header and lone is None:
                lone = replace(header, places=places)
        rows_above += len(cells) > 1
        if rows_above > _MOST_TITLE_ROWS:
            break
    return lone


def _blank_header(sheet: Sheet, names: Mapping[str, str], name: str) -> Header:
    """Return a header to choose numbers from, or the likeliest one if names were asked for."""
    first = list(itertools.islice((r for r in sheet if not r.is_comment(0)), 200))
    if not first:
        raise file_error(name, "the file is empty, so it has no columns to choose from.")
    if names:
        return Header(sheet, max(first, key=lambda record: sum(map(bool, record.cells()))), {})
    widths = [len(record.raw) for record in first]
    # A workbook leaves out empty cells, while in text a wider row may have been cut wrongly.
    usual = max(widths, key=lambda n: (n > 1, widths.count(n)) if sheet.delimiter else (True, n))
    return Header(sheet, Record(0, [""] * usual), {})


def _with_both_columns(header: Header, origin: Origin, chosen: Mapping[str, str]) -> Header:
    """Return the header, unless the headwords or their classes may be in a column not named."""
    titles = header.record.cells()
    known = {place for places in header.places.values() for place in places}
    others = [n for n, title in enumerate(titles) if n not in known and (title or not origin.line)]
    for column, option in _OPTIONS.items():
        if column in header.places:
            continue
        if chosen and len(others) == 1 and len(known) == 1:
            return replace(header, places={**header.places, column: others})
        if column == "headword" or (others and not chosen):
            listed = ", ".join(f'"{title}"' for title in titles[:20] if title)
            among = f" among {listed}" if listed else ""
            message = f'there is no column "{column}"{among}. Name one so, or give {option}.'
            if column == "class":
                message += " If the list has no classes, delete those other columns."
            raise LexguessError(origin.error(message))
    return header
