"""Features of an entry for the ranking: syllables, class family, and lemma-to-stem edit script."""

import re
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache

from lexguess.grammar.symbols import FLAG, MORPHOPHONEME, is_modifier
from lexguess.paradigms.substrings import matching_blocks

START = "^"
"""Stands before a lemma's first letter, so that an ending can be a whole word."""

MOST_SYLLABLES = 4
"""Longer words count as having this many."""

LONGEST_START = 5

CoreTables = Mapping[str, Collection[tuple[str, str, str]]]
"""The tags, the prefix and the suffix of each form in each entry class's core table."""

_SYMBOL = re.compile(f"{MORPHOPHONEME.pattern}|.")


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
    if "@" in stem:
        stem = FLAG.sub("", stem)
    if ":" not in stem or not stem.startswith(lemma):
        return stem
    tags, colon, rest = stem[len(lemma) :].partition(":")
    return unmarked(lemma, rest) if colon and tags[:1] in ("", "+", "<", "[") else stem


def unmarked(lemma: str, stem: str) -> str:
    """Return a stem without the marks that its lemma lacks. They would make each change rare."""
    if stem.isascii():
        return stem
    return "".join([sign for sign in stem if sign in lemma or not is_modifier(sign)])


def shared_start(lemma: str, stem: str) -> int:
    """Return the length of the common prefix of a lemma and its stem, up to any morphophoneme."""
    size = stem.find("{")
    if size < 0:
        size = len(stem)
    while not lemma.startswith(stem[:size]):
        size -= 1
    return size


def change(lemma: str, stem: str) -> str:
    """Return the edit script from a lemma to its stem: `k>{kØ}~ta>` for `hakata` and `hak{kØ}a`.

    A tilde stands for a matching block, so words that alternate alike have the same change.
    """
    size = shared_start(lemma, stem)
    return _difference(lemma[size:], stem[size:])


@lru_cache(2**14)
def _difference(lemma: str, stem: str) -> str:
    old, new = symbols(lemma), symbols(stem)
    if set(old).isdisjoint(new):
        return f"{lemma}>{stem}"
    code = {symbol: chr(number) for number, symbol in enumerate(old + new)}
    blocks = matching_blocks(*("".join(map(code.__getitem__, side)) for side in (old, new)))
    parts, i, j = [], 0, 0
    for at, to, size in *blocks, (len(old), len(new), 0):
        parts.append(f"{''.join(old[i:at])}>{''.join(new[j:to])}" if (i, j) != (at, to) else "")
        i, j = at + size, to + size
    return "~".join(parts)


def symbols(stem: str) -> list[str]:
    """Cut a stem into characters and morphophonemes."""
    return _SYMBOL.findall(stem)
