"""Regular expressions in xfst notation, parsed before HFST sees them.

HFST turns a misspelt name into a symbol and reports a syntax error without a place. An expression
that `parse_expression` returns is well formed, reads no file, and has its names told from its
symbols.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from lexguess import limits
from lexguess.faults import Fault, Origin, did_you_mean
from lexguess.grammar.symbols import CONTROL, is_letter, without_escapes
from lexguess.reading.words import letters


class Token(NamedTuple):
    """A symbol (empty for the empty string), the name of a definition, or an operator."""

    kind: Literal["symbol", "name", "operator"]
    text: str


Expression = tuple[Token, ...]


@dataclass(frozen=True)
class Definition:
    """A named expression."""

    name: str
    expression: Expression
    origin: Origin


class ExpressionError(ValueError):
    """What is wrong with an expression. The caller knows where it stands."""


_TOKEN = re.compile(
    r"""\s+
    | (?P<braces>\{(?:%.|[^{}%])*\})
    | "(?P<quoted>[^"]+)"
    | (?P<operator>\.[ox]\.|\.[ulir12](?!\w)|\^(?:[<>]?\d+|\{\d+,\d+\})|[][()|&*+:?\\~$-])
    | (?P<word>(?!_)(?:%.|[^][\s(){}|&*+:?\\~$"%^.,;!<>@=/#`-])+)
    """,
    re.VERBOSE,
)
_CLOSERS = {"[": "]", "(": ")"}
_BINARY = {"|", "&", "-", ".o.", ".x."}
_OPEN_ENDED = {"?", "\\", "~", "$"}


def operator(text: str) -> Token:
    """Return the token of an operator or a bracket."""
    return Token("operator", text)


def spell(symbols: Collection[str]) -> Expression:
    """Return the expression for one string of symbols."""
    return (operator("["), *(Token("symbol", s) for s in symbols or [""]), operator("]"))


def parse_expression(
    text: str, names: Collection[str], symbols: Collection[str] | None
) -> Expression:
    """Parse an expression that may use the definitions `names`.

    In a table, `{kØ}` is one symbol, and other multicharacter symbols must be among `symbols` or
    be quoted. Where `symbols` is None the notation is LEXC's own: `{ab}` is the string a b.
    """
    if control := CONTROL.search(re.sub(r"(?<!%)[\t\n]", " ", text)):
        raise ExpressionError(f"the control character U+{ord(control[0]):04X} is not allowed.")
    parser = _Parser(list(_tokens(text, names, symbols)))
    expression = parser.alternatives(depth=0)
    if parser.next:
        raise ExpressionError(f'"{parser.next.text}" is out of place, or closes nothing.')
    return tuple(expression)


def _tokens(text: str, names: Collection[str], symbols: Collection[str] | None) -> Iterator[Token]:
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            raise ExpressionError(_stray(text[position:]))
        position = match.end()
        plain = without_escapes(match[0])
        if match["operator"]:
            yield operator({".1": ".u", ".2": ".l"}.get(plain, plain))
        elif match["quoted"]:
            yield Token("symbol", match["quoted"])
        elif match["braces"] and symbols is None:
            yield from spell(letters(plain[1:-1]))
        elif match["braces"]:
            yield Token("symbol", plain)
        elif match["word"] in names:
            yield Token("name", plain)
        elif match["word"] == "0":
            yield Token("symbol", "")
        elif match["word"]:
            if not (symbols is None or plain in symbols or is_letter(plain) or "%" in match[0]):
                hint = did_you_mean(plain, names) or " Put spaces between letters."
                raise ExpressionError(f'no definition is called "{plain}".{hint}')
            yield Token("symbol", plain)


def _stray(rest: str) -> str:
    if refused := re.match(r'@(txt|stxt|bin|re|pl|(?="))', rest):
        return f'"{refused[0]}" is refused: an expression may not read files.'
    if rest[0] in '{"':
        return f"a {rest[0]} is not closed."
    return f'"{rest[0]}" is no operator here. For the character itself, write "%{rest[0]}".'


class _Parser:
    """Checks the order of tokens, and brackets the sides of pairs as HFST needs them."""

    def __init__(self, tokens: list[Token]) -> None:
        self._rest = tokens[::-1]

    @property
    def next(self) -> Token | None:
        return self._rest[-1] if self._rest else None

    def _take(self, wanted: Callable[[str], bool]) -> list[Token]:
        if self.next and self.next.kind == "operator" and wanted(self.next.text):
            return [self._rest.pop()]
        return []

    def alternatives(self, depth: int) -> list[Token]:
        if depth > limits.NESTING:
            raise ExpressionError(f"brackets are nested past the limit of {limits.NESTING}.")
        found = self._factor(depth)
        while self.next and self.next not in map(operator, _CLOSERS.values()):
            found += self._take(_BINARY.__contains__) + self._factor(depth)
        return found

    def _factor(self, depth: int) -> list[Token]:
        before: list[Token] = []
        while prefix := self._take(lambda text: text in "~$\\"):
            before += prefix
        found = self._atom(depth)
        if colon := self._take(":".__eq__):
            other = self._atom(depth)
            if len(found + other) > 2 or "name" in (found[0].kind, other[0].kind):
                found, other = _bracketed(found), _bracketed(other)
            found += colon + other
        after: list[Token] = []
        while suffix := self._take(lambda text: text[0] in "*+^." and text not in _BINARY):
            after += suffix
        if depth + len(before + after) > limits.NESTING:
            raise ExpressionError(f"operators are nested past the limit of {limits.NESTING}.")
        return before + found + after

    def _atom(self, depth: int) -> list[Token]:
        if not self._rest:
            raise ExpressionError("the expression ends where a symbol should follow.")
        token = self._rest.pop()
        if token.kind != "operator" or token.text == "?":
            return [token]
        if token.text not in _CLOSERS:
            raise ExpressionError(f'a symbol is missing before "{token.text}".')
        closer = operator(_CLOSERS[token.text])
        inner = [Token("symbol", "")] if self.next == closer else self.alternatives(depth + 1)
        if not self._take(closer.text.__eq__):
            raise ExpressionError(f'a "{token.text}" is not closed.')
        return [token, *inner, closer]


def _bracketed(tokens: list[Token]) -> list[Token]:
    return tokens if tokens[0] == operator("[") else [operator("["), *tokens, operator("]")]


def names_in(expression: Expression) -> set[str]:
    """Return the definitions that an expression mentions."""
    return {token.text for token in expression if token.kind == "name"}


def symbols_in(expression: Expression) -> set[str]:
    """Return the symbols that an expression mentions itself, not through definitions."""
    return {token.text for token in expression if token.kind == "symbol" and token.text}


def is_open(expression: Expression, open_names: Collection[str]) -> bool:
    """Tell whether an expression can match symbols that it does not name."""
    return any(
        token.text in (_OPEN_ENDED if token.kind == "operator" else open_names)
        for token in expression
        if token.kind != "symbol"
    )


class Extent(NamedTuple):
    """How deep an expression nests, and how many symbols it has with all written out."""

    depth: int
    size: int


def measure(expression: Expression, extents: Mapping[str, Extent]) -> Extent:
    """Return the extent of an expression, given its definitions'. Refuse one past the limits."""
    sizes, last, deepest = [0], 0, 0
    for kind, text in expression:
        if kind == "name":
            deepest = max(deepest, len(sizes) + extents[text].depth)
            last = extents[text].size
        elif kind == "symbol" or text == "?":
            last = 1
        elif text in _CLOSERS:
            deepest = max(deepest, len(sizes))
            sizes.append(0)
            continue
        elif text in _CLOSERS.values():
            last = sizes.pop()
        elif text[0] == "^":
            sizes[-1] -= last
            last *= max(1, *(int(count[:9]) for count in re.findall(r"\d+", text)))
        else:
            continue
        sizes[-1] += last
    if deepest > limits.NESTING:
        raise ExpressionError(f"definitions are nested past the limit of {limits.NESTING}.")
    if sizes[0] > limits.PATTERN_SYMBOLS:
        raise ExpressionError(
            f"written out, this is past the limit of {limits.PATTERN_SYMBOLS:,} symbols."
        )
    return Extent(deepest, sizes[0])


def order_definitions(
    definitions: Mapping[str, Definition], faults: list[Fault]
) -> tuple[list[Definition], dict[str, Extent]]:
    """Put each definition after those it uses, and measure it. Faulty ones are left out."""
    from graphlib import CycleError, TopologicalSorter

    graph = {name: sorted(names_in(found.expression)) for name, found in definitions.items()}
    while True:
        try:
            order = list(TopologicalSorter(graph).static_order())
            break
        except CycleError as error:
            circle = error.args[1][::-1]
            message = f"the definition is circular: {' uses '.join(circle)}."
            faults.append(definitions[circle[0]].origin.error(message))
            del graph[circle[0]]
    extents: dict[str, Extent] = {}
    for name in order:
        if name in graph and extents.keys() >= set(graph[name]):
            try:
                extents[name] = measure(definitions[name].expression, extents)
            except ExpressionError as error:
                faults.append(definitions[name].origin.error(f"{name}: {error}"))
    return [definitions[name] for name in extents], extents
