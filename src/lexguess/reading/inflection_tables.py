"""Read inflection tables, as UniMorph triples or as a spreadsheet, and write them back filled."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.reading.records import Record, Sheet, TextSheet, regularity, text_sheets
from lexguess.reading.tables import column_key, left_margin, only_sheet, workbook_sheets
from lexguess.reading.text import decode, file_error, read_bytes, refuse_nul
from lexguess.reading.words import PLAIN, clean_word
from lexguess.reading.writing import csv_text

_LEMMA_NAMES = ("lemma", "lexeme", "headword", "word")
_FORM_NAMES = ("form", "wordform", "inflectedform", "inflected")
_FEATURE_NAMES = ("features", "feature", "feats", "feat", "tags", "tag", "msd", "cell")
_NOTE_NAMES = ("comment", "comments", "note", "notes", "gloss", "meaning", "translation")
_PARTS_OF_SPEECH = ("N", "PROPN", "ADJ", "V", "ADV", "PRO", "DET", "ART", "NUM", "ADP")
_NO_SUCH_FORM = ("-", "--", "\u2013", "\u2014")
_FEATURES = re.compile(r"[^\s;,]+(?:; ?[^\s;,]+)+;?|\+\w\S*|[0-9]*[A-Z][A-Z0-9_.+/-]*")
_SPACED_TRIPLE = re.compile(r"(?:[^\s,;]+ +)+[A-Z][A-Z0-9_.+/;-]* *")
_BETWEEN_VARIANTS = ",;/\n"
_SAMPLE_ROWS = 200
_MOST_FAULTS = 100


@dataclass(frozen=True, slots=True)
class InflectionTable:
    """One word's forms, as pairs of features and form: `("V;PST", "rang")`.

    Features repeat where a cell has variants. An empty form is a cell to fill. The lemma may be
    empty, and need not be among the forms.
    """

    lemma: str
    cells: tuple[tuple[str, str], ...]
    origin: Origin = field(default=Origin(), compare=False)

    @property
    def name(self) -> str:
        """The lemma, or else the first form."""
        return self.lemma or next((form for _, form in self.cells if form), "")


@dataclass(frozen=True, slots=True)
class Gap:
    """An empty cell: its table's number and its features, and its place in the file."""

    table: int
    features: str
    record: Record
    column: int


@dataclass(frozen=True)
class TableFile:
    """A file's tables, and all that it takes to write the file again."""

    tables: list[InflectionTable]
    gaps: list[Gap]
    sheet: Sheet
    header: Record | None
    is_triples: bool


# A cell as it was read: its features, its text, and its place.
_Cell = tuple[str, str, Record, int]
_Draft = tuple[str, list[_Cell]]


def read_inflection_tables(path: Path | str, encoding: str | None = None) -> list[InflectionTable]:
    """Return the tables of a file in either layout, in the order in which they begin."""
    return read_table_file(Path(path), encoding).tables


def read_table_file(path: Path, encoding: str | None = None) -> TableFile:
    """Return a file's tables with its empty cells. The path "-" is standard input."""
    name = str(path)
    sheet = _sheet(path, encoding)
    records = list(sheet)
    margin = left_margin(records[:_SAMPLE_ROWS])
    records = [record for record in records if not _is_comment(record, margin)]
    records = list(itertools.dropwhile(_is_title, records))
    if not records:
        raise file_error(
            name,
            "there is no inflection table here. Write a lemma, a form and its features on each "
            "line, with tabs between, or a row for each word under a header that names the cells.",
        )
    if all(_SPACED_TRIPLE.fullmatch(sheet.delimiter.join(r.raw)) for r in records[:3]):
        message = "lemma, form and features are set apart by spaces. Put tabs between them."
        raise LexguessError(Origin(name, records[0].line).error(message))
    faults: list[Fault] = []
    header: Record | None = records[0]
    columns = _named_columns(records[0])
    if columns is None and (columns := _unnamed_columns(records[:_SAMPLE_ROWS])):
        header = None
    rows = [record for record in records if header is None or record.raw != header.raw]
    if columns:
        joins = sheet.delimiter == ";" and (header is None or len(header.raw) == columns[2] + 1)
        drafts = _group(_triples(rows, columns, joins, name, faults))
    else:
        drafts = list(_spreadsheet(records[0], rows, name, faults))
    tables, gaps = _tables(drafts, name, faults)
    raise_errors(faults[:_MOST_FAULTS])
    if not tables:
        raise file_error(name, "there is a header, but no inflection table below it.")
    return TableFile(tables, gaps, sheet, header, columns is not None)


def tags(features: str) -> str:
    """Return features as tags: `N;IN+ALL;SG` is `+N+IN_ALL+SG`."""
    if features.startswith("+") and ";" not in features:
        return features
    names = (re.sub(r"[+\s]+", "_", name.strip()) for name in features.split(";"))
    return "".join(f"+{name}" for name in names if name)


@lru_cache(maxsize=4096)
def part_of_speech(features: str) -> str:
    """Return the UniMorph part of speech that the features begin with, or "". V.PTCP is V."""
    first = re.split(r"[;.+\s]", features.lstrip("+"), maxsplit=1)[0]
    return first if first in _PARTS_OF_SPEECH else ""


def _sheet(path: Path, encoding: str | None) -> Sheet:
    data = read_bytes(path)
    if (sheets := workbook_sheets(data, str(path))) is not None:
        return only_sheet(sheets, str(path))
    text = decode(data, str(path), encoding)
    refuse_nul(text, str(path))
    readings = text_sheets(text)
    # The semicolons inside features can look as regular as the commas around them.
    commas = [r for r in readings if r.delimiter == "," and regularity(r) > 0.7]
    return commas[0] if commas and readings[0].delimiter == ";" else readings[0]


def _is_comment(record: Record, margin: int) -> bool:
    return record.is_comment(margin) or (len(record.raw) == 1 and record.raw[0].startswith("#"))


def _is_title(record: Record) -> bool:
    texts = [cell for cell in record.cells() if cell]
    return not texts or (len(texts) == 1 and not _FEATURES.fullmatch(texts[0].split()[-1]))


def _place(header: Record, names: Sequence[str]) -> int | None:
    keys = [column_key(title) for title in header.cells()]
    return next((keys.index(name) for name in names if name in keys), None)


def _named_columns(header: Record) -> tuple[int | None, int, int] | None:
    """Return the columns of lemma, form and features, if this row names them."""
    form, features = _place(header, _FORM_NAMES), _place(header, _FEATURE_NAMES)
    if form is None or features is None:
        return None
    return _place(header, _LEMMA_NAMES), form, features


def _unnamed_columns(sample: Sequence[Record]) -> tuple[int | None, int, int] | None:
    """Return the columns of lemma, form and features, if these rows are triples."""
    rows = [record.cells() for record in sample]
    if column_key(rows[0][0]) in _LEMMA_NAMES and all(map(_FEATURES.fullmatch, rows[0][1:3])):
        return None
    margin = left_margin(sample)
    for at in 2, margin + 2, 1:
        thirds = [row[at] for row in rows if len(row) > at and row[at]]
        if 2 * sum(bool(_FEATURES.fullmatch(cell)) for cell in thirds) > len(rows):
            return (at - 2 if at > 1 else None), at - 1, at
    # Features may be spelt in any way, but only in triples does a lemma come on row after row.
    lemmas = {row[0] for row in rows}
    if 2 * sum(len(row) == 3 for row in rows) > len(rows) >= 2 * len(lemmas):
        return 0, 1, 2
    return None


def _triples(
    records: Iterable[Record],
    columns: tuple[int | None, int, int],
    joins: bool,
    name: str,
    faults: list[Fault],
) -> Iterator[tuple[str, _Cell]]:
    """Yield each row's lemma and cell. `joins` mends features that the delimiter has cut up."""
    lemma, form, features = columns
    width = max(lemma or 0, form, features) + 1
    plain: dict[str, str] = {}
    for record in records:
        cells = record.cells()
        if record.problems:
            faults += map(Origin(name, record.line).error, record.problems.values())
        elif len(cells) < width or not cells[features]:
            message = "expected a lemma, a form and features, each in its own column."
            faults.append(Origin(name, record.line).error(f"this row has no features: {message}"))
        elif len(cells) > width and not joins and _is_shifted(cells[features:]):
            message = "this row has a column too many before its features. Delete one."
            faults.append(Origin(name, record.line).error(message))
        else:
            text = ";".join(cells[features:]) if joins else cells[features]
            if text not in plain:
                plain[text] = _plain_features(text)
            yield "" if lemma is None else cells[lemma], (plain[text], cells[form], record, form)


def _is_shifted(cells: Sequence[str]) -> bool:
    return not _FEATURES.fullmatch(cells[0]) and any(
        ";" in cell and _FEATURES.fullmatch(cell) for cell in cells[1:]
    )


def _plain_features(text: str) -> str:
    return ";".join(" ".join(name.split()) for name in text.split(";") if name.strip())


def _group(rows: Iterable[tuple[str, _Cell]]) -> list[_Draft]:
    """Gather triples by lemma and part of speech, keeping apart the words that share them."""
    blocks: dict[tuple[int, str, str], list[_Cell]] = {}
    block = line = 0
    rows = list(rows)
    unsorted = {lemma for lemma, cell in rows if not part_of_speech(cell[0])}
    for lemma, cell in rows:
        block += cell[2].line > line + 1 and line > 0
        line = cell[2].line
        part = "" if lemma in unsorted else part_of_speech(cell[0])
        blocks.setdefault((block, lemma, part), []).append(cell)
    drafts: list[_Draft] = []
    latest: dict[tuple[str, str], list[_Cell]] = {}
    for (_, lemma, part), cells in blocks.items():
        for word in _homographs(cells) if lemma or block else _nameless_words(cells):
            earlier = latest.get((lemma, part)) if lemma else None
            # A blank line parts two words only if the second has cells that the first has too.
            if earlier and {cell[0] for cell in earlier}.isdisjoint(cell[0] for cell in word):
                earlier += word
            else:
                latest[lemma, part] = word
                drafts.append((lemma, word))
    return drafts


def _homographs(cells: list[_Cell]) -> list[list[_Cell]]:
    """Cut rows that run through the same cells more than once into that many words."""
    features = [cell[0] for cell in cells]
    size = len(set(features))
    if size < 3 or features != features[:size] * (len(features) // size):
        return [cells]
    return [cells[start : start + size] for start in range(0, len(cells), size)]


def _nameless_words(cells: list[_Cell]) -> list[list[_Cell]]:
    """Cut rows with neither lemmas nor blank lines wherever a cell comes round again."""
    words: list[list[_Cell]] = [[]]
    seen: set[str] = set()
    for cell in cells:
        if cell[0] in seen and cell[0] != words[-1][-1][0]:
            words.append([])
            seen.clear()
        words[-1].append(cell)
        seen.add(cell[0])
    return words


def _spreadsheet(
    header: Record, records: Sequence[Record], name: str, faults: list[Fault]
) -> Iterator[_Draft]:
    """Yield each row's word, or its words if it has forms of several parts of speech."""
    titles = header.cells()
    lemma, columns = _cell_columns(header, left_margin([header, *records[:_SAMPLE_ROWS]]))
    faults += map(Origin(name, header.line).error, header.problems.values())
    if not columns:
        message = "this header names no cell. Give each column of forms a name, such as V;PST."
        raise LexguessError(Origin(name, header.line).error(message))
    has_parts = all(map(part_of_speech, columns.values()))
    for record in records:
        origin, texts = Origin(name, record.line), record.cells()
        texts += [""] * (len(titles) - len(texts))
        used = (lemma, -1, *columns)
        if problems := [text for place, text in record.problems.items() if place in used]:
            faults += map(origin.error, problems)
            continue
        for at, text in enumerate(texts):
            if text and at != lemma and (at >= len(titles) or not titles[at]):
                message = (
                    f'"{text[:40]}" stands in column {at + 1}, which has no name. Name the '
                    "column, or put quotation marks around a cell that holds the delimiter."
                )
                faults.append(origin.error(message))
                break
        words: dict[str, list[_Cell]] = {}
        for at, features in columns.items():
            part = part_of_speech(features) if has_parts else ""
            words.setdefault(part, []).append((features, texts[at], record, at))
        given = [cells for cells in words.values() if any(cell[1] for cell in cells)]
        word = "" if lemma is None else texts[lemma]
        for cells in given or (words.values() if word else []):
            yield word, cells


def _cell_columns(header: Record, margin: int) -> tuple[int | None, dict[int, str]]:
    """Return a spreadsheet's column of lemmas, and the features of each column of forms."""
    titles = header.cells()
    lemma = _place(header, _LEMMA_NAMES)
    columns = {
        at: _plain_features(title)
        for at, title in enumerate(titles)
        if at != lemma
        and _plain_features(title)
        and not title.startswith("!")
        and not title.endswith(" confidence")
        and column_key(title) not in _NOTE_NAMES
    }
    # Where the cells have UniMorph's features, a column without them is no cell.
    if 2 * sum(";" in features for features in columns.values()) >= len(columns):
        columns = {at: f for at, f in columns.items() if ";" in f or part_of_speech(f)}
    if lemma is None and margin not in columns and column_key(titles[margin]) not in _NOTE_NAMES:
        lemma = margin
    return lemma, columns


def _tables(
    drafts: Sequence[_Draft], name: str, faults: list[Fault]
) -> tuple[list[InflectionTable], list[Gap]]:
    tables, gaps = [], []
    for number, (lemma, cells) in enumerate(drafts):
        origin = Origin(name, cells[0][2].line)
        lemma = _checked(lemma, origin, faults)
        pairs: dict[tuple[str, str], None] = {}
        for features, text, record, column in cells:
            if text.isalpha() and len(text) < 100:
                pairs[features, text] = None
            elif text in ("", "?"):
                pairs[features, ""] = None
                gaps.append(Gap(number, features, record, column))
            else:
                for form in _variants(text, lemma):
                    pairs[features, _checked(form, Origin(name, record.line), faults)] = None
        tables.append(InflectionTable(lemma, tuple(pairs), origin))
    return tables, gaps


def _variants(text: str, lemma: str) -> list[str]:
    """Split a cell's text at the signs that set forms apart, unless the lemma holds them too."""
    forms = [text]
    for sign in _BETWEEN_VARIANTS:
        if sign not in lemma:
            forms = [piece.strip() for form in forms for piece in form.split(sign)]
    return [form for form in forms if form and form not in _NO_SUCH_FORM]


def _checked(word: str, origin: Origin, faults: list[Fault]) -> str:
    try:
        # The tables are all that is known of the alphabet, so no sign is made plain.
        return clean_word(word, alphabet=PLAIN)
    except LexguessError as error:
        faults += [origin.error(fault.message) for fault in error.faults]
        return word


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
            put(gap.record, gap.column, forms[gap.table, gap.features])
    for gap in rated:
        put(gap.record, added[gap.column], f"{confidences[gap.table, gap.features]:.2f}")
    if file.header:
        for column, place in added.items():
            title = "" if file.is_triples else file.header.cells()[column]
            put(file.header, place, f"{title} confidence".lstrip())
    if not isinstance(file.sheet, TextSheet):
        by_line = {record.line: changed.get(record.line) or record.cells() for record in records}
        rows = [by_line.get(line, []) for line in range(records[0].line, records[-1].line + 1)]
        return csv_text(rows[0], rows[1:]).replace("\r\n", "\n")
    lines: list[str | None] = list(file.sheet.lines)
    for record in records:
        if record.line in changed:
            height = 1 + sum(cell.count("\n") for cell in record.raw)
            text = _line(changed[record.line], file.sheet.delimiter)
            lines[record.line - 1 : record.line - 1 + height] = [text, *[None] * (height - 1)]
    return "\n".join(line for line in lines if line is not None).removesuffix("\n") + "\n"


def _line(cells: Sequence[str], delimiter: str) -> str:
    if delimiter == "\t" and not any("\t" in cell or "\n" in cell for cell in cells):
        return "\t".join(cells)
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerow(cells)
    return text.getvalue().removesuffix("\n")
