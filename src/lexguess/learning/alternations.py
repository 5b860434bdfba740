"""Take the alternations out of the stems that show them, so that other classes can borrow them.

An alternation also extends to the letters that behave alike, as the generalized paradigms of
Silfverberg, Liu and Hulden (2018) do: kk to k gives pp to p, and a to ä gives o to ö.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from lexguess.learning.constraints import Alphabet, loose_constraint
from lexguess.learning.model_words import Group, Shape, plain_letters
from lexguess.learning.morphophonemes import Change, Morphophonemes, Segment, Site
from lexguess.paradigms.sounds import traits
from lexguess.reading.words import is_alphabetic, letters

_MOST_EXTENSIONS = 24
_MOST_TRAITS_CHANGED = 3


@dataclass(eq=False)
class Alternation:
    """What happens near one edge of a stem, from that edge to the letters that may be anything."""

    shapes: list[Shape]
    is_initial: bool
    model: str
    """A lemma that shows it, or the one that it extends."""
    count: int = 0
    extensions: list["Alternation"] = field(default_factory=list)

    @property
    def segments(self) -> list[Segment]:
        """Its morphophonemes and fixed letters."""
        return [segment for site in self.shapes[0].sites for segment in site]


def find_alternations(groups: Iterable[Group], alphabet: Alphabet) -> list[Alternation]:
    """Return each site of the groups by itself, and those that go together; the commonest first."""
    found: dict[tuple[bool, tuple[Site, ...]], Alternation] = {}
    for group in groups:
        if group.loose:
            for is_initial, shape in dict.fromkeys(_edges(group, group.loose, alphabet)):
                if not any(segment.changes for site in shape.sites for segment in site):
                    continue
                key = is_initial, tuple(filter(None, shape.sites))
                one = found.setdefault(key, Alternation([], is_initial, group.words[0].table.lemma))
                one.count += len(group.words)
                if shape not in one.shapes:
                    one.shapes.append(shape)
    return sorted(found.values(), key=lambda one: -one.count)


def _edges(group: Group, loose: Shape, alphabet: Alphabet) -> Iterator[tuple[bool, Shape]]:
    sites: tuple[Site, ...] = ((), *loose.sites[1:])
    cut = group.main + 1
    if any(sites[:cut]):
        yield True, Shape(sites[:cut], loose.constraints[: cut - 1])
    if any(sites[cut:]):
        yield False, Shape(sites[cut:], loose.constraints[cut:])
    if sum(map(bool, sites[cut:])) > 1:
        for place, site in list(enumerate(sites))[cut:]:
            rests = [
                tuple(
                    letters(
                        "".join(
                            map(
                                str.__add__,
                                w.variables[place:],
                                map(plain_letters, sites[place + 1 :]),
                            )
                        )
                    )
                )
                for w in group.words
            ]
            if site:
                yield (
                    False,
                    Shape((site, ()), (loose_constraint(rests, alphabet),))
                    if rests[0]
                    else Shape((site,), ()),
                )


def extend(
    alternations: Sequence[Alternation],
    frequent: Sequence[str],
    vowels: Collection[str],
    morphophonemes: Morphophonemes,
    triggers: dict[Change, int],
) -> None:
    """Give alternations their extensions to other letters, which come commonest first.

    A new change gets the trigger of the one that it extends.
    """
    seen = {(one.is_initial, _letters_of(one.segments, {})) for one in alternations}
    small = [x for x in frequent if is_alphabetic(x[0]) and not x.isupper()]
    options = [
        (rank / one.count, one, swap)
        for one in alternations
        if sum(map(bool, one.shapes[0].sites)) == 1
        for rank, swap in enumerate(_swaps(one.segments, small, vowels), 1)
    ]
    left = _MOST_EXTENSIONS
    for _, one, swap in sorted(options, key=lambda option: option[0]):
        if left and (key := (one.is_initial, _letters_of(one.segments, swap))) not in seen:
            seen.add(key)
            left -= 1
            new = {}
            for segment in one.segments:
                changes = {
                    Change(swap.get(c.old, ""), swap.get(c.new, ""), c.primes): triggers[c]
                    for c in segment.changes
                }
                triggers |= changes | triggers
                new[segment] = morphophonemes.segment(swap.get(segment.letter, ""), changes)
            shapes = [
                Shape(
                    tuple(tuple(map(new.__getitem__, site)) for site in shape.sites),
                    shape.constraints,
                )
                for shape in one.shapes
            ]
            one.extensions.append(Alternation(shapes, one.is_initial, one.model))


def _letters_of(
    segments: Iterable[Segment], swap: Mapping[str, str]
) -> tuple[tuple[str, ...], ...]:
    return tuple(
        tuple(swap.get(x, x) for x in (segment.letter, *(change.new for change in segment.changes)))
        for segment in segments
    )


def _swaps(
    segments: Sequence[Segment], alphabet: Sequence[str], vowels: Collection[str]
) -> Iterator[dict[str, str]]:
    """Yield other letters for those of a site, that stand to each other as these do."""
    used = [x for x in dict.fromkeys(x for own in _letters_of(segments, {}) for x in own) if x]
    alike = [x for x in alphabet if (x in vowels) == (used[0] in vowels) and x != used[0]]
    if len(used) == 1 and len(segments) > 1:
        yield from ({used[0]: x} for x in alike)
    elif len(used) == 1 and used[0] in vowels:
        alike.sort(key=lambda x: len(traits(x) ^ traits(used[0])))
        yield from ({used[0]: x} for x in alike[: 4 if segments[0].letter else 1])
    elif len(used) == 2 and all(map(traits, used)):
        old, new = map(traits, used)
        for x in alike:
            if (
                old - new <= traits(x)
                and 0 < len(old - new) + len(new - old) <= _MOST_TRAITS_CHANGED
            ):
                wanted = traits(x) - (old - new) | (new - old)
                if y := next((y for y in alphabet if y != x and traits(y) == wanted), None):
                    yield {used[0]: x, used[1]: y}
