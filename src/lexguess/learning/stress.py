"""Tell whether inflection tables mark stress, which ordinary texts leave out."""

from collections.abc import Sequence

from lexguess.reading.inflection_tables import InflectionTable
from lexguess.reading.loose_spelling import nfd

_ACCENTS = "\u0301\u0300\u0302\u0303\u030f\u0311"
_STROKES = "\u02c8\u02cc"
"""The stress marks of the IPA."""
_FEWEST_MARKED, _MOST_TWICE = 0.3, 0.2
"""Shares of the forms. A word of one syllable often has no mark, and a phrase has several."""


def stress_marks(tables: Sequence[InflectionTable]) -> list[str]:
    """Return the accents that stand once in most forms, and are no part of the alphabet.

    An alphabet's own letters are composed in Unicode, as `á` is, and its lemmas have them too.
    """
    forms = [form for table in tables for _, form in table.cells]
    text = "\n".join(forms)
    free = [mark for mark in _ACCENTS + _STROKES if mark in text]
    if not free:
        return []
    whole, lemmas = nfd(text), nfd("\n".join(table.lemma for table in tables))
    marks = [m for m in free if 2 * text.count(m) > whole.count(m) or m not in lemmas]
    counts = [sum(map(form.count, marks)) for form in whole.split("\n")]
    once, twice = counts.count(1), sum(count > 1 for count in counts)
    is_stress = once >= _FEWEST_MARKED * len(counts) and twice <= _MOST_TWICE * len(counts)
    return marks if is_stress else []
