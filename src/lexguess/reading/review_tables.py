"""Write a review table anew, and carry over all that people have put in the earlier one."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from lexguess.reading.keeping import Output
from lexguess.reading.queues import COLUMNS, MARKS, hint_column, read_queue
from lexguess.reading.records import Record
from lexguess.reading.tables import Header, find_header, read_book_or_text, read_number, sheets_of
from lexguess.reading.writing import guard

REVIEW_COLUMNS = ("word", "lemma", "entry", "score", "forms", "accept")
_WRITTEN_MARKS = {True: "yes", False: "no"}


class ReviewTable:
    """The table at a path, which need not exist. A file of another kind is refused.

    Rows are matched by their entry. The user's columns, their order and the delimiter stay.
    """

    def __init__(self, path: Path, encoding: str | None, is_entry: Callable[[str], bool]) -> None:
        self._output = Output(path, "harvest --review")
        self.refused: set[str] = set()
        """The entries that are marked no."""
        self._above: list[list[str]] = []
        self._titles: list[str] = []
        self._rows: list[Record] = []
        self._places: dict[str, int] = {}
        self._gloss_at: int | None = None
        self._delimiter, self._is_text = ",", True
        if not self._output.is_empty:
            self._read(self._header(encoding), is_entry)
            self.refused = {row.entry for row in read_queue(path, encoding) if row.accept is False}
        if missing := [column for column in REVIEW_COLUMNS if column not in self._places]:
            width = max([len(self._titles), *(len(row.raw) for row in self._rows)])
            self._places |= {column: width + n for n, column in enumerate(missing)}
            self._titles += [""] * (width - len(self._titles)) + missing

    def _header(self, encoding: str | None) -> Header:
        sheets = sheets_of(read_book_or_text(self._output.path, encoding))
        if header := find_header(sheets, COLUMNS, ["word", "entry"], str(self._output.path)):
            return header
        raise self._output.refusal("review table")

    def _read(self, header: Header, is_entry: Callable[[str], bool]) -> None:
        self._places = {c: header.places[c][0] for c in REVIEW_COLUMNS if c in header.places}
        self._titles, self._gloss_at = list(header.record.raw), hint_column(header, "gloss")
        self._delimiter, self._is_text = header.sheet.delimiter or ",", bool(header.sheet.delimiter)
        self._above = [row.raw for row in header.sheet if row.line < header.record.line]
        self._rows = [row for row in header.sheet if row.line > header.record.line]
        # A dictionary too may have the columns "word" and "entry".
        if not (
            len(self._places) == len(REVIEW_COLUMNS)
            or any(is_entry(self._known(row)["entry"]) for row in self._rows)
            or ("accept" in self._places and not self._rows)
        ):
            raise self._output.refusal("review table")

    def save(self, rows: Iterable[Sequence[str]]) -> Path | None:
        """Write rows of `REVIEW_COLUMNS` and a gloss. Return the copy, if an edit had no place."""
        output, earlier = self._output, dict[str, Record]()
        for row in self._rows:
            if not row.is_comment(0):
                earlier.setdefault(self._known(row)["entry"], row)
        lines, parts, renewed, is_complete = [], list[str](), set(), self._is_text
        for *proposal, gloss in rows:
            new = dict(zip(REVIEW_COLUMNS, proposal, strict=True))
            entry, proposed = new["entry"], f"yes\t{new['entry']}"
            parts += [entry, _evidence(new), *[proposed] * bool(new["accept"])]
            if old := earlier.get(entry):
                renewed.add(old.line)
                cells = self._known(old)
                if cells["accept"] or output.made(proposed):  # A yes that was rubbed out stays so.
                    new["accept"] = _mark(cells["accept"])
                    parts += [proposed] * output.made(proposed)
                elif new["accept"] and not output.has_receipt:
                    is_complete = False
                is_complete &= self._is_untouched(cells) or _evidence(cells) == _evidence(new)
            elif output.made(entry) and not output.is_empty:
                new["accept"], is_complete = "", False  # The user has deleted the row.
            lines.append(self._glossed(self._filled(old, new), gloss))
            parts += [f"gloss\t{guard(gloss)}"] * bool(gloss)
        for row in (row for row in self._rows if row.line not in renewed):
            cells = self._known(row)
            if cells["accept"] or self._has_notes(row) or not self._is_untouched(cells):
                mark = {"accept": _mark(cells["accept"])}
                lines.append(row.raw if row.is_comment(0) else self._filled(row, mark))
                parts += filter(output.made, [_evidence(cells)])
        text = io.StringIO()
        csv.writer(text, delimiter=self._delimiter).writerows([*self._above, self._titles, *lines])
        # The byte-order mark tells Excel that it is UTF-8.
        return output.merge("\ufeff" + text.getvalue(), ["", *parts], is_complete)

    def _known(self, row: Record) -> dict[str, str]:
        cells = row.cells()
        found = {column: cells[at] for column, at in self._places.items() if at < len(cells)}
        return dict.fromkeys(REVIEW_COLUMNS, "") | found

    def _is_untouched(self, cells: dict[str, str]) -> bool:
        return self._output.made(_evidence(cells))

    def _has_notes(self, row: Record) -> bool:
        own = self._places.values()
        return any(
            cell.strip() and not (place == self._gloss_at and self._output.made(f"gloss\t{cell}"))
            for place, cell in enumerate(row.raw)
            if place not in own
        )

    def _glossed(self, cells: list[str], gloss: str) -> list[str]:
        """Return a row with a gloss, unless it has one. The first gloss makes the column."""
        if not gloss:
            return cells
        if self._gloss_at is None:
            self._gloss_at = max([len(self._titles), *(len(row.raw) for row in self._rows)])
            self._titles += [*[""] * (self._gloss_at - len(self._titles)), "gloss"]
        cells += [""] * (len(self._titles) - len(cells))
        cells[self._gloss_at] = cells[self._gloss_at] or guard(gloss)
        return cells

    def _filled(self, row: Record | None, new: dict[str, str]) -> list[str]:
        """Return a row with some cells replaced. The others may be formulas, and get no guard."""
        cells = list(row.raw) if row else []
        cells += [""] * (len(self._titles) - len(cells))
        for column, cell in new.items():
            cells[self._places[column]] = guard(cell)
        return cells


def _mark(cell: str) -> str:
    meaning = MARKS.get(cell.casefold())
    return cell if meaning is None else _WRITTEN_MARKS[meaning]


def _evidence(cells: dict[str, str]) -> str:
    """Return what a harvest says in a row. A spreadsheet saves the score 0.500 as 0,5."""
    score = read_number(cells["score"])
    shown = cells["score"] if score is None else f"{score:.3f}"
    return "\t".join([cells["word"], cells["lemma"], cells["entry"], shown, cells["forms"]])
