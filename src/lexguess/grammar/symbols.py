"""Symbols: letters, morphophonemes, tags and flag diacritics, and how text is cut into them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping

from lexguess.reading.words import DIACRITIC, any_of, letters

Symbols = tuple[str, ...]

MORPHOPHONEME = re.compile(r"\{[^{}\s]+\}")
FLAG = re.compile(r"@(?:[PNU]\.[^.@\s]+\.[^@\s]+|[RDC]\.[^.@\s]+(?:\.[^@\s]+)?)@")
CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_BRACKETED = re.compile(r"(<[^<>]+>)")
_TAG = re.compile(r"<[^<>+]+>|\+(?!<[^<>+]+>)[^+]+|^[^+]+\+(?![^+])")


class Splitter:
    """Cuts text into symbols as HFST does: multicharacter symbols match longest first.

    `rest` cuts what is between them. With `list`, a diacritic is a symbol, as to hfst-lexc.
    So is one that is among the `symbols` by itself.
    """

    def __init__(self, symbols: Iterable[str], rest: Callable[[str], list[str]] = letters) -> None:
        self._rest = rest
        symbols = set(symbols)
        self.multichars = frozenset(symbol for symbol in symbols if len(symbol) > 1)
        marks = filter(DIACRITIC.fullmatch, symbols if rest is letters else ())
        self.multichar = re.compile(f"({any_of(self.multichars.union(marks))})")

    def __call__(self, text: str) -> Symbols:
        pieces = self.multichar.split(text)
        found = self._rest(pieces[0])
        for index in range(1, len(pieces), 2):
            found.append(pieces[index])
            if pieces[index + 1]:
                found += self._rest(pieces[index + 1])
        return tuple(found)


def split_tags(text: str) -> Symbols:
    """Cut `+V+PAST` or `<v><past>` into tags. That of a prefix, `NEG+`, ends in its plus sign."""
    return tuple(_TAG.findall(text))


def name_tags(tags: str, names: Mapping[str, str]) -> list[str]:
    """Return the name of each tag. One without a name stands for itself; an empty name hides it."""
    pieces = filter(None, _BRACKETED.split(tags))
    found = (tag for piece in pieces for tag in split_tags(piece) or (piece,))
    return list(filter(None, (names.get(tag, tag.strip("+<>")) for tag in found)))


def frame(cell: str, names: Mapping[str, str]) -> tuple[str, str]:
    """Return the words that a cell's form is said between, if the cell has a name with "…"."""
    before, sign, after = names.get(cell, "").partition("…")
    return (before, after) if sign else ("", "")


def unescape(cell: str) -> str:
    """Return the text of a table cell, in which LEXC's `%` and a lone `0` are allowed."""
    if cell == "0":
        return ""
    # Cells are trimmed, so a final % has lost the space that it escaped.
    return re.sub(r"%(.?)", lambda match: match[1] or " ", cell, flags=re.DOTALL)


def escape_cell(text: str, zero: str) -> str:
    """Spell a text so that `unescape` gives it back, though a table's cells are trimmed."""
    text = re.sub("^[ 0!]| $", r"%\g<0>", text.replace("%", "%%"))
    # What does not show may be taken for padding, unless something stands outside it.
    if text and not text[0].isprintable():
        text = zero + text
    return text + zero if text and not text[-1].isprintable() else text


def is_letter(symbol: str) -> bool:
    """Tell a letter, with any combining marks or vowel signs, from a multicharacter symbol."""
    return bool(symbol) and all(unicodedata.category(mark)[0] == "M" for mark in symbol[1:])


def without_escapes(text: str) -> str:
    """Take out each `%` of HFST's notations, and keep the character that it guards."""
    return re.sub("%(.)", r"\1", text) if "%" in text else text


def is_modifier(symbol: str) -> bool:
    """Tell the marks of stress, length and tone, such as ˈ and ʲ."""
    return len(symbol) == 1 and symbol > "~" and unicodedata.category(symbol) in ("Lm", "Sk")
