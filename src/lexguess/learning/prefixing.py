"""Find the choices of prefixes that a word makes apart from its stem and its suffixes.

If machen has gemacht and besuchen has besucht, then beside gerissen there can be zerrissen. Such
shapes are learned as one, and each entry class then gets a sister for each choice.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from lexguess.learning.classes import EntryClass
from lexguess.learning.shapes import Shape, Slot, joined
from lexguess.reading.inflection_tables import InflectionTable

_LEAST_SHARE = 0.15
_STRAY_SHARE = 0.005

_Choice = tuple[tuple[str, str], ...]
"""The tags and the prefix of each form."""


def without_stray_prefixes(shapes: Sequence[Shape]) -> tuple[list[Shape], list[InflectionTable]]:
    """Return the shapes, and the tables to list so that a few words put no flags on every row."""
    plain, prefixed = [], []
    for shape in shapes:
        if any(slot.prefix for slot in shape.slots):
            prefixed += [word.table for word in shape.words]
        else:
            plain.append(shape)
    is_stray = len(prefixed) < _STRAY_SHARE * sum(len(shape.words) for shape in plain)
    return (plain, prefixed) if is_stray else (list(shapes), [])


class Prefixing:
    """The common choices of prefixes, and the one that each word makes."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self._sisters = {other: group for group in _groups(shapes) for other in group}
        self._choices: dict[InflectionTable, _Choice] = {}
        self._models: dict[_Choice, str] = {}
        unified = []
        for shape in shapes:
            slots, choice = shape.slots, _choice(shape.slots)
            if choice in self._sisters:
                self._choices |= {word.table: choice for word in shape.words}
                self._models.setdefault(choice, shape.by_length()[0].table.lemma)
                slots = _with(slots, self._sisters[choice][0])
            unified.append(Shape(slots, shape.words))
        self.shapes = joined(unified)
        """The shapes, as if all their words made the commonest choice."""

    def parted(self, classes: Sequence[EntryClass]) -> list[EntryClass]:
        """Give the words of those shapes' classes their own prefixes again."""
        found = (sister for entry_class in classes for sister in self._parted(entry_class))
        return sorted(found, key=lambda entry_class: -entry_class.size)

    def _parted(self, entry_class: EntryClass) -> Iterator[EntryClass]:
        choices = self._sisters.get(_choice(entry_class.shapes[0].slots))
        if not choices:
            yield entry_class
            return
        for choice in choices:
            pairs = zip(entry_class.endings, choice, strict=True)
            endings = tuple(ending._replace(prefix=prefix) for ending, (_, prefix) in pairs)
            shapes = [self._shape(shape, choice) for shape in entry_class.shapes]
            shapes.sort(key=lambda shape: (bool(shape.prefixed_like), -len(shape.words)))
            yield EntryClass(endings, entry_class.grades, shapes)

    def _shape(self, shape: Shape, choice: _Choice) -> Shape:
        slots = _with(shape.slots, choice)
        if own := tuple(word for word in shape.words if self._choices[word.table] == choice):
            return Shape(slots, own)
        return Shape(slots, shape.words, self._models[choice])


def _choice(slots: Sequence[Slot]) -> _Choice:
    return tuple((slot.tags, slot.prefix) for slot in slots)


def _with(slots: Sequence[Slot], choice: _Choice) -> tuple[Slot, ...]:
    return tuple(s._replace(prefix=prefix) for s, (_, prefix) in zip(slots, choice, strict=True))


def _groups(shapes: Sequence[Shape]) -> Iterator[list[_Choice]]:
    """Yield common choices, the commonest first, that go with some of the same suffixes."""
    counts: dict[tuple[str, ...], Counter[_Choice]] = defaultdict(Counter)
    rests: dict[_Choice, set[object]] = defaultdict(set)
    for shape in shapes:
        cells = tuple(slot.tags for slot in shape.slots)
        if not shape.lemma.prefix and len(set(cells)) == len(cells):
            counts[cells][_choice(shape.slots)] += len(shape.words)
            rests[_choice(shape.slots)].add(tuple(slot[2:] for slot in shape.slots))
    for choices in counts.values():
        (first, _), *others = choices.most_common()
        least = _LEAST_SHARE * choices.total()
        if sisters := [other for other, n in others if n >= least and rests[other] & rests[first]]:
            yield [first, *sisters]
