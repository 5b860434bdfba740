"""Revise a table that a speaker is reading through, so that they type as little as may be.

A speaker corrects the first wrong cell, so the cells above it are taken to be right. Among the
tables that agree with all that, the one with the most forms in the corpus wins.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from lexguess.grammar.entries import Entry, Form, by_cell
from lexguess.grammar.exceptions import Cells
from lexguess.guessing.model_words import WordTable
from lexguess.guessing.predicting import has_cells
from lexguess.paradigms.substrings import common_prefix

Attested = Callable[[Collection[str]], Collection[str]]
"""Returns those of some forms that the corpus has."""


class Version(NamedTuple):
    """A table, with the entry that gives it if there is one."""

    entry: Entry | None
    table: WordTable


def transfers(word: str, models: Iterable[WordTable]) -> Iterator[Version]:
    """Yield the tables that a word has if it is a form of a word with some model's endings."""
    for lemma, forms in models:
        size = len(common_prefix([lemma, *(form for _, form in forms)]))
        for ending in dict.fromkeys(form[size:] for _, form in forms if size):
            if word.endswith(ending) and (stem := word.removesuffix(ending)):
                own = tuple(Form(tags, stem + form[size:]) for tags, form in forms)
                yield Version(None, WordTable(stem + lemma[size:], own))


def best_version(versions: Iterable[Version], cells: Cells, attested: Attested) -> Version | None:
    """Return the first of the best attested versions that have these cells."""
    fitting = [x for x in versions if has_cells(x.table.forms, cells)]
    seen = set(attested({form for x in fitting for _, form in x.table.forms}))
    return max(fitting, key=lambda x: len(seen & {f for _, f in x.table.forms}), default=None)


def with_attested(
    new: WordTable,
    old: Sequence[Form],
    others: Sequence[Sequence[Form]],
    cells: Cells,
    attested: Attested,
) -> WordTable:
    """Mend the cells that analogy has changed from `old`, where `others` have what the corpus does.

    Such a form must be new to the table, and take the place of one that is missing or repeated.
    """
    before, after = by_cell(old), by_cell(new.forms)
    seen = set(attested({form for table in (new.forms, *others) for _, form in table}))
    seen -= {form for tags in cells for form in before.get(tags, ())} - {*chain(*after.values())}
    for other in map(by_cell, others):
        for tags in (
            x for x in after if x in other and x not in cells and after[x] != before.get(x)
        ):
            rest = {form for cell in after if cell != tags for form in after[cell]}
            if (seen - rest).issuperset(other[tags]) and (seen - rest).isdisjoint(after[tags]):
                after[tags] = other[tags]
    return WordTable(new.lemma, tuple(Form(tags, form) for tags in after for form in after[tags]))
