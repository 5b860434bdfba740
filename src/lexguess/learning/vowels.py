"""Tell which letters are vowels: by their script where that says it, and else by their company."""

import unicodedata
from collections.abc import Iterable, Sequence

from lexguess.guessing.features import find_vowels

_VOWELS = frozenset("aeiouæøœıɛɔəɨ" + "аеиоуыэюяєіәөү" + "αεηιουω")
_CONSONANTS = frozenset(
    "bcdfghjklmnpqrstvxzßðþđŋħŧł" + "бвгджзйклмнпрстфхцчшщ" + "βγδζθκλμνξπρσςτφχψ"
)


def vowels_of(letters: Iterable[str], words: Sequence[str]) -> frozenset[str]:
    """Return the vowels among the letters of some words, with their capitals and accents."""
    by_company = find_vowels(words)

    def is_vowel(letter: str) -> bool:
        small = letter.lower()[0]
        base = unicodedata.normalize("NFD", small)[0]
        if small in _CONSONANTS or base in _CONSONANTS:
            return False
        return base in _VOWELS or small in by_company

    return frozenset(filter(is_vowel, letters))
