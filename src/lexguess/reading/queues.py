"""Read the words that someone is to go through: a list, a dictionary or a command's output."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.reading.annotations import GLOSS_NAMES, NOTE_NAMES, Annotation
from lexguess.reading.field_lexicons import is_field_lexicon, read_field_lexicon
from lexguess.reading.frequency_lists import find_layout, is_total
from lexguess.reading.tables import (
    Header,
    column_key,
    find_header,
    only_sheet,
    read_book_or_text,
    read_number,
    rows_below,
    sheets_of,
)

COLUMNS = {
    "word": ("words", "headword"),
    "lemma": (),
    "entry": (),
    "score": (),
    "forms": (),
    "count": ("frequency", "freq"),
    "accept": ("accepted",),
}
_HINTS = {"pos": ("pos", "partofspeech", "upos"), "gloss": GLOSS_NAMES, "note": NOTE_NAMES}
MARKS = {
    **dict.fromkeys(["y", "yes", "x", "1", "true", "ok", "+", "✓", "✔"], True),
    **dict.fromkeys(["n", "no", "0", "false", "-"], False),
    **dict.fromkeys(["", "?"], None),
}
_JSON = re.compile(r'\A\s*\{\s*"|"(?:entry|unknown)":\s*["\[]')
_COVERAGE_HEADER = re.compile(r"unknown word {2,}count\b")
_COVERAGE_ROW = re.compile(r"(.+?) {2,}(\d[\d,]{0,20})(?: |$)")
_COVERAGE_TOTALS = re.compile(r"\s*all {2,}known {2,}share\s")


@dataclass(frozen=True, slots=True)
class Queued:
    """A word that waits for its entry, with the evidence that came with it."""

    word: str
    entry: str = ""
    """The entry that a harvest proposes."""
    score: float | None = None
    forms: str = ""
    count: int | None = None
    accept: bool | None = None
    """What someone has decided in the spreadsheet already."""
    line: int = 0
    lemma: str = ""
    pos: str = ""
    """Its part of speech, as the list names it."""
    gloss: str = ""
    is_headword: bool | None = None
    """It comes from a dictionary, so it is likely to be a lemma."""
    note: str = ""

    @property
    def annotation(self) -> Annotation:
        """Its gloss and its note."""
        return Annotation(self.gloss, self.note)


def read_queue(path: Path, encoding: str | None = None) -> list[Queued]:
    """Return a file's words in its order. It has a column `word`, or a word on each line."""
    text, name, lines = read_book_or_text(path, encoding), str(path), None
    if isinstance(text, str):
        lines = text.removesuffix("\x1a").split("\n")
        if is_field_lexicon(text):
            return [
                Queued(one.word, line=one.line, pos=one.pos, gloss=one.gloss, is_headword=True)
                for one in read_field_lexicon(text, name)
            ]
        if _JSON.search(text):
            return json_rows(lines, name)
        if _COVERAGE_TOTALS.match(text) or _COVERAGE_HEADER.match(text):
            return list(_coverage_rows(lines))
        _refuse_lexc(lines, name)
    sheets = sheets_of(text)
    header = find_header(sheets, COLUMNS, ["word"], name)
    header = header or find_header(sheets, {"word": ("lemma", "lemmas")}, ["word"], name)
    # Further down a plain list, "word" is one of the words.
    if header and (len(header.places) > 1 or header.record == next(iter(header.sheet))):
        faults: list[Fault] = []
        rows = list(_table_rows(header, name, faults))
        raise_errors(faults)
        return _without_total(rows)
    if lines is None:
        cells = {record.line: record.cells() for record in only_sheet(sheets, name)}
        lines = ["\t".join(cells.get(n + 1, ())) for n in range(max(cells, default=0))]
    return _without_total(list(_list_rows(lines)))


def _without_total(rows: list[Queued]) -> list[Queued]:
    """Leave out a first or last row that only adds up the counts of the others."""
    total = sum(row.count or 0 for row in rows)
    for end in rows[-1:] + rows[:1]:
        if end.count and is_total((end.word, end.count), total - end.count, len(rows) - 1):
            return [row for row in rows if row is not end]
    return rows


def json_rows(lines: Sequence[str], name: str) -> list[Queued]:
    """Return the words in what `harvest --json` or `coverage --json` has printed."""
    rows: list[Queued] = []
    for number, line in enumerate(lines, 1):
        try:
            rows += _json_words(json.loads(line), number) if line.strip() else ()
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            message = "this is no line of `harvest --json` or `coverage --json`."
            raise LexguessError(Origin(name, number).error(message)) from None
    return rows


def _json_words(data: Any, line: int) -> list[Queued]:
    if "unknown" in data:
        rows = [Queued(x["word"], count=round(x["count"]), line=line) for x in data["unknown"]]
    elif isinstance(forms := data["forms"], list) and 0 <= data["score"] <= 1:
        word = [*forms, data["lemma"]][0]
        rows = [Queued(word, data["entry"], data["score"], " ".join(forms), line=line)]
        rows[0] = replace(rows[0], gloss=data.get("gloss", ""))
    else:
        raise ValueError(data)
    if not all(isinstance(text, str) for row in rows for text in (row.word, row.entry, row.gloss)):
        raise TypeError(data)
    return rows


def _coverage_rows(lines: Sequence[str]) -> Iterator[Queued]:
    first = next((n for n, line in enumerate(lines, 1) if _COVERAGE_HEADER.match(line)), len(lines))
    for number, line in enumerate(lines[first:], first + 1):
        if row := _COVERAGE_ROW.match(line.strip()):
            yield Queued(row[1], count=int(row[2].replace(",", "")), line=number)
        elif line.strip():
            yield Queued(line.strip(), line=number)


def _refuse_lexc(lines: Sequence[str], name: str) -> None:
    for number, line in enumerate(lines, 1):
        if line.startswith("LEXICON "):
            message = "this is LEXC. To go through a harvest, write its table with --review."
            raise LexguessError(Origin(name, number).error(message))


def hint_column(header: Header, column: str) -> int | None:
    """Return the place of "pos", "gloss" or "note". They are anyone's, so no cell is faulty."""
    keys = [column_key(title) for title in header.record.cells()]
    return next((keys.index(name) for name in _HINTS[column] if name in keys), None)


def _table_rows(header: Header, name: str, faults: list[Fault]) -> Iterator[Queued]:
    pos_at, gloss_at, note_at = (hint_column(header, column) for column in _HINTS)
    for origin, cells in rows_below(header, name, key_column="word"):
        row = dict.fromkeys(COLUMNS, "") | {c: cells[at[0]] for c, at in header.places.items()}
        if not (word := row["word"] or row["lemma"]):
            continue
        if (mark := row["accept"].casefold()) not in MARKS:
            faults.append(origin.error(f'accept: write y, n or nothing, not "{row["accept"]}".'))
        count = read_number(row["count"])
        yield Queued(
            word,
            row["entry"],
            _score(row["score"], origin, faults),
            row["forms"],
            None if count is None else round(count),
            MARKS.get(mark),
            origin.line,
            row["lemma"],
            "" if pos_at is None else cells[pos_at],
            "" if gloss_at is None else cells[gloss_at],
            note="" if note_at is None else cells[note_at],
        )


def _score(text: str, origin: Origin, faults: list[Fault]) -> float | None:
    number = read_number(text.removesuffix("%"))
    score = number / 100 if number and text.endswith("%") else number
    if text and (score is None or not 0 <= score <= 1):
        faults.append(origin.error(f'score: "{text}" is not a number from 0 to 1.'))
    return score


def _list_rows(lines: Sequence[str]) -> Iterator[Queued]:
    layout = find_layout(lines)
    first = layout.title_lines if layout else 0
    for number, line in enumerate(lines[first:], first + 1):
        if re.match(r"\s*(!|# )", line):
            continue
        if not layout:
            # A spreadsheet pads and quotes the cells of even a single column.
            if word := re.sub(r'^"(.*)"$', r"\1", line.strip().strip(",; \t")).strip():
                yield Queued(word, line=number)
        elif row := next(layout.read([line]), None):
            count = None if layout.count_at is None else row[1]
            yield Queued(" ".join(row[0].split()), count=count, line=number)
