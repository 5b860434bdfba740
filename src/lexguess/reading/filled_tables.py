"""Write a file of inflection tables again as it was read, with forms in its empty cells."""

import csv
import io
from collections.abc import Mapping, Sequence

from lexguess.reading.inflection_tables import TableFile
from lexguess.reading.records import Record, TextSheet
from lexguess.reading.writing import csv_text, guard


def filled_text(
    file: TableFile,
    forms: Mapping[tuple[int, str], str],
    confidences: Mapping[tuple[int, str], float],
) -> str:
    """Return the file with `forms`, keyed by table number and features, in its empty cells.

    Each of the `confidences` goes in a new column at the right. A workbook comes back as CSV.
    """
    records = list(file.sheet)
    width = max(len(record.raw) for record in records)
    is_text = isinstance(file.sheet, TextSheet)
    rated = [gap for gap in file.gaps if (gap.table, gap.features) in confidences]
    added = {column: width + n for n, column in enumerate(sorted({g.column for g in rated}))}
    changed: dict[int, list[str]] = {}

    def put(record: Record, column: int, text: str) -> None:
        cells = changed.setdefault(record.line, list(record.raw) if is_text else record.cells())
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text

    for gap in file.gaps:
        if (gap.table, gap.features) in forms:
            put(gap.record, gap.column, file.layout.written(forms[gap.table, gap.features]))
    for gap in rated:
        put(gap.record, added[gap.column], f"{confidences[gap.table, gap.features]:.2f}")
    if file.layout.header:
        for column, place in added.items():
            title = file.layout.titles.get(column, "")
            put(file.layout.header, place, f"{title} confidence".lstrip())
    if not isinstance(file.sheet, TextSheet):
        by_line = {record.line: changed.get(record.line) or record.cells() for record in records}
        rows = [by_line.get(line, []) for line in range(records[0].line, records[-1].line + 1)]
        return csv_text(rows[0], rows[1:]).replace("\r\n", "\n")
    lines: list[str | None] = list(file.sheet.lines)
    for record in records:
        if record.line in changed:
            _put_line(lines, record, _line(changed[record.line], file.sheet.delimiter))
    return "\n".join(line for line in lines if line is not None).removesuffix("\n") + "\n"


def guarded_text(file: TableFile, text: str, suffix: str) -> str:
    """Return a `filled_text` for a file that a spreadsheet shows as it was written.

    The file's suffix may ask for another delimiter. Triples with tabs are for programs, and stay.
    """
    read = file.sheet.delimiter or ","
    delimiter = {".tsv": "\t", ".csv": read if read in ",;" else ","}.get(suffix, read)
    if file.is_triples and delimiter == read and read not in ",;":
        return text
    sheet = TextSheet(text.split("\n"), read)
    lines: list[str | None] = [line.replace(read, delimiter) for line in sheet.lines]
    for record in sheet:
        cells = list(map(guard, record.cells()))
        if record.is_comment(len(cells)):
            first = next(place for place, cell in enumerate(cells) if cell)
            cells[first] = record.raw[first]
        _put_line(lines, record, _line(cells, delimiter))
    # The byte-order mark tells Excel that it is UTF-8.
    return "\ufeff" + "\n".join(line for line in lines if line is not None)


def _put_line(lines: list[str | None], record: Record, text: str) -> None:
    height = 1 + sum(cell.count("\n") for cell in record.raw)
    lines[record.line - 1 : record.line - 1 + height] = [text, *[None] * (height - 1)]


def _line(cells: Sequence[str], delimiter: str) -> str:
    if delimiter == "\t" and not any("\t" in cell or "\n" in cell for cell in cells):
        return "\t".join(cells)
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerow(cells)
    return text.getvalue().removesuffix("\n")
