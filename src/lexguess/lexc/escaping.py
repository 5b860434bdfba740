"""Spell text, names and regular expressions so that HFST reads them back unchanged."""

import re
from collections.abc import Container, Iterable, Mapping
from functools import lru_cache

from lexguess.grammar.entries import Entry
from lexguess.grammar.expressions import Expression
from lexguess.grammar.symbols import FLAG, MORPHOPHONEME, is_letter

_KEYWORDS = re.compile(
    r"END|LEXICON|Lexicon|Definitions|DEFINITIONS|Declarations|DECLARATIONS|Multichar|MULTICHAR"
    r"|NoFlags|NOFLAGS|Alphabets"
)
_SPECIAL = re.compile(r'[0%!:;#<>"@{}\s]')
_MORPHOPHONEME = re.compile(f"({MORPHOPHONEME.pattern})")


def escape(text: str, morphophonemes: Container[str] = ()) -> str:
    """Escape one side of a LEXC line. The braces of `morphophonemes` stay bare, to be readable."""
    if text.isalpha() and not _KEYWORDS.match(text):
        return text
    pieces = _MORPHOPHONEME.split(text)
    escaped = "".join(
        f"{{{_escape(piece[1:-1])}}}" if index % 2 and piece in morphophonemes else _escape(piece)
        for index, piece in enumerate(pieces)
    )
    if text.count("@") > 1:
        # Even when escaped, @0@ and its like are special, unless an empty string parts them.
        escaped = escaped.replace("%@", "%@0")
    return f"%{escaped}" if _KEYWORDS.match(escaped) else escaped


def _escape(text: str) -> str:
    return text if text.isalpha() or not text else _SPECIAL.sub(r"%\g<0>", text)


@lru_cache(maxsize=4096)
def escape_name(name: str) -> str:
    """Escape the name of a sublexicon, or a multicharacter symbol where it is declared."""
    escaped = name if name == "#" else re.sub(r'[%!:;<>"\s]', r"%\g<0>", name)
    return f"%{escaped}" if _KEYWORDS.match(escaped) else escaped


def escape_symbol(symbol: str) -> str:
    """Escape a multicharacter symbol for its declaration, or a flag diacritic for its use."""
    return escape_name(symbol).replace("0", "%0")


def with_bare_zeros(text: str, symbols: Iterable[str]) -> str:
    """Respell, in a whole file, each multicharacter symbol that holds several zeros.

    LEXC turns the second escaped zero of a symbol into @ZERO@, but reads bare ones rightly.
    """
    several = (s for s in symbols if s.count("0") > 1 and not FLAG.fullmatch(s))
    for symbol in sorted(several, key=len, reverse=True):
        for spelt in (escape(symbol), escape(symbol, [symbol]), escape_symbol(symbol)):
            text = text.replace(spelt, spelt.replace("%0", "0"))
    return text


def entry_line(entry: Entry, morphophonemes: Container[str]) -> str:
    """Return the line that puts an entry in a written LEXC file."""
    return f"{escape(entry.stem, morphophonemes) or '0'} {escape_name(entry.entry_class)} ;"


def expression_text(expression: Expression, names: Mapping[str, str]) -> str:
    """Write a parsed expression in HFST's notation, with the definitions called by `names`."""
    pieces = []
    tight = True
    for kind, text in expression:
        if kind == "name":
            piece = names[text]
        elif kind == "symbol":
            piece = regex_symbol(text)
        else:
            piece = text
        joins_left = kind == "operator" and (text[0] in ":*+^])|" or text in (".u", ".l"))
        pieces.append(piece if tight or joins_left else f" {piece}")
        tight = kind == "operator" and text in (":", "[", "(", "|")
    return "".join(pieces)


def regex_symbol(symbol: str) -> str:
    """Spell one symbol for a regular expression, a pattern or a two-level rule."""
    # HFST reads a bare 0, and a bare Greek epsilon, as the empty string.
    signs = (
        c if (c.isalnum() and c not in "0ε") or (place and is_letter("a" + c)) else f"%{c}"
        for place, c in enumerate(symbol)
    )
    return "".join(signs) or "0"
