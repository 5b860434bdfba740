"""Give a word whose forms no paradigm has a paradigm of its own, as Apertium's people do."""

import os
from collections.abc import Collection, Iterable
from itertools import count
from typing import NamedTuple

from lexguess.dix.classes import Expander, cell_tags
from lexguess.dix.reader import Pair, Par
from lexguess.grammar.entries import Form


class Split(NamedTuple):
    """A table as a stem with its endings, after the paradigms `before`."""

    before: tuple[str, ...]
    stem: str
    rows: tuple[Pair, ...]


def split_table(
    lemma: str, forms: Collection[Form], before: tuple[str, ...], expander: Expander
) -> Split | None:
    """Return `m` with `ouse` and `ice`. None, if the forms with a prefix do not follow the rest."""
    own = [form for form in forms if form.tags.startswith("<")]
    for names in dict.fromkeys([before, ()]):
        starts = [way for way in expander.ways(map(Par, names)) or () if way.generates]
        prefixes = tuple(way.right for way in starts if "<" in way.right)
        plain = [form for form in own if not form.tags.startswith(prefixes)]
        given = {
            Form(cell_tags(start.right, tags), start.left + form)
            for start in starts
            for tags, form in plain
        }
        stem = _shared_start([lemma, *(form for _, form in plain)])
        if plain and given == set(forms) and (stem or not names):
            rows = (Pair(form[len(stem) :], lemma[len(stem) :] + tags) for tags, form in plain)
            return Split(names, stem, tuple(rows))
    return None


def _shared_start(words: list[str]) -> str:
    return os.path.commonprefix(words).rstrip()  # noqa: RUF071


def paradigm_name(lemma: str, stem: str, part_of_speech: str, taken: Collection[str]) -> str:
    """Return `m/ouse__n`, with a number if that is taken."""
    word = "_".join(f"{stem}/{lemma[len(stem) :]}".removesuffix("/").split())
    numbers: Iterable[str] = (f"_{number}" * (number > 1) for number in count(1))
    names = (f"{word}{number}__{part_of_speech.strip('<>')}" for number in numbers)
    return next(name for name in names if name not in taken)
