"""Write a table row by row, as CSV or as a workbook, so that a spreadsheet shows it as text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import BinaryIO

from lexguess.reading.writing import encoded, guard

MOST_ROWS = 2**20 - 1
"""What a sheet holds below its header."""

_ROWS_AT_ONCE = 1000
_COLUMN_WIDTH = 24
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def stream_csv(stream: BinaryIO, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Write what `writing.write_csv` would."""
    stream.write(encoded("\ufeff"))
    left = chain([header], rows)
    while some := list(islice(left, _ROWS_AT_ONCE)):
        csv.writer(text := io.StringIO()).writerows(map(guard, row) for row in some)
        stream.write(encoded(text.getvalue()))


def stream_xlsx(
    stream: BinaryIO, name: str, header: Sequence[str], rows: Iterable[Sequence[str]]
) -> None:
    """Write a workbook of one sheet. No cell is a formula, a number or a date."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(name)
    sheet.freeze_panes = "A2"
    for number in range(1, len(header) + 1):
        sheet.column_dimensions[get_column_letter(number)].width = _COLUMN_WIDTH
    for row in chain([header], rows):
        cells = [WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", text)) if text else None for text in row]
        for cell in filter(None, cells):
            cell.data_type, cell.number_format = "s", "@"
            if row is header:
                cell.font = Font(bold=True)
        sheet.append(cells)
    book.save(stream)
