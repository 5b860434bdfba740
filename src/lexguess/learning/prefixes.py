"""Find the choices of prefixes that a word makes apart from its stem and its suffixes.

If machen has gemacht and besuchen has besucht, then beside gerissen there can be zerrissen. Such
microclasses are learned as one, and each entry class then gets a sister for each choice.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from lexguess.learning.classes import EntryClass
from lexguess.learning.microclasses import Microclass, Slot, joined
from lexguess.reading.inflection_tables import InflectionTable

_LEAST_SHARE = 0.15
_STRAY_SHARE = 0.005

_Choice = tuple[tuple[str, str], ...]
"""The tags and the prefix of each form."""


def without_stray_prefixes(
    microclasses: Sequence[Microclass],
) -> tuple[list[Microclass], list[InflectionTable]]:
    """Set the prefixed tables apart if they are few, since they would put flags on every row."""
    plain, prefixed = [], []
    for micro in microclasses:
        if any(slot.prefix for slot in micro.slots):
            prefixed += [word.table for word in micro.words]
        else:
            plain.append(micro)
    is_stray = len(prefixed) < _STRAY_SHARE * sum(len(micro.words) for micro in plain)
    return (plain, prefixed) if is_stray else (list(microclasses), [])


class PrefixChoices:
    """The common choices of prefixes, and the one that each word makes."""

    def __init__(self, microclasses: Sequence[Microclass]) -> None:
        self._sisters = {other: group for group in _groups(microclasses) for other in group}
        self._choices: dict[InflectionTable, _Choice] = {}
        self._models: dict[_Choice, str] = {}
        unified = []
        for micro in microclasses:
            slots, choice = micro.slots, _choice(micro.slots)
            if choice in self._sisters:
                self._choices |= {word.table: choice for word in micro.words}
                self._models.setdefault(choice, micro.by_length()[0].table.lemma)
                slots = _with_prefixes(slots, self._sisters[choice][0])
            unified.append(Microclass(slots, micro.words))
        self.microclasses = joined(unified)
        """The microclasses, as if all their words made the commonest choice."""

    def split(self, classes: Sequence[EntryClass]) -> list[EntryClass]:
        """Give the words of these classes their own prefixes again."""
        found = (sister for entry_class in classes for sister in self._split(entry_class))
        return sorted(found, key=lambda entry_class: -entry_class.size)

    def _split(self, entry_class: EntryClass) -> Iterator[EntryClass]:
        choices = self._sisters.get(_choice(entry_class.microclasses[0].slots))
        if not choices:
            yield entry_class
            return
        for choice in choices:
            pairs = zip(entry_class.endings, choice, strict=True)
            endings = tuple(ending._replace(prefix=prefix) for ending, (_, prefix) in pairs)
            microclasses = [self._microclass(micro, choice) for micro in entry_class.microclasses]
            microclasses.sort(key=lambda micro: (bool(micro.prefixed_like), -len(micro.words)))
            yield EntryClass(endings, entry_class.grades, microclasses)

    def _microclass(self, micro: Microclass, choice: _Choice) -> Microclass:
        slots = _with_prefixes(micro.slots, choice)
        if own := tuple(word for word in micro.words if self._choices[word.table] == choice):
            return Microclass(slots, own)
        return Microclass(slots, micro.words, self._models[choice])


def _choice(slots: Sequence[Slot]) -> _Choice:
    return tuple((slot.tags, slot.prefix) for slot in slots)


def _with_prefixes(slots: Sequence[Slot], choice: _Choice) -> tuple[Slot, ...]:
    return tuple(s._replace(prefix=prefix) for s, (_, prefix) in zip(slots, choice, strict=True))


def _groups(microclasses: Sequence[Microclass]) -> Iterator[list[_Choice]]:
    """Yield common choices, the commonest first, that go with some of the same suffixes."""
    counts: dict[tuple[str, ...], Counter[_Choice]] = defaultdict(Counter)
    rests: dict[_Choice, set[object]] = defaultdict(set)
    for micro in microclasses:
        cells = tuple(slot.tags for slot in micro.slots)
        if not micro.lemma.prefix and len(set(cells)) == len(cells):
            counts[cells][_choice(micro.slots)] += len(micro.words)
            rests[_choice(micro.slots)].add(tuple(slot[2:] for slot in micro.slots))
    for choices in counts.values():
        (first, _), *others = choices.most_common()
        least = _LEAST_SHARE * choices.total()
        if sisters := [other for other, n in others if n >= least and rests[other] & rests[first]]:
            yield [first, *sisters]
