"""Tables as spreadsheets save them, turned into clean rows that know their lines."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lexguess.faults import Fault, LexguessError, Origin, did_you_mean, nearest, raise_errors
from lexguess.reading.records import WHOLE_ROW, BookSheet, Record, Sheet, text_sheets
from lexguess.reading.text import decode, file_error, read_bytes, refuse_nul

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".ods")
_MISSPELT = 0.75
_LIST_SUFFIXES = (".txt", ".xml")
_UNREAD_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".fods", ".numbers")
_TITLE_ROWS = 100
_MOST_FAULTS = 100
_COMMENT_NAMES = ("comment", "comments", "note", "notes")
_NUMBER_SIGNS = str.maketrans(",，．\u2212\u2013－", "...---")
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?")


@dataclass(frozen=True)
class Row:
    """A row of a table, with its cells under the canonical names of their columns."""

    origin: Origin
    cells: Mapping[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")


@dataclass(frozen=True)
class Header:
    """The row of a sheet that names its columns, and where the known ones stand."""

    sheet: Sheet
    record: Record
    places: Mapping[str, Sequence[int]]


def source_files(folder: Path, kind: str) -> list[Path]:
    """Return the folder's tables whose names end in `kind`, such as "patterns", sorted."""
    suffixes = TABLE_SUFFIXES + (_LIST_SUFFIXES if kind == "headwords" else ())
    try:
        paths = sorted(folder.iterdir()) if folder.is_dir() else []
    except OSError as error:
        raise file_error(str(folder), f"the folder cannot be read: {error.strerror}.") from None
    named = [
        path
        for path in paths
        if path.stem.casefold().endswith(kind.casefold())
        and not path.name.startswith((".", "~$"))
        and not path.is_dir()
    ]
    found: dict[str, Path] = {}
    faults = []
    for path in named:
        if path.suffix.lower() in suffixes:
            first = found.setdefault(path.stem.casefold(), path)
            if first != path:
                message = f"{first.name} is the same table. Move one of the two out of the folder."
                faults.append(Origin(str(path)).error(message))
    for path in named:
        if path.suffix.lower() in _UNREAD_SUFFIXES and path.stem.casefold() not in found:
            message = f"{path.suffix} files cannot be read. Save it as .xlsx, .ods or .csv."
            faults.append(Origin(str(path)).error(message))
    raise_errors(faults)
    return list(found.values())


def read_table(
    path: Path,
    columns: Mapping[str, Sequence[str]],
    required: Sequence[str],
    encoding: str | None = None,
    warnings: list[Fault] | None = None,
) -> list[Row]:
    """Return the rows below the header. `columns` maps each name to its other accepted names.

    A file that holds nothing but comments has no rows. A misspelt column goes to `warnings`.
    """
    name, sheets = str(path), sheets_of(read_book_or_text(path, encoding))
    if not any(any(sheet) for sheet in sheets):
        raise file_error(name, f"the file is empty. Add a header with {', '.join(required)}.")
    if all(record.is_comment(0) for sheet in sheets for record in sheet):
        return []
    header = find_header(sheets, columns, required, name)
    if header is None:
        raise _missing_columns(sheets, columns, required, name)
    if warnings is not None:
        warnings += _misspelt_columns(header, columns, name)
    places = {column: found[0] for column, found in header.places.items()}
    rows = (
        Row(origin, {column: cells[place] for column, place in places.items()})
        for origin, cells in rows_below(header, name, key_column=next(iter(columns)))
    )
    return [row for row in rows if any(row.cells.values())]


def read_number(text: str) -> float | None:
    """Return a finite number written with a decimal point or comma, or None."""
    plain = text.strip().translate(_NUMBER_SIGNS)
    return float(plain) if _NUMBER.fullmatch(plain) and math.isfinite(float(plain)) else None


def sheets_of(content: list[BookSheet] | str) -> Sequence[Sheet]:
    """Return a workbook's sheets, or each way to read a text as one."""
    return text_sheets(content) if isinstance(content, str) else content


def read_book_or_text(path: Path, encoding: str | None) -> list[BookSheet] | str:
    """Return a workbook's sheets, or else the file's text."""
    data = read_bytes(path)
    if (sheets := workbook_sheets(data, str(path))) is not None:
        return sheets
    text = decode(data, str(path), encoding)
    refuse_nul(text, str(path))
    return text


def workbook_sheets(data: bytes, name: str) -> list[BookSheet] | None:
    """Return the sheets if the bytes are a workbook, whatever the file is called."""
    if not data.startswith(b"PK\x03\x04"):
        return None
    from lexguess.reading.workbooks import read_workbook

    return read_workbook(data, name)


def only_sheet(sheets: Sequence[Sheet], name: str) -> Sheet:
    """Return the best reading of a text, or the one sheet of a workbook."""
    titles = [f'"{sheet.name}"' for sheet in sheets if isinstance(sheet, BookSheet)]
    if len(titles) > 1:
        raise file_error(
            name,
            f"the sheets {' and '.join(titles)} could each be the table. "
            'Keep one table in a file, or start the names of the other sheets with "!".',
        )
    return sheets[0] if sheets else BookSheet("", [])


def left_margin(records: Iterable[Record]) -> int:
    """Return the number of empty columns before a table."""
    margin = None
    for record in records:
        first = next((place for place, cell in enumerate(record.cells()) if cell), None)
        if first is not None and not record.is_comment(0):
            margin = first if margin is None else min(margin, first)
        if margin == 0:
            break
    return margin or 0


def column_key(name: str) -> str:
    """Return a column's name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def find_header(
    sheets: Sequence[Sheet],
    columns: Mapping[str, Sequence[str]],
    required: Collection[str],
    name: str,
) -> Header | None:
    """Return the first row that names all the required columns, with the delimiter that fits."""
    found: list[Header] = []
    for sheet in sheets:
        complete = (
            header
            for header in possible_headers(sheet, columns)
            if header.places and header.places.keys() >= set(required)
        )
        found += itertools.islice(complete, 1)
    only_sheet([header.sheet for header in found], name)
    return max(found, key=lambda header: len(header.places), default=None)


def possible_headers(sheet: Sheet, columns: Mapping[str, Sequence[str]]) -> Iterator[Header]:
    """Yield each of a sheet's first rows, read as a header."""
    known = {
        column_key(other): column for column in columns for other in (*columns[column], column)
    }
    records = (record for record in sheet if not record.is_comment(len(record.raw)))
    for record in itertools.islice(records, _TITLE_ROWS):
        places: dict[str, list[int]] = {}
        for place, cell in enumerate(record.raw):
            if column := known.get(column_key(cell)):
                places.setdefault(column, []).append(place)
        yield Header(sheet, record, places)


def _missing_columns(
    sheets: Sequence[Sheet],
    columns: Mapping[str, Sequence[str]],
    required: Sequence[str],
    name: str,
) -> LexguessError:
    headers = [header for sheet in sheets for header in possible_headers(sheet, columns)]
    best = max(headers, key=lambda header: len(header.places), default=None)
    if best is None or not best.places:
        message = f"no row names the columns. Add a header with {', '.join(required)}."
        return LexguessError(Origin(name, best.record.line if best else 0).error(message))
    others, faults = _other_columns(best), []
    for column in required:
        if column not in best.places:
            typed = nearest(column, others)
            hint = f' It has "{typed}".{did_you_mean(typed, [column])}' if typed else " Add it."
            message = f"the header has no column {column}.{hint}"
            faults.append(Origin(name, best.record.line).error(message))
    return LexguessError(*faults)


def _other_columns(header: Header) -> list[str]:
    taken = {place for places in header.places.values() for place in places}
    return [cell for n, cell in enumerate(header.record.cells()[:100]) if cell and n not in taken]


def _misspelt_columns(header: Header, columns: Iterable[str], name: str) -> Iterator[Fault]:
    # Notes are notes under any name.
    lacking = [column for column in columns if column not in (*header.places, "COMMENT")]
    for other in _other_columns(header):
        if meant := nearest(other.upper(), lacking, cutoff=_MISSPELT):
            message = f'the column "{other}" is taken for your notes. Did you mean "{meant}"?'
            yield Origin(name, header.record.line).warning(message)


def rows_below(
    header: Header,
    name: str,
    *,
    key_column: str = "",
    open_ended: Mapping[int, Callable[[str], bool]] | None = None,
) -> Iterator[tuple[Origin, list[str]]]:
    """Yield the cells of each row below a header, and at the end raise the faults of them all.

    A "!" makes a comment in the first column, and in `key_column` wherever that has been moved.
    A last column may hold unquoted delimiters if it is a comment, or if `open_ended` has a test
    for its place that the rejoined text passes.
    """
    titles, delimiter = header.record.cells(), header.sheet.delimiter
    named = [place for place, title in enumerate(titles) if title] or [0, len(titles) - 1]
    first, last = named[0], named[-1]
    key = header.places[key_column][0] if key_column in header.places else first
    is_comment = column_key(titles[last]) in _COMMENT_NAMES
    accepts = (open_ended or {}).get(last, lambda _: is_comment)
    used = {WHOLE_ROW: ""} | {
        places[0]: f"{titles[places[0]] or column}: "
        for column, places in header.places.items()
        if column_key(column) not in _COMMENT_NAMES
    }
    faults = list(_doubled_columns(header, name))
    records = (record for record in header.sheet if record.line > header.record.line)
    sample = list(itertools.islice(records, _TITLE_ROWS))
    # Some programs end every row but the header with a delimiter.
    surplus = Counter(len(record.raw) for record in sample if not record.raw[-1].strip())
    has_tail = surplus[len(titles) + 1] >= max(3, 0.9 * len(sample))
    for record in itertools.chain(sample, records):
        if record.is_comment(first) or "".join(record.raw[key : key + 1]).lstrip()[:1] == "!":
            continue
        origin, cells = Origin(name, record.line), record.cells()
        problems = [used[n] + text for n, text in record.problems.items() if n in used]
        if delimiter and len(cells) > len(titles) + (has_tail and not cells[-1]) and not problems:
            tail = delimiter.join(record.raw[last:]).strip(delimiter + " ")
            is_open = accepts(tail)
            if _is_shifted(record, header, last, is_open):
                problems.append(_too_many_cells(len(cells), len(titles), delimiter))
            elif is_open:
                cells[last] = tail
        if problems:
            faults += map(origin.error, problems)
            if len(faults) >= _MOST_FAULTS:
                break
        elif cells[: last + 1] != titles[: last + 1] or not header.record.line or first == last:
            yield origin, cells + [""] * (len(titles) - len(cells))
    raise_errors(faults)


def _doubled_columns(header: Header, name: str) -> Iterator[Fault]:
    titles = header.record.cells()
    for column, places in header.places.items():
        if len(places) > 1 and column_key(column) not in _COMMENT_NAMES:
            both = " and ".join(f'"{titles[place]}" (column {place + 1})' for place in places[:2])
            message = f"{both} both name the column {column}. Rename or delete one."
            yield Origin(name, header.record.line).error(message)


def _is_shifted(record: Record, header: Header, last: int, is_open: bool) -> bool:
    """Return whether a row that is wider than the header may have a cell cut in two."""
    cells = record.cells()
    if any(cells[last + 1 :]) and not (is_open and cells[last]):
        return True
    # The surplus is empty or could belong to the last column, so look for the cut itself.
    is_padded = any(title.startswith(" ") for title in header.record.raw)
    for before, after in itertools.pairwise(record.raw[: last + 1]):
        cuts_number = header.sheet.delimiter == "," and before[-1:].isdigit() and after.isdigit()
        cuts_list = not is_padded and after.startswith(" ") and before.strip() and after.strip()
        cuts_brackets = any(
            before.count(opening) > before.count(closing) and closing in after
            for opening, closing in ("()", "[]", "{}", "<>")
        )
        if cuts_number or cuts_list or cuts_brackets:
            return True
    return False


def _too_many_cells(count: int, width: int, delimiter: str) -> str:
    sign = {",": "a comma", ";": "a semicolon", "\t": "a tab"}.get(delimiter, f'"{delimiter}"')
    return (
        f"this row has {count} cells, but the table has {width} columns. "
        f"Put quotation marks around a cell that holds {sign}, or name the extra column."
    )
