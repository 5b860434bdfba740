"""The results of a conversion as users get them: LEXC entries, and the control list."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from lexguess.converting.converter import Converted
from lexguess.grammar.entries import Entry
from lexguess.lexc.comments import Comment
from lexguess.lexc.writer import entries_lexc
from lexguess.reading.annotations import Annotation
from lexguess.reading.writing import csv_text


@dataclass(frozen=True, slots=True)
class Conversion:
    """What became of one inflection of a headword."""

    line: int
    headword: str
    code: str
    entries: tuple[str, ...]
    problem: str | None
    """Why there is no entry, or more than one way to convert."""
    note: str | None
    """The part that a compound inflects like."""
    gloss: str = ""
    comment: str = ""
    """What the list has in its column of notes."""


def conversions(results: Iterable[Converted], shorten: Callable[[str], str]) -> list[Conversion]:
    """Return the results in their public form, with `shorten` applied to the paths in problems."""
    return [
        Conversion(
            line=result.headword.origin.line,
            headword=result.headword.word,
            code=result.headword.code,
            entries=tuple(str(lexeme.entry) for lexeme in result.lexemes),
            problem=result.problem and shorten(result.problem),
            note=result.note or None,
            gloss=result.headword.annotation.gloss,
            comment=result.headword.annotation.note,
        )
        for result in results
    ]


def conversion_lexc(
    rows: Iterable[tuple[Conversion, str]], morphophonemes: Collection[str], title: str
) -> str:
    """Write each entry once, with its headword and the place given beside it as a comment."""
    entries: dict[Entry, str] = {}
    for row, place in rows:
        for entry in row.entries:
            headword = f"{place} {row.headword} {row.code}".strip()
            entries.setdefault(Entry.parse(entry), commented(row, headword))
    return entries_lexc(entries.items(), morphophonemes, title)


def commented(row: Conversion, headword: str) -> str:
    """Return the comment of a converted entry, with the gloss and the note of its row."""
    if not (row.gloss or row.comment):
        return headword
    return str(Comment(headword, Annotation(row.gloss, row.comment)))


def control_list(rows: Iterable[tuple[Conversion, str]]) -> str:
    """Write as CSV the headwords that someone should look at, each given with its file."""
    header = ["line", "headword", "class", "entries", "problem", "note", "file"]
    cells = (
        [str(r.line), r.headword, r.code, "; ".join(r.entries), r.problem or "", r.note or "", file]
        for r, file in rows
        if r.problem or r.note
    )
    # The byte-order mark tells Excel that this is UTF-8.
    return "\ufeff" + csv_text(header, cells)
