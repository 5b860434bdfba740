"""Tell triples from a spreadsheet, and gather the cells of each word from either."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from lexguess.faults import Fault, LexguessError, Origin
from lexguess.reading.features import is_features, part_of_speech, plain_features
from lexguess.reading.records import Record, Sheet
from lexguess.reading.tables import column_key, left_margin
from lexguess.reading.text import file_error

_LEMMA_NAMES = ("lemma", "lexeme", "headword", "word")
_FORM_NAMES = ("form", "wordform", "inflectedform", "inflected")
_FEATURE_NAMES = ("features", "feature", "feats", "feat", "tags", "tag", "msd", "cell")
_NOTE_NAMES = ("comment", "comments", "note", "notes", "gloss", "meaning", "translation")
_SPACED_TRIPLE = re.compile(r"(?:[^\s,;]+ +)+[A-Z][A-Z0-9_.+/;-]* *")
_SAMPLE_ROWS = 200

# A cell as it was read: its features, its text, and its place.
_Cell = tuple[str, str, Record, int]
Draft = tuple[str, list[_Cell]]
"""A lemma and its cells."""


@dataclass(frozen=True)
class Layout:
    """A file's header, and its columns of lemma, form and features unless it is a spreadsheet."""

    header: Record | None
    columns: tuple[int | None, int, int] | None


def gather_words(sheet: Sheet, name: str, faults: list[Fault]) -> tuple[Layout, list[Draft]]:
    """Return a sheet's layout and its words, and add the faults of its rows to `faults`."""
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
    header: Record | None = records[0]
    columns = _named_columns(records[0])
    if columns is None and _begins_with_features(records[:_SAMPLE_ROWS]):
        message = (
            "the rows begin with features. Name the columns lemma, form and features in a "
            "header, or give each word a row and each cell a column."
        )
        raise LexguessError(Origin(name, records[0].line).error(message))
    if columns is None and (columns := _unnamed_columns(records[:_SAMPLE_ROWS])):
        header = None
    rows = [record for record in records if header is None or record.raw != header.raw]
    if columns:
        joins = sheet.delimiter == ";" and (header is None or len(header.raw) == columns[2] + 1)
        drafts = _group(_triples(rows, columns, joins, name, faults))
    else:
        drafts = list(_spreadsheet(records[0], rows, name, faults))
    return Layout(header, columns), drafts


def _is_comment(record: Record, margin: int) -> bool:
    return record.is_comment(margin) or (len(record.raw) == 1 and record.raw[0].startswith("#"))


def _is_title(record: Record) -> bool:
    texts = [cell for cell in record.cells() if cell]
    return not texts or (len(texts) == 1 and not is_features(texts[0].split()[-1]))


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
    if column_key(rows[0][0]) in _LEMMA_NAMES and all(map(is_features, rows[0][1:3])):
        return None
    if len(rows) == 1 and _names_cells(rows[0]):
        return None
    margin = left_margin(sample)
    # Features may be spelt in any way, but only in triples does a lemma come on row after row.
    lemmas = {row[0] for row in rows}
    is_triples = 2 * sum(len(row) == 3 for row in rows) > len(rows) >= 2 * len(lemmas)
    for at in 2, margin + 2, 1:
        thirds = [row[at] for row in rows if len(row) > at and row[at]]
        if 2 * sum(is_features(cell) for cell in thirds) > len(rows):
            if at > 1:
                return at - 2, at - 1, at
            return (0, 2, 1) if is_triples and all(lemmas) else (None, 0, 1)
    return (0, 1, 2) if is_triples else None


def _names_cells(row: Sequence[str]) -> bool:
    """Tell a lone header from a lone triple, whose form may be an acronym but has one bundle."""
    names = [cell for cell in row if is_features(cell)]
    bundles = [name for name in names if ";" in name or name[0] == "+"]
    return len(bundles) > 1 or (not bundles and len(set(names)) > 1 and row[0] not in row[1:])


def _begins_with_features(sample: Sequence[Record]) -> bool:
    firsts = [record.cells()[0] for record in sample[1:]]
    return 2 * sum(";" in first and is_features(first) for first in firsts) > len(firsts)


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
                plain[text] = plain_features(text)
            yield "" if lemma is None else cells[lemma], (plain[text], cells[form], record, form)


def _is_shifted(cells: Sequence[str]) -> bool:
    return not is_features(cells[0]) and any(
        ";" in cell and is_features(cell) for cell in cells[1:]
    )


def _group(rows: Iterable[tuple[str, _Cell]]) -> list[Draft]:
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
    drafts: list[Draft] = []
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
) -> Iterator[Draft]:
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
        at: plain_features(title)
        for at, title in enumerate(titles)
        if at != lemma
        and plain_features(title)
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
