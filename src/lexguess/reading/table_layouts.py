"""Tell the layout of a file of inflection tables, and gather the cells of each word from it."""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from lexguess.faults import Fault, LexguessError, Origin
from lexguess.reading.features import is_features, part_of_speech, plain_features
from lexguess.reading.fstmorph_sheets import fstmorph_words, surface_columns
from lexguess.reading.records import FORMULA_ERROR, Record, Sheet
from lexguess.reading.table_cells import LACKING, Cell, Draft
from lexguess.reading.table_headers import LEMMA_NAMES, NOTE_NAMES, index_width, stacked_titles
from lexguess.reading.tables import column_key, left_margin
from lexguess.reading.text import file_error
from lexguess.reading.words import any_of

_SPELT, _SOUNDS = "orthform", "phonform"
_FORM_NAMES = ("form", "wordform", "inflectedform", "inflected", _SPELT, _SOUNDS)
_FEATURE_NAMES = ("features", "feature", "feats", "feat", "tags", "tag", "msd", "cell")
_SPACED_TRIPLE = re.compile(r"(?:[^\s,;]+ +)+[A-Z][A-Z0-9_.+/;-]* *")
_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class Layout:
    """How a file sets out its forms: each on a row of its own, or each cell in a column."""

    header: Record | None
    """Its first row, if it has several."""
    titles: Mapping[int, str] = field(default_factory=dict)
    """The name of each column, where each cell has one."""
    sounds: frozenset[str] = frozenset()
    """The sounds of the forms, where the file sets them apart by spaces."""

    def written(self, form: str) -> str:
        """Return a form as the file would have it."""
        if not self.sounds:
            return form
        return " ".join(re.findall(f"{any_of(self.sounds)}|.", form))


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
    skipped = index_width(records[:_SAMPLE_ROWS])
    if not skipped and sheet.delimiter:
        return _words(records, sheet.delimiter, name, faults)
    saved = {record.line: record for record in records}
    views = [view for r in records if any((view := _view(r, skipped, r is records[0])).raw)]
    if skipped and views[1:] and views[0].cells() == list(map(str, range(len(views[0].raw)))):
        del views[0]  # pandas numbers the columns that have no names.
    layout, drafts = _words(views, sheet.delimiter, name, faults)
    header = layout.header and saved[layout.header.line]
    titles = {at + skipped: title for at, title in layout.titles.items()}
    return replace(layout, header=header, titles=titles), [
        (lemma, [(cell, text, saved[row.line], at + skipped) for cell, text, row, at in cells])
        for lemma, cells in drafts
    ]


def _view(record: Record, skipped: int, is_header: bool) -> Record:
    """Return a row without its first columns, and with a workbook's errors as CSV has them."""
    raw, problems = record.raw[skipped:], {}
    for at, problem in record.problems.items():
        if problem == FORMULA_ERROR and at >= skipped and not is_header:
            raw += [""] * (at - skipped + 1 - len(raw))
            raw[at - skipped] = "#ERROR!"
        elif not 0 <= at < skipped:
            problems[at - skipped * (at > 0)] = problem
    return Record(record.line, raw, problems)


def _words(
    records: Sequence[Record], delimiter: str, name: str, faults: list[Fault]
) -> tuple[Layout, list[Draft]]:
    header, sample = records[0], records[:_SAMPLE_ROWS]
    rows = [record for record in records if record.raw != header.raw]
    if surface_columns(header):
        return Layout(header), fstmorph_words(header, rows, name, faults)
    if columns := _named_columns(header, rows):
        joins = delimiter == ";" and len(header.raw) == columns[2] + 1
        triples = _triples(rows, columns, joins, name, faults)
        sounds: set[str] = set()
        if (transcribed := _place(header, [_SOUNDS])) is not None:
            triples = _paralex(triples, transcribed, sounds)
        drafts = _group(triples)
        return Layout(header, sounds=frozenset(sounds)), drafts
    if _begins_with_features(sample):
        message = (
            "the rows begin with features. Name the columns lemma, form and features in a "
            "header, or give each word a row and each cell a column."
        )
        raise LexguessError(Origin(name, header.line).error(message))
    stacked = stacked_titles(sample)
    if not stacked and (columns := _unnamed_columns(sample)):
        return Layout(None), _group(_triples(records, columns, delimiter == ";", name, faults))
    height, titles = stacked or (1, header.cells())
    if stacked:
        heads = [record.raw for record in records[:height]]
        rows = [record for record in rows if record.raw not in heads]
    for record in records[:height]:
        faults += map(Origin(name, record.line).error, record.problems.values())
    margin = left_margin(sample)
    lemma, cells = _cell_columns(Record(header.line, titles), margin, is_stacked=height > 1)
    if not cells:
        message = "this header names no cell. Give each column of forms a name, such as V;PST."
        raise LexguessError(Origin(name, header.line).error(message))
    drafts = list(_spreadsheet(titles, lemma, cells, rows, name, faults))
    return Layout(header, dict(enumerate(titles))), drafts


def _paralex(
    triples: Iterable[tuple[str, Cell]], transcribed: int, sounds: set[str]
) -> Iterator[tuple[str, Cell]]:
    """Close up the forms that are read from the column `transcribed`, and note their sounds."""
    for lemma, (features, text, record, column) in triples:
        if column == transcribed:
            if not text.startswith("#"):
                sounds.update(text.split())
            text = "".join(text.split())
        elif not text and record.cells()[transcribed : transcribed + 1] == [LACKING]:
            text = LACKING
        yield lemma, (features, text, record, column)


def _is_comment(record: Record, margin: int) -> bool:
    return record.is_comment(margin) or (len(record.raw) == 1 and record.raw[0].startswith("#"))


def _is_title(record: Record) -> bool:
    texts = [cell for cell in record.cells() if cell]
    return not texts or (len(texts) == 1 and not is_features(texts[0].split()[-1]))


def _place(header: Record, names: Sequence[str]) -> int | None:
    keys = [column_key(title) for title in header.cells()]
    return next((keys.index(name) for name in names if name in keys), None)


def _named_columns(header: Record, rows: Sequence[Record]) -> tuple[int | None, int, int] | None:
    """Return the columns of lemma, form and features, if this row names them."""
    form, features = _place(header, _FORM_NAMES), _place(header, _FEATURE_NAMES)
    if form is None or features is None:
        return None
    if form == _place(header, [_SPELT]) and not any(any(r.cells()[form : form + 1]) for r in rows):
        form = _place(header, [_SOUNDS]) or form
    return _place(header, LEMMA_NAMES), form, features


def _unnamed_columns(sample: Sequence[Record]) -> tuple[int | None, int, int] | None:
    """Return the columns of lemma, form and features, if these rows are triples."""
    rows = [record.cells() for record in sample]
    if column_key(rows[0][0]) in LEMMA_NAMES and all(map(is_features, rows[0][1:3])):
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
) -> Iterator[tuple[str, Cell]]:
    """Yield each row's lemma and cell. `joins` mends features that the delimiter has cut up."""
    lemma, form, features = columns
    width = max(lemma or 0, form, features) + 1
    plain: dict[str, str] = {}
    for record in records:
        cells = record.cells()
        if len(cells) > features + 1 and not joins and "(" in cells[features]:
            cells = _with_brackets_closed(cells, features)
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


def _with_brackets_closed(cells: list[str], at: int) -> list[str]:
    """Join again the features that a comma has cut, as in `walk,walks,V;NOM(3,SG)`."""
    for end in range(at + 1, min(len(cells), at + 20) + 1):
        text = ",".join(cells[at:end])
        if text.count("(") <= text.count(")"):
            return [*cells[:at], text, *cells[end:]]
    return cells


def _is_shifted(cells: Sequence[str]) -> bool:
    return not is_features(cells[0]) and any(
        ";" in cell and is_features(cell) for cell in cells[1:]
    )


def _group(rows: Iterable[tuple[str, Cell]]) -> list[Draft]:
    """Gather triples by lemma and part of speech, keeping apart the words that share them."""
    blocks: dict[tuple[int, str, str], list[Cell]] = {}
    block = line = 0
    rows = list(rows)
    unsorted = {lemma for lemma, cell in rows if not part_of_speech(cell[0])}
    for lemma, cell in rows:
        block += cell[2].line > line + 1 and line > 0
        line = cell[2].line
        part = "" if lemma in unsorted else part_of_speech(cell[0])
        blocks.setdefault((block, lemma, part), []).append(cell)
    drafts: list[Draft] = []
    latest: dict[tuple[str, str], list[Cell]] = {}
    mostly_whole = 2 * len(blocks) < 3 * len({key[1:] for key in blocks})
    for (_, lemma, part), cells in blocks.items():
        for word in _homographs(cells) if lemma or block else _nameless_words(cells):
            earlier = latest.get((lemma, part)) if lemma else None
            # A blank line parts two words only if the second has cells that the first has too,
            # or if it does so all through the file and they seem to be of two parts of speech.
            if earlier and not part and mostly_whole and _kinds(earlier).isdisjoint(_kinds(word)):
                earlier = None
            if earlier and {cell[0] for cell in earlier}.isdisjoint(cell[0] for cell in word):
                earlier += word
            else:
                latest[lemma, part] = word
                drafts.append((lemma, word))
    return drafts


def _kinds(cells: list[Cell]) -> set[str]:
    return {part_of_speech(cell[0]) or cell[0].partition(";")[0] for cell in cells}


def _homographs(cells: list[Cell]) -> list[list[Cell]]:
    """Cut rows that run through the same cells more than once into that many words."""
    features = [cell[0] for cell in cells]
    size = len(set(features))
    if size < 3 or features != features[:size] * (len(features) // size):
        return [cells]
    return [cells[start : start + size] for start in range(0, len(cells), size)]


def _nameless_words(cells: list[Cell]) -> list[list[Cell]]:
    """Cut rows with neither lemmas nor blank lines wherever a cell comes round again."""
    words: list[list[Cell]] = [[]]
    seen: set[str] = set()
    for cell in cells:
        if cell[0] in seen and cell[0] != words[-1][-1][0]:
            words.append([])
            seen.clear()
        words[-1].append(cell)
        seen.add(cell[0])
    return words


def _spreadsheet(
    titles: Sequence[str],
    lemma: int | None,
    columns: Mapping[int, str],
    records: Sequence[Record],
    name: str,
    faults: list[Fault],
) -> Iterator[Draft]:
    """Yield each row's word, or its words if it has forms of several parts of speech."""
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
        words: dict[str, list[Cell]] = {}
        for at, features in columns.items():
            part = part_of_speech(features) if has_parts else ""
            words.setdefault(part, []).append((features, texts[at], record, at))
        given = [cells for cells in words.values() if any(cell[1] for cell in cells)]
        word = "" if lemma is None else texts[lemma]
        for cells in given or (words.values() if word else []):
            yield word, cells


def _cell_columns(
    header: Record, margin: int, is_stacked: bool
) -> tuple[int | None, dict[int, str]]:
    """Return a spreadsheet's column of lemmas, and the features of each column of forms."""
    titles = header.cells()
    lemma = _place(header, LEMMA_NAMES)
    columns = {
        at: plain_features(title)
        for at, title in enumerate(titles)
        if at != lemma
        and plain_features(title)
        and not title.startswith("!")
        and not title.endswith(" confidence")
        and column_key(title) not in NOTE_NAMES
    }
    # Where the cells have UniMorph's features, a column without them is no cell.
    if is_stacked:
        if 2 * sum(features.isupper() for features in columns.values()) > len(columns):
            columns = {at: f for at, f in columns.items() if ";" in f or is_features(f)}
    elif 2 * sum(";" in features for features in columns.values()) >= len(columns):
        columns = {at: f for at, f in columns.items() if ";" in f or part_of_speech(f)}
    if lemma is None and margin not in columns and column_key(titles[margin]) not in NOTE_NAMES:
        lemma = margin
    return lemma, columns
