"""Sublexicons as a graph: the one shape that affix rows and LEXC lines both take."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lexguess.faults import Origin
from lexguess.grammar.symbols import FLAG

ROOT = "Root"
START = "Start"
END = "#"


@dataclass(frozen=True, slots=True)
class Morph:
    """One line of a sublexicon. `expression` is set where a LEXC line is a regular expression."""

    sublexicon: str
    upper: str
    lower: str
    next: str
    origin: Origin
    flags: tuple[str, ...] = ()
    weight: float = 0.0
    expression: str = ""
    parts: tuple[str, ...] = ()
    """The `pieces`, where they are not just the flags and then `lower`."""

    @property
    def pieces(self) -> tuple[str, ...]:
        """The flags and the strings of the lower side, in order. No symbol spans two strings."""
        return self.parts or (*self.flags, self.lower)

    @property
    def lower_flags(self) -> tuple[str, ...]:
        """The flags that analysis obeys. Generation obeys `flags`, which are mostly the same."""
        return tuple(filter(FLAG.fullmatch, self.parts)) if self.parts else self.flags

    def row(self) -> list[Any]:
        """Return the fields as JSON can hold them."""
        head = self.sublexicon, self.upper, self.lower, self.next
        place = self.origin.file, self.origin.line
        return [*head, *place, self.flags, self.weight, self.expression, self.parts]

    @classmethod
    def from_row(cls, row: Sequence[Any]) -> "Morph":
        """Read what `row` gave."""
        name, upper, lower, next_, file, line, flags, weight, expression, parts = row
        origin = Origin(file, line)
        return cls(
            name, upper, lower, next_, origin, tuple(flags), weight, expression, tuple(parts)
        )


Sublexicons = Mapping[str, Sequence[Morph]]


@dataclass(frozen=True)
class Morphotactics:
    """What can stand before and after one entry, without dead ends or further entries."""

    prefixes: Sublexicons
    """From `Start` to `Root`. Empty where words begin with their stem."""
    suffixes: Sublexicons
    """From the entry classes to the end of the word."""


def group(morphs: Iterable[Morph]) -> dict[str, list[Morph]]:
    """Gather morphs into their sublexicons, in order."""
    sublexicons = defaultdict(list)
    for morph in morphs:
        sublexicons[morph.sublexicon].append(morph)
    return dict(sublexicons)


def reachable(sublexicons: Sublexicons, starts: Iterable[str]) -> set[str]:
    """Return the names that some path from `starts` comes to, those included."""
    seen = set(starts)
    agenda = list(seen)
    while agenda:
        found = {morph.next for morph in sublexicons.get(agenda.pop(), ())} - seen
        seen |= found
        agenda += found
    return seen


def trim(sublexicons: Sublexicons, starts: Iterable[str], goal: str) -> dict[str, list[Morph]]:
    """Keep only the morphs that lie on a path from `starts` to `goal`."""
    reached = reachable(sublexicons, starts)
    sources = defaultdict(set)
    for name in reached:
        for morph in sublexicons.get(name, ()):
            sources[morph.next].add(name)
    alive, agenda = {goal}, [goal]
    while agenda:
        found = sources[agenda.pop()] - alive
        alive |= found
        agenda += found
    return {
        name: [morph for morph in morphs if morph.next in alive]
        for name, morphs in sublexicons.items()
        if name in alive
    }


def morphotactics(sublexicons: Sublexicons, classes: Collection[str]) -> Morphotactics:
    """Split the affixes into those before an entry and those after it."""
    inner = {name: morphs for name, morphs in sublexicons.items() if name != ROOT}
    return Morphotactics(trim(inner, [START], ROOT), trim(inner, classes, END))


def find_loops(sublexicons: Sublexicons, follows: Callable[[Morph], bool]) -> list[list[Morph]]:
    """Return loops made only of morphs that `follows` accepts: at least one of each tangle."""
    loops = []
    finished: set[str] = set()
    for first in sublexicons:
        path: list[Morph] = []
        depth = {first: 0}
        stack = [(first, iter(sublexicons[first]))] if first not in finished else []
        while stack:
            name, morphs = stack[-1]
            morph = next(morphs, None)
            if morph is None:
                finished.add(name)
                del depth[name], stack[-1], path[-1:]
            elif morph.next in finished or not follows(morph):
                continue
            elif morph.next in depth:
                loops.append([*path[depth[morph.next] :], morph])
            else:
                path.append(morph)
                depth[morph.next] = len(path)
                stack.append((morph.next, iter(sublexicons.get(morph.next, ()))))
    return loops
