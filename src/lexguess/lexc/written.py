"""Make sense of a file in `lexc/`: which lines are entries, and which are taken as they are."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from lexguess import limits
from lexguess.faults import Fault, Origin, gathering, nearest
from lexguess.grammar.checks import unknown_morphophonemes
from lexguess.grammar.expressions import (
    Definition,
    Expression,
    ExpressionError,
    measure,
    names_in,
    operator,
    order_definitions,
    parse_expression,
    symbols_in,
)
from lexguess.grammar.lexicon import ROOT, Morph
from lexguess.grammar.symbols import MORPHOPHONEME
from lexguess.lexc.escaping import expression_text
from lexguess.lexc.reader import LexcFile, Line, parse_lexc
from lexguess.reading.text import read_text

_TAG = re.compile(r"(?:\+\w+)+$|^[A-Z]+\+(?![A-Z]+(?:\+|$)(?!.*[a-z]))")
"""The tags after a lemma, or that of a prefix. The EU of `EU+N+SG` is a lemma."""
_ODD_SPACE = re.compile(r"(%.)|[^\S\n\t ]")
"""A pasted no-break space parts the words of a line like any other, unless it is escaped."""


@dataclass(frozen=True)
class Written:
    """A written file. Its regular expressions have their definitions written out."""

    entries: tuple[Morph, ...]
    """The lines that are entries: a stem and an entry class, waiting for their lemma."""
    morphs: tuple[Morph, ...]
    sublexicons: tuple[tuple[str, Origin], ...]
    symbols: frozenset[str]


def read_written(
    path: Path,
    classes: Collection[str],
    alphabet: Collection[str],
    encoding: str | None,
    faults: list[Fault],
) -> Written:
    """Read a file, given the tables' entry classes and the rules' alphabet."""
    file = LexcFile()
    with gathering(faults):
        text = _ODD_SPACE.sub(lambda match: match[1] or " ", read_text(path, encoding))
        file = parse_lexc(text, str(path), faults, ROOT)
    entries, morphs, symbols = [], [], set(file.symbols)
    for line in file.lines:
        morph = line.morph
        faults += _faults(line, alphabet)
        if line.is_plain and morph.sublexicon == ROOT and morph.next in classes and not morph.flags:
            entries.append(morph)
        elif not morph.expression:
            morphs.append(_two_sided(morph))
            for tags in _TAG.findall(morph.upper):
                symbols.update(re.findall(r"\+\w+|\w+\+", tags))
    for morph, expression in _expressions(file, faults):
        morphs.append(replace(morph, expression=expression_text(expression, {})))
        symbols |= symbols_in(expression)
    morphs.sort(key=lambda morph: morph.origin)
    return Written(tuple(entries), tuple(morphs), tuple(file.sublexicons), frozenset(symbols))


def _two_sided(morph: Morph) -> Morph:
    """Put each flag on both sides of a line, as in a table."""
    if morph.flags == (lower := morph.lower_flags):
        return morph
    flags = morph.flags + tuple(flag for flag in lower if flag not in morph.flags)
    lacking = tuple(flag for flag in morph.flags if flag not in lower)
    return replace(morph, flags=flags, parts=lacking + morph.parts)


def _faults(line: Line, alphabet: Collection[str]) -> Iterator[Fault]:
    morph = line.morph
    for symbol in MORPHOPHONEME.findall(morph.lower):
        # Escaped braces may be a word's own, unless they nearly spell a morphophoneme.
        if symbol not in alphabet and (
            symbol in line.bare_braces or nearest(symbol, alphabet, 0.7)
        ):
            yield from unknown_morphophonemes(symbol, alphabet, morph.origin)
    if len(morph.lower) > limits.WORD_LENGTH < len(MORPHOPHONEME.sub("_", morph.lower)):
        yield morph.origin.error(f"the stem is past the limit of {limits.WORD_LENGTH} characters.")


def _expressions(file: LexcFile, faults: list[Fault]) -> Iterator[tuple[Morph, Expression]]:
    names = {name for name, _, _ in file.definitions}
    parsed = {}
    for name, text, origin in file.definitions:
        try:
            parsed[name] = Definition(name, parse_expression(text, names, None), origin)
        except ExpressionError as error:
            faults.append(origin.error(f"{name}: {error}"))
    _, extents = order_definitions(parsed, faults)

    def written_out(expression: Expression) -> Expression:
        return tuple(
            part
            for token in expression
            for part in (
                (operator("["), *written_out(parsed[token.text].expression), operator("]"))
                if token.kind == "name"
                else (token,)
            )
        )

    for morph in (line.morph for line in file.lines if line.morph.expression):
        try:
            expression = parse_expression(morph.expression, names, None)
            if extents.keys() >= names_in(expression):
                measure(expression, extents)
                yield morph, written_out(expression)
        except ExpressionError as error:
            faults.append(morph.origin.error(str(error)))
