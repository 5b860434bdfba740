"""Share entry classes between shapes that have the same affixes and alternate in the same cells."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lexguess.learning.shapes import LEMMA, Gaps, Shape, Slot
from lexguess.reading.inflection_tables import part_of_speech


class Ending(NamedTuple):
    """What one form has around the stem. If `bare`, the stem loses the lemma's own prefix."""

    tags: str
    prefix: str
    bare: bool
    suffix: str


@dataclass
class EntryClass:
    """Affixes, the grade of the stem that each takes, and the shapes that inflect so.

    The first ending is the lemma's, and its grade is 0.
    """

    endings: tuple[Ending, ...]
    grades: tuple[int, ...]
    shapes: list[Shape] = field(default_factory=list)

    @property
    def size(self) -> int:
        """How many words the class has."""
        return sum(len(shape.words) for shape in self.shapes if not shape.prefixed_like)

    @property
    def alternates(self) -> bool:
        """Whether the stem has more than one grade."""
        return any(self.grades)

    @property
    def kind(self) -> str:
        """The part of speech, as the class's name ends in it."""
        found = Counter(part_of_speech(ending.tags) for ending in self.endings[1:])
        return (found.most_common(1)[0][0] or "word").lower()

    def gaps_by_grade(self, shape: Shape) -> list[Gaps]:
        """Return what fills the gaps of a shape's stem in each grade."""
        by_grade = dict(zip(self.grades, (slot.gaps for _, slot in _endings(shape)), strict=True))
        return [by_grade[grade] for grade in range(len(by_grade))]


def share_classes(shapes: Sequence[Shape]) -> list[EntryClass]:
    """Return the entry classes of the shapes, which come commonest first."""
    classes: list[EntryClass] = []
    by_endings: dict[tuple[Ending, ...], list[EntryClass]] = {}
    for shape in shapes:
        endings, slots = zip(*_endings(shape), strict=True)
        numbers: dict[Gaps, int] = {}
        grades = tuple(numbers.setdefault(slot.gaps, len(numbers)) for slot in slots)
        alike = by_endings.setdefault(endings, [])
        home = next((known for known in alike if _decide(known.grades, grades)), None)
        if home is None:
            # One odd word does not get to put new grades on a large class.
            small = (known for known in alike if known.size <= 20 * len(shape.words))
            home = next((known for known in small if _decide(grades, known.grades)), None)
            if home is None:
                home = EntryClass(endings, grades)
                alike.append(home)
                classes.append(home)
            home.grades = grades
        home.shapes.append(shape)
    return sorted(classes, key=lambda entry_class: -entry_class.size)


def _decide(finer: Sequence[int], coarser: Sequence[int]) -> bool:
    """Tell whether each form's grade in `finer` settles its grade in `coarser`."""
    return len(set(zip(finer, coarser, strict=True))) == len(set(finer))


def _endings(shape: Shape) -> list[tuple[Ending, Slot]]:
    # A lemma is a stem and a suffix, so the stem holds whatever prefix the lemma has.
    own = shape.lemma.prefix
    found = [
        (Ending(s.tags, s.prefix.removesuffix(own), not s.prefix.endswith(own), s.suffix), s)
        for s in shape.slots
    ]
    assert found[0][0].tags == LEMMA
    return sorted(found)
