"""What the letters of the Latin, Cyrillic and Greek scripts usually stand for.

The traits are a prior and no more: they say which letters may behave alike, and the tables decide
whether they do. A letter with marks has the traits of its Unicode base letter, and its marks.
"""

import unicodedata
from collections.abc import Collection
from functools import cache

_TRAITS = {
    "back": "aouıɔɑʊɯаоуыяюұαουω",
    "front": "eiyæøœɛɪəеиэєіәөүεηι",
    "round": "ouyøœɔʊоуюөүұουω",
    "high": "iuyıɨɪʊɯиуыюіүұιυ",
    "low": "aæɑаяәα",
    "lax": "ɛɔɪʊ",
    "labial": "pbfvwmпбфвмπβφμ",
    "dental": "tdszcnlrðþđŧłßтдсзцнлрτδθσςζνλρ",
    "palatal": "jçšžčśźćşñńňřľʃʒɲжшчщйјђћљњџь",
    "velar": "kgqxhğŋɣкгхґқғңκγχ",
    "stop": "pbtdkgqпбтдкгґқπτκ",
    "fricative": "fvxhğðþđŧɣфвхғβφδθγχ",
    "sibilant": "szßšžśźşʃʒcçčćсзжшщцчђћџσςζξψ",
    "nasal": "mnŋñńňɲмнңњμν",
    "liquid": "lrłřľлрљλρ",
    "glide": "jwйјь",
    "voiceless": "ptkqfsxhþŧßšśşʃçčćпткқфсхшщцчћπτκφθχσςξψ",
    "voiced": "bdgvzğðđžźʒɣбдгґвзжғђџβδγζ",
}
_FRONTING = "\u0308\u030b"
"""The diaeresis and the double acute, which make a back vowel a front one."""
_ACCENTS = "\u0300\u0301\u0302\u0304\u0308"
_ALPHABETS = "abcdefghijklmnopqrstuvwxyz", "абвгдежзийклмнопрстуфхцчшщыэюя"
_PLACES = "labial", "dental", "palatal", "velar"
_MANNERS = "stop", "fricative", "sibilant", "nasal", "liquid", "glide"


def base_letter(letter: str) -> str:
    """Return a letter without its marks: `o` for `ő`."""
    return unicodedata.normalize("NFD", letter)[:1]


@cache
def traits(letter: str) -> frozenset[str]:
    """Return a letter's traits: front, round and the diaeresis for `ö`. It may have none."""
    small = letter.lower()
    if own := {name for name, members in _TRAITS.items() if small[0] in members}:
        return frozenset(own.union(small[1:]))
    base, *marks = list(unicodedata.normalize("NFD", small))
    found = {name for name, members in _TRAITS.items() if base in members}
    if "back" in found and any(mark in _FRONTING for mark in marks):
        found ^= {"back", "front"}
    return frozenset(found.union(marks)) if found else frozenset()


def manner(letter: str) -> str:
    """Return a consonant's manner, such as `nasal`, or "" for any other letter."""
    return next((name for name in _MANNERS if name in traits(letter)), "")


@cache
def broad_to_narrow(letter: str, is_vowel: bool) -> str:
    """Describe a letter in three steps that each say more: Latin consonant, velar, `k`."""
    own = traits(letter)
    # A language may have two scripts, and a word in one says nothing of those in the other.
    vowel, consonant = "vc" if "\u0370" <= letter < "\u1d00" else "VC"
    if is_vowel:
        return vowel + ("b" if "back" in own else "f" if "front" in own else "-") + letter
    if "sibilant" in own:
        return f"{consonant}s{letter}"
    if not own.isdisjoint(_MANNERS[3:]):
        return f"{consonant}r{letter}"
    return consonant + next((place[0] for place in _PLACES if place in own), "-") + letter


def likely_letters(seen: Collection[str], vowels: Collection[str]) -> dict[str, bool]:
    """Return letters that new words may well have beside these, and whether each is a vowel.

    They are the rest of the basic alphabet, and the capitals and accented forms of the vowels.
    """
    found: dict[str, bool] = {}
    for alphabet in _ALPHABETS:
        if not set(alphabet).isdisjoint(seen):
            found |= {x: not traits(x).isdisjoint(("back", "front")) for x in alphabet}
    plain = sorted(x for x in {*vowels, *filter(found.get, found)} if len(x) == 1 and traits(x))
    for vowel in plain:
        found[vowel.upper()[0]] = True
        if vowel.isascii() and vowel.islower():
            found |= {unicodedata.normalize("NFC", vowel + mark): True for mark in _ACCENTS}
    return {x: is_vowel for x, is_vowel in found.items() if x not in seen and len(x) == 1}
