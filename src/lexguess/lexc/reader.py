"""Read LEXC text into its declarations and lines, each with its place."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lexguess.faults import Fault, Origin
from lexguess.grammar.cells import read_weight
from lexguess.grammar.lexicon import Morph
from lexguess.grammar.symbols import CONTROL, FLAG, MORPHOPHONEME, without_escapes

_TOKEN = re.compile(
    r"""[^\S\n]*(?:
      (?P<newline>(?:![^\n]*)?(?:\n|\Z))
    | (?P<semicolon>;)(?=[^\S\n]*!(?P<comment>[^\n]*)|)
    | (?P<gloss>"[^"\n]*")
    | (?P<expression><(?:%.|"[^"\n]*"|[-=@]>|[^>%;])*+>)
    | (?P<word>(?:%.|[^\s!;"%<])(?:%.|[^\s!;"%])*)
    | (?P<stray>.)
    )""",
    re.VERBOSE | re.ASCII,  # To HFST a no-break space is a letter.
)
_DEFINITION = re.compile(r'\s*(?:![^\n]*\s*)*([^\s=!]+)\s*=((?:%.|"[^"\n]*"|![^\n]*|[^;%])*+);')
_SIDES = re.compile(r"((?:%.|[^:%])*)(?::((?:%.|[^:%])*))?")
_SYMBOLS = {"Multichar_Symbols", "MULTICHAR_SYMBOLS", "Alphabets"}
_DECLARATIONS = {*_SYMBOLS, "NoFlags", "NOFLAGS"}
_DEFINITIONS = {"Definitions", "DEFINITIONS", "Declarations"}
_LEXICON = {"LEXICON", "Lexicon"}


class Line(NamedTuple):
    """A line of a sublexicon."""

    morph: Morph
    is_plain: bool
    """It has one string, and no `upper:lower` pair."""
    bare_braces: tuple[str, ...]
    """What stands in braces without `%`, and so must be a morphophoneme."""
    text: str = ""
    """Its strings or its regular expression, as they are written."""
    comment: str = ""


@dataclass
class LexcFile:
    """What one file holds."""

    symbols: list[str] = field(default_factory=list)
    definitions: list[tuple[str, str, Origin]] = field(default_factory=list)
    """Each definition's name, its regular expression as written, and its place."""
    sublexicons: list[tuple[str, Origin]] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    section: str = ""
    """The keyword under which the file ends."""


class _Token(NamedTuple):
    kind: str
    text: str
    line: int
    comment: str = ""


def parse_lexc(
    text: str,
    file: str,
    faults: list[Fault],
    sublexicon: str = "",
    section: str = "",
    symbols: Collection[str] = (),
) -> LexcFile:
    """Parse one file. Lines before its first LEXICON belong to `sublexicon`, where one is given.

    A file that goes on from others gets the `section` that they end in, and their `symbols`.
    """
    found = LexcFile()
    pieces = None
    pending: list[_Token] = []
    tokens = _tokens(text, file, found)
    for token in tokens:
        word = token.text if token.kind == "word" else ""
        if word in _LEXICON or word in _DECLARATIONS or word == "END":
            if pending:
                faults.append(_missing_semicolon(file, pending[-1]))
            pending, section, pieces = [], word, None
            if word == "END":
                if following := next(tokens, None):
                    faults.append(_early_end(Origin(file, token.line), token, following))
                break
            if word in _LEXICON:
                name = next(tokens, None)
                if name and name.kind == "word" and name.line == token.line:
                    sublexicon = without_escapes(name.text)
                    found.sublexicons.append((sublexicon, Origin(file, token.line)))
                else:
                    message = f"{word} needs a name. As a word, it is written %{word}."
                    faults.append(Origin(file, token.line).error(message))
        elif section in _DECLARATIONS:
            if section in _SYMBOLS and token.kind != "semicolon":
                found.symbols.append(without_escapes(token.text))
        elif token.kind != "semicolon":
            pending.append(token)
        else:
            origin = Origin(file, (pending or [token])[0].line)
            pieces = pieces or _pieces([*symbols, *found.symbols])
            if not sublexicon:
                faults.append(origin.error('entries must stand under a line "LEXICON Root".'))
            elif line := _line(pending, sublexicon, origin, pieces, faults):
                found.lines.append(line._replace(comment=token.comment))
            pending = []
    if pending:
        faults.append(_missing_semicolon(file, pending[-1]))
    found.section = section
    return found


def _pieces(symbols: Collection[str]) -> re.Pattern[str]:
    """Return what finds the parts of a string that are no plain letters."""
    # A 0 is the empty string, except inside a multicharacter symbol.
    whole = "|".join([with_zeros(symbols), r"\{[^{}%\s]+\}"])
    return re.compile(rf"({FLAG.pattern})|({whole})|%(.)|@0@|0")


def with_zeros(symbols: Collection[str]) -> str:
    """Return a regular expression for the multicharacter symbols that hold a 0, however escaped."""
    found = sorted((s for s in symbols if "0" in s and len(s) > 1), key=len, reverse=True)
    return "|".join("".join(f"%?{re.escape(c)}" for c in symbol) for symbol in found) or "(?!)"


def _tokens(text: str, file: str, found: LexcFile) -> Iterator[_Token]:
    """Yield the tokens, but put definitions in `found`: they follow another syntax."""
    position, line = 0, 1
    while position < len(text) and (match := _TOKEN.match(text, position)):
        kind = "semicolon" if match["semicolon"] else match.lastgroup or ""
        position = match.end()
        if kind == "word" and match[kind] in _DEFINITIONS and not found.sublexicons:
            while definition := _DEFINITION.match(text, position):
                start = line + text.count("\n", position, definition.start(1))
                body = _without_comments(definition[2])
                found.definitions.append((definition[1], body, Origin(file, start)))
                line += definition[0].count("\n")
                position = definition.end()
        elif kind != "newline":
            yield _Token(kind, match[kind], line, (match["comment"] or "").strip())
        line += match[0].count("\n")


def _without_comments(expression: str) -> str:
    return re.sub(r'(%.|"[^"\n]*")|![^\n]*', lambda match: match[1] or "", expression).strip()


def _missing_semicolon(file: str, last: _Token) -> Fault:
    return Origin(file, last.line).error('a ";" is missing at the end of the line.')


def _early_end(origin: Origin, end: _Token, following: _Token) -> Fault:
    if following.line == end.line:
        return origin.error("END ends a LEXC file. As a word, it is written %END.")
    return origin.warning("END ends a LEXC file, so what follows it is left out.")


def _line(
    tokens: list[_Token],
    sublexicon: str,
    origin: Origin,
    pieces: re.Pattern[str],
    faults: list[Fault],
) -> Line | None:
    weight = 0.0
    if tokens and tokens[-1].kind == "gloss":
        if given := re.search(r'weight:\s*([^\s"]*)', tokens[-1].text):
            weight = read_weight(given[1] or "?", origin, faults)
        tokens = tokens[:-1]
    if len(tokens) > 2:
        tokens = _join_sides(tokens)
    if problem := _problem(tokens, origin):
        faults.append(problem)
        return None
    name = without_escapes(tokens[-1].text)
    data = tokens[0].text if len(tokens) == 2 else ""
    if tokens[0].kind == "expression":
        expression = _without_comments(data[1:-1]) or "0"
        morph = Morph(sublexicon, "", "", name, origin, (), weight, expression)
        return Line(morph, False, (), f"< {expression} >")
    sides = _SIDES.fullmatch(data)
    if not sides:
        faults.append(origin.error('a line has one ":" at most. For the character, write "%:".'))
        return None
    upper, upper_flags = _side(sides[1], pieces)
    lower, lower_flags = (upper, []) if sides[2] is None else _side(sides[2], pieces)
    flags = (*upper_flags, *(flag for flag in lower_flags if flag not in upper_flags))
    bare = MORPHOPHONEME.findall(re.sub("%[{}]", " ", sides[2] or sides[1])) if "{" in data else []
    morph = Morph(sublexicon, upper, lower, name, origin, flags, weight)
    return Line(morph, sides[2] is None, tuple(map(without_escapes, bare)), data)


def _join_sides(tokens: list[_Token]) -> list[_Token]:
    """Join `upper : lower`, which may have spaces around its colon."""
    text = " ".join(token.text for token in tokens[:-1])
    sides = re.fullmatch(r"((?:%.|[^:%\s])*) ?: ?((?:%.|[^%\s])*)", text, re.ASCII)
    if sides and all(token.kind == "word" for token in tokens):
        return [_Token("word", f"{sides[1]}:{sides[2]}", tokens[0].line), tokens[-1]]
    return tokens


def _problem(tokens: list[_Token], origin: Origin) -> Fault | None:
    for token in tokens:
        if token.kind == "stray":
            return Origin(origin.file, token.line).error(
                f'a {token.text} is not closed. For the character, write "%{token.text}".'
            )
        if token.kind == "word" and CONTROL.search(token.text):
            return origin.error("the line holds a control character. Take it out.")
    if len(tokens) > 2 and tokens[-1].line > origin.line:
        return _missing_semicolon(origin.file, tokens[0])
    if len(tokens) > 2:
        return origin.error(
            'expected a stem, a sublexicon and ";". Write a space in a stem as "% ".'
        )
    if not tokens or tokens[-1].kind != "word" or tokens[0].kind == "gloss":
        return origin.error('the line must end with the name of a sublexicon, or "#", and ";".')
    return None


def _side(text: str, pieces: re.Pattern[str]) -> tuple[str, list[str]]:
    """Return one side of a line without its escapes, and its flag diacritics."""
    flags = []

    def plain(match: re.Match[str]) -> str:
        if match[1]:
            flags.append(without_escapes(match[1]))
        return match[3] or without_escapes(match[2] or "")

    return pieces.sub(plain, text), flags
