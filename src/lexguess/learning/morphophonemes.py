"""Spell a stem's alternations as morphophonemes: s{iau}ng for sing, sang, sung."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations, count

from lexguess.learning.microclasses import MOST_GRADES
from lexguess.reading.words import letters

BARE = "{^-}"
"""The trigger at the end of a prefix that takes the place of the lemma's own."""

_VISIBLE = str.maketrans("{}", "()")


def trigger(grade: int) -> str:
    """Return the symbol by which a suffix chooses a grade. Users count grades from 1."""
    return f"{{^{grade + 1}}}"


@dataclass(frozen=True, slots=True)
class Segment:
    """A symbol of a stem, and the letter that the lemma has for it, if any."""

    letter: str
    symbol: str


class Morphophonemes:
    """The morphophonemes of a project, each made when a stem first needs it."""

    def __init__(self, alphabet: Collection[str], vowels: Collection[str]) -> None:
        unused = (sign for sign in map(chr, count(0x2205)) if sign not in alphabet)
        self.zero = next(unused) if "Ø" in alphabet else "Ø"
        self.variants: dict[str, tuple[str, ...]] = {}
        """Each one's letter in each grade, or "". The last holds for the further grades."""
        self.prefix_letters: dict[str, str] = {}
        """Those that spell a lemma's own prefix, and their letters."""
        self._vowels = vowels
        self._names: dict[object, str] = {}
        self._taken = {BARE, *map(trigger, range(MOST_GRADES))}

    def of_prefix(self, prefix: str) -> list[Segment]:
        """Return the segments of a prefix that the lemma has and some other forms lack."""
        places = [Segment(letter, self._name(letter, [letter, "-"])) for letter in letters(prefix)]
        self.prefix_letters |= {place.symbol: place.letter for place in places}
        return places

    def of_gap(self, by_grade: Sequence[str]) -> list[Segment]:
        """Return the segments of a gap, given its letters in each grade."""
        spelt = list(map(letters, by_grade))
        longest = max(spelt, key=len)
        places = []
        for column in zip(*(self._padded(one, longest) for one in spelt), strict=True):
            while len(column) > 1 and column[-1] == column[-2]:
                column = column[:-1]
            symbol = column[0]
            if len(column) > 1:
                symbol = self._name(column, [letter or self.zero for letter in column])
                self.variants[symbol] = column
            places.append(Segment(column[0], symbol))
        return places

    def _padded(self, short: Sequence[str], longest: Sequence[str]) -> list[str]:
        """Set each letter under the same letter or one of its kind, with "" in the other places."""

        def likeness(places: Sequence[int]) -> int:
            pairs = zip(short, (longest[place] for place in places), strict=True)
            return sum(
                2 * (a == b) + ((a in self._vowels) == (b in self._vowels)) for a, b in pairs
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
