"""Merge microclasses into entry classes, where they have the same affixes and stem grades.

Thus s{iau}ng and schw{iao}mm share a class: each takes its second grade in the past tense.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lexguess.learning.microclasses import LEMMA, Gaps, Microclass, Slot
from lexguess.reading.inflection_tables import part_of_speech


class Ending(NamedTuple):
    """What one form has around the stem. If `bare`, the stem loses the lemma's own prefix."""

    tags: str
    prefix: str
    bare: bool
    suffix: str


@dataclass
class EntryClass:
    """Affixes, the grade of the stem that each takes, and the microclasses that inflect so.

    The first ending is the lemma's, and its grade is 0.
    """

    endings: tuple[Ending, ...]
    grades: tuple[int, ...]
    microclasses: list[Microclass] = field(default_factory=list)

    @property
    def size(self) -> int:
        """How many words the class has."""
        return sum(len(micro.words) for micro in self.microclasses if not micro.prefixed_like)

    @property
    def alternates(self) -> bool:
        """Whether the stem has more than one grade."""
        return any(self.grades)

    @property
    def kind(self) -> str:
        """The part of speech, as the class's name ends in it."""
        found = Counter(part_of_speech(ending.tags) for ending in self.endings[1:])
        return (found.most_common(1)[0][0] or "word").lower()

    def gaps_by_grade(self, micro: Microclass) -> list[Gaps]:
        """Return what fills the gaps of a microclass's stem in each grade."""
        by_grade = dict(zip(self.grades, (slot.gaps for _, slot in _endings(micro)), strict=True))
        return [by_grade[grade] for grade in range(len(by_grade))]


def share_classes(microclasses: Sequence[Microclass]) -> list[EntryClass]:
    """Return the entry classes of the microclasses, which come commonest first."""
    classes: list[EntryClass] = []
    by_endings: dict[tuple[Ending, ...], list[EntryClass]] = {}
    for micro in microclasses:
        endings, slots = zip(*_endings(micro), strict=True)
        numbers: dict[Gaps, int] = {}
        grades = tuple(numbers.setdefault(slot.gaps, len(numbers)) for slot in slots)
        alike = by_endings.setdefault(endings, [])
        home = next((known for known in alike if _refines(known.grades, grades)), None)
        if home is None:
            # One odd word does not get to put new grades on a large class.
            small = (known for known in alike if known.size <= 20 * len(micro.words))
            home = next((known for known in small if _refines(grades, known.grades)), None)
            if home is None:
                home = EntryClass(endings, grades)
                alike.append(home)
                classes.append(home)
            home.grades = grades
        home.microclasses.append(micro)
    return sorted(classes, key=lambda entry_class: -entry_class.size)


def _refines(finer: Sequence[int], coarser: Sequence[int]) -> bool:
    """Tell whether the partition of the forms by `finer` refines that by `coarser`."""
    return len(set(zip(finer, coarser, strict=True))) == len(set(finer))


def _endings(micro: Microclass) -> list[tuple[Ending, Slot]]:
    # A lemma is a stem and a suffix, so the stem holds whatever prefix the lemma has.
    own = micro.lemma.prefix
    found = [
        (Ending(s.tags, s.prefix.removesuffix(own), not s.prefix.endswith(own), s.suffix), s)
        for s in micro.slots
    ]
    assert found[0][0].tags == LEMMA
    return sorted(found)
