"""The text that a lexicon is written in, from which an `Orthography` learns its habits."""

from collections.abc import Iterable

from lexguess.grammar.lexicon import END, START, Morph, Morphotactics, group, reachable


def written_text(lemmas: Iterable[str], affixes: Morphotactics, lines: Iterable[Morph]) -> str:
    """Return the lemmas, the affixes and the lines written out, one to a line.

    A hyphen stands on each side of an affix where the word must go on.
    """
    prefixes = [morph for morphs in affixes.prefixes.values() for morph in morphs]
    suffixes = [morph for morphs in affixes.suffixes.values() for morph in morphs]
    firsts = reachable(group(morph for morph in prefixes if not morph.lower), [START])
    lasts, silent = {END}, [morph for morph in suffixes if not morph.lower]
    while more := {morph.sublexicon for morph in silent if morph.next in lasts} - lasts:
        lasts |= more
    texts = [
        *lemmas,
        *(morph.lower for morph in lines),
        *{"-" * (morph.sublexicon not in firsts) + f"{morph.lower}-" for morph in prefixes},
        *{f"-{morph.lower}" + "-" * (morph.next not in lasts) for morph in suffixes},
    ]
    return "\n".join(["", *texts, ""])
