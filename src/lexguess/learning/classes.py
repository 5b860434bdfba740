"""An entry class: a set of prefixes with a set of suffixes, and how it spells a stem's forms."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from lexguess.grammar.symbols import Symbols
from lexguess.learning.factors import Prefix
from lexguess.learning.microclasses import LEMMA_CELL, Cell
from lexguess.learning.morphophonemes import Change, Morphophonemes, trigger
from lexguess.learning.phonology import Phonology, symbols
from lexguess.learning.suffix_sets import SuffixSet


@dataclass(eq=False)
class EntryClass:
    """Affixes for some cells, and a stem to show them on."""

    name: str
    suffix_set: SuffixSet
    prefixes: Mapping[Cell, Prefix]
    example: str
    given: frozenset[str] | None = None
    """The tags that a partial class is limited to."""
    tail: str = ""
    """The words that follow the head of a phrase."""
    is_seen: bool = True
    """The example's forms are real ones."""

    @property
    def cells(self) -> list[Cell]:
        """The cells of its forms."""
        every = self.suffix_set.suffixes
        return [c for c in every if c != LEMMA_CELL and (self.given is None or c[0] in self.given)]

    @property
    def roles(self) -> tuple[Literal["partial", "completed"], ...]:
        """What makes all its patterns less likely."""
        if self.given is not None:
            return ("partial", "completed") if self.suffix_set.is_completed else ("partial",)
        return ("completed",) if self.suffix_set.is_completed else ()

    def ending(self, cell: Cell) -> Symbols:
        """Return a cell's triggers and its suffix."""
        own = self.suffix_set
        return (*map(trigger, own.triggers_at(cell)), *symbols(own.suffixes[cell] + self.tail))


@dataclass(frozen=True)
class Speller:
    """Does in Python what the rules will do."""

    morphophonemes: Morphophonemes
    triggers: Mapping[Change, int]
    phonology: Phonology

    def form(self, stem: str, entry_class: EntryClass, cell: Cell) -> str:
        """Return the form of a stem in one cell."""
        return next(self.forms(stem, entry_class, [cell]))[1]

    def forms(
        self, stem: str, entry_class: EntryClass, cells: Iterable[Cell]
    ) -> Iterator[tuple[Cell, str]]:
        """Yield each of the cells with its form."""
        own = entry_class.suffix_set
        starts: dict[object, tuple[str, Symbols]] = {}
        for cell in cells:
            (prefix, is_bare), triggers = key = entry_class.prefixes[cell], own.triggers_at(cell)
            if key not in starts:
                start = prefix + "".join(self.stem_letters(stem, triggers, is_bare))
                starts[key] = start, self.phonology.context(start)
            start, context = starts[key]
            yield (
                cell,
                start + self.phonology.realised(context, own.suffixes[cell]) + entry_class.tail,
            )

    def stem_letters(self, stem: str, triggers: Sequence[int], is_bare: bool) -> list[str]:
        """Return the letter of each symbol of a stem, or "", before some triggers."""
        found = []
        for symbol in symbols(stem):
            if segment := self.morphophonemes.variants.get(symbol):
                called = (c.new for c in segment.changes if self.triggers[c] in triggers)
                found.append(next(called, segment.letter))
            elif symbol in self.morphophonemes.prefix_letters:
                found.append("" if is_bare else self.morphophonemes.prefix_letters[symbol])
            else:
                found.append(symbol)
        return found
