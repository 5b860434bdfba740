"""A core table less the letters that all its forms begin with, so that many entries share it."""

from collections.abc import Sequence
from dataclasses import dataclass

from lexguess.grammar.entries import Form, by_cell
from lexguess.paradigms.substrings import common_prefix


@dataclass(frozen=True, slots=True)
class Shape:
    """The endings of a table: *-а* for the lemma, and *-а, -ы, -е…* for the forms of *работа*.

    Syncretic cells are one slot. A form of several words is left out, since no corpus lists it.
    """

    lemma: str
    slots: tuple[tuple[str, ...], ...]
    """The ending of each slot, with its variants."""
    cells: tuple[tuple[str, ...], ...]
    """The tags of each slot."""

    @classmethod
    def of(cls, lemma: str, table: Sequence[Form]) -> "Shape":
        """Return the shape of a table."""
        words = [form for form in table if form.form.count(" ") <= lemma.count(" ")]
        size = len(common_prefix([lemma, *(form for _, form in words)]))
        slots: dict[tuple[str, ...], list[str]] = {}
        for tags, forms in by_cell(words).items():
            slots.setdefault(tuple(form[size:] for form in forms), []).append(tags)
        return cls(lemma[size:], tuple(slots), tuple(map(tuple, slots.values())))

    def __hash__(self) -> int:
        return hash(self.slots)

    @property
    def endings(self) -> frozenset[str]:
        """Those of all the slots."""
        return frozenset(ending for slot in self.slots for ending in slot)

    @property
    def lemma_cells(self) -> int:
        """How many cells have the lemma for their form, or 1 if none has."""
        slots = zip(self.slots, self.cells, strict=True)
        return next((len(cells) for slot, cells in slots if self.lemma in slot), 1)

    def stem(self, lemma: str) -> str:
        """Return what the forms of a lemma with this shape begin with."""
        return lemma[: len(lemma) - len(self.lemma)]

    def forms(self, lemma: str) -> list[str]:
        """Return the forms of a lemma with this shape."""
        stem = self.stem(lemma)
        return [stem + ending for slot in self.slots for ending in slot]
