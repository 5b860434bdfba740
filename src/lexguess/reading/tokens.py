"""Split running text into words."""

import re
from collections.abc import Callable, Container
from functools import lru_cache

import regex

from lexguess import limits
from lexguess.reading.text import compose
from lexguess.reading.words import PLAIN, plain_spelling

Tokeniser = Callable[[str], list[str]]

_JOINERS = "-':·"
_LONGEST_ADDRESS = 2000
_ADDRESS = re.compile(r"://|\w@\w[\w-]*\.\w|^\W*www\.")


def word_signs(alphabet: Container[str]) -> str:
    """Return the characters of an alphabet that decide how text is split into words."""
    return "".join(sign for sign in (*_JOINERS, *PLAIN) if sign in alphabet)


def tokeniser(alphabet: Container[str]) -> Tokeniser:
    """Return a function from a run of characters without spaces to the words in it."""
    kept = "".join(sign for sign in PLAIN if sign in alphabet)
    joiners = word_signs(alphabet)
    # A dash parts words even where a hyphen joins them.
    dashes = {ord(dash): " " for dash in "\u2012\u2013\u2212" if dash not in kept}
    # U+FFFD stands for a damaged letter: its word is left out whole, not cut in two.
    part = r"[\p{L}\p{M}\p{Nd}\ufffd]+"
    word = regex.compile(f"{part}(?:[{regex.escape(joiners)}]{part})*" if joiners else part)

    @lru_cache(maxsize=2**16)
    def cut(text: str) -> list[str]:
        if len(text) < _LONGEST_ADDRESS and _ADDRESS.search(text):
            return []
        return [
            found
            for found in word.findall(compose(plain_spelling(text.translate(dashes), kept)))
            if len(found) <= limits.WORD_LENGTH
            and "\ufffd" not in found
            and any(map(str.isalpha, found))
        ]

    def tokenise(text: str) -> list[str]:
        if len(text) > 2 * limits.WORD_LENGTH:
            return cut.__wrapped__(text)
        if text.isalpha() and len(text) <= limits.WORD_LENGTH and max(text) < "\u02b0":
            return [text]
        return cut(text)

    return tokenise
