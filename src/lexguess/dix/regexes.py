"""Translate lttoolbox's regular expressions into HFST's."""

import re
from collections.abc import Iterator

from lexguess import limits
from lexguess.grammar.symbols import CONTROL
from lexguess.lexc.escaping import regex_symbol

_TOKEN = re.compile(r"\[(\^?)((?:\\.|[^]\\])+)\]|\\(.)|(.)", re.DOTALL)
_RANGE = re.compile(r"\\?(.)(?:-\\?(.))?", re.DOTALL)
_MOST_IN_CLASS = 30_000
_NEGATED = range(256)
"""lttoolbox takes `[^…]` to be the rest of Latin-1."""


class RegexError(ValueError):
    """What is wrong with an expression."""


def as_expression(text: str) -> str:
    """Return `[%0|1]+ (a)` for `[01]+a?`."""
    groups: list[list[list[str]]] = [[[]]]
    """For each open bracket its alternatives, each a list of terms."""
    for negated, members, escaped, sign in _TOKEN.findall(text):
        terms = groups[-1][-1]
        if members:
            terms.append(_choice(members, bool(negated)))
        elif escaped or sign not in "()|*+?[]\\":
            terms.append(_choice(f"\\{escaped or sign}", False))
        elif sign == "(":
            groups.append([[]])
            if len(groups) > limits.NESTING:
                raise RegexError(f"brackets are nested deeper than the limit of {limits.NESTING}.")
        elif sign == ")" and groups[1:]:
            inner = _joined(groups.pop())
            groups[-1][-1].append(f"[{inner}]")
        elif sign == "|":
            groups[-1].append([])
        elif sign in "*+?" and terms:
            terms[-1] = f"({terms[-1]})" if sign == "?" else terms[-1] + sign
        else:
            raise RegexError(f'"{sign}" is out of place. For the character, write "\\{sign}".')
    if groups[1:]:
        raise RegexError('a "(" is not closed.')
    return _joined(groups[0])


def _joined(alternatives: list[list[str]]) -> str:
    return "|".join(" ".join(terms) or "0" for terms in alternatives)


def _choice(members: str, is_negated: bool) -> str:
    codes = set(_codes(members))
    letters = map(chr, sorted(set(_NEGATED) - codes if is_negated else codes))
    # No word holds a control character, so one that stands alone matches nothing.
    symbols = [regex_symbol(letter) for letter in letters if not CONTROL.match(letter)]
    return symbols[0] if len(symbols) == 1 else f"[{'|'.join(symbols) or 'a - a'}]"


def _codes(members: str) -> Iterator[int]:
    for first, last in _RANGE.findall(members):
        codes = range(ord(first), ord(last or first) + 1)
        if len(codes) > _MOST_IN_CLASS:
            raise RegexError(f"a range is past the limit of {_MOST_IN_CLASS:,} characters.")
        yield from (code for code in codes if not 0xD800 <= code < 0xE000)
