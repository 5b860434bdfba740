"""The sheets of an .xlsx or .ods workbook, with each cell as the text that was typed."""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping

from lexguess import limits
from lexguess.faults import LexguessError, Origin
from lexguess.reading.records import AS_TEXT, FORMULA_ERROR, BookSheet, Record
from lexguess.reading.text import compose, file_error, too_large
from lexguess.reading.xml_events import NO_ENTITIES, parse_xml

CELLS = 5_000_000
"""Rows times columns of a workbook. One far cell makes a reader fill in all before it."""

# Marks a cell's text as the description of a problem. XML cannot hold this character.
_PROBLEM = "\uffff"
_FORMULA_ERROR = _PROBLEM + FORMULA_ERROR
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d+)"[^<>]*(?<!/)>')
_XLSX_ROW = re.compile(rb'<(?:\w+:)?row [^<>]*?\br="(\d+)"')
_XLSX_UNSAVED = re.compile(
    rb'<c r="([A-Z]+(\d+))"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(data: bytes, name: str) -> list[BookSheet]:
    """Return the sheets that hold something, except those whose name starts with "!"."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never unpacks more than the size that a member declares.
            if sum(member.file_size for member in archive.infolist()) > limits.FILE_BYTES:
                raise too_large(name)
            members = archive.namelist()
            if "xl/workbook.xml" in members:
                _check_xlsx(archive, name)
                sheets = list(_xlsx_sheets(data))
            elif "mimetype" in members and b"spreadsheet" in archive.read("mimetype"):
                sheets = _ods_sheets(archive.read("content.xml"), name)
            else:
                message = (
                    "this archive is not an .xlsx or .ods workbook. Unpack it, or save as CSV."
                )
                raise file_error(name, message)
    except LexguessError:
        raise
    # The zip, XML and workbook libraries each fail on a damaged file in many ways of their own.
    except Exception as error:
        message = "the workbook is damaged. Open it in a spreadsheet program, and save it again."
        raise file_error(name, message) from error
    return [sheet for sheet in sheets if sheet.records and not sheet.name.startswith("!")]


def _check_extent(cells: int, name: str) -> None:
    if cells > CELLS:
        raise file_error(
            name,
            f"the sheets span more than the limit of {CELLS:,} cells. "
            "Delete stray cells far from the table, or save it as CSV.",
        )


def _record(line: int, cells: list[str]) -> Record:
    problems = {n: cell[1:] for n, cell in enumerate(cells) if cell.startswith(_PROBLEM)}
    if not problems:
        return Record(line, cells)
    return Record(line, ["#" if n in problems else cell for n, cell in enumerate(cells)], problems)


def _date_problem(shown: str) -> str:
    return f"{_PROBLEM}the spreadsheet has made this cell a date or time ({shown}). {AS_TEXT}"


def _check_xlsx(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse what would exhaust the memory, or be read as an empty cell."""
    cells = 0
    for member in archive.namelist():
        xml = archive.read(member) if member.endswith((".xml", ".rels")) else b""
        if b"<!ENTITY" in xml:
            raise file_error(name, NO_ENTITIES)
        if not member.startswith("xl/worksheets/"):
            continue
        rows = columns = 1
        for cell in _XLSX_CELL.finditer(xml):
            column = sum((letter - 64) * 26**place for place, letter in enumerate(cell[1][::-1]))
            rows, columns = max(rows, int(cell[2])), max(columns, column)
        last_row = max((int(row[1]) for row in _XLSX_ROW.finditer(xml)), default=0)
        cells += max(rows * columns, last_row)
        _check_extent(cells, name)
        if formula := _XLSX_UNSAVED.search(xml):
            message = f"the cell {formula[1].decode()} holds a formula with no result. {AS_TEXT}"
            raise LexguessError(Origin(name, int(formula[2])).error(message))


def _xlsx_sheets(data: bytes) -> Iterator[BookSheet]:
    import pandas as pd

    # openpyxl warns of every feature of a workbook that it would not be able to save.
    with (
        warnings.catch_warnings(action="ignore"),
        pd.ExcelFile(io.BytesIO(data), "openpyxl") as book,
    ):
        for title in map(str, book.sheet_names):
            # Without converters pandas reads "007" as 7, and TRUE as 1 in a column that has a 1.
            frame = pd.read_excel(
                book,
                title,
                header=None,
                na_filter=False,
                converters=defaultdict(lambda: _typed_text),
            )
            rows = enumerate(frame.to_numpy().tolist(), 1)
            yield BookSheet(title, [_record(n, row) for n, row in rows if "".join(row).strip()])


def _typed_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return _FORMULA_ERROR if math.isnan(value) else f"{value:.15g}"
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _date_problem(str(value).removesuffix(" 00:00:00"))
    return compose(str(value).replace("\r\n", "\n"))


def _ods_sheets(xml: bytes, name: str) -> list[BookSheet]:
    # pandas would read a formula's error as a word, and TRUE in another language as FALSE;
    # odfpy under it keeps the whole tree in memory, and prints a damaged file instead of failing.
    book = _OdsBook(name)
    parse_xml(xml, name, book.start, book.add_text, book.end)
    return book.sheets


class _OdsBook:
    """Collects sheets from the parser's events. Rows, cells and spaces may come with repeats."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: list[BookSheet] = []
        self.records: list[Record] = []
        self.cells: list[str] = []
        self.text: list[str] = []
        self.attributes: Mapping[str, str] = {}
        self.rows = self.repeats = self.columns = self.extent = self.spaces = 0
        self.in_paragraph = self.in_note = False

    def start(self, tag: str, attributes: Mapping[str, str], line: int) -> None:
        if tag == "table":
            self.records, self.rows = [], 0
            self.sheets.append(BookSheet(attributes.get("name", ""), self.records))
        elif tag == "table-row":
            self.cells, self.columns = [], 0
            self.repeats = int(attributes.get("number-rows-repeated", 1))
        elif tag in ("table-cell", "covered-table-cell"):
            self.text, self.attributes = [], attributes
        elif tag in ("annotation", "frame", "custom-shape"):
            self.in_note = True
        elif tag == "p":
            self.in_paragraph = not self.in_note
            self.add_text("\n" if self.text else "")
        elif tag == "s":
            self.spaces += (count := abs(int(attributes.get("c", 1))))
            if self.spaces > limits.FILE_BYTES:
                raise too_large(self.name)
            self.add_text(" " * count)
        elif tag in ("tab", "line-break"):
            self.add_text("\t" if tag == "tab" else "\n")

    def add_text(self, text: str) -> None:
        if self.in_paragraph:
            self.text.append(text)

    def end(self, tag: str) -> None:
        if tag == "p":
            self.in_paragraph = False
        elif tag in ("annotation", "frame", "custom-shape"):
            self.in_note = False
        elif tag in ("table-cell", "covered-table-cell"):
            count = int(self.attributes.get("number-columns-repeated", 1))
            if text := _ods_text(compose("".join(self.text)), self.attributes):
                _check_extent(self.columns + count, self.name)
                self.cells += [""] * (self.columns - len(self.cells)) + [text] * count
            self.columns += count
        elif tag == "table-row":
            if "".join(self.cells).strip():
                self.extent += len(self.cells) * self.repeats
                _check_extent(self.extent, self.name)
                record = _record(0, self.cells)
                lines = range(self.rows + 1, self.rows + 1 + self.repeats)
                self.records += (record._replace(line=line) for line in lines)
            self.rows += self.repeats


def _ods_text(shown: str, attributes: Mapping[str, str]) -> str:
    kind = attributes.get("value-type")
    if kind == "error" or ("formula" in attributes and re.match(r"#[A-Z]|Err:\d|$", shown)):
        return _FORMULA_ERROR if shown or kind != "string" else ""
    if kind in ("date", "time"):
        return _date_problem(shown)
    if kind == "boolean":
        return shown or attributes.get("boolean-value", "").upper()
    if kind in ("float", "percentage", "currency") and "value" in attributes:
        # What is shown may be rounded, but it alone has the leading zeros.
        exact = _typed_text(float(attributes["value"]))
        return shown if shown.lstrip("0") == exact else exact
    return shown or attributes.get("string-value", "")
