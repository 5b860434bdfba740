"""The entry of a phrase whose head inflects: `aja{#} karille ajaa/v`.

The suffixes go where the mark stands. A grammar of tables has such entries if its rules declare
the mark.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lexguess.grammar.entries import Entry
from lexguess.grammar.lexicon import END, Morph, Sublexicons, trim

MARK = "{#}"
_JOINT = "+"


def phrase_entry(head: Entry, tail: str) -> Entry:
    """Return the entry of a head with some later words. The tail begins with its space."""
    return Entry(head.stem + MARK + tail, head.entry_class)


def split_phrase(entry: Entry) -> tuple[Entry, str]:
    """Return an entry's head and its tail, which is empty for any other entry than a phrase's."""
    stem, mark, tail = entry.stem.partition(MARK)
    return (Entry(stem, entry.entry_class), tail) if mark else (entry, "")


def phrase_problem(stem: str) -> str | None:
    """Say what is wrong with the mark in a stem, if anything is."""
    head, mark, tail = stem.partition(MARK)
    if mark and not (head and tail[:1] == " " and tail[1:] and "{" not in tail):
        return f'"{stem}": {MARK} must stand between a stem and a space with plain words after it.'
    return None


def before_tail(sublexicon: str, tail: str) -> str:
    """Name the copy of a sublexicon whose words go on with a tail."""
    return sublexicon + _JOINT + tail


def tail_sublexicons(entries: Iterable[Morph], suffixes: Sublexicons) -> Iterator[Morph]:
    """Yield the lines of the copies that these lines of Root lead to."""
    classes: dict[str, dict[str, None]] = {}
    for morph in entries:
        name, joint, words = morph.next.partition(_JOINT + " ")
        if joint:
            classes.setdefault(" " + words, {})[name] = None
    for tail, names in classes.items():
        for name, morphs in trim(suffixes, names, END).items():
            for morph in morphs:
                copy = replace(morph, sublexicon=before_tail(name, tail))
                if morph.next == END:
                    yield replace(copy, lower=morph.lower + tail)
                else:
                    yield replace(copy, next=before_tail(morph.next, tail))
