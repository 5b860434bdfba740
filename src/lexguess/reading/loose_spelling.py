"""The settings `[spelling]`: marks that texts may leave out, and spellings that count as one."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TypeVar
from unicodedata import normalize

from lexguess.reading.words import any_of

State = TypeVar("State")

nfc, nfd = partial(normalize, "NFC"), partial(normalize, "NFD")

_MOST_MARKS = 3
"""No letter gets more marks put back than this."""
_MOST_STEPS = 20_000


class LooseSpelling:
    """Relates a word of a text to the spellings that it may have in the grammar.

    With the acute in `ignore`, `замок` stands for both `за́мок` and `замо́к`, but neither of those
    stands for the other.
    """

    def __init__(self, ignore: Iterable[str] = (), same: Iterable[Sequence[str]] = ()) -> None:
        self.marks = tuple(dict.fromkeys(map(nfd, ignore)))
        self._mark = re.compile(any_of(self.marks))
        self._groups = _groups([nfc(self._mark.sub("", nfd(x))) for x in group] for group in same)
        self._member = re.compile(any_of(self._groups))
        self.signature = self.marks, sorted(self._groups.items())

    def __bool__(self) -> bool:
        return bool(self.marks or self._groups)

    def ignoring(self, marks: Iterable[str]) -> "LooseSpelling":
        """Return these settings with more marks to ignore."""
        return LooseSpelling([*self.marks, *marks], self._groups.values())

    def has_marks(self, word: str) -> bool:
        """Tell whether a word has a mark that it might have left out."""
        return bool(self._mark.search(nfd(word)))

    def bare(self, word: str) -> str:
        """Return a word without those marks."""
        return nfc(self._mark.sub("", nfd(word)))

    def fold(self, word: str) -> str:
        """Return what all the spellings of a word share."""
        return self._member.sub(lambda member: self._groups[member[0]][0], self.bare(word))

    def matches(self, word: str, spelt: str) -> bool:
        """Tell whether a word of a text may stand for this spelling of the grammar's."""
        return self.fold(word) == self.fold(spelt) and self._places(word) <= self._places(spelt)

    def _places(self, word: str) -> set[tuple[int, str]]:
        text = nfd(word)
        return {(len(self.fold(text[: m.start()])), m[0]) for m in self._mark.finditer(text)}

    def _others(self, word: str, place: int) -> Iterator[tuple[str, int]]:
        """Yield each other spelling of what begins at a place, with the place where that ends."""
        for member, group in self._groups.items():
            if word.startswith(member, place):
                yield from ((other, place + len(member)) for other in group if other != member)

    def neighbours(self, word: str, end: int, with_marks: bool) -> Iterator[str]:
        """Yield the spellings that are one change away, in the part of a word before `end`."""
        for place in range(end):
            for other, after in self._others(word, place):
                yield nfc(word[:place] + other + word[after:])
                yield nfc(word[:end].replace(word[place:after], other) + word[end:])
        for mark in self.marks if with_marks else ():
            yield from (nfc(word[:place] + mark + word[place:]) for place in range(end + 1))

    def accepted(
        self,
        word: str,
        start: State,
        step: Callable[[State, str], State | None],
        is_final: Callable[[State], bool],
    ) -> list[str]:
        """Return the spellings of a word that an automaton over decomposed characters accepts.

        A word with a mark that none of them has is taken for one that the grammar writes bare.
        """
        bare, found = self.bare(word), []
        agenda = [(start, 0, "", 0)]
        for _ in range(_MOST_STEPS):
            if not agenda:
                break
            state, place, text, marks = agenda.pop()
            if place == len(bare) and is_final(state):
                found.append(nfc(text))
            pieces = [(mark, place) for mark in self.marks if marks < _MOST_MARKS]
            if place < len(bare):
                pieces += [*self._others(bare, place), (bare[place], place + 1)]
            for piece, after in pieces:
                ahead: State | None = state
                for character in nfd(piece):
                    ahead = None if ahead is None else step(ahead, character)
                if ahead is not None:
                    agenda.append((ahead, after, text + piece, (marks + 1) * (after == place)))
        found = list(dict.fromkeys(found))
        if bare == word:
            return found
        fitting = [spelt for spelt in found if self.matches(word, spelt)]
        return fitting or [spelt for spelt in found if not self.has_marks(spelt)]


def toml_list(marks: Iterable[str]) -> str:
    """Spell marks as the setting `ignore` has them. By themselves they could not be seen."""
    codes = (
        "".join(f"\\u{ord(c):04X}" if c <= "\uffff" else f"\\U{ord(c):08X}" for c in mark)
        for mark in marks
    )
    return "[" + ", ".join(f'"{code}"' for code in codes) + "]"


def _groups(same: Iterable[Sequence[str]]) -> dict[str, tuple[str, ...]]:
    """Return each spelling's whole group, longest first. Capitals get groups of their own."""
    groups: dict[str, tuple[str, ...]] = {}
    for given in same:
        for case in str, str.lower, str.capitalize:
            members = {case(member) for member in given if member}
            members.update(*(groups.get(member, ()) for member in members))
            if len(members) > 1:
                group = tuple(sorted(members, key=lambda member: (-len(member), member)))
                groups |= dict.fromkeys(group, group)
    return groups
