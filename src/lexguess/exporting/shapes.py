"""Split a table into the letters that all its forms share, and a shape that other words have too.

*Haus, Hauses, Häuser* is the pieces `H` and `us` in the shape `_a_, _a_es, _ä_er`.
"""

from collections.abc import Iterable, Iterator, Sequence
from os.path import commonprefix
from typing import NamedTuple

from lexguess.grammar.entries import Form

GAP = "\0"
"""Where a piece goes. No word can hold this character."""


class Shape(NamedTuple):
    """A table without its pieces. A line for each cell, in two strings, takes little memory."""

    lemma: str
    tags: str
    forms: str

    def cells(self) -> Iterator[tuple[str, str]]:
        """Yield each cell's tags, and its form with gaps."""
        if self.forms:
            yield from zip(self.tags.split("\n"), self.forms.split("\n"), strict=True)


def take_apart(lemma: str, table: Sequence[Form]) -> tuple[tuple[str, ...], Shape]:
    """Return the pieces of a word, and its shape."""
    pieces, (own, *forms) = _shared([lemma, *(form for _, form in table)])
    return tuple(pieces), Shape(own, "\n".join(tags for tags, _ in table), "\n".join(forms))


def filled(text: str, pieces: Iterable[str]) -> str:
    """Put a word's pieces in the gaps of one form."""
    return "".join(a + b for a, b in zip(text.split(GAP), [*pieces, ""], strict=True))


def _shared(texts: list[str]) -> tuple[list[str], list[str]]:
    """Take out the common start or else the longest common substring, and go on at both sides."""
    if not (piece := commonprefix(texts) or _longest_substring(texts)):  # noqa: RUF071
        return [], texts
    parts = [text.partition(piece) for text in texts]
    before, heads = _shared([part[0] for part in parts])
    after, tails = _shared([part[2] for part in parts])
    rest = [f"{head}{GAP}{tail}" for head, tail in zip(heads, tails, strict=True)]
    return [*before, piece, *after], rest


def _longest_substring(texts: Sequence[str]) -> str:
    """Return it if it has two letters or more. A single one is mostly shared by chance."""
    shortest, best = min(texts, key=len), ""
    for start in range(len(shortest)):
        for end in range(start + max(len(best), 1) + 1, len(shortest) + 1):
            piece = shortest[start:end]
            if not all(piece in text for text in texts):
                break
            best = piece
    return best
