"""Change some rows of a CSV table that people edit too, and leave its other lines alone."""

import csv
import io
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from lexguess.reading.records import Record, text_sheets
from lexguess.reading.tables import column_key
from lexguess.reading.writing import guard


class EditedTable:
    """A table's text. Rows keep their line numbers, whatever is changed, until `text` is read.

    The header is the first row with one of the `columns`. An empty text gets them as its header.
    """

    def __init__(self, text: str, columns: Sequence[str]) -> None:
        text = text if text.strip() else ",".join(columns)
        sheet, keys = text_sheets(text)[0], set(map(column_key, columns))
        self._delimiter = sheet.delimiter
        self._lines: list[str | None] = list(text.removesuffix("\n").split("\n"))
        self._records = {record.line: record for record in sheet if not record.is_comment(0)}
        headers = (r for r in self._records.values() if keys & set(map(column_key, r.cells())))
        self._header = next(headers, Record(0, []))
        self._titles = self._header.cells()

    @property
    def has_header(self) -> bool:
        """Some row names a column."""
        return bool(self._titles)

    def rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Yield the line of each row that was read, and its cells by `column_key`."""
        keys = list(map(column_key, self._titles))
        for line, record in self._records.items():
            if line > self._header.line:
                yield line, dict(zip(keys, record.cells() + [""] * len(keys), strict=False))

    def delete(self, lines: Iterable[int]) -> None:
        """Take out the rows that begin on these lines."""
        for line in lines:
            record = self._records.pop(line, None)
            height = 1 + ("".join(record.raw).count("\n") if record else 0)
            self._lines[line - 1 : line - 1 + height] = [None] * height

    def set(self, line: int, names: Sequence[str], value: str) -> None:
        """Change a cell in the column with one of these names. The first is added if need be."""
        if value or self._place(names) is not None:
            place, record = self._column(names), self._records[line]
            raw = record.raw + [""] * (place + 1 - len(record.raw))
            if record.cells()[place : place + 1] != [value]:
                raw[place] = guard(value)
                self._rewrite(line, raw)

    def append(self, rows: Iterable[Mapping[str, str]]) -> None:
        """Add rows, each given as its cells by the names of their columns."""
        for row in rows:
            cells = {self._column([name]): guard(value) for name, value in row.items() if value}
            self._lines.append(self._line([cells.get(n, "") for n in range(len(self._titles))]))

    def comment(self, text: str) -> None:
        """Add a row that begins with "!"."""
        self._lines.append(self._line([text] + [""] * (len(self._titles) - 1)))

    def text(self) -> str:
        """Return the table with its changes."""
        return "".join(f"{line}\n" for line in self._lines if line is not None)

    def _place(self, names: Collection[str]) -> int | None:
        keys = list(map(column_key, self._titles))
        return next((keys.index(key) for key in map(column_key, names) if key in keys), None)

    def _column(self, names: Sequence[str]) -> int:
        if (place := self._place(names)) is None:
            place = len(self._titles)
            self._titles.append(names[0])
            self._rewrite(self._header.line, [*self._records[self._header.line].raw, names[0]])
        return place

    def _rewrite(self, line: int, raw: list[str]) -> None:
        self.delete([line])
        self._records[line] = Record(line, [cell.replace("\n", " ") for cell in raw])
        self._lines[line - 1] = self._line(raw)

    def _line(self, cells: Sequence[str]) -> str:
        text = io.StringIO()
        csv.writer(text, delimiter=self._delimiter).writerow(cells)
        return text.getvalue().removesuffix("\r\n")
