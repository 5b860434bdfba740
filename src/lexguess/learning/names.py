"""Names for codes, classes, sublexicons and symbols: readable, safe in every file, and unique."""

import unicodedata
from collections.abc import Iterable

import regex

from lexguess.reading.codes import looks_like_codes, split_codes

_LONGEST = 40


class Names:
    """Gives each name out once, whatever its letter case."""

    def __init__(self, *reserved: str) -> None:
        self._taken = {name.casefold() for name in reserved}

    def unique(self, name: str, joint: str = "-") -> str:
        """Return the name, with a number after it if it has been given out before."""
        found, number = name, 1
        while found.casefold() in self._taken:
            number += 1
            found = f"{name}{joint}{number}"
        self._taken.add(found.casefold())
        return found

    def first_free(self, options: Iterable[str], joint: str = "-") -> str:
        """Return the first of some names that is still free, or else the last, numbered."""
        name = ""
        for name in options:
            if name.casefold() not in self._taken:
                break
        return self.unique(name, joint)


def plain_name(word: str) -> str:
    """Return a word with an underscore for each run of signs that a name cannot hold."""
    return regex.sub(r"[^\p{L}\p{M}\p{Nd}]+", "_", word[:_LONGEST]).strip("_") or "word"


def spelt_out(text: str) -> str:
    """Return a text in letters and digits, with Unicode's words for the rest: `t_hyphen_minus`."""

    def word(sign: str) -> str:
        name = unicodedata.name(sign, "sign").lower()
        return f"_{name.partition(' ')[2] or name}_"

    return plain_name("".join(sign if sign.isalnum() else word(sign) for sign in text))


def code_name(lemma: str) -> str:
    """Return a class code for a model word. No reader takes it for a dictionary's numbered code."""
    name = plain_name(lemma)
    is_numbered = name[0].isdigit() or looks_like_codes(name) or split_codes(name) != (name,)
    return f"like_{name}" if is_numbered else name
