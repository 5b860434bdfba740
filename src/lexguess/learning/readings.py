"""Estimate how many readings of a word a pattern adds to the guesser, on a sample of forms."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import zip_longest

from lexguess.learning.classes import EntryClass, Speller
from lexguess.learning.constraints import Atom
from lexguess.learning.model_words import Shape, spelt
from lexguess.learning.phonology import symbols

_SAMPLE = 150

_Grade = tuple[tuple[int, ...], bool]
"""A cell's triggers, and whether the stem lacks the lemma's own prefix there."""


class Readings:
    """Cuts the sample's forms into affixes and a stem, with regular expressions."""

    def __init__(self, forms: Sequence[str], speller: Speller) -> None:
        self._forms, self._speller = forms[:: 1 + len(forms) // _SAMPLE], speller
        self._stems = cache(self._stems_by_grade)
        self._between = cache(self._stems_between)
        self._compiled = cache(re.compile)

    def of(self, entry_class: EntryClass, shape: Shape) -> float:
        """Return the mean number of a class's cells in which a form has a stem of this shape."""
        found = 0
        for grade, stems in self._stems(entry_class).items():
            fits = self._compiled(self._expression(shape, grade)).fullmatch
            found += sum(count for stem, count in stems.items() if fits(stem))
        return found / len(self._forms)

    def _expression(self, shape: Shape, grade: _Grade) -> str:
        return "".join(
            re.escape("".join(self._speller.stem_letters(spelt(site), *grade)))
            + "".join(map(_atom_expression, constraint))
            for site, constraint in zip_longest(shape.sites, shape.constraints, fillvalue=())
        )

    def _stems_by_grade(self, entry_class: EntryClass) -> dict[_Grade, Counter[str]]:
        found: dict[_Grade, Counter[str]] = {}
        own = entry_class.suffix_set
        for cell in entry_class.cells:
            prefix, is_bare = entry_class.prefixes[cell]
            if stems := self._between(prefix, own.suffixes[cell] + entry_class.tail):
                found.setdefault((own.triggers_at(cell), is_bare), Counter()).update(stems)
        return found

    def _stems_between(self, prefix: str, suffix: str) -> list[str]:
        rules, ending = self._speller.phonology.rules, symbols(suffix)
        plain = suffix.rpartition("}")[2]
        forms = [form for form in self._forms if form.endswith(plain) and form.startswith(prefix)]
        if not forms:
            return []
        options = (
            "|".join(map(re.escape, rules[s].letters if s in rules else [s])) for s in ending
        )
        cut = re.compile(re.escape(prefix) + "(.+)" + "".join(f"(?:{one})" for one in options))
        return [match[1] for match in map(cut.fullmatch, forms) if match]


@cache
def _atom_expression(atom: Atom) -> str:
    strings = "|".join(sorted(re.escape("".join(string)) for string in atom.strings))
    if atom.is_open:
        strings = f"(?!{strings})." if strings else "."
    return f"(?:{strings}){{{atom.least},{atom.most or ''}}}"
