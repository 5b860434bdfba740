"""Find the words of a new phrase that will never change: *karille* in *ajaa karille*."""

from collections.abc import Collection

from lexguess.guessing.guesser import Guesser
from lexguess.paradigms.substrings import fixed_tail


def likely_tail(guesser: Guesser, lemma: str, given: Collection[str]) -> str:
    """Return a new phrase's tail: by its given forms, or else by the lexicon's phrases."""
    if " " not in lemma or set(given) - {lemma}:
        return fixed_tail(lemma, given)
    return fixed_tail(lemma, ()) if guesser.heads.odds(lemma.split(" "), 1) > 1 else ""
