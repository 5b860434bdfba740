"""Find the sentences in a corpus with columns, such as Common Voice or an export from ELAN."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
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
        if not widths:
            continue
        width, share = widths.most_common(1)[0]
        table = [(number, cells) for number, cells in rows if len(cells) == width]
        for number, cells in rows[:_TITLE_LINES]:
            keys = [column_key(cell) for cell in cells]
            is_table = len(cells) == width > 1 and share >= 0.6 * widths.total()
            if is_table and not {*WORD_NAMES, *COUNT_NAMES}.isdisjoint(keys) and _has_words(table):
                return None
            named = [keys.index(name) for name in _NAMES if name in keys]
            # A tier may be called "utterance", and a line of prose may begin "Text, ...".
            is_header = all(len(cell.split()) < 4 and not _is_figure(cell) for cell in cells)
            repeats = named and sum(row[named[0] :][:1] == [cells[named[0]]] for _, row in table)
            if is_table and is_header and repeats == 1 and _is_text(table[1:], named[0]):
                return SentenceColumns(delimiter, width, (named[0],), number + 1)
        if share >= 0.6 * len(rows):
            columns = list(zip(*(cells for _, cells in table), strict=True))
            if places := _unnamed(columns, delimiter):
                first = table[0][1]
                is_header = len(table) > 2 and any(
                    not _is_figure(cell) and all(map(_is_figure, column[1:]))
                    for cell, column in zip(first, columns, strict=True)
                )
                return SentenceColumns(delimiter, width, places, (table[0][0] + 1) * is_header)
    return None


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


def _has_words(table: Sequence[tuple[int, list[str]]]) -> bool:
    """Tell whether a header such as `word,count,sentence` stands over a list of words."""
    keys = [column_key(cell) for cell in table[0][1]]
    named = [at for at, key in enumerate(keys) if key in WORD_NAMES or key == "text"]
    return any(_is_words([cells[at] for _, cells in table[1:]]) for at in named)


def _is_text(table: Sequence[tuple[int, list[str]]], at: int) -> bool:
    """Tell whether a column has text, and the header is not the first row of a word list."""
    cells = [row[at] for _, row in table]
    return _share(cells, _is_figure) < 0.5 and (at > 0 or any(" " in cell for cell in cells))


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
    if times:
        # ELAN's tier and speaker stand before the times, and its file's name after the text.
        later = {at: n for at, n in words.items() if at > times[0]} or words
        return (max(later, key=lambda at: (later[at], len(set(columns[at])))),) if later else ()
    if delimiter != "\t" or not words:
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
