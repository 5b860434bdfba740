"""Find the entries that can give a word: those of the lexicon, and the likeliest new ones.

Real rules are too large to compose with every possible stem. So a beam search proposes stems, the
known stems that end most like each propose its classes, and only the best pairs are verified.
"""

import copy
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from heapq import heapify, heappop, heapreplace
from itertools import chain
from math import log
from operator import itemgetter
from typing import NamedTuple

from lexguess.adopting.analogy import UNSEEN, Analogy
from lexguess.adopting.beam import AFFIX_LETTER, Beam, Stem, Width
from lexguess.adopting.citation import Citations
from lexguess.adopting.endings import Spellings
from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.known_stems import (
    EDGE,
    ORDER,
    Codes,
    Entries,
    Kind,
    KnownStems,
    StemTrie,
    inner_marks,
)
from lexguess.adopting.notation import entry_of, sides
from lexguess.adopting.signs import silent_symbols
from lexguess.adopting.usual_endings import UsualEndings
from lexguess.adopting.verifying import Affixes, Start, Verifier
from lexguess.faults import LexguessError
from lexguess.fst.stem_patterns import LOWER, StemPatterns
from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Reading
from lexguess.grammar.settings import Adopted
from lexguess.grammar.symbols import Symbols
from lexguess.paradigms.substrings import common_prefix


class _Effort(NamedTuple):
    """A search goes on to the `least`, and within the `margin` of its best cost to the `most`."""

    width: Width
    margin: float
    least_found: int
    least_tried: int
    most_found: int
    most_tried: int


_QUICK = _Effort(Width(10, 12.0, 6.0), 12.0, 16, 40, 48, 120)
_NARROW, _MANY_CLASSES = _QUICK._replace(width=Width(6, 9.0, 6.0)), 200
"""Each stem takes longer where there are many classes to try it in."""
_THOROUGH = _Effort(Width(20, 14.0, 9.0), 22.0, 40, 200, 120, 800)
_IN_VAIN = 1_800
"""So many proposals are tried while none is right."""
_SUFFIX = 2.0
"""The cost of having any suffix."""
_USUAL, _UNUSUAL = 5.0, 4.0
"""The highest cost of an ending that the class's entries show, and what any other costs more."""
_INSERTION = 1.0
"""A suffix with letters that only the rules insert costs twice as much, and this."""
_SHORTEST_PART = 3
_MARKS = 0.5
"""How much it counts that a stem has unlikely marks. The ranking does not see them."""
_LISTED_PART = 1.5
"""What a compound gains where its first part is a lemma, or begins another compound."""
_UNPROVEN = 3
"""Where no form can prove a stem, so many of the plainest are proposed in a class."""
_REMEMBERED = 2**15

_Proposal = tuple[float, Stem, str, Kind]
"""A cost, a stem, the rest of the word, and a class."""


class StemSearch:
    """The readings of a word in an adopted grammar, whose own `entries` are given as text.

    The boundary is proposed only between a first part that the `settings` allow, and a last part
    that an entry has.
    """

    def __init__(
        self,
        inflector: AdoptedInflector,
        patterns: StemPatterns,
        citations: Citations,
        usual: UsualEndings,
        settings: Adopted,
        entries: Sequence[str],
    ) -> None:
        self._usual, boundary = usual, settings.boundary
        self._any_first_part = settings.first_parts == "any"
        self.inflector, self._outline = inflector, inflector.outline
        self._realiser = realiser = inflector.realiser
        self.patterns, self._citations, self.boundary = patterns, citations, boundary
        self.codes, self.verifier = Codes(self._outline.notation), Verifier(inflector)
        sample = map(Entry.parse, entries[:: 1 + len(entries) // 3000])
        silent = silent_symbols(realiser.automata, realiser.deleted)
        self.marks = inner_marks(list(map(inflector.stem_symbols, sample)), silent) - {boundary}
        patterns.allow_anywhere(self.marks)
        spellings = Spellings(realiser)
        self._first_letters = spellings.first_letters
        self.writing: dict[str, list[str]] = defaultdict(list)
        for symbol in sorted(patterns.symbols[LOWER] - {"", boundary}):
            letters = self._first_letters(symbol)
            for letter in letters | {x[0] for x in spellings.inserted if "" in letters}:
                self.writing[letter].append(symbol)
        lowers = {m.lower for morphs in inflector.affixes.suffixes.values() for m in morphs}
        lowers |= {m.lower for morphs in self._outline.prefixes.values() for m in morphs}
        symbols = patterns.symbols[LOWER].union(*map(realiser.split, lowers))
        outputs = spellings.inserted.union(*map(spellings.of, symbols))
        self.alphabet = frozenset("".join(outputs)) | outputs - {""}
        self.letters, self.is_open = self.alphabet, False
        self._entries = lru_cache(_REMEMBERED)(self._entries_of)
        self._fitting = lru_cache(_REMEMBERED)(self._symbols_for)
        self._classes_before = lru_cache(2**13)(self._classes_of)
        self._classes = frozenset(patterns.all_classes)
        self._own, self._added = entries, Entries((), self.codes)
        self._stems = cache(lambda: self._with_beam(entries))
        self._effort = _NARROW if len(self._classes) > _MANY_CLASSES else _QUICK
        self._readings = lru_cache(256)(self._search)

    def _with_beam(self, entries: Sequence[str]) -> tuple[KnownStems, Beam, Analogy]:
        known = KnownStems(entries, self._outline, self.codes, self.marks, self.boundary)
        starts, letters = self.verifier.starts, self._outline.letters
        beam = Beam(self._realiser, self.patterns, known, self.codes, starts, self.writing, letters)
        return known, beam, Analogy(self.inflector, known, self.codes)

    @property
    def known(self) -> KnownStems:
        """The grammar's own entries, which are the model words."""
        return self._stems()[0]

    @property
    def analogy(self) -> Analogy:
        """What weighs an entry by the model words."""
        return self._stems()[2]

    def entry_weight(self, entry: Entry, is_lemma: bool) -> float:
        return self.analogy.guess_weight(entry, is_lemma)

    def knowing(self, entries: Collection[str]) -> "StemSearch":
        other = copy.copy(self)
        kept = list(filter(entries.__contains__, self._own))
        if len(kept) < len(self._own):
            other._stems = cache(lambda: self._with_beam(kept))
        added, classes = sorted(set(entries).difference(kept)), self._outline.suffixes
        other._added = Entries((x for x in added if x.rpartition(" ")[2] in classes), self.codes)
        other._readings = lru_cache(256)(other._search)
        return other

    def thorough(self) -> "StemSearch":
        other = copy.copy(self)
        other._effort, other._readings = _THOROUGH, lru_cache(256)(other._search)
        return other

    def unknown_letters(self, word: str) -> list[str]:
        return [letter for letter in word if letter not in self.alphabet]

    def readings(self, word: str) -> list[Reading]:
        return [] if self.unknown_letters(word) else list(self._readings(word, False))

    def readings_among(self, word: str, entries: Iterable[Entry]) -> list[Reading]:
        classes = self._outline.suffixes
        return _distinct(
            word,
            (
                reading
                for entry in entries
                if entry.entry_class in classes
                for reading in self.verifier.readings(
                    entry, word, self.analogy.reading_weight(entry)
                )
            ),
        )

    def known_readings(self, word: str) -> list[Reading]:
        """Return the readings by the lexicon's entries, which take no search."""
        return _distinct(word, self._known_readings(word))

    def _known_readings(self, word: str) -> Iterator[Reading]:
        verifier = self.verifier
        for entries in (self.known, self._added):
            for places, _, prefix, state, at in self._walk(
                entries.trie, word, verifier.starts_of(word)
            ):
                for entry in map(Entry.parse, map(entries.texts.__getitem__, places)):
                    kind = Kind(entry.entry_class, self.inflector.variant(entry).flags)
                    yield from verifier.joined(
                        entry, verifier.affixes(prefix, kind, state, word[at:]), 0
                    )

    def lemma_readings(self, lemma: str) -> list[Reading]:
        """Return more entries of a lemma, also where it is none of their forms."""
        found = [] if self.unknown_letters(lemma) else list(self._readings(lemma, True))
        inflector, split = self.inflector, self._realiser.split
        likeliest = [name for name, _ in self.known.lemma_shares(lemma)]
        classes = [
            name
            for name in dict.fromkeys([*likeliest[: _QUICK.least_found], *sorted(self._classes)])
            if name in self._classes
            and (name not in self._citations or self._citations.respelt(lemma))
        ]
        tags = tuple(sorted(self._outline.word_tags))
        return found + [
            Reading(entry, form.tags, weight + self.analogy.reading_weight(entry))
            for name, stems in self.patterns.stems(
                split(lemma), tags, classes[: _QUICK.least_found]
            ).items()
            for stem in sorted(
                (x for x in stems if not (self.boundary and self.boundary in x)),
                key=lambda x: (-len(common_prefix([lemma, x])), len(x)),
            )[:_UNPROVEN]
            for entry, weight in self._entries(split(stem), Kind(name, ()), split(stem))
            if inflector.lemmas(entry) == [lemma]
            for form in inflector.table(entry)[:1]
        ]

    def _search(self, word: str, is_lemma: bool) -> tuple[Reading, ...]:
        found = _distinct(
            word, chain(self._compounds(word, is_lemma), self._new_readings(word, is_lemma))
        )
        entries = {reading.entry for reading in found}
        known = (r for r in self.known_readings(word) if r.entry not in entries)
        return (
            *found,
            *(r._replace(weight=r.weight + self.analogy.reading_weight(r.entry)) for r in known),
        )

    def _walk(
        self, trie: StemTrie, word: str, starts: Iterable[Start]
    ) -> Iterator[tuple[list[int], str, Symbols, int, int]]:
        """Yield the stems of a trie that can begin a word, where suffixes could spell the rest.

        Each comes after its places, and before its prefix, the rules' state and its end.
        """
        moves, can_end = self._realiser.moves, self.verifier.endings.can_spell
        agenda = [("", start.symbols, start.state, len(start.letters)) for start in starts]
        for code, prefix, state, at in agenda:
            places, following = trie.node(code)
            if places and can_end(word[at:]):
                yield places, code, prefix, state, at
            for more, symbol in self._fitting(following, word[at : at + 1]):
                for target, text in moves(state, symbol):
                    if word.startswith(text, at):
                        agenda.append((code + more, prefix, target, at + len(text)))

    def _symbols_for(self, codes: str, letter: str) -> list[tuple[str, str]]:
        """Return those of some symbols that can write a letter or nothing, after their codes."""
        pairs = zip(codes, self.codes.symbols(codes), strict=True)
        return [pair for pair in pairs if not self._first_letters(pair[1]).isdisjoint(("", letter))]

    def _compounds(self, word: str, is_lemma: bool) -> Iterator[Reading]:
        """Read a word as any letters and then a known last part, which lends it its class."""
        known, verifier, codes = self.known, self.verifier, self.codes
        starts = [Start((), *trail) for trail in self._realiser.start]
        for cut in range(1, len(word) - _SHORTEST_PART + 1):
            first, rest = word[:cut], word[cut:]
            is_listed = bool(self.boundary) and cut >= _SHORTEST_PART and first in known.first_parts
            parts = {
                (last, kind): None
                for places, last, _, state, at in self._walk(known.last_parts, rest, starts)
                if at >= _SHORTEST_PART - is_listed or (is_listed and len(rest) > _SHORTEST_PART)
                for kind in dict.fromkeys(map(known.kinds.__getitem__, places))
                if kind.entry_class in self._usual.classes(rest[at:], is_lemma)
                or (not is_lemma and (self._any_first_part or is_listed))
                if self._endings_of((), kind, state, rest[at:], is_lemma)
            }
            head = first
            if parts and self._is_first_part(first):
                head = known.first_parts.get(first, first) + known.boundary
            for last, kind in parts:
                # The patterns know nothing of the symbols inside a first part.
                plain, spelt = codes.symbols(first + last), codes.symbols(head + last)
                for entry, weight in self._entries(plain, kind, spelt):
                    weight += self.analogy.reading_weight(entry) - _LISTED_PART * is_listed
                    yield from verifier.readings(entry, word, weight)

    def _is_first_part(self, letters: str) -> bool:
        """Tell whether a boundary may follow some letters: they must be a word."""
        if not self.boundary or len(letters) < 2 or self._any_first_part:
            return bool(self.boundary) and self._any_first_part
        is_long = len(letters) >= _SHORTEST_PART
        return letters in self.known.first_parts or (is_long and any(self._known_readings(letters)))

    def _endings_of(
        self, prefix: Symbols, kind: Kind, state: int, rest: str, is_lemma: bool
    ) -> list[Affixes]:
        ways = self.verifier.affixes(prefix, kind, state, rest)
        return (
            [x for x in ways if self._citations.may_be(kind.entry_class, x.after)]
            if is_lemma
            else ways
        )

    def _new_readings(self, word: str, is_lemma: bool) -> Iterator[Reading]:
        """Verify the proposals, best first, until the rest are too unlikely."""
        verifier, lemma_of = self.verifier, self._outline.notation.lemma
        found: set[object] = set()
        limit, effort = float("inf"), self._effort
        for tried, (cost, stem, rest, kind) in enumerate(self._proposals(word, is_lemma)):
            if cost > limit and (len(found) >= effort.least_found or tried >= effort.least_tried):
                return
            if len(found) >= effort.most_found or tried >= (
                effort.most_tried if found else _IN_VAIN
            ):
                return
            symbols = self.codes.symbols(stem.code[1:])
            if is_lemma and not self._citations.may_give(word, symbols, *kind):
                continue
            if not (ways := self._endings_of(stem.prefix, kind, stem.state, rest, is_lemma)):
                continue
            for entry, weight in self._entries(symbols, kind, symbols):
                if not is_lemma or lemma_of(sides(entry)[0]) == word:
                    weight += _MARKS * stem.cost + self.analogy.reading_weight(entry)
                    for reading in verifier.joined(entry, ways, weight):
                        found.add((stem.code, kind.entry_class))
                        limit = min(limit, cost + effort.margin)
                        yield reading

    def _proposals(self, word: str, is_lemma: bool) -> Iterator[_Proposal]:
        """Yield stems with the rest of the word and a class, the likeliest first."""
        beam, endings = self._stems()[1], self.verifier.endings
        sources = []
        for at in range(len(word) + 1):
            stems, rest = beam.after(word[:at], word[at : at + 1], self._effort.width), word[at:]
            if not endings.can_spell(rest):
                continue
            best = self._whole(stems)
            for classes, more in self._classes_before(rest, is_lemma):
                sources += [(cost + more, stem, rest, classes) for cost, stem in best if classes]
        # A stem's classes are looked up only when its turn may have come.
        heap: list[tuple[float, int, Kind | None]] = [
            (x[0], n, None) for n, x in enumerate(sources)
        ]
        heapify(heap)
        kinds = cache(lambda n: self._kinds(sources[n][1], sources[n][3], is_lemma))
        while heap:
            cost, number, kind = heap[0]
            own, stem, rest, _ = sources[number]
            if kind:
                yield cost, stem, rest, kind
            if following := next(kinds(number), None):
                heapreplace(heap, (own + following[0], number, following[1]))
            else:
                heappop(heap)

    def _whole(self, stems: Iterable[Stem]) -> list[tuple[float, Stem]]:
        """Return the stems that can end here, after their costs.

        Each then has as its own cost how much its marks exceed the likeliest for its letters.
        """
        known, ended = self.known, []
        for stem in stems:
            if not stem.owed and stem.code != EDGE and self.patterns.classes(stem.states):
                ended.append((stem.cost + known.cost(stem.code[1 - ORDER :] + EDGE), stem))
        best: dict[object, tuple[float, Stem]] = {}
        least: dict[object, float] = {}
        for cost, stem in sorted(ended, key=itemgetter(0)):
            spelt = known.bare(stem.code), stem.prefix
            excess = cost - least.setdefault(spelt, cost)
            best.setdefault((spelt, stem.state), (cost, stem._replace(cost=excess)))
        return list(best.values())

    def _classes_of(self, rest: str, is_lemma: bool) -> list[tuple[frozenset[str], float]]:
        """Return the classes whose suffixes may spell the rest of a word, with what that costs."""
        endings, cost = self.verifier.endings, _SUFFIX * bool(rest) + AFFIX_LETTER * len(rest)
        possible = self._classes.intersection(endings.places(rest))
        usual = possible & self._usual.classes(rest, is_lemma)
        plain = possible.intersection(endings.plain_places(rest)) - usual
        return [
            (usual, min(cost, _USUAL)),
            (plain, cost + _UNUSUAL),
            (possible - usual - plain, 2 * cost + _UNUSUAL + _INSERTION),
        ]

    def _kinds(
        self, stem: Stem, classes: frozenset[str], is_lemma: bool
    ) -> Iterator[tuple[float, Kind]]:
        """Yield those of some classes that the patterns allow, by analogy with the stem's end.

        After a prefix, the shares are those among the kinds that take it.
        """
        if not (fitting := classes.intersection(self.patterns.classes(stem.states))):
            return
        unseen, shares = set(fitting), self.known.by_stem.shares(self.known.bare(stem.code[1:]))
        if stem.prefix:
            takes = self._citations.takes if is_lemma else self.verifier.takes
            shares = {kind: x for kind, x in shares.items() if takes(stem.prefix, *kind)}
            unseen = {name for name in unseen if takes(stem.prefix, name, ())}
            total = sum(shares.values())
            shares = {kind: x / total for kind, x in shares.items()}
        for kind, share in shares.items():
            if kind.entry_class in fitting:
                unseen.discard(kind.entry_class)
                yield -log(share + UNSEEN), kind
        yield from ((-log(UNSEEN), Kind(name, ())) for name in sorted(unseen))

    def _entries_of(self, stem: Symbols, kind: Kind, spelt: Symbols) -> list[tuple[Entry, float]]:
        """Return a stem's entries in a class, `spelt` so, each with its pattern's weight."""
        name, flags, lemma_of = kind.entry_class, "".join(kind.flags), self._outline.notation.lemma
        uppers = self.patterns.uppers(stem, name)
        if uppers and name in self._citations:
            lemmas = self._citations.forms(stem, name, kind.flags)
            uppers = {
                u: weight
                for u, weight in uppers.items()
                if self._citations.is_among(lemma_of(u), lemmas)
            }
        return [
            (entry_of(flags + upper, flags + "".join(spelt), name), weight)
            for upper, weight in sorted(uppers.items())
        ]


def _distinct(word: str, readings: Iterable[Reading]) -> list[Reading]:
    """Keep the lightest reading of each entry with each string of tags."""
    found: dict[tuple[Entry, str], float] = {}
    try:
        for entry, tags, weight in readings:
            found[entry, tags] = min(weight, found.get((entry, tags), weight))
    except RecursionError:
        raise LexguessError(f'"{word}" has too many readings.') from None
    return [Reading(entry, tags, weight) for (entry, tags), weight in found.items()]
