"""Tell, by the rules, whether and how a given stem and class spell a word."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from lexguess.adopting.endings import Endings
from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.known_stems import Kind
from lexguess.grammar.entries import Entry
from lexguess.grammar.flags import FlagState
from lexguess.grammar.protocols import Reading
from lexguess.grammar.symbols import Symbols


class Start(NamedTuple):
    """A prefix as the rules have read it."""

    symbols: Symbols
    state: int
    letters: str


class Affixes(NamedTuple):
    """The tags before and after a stem in some lexicon, and the weight of their lines."""

    lexicon: str
    before: str
    after: str
    weight: float


class Verifier:
    """Joins the prefixes, a stem and the suffixes."""

    def __init__(self, inflector: AdoptedInflector) -> None:
        self._inflector, self._outline = inflector, inflector.outline
        self._realiser = realiser = inflector.realiser
        self.endings = Endings(self._outline.suffixes, realiser)
        prefixes = (morph for morphs in self._outline.prefixes.values() for morph in morphs)
        self.starts = [
            Start(symbols, *trail)
            for symbols in dict.fromkeys(map(realiser.read, prefixes))
            for trail in dict.fromkeys(realiser.advance(realiser.start, symbols))
        ]
        self._lexicons: dict[str, set[str]] = defaultdict(set)
        for key, homes in (self._outline.homes | self._outline.tagged_homes).items():
            self._lexicons[key.partition(" ")[0]].update(homes)
        self._prefixes = cache(self._prefixes_of)
        self.starts_of = lru_cache(16)(self._starts_of)

    def _starts_of(self, word: str) -> list[Start]:
        """Return the prefixes that can begin a word."""
        return [start for start in self.starts if word.startswith(start.letters)]

    def _prefixes_of(self, kind: Kind) -> dict[Symbols, list[tuple[str, str, FlagState, float]]]:
        found = defaultdict(list)
        usual = self._outline.home(Entry("", kind.entry_class))
        for lexicon in sorted(self._lexicons.get(kind.entry_class, [usual])):
            for (tags, flags), morphs in self._inflector.starts(lexicon, kind.flags).items():
                for morph in morphs:
                    found[self._realiser.read(morph)].append((lexicon, tags, flags, morph.weight))
        return found

    def takes(self, prefix: Symbols, entry_class: str, flags: tuple[str, ...]) -> bool:
        """Tell whether an entry of some class and flags can follow a prefix."""
        return prefix in self._prefixes(Kind(entry_class, flags))

    def affixes(self, prefix: Symbols, kind: Kind, state: int, rest: str) -> list[Affixes]:
        """Return the ways to spell the rest of a word, where a stem has left the rules so."""
        return [
            Affixes(lexicon, before, after, weight + more)
            for lexicon, before, flags, weight in self._prefixes(kind).get(prefix, ())
            for after, more in self.endings.ways(kind.entry_class, state, flags, rest)
        ]

    def joined(self, entry: Entry, ways: list[Affixes], weight: float) -> Iterator[Reading]:
        """Yield an entry's readings with those of the affixes that its lexicon has."""
        inflector, variant = self._inflector, self._inflector.variant(entry)
        for lexicon, before, after, more in ways:
            if lexicon == variant.lexicon:
                tags = inflector.shown(inflector.joined(before + variant.tags, after))
                if tags is not None:
                    yield Reading(entry, tags, weight + more)

    def readings(self, entry: Entry, word: str, weight: float = 0.0) -> Iterator[Reading]:
        """Yield the ways in which an entry gives a word."""
        stem = self._inflector.stem_symbols(entry)
        kind = Kind(entry.entry_class, self._inflector.variant(entry).flags)
        for prefix, first, letters in self.starts_of(word):
            if prefix in self._prefixes(kind):
                for state, text in self._realiser.follow([(first, letters)], stem, word):
                    ways = self.affixes(prefix, kind, state, word[len(text) :])
                    yield from self.joined(entry, ways, weight)
