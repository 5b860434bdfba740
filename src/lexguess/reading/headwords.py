"""Lists of headwords with their class codes: plain lines, tables, LIFT, Toolbox and Kotus XML."""

import itertools
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from lexguess import limits
from lexguess.faults import Fault, Origin, raise_errors
from lexguess.reading import tables
from lexguess.reading.annotations import (
    NO_ANNOTATION,
    Annotation,
    annotation_columns,
    annotation_in,
)
from lexguess.reading.codes import looks_like_codes, split_codes
from lexguess.reading.field_lexicons import is_field_lexicon, read_field_lexicon
from lexguess.reading.headword_columns import find_columns
from lexguess.reading.records import Record, Sheet, TextSheet, text_sheets
from lexguess.reading.tables import Header
from lexguess.reading.text import decode, file_error, read_bytes

_LONGEST_LINE = 5 * limits.WORD_LENGTH
_SAMPLED_ROWS = 200
_XML = re.compile(r"\s*<(?:\?xml|!DOCTYPE|!--|[\w:-]+(?:\s[^<>]*)?>\s*<)")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
_REVERSE_DICTIONARY_CODE = re.compile(r"[A-Z][0-9]{2}\*?")
_WHICH_COLUMNS = (
    "this row has more than two cells, and no header says which is which. "
    'Add a header with "headword" and "class", or give --headword-column and --class-column.'
)


class _Listing(NamedTuple):
    """A place, and the headword, codes and parts of speech as they are written there."""

    origin: Origin
    word: str
    codes: str
    parts_of_speech: str = ""
    annotation: Annotation = NO_ANNOTATION


@dataclass(frozen=True, slots=True)
class Headword:
    """One inflection of a word. The code and the part of speech are "" if the list has none."""

    word: str
    code: str
    pos: str
    origin: Origin
    annotation: Annotation = NO_ANNOTATION

    def __str__(self) -> str:
        return f"{self.word[:60]} {self.code}".rstrip()


def read_headwords(
    path: Path,
    *,
    encoding: str | None = None,
    headword_column: str | None = None,
    class_column: str | None = None,
    known_codes: Collection[str] = (),
    known_parts: Collection[str] = (),
) -> list[Headword]:
    """Return a headword for each inflection and part of speech, in the order of the file.

    A column is chosen by its name or its number from 1. `known_codes` lets a plain line end in
    a code without a digit, which would otherwise be the last word of its headword. In a table
    without a header, the column that holds `known_parts` gives the parts of speech.
    """
    options = {"headword": headword_column, "class": class_column}
    chosen = {column: choice.strip() for column, choice in options.items() if choice}
    headwords: list[Headword] = []
    faults: list[Fault] = []
    for origin, word, codes, parts_of_speech, said in _listings(
        path, encoding, chosen, known_codes, known_parts
    ):
        if len(codes) + len(parts_of_speech) > _LONGEST_LINE:
            faults.append(origin.error("the class or part of speech is too long to be one."))
        elif word:
            for code in split_codes(codes) or [""]:
                for pos in _split_pos(parts_of_speech):
                    headwords.append(Headword(word, code, pos, origin, said))
        elif codes:
            faults.append(origin.error(f'the class "{codes}" has no headword. Add or delete it.'))
    raise_errors(faults)
    return headwords


@lru_cache(maxsize=256)
def _split_pos(text: str) -> tuple[str, ...]:
    parts = (part.strip() for part in re.split("[,;]", text.lower()))
    return tuple(dict.fromkeys(filter(None, parts))) or ("",)


def _listings(
    path: Path,
    encoding: str | None,
    chosen: Mapping[str, str],
    known_codes: Collection[str],
    known_parts: Collection[str],
) -> Iterable[_Listing]:
    name, data = str(path), read_bytes(path)
    sheets: Sequence[Sheet] | None = tables.workbook_sheets(data, name)
    if sheets is None:
        declared = _DECLARED_ENCODING.match(data)
        text = decode(data, name, encoding or (declared[1].decode() if declared else None))
        if is_field_lexicon(text):
            return _field_listings(text, name, chosen)
        if _XML.match(text):
            from lexguess.reading.kotus_xml import read_kotus_xml

            return (_Listing(Origin(name, n), word, c) for n, word, c in read_kotus_xml(text, name))
        sheets = text_sheets(text)
    header = find_columns(sheets, chosen, path)
    if header and (chosen or len(header.record.raw) > 1):
        return _table_listings(_with_parts(header, known_parts), name)
    listings = _headless_listings(
        header.sheet if header else tables.only_sheet(sheets, name), name, known_codes
    )
    return itertools.islice(listings, 1 if header else 0, None)


def _with_parts(header: Header, known: Collection[str]) -> Header:
    """Find the parts of speech in a table whose columns have no names."""
    if header.record.line:
        return header
    rows = [record.cells() for record in itertools.islice(header.sheet, _SAMPLED_ROWS)]
    taken = {place for places in header.places.values() for place in places}
    for place in (n for n in range(len(header.record.raw)) if n not in taken):
        texts = [row[place] for row in rows if row[place:] and row[place]]
        if 3 * sum(_split_pos(text)[0] in known for text in texts) > len(texts):
            return replace(header, places={**header.places, "pos": [place]})
    return header


def _field_listings(text: str, name: str, chosen: Mapping[str, str]) -> Iterator[_Listing]:
    if "headword" in chosen:
        raise file_error(name, "LIFT and Toolbox mark their headwords. Drop --headword-column.")
    for listed in read_field_lexicon(text, name, chosen.get("class")):
        origin = Origin(name, listed.line)
        yield _Listing(origin, listed.word, listed.code, listed.pos, Annotation(listed.gloss))


def _table_listings(header: Header, name: str) -> Iterator[_Listing]:
    # A place of -1 is the empty cell that is added to each row.
    word_at, class_at, pos_at, gradation_at = (
        header.places.get(column, [-1])[0] for column in ("headword", "class", "pos", "gradation")
    )
    notes = annotation_columns(header.record.cells())
    may_be_numbered = "homonym" not in header.places
    for origin, cells in tables.rows_below(header, name, open_ended={class_at: looks_like_codes}):
        cells.append("")
        word, codes = cells[word_at], cells[class_at]
        if codes and (gradation := cells[gradation_at]):
            codes += gradation if gradation.startswith("*") else f"*{gradation}"
        if may_be_numbered:
            word = _unnumbered_in_table(word, codes)
        said = annotation_in(notes, [cells]) if any(notes) else NO_ANNOTATION
        yield _Listing(origin, word, codes, cells[pos_at], said)


def _headless_listings(sheet: Sheet, name: str, known: Collection[str]) -> Iterator[_Listing]:
    """Read plain lines, or a table whose two columns are the headword and the class."""
    if isinstance(sheet, TextSheet) and not _is_delimited(sheet, known):
        for number, line in enumerate(sheet.lines, 1):
            record = Record(number, [line])
            if (text := record.cells()[0]) and not line.lstrip().startswith(("!", "# ")):
                yield _Listing(Origin(name, number), *_split_line(_unquoted(text), known))
        return
    margin = tables.left_margin(sheet)
    is_reversed = _has_codes_first(sheet, margin)
    faults: list[Fault] = []
    for record in sheet:
        if record.is_comment(margin) or record.raw[0].startswith("# "):
            continue
        origin = Origin(name, record.line)
        word, *rest = record.cells()[margin:] or [""]
        rest = [cell for cell in rest if cell]
        if is_reversed and rest:
            word, rest = rest[-1], [word, *rest[:-1]]
        codes = (", " if sheet.delimiter == "," else " ").join(rest).replace(", *", "*")
        if record.problems:
            faults += map(origin.error, record.problems.values())
        elif len(rest) > 1 and not _are_one_cell(rest, codes, sheet.delimiter):
            faults.append(origin.error(_WHICH_COLUMNS))
        elif not rest and (len(record.raw) == 1 or not sheet.delimiter):
            yield _Listing(origin, *_split_line(word, known))
        else:
            yield _Listing(origin, _unnumbered_in_table(word, codes), codes)
        if len(faults) >= 10:
            break
    raise_errors(faults)


def _has_codes_first(sheet: Sheet, margin: int) -> bool:
    rows = (record.cells()[margin:] for record in itertools.islice(sheet, 200))
    pairs = [cells for cells in rows if len(cells) > 1 and cells[1]]
    firsts, seconds = (sum(looks_like_codes(cells[n]) for cells in pairs) for n in (0, 1))
    return firsts * 2 > len(pairs) > seconds * 4


def _are_one_cell(cells: list[str], joined: str, delimiter: str) -> bool:
    """Return whether cells are a list of codes cut at its commas, or a code and its marks."""
    if delimiter == "," and cells[1].isdigit() and len(cells[0]) == 1:
        return False  # A homonym number and a class.
    return looks_like_codes(joined.replace(", &", " &"))


def _is_delimited(sheet: TextSheet, known: Collection[str]) -> bool:
    """Return whether the delimiter parts columns, and is not just inside words or codes."""
    sample = [r.cells() for r in itertools.islice(sheet, 200) if not r.is_comment(0)]
    split = [cells for cells in sample if len(cells) > 1]
    if sheet.delimiter == "\t":
        return any(any(cells[1:]) for cells in split)
    plain = sum(
        bool(_split_line(cells[0], known)[1]) or (len(cells) > 1 and _ends_in_code(cells[-1]))
        for cells in sample
    )
    coded = sum(looks_like_codes(cells[-1]) for cells in split)
    return plain * 2 < len(sample) and (len(split) * 2 > len(sample) or coded * 2 > len(split))


def _ends_in_code(cell: str) -> bool:
    return not looks_like_codes(cell) and bool(_split_line(cell, ())[1])


def _unquoted(line: str) -> str:
    """Remove the quotes that a spreadsheet puts around a whole line."""
    is_quoted = len(line) > 2 and line[0] == line[-1] == '"'
    if is_quoted and '"' not in line[1:-1].replace('""', ""):
        return line[1:-1].replace('""', '"').strip()
    return line


def _split_line(line: str, known: Collection[str]) -> tuple[str, str]:
    """Return the headword and the codes of a plain line such as `laittaa2 V10 * &09`."""
    # Codes are short, so only the end of the line is searched.
    for gap in re.finditer(r"(?<![ \t\xa0])[ \t\xa0]+", line[-200:]):
        start = gap.start() + max(len(line) - 200, 0)
        codes = " ".join(line[start:].split()).partition(" !")[0].partition(" #")[0].rstrip(",;")
        if looks_like_codes(codes) or codes in known:
            return _unnumbered(line[:start].rstrip()), codes
    return line, ""


def _unnumbered(word: str) -> str:
    """Remove a homonym number. Names and short words, such as B12 and mp3, keep their digits."""
    stem = word[:-1]
    is_numbered = word[-1:] in "123456789¹²³⁴⁵" and stem[-3:].isalpha() and stem[-3:].islower()
    return stem if is_numbered and len(stem) >= 3 else word


def _unnumbered_in_table(word: str, codes: str) -> str:
    if word[-1:].isdigit() and any(map(_REVERSE_DICTIONARY_CODE.fullmatch, split_codes(codes))):
        return _unnumbered(word)
    return word
