"""The sheets of an .xlsx or .ods workbook, with each cell as the text that was typed."""

import datetime
import importlib.util
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, Literal

from lexguess import limits
from lexguess.faults import LexguessError, Origin
from lexguess.reading.records import BookSheet, Record
from lexguess.reading.text import compose, file_error, too_large

CELLS = 5_000_000
"""Rows times columns of a sheet. One far cell makes the reader fill in all before it."""

_LIBRARIES = {"openpyxl": "openpyxl", "odf": "odfpy"}
_AS_TEXT = "Format the column as Text, and type the value again."
# Marks a cell's text as the description of a problem. XML cannot hold this character.
_PROBLEM = "\uffff"


def read_workbook(data: bytes, name: str) -> list[BookSheet]:
    """Return the sheets that hold something, except those whose name starts with "!"."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            engine = _inspect(archive, name)
        if importlib.util.find_spec(engine) is None:
            raise file_error(
                name,
                f"reading this workbook needs the package {_LIBRARIES[engine]}. "
                'Run pip install "lexguess[sheets]", or save the sheet as CSV.',
            )
        return [sheet for sheet in _sheets(data, engine) if sheet.records]
    except LexguessError:
        raise
    # The zip, XML and workbook libraries each fail on a damaged file in many ways of their own.
    except Exception as error:
        message = "the workbook is damaged. Open it in a spreadsheet program, and save it again."
        raise file_error(name, message) from error


def _inspect(archive: zipfile.ZipFile, name: str) -> Literal["openpyxl", "odf"]:
    """Refuse what would exhaust the memory or be misread, and return the engine for the rest."""
    members = archive.namelist()
    # zipfile never unpacks more than the size that a member declares.
    if sum(member.file_size for member in archive.infolist()) > limits.FILE_BYTES:
        raise too_large(name)
    is_xlsx = "xl/workbook.xml" in members
    if not is_xlsx and not ("mimetype" in members and b"spreadsheet" in archive.read("mimetype")):
        message = "this archive is not an .xlsx or .ods workbook. Unpack it, or save it as CSV."
        raise file_error(name, message)
    for member in members:
        if not member.endswith((".xml", ".rels")):
            continue
        xml = archive.read(member)
        if b"<!ENTITY" in xml:
            raise file_error(name, "XML entities are not allowed. Save the workbook again.")
        if member.startswith("xl/worksheets/"):
            _check_xlsx_sheet(xml, name)
        elif member == "content.xml":
            _check_ods_sheets(xml, name)
    return "openpyxl" if is_xlsx else "odf"


def _check_extent(rows: int, columns: int, name: str) -> None:
    if rows * columns > CELLS:
        raise file_error(
            name,
            f"a sheet spans {rows:,} rows and {columns:,} columns, more than the limit of "
            f"{CELLS:,} cells. Delete stray cells far from the table, or save it as CSV.",
        )


def _check_xlsx_sheet(xml: bytes, name: str) -> None:
    rows = columns = 1
    for cell in re.finditer(rb'<c [^<>]*?\br="([A-Z]{1,3})(\d+)"[^<>]*(?<!/)>', xml):
        column = sum((letter - 64) * 26**place for place, letter in enumerate(cell[1][::-1]))
        rows, columns = max(rows, int(cell[2])), max(columns, column)
    _check_extent(rows, columns, name)
    last_row = max((int(row[1]) for row in re.finditer(rb'<row r="(\d+)"', xml)), default=0)
    _check_extent(last_row, 1, name)
    unsaved = rb'<c r="([A-Z]+(\d+))"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
    if formula := re.search(unsaved, xml):
        message = f"the cell {formula[1].decode()} holds a formula without a result. {_AS_TEXT}"
        raise LexguessError(Origin(name, int(formula[2])).error(message))


def _check_ods_sheets(xml: bytes, name: str) -> None:
    """Add up repeats: a few bytes of .ods can stand for a million copies of a row or a space."""
    if sum(int(n[1]) for n in re.finditer(rb'text:c="(\d+)"', xml)) > limits.FILE_BYTES:
        raise too_large(name)
    rows = column = columns = 0
    for tag in re.finditer(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?>", xml):
        attributes = tag[2] or b""
        repeated = re.search(rb'-repeated="(\d+)"', attributes)
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            rows = columns = 0
        elif tag[1] == b"table-row":
            rows, column = rows + count, 0
        else:
            column += count
            if b"value-type" in attributes or not attributes.endswith(b"/"):
                columns = max(columns, column)
                _check_extent(rows, columns, name)


def _sheets(data: bytes, engine: Literal["openpyxl", "odf"]) -> Iterator[BookSheet]:
    import pandas as pd

    # openpyxl warns of every feature of a workbook that it would not be able to save.
    with warnings.catch_warnings(action="ignore"), pd.ExcelFile(io.BytesIO(data), engine) as book:
        for title in book.sheet_names:
            if str(title).startswith("!"):
                continue
            # Without converters pandas reads "007" as 7, and TRUE as 1 in a column that has a 1.
            converters: dict[int | str, Any] = dict.fromkeys(range(2**14), _typed_text)
            frame = pd.read_excel(book, title, header=None, na_filter=False, converters=converters)
            rows = enumerate(frame.to_numpy().tolist(), 1)
            yield BookSheet(
                str(title), [_record(n, row) for n, row in rows if "".join(row).strip()]
            )


def _record(line: int, cells: list[str]) -> Record:
    problems = {n: cell[1:] for n, cell in enumerate(cells) if cell.startswith(_PROBLEM)}
    if not problems:
        return Record(line, cells)
    return Record(line, ["#" if n in problems else cell for n, cell in enumerate(cells)], problems)


def _typed_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        if math.isnan(value):
            return f"{_PROBLEM}the cell shows a formula's error, such as #NAME?. {_AS_TEXT}"
        return f"{value:.15g}"
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        shown = str(value).removesuffix(" 00:00:00")
        return f"{_PROBLEM}the spreadsheet has made this cell a date or time ({shown}). {_AS_TEXT}"
    return compose(str(value).replace("\r\n", "\n"))
