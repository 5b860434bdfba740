"""Empty some rows of a workbook's table."""

import io
from collections.abc import Iterable
from pathlib import Path

from lexguess.reading.headword_columns import find_columns
from lexguess.reading.records import BookSheet
from lexguess.reading.tables import only_sheet, workbook_sheets


def without_rows(path: Path, rows: Iterable[int]) -> bytes:
    """Return an .xlsx list of headwords with these rows emptied. No other cell moves."""
    import openpyxl

    sheets = workbook_sheets(path.read_bytes(), str(path)) or []
    header = find_columns(sheets, {}, path)
    sheet = header.sheet if header else only_sheet(sheets, str(path))
    book = openpyxl.load_workbook(path, rich_text=True)
    table = next(
        s for s in book.worksheets if isinstance(sheet, BookSheet) and s.title == sheet.name
    )
    for row in rows:
        for cell in table[row]:
            cell.value = None
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
