"""Words as people type them: their letters, their plain spelling and their letter case."""

import re
import unicodedata
from collections.abc import Container, Iterable, Iterator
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

APOSTROPHES = "'\u2019\u02bc\u02bb\u2018"
"""The shapes that an alphabet may have."""
ANY_APOSTROPHE = re.compile(f"[{APOSTROPHES}{''.join(s for s in PLAIN if PLAIN[s] == chr(39))}]")

_TYPOGRAPHIC = re.compile(f"[{''.join(PLAIN)}]")
_DIACRITICS = (
    "\u0300-\u036f\u0483-\u0489\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\u2de0-\u2dff\u3099\u309a"
    "\ua66f-\ua672\ua674-\ua67d\ufe00-\ufe0f\ufe20-\ufe2f\U000e0100-\U000e01ef"
)
DIACRITIC = re.compile(f"[{_DIACRITICS}]")
"""A combining mark that is a part of its letter. Other marks, as of Indic scripts, are letters."""
_LETTER = re.compile(f".[{_DIACRITICS}]*", re.DOTALL)
_ORDINARY = re.compile("[ -&(-~\xc0-\u024f]*")
"""Latin text in which there is nothing to clean."""
_REFUSED = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffd]")
# Decomposed, a word of the greatest length still fits.
_LONGEST_LINE = 10 * limits.WORD_LENGTH


def letters(text: str) -> list[str]:
    """Split text into letters. A diacritic stays with its base, but a vowel sign stands alone."""
    return list(text) if text.isascii() or text.isalpha() else _LETTER.findall(text)


def any_of(texts: Iterable[str]) -> str:
    """Return a regular expression for the longest of some texts. With none, nothing matches."""
    longest_first = sorted(texts, key=lambda text: (-len(text), text))
    return "|".join(map(re.escape, longest_first)) or "(?!)"


def is_alphabetic(character: str) -> bool:
    """Tell letters and their marks from digits and signs. To `str.isalpha` a vowel sign is none."""
    return unicodedata.category(character)[0] in "LM"


def is_alphanumeric(character: str) -> bool:
    """Tell letters, their marks and digits from signs."""
    return unicodedata.category(character)[0] in "LMN"


def clean_word(word: str, alphabet: Container[str] = ()) -> str:
    """Return the word trimmed, in NFC, and in plain spelling where the alphabet has no other.

    A word that is too long or holds a control character is an error without a place.
    """
    if _ORDINARY.fullmatch(word):
        word = word.strip()
    elif len(word) <= _LONGEST_LINE:
        word = plain_signs(own_apostrophes(word, alphabet), alphabet)
        word = unicodedata.normalize("NFC", word).strip()
        if refused := _REFUSED.search(word):
            raise LexguessError(_refusal(refused[0]))
    if len(word) > limits.WORD_LENGTH:
        start = _REFUSED.sub("?", word[:20])
        raise LexguessError(
            f'the word "{start}…" is longer than the limit of {limits.WORD_LENGTH} characters.'
        )
    return word


def plain_signs(text: str, alphabet: Container[str] = ()) -> str:
    """Replace the typographic characters that the alphabet lacks."""
    return _TYPOGRAPHIC.sub(lambda sign: sign[0] if sign[0] in alphabet else PLAIN[sign[0]], text)


def own_apostrophes(text: str, alphabet: Container[str]) -> str:
    """Give all apostrophes the alphabet's shape, if it has just one."""
    if not ANY_APOSTROPHE.search(text) or not (own := sole_apostrophe(alphabet)):
        return text
    return ANY_APOSTROPHE.sub(lambda sign: sign[0] if sign[0] in alphabet else own, text)


def sole_apostrophe(alphabet: Container[str]) -> str:
    """Return an alphabet's apostrophe, or nothing if it has none or several."""
    own = [shape for shape in APOSTROPHES if shape in alphabet]
    return own[0] if len(own) == 1 else ""


def _refusal(character: str) -> str:
    if character >= "\ud800":
        return "the word holds a byte that is not valid UTF-8. Retype it, or give --encoding."
    return f"the word holds the control character U+{ord(character):04X}. Delete it."


def lower_case(word: str, dotless: bool = False) -> str:
    """Return a word in small letters. With `dotless`, that of I is ı."""
    # Unicode lowers İ to i and a combining dot, which no alphabet has.
    return (word.replace("I", "ı") if dotless else word).replace("İ", "i").lower()


def case_variants(word: str, dotless: bool = False) -> list[str]:
    """Return the word, and then the spellings that its capitals may stand for."""
    if word.lower() == word:
        return [word]
    lower = unicodedata.normalize("NFC", lower_case(word, dotless))
    variants = [word, lower]
    if word.isupper():
        parts = zip(word.split("-"), lower.split("-"), strict=True)
        variants.append(word[0] + lower[1:])
        variants.append("-".join(upper[:1] + small[1:] for upper, small in parts))
    else:
        variants.append(lower[0] + word[1:])
    return list(dict.fromkeys(variants))


def code_points(text: str) -> str:
    """Return the code points of a text with their names, for a message."""
    return ", ".join(f"U+{ord(part):04X} {unicodedata.name(part, '')}".strip() for part in text)


def describe_letter(letter: str) -> str:
    """Return a letter with its `code_points`."""
    return f'"{letter}" ({code_points(letter)})' if letter.isprintable() else code_points(letter)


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
