"""Find the sentences in a corpus with columns, such as Common Voice or an export from ELAN."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from lexguess.reading.frequency_lists import COUNT_NAMES, WORD_NAMES
from lexguess.reading.tables import column_key, read_number

_NAMES = (
    *("sentence", "sentences", "text", "transcription", "transcript", "utterance"),
    *("annotation", "content"),
)
_TIME = re.compile(r"\d+:\d\d(?::\d\d)?(?:[.,:]\d+)?")
_WORD = re.compile(r"[^\s\d_]+")
_TITLE_LINES = 5
_MOST_SPEAKERS = 30

_Table = Sequence[tuple[int, list[str]]]
"""Rows of one width, each with the number of the lines above it."""


@dataclass(frozen=True)
class SentenceColumns:
    """Where a table has its text."""

    delimiter: str
    width: int
    places: tuple[int, ...]
    title_lines: int

    def text(self, cells: Sequence[str]) -> str:
        """Return a row's text. Surplus cells are pieces of it, cut at a delimiter that it holds."""
        if len(cells) == 1:
            return cells[0]
        *others, last = self.places
        rest = cells[last : last + 1 + max(len(cells) - self.width, 0)]
        return " ".join([*(cells[at] for at in others if at < len(cells)), *rest])


def find_sentences(lines: Sequence[str]) -> SentenceColumns | None:
    """Return the columns of text that a corpus's first lines have, if it is such a table."""
    filled = [(n, line) for n, line in enumerate(lines) if line.strip(" \t,;") and line[0] != "#"]
    for delimiter in "\t;,":
        rows = [(number, _cells(line, delimiter)) for number, line in filled]
        widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
        width, share = max(widths.items(), key=lambda item: item[1], default=(0, 0))
        if not share or share < 0.6 * widths.total():
            continue
        table = [(number, cells) for number, cells in rows if len(cells) == width]
        if table[0] in rows[:_TITLE_LINES]:
            if _names_words(table):
                return None
            # A line of prose may begin "Text, said she".
            is_prose = delimiter != "\t" and f"{delimiter} " in lines[table[0][0]]
            if (place := _named(table, most_words=1 if is_prose else 5)) is not None:
                return SentenceColumns(delimiter, width, (place,), table[0][0] + 1)
        if share >= (0.6 if delimiter == "\t" else 0.8) * len(rows):
            body = table[1:] if len(table) > 2 else table  # The first row may be a header.
            columns = list(zip(*(cells for _, cells in body), strict=True))
            if places := _unnamed(columns, delimiter):
                return SentenceColumns(delimiter, width, places, _title_lines(table))
    return None


def _title_lines(table: _Table) -> int:
    """Return how many lines are above the sentences, as the columns of figures show it."""
    body = [cells for _, cells in table[len(table) // 2 :]]
    figures = [at for at in range(len(body[0])) if all(_is_figure(row[at]) for row in body)]
    starts = (n for n, cells in table if any(_is_figure(cells[at]) for at in figures))
    return first if (first := next(starts, 0)) <= 2 * _TITLE_LINES else 0


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == "\t" or '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    return [cell.strip() for cell in next(csv.reader([line[:100_000]], delimiter=delimiter))]


def _is_figure(cell: str) -> bool:
    return read_number(cell) is not None or _TIME.fullmatch(cell) is not None


def _share(cells: Sequence[str], test: Callable[[str], object]) -> float:
    """Return the share of the cells with something in them that pass a test."""
    filled = [cell for cell in cells if cell]
    return sum(map(bool, map(test, filled))) / max(len(filled), 1)


def _names_words(table: _Table) -> bool:
    """Tell whether a header such as `word,count,sentence` stands over a list of words."""
    keys = [column_key(cell) for cell in table[0][1]]
    names = WORD_NAMES if COUNT_NAMES.isdisjoint(keys) else {*WORD_NAMES, "text"}
    named = (at for at, key in enumerate(keys) if key in names)
    return any(_is_words([cells[at] for _, cells in table[1:]]) for at in named)


def _named(table: _Table, most_words: int) -> int | None:
    """Return the column that the first row calls the text, if that row is a header."""
    titles = table[0][1]
    keys = [column_key(title) for title in titles]
    at = next((keys.index(name) for name in _NAMES if name in keys), None)
    if at is None or any(len(cell.split()) > most_words or _is_figure(cell) for cell in titles):
        return None
    cells = [row[at] for _, row in table[1:]]
    # A tier may be called "utterance", and a list of words may begin with "text".
    is_header = 2 * cells.count(titles[at]) < len(cells) and _share(cells, _is_figure) < 0.5
    return at if is_header and (at or any(" " in cell for cell in cells)) else None


def _spans(columns: Sequence[Sequence[str]]) -> Iterator[int]:
    """Yield the columns of plain numbers that are starting times: the next one has the ends."""
    for at, (starts, ends) in enumerate(itertools.pairwise(columns)):
        numbers = [list(map(read_number, cells)) for cells in (starts, ends)]
        lasts = (a is not None and b is not None and a < b for a, b in zip(*numbers, strict=True))
        if all(lasts):
            yield at


def _is_words(cells: Sequence[str]) -> bool:
    """Tell a column of words from one of identifiers, or of a few speakers or tiers."""
    is_varied = len(set(cells)) > min(len(cells) / 2, _MOST_SPEAKERS)
    return is_varied and _share(cells, _WORD.fullmatch) > 0.7


def _unnamed(columns: Sequence[Sequence[str]], delimiter: str) -> tuple[int, ...]:
    """Return the column with the most words, and any other that is as much like prose."""
    times = [at for at, cells in enumerate(columns) if _share(cells, _TIME.fullmatch) > 0.7]
    words = {
        at: sum(len(cell.split()) for cell in cells)
        for at, cells in enumerate(columns)
        if _share(cells, lambda cell: any(map(str.isalpha, cell))) > 0.5
    }
    if words and min(words) == 0 and not _is_words(columns[0]) and not times:
        times = [at for at in _spans(columns) if at < max(words)]
    if times:
        # ELAN's tier and speaker stand before the times, and its file's name after the text.
        later = {at: n for at, n in words.items() if at > times[0]} or words
        return (max(later, key=lambda at: (later[at], len(set(columns[at])))),) if later else ()
    # Prose has commas too, but no column of numbers.
    has_numbers = len(columns) > 2 and any(_share(cells, _is_figure) == 1 for cells in columns)
    if not words or not (delimiter == "\t" or has_numbers):
        return ()
    first, best = min(words), max(words, key=words.__getitem__)
    prose = [at for at in words if _share(columns[at], lambda cell: cell.count(" ") > 1) > 0.7]
    if best == first:
        is_sentences = best in prose
    else:
        # The words of a list may have glosses beside them, and tagged words their tags.
        is_sentences = _share(columns[best], lambda cell: " " in cell) > 0.5 and (
            not _is_words(columns[first]) or _share(columns[first], str.istitle) > 0.9
        )
    if not is_sentences:
        return ()
    alike = (at for at in prose if 2 * len(set(columns[at])) > len(set(columns[best])))
    return tuple(sorted({best, *(at for at in alike if 2 * words[at] >= words[best])}))
