"""The spellings that a speller accepts beside the lexicon's own, by the settings `[spelling]`."""

import re
from collections.abc import Collection, Iterable

from lexguess.grammar.settings import Spelling
from lexguess.reading.loose_spelling import LooseSpelling
from lexguess.reading.words import APOSTROPHES, any_of


class Respelling:
    """A mark may be left out, and the commonest of the `same` spellings may stand for the others.

    Where *е* is commoner than *ё*, *елка* is right beside *ёлка*, but *бёрег* is no *берег*.
    """

    def __init__(self, settings: Spelling, lemmas: Iterable[str]) -> None:
        self.marks = settings.ignore
        self._loose = LooseSpelling(settings.ignore)
        self._plain: dict[str, str] = {}
        self._groups: list[list[str]] = []
        text = "\n".join(lemmas).lower() if settings.same else ""
        for given in settings.same:
            members = sorted(dict.fromkeys(map(str.lower, given)), key=text.count, reverse=True)
            for case in str.lower, str.capitalize:
                self._groups.append(group := list(map(case, members)))
                self._plain |= dict.fromkeys(group[1:], group[0])
        self._member = re.compile(any_of(member for group in self._groups for member in group))

    def variants(self, forms: Collection[str]) -> list[Collection[str]]:
        """Return a word's forms, and then those that change with each way to write them."""
        found = [forms]
        for change in [self._loose.bare] * bool(self.marks) + [self._usual] * bool(self._plain):
            found += [set(map(change, some)).difference(*found) for some in found]
        return found

    def _usual(self, form: str) -> str:
        return self._member.sub(lambda member: self._plain.get(member[0], member[0]), form)

    def foreign(self, letters: Collection[str]) -> dict[str, str]:
        """Return the spellings that a lexicon with these letters lacks, with its own for each."""
        found = {x: usual for x, usual in self._plain.items() if not set(x) <= set(letters)}
        if own := next((shape for shape in APOSTROPHES if shape in letters), ""):
            found |= {shape: own for shape in APOSTROPHES if shape not in letters}
        return found

    def pairs(self, letters: Collection[str]) -> list[tuple[str, str]]:
        """Return each piece of the lexicon's spelling with something that may take its place."""
        bare = [(x, self._loose.bare(x)) for x in sorted(letters) if self._loose.has_marks(x)]
        foreign = [(own, other) for other, own in self.foreign(letters).items()]
        return [*bare, *self._plain.items(), *foreign]
