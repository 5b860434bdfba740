"""Split delimited text into records that know their lines."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lexguess.reading.writing import unguard

# Cells often hold commas, and features are joined by semicolons, but a tab is only a delimiter.
_TRUST = {"\t": 2.0, ";": 1.0, ",": 1.0}
_DELIMITER = re.compile("[\t;,]")
_PADDING = " \t\n\v\f\xa0\u2002\u2003\u2007\u2009\u200a\u200b\u202f\u2060\u3000\ufeff"
_SEPARATOR_LINE = re.compile(r'\s*"?sep=([^\w"])"?[\s,;]*', re.IGNORECASE)
_LINES_IN_A_CELL = 100
_SAMPLE_LINES = 200
_BAD_QUOTES = (
    'a cell starts with a quotation mark (") that is not closed at its end. '
    'Close it, or enclose the whole cell in quotation marks and double those inside: """a"":b".'
)


class Record(NamedTuple):
    """A row as it was saved. `problems` says, by column, which cells cannot be trusted."""

    line: int
    raw: list[str]
    problems: Mapping[int, str] = {}

    def cells(self) -> list[str]:
        """Return the cells without their padding and guards."""
        return [
            unguard(cell.strip(_PADDING)) if "'" in cell else cell.strip(_PADDING)
            for cell in self.raw
        ]

    def is_comment(self, first_column: int) -> bool:
        """Return whether the row starts with "!", in or before the table's first column."""
        return "".join(self.raw[: first_column + 1]).lstrip(_PADDING).startswith("!")


WHOLE_ROW = -1
"""The column of a problem that spoils every cell."""

AS_TEXT = "Format the column as Text, and type the value again."
FORMULA_ERROR = f"the cell shows a formula's error, such as #NAME?. {AS_TEXT}"
"""The problem of a workbook's cell that has no value."""


@dataclass(frozen=True)
class TextSheet:
    """Lines of text, read with one delimiter."""

    lines: Sequence[str]
    delimiter: str

    def __iter__(self) -> Iterator[Record]:
        """Yield the records that are not empty."""
        blank = _PADDING + self.delimiter
        end = 0
        for start, line in enumerate(self.lines):
            if start < end or not line.strip(blank):
                continue
            if '"' not in line:
                yield Record(start + 1, line.split(self.delimiter))
            elif quoted := self._quoted(start):
                raw, end = quoted
                if "".join(raw).strip(_PADDING):
                    yield Record(start + 1, raw)
            else:
                # Tab-separated files often have no quoting, and there a quote is just a sign.
                problems = {} if self.delimiter == "\t" else {WHOLE_ROW: _BAD_QUOTES}
                yield Record(start + 1, line.split(self.delimiter), problems)

    def _quoted(self, start: int) -> tuple[list[str], int] | None:
        """Return the cells of the record that starts at a line, and the line after it."""
        span = range(start, min(start + _LINES_IN_A_CELL, len(self.lines)))
        for lines in (self.lines[n] for n in span), (self._unpadded(self.lines[n]) for n in span):
            reader = csv.reader(
                (line + "\n" for line in lines),
                delimiter=self.delimiter,
                skipinitialspace=self.delimiter != " ",
                strict=True,
            )
            try:
                raw = next(reader)
            except csv.Error:
                continue
            # Two stray quotes would swallow the rows between them.
            inner_lines = (line for cell in raw for line in cell.split("\n")[1:])
            if any(line.count(self.delimiter) >= max(len(raw) - 1, 1) for line in inner_lines):
                return None
            return raw, start + reader.line_num
        return None

    def _unpadded(self, line: str) -> str:
        delimiter = re.escape(self.delimiter)
        return re.sub(f'"[ \xa0]+(?={delimiter}|$)', '"', line)


@dataclass(frozen=True)
class BookSheet:
    """A sheet of a workbook. Its cells cannot shift, as it has no delimiter."""

    name: str
    records: Sequence[Record]
    delimiter: str = ""

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)


Sheet = TextSheet | BookSheet


def text_sheets(text: str) -> list[TextSheet]:
    """Return the readings of a text with each delimiter, the most regular one first."""
    lines = text.split("\n")
    if lines[0].startswith("```"):
        # The table was copied out of a Markdown page.
        lines = ["" if line.startswith("```") else line for line in lines]
    if declared := _SEPARATOR_LINE.fullmatch(lines[0]):
        lines[0] = ""
        return [TextSheet(lines, declared[1])]
    # In a tie the delimiter is the sign that ends the first cell, as in `talo,talon,N;GEN;SG`.
    firsts = Counter(sign[0] for line in lines[:_SAMPLE_LINES] if (sign := _DELIMITER.search(line)))
    delimiters = sorted(_TRUST, key=lambda delimiter: -firsts[delimiter])
    sheets = [TextSheet(lines, delimiter) for delimiter in delimiters]
    return sorted(sheets, key=lambda sheet: -round(regularity(sheet) * _TRUST[sheet.delimiter], 2))


def regularity(sheet: Sheet) -> float:
    """Return how much the first rows look like a table: 1 if all have the same several cells."""
    sample = [
        record
        for record, _ in zip(sheet, range(_SAMPLE_LINES), strict=False)
        if not record.is_comment(0)
    ]
    widths = Counter(len(r.raw) for r in sample if len(r.raw) > 1 and WHOLE_ROW not in r.problems)
    return (widths.total() + max(widths.values())) / (2 * len(sample)) if widths else 0.0
