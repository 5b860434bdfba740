"""Split running text into words."""

import re
from collections.abc import Callable, Container
from functools import lru_cache

import regex

from lexguess import limits
from lexguess.reading.orthography import FIRST_APOSTROPHE, LAST_APOSTROPHE
from lexguess.reading.text import compose
from lexguess.reading.words import APOSTROPHES, PLAIN, plain_signs, sole_apostrophe

Tokeniser = Callable[[str], list[str]]

_JOINERS = "-':·"
_LONGEST_ADDRESS = 2000
_ADDRESS = re.compile(r"://|\w@\w[\w-]*\.\w|^\W*www\.")
_QUOTED = re.compile(r"\W*?['\u2018](\w.*)['\u2019]\W*")


def word_signs(alphabet: Container[str]) -> list[str]:
    """Return the signs of an alphabet that decide how text is split into words."""
    signs = *_JOINERS, *PLAIN, *APOSTROPHES, FIRST_APOSTROPHE, LAST_APOSTROPHE
    return [sign for sign in dict.fromkeys(signs) if sign in alphabet]


def tokeniser(alphabet: Container[str]) -> Tokeniser:
    """Return a function from a run of characters without spaces to the words in it."""
    signs = word_signs(alphabet)
    kept = {sign for sign in signs if len(sign) == 1}
    own = sole_apostrophe(kept)
    # A dash parts words even where a hyphen joins them.
    plain = {ord(dash): " " for dash in "\u2012\u2013\u2212" if dash not in kept}
    if own:
        # Until the words are found, only an apostrophe that is a letter can stand anywhere.
        plain |= {ord(shape): "'" for shape in APOSTROPHES if shape != own or not own.isalpha()}
        kept = kept - {own} if not own.isalpha() else kept
    joiners = "".join(sorted(kept)) + "'" * bool(own)
    edge = f"[{regex.escape(''.join(set(joiners).intersection(APOSTROPHES)))}]?"
    first, last = (edge * (sign in signs) for sign in (FIRST_APOSTROPHE, LAST_APOSTROPHE))
    # U+FFFD stands for a damaged letter: its word is left out whole, not cut in two.
    part = r"[\p{L}\p{M}\p{Nd}\ufffd]+"
    body = f"{part}(?:[{regex.escape(joiners)}]{part})*" if joiners else part
    word = regex.compile(first + body + last)

    @lru_cache(maxsize=2**16)
    def cut(text: str) -> list[str]:
        if len(text) < _LONGEST_ADDRESS and _ADDRESS.search(text):
            return []
        if last and not first and (quoted := _QUOTED.fullmatch(text)):
            text = quoted[1]
        return [
            found.replace("'", own) if own else found
            for found in word.findall(compose(plain_signs(text.translate(plain), kept)))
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
