"""Find the vowels of a language from its words."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from lexguess.reading.words import letters

_SAMPLE = 20_000
_VOWELS = frozenset("aeiouæøœıɛɔəɨ" + "аеиоуыэюяєіәөү" + "αεηιουω")
_CONSONANTS = frozenset(
    "bcdfghjklmnpqrstvxzßðþđŋħŧł" + "бвгджзйклмнпрстфхцчшщ" + "βγδζθκλμνξπρσςτφχψ"
)
_VOWEL_NAME = re.compile(
    r".* (?:VOWEL.*|SARA .*|LETTER (?:VOCALIC .*|(?:SHORT |CANDRA )?[AEIOU]+))"
    r"|ARABIC (?:FATHA|DAMMA|KASRA)(?:TAN)?"
    r"|ARABIC LETTER (?:(?:SUPERSCRIPT )?ALEF(?: MAKSURA)?|WAW|(?:FARSI )?YEH(?: BARREE)?)"
    r"|HEBREW POINT (?:HATAF .*|HIRIQ|TSERE|SEGOL|PATAH|QAMATS|HOLAM|QUBUTS)"
)
"""Unicode's names of the vowels of Arabic, Hebrew and the Brahmic scripts."""
_NAMED_SCRIPTS = "\u0590", "\u109f"


def find_vowels(words: Sequence[str]) -> str:
    """Return the lower-case vowels: `eiyä` for `kyky`, `syli` and `kesä`.

    Most Latin, Cyrillic and Greek letters are known, and those of the scripts from Hebrew to
    Myanmar by their names. Sukhotin's algorithm decides the others.
    """
    guessed = _sukhotin(words)

    def is_vowel(letter: str) -> bool:
        base = unicodedata.normalize("NFD", letter)[0]
        if _NAMED_SCRIPTS[0] <= base <= _NAMED_SCRIPTS[1]:
            return bool(_VOWEL_NAME.fullmatch(unicodedata.name(base, "")))
        return base not in _CONSONANTS and (base in _VOWELS or letter in guessed)

    return "".join(sorted(filter(is_vowel, set("".join(words).lower()))))


def vowels_as_written(words: Sequence[str]) -> frozenset[str]:
    """Return the vowels with their capitals and combining marks: `Á` and `ą́` as well as `a`."""
    small = find_vowels(words)
    seen = {letter for word in words for letter in letters(word)}
    return frozenset(letter for letter in seen if letter.lower()[0] in small)


def _sukhotin(words: Sequence[str]) -> set[str]:
    """Call the letter that most often adjoins consonants a vowel, until none prefers them."""
    sample = (word.lower() for word in words[:: 1 + len(words) // _SAMPLE])
    pairs = Counter(pair for word in sample for pair in pairwise(word))
    neighbours: dict[str, Counter[str]] = defaultdict(Counter)
    for (left, right), count in sorted(pairs.items()):
        if left != right and left.isalpha() and right.isalpha():
            neighbours[left][right] += count
            neighbours[right][left] += count
    surplus = {letter: counts.total() for letter, counts in neighbours.items()}
    vowels = set()
    while surplus and surplus[vowel := max(surplus, key=surplus.__getitem__)] > 0:
        vowels.add(vowel)
        del surplus[vowel]
        for letter in surplus:
            surplus[letter] -= 2 * neighbours[vowel][letter]
    return vowels
