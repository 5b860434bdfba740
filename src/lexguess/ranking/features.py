"""What the weights see of an entry: its lemma's shape, and how its stem differs from the lemma."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import pairwise

from lexguess.grammar.symbols import MORPHOPHONEME

START = "^"
"""Stands before a lemma's first letter, so that an ending can be a whole word."""

MOST_SYLLABLES = 4
"""Longer words count as having this many."""

LONGEST_START = 5

_SYMBOL = re.compile(f"{MORPHOPHONEME.pattern}|.")
_VOWEL_SAMPLE = 20_000
_VOWELS = frozenset("aeiouæøœıɛɔəɨ" + "аеиоуыэюяєіәөү" + "αεηιουω")
_CONSONANTS = frozenset(
    "bcdfghjklmnpqrstvxzßðþđŋħŧł" + "бвгджзйклмнпрстфхцчшщ" + "βγδζθκλμνξπρσςτφχψ"
)


def find_vowels(words: Sequence[str]) -> str:
    """Return the small vowels: by their script where that says it, and else by their company."""
    by_company = _alternating(words)

    def is_vowel(letter: str) -> bool:
        base = unicodedata.normalize("NFD", letter)[0]
        return base not in _CONSONANTS and (base in _VOWELS or letter in by_company)

    return "".join(sorted(filter(is_vowel, set("".join(words).lower()))))


def _alternating(words: Sequence[str]) -> str:
    """Return the letters that alternate with the others, by Sukhotin's algorithm."""
    sample = (word.lower() for word in words[:: 1 + len(words) // _VOWEL_SAMPLE])
    pairs = Counter(pair for word in sample for pair in pairwise(word))
    neighbours: dict[str, Counter[str]] = {}
    for (left, right), count in sorted(pairs.items()):
        if left != right and left.isalpha() and right.isalpha():
            neighbours.setdefault(left, Counter())[right] += count
            neighbours.setdefault(right, Counter())[left] += count
    surplus = {letter: counts.total() for letter, counts in neighbours.items()}
    vowels = []
    while surplus and surplus[vowel := max(surplus, key=surplus.__getitem__)] > 0:
        vowels.append(vowel)
        del surplus[vowel]
        for letter in surplus:
            surplus[letter] -= 2 * neighbours[vowel][letter]
    return "".join(sorted(vowels))


def syllable_counter(vowels: str) -> Callable[[str], int]:
    """Return a function that counts a word's runs of vowels, from 1 to `MOST_SYLLABLES`."""
    runs = re.compile(f"[{re.escape(vowels + vowels.upper())}]+" if vowels else "(?!)").findall
    return lambda word: min(len(runs(word)) or 1, MOST_SYLLABLES)


def uncapitalised(ending: str) -> str:
    """Return a lemma's ending, and a whole word with a small first letter: `^Olavi` as `^olavi`."""
    return ending[:2].lower()[:2] + ending[2:] if ending.startswith(START) else ending


def family(entry_class: str) -> str:
    """Return a class's name up to its slash. Classes that share it differ in part of speech."""
    name, slash, _ = entry_class.rpartition("/")
    return f"{name}/*" if slash else f"{entry_class} *"


def bare_stem(lemma: str, stem: str) -> str:
    """Return a stem without the `lemma:`, or `lemma+Tag:`, that an entry may spell before it."""
    if ":" not in stem or not stem.startswith(lemma):
        return stem
    tags, colon, rest = stem[len(lemma) :].partition(":")
    return rest if colon and tags[:1] in ("", "+", "<", "[") else stem


def shared_start(lemma: str, stem: str) -> int:
    """Return how many characters a lemma and its stem begin with in common."""
    size = stem.find("{")
    if size < 0:
        size = len(stem)
    while not lemma.startswith(stem[:size]):
        size -= 1
    return size


def change(lemma: str, stem: str) -> str:
    """Describe how a lemma becomes its stem: `k>{kØ}~ta>` for `hakata` and `hak{kØ}a`.

    A tilde stands for letters that stay, so words that alternate alike have the same change.
    """
    size = shared_start(lemma, stem)
    return _difference(lemma[size:], stem[size:])


@lru_cache(2**14)
def _difference(lemma: str, stem: str) -> str:
    old, new = symbols(lemma), symbols(stem)
    return "".join(
        "~" if action == "equal" else f"{''.join(old[i:j])}>{''.join(new[k:m])}"
        for action, i, j, k, m in _edits(old, new)
    )


def _edits(old: list[str], new: list[str]) -> Iterable[tuple[str, int, int, int, int]]:
    if set(old).isdisjoint(new):
        return [("replace", 0, len(old), 0, len(new))]
    return SequenceMatcher(None, old, new, autojunk=False).get_opcodes()


def symbols(stem: str) -> list[str]:
    """Cut a stem into characters and morphophonemes."""
    return _SYMBOL.findall(stem)
