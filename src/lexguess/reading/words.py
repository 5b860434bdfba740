"""Words as people type them: their letters, their plain spelling and their letter case."""

import re
import unicodedata
from collections.abc import Container, Iterator
from typing import BinaryIO

from lexguess import limits
from lexguess.faults import LexguessError, Origin
from lexguess.reading.text import compose, stream_text

PLAIN = {
    **dict.fromkeys("\u2018\u2019\u201b\u02bc\u00b4\u2032\uff07", "'"),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2212\ufe63\uff0d", "-"),
    **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " "),
    **dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ""),
    **dict.fromkeys("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069", ""),
    "ﬀ": "ff",
    "ﬁ": "fi",
    "ﬂ": "fl",
    "ﬃ": "ffi",
    "ﬄ": "ffl",
}
"""What word processors and typesetters put in words, and the plain spelling of each."""

_TYPOGRAPHIC = re.compile(f"[{''.join(PLAIN)}]")
_REFUSED = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffd]")
_FIRST_MARK = "\u0300"
# Decomposed, a word of the greatest length still fits.
_LONGEST_LINE = 10 * limits.WORD_LENGTH


def letters(text: str) -> list[str]:
    """Split text into letters: a base character with its combining marks is one letter."""
    if text.isascii() or max(text) < _FIRST_MARK:
        return list(text)
    starts = [
        place
        for place, character in enumerate(text)
        if not place or unicodedata.category(character)[0] != "M"
    ]
    return [text[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]


def clean_word(word: str, alphabet: Container[str] = ()) -> str:
    """Return the word trimmed, in NFC, and in plain spelling where the alphabet has no other.

    A word that is too long or holds a control character is an error without a place.
    """
    if word.isascii() and word.isprintable():
        word = word.strip()
    elif len(word) <= _LONGEST_LINE:
        word = unicodedata.normalize("NFC", plain_spelling(word, alphabet)).strip()
        if refused := _REFUSED.search(word):
            raise LexguessError(_refusal(refused[0]))
    if len(word) > limits.WORD_LENGTH:
        start = _REFUSED.sub("?", word[:20])
        raise LexguessError(
            f'the word "{start}…" is longer than the limit of {limits.WORD_LENGTH} characters.'
        )
    return word


def plain_spelling(text: str, alphabet: Container[str] = ()) -> str:
    """Replace the typographic characters that the alphabet lacks."""
    return _TYPOGRAPHIC.sub(lambda sign: sign[0] if sign[0] in alphabet else PLAIN[sign[0]], text)


def _refusal(character: str) -> str:
    if character >= "\ud800":
        return "the word holds a byte that is not valid UTF-8. Retype it, or give --encoding."
    return f"the word holds the control character U+{ord(character):04X}. Delete it."


def case_variants(word: str) -> list[str]:
    """Return the word, and then the spellings that its capitals may stand for."""
    lower = word.lower()
    if lower == word:
        return [word]
    # Unicode lowers İ to i and a combining dot, which no alphabet has.
    lower = unicodedata.normalize("NFC", lower.replace("i\u0307", "i") if "İ" in word else lower)
    variants = [word, lower]
    if word.isupper():
        variants.append(word[0] + lower[1:])
        variants.append("-".join(part.capitalize() for part in lower.split("-")))
    else:
        variants.append(lower[0] + word[1:])
    return list(dict.fromkeys(variants))


def describe_letter(letter: str) -> str:
    """Return a letter with its code points and their names, for a message."""
    names = ", ".join(f"U+{ord(part):04X} {unicodedata.name(part, '')}".strip() for part in letter)
    return f'"{letter}" ({names})' if letter.isprintable() else names


def read_words(
    stream: BinaryIO, name: str, encoding: str | None = None
) -> Iterator[tuple[Origin, str]]:
    """Yield each line that is not empty, trimmed and in NFC, as soon as it has arrived.

    An enormous line is cut, but stays too long for `clean_word`.
    """
    number, rest = 0, ""
    for piece in stream_text(stream, name, encoding):
        *lines, rest = (rest + piece).split("\n")
        for line in lines:
            number += 1
            if word := _trimmed(line):
                yield Origin(name, number), word
        rest = rest.lstrip()
        if len(rest) > _LONGEST_LINE:
            rest = rest[:_LONGEST_LINE] + (rest[_LONGEST_LINE:].strip()[:1] or " ")
    if word := _trimmed(rest.removesuffix("\x1a")):
        yield Origin(name, number + 1), word


def _trimmed(line: str) -> str:
    word = line.strip()
    return word[:_LONGEST_LINE] + "…" if len(word) > _LONGEST_LINE else compose(word)
