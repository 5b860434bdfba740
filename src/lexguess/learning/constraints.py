"""Constrain a paradigm's variables by the values seen: `Letter* Co` for mach, sag and hol.

A constraint is as tight as the evidence allows: the values themselves, their endings, their letters
and their length, or only whether a vowel or a consonant comes last.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lexguess.grammar.symbols import Symbols
from lexguess.reading.words import is_alphabetic

_SIGNIFICANCE = 0.05
_MOST_UNSEEN_MASS = 0.03
_MOST_ALTERNATIVES = 40
_LONGEST_ENDING = 3
_SHORT = 4


class Atom(NamedTuple):
    """From `least` to `most` strings of a set. An open set has any letter but these."""

    strings: frozenset[Symbols]
    name: str = ""
    least: int = 1
    most: int | None = 1
    is_open: bool = False

    def repeated(self, least: int, most: int | None) -> "Atom":
        """Return the same set with other bounds."""
        return self._replace(least=least, most=most)


Constraint = tuple[Atom, ...]

ANY = Atom(frozenset(), "?", is_open=True)


@dataclass(frozen=True)
class Alphabet:
    """The letters of the stems."""

    letter: Atom
    vowel: Atom
    consonant: Atom

    @classmethod
    def of(cls, stems: Iterable[Symbols], vowels: Collection[str]) -> "Alphabet":
        """Gather the letters."""
        seen = frozenset((letter,) for stem in stems for letter in stem)
        vowel = frozenset(one for one in seen if one[0] in vowels)
        consonant = frozenset(one for one in seen - vowel if is_alphabetic(one[0][0]))
        return cls(Atom(seen, "Letter"), Atom(vowel, "Vo"), Atom(consonant, "Co"))

    def kind(self, letters: Iterable[str]) -> Atom:
        """Return the smallest of the three sets that holds these letters."""
        wanted = {(letter,) for letter in letters}
        return next((a for a in (self.vowel, self.consonant) if wanted <= a.strings), self.letter)


def is_closed(values: Iterable[Hashable]) -> bool:
    """Tell whether a new value is unlikely, by two tests.

    One more type would have shown by now (Ahlberg et al. 2015), and the Good–Turing mass is small.
    """
    counts = Counter(values)
    types, total = len(counts), counts.total()
    once = sum(count == 1 for count in counts.values())
    return (types / (types + 1)) ** total <= _SIGNIFICANCE and once <= _MOST_UNSEEN_MASS * total


def listed(values: Iterable[Symbols]) -> Constraint:
    """Allow these values and no other."""
    strings = frozenset(values)
    return (Atom(strings),) if any(strings) else ()


def main_constraint(values: Sequence[Symbols], alphabet: Alphabet, least_ending: int) -> Constraint:
    """Describe the variable that differs most between words: any letters, and then an ending.

    `least_ending` letters of the ending must be ones that were seen, however few the values are.
    """
    lengths = list(map(len, values))
    for size in range(_LONGEST_ENDING, 0, -1):
        endings = [value[-size:] for value in values]
        is_few = size == 1 or len(set(endings)) <= _MOST_ALTERNATIVES
        if size == least_ending or (is_few and is_closed(endings)):
            last = Atom(frozenset(endings))
            break
    else:
        last = alphabet.kind(value[-1] for value in values)
    if max(lengths) <= _SHORT and is_closed(lengths):
        least, most = max(min(lengths) - size, 0), max(lengths) - size
        if last == alphabet.letter:
            return (last.repeated(least + 1, most + 1),)
        return (alphabet.letter.repeated(least, most), last) if most > 0 else (last,)
    if last == alphabet.letter:
        return (last.repeated(1, None),)
    # A letter of slack, since the shortest word seen is seldom the shortest there is.
    has_start = len(values) >= 1 / _SIGNIFICANCE and min(lengths) > size + 1
    return alphabet.letter.repeated(int(has_start), None), last


def side_constraints(values: Sequence[Symbols], alphabet: Alphabet) -> list[Constraint]:
    """Describe another variable in three ways, each tighter than the one before."""
    exact = listed(values)
    if not exact or (len(set(values)) <= _MOST_ALTERNATIVES and is_closed(values)):
        return [exact] * 3
    lengths = list(map(len, values))
    seen = [letter for value in values for letter in value]
    own = (Atom(frozenset((letter,) for letter in seen)).repeated(min(lengths), max(lengths)),)
    if max(lengths) > _SHORT:
        return [main_constraint(values, alphabet, 0), own, exact]
    if len(set(values)) > 1 and is_closed(letter for value in values for letter in set(value)):
        return [own, own, exact]
    kind = alphabet.kind(seen)
    if kind == alphabet.letter and min(lengths) == max(lengths):
        return [tuple(map(alphabet.kind, zip(*values, strict=True))), own, exact]
    return [(kind.repeated(min(lengths), max(lengths)),), own, exact]


def loose_constraint(values: Sequence[Symbols], alphabet: Alphabet) -> Constraint:
    """Describe another variable for the fallback: its kind of letter, and about its length."""
    if not any(values):
        return ()
    lengths = list(map(len, values))
    kind = alphabet.kind(letter for value in values for letter in value)
    if kind == alphabet.vowel:
        return (kind.repeated(min(lengths), max(lengths)),)
    if kind == alphabet.consonant and alphabet.vowel.strings:
        return (Atom(alphabet.vowel.strings, "\\Vo", 1, max(lengths) + 1, is_open=True),)
    return (ANY.repeated(min(lengths), max(lengths) if max(lengths) <= _SHORT else None),)


def match_ends(constraint: Constraint, word: Symbols, start: int) -> set[int]:
    """Return the places where a constraint can end, if it begins at `start`."""
    places = {start}
    for atom in constraint:
        reached = set() if atom.least else set(places)
        for times in range(1, (atom.most or len(word)) + 1):
            places = {
                end
                for place in places
                for end in range(place + 1, len(word) + 1)[: 1 if atom.name else None]
                if (word[place:end] in atom.strings) != atom.is_open
            }
            if not places:
                break
            if times >= atom.least:
                reached |= places
        places = reached
    return places
