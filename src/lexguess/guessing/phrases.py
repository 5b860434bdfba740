"""Find the words of a new phrase that will never change: *karille* in *ajaa karille*."""

from collections.abc import Collection
from itertools import islice

from lexguess.guessing.guesser import Guesser
from lexguess.paradigms.substrings import fixed_tail

_SEARCHED, _MODELS = 50_000, 20


def likely_tail(guesser: Guesser, lemma: str, given: Collection[str]) -> str:
    """Return a new phrase's tail: by its given forms, or else by most of the lexicon's phrases."""
    if " " not in lemma or set(given) - {lemma}:
        return fixed_tail(lemma, given)
    phrases = (word for word in guesser.lexicon.sample(_SEARCHED) if " " in word[0])
    tables = (
        (phrase, {form for _, form in guesser.inflector.table(entry)})
        for phrase, entry in islice(phrases, _MODELS)
    )
    has_tail = [bool(fixed_tail(phrase, forms)) for phrase, forms in tables if len(forms) > 1]
    return fixed_tail(lemma, ()) if 2 * sum(has_tail) > len(has_tail) else ""
