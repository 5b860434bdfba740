"""Spell a stem's alternations as morphophonemes: s{iau}ng for sing, sang, sung.

A morphophoneme lists the lemma's letter, and then its others in alphabetical order. So one
alternation has one spelling, in whatever cells it happens.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, count
from typing import NamedTuple

from lexguess.grammar.phrases import MARK
from lexguess.learning.microclasses import Cell, Gaps
from lexguess.paradigms.sounds import base_letter
from lexguess.reading.words import letters

BARE = "{^-}"
"""The trigger at the end of a prefix that takes the place of the lemma's own."""

_VISIBLE = str.maketrans("{}^", "()_")


def trigger(number: int) -> str:
    """Return the symbol by which a suffix calls for some changes. Users count from 1."""
    return f"{{^{number + 1}}}"


class Change(NamedTuple):
    """A letter of the lemma, and what some forms have for it. "" is no letter."""

    old: str
    new: str
    primes: int
    """Tells apart two places of one stem that change alike, but in different cells."""


Spread = Mapping[Change, frozenset[Cell]]
"""The cells in which each change happens."""


@dataclass(frozen=True, slots=True)
class Segment:
    """A symbol of a stem, the letter that the lemma has for it, if any, and its changes."""

    letter: str
    symbol: str
    changes: tuple[Change, ...] = ()


Site = tuple[Segment, ...]
"""The segments of one gap between the letters that never change."""


class Morphophonemes:
    """The morphophonemes of a project, each made when a stem first needs it."""

    def __init__(
        self, alphabet: Collection[str], vowels: Collection[str], taken: Iterable[str]
    ) -> None:
        unused = (sign for sign in map(chr, count(0x2205)) if sign not in alphabet)
        self.zero = next(unused) if "Ø" in alphabet else "Ø"
        self.variants: dict[str, Segment] = {}
        """Those of stems."""
        self.prefix_letters: dict[str, str] = {}
        """Those that spell a lemma's own prefix, and their letters."""
        self._vowels = vowels
        self._names: dict[object, str] = {}
        self._taken = {MARK, *taken}

    def of_prefix(self, prefix: str) -> Site:
        """Return the segments of a prefix that the lemma has and some other forms lack."""
        places = [Segment(letter, self._name(letter, [letter, "-"])) for letter in letters(prefix)]
        self.prefix_letters |= {place.symbol: place.letter for place in places}
        return tuple(places)

    def of_gaps(self, gaps: Mapping[Cell, Gaps]) -> tuple[tuple[Site, ...], Spread]:
        """Return the site of each gap, and the cells of each change. The lemma's cell is first."""
        grades: dict[Gaps, list[Cell]] = {}
        for cell, grade in gaps.items():
            grades.setdefault(grade, []).append(cell)
        spread: dict[Change, frozenset[Cell]] = {}
        sites = []
        for by_grade in zip(*grades, strict=True):
            spelt = list(map(letters, by_grade))
            longest = max(sorted(spelt), key=len)
            site = []
            for column in zip(*(self._padded(one, longest) for one in spelt), strict=True):
                where = {
                    new: frozenset(
                        cell
                        for letter, cells in zip(column, grades.values(), strict=True)
                        if letter == new
                        for cell in cells
                    )
                    for new in sorted(set(column) - {column[0]})
                }
                for primes in count():
                    own = {Change(column[0], new, primes): cells for new, cells in where.items()}
                    if all(spread.get(change, cells) == cells for change, cells in own.items()):
                        break
                spread |= own
                site.append(self.segment(column[0], own))
            sites.append(tuple(site))
        return tuple(sites), spread

    def segment(self, letter: str, changes: Iterable[Change]) -> Segment:
        """Return the segment that is `letter` in the lemma, and has these changes."""
        own = tuple(sorted(changes, key=lambda change: (not change.new, change.new)))
        if not own:
            return Segment(letter, letter)
        signs = [sign or self.zero for sign in (letter, *(change.new for change in own))]
        symbol = self._name(own, [*signs, *"'" * own[0].primes])
        return self.variants.setdefault(symbol, Segment(letter, symbol, own))

    def keep_only(self, sites: Iterable[Site]) -> None:
        """Forget the morphophonemes of stems that none of these sites has."""
        used = {segment.symbol for site in sites for segment in site}
        self.variants = {s: segment for s, segment in self.variants.items() if s in used}

    def _padded(self, short: Sequence[str], longest: Sequence[str]) -> list[str]:
        """Set each letter under the same letter or one of its kind, with "" in the other places."""

        def likeness(places: Sequence[int]) -> int:
            return sum(
                (a == b)
                + (base_letter(a) == base_letter(b))
                + ((a in self._vowels) == (b in self._vowels))
                for a, b in zip(short, (longest[place] for place in places), strict=True)
            )

        best = max(combinations(range(len(longest)), len(short)), key=likeness)
        placed = dict(zip(best, short, strict=True))
        return [placed.get(place, "") for place in range(len(longest))]

    def _name(self, key: object, signs: Sequence[str]) -> str:
        if key not in self._names:
            text = "".join("_" if sign.isspace() else sign for sign in signs).translate(_VISIBLE)
            while f"{{{text}}}" in self._taken:
                text += "'"
            self._names[key] = f"{{{text}}}"
            self._taken.add(self._names[key])
        return self._names[key]
