"""Find the words and their counts in a corpus that has columns."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from operator import itemgetter

from lexguess.reading.tables import column_key, read_number

_SAMPLE_LINES = 500
_TITLE_LINES = 10
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[ ,.'\xa0\u202f][0-9]{3}){1,6}")
_SPACED_CELL = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})+(?![^ ])|[^ ]+")
COUNT_NAMES = {"count", "counts", "freq", "frequency", "n", "occurrences"}
WORD_NAMES = {"word", "words", "form", "wordform", "token", "type"}
_CONLL_COLUMNS = 10
_TOTAL_NAMES = {"total", "totals", "grandtotal", "sum", "all"}
_FEWEST_SUMMED = 3
_FOOT_ROWS = 5

Row = tuple[str, int]
"""The cell of a list that has a word, and its count."""


@dataclass(frozen=True)
class Layout:
    """Where a list has its words and counts. Without a count column every line counts 1."""

    delimiter: str
    width: int
    word_at: int
    count_at: int | None
    scale: int
    """What makes whole numbers of the counts; 1 where a point or a comma groups thousands."""
    title_lines: int

    def read(self, lines: Iterable[str]) -> Iterator[Row]:
        """Yield each line's word with its count. One that has no count has been seen once."""
        for line in lines:
            cells = _cells(line, self.delimiter)
            if len(cells) != self.width:
                if not cells or line.startswith(("# ", "! ")):
                    continue
                cells = self._refitted(line, cells)
            count = 1 if self.count_at is None else self._count(cells[self.count_at].strip())
            if count and cells[self.word_at].strip():
                yield cells[self.word_at], count

    def without_total(self, blocks: Iterable[list[Row]]) -> Iterator[list[Row]]:
        """Yield blocks of rows, without a first or last row that only adds up the others."""
        first: list[Row] = []
        last: list[Row] = []
        total = size = 0
        for rows in blocks:
            total, size = total + sum(map(itemgetter(1), rows)), size + len(rows)
            if not first and size == len(rows) > 0 and _may_be_total(rows[0][0]):
                first, rows = rows[:1], rows[1:]
            rows = last + rows
            last = rows[-_FOOT_ROWS:]
            yield rows[:-_FOOT_ROWS]
        # A note below the total has no count, and so counts 1.
        end = max((n for n, (_, count) in enumerate(last) if count > 1), default=-1)
        notes = len(last) - end - 1
        # Relative frequencies have been rounded, each by up to a half.
        slack = size // 2 if self.scale > 1 else 0
        for row in first + last:
            if self.count_at is not None and row in first + last[end : end + 1]:
                sums = ((total - row[1] - n, size - 1 - n) for n in (0, notes))
                if any(is_total(row, *others, slack) for others in sums):
                    continue
            yield [row]

    def _refitted(self, line: str, cells: list[str]) -> list[str]:
        """Return as many cells as other lines have, where a word or a count holds the delimiter."""
        if self.delimiter == " ":
            cells = _SPACED_CELL.findall(line)
        if len(cells) == 1:
            return [cells[0] if place == self.word_at else "" for place in range(self.width)]
        end = self.word_at + 1 + max(len(cells) - self.width, 0) * (self.delimiter != "\t")
        word = " ".join(cells[self.word_at : end])
        return [*cells[: self.word_at], word, *cells[end:], *[""] * self.width]

    def _count(self, cell: str) -> int:
        if cell.isdecimal() and len(cell) < 30:
            return int(cell) * self.scale
        if self.scale == 1 and _GROUPED.fullmatch(cell):
            return int(re.sub(r"\D", "", cell))
        number = read_number(cell)
        if number is None:
            return 1
        return max(round(min(number, 1e30) * self.scale), 1) if number > 0 else 0


def is_total(row: Row, others: int, size: int, slack: int = 0) -> bool:
    """Tell whether a row is the total of `size` other rows, whose counts add up to `others`."""
    label, count = row[0].strip(), row[1]
    is_sum = abs(count - others) <= slack
    if column_key(label) not in _TOTAL_NAMES:
        # In any language a total has a capital or a colon, and a word of a list seldom has.
        return is_sum and size >= _FEWEST_SUMMED and _may_be_total(label)
    # A list of the commonest words may give the total of them all.
    is_more = count > others and not label.islower() and column_key(label) != "all"
    return size > 1 and (is_sum or is_more)


def _may_be_total(label: str) -> bool:
    return not label.islower() or label.endswith(":") or column_key(label) in _TOTAL_NAMES


def find_layout(lines: Sequence[str]) -> Layout | None:
    """Return the layout that a corpus's first lines have, or None for plain text or words."""
    numbered = (
        (number, line)
        for number, line in enumerate(lines)
        if line.strip(" \t,;") and not line.startswith(("# ", "! "))
    )
    sample = list(itertools.islice(numbered, _SAMPLE_LINES))
    layouts = (_layout(sample, delimiter) for delimiter in "\t; ,")
    return next(filter(None, layouts), None)


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell for cell in line.replace("\t", " ").split(" ") if cell]
    # With tabs, a lone quotation mark is a token of the corpus.
    if '"' in line and (delimiter != "\t" or line.count('"') % 2 == 0) and len(line) < 1000:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return line.split(delimiter) if line else []


def _is_number(cell: str) -> bool:
    return read_number(cell) is not None or _GROUPED.fullmatch(cell) is not None


def _layout(sample: list[tuple[int, str]], delimiter: str) -> Layout | None:
    split = [(n, [cell.strip() for cell in _cells(line, delimiter)]) for n, line in sample]
    first = next((n for n, (_, cells) in enumerate(split) if _is_entry(cells)), 0)
    first = first if first < _TITLE_LINES else 0
    rows = [cells for _, cells in split[first:]]
    width, share = max(Counter(map(len, rows)).items(), key=lambda w: w[1], default=(0, 0))
    if not 2 <= width <= (4 if delimiter == " " else 50) or share < 0.6 * len(rows):
        return None
    if first > share + 2:
        return None
    columns = list(zip(*(cells for cells in rows if len(cells) == width), strict=True))
    numeric = [n for n, cells in enumerate(columns) if _mostly(map(_is_number, cells))]
    textual = [n for n, cells in enumerate(columns) if n not in numeric and any(cells)]
    has_prose = any(_mostly(cell.count(" ") > 1 for cell in columns[n]) for n in textual[:2])
    # Beside a column of words and one of counts, prose is a gloss or an example.
    is_glossed = numeric and textual and _mostly(" " not in cell for cell in columns[textual[0]])
    if delimiter == "\t" and is_glossed and textual[0] < numeric[0]:
        has_prose = False
    if not textual or has_prose or (not numeric and delimiter != "\t"):
        return None
    if not numeric:
        first = int(any(column_key(cell) in WORD_NAMES for cell in split[0][1]))
    titles = [column_key(cell) for cell in split[first - 1][1]] if first else []
    named_words = [n for n in textual if n < len(titles) and titles[n] in WORD_NAMES]
    named_counts = [n for n in numeric if n < len(titles) and titles[n] in COUNT_NAMES]
    counts = [n for n in numeric if not _is_rank(columns[n], 2 if len(numeric) > 1 else 10)]
    if width == _CONLL_COLUMNS and numeric[:1] == [0] and "_" in itertools.chain(*rows):
        counts = []
    count_at = next(iter(named_counts + counts), None)
    scale = 1 if count_at is None else _scale(columns[count_at])
    title_lines = split[first - 1][0] + 1 if first else 0
    return Layout(delimiter, width, (named_words + textual)[0], count_at, scale, title_lines)


def _is_entry(cells: list[str]) -> bool:
    return len(cells) > 1 and any(map(_is_number, cells))


def _mostly(tests: Iterable[bool]) -> bool:
    results = list(tests)
    return sum(results) > 0.7 * len(results)


def _is_rank(cells: Sequence[str], fewest: int) -> bool:
    """Return whether the numbers just count the lines."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 30]
    return len(numbers) >= fewest and _mostly(b == a + 1 for a, b in itertools.pairwise(numbers))


def _scale(cells: Sequence[str]) -> int:
    """Return the power of ten that keeps the precision of relative frequencies."""
    fractions = [cell for cell in cells if read_number(cell) is not None and not cell.isdecimal()]
    if all(_GROUPED.fullmatch(cell) for cell in fractions):
        return 1
    smallest = min(filter(None, (abs(read_number(cell) or 0) for cell in fractions)), default=1)
    decimals = -int(Decimal(repr(smallest)).normalize().as_tuple().exponent)
    return int(10 ** min(max(decimals, 0), 9))
