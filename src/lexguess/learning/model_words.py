"""Give words that inflect alike a model word as their code, and patterns that cut their stems."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from lexguess.grammar.symbols import Symbols
from lexguess.learning.classes import EntryClass
from lexguess.learning.constraints import (
    ANY,
    Alphabet,
    Constraint,
    listed,
    loose_constraint,
    main_constraint,
    match_ends,
    side_constraints,
)
from lexguess.learning.microclasses import Word
from lexguess.learning.morphophonemes import Site
from lexguess.learning.suffix_sets import Stems
from lexguess.reading.words import letters

_EXACT_OPTION = 2
_SHORT_MODEL = 7

Role = Literal[
    "fallback", "partial", "completed", "borrowed", "extended", "recombined", "near", "last_resort"
]
"""Why a pattern is there. Each role has a weight in `[learned_patterns]`."""


@dataclass(frozen=True)
class Shape:
    """Some stems: sites, with a constraint on the letters between each two."""

    sites: tuple[Site, ...]
    constraints: tuple[Constraint, ...]

    def stems(self, word: Symbols) -> set[str]:
        """Return each stem that these letters of a lemma can be, as the converter will."""
        cuts = {(0, "")}
        for constraint, site in zip(((), *self.constraints), self.sites, strict=True):
            fixed = tuple(segment.letter for segment in site if segment.letter)
            cuts = {
                (end + len(fixed), stem + "".join(word[start:end]) + spelt(site))
                for start, stem in cuts
                for end in match_ends(constraint, word, start)
                if word[end : end + len(fixed)] == fixed
            }
        return {stem for end, stem in cuts if end == len(word)}


def spelt(site: Site) -> str:
    """Return a site as a stem has it."""
    return "".join(segment.symbol for segment in site)


def stem_of(sites: Sequence[Site], word: Word) -> str:
    """Return a word's stem. The first site is the lemma's own prefix."""
    return "".join(map(str.__add__, map(spelt, sites), [*word.variables, ""]))


@dataclass(frozen=True)
class Group:
    """Words whose stems one pattern cuts, each in one way.

    `tight` is that pattern. `loose` is the fallback for other words; a rare group has none.
    """

    words: tuple[Word, ...]
    tight: Shape
    loose: Shape | None
    main: int
    """The variable that may be anything."""


@dataclass(frozen=True)
class Model:
    """A class code, and its `members`. It may have none yet, and only borrow a group's pattern."""

    code: str
    entry_class: EntryClass
    group: Group
    members: tuple[Word, ...]
    note: str = ""


def shortest_first(words: Iterable[Word]) -> list[Word]:
    """Return the words with the short ones first, which make the best models."""
    return sorted(words, key=lambda word: max(len(word.table.lemma), _SHORT_MODEL))


def initial_sites(stems: Iterable[Stems]) -> set[Site]:
    """Return the sites that keep their distance from the stem's start, and not from its end."""
    around: dict[Site, list[tuple[int, int]]] = defaultdict(list)
    for one in stems:
        for word in one.factors.words:
            sizes = list(map(len, word.variables))
            for place, site in enumerate(one.sites[:-1], 1):
                around[site].append((sum(sizes[:place]), sum(sizes[place:])))
    return {
        site
        for site, places in around.items()
        for before, after in [zip(*places, strict=True)]
        if sum(before) < sum(after) and len(set(before)) < len(set(after))
    }


def _main_variable(columns: Sequence[Sequence[Symbols]], is_initial: Sequence[bool]) -> int:
    """Return the variable that may be anything: the first, unless another is long or varied."""
    skipped = max((place for place, initial in enumerate(is_initial) if initial), default=0)
    columns = columns[skipped:]
    first, count = next(values for values in columns if values[0]), len(columns[0])
    other = max(columns, key=lambda values: (len(set(values)), sum(map(len, values))))
    is_long = sum(map(len, other)) > max(sum(map(len, first)), 3 * count)
    is_varied = len(set(other)) > 2 * len(set(first))
    return skipped + columns.index(other if is_long or is_varied else first)


def find_groups(
    words: Sequence[Word],
    sites: tuple[Site, ...],
    alphabet: Alphabet,
    initial: Collection[Site],
    rare: float,
) -> Iterator[Group]:
    """Part words with the same sites into groups. Fewer words than `rare` are not productive."""
    left = shortest_first(words)
    is_productive = len(left) >= rare
    while left:
        columns = [
            [tuple(letters(value)) for value in column]
            for column in zip(*(word.variables for word in left), strict=True)
        ]
        main = _main_variable(columns, [site in initial for site in sites[:-1]])
        free = main_constraint(columns[main], alphabet, 0 if is_productive else 1)
        options = [
            [free] * 4 if n == main else [*side_constraints(values, alphabet), listed(values[:1])]
            for n, values in enumerate(columns)
        ]
        # The last option fixes all variables but one, so it never fails the first word.
        for number, constraints in enumerate(zip(*options, strict=True)):
            tight = Shape(sites, constraints)
            fits = [
                len(columns) == 1 or tight.stems(_lemma_letters(sites, w)) == {stem_of(sites, w)}
                for w in left
            ]
            if all(fits) or (number >= _EXACT_OPTION and any(fits)):
                break
        loose = tuple(
            (ANY.repeated(1, None),) if n == main else loose_constraint(values, alphabet)
            for n, values in enumerate(columns)
        )
        own = tuple(word for word, fit in zip(left, fits, strict=True) if fit)
        yield Group(own, tight, Shape(sites, loose) if is_productive else None, main)
        left = [word for word, fit in zip(left, fits, strict=True) if not fit]
        is_productive = False


def narrowed(group: Group, alphabet: Alphabet, ending: int) -> Shape:
    """Return a group's pattern for only the stems that share so many last letters with a word."""
    tight, main = group.tight, group.main
    values = [tuple(letters(word.variables[main])) for word in group.words]
    constraints = list(tight.constraints)
    if any(values):
        constraints[main] = main_constraint(values, alphabet, ending)
    narrow = Shape(tight.sites, tuple(constraints))
    is_sound = len(constraints) == 1 or all(
        narrow.stems(_lemma_letters(tight.sites, word)) == {stem_of(tight.sites, word)}
        for word in group.words
    )
    return narrow if is_sound else tight


def plain_letters(site: Site) -> str:
    """Return a site as the lemma has it."""
    return "".join(segment.letter for segment in site)


def _lemma_letters(sites: Sequence[Site], word: Word) -> Symbols:
    return tuple(
        letters("".join(map(str.__add__, map(plain_letters, sites), [*word.variables, ""])))
    )
