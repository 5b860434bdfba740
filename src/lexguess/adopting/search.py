"""Find the entries that can give a word: any stem of the patterns, with the grammar's affixes.

Real rules are too large to compose with every possible stem, so the search runs them lazily.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache, lru_cache
from itertools import pairwise

from lexguess import limits
from lexguess.adopting.citation import Citations
from lexguess.adopting.endings import Endings, Spellings, Way
from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.notation import entry_of
from lexguess.faults import LexguessError, Origin
from lexguess.fst.stem_patterns import LOWER, States, StemPatterns
from lexguess.grammar.entries import Entry
from lexguess.grammar.flags import NO_FLAGS, FlagState, apply_flags
from lexguess.grammar.lexicon import Morph
from lexguess.grammar.protocols import Reading
from lexguess.grammar.symbols import Symbols

_SILENT_RUN = 4
"""No more symbols than this in a row of a stem leave no trace in the word."""
_LOST_LETTERS = 3
"""A form lacks no more of its stem's plain letters than this."""
_WELL_KNOWN = 30
"""A symbol that the stems have so often has shown which letters can follow it."""
_RARE = 0.0005
"""A letter with a smaller share of the stems' symbols is taken to be lost only after itself."""
_SAMPLE = 20_000
_SHORTEST_PART = 3
_REMEMBERED = 2**16


class StemSearch:
    """The readings of a word in an adopted grammar.

    The patterns' `boundary` is proposed only before a last part that one of `stems` has, and a
    letter that the rules have deleted only after a symbol that it follows in one of them.
    """

    def __init__(
        self,
        inflector: AdoptedInflector,
        patterns: StemPatterns,
        citations: Citations,
        boundary: str,
        stems: Collection[str],
    ) -> None:
        self._inflector, self._outline = inflector, inflector.outline
        self._realiser = realiser = inflector.realiser
        self._patterns, self._citations, self._boundary = patterns, citations, boundary
        last_parts = {stem.rpartition(boundary)[2] for stem in stems} if boundary else set()
        self._last_parts = sorted(part for part in last_parts if len(part) >= _SHORTEST_PART)
        sample = [("", *realiser.split(stem)) for stem in list(stems)[:: 1 + len(stems) // _SAMPLE]]
        self._neighbours = {pair for stem in sample for pair in pairwise(stem)}
        counts = Counter(symbol for stem in sample for symbol in stem[:-1])
        self._well_known = {symbol for symbol, count in counts.items() if count >= _WELL_KNOWN}
        shares = Counter(symbol for stem in sample for symbol in stem[1:])
        self._common = {s for s, count in shares.items() if count >= _RARE * shares.total()}
        self._endings = Endings(self._outline.suffixes, realiser)
        spellings = Spellings(realiser)
        self._by_letter: dict[str, list[str]] = defaultdict(list)
        for symbol in sorted(patterns.symbols[LOWER] - {""}):
            for letter in {output[:1] for output in spellings.of(symbol)}:
                self._by_letter[letter].append(symbol)
        lowers = {m.lower for morphs in inflector.affixes.suffixes.values() for m in morphs}
        lowers |= {m.lower for morphs in self._outline.prefixes.values() for m in morphs}
        symbols = patterns.symbols[LOWER].union(*map(realiser.split, lowers))
        outputs = spellings.inserted.union(*map(spellings.of, symbols))
        self.alphabet = frozenset("".join(outputs)) | outputs - {""}
        self.letters, self.is_open = self.alphabet, False
        self._prefixes: dict[Morph, set[str]] = defaultdict(set)
        for lexicon, morphs in self._outline.prefixes.items():
            for morph in morphs:
                self._prefixes[replace(morph, origin=Origin())].add(lexicon)
        self._moves = cache(self._moves_before)
        self._entries = lru_cache(_REMEMBERED)(self._entries_of)
        self._readings = lru_cache(256)(self._search)

    def unknown_letters(self, word: str) -> list[str]:
        return [letter for letter in word if letter not in self.alphabet]

    def readings(self, word: str) -> list[Reading]:
        return [] if self.unknown_letters(word) else list(self._readings(word))

    def lemma_readings(self, lemma: str) -> list[Reading]:
        """Return the entries of a lemma in the classes where it need not be one of the forms."""
        classes = sorted(name for name in self._patterns.all_classes if name not in self._citations)
        tags = tuple(sorted(self._outline.word_tags))
        split, inflector = self._realiser.split, self._inflector
        return [
            Reading(entry, form.tags, weight)
            for name, stems in self._patterns.stems(split(lemma), tags, classes).items()
            for stem in stems
            if self._has_known_end(stem, whole=True)
            for entry, weight, _ in self._entries(split(stem), name)
            if inflector.lemmas(entry) == [lemma]
            for form in inflector.table(entry)[:1]
        ]

    def _search(self, word: str) -> tuple[Reading, ...]:
        found: dict[tuple[Entry, str], float] = {}
        try:
            for entry, tags, weight in self._as_form(word):
                found[entry, tags] = min(weight, found.get((entry, tags), weight))
        except RecursionError:
            raise _too_many(word) from None
        return tuple(Reading(entry, tags, weight) for (entry, tags), weight in found.items())

    def _as_form(self, word: str) -> Iterator[Reading]:
        joined = self._inflector.joined
        for prefix, lexicons in self._prefixes.items():
            flags = apply_flags(NO_FLAGS, prefix.flags)
            if flags is None:
                continue
            for stem, name, ways in self._stems(word, prefix, flags):
                for entry, weight, own_tags in self._entries(stem, name):
                    if self._outline.home(entry) in lexicons:
                        for upper, more in ways:
                            tags = joined(prefix.upper + own_tags, upper)
                            yield Reading(entry, tags, prefix.weight + weight + more)

    def _stems(
        self, word: str, prefix: Morph, flags: FlagState
    ) -> Iterator[tuple[Symbols, str, tuple[Way, ...]]]:
        """Yield each stem that can begin the word, with a class and its ways to spell the rest."""
        realiser, patterns, endings = self._realiser, self._patterns, self._endings
        agenda: list[tuple[Symbols, States, int, int, int, int]] = [
            ((), patterns.start, state, len(text), 0, 0)
            for state, text in realiser.follow(realiser.start, realiser.read(prefix), word)
            if word.startswith(text)
        ]
        fitting = cache(lambda states, at: endings.fitting(patterns.classes(states), word[at:]))
        ending = cache(
            lambda states, state, at: [
                (name, ways)
                for name in fitting(states, at)
                if (ways := endings.ways(name, state, flags, word[at:]))
            ]
        )
        for _ in range(limits.FORMS):
            if not agenda:
                return
            stem, states, state, at, silent, lost = agenda.pop()
            is_compound = self._boundary in stem
            if is_compound and not self._has_known_end("".join(stem), whole=False):
                continue
            ends = ending(states, state, at)
            if ends and (not is_compound or self._has_known_end("".join(stem), whole=True)):
                yield from ((stem, name, ways) for name, ways in ends)
            for symbol, ahead, target, text in self._moves(states, state, word[at : at + 1]):
                if text:
                    if word.startswith(text, at):
                        agenda.append(((*stem, symbol), ahead, target, at + len(text), 0, lost))
                elif silent < _SILENT_RUN:
                    is_letter = symbol in self._outline.letters
                    if not is_letter or (lost < _LOST_LETTERS and self._may_follow(stem, symbol)):
                        longer = (*stem, symbol)
                        agenda.append((longer, ahead, target, at, silent + 1, lost + is_letter))
        raise _too_many(word)

    def _may_follow(self, stem: Symbols, letter: str) -> bool:
        last = stem[-1] if stem else ""
        if letter not in self._common:
            return letter == last
        return last not in self._well_known or (last, letter) in self._neighbours

    def _moves_before(
        self, states: States, state: int, letter: str
    ) -> list[tuple[str, States, int, str]]:
        """Return the symbols that can come next in a stem, where the word goes on with `letter`."""
        return [
            (symbol, ahead, target, text)
            for symbol in dict.fromkeys([*self._by_letter[letter], *self._by_letter[""]])
            if (ahead := self._patterns.step(states, symbol))
            for target, text in self._realiser.advance([(state, "")], (symbol,))
            if text[:1] in ("", letter)
        ]

    def _has_known_end(self, stem: str, whole: bool) -> bool:
        """Tell whether what follows a stem's boundary is a known last part, or begins one."""
        if not self._boundary or self._boundary not in stem:
            return True
        end = stem.rpartition(self._boundary)[2]
        known = self._last_parts[(at := bisect_left(self._last_parts, end)) : at + 1]
        return bool(known) and (known[0] == end if whole else known[0].startswith(end))

    def _entries_of(self, stem: Symbols, name: str) -> list[tuple[Entry, float, str]]:
        """Return a stem's entries in a class, each with its pattern's weight and its own tags."""
        outline, uppers = self._outline, self._patterns.uppers(stem, name)
        if uppers and name in self._citations:
            lemmas = self._citations.forms(stem, name)
            uppers = {
                u: weight for u, weight in uppers.items() if outline.notation.lemma(u) in lemmas
            }
        return [
            (entry_of(upper, "".join(stem), name), weight, outline.own_tags(upper))
            for upper, weight in sorted(uppers.items())
        ]


def _too_many(word: str) -> LexguessError:
    return LexguessError(
        f'"{word}" has too many readings: the limit is {limits.FORMS:,} stems to try.'
    )
