"""What the text of a cell of an inflection table stands for: forms, a gap, or nothing."""

import re
from typing import NamedTuple

from lexguess.reading.records import Record

Cell = tuple[str, str, Record, int]
"""A cell as it was read: its features, its text, and its row and column."""
Draft = tuple[str, list[Cell]]
"""A lemma and its cells."""

LACKING = "#DEF#"
"""Paralex's mark of a cell that the word does not have."""

_NO_SUCH_FORM = ("-", "--", "\u2013", "\u2014", LACKING)
_UNKNOWN = ("", "?", "#MISSING#")
_BETWEEN_VARIANTS = ",;/\n"
_DASHES = ("-", "\u2010", "\u2011", "\u2013", "~", "¨")
# Spreadsheets translate their errors: #VALUE! is also #WERT!, #¡VALOR! and #ЗНАЧ!.
_ERROR = re.compile(r"#[¡¿]?[^\W\d][\w/. ]*[!?]?|#{3,}|(?:Err|Fehler) ?:\d{3}|[Nn]/[Aa]|<NA>")
_ATTACHED_ENDING = re.compile(r"(?<=\w) ?\(([-\u2013~]\w+)\)$")
_SHORT_ENDING = 3


class Content(NamedTuple):
    """A cell's forms. With none, it is a gap to fill, or else a cell that the word lacks."""

    forms: list[str]
    is_gap: bool
    warnings: list[str]


def is_spreadsheet_error(text: str) -> bool:
    """Return whether a text is what a spreadsheet shows in place of a value: `#N/A`, `#REF!`."""
    return _ERROR.fullmatch(text) is not None and (text[0] != "#" or text == text.upper())


def read_cell(text: str, lemma: str) -> Content:
    """Split a cell's text at the signs that set forms apart, unless the lemma holds them too."""
    if text in _UNKNOWN:
        return Content([], True, [])
    if text.replace(" ", "").isalpha():
        return Content([text], False, [])
    pieces, errors = [text if lemma.endswith(")") else _ATTACHED_ENDING.sub(r"\n\1", text)], []
    for sign in _BETWEEN_VARIANTS:
        if sign == "/":
            errors = [piece for piece in pieces if piece != lemma and is_spreadsheet_error(piece)]
            pieces = [piece for piece in pieces if piece not in errors]
        if sign not in lemma:
            pieces = [part.strip() for piece in pieces for part in piece.split(sign)]
    pieces = [piece for piece in pieces if piece and piece not in _NO_SUCH_FORM]
    short = [piece for piece in pieces if _is_shortened(piece, pieces, text, lemma)]
    forms = [piece for piece in pieces if piece not in short]
    fate = "is left out" if forms else "the cell is taken as empty"
    warnings = [f'"{error}" is no form, and {fate}.' for error in errors]
    for piece in short:
        whole = f' in "{" ".join(text.split())}"' * (piece != text)
        warnings.append(f'"{piece}"{whole} is only part of a form, and is left out. Write it out.')
    return Content(forms, bool(errors) and not forms, warnings)


def _is_shortened(piece: str, pieces: list[str], text: str, lemma: str) -> bool:
    """Tell an ending as dictionaries give it, `cantado, -a` or `cantado/a`, from a whole form."""
    if piece == lemma:
        return False
    if piece.startswith(_DASHES) and not lemma.startswith(_DASHES):
        # A bound stem may have a cell of its own.
        is_ending = len(piece) - 1 <= min(_SHORT_ENDING, len(lemma) - 1)
        is_stem = len(piece) > _SHORT_ENDING and piece[1:] in lemma
        return (is_ending and not is_stem) or not all(p.startswith(_DASHES) for p in pieces)
    if piece.endswith(_DASHES) and not lemma.endswith(_DASHES):
        return not all(other.endswith(_DASHES) for other in pieces)
    is_glued = f"/{piece}" in text and " /" not in text
    return is_glued and len(piece) <= 2 and len(pieces[0]) >= len(piece) + 3
