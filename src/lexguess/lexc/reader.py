"""Read LEXC text into its declarations and lines, each with its place."""

import re
from collections.abc import Collection, Iterable, Iterator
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
    | (?P<expression><(?:%.|"[^"\n]*"|[-=@^]>|[^>%;])*+>)
    | (?P<word>(?:%.|[^\s!;"%<])(?:%.|[^\s!;"%])*)
    | (?P<stray>.)
    )""",
    re.VERBOSE | re.ASCII,  # To HFST a no-break space is a letter.
)
_DEFINITION = re.compile(r'\s*(?:![^\n]*\s*)*([^\s=!]+)\s*=((?:%.|"[^"\n]*"|![^\n]*|[^;%])*+);')
_SIDES = re.compile(r"((?:%.|[^:%])*)(?::((?:%.|[^:%])*))?")
_SYMBOLS = {"Multichar_Symbols", "MULTICHAR_SYMBOLS", "Alphabets"}
_DECLARATIONS = {*_SYMBOLS, "NoFlags", "NOFLAGS"}
_DEFINITIONS = {"Definitions", "DEFINITIONS", "Declarations", "DECLARATIONS"}
_LEXICON = {"LEXICON", "Lexicon"}
_KEYWORDS = {*_DECLARATIONS, *_DEFINITIONS, *_LEXICON, "END"}
_AFTER_NAME = re.compile(r'[^\S\n]*[;"]')
_REST_OF_ENTRY = re.compile(r"(?:%.|[^\n!%;=])*;")
_BEFORE_NAME = re.compile(r"((?:%.|[^:%])*:)(.+)")
_REFUSED = re.compile(r"[\x00-\x1f\x7f]")
"""The control characters that HFST does not read."""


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
    *,
    as_hfst: bool = False,
) -> LexcFile:
    """Parse one file. Lines before its first LEXICON belong to `sublexicon`, where one is given.

    A file that goes on from others gets the `section` that they end in, and their `symbols`.
    Someone else's file is read `as_hfst` does: a flag must be declared, and END may cut a line.
    """
    found = LexcFile()
    pieces = None
    pending: list[_Token] = []
    tokens = _tokens(text, file, found, section)
    for token in tokens:
        if token.kind == "keyword":
            word = token.text
            if pending:
                faults.append(_missing_semicolon(file, pending[-1]))
            pending, section = [], word
            pieces = None if word in _SYMBOLS else pieces
            if word == "END":
                if following := next(tokens, None):
                    faults.append(_early_end(Origin(file, token.line), following, as_hfst))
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
            pieces = pieces or _pieces([*symbols, *found.symbols], as_hfst)
            if not sublexicon:
                faults.append(origin.error('entries must stand under a line "LEXICON Root".'))
            elif line := _line(pending, sublexicon, origin, pieces, faults):
                found.lines.append(line._replace(comment=token.comment))
            pending = []
    if pending:
        faults.append(_missing_semicolon(file, pending[-1]))
    found.section = section
    return found


def _pieces(symbols: Collection[str], as_hfst: bool) -> re.Pattern[str]:
    """Return what finds the parts of a string that are no plain letters."""
    # A 0 is the empty string, except inside a multicharacter symbol.
    whole = "|".join([with_zeros(symbols), r"\{[^{}%\s]+\}"])
    flag = f"(?=%?@)(?:{_however_escaped(filter(FLAG.fullmatch, symbols))})"
    return re.compile(rf"({flag if as_hfst else FLAG.pattern})|({whole})|%(.)|@0@|0")


def with_zeros(symbols: Collection[str]) -> str:
    """Return a regular expression for the multicharacter symbols that hold a 0, however escaped."""
    return _however_escaped(symbol for symbol in symbols if "0" in symbol and len(symbol) > 1)


def _however_escaped(symbols: Iterable[str]) -> str:
    found = sorted(symbols, key=len, reverse=True)
    return "|".join("".join(f"%?{re.escape(c)}" for c in symbol) for symbol in found) or "(?!)"


def _tokens(text: str, file: str, found: LexcFile, section: str) -> Iterator[_Token]:
    """Yield the tokens, but put definitions in `found`: they follow another syntax."""
    position, line, name_at = 0, 1, -1
    while position < len(text) and (match := _TOKEN.match(text, position)):
        kind = "semicolon" if match["semicolon"] else match.lastgroup or ""
        position = match.end()
        word = match[kind]
        if word in _KEYWORDS and match.start() != name_at and _is_keyword(match, section):
            kind = "keyword"
            section = section if word in _DEFINITIONS else word
            name_at = position if word in _LEXICON else -1
        if kind == "keyword" and word in _DEFINITIONS:
            while definition := _DEFINITION.match(text, position):
                start = line + text.count("\n", position, definition.start(1))
                body = _without_comments(definition[2])
                found.definitions.append((definition[1], body, Origin(file, start)))
                line += definition[0].count("\n")
                position = definition.end()
        elif kind != "newline":
            yield _Token(kind, word, line, (match["comment"] or "").strip())
        line += match[0].count("\n")


def _is_keyword(match: re.Match[str], section: str) -> bool:
    """Tell a keyword from a stem, a symbol or a sublexicon's name that is spelt like it."""
    text, word, (start, end) = match.string, match["word"], match.span()
    if _AFTER_NAME.match(text, end):
        return False
    if word in _LEXICON:
        return True
    if start and text[start - 1] != "\n":
        return word == "END" and text[start - 1] == ";" and not text[end:].strip()
    return word == "END" or section not in _LEXICON or not _REST_OF_ENTRY.match(text, end)


def _without_comments(expression: str) -> str:
    return re.sub(r'(%.|"[^"\n]*")|![^\n]*', lambda match: match[1] or "", expression).strip()


def _missing_semicolon(file: str, last: _Token) -> Fault:
    return Origin(file, last.line).error('a ";" is missing at the end of the line.')


def _early_end(origin: Origin, following: _Token, as_hfst: bool) -> Fault:
    if following.line == origin.line:
        report = origin.warning if as_hfst else origin.error
        return report("END ends a LEXC file. As a word, it is written %END.")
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
    if tokens and ":" in tokens[-1].text:
        tokens = _with_name_apart(tokens)
    if len(tokens) > 2:
        tokens = _join_sides(tokens)
    if problem := _problem(tokens, origin):
        faults.append(problem)
        return None
    for token in tokens:
        if token.kind == "word" and CONTROL.search(token.text):
            faults.append(_control_character(token, origin.file))
            if faults[-1].level == "error":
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
    upper, upper_flags, _ = first = _side(sides[1], pieces)
    lower, _, parts = first if sides[2] is None else _side(sides[2], pieces)
    flags = tuple(upper_flags)
    bare = MORPHOPHONEME.findall(re.sub("%[{}]", " ", sides[2] or sides[1])) if "{" in data else []
    is_usual = parts == (*flags, lower) or (not lower and parts == flags)
    parts = () if is_usual else parts or ("",)
    morph = Morph(sublexicon, upper, lower, name, origin, flags, weight, "", parts)
    return Line(morph, sides[2] is None, tuple(map(without_escapes, bare)), data)


def _with_name_apart(tokens: list[_Token]) -> list[_Token]:
    """Read `+A:NUMBER` as `+A: NUMBER`, since the name of a sublexicon holds no bare colon."""
    *before, last = tokens
    found = _BEFORE_NAME.fullmatch(last.text) if last.kind == "word" else None
    if not found or (before and found[1] != ":"):
        return tokens
    return [*before, last._replace(text=found[1]), last._replace(text=found[2])]


def _control_character(token: _Token, file: str) -> Fault:
    origin, refused = Origin(file, token.line), _REFUSED.findall(token.text)
    character = (refused or CONTROL.findall(token.text))[0]
    shown = CONTROL.sub(lambda match: f"<U+{ord(match[0]):04X}>", token.text)
    message = f'"{shown}" holds the control character U+{ord(character):04X}'
    if refused:
        return origin.error(f"{message}. Take it out.")
    return origin.warning(f"{message}, which is read as a letter. Take it out.")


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
    if len(tokens) > 2 and tokens[-1].line > origin.line:
        return _missing_semicolon(origin.file, tokens[0])
    if len(tokens) > 2:
        return origin.error(
            'expected a stem, a sublexicon and ";". Write a space in a stem as "% ".'
        )
    if not tokens or tokens[-1].kind != "word" or tokens[0].kind == "gloss":
        return origin.error('the line must end with the name of a sublexicon, or "#", and ";".')
    return None


def _side(text: str, pieces: re.Pattern[str]) -> tuple[str, list[str], tuple[str, ...]]:
    """Return one side of a line without its escapes, its flags, and its `Morph.pieces`."""
    if not pieces.search(text):
        return text, [], (text,)
    flags, parts, whole, string, at = [], [], "", "", 0
    for match in pieces.finditer(text):
        string += text[at : match.start()] + (match[3] or without_escapes(match[2] or ""))
        at = match.end()
        if not (match[2] or match[3]):  # A flag or a 0 ends a symbol.
            parts.append(string)
            whole, string = whole + string, ""
        if match[1]:
            flags.append(without_escapes(match[1]))
            parts.append(flags[-1])
    string += text[at:]
    return whole + string, flags, tuple(filter(None, [*parts, string]))
