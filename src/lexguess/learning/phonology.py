"""Spell suffixes with morphophonemes whose letter follows from the sounds before them.

With `{ae}` for a after a back vowel and e after a front one, -lar and -ler are one suffix. A word
that breaks a rule keeps the plain letter, and so gets suffixes of its own.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from lexguess.grammar.symbols import MORPHOPHONEME, Symbols
from lexguess.learning.microclasses import Microclass, Slot, Word
from lexguess.reading.words import letters


@dataclass(frozen=True, eq=False)
class SoundRule:
    """A morphophoneme of suffixes, and the letter that each trigger calls for.

    The trigger of a harmony is the last letter of its `tier`, and otherwise the letter just before.
    """

    symbol: str
    kind: Literal["harmony", "neighbour", "copy"]
    default: str
    after: Mapping[str, str]
    tier: frozenset[str] = frozenset()
    names: Mapping[str, str] = field(default_factory=dict)
    """What the triggers of each letter are called."""

    @property
    def letters(self) -> list[str]:
        """All that it can be, the default first. "" is no letter."""
        return list(dict.fromkeys([self.default, *self.after.values()]))

    def letter(self, before: Sequence[str]) -> str:
        """Return its letter after these."""
        if self.tier:
            before = [x for x in before if x in self.tier]
        return self.after.get(before[-1], self.default) if before else self.default


@lru_cache(2**14)
def symbols(text: str) -> Symbols:
    """Cut a text into letters and morphophonemes."""
    found: list[str] = []
    start = 0
    for match in MORPHOPHONEME.finditer(text):
        found += [*letters(text[start : match.start()]), match[0]]
        start = match.end()
    return (*found, *letters(text[start:]))


class Phonology:
    """The sound rules of a grammar."""

    def __init__(self, rules: Iterable[SoundRule] = ()) -> None:
        self.rules = {rule.symbol: rule for rule in rules}
        self._tier = frozenset[str]().union(*(rule.tier for rule in self.rules.values()))
        self.realised = lru_cache(2**16)(self._realised)
        """Return a suffix as it is spelt after some letters."""

    def context(self, text: str) -> Symbols:
        """Return all that the rules can see of a text: its last trigger and its last letter."""
        spelt = letters(text)
        return (*[x for x in spelt[:-1] if x in self._tier][-1:], *spelt[-1:])

    def _realised(self, before: Symbols, suffix: str) -> str:
        if "{" not in suffix:
            return suffix
        spelt = list(before)
        for symbol in symbols(suffix):
            if letter := self.rules[symbol].letter(spelt) if symbol in self.rules else symbol:
                spelt.append(letter)
        return "".join(spelt[len(before) :])

    def neutraliser(self) -> Callable[[str], str]:
        """Return a function that writes one letter for all that harmony or a neighbour choose."""
        groups: list[set[str]] = []
        for rule in self.rules.values():
            if rule.kind != "copy":
                own = {letter for letter in rule.letters if len(letter) == 1}
                met = [group for group in groups if group & own]
                groups = [*(group for group in groups if group not in met), own.union(*met)]
        table = {ord(letter): min(group) for group in groups for letter in group}
        return lru_cache(2**14)(lambda text: text.translate(table))


@dataclass(frozen=True)
class Setting:
    """Words of a microclass whose suffixes all stand in the same contexts."""

    micro: Microclass
    words: Sequence[Word]
    contexts: Sequence[Symbols]
    """What stands before each slot's suffix."""

    def with_suffixes(self, suffixes: Iterable[str]) -> "Setting":
        """Return the setting with other spellings of its suffixes, in the order of the slots."""
        slots = (Slot(s[0], s[1], x, s[3]) for s, x in zip(self.micro.slots, suffixes, strict=True))
        return Setting(Microclass(tuple(slots), self.micro.words), self.words, self.contexts)


def settings_of(
    microclasses: Iterable[Microclass], context: Callable[[str], Symbols]
) -> list[Setting]:
    """Part each microclass by the `context` that its words' stems give the suffixes."""
    found = []
    for micro in microclasses:
        grades = list(dict.fromkeys(slot.gaps for slot in micro.slots))
        groups: dict[tuple[Symbols, ...], list[Word]] = {}
        for word in micro.words:
            stems = ("".join(map(str.__add__, word.variables, gaps)) for gaps in grades)
            groups.setdefault(tuple(map(context, stems)), []).append(word)
        for contexts, words in groups.items():
            by_grade = dict(zip(grades, contexts, strict=True))
            # A prefix shows only through a stem that has no trigger of its own.
            shown = [
                context(slot.prefix + "".join(by_grade[slot.gaps]))
                if slot.prefix
                else by_grade[slot.gaps]
                for slot in micro.slots
            ]
            found.append(Setting(micro, words, shown))
    return found
