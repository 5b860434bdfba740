"""Turn the affixes of all stems into Hunspell's classes.

Hunspell tries every rule that fits the end of a word, so a suffix should stand in one class only.
A class is therefore the affixes that always occur together, and a stem has several classes. An
alias (`AF`) gives each set of classes a number.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from lexguess.exporting.stems import BARE, Affixes, shared_start

NEEDS_AFFIX = 1
"""The flag of a stem or an affix that is no word as it stands."""
MOST_FLAGS = 65_000

_MOST_SUFFIXES = 300
"""A stem with more gets them in two layers, such as case endings and then clitics."""
_FEWEST_TAILS = 4
_NONE = -1


class _Affix(NamedTuple):
    text: str
    then: int = _NONE
    """The number of the set of suffixes that may follow."""
    is_whole: bool = True


class _Layer:
    """Sets of affixes, each with a number, and their division into classes."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[_Affix, ...], int] = {}
        self.classes: dict[int, list[_Affix]] = {}
        self.flags: dict[int, list[int]] = defaultdict(list)

    def add(self, affixes: Iterable[_Affix]) -> int:
        return self._numbers.setdefault(tuple(affixes), len(self._numbers))

    def divide(self, first_flag: int) -> int:
        """Give one flag to the affixes that are in just the same sets. Return the next flag."""
        sets: dict[_Affix, list[int]] = defaultdict(list)
        for affixes, number in self._numbers.items():
            for affix in affixes:
                sets[affix].append(number)
        together: dict[tuple[int, ...], list[_Affix]] = defaultdict(list)
        for affix, numbers in sets.items():
            together[tuple(numbers)].append(affix)
        for flag, (owners, members) in enumerate(together.items(), first_flag):
            self.classes[flag] = members
            for number in owners:
                self.flags[number].append(flag)
        return first_flag + len(together)


class AffixClasses:
    """The rules that give each kind of stem exactly its forms."""

    def __init__(self, kinds: Iterable[Affixes]) -> None:
        self._prefixes, self._suffixes, self._tails = _Layer(), _Layer(), _Layer()
        starts = {affixes: self._add(affixes) for affixes in kinds if affixes != BARE}
        self.flags = NEEDS_AFFIX + 1
        for layer in self._prefixes, self._suffixes, self._tails:
            self.flags = layer.divide(self.flags)
        self._aliases: dict[tuple[int, ...], int] = {}
        self.marks = {affixes: self._mark(*start) for affixes, start in starts.items()} | {BARE: ""}
        """What follows a stem with these affixes in the `.dic`."""

    def _add(self, affixes: Affixes) -> tuple[_Layer, _Affix]:
        if not affixes[0][0]:
            ends = affixes[0][1].split("\n")
            number = self._suffixes.add(self._layered([end for end in ends if end]))
            return self._suffixes, _Affix("", number, "" in ends)
        prefixes = []
        for prefix, lines in affixes:
            ends = lines.split("\n")
            number = self._suffixes.add(_Affix(end) for end in ends if end)
            prefixes.append(_Affix(prefix, number, "" in ends))
        return self._prefixes, _Affix("", self._prefixes.add(prefixes), False)

    def _layered(self, suffixes: Sequence[str], depth: int = 0) -> Iterator[_Affix]:
        """Cut the trie of the suffixes where few enough are left below."""
        if len(suffixes) > _MOST_SUFFIXES:
            for _, group in groupby(suffixes, lambda suffix: suffix[: depth + 1]):
                yield from self._layered(list(group), depth + 1)
        elif not depth or len(suffixes) < _FEWEST_TAILS:
            yield from map(_Affix, suffixes)
        else:
            start = shared_start(suffixes)
            tails = (_Affix(suffix[len(start) :]) for suffix in suffixes if suffix != start)
            yield _Affix(start, self._tails.add(tails), suffixes[0] == start)

    def _mark(self, following: _Layer, affix: _Affix) -> str:
        flags = (*[NEEDS_AFFIX] * (not affix.is_whole), *following.flags.get(affix.then, ()))
        return f"/{self._aliases.setdefault(flags, len(self._aliases) + 1)}" if flags else ""

    def lines(self) -> list[str]:
        """Return the aliases and the rules, as the `.aff` has them."""
        rules = []
        for kind, layer, following in (
            ("PFX", self._prefixes, self._suffixes),
            ("SFX", self._suffixes, self._tails),
            ("SFX", self._tails, self._tails),
        ):
            for flag, affixes in layer.classes.items():
                rules += ["", f"{kind} {flag} Y {len(affixes)}"]
                rules += (f"{kind} {flag} 0 {x.text}{self._mark(following, x)} ." for x in affixes)
        aliases = [f"AF {','.join(map(str, flags))}" for flags in self._aliases]
        return [f"AF {len(aliases)}"] * bool(aliases) + aliases + rules
