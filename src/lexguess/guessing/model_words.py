"""The lexicon's words as examples: of how a table goes on, and of how classes differ."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from lexguess.grammar.entries import Entry, Form, by_cell
from lexguess.grammar.protocols import Inflector
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.known_words import KnownWords
from lexguess.paradigms.substrings import common_prefix
from lexguess.ranking.features import bare_stem, change

# More examples tell little more, and cost a speaker's time.
_SAMPLE, _KINDS, _RHYMES = 4_000, 40, 20

# How the ways of differing from a class share their probability. These are chosen, not fitted.
_AS_CLASSES_DO, _IN_ONE_ZONE, _IN_ONE_CELL, _UNDER_ONE_TAG, _EVERYWHERE = 0.4, 0.3, 0.15, 0.05, 0.1

Deviation = tuple[frozenset[str], float]
"""The cells in which a word may differ from a class, and how likely that is if it differs."""


class WordTable(NamedTuple):
    """A lemma with its forms."""

    lemma: str
    forms: tuple[Form, ...]


class ModelWords:
    """Picks examples from the lexicon. `cells` gives the tags of each class's core table."""

    def __init__(
        self, inflector: Inflector, lexicon: KnownWords, cells: Callable[[str], Collection[str]]
    ) -> None:
        self._inflector, self._lexicon, self._cells = inflector, lexicon, cells
        self._table = lru_cache(2**12)(inflector.table)
        self.deviations = cache(self._deviations)
        """Return the ways in which a word may differ from a class with these cells."""
        self.syncretisms = cache(self._syncretisms)
        """Return for each of these cells the most similar ones that some word spells the same."""

    @cached_property
    def _kinds(self) -> list[tuple[str, Entry]]:
        """A word of each class and change, the commonest kinds first."""
        first: dict[tuple[str, str], tuple[str, Entry]] = {}
        counts = Counter[tuple[str, str]]()
        for lemma, entry in self._lexicon.sample(_SAMPLE):
            kind = entry.entry_class, change(lemma, bare_stem(lemma, entry.stem))
            counts[kind] += 1
            first.setdefault(kind, (lemma, entry))
        return [first[kind] for kind, _ in counts.most_common()]

    def _sharing(
        self, words: Iterator[tuple[str, Entry]], cells: frozenset[str], most: int
    ) -> Iterator[WordTable]:
        for lemma, entry in words:
            own = self._inflector.exceptions.get(entry)
            if not cells.isdisjoint([*self._cells(entry.entry_class), *(own.cells if own else ())]):
                yield WordTable(lemma, self._table(entry))
                if not (most := most - 1):
                    return

    def like(self, lemma: str, cells: Collection[str]) -> list[WordTable]:
        """Return words with some of these cells: those that rhyme best, and one of each kind."""
        wanted = frozenset(cells)
        rhymes = self._sharing(self._lexicon.rhyming(lemma), wanted, _RHYMES)
        found = dict.fromkeys([*rhymes, *self._sharing(iter(self._kinds), wanted, _KINDS)])
        return [word for word in found if word.lemma != lemma]

    def usual_cells(self, tags: Collection[str]) -> Collection[str]:
        """Return the cells of the commonest kind of word that has these tags."""
        found = (self._cells(entry.entry_class) for _, entry in self._kinds)
        return next(
            (own for own in found if {*tags} <= {t for c in own for t in split_tags(c)}), ()
        )

    def _syncretisms(self, cells: frozenset[str]) -> dict[str, list[str]]:
        found: dict[str, Counter[str]] = defaultdict(Counter)
        for word in self._sharing(iter(self._kinds), cells, _KINDS):
            for same in by_cell((form, tags) for tags, form in word.forms).values():
                for tags in same:
                    found[tags].update(other for other in same if other != tags)
        return {tags: _nearest_cells(tags, own) for tags, own in found.items() if own}

    def _deviations(self, cells: frozenset[str]) -> list[Deviation]:
        """Mix how the classes differ from their nearest others with differences of any cell.

        A cell is the likelier to differ, the more endings the classes have in it. Cells that
        sort the classes alike are a zone, and mostly differ together.
        """
        words = self._sharing(iter(self._kinds), cells, _KINDS)
        endings = [_endings(word, cells) for word in words]
        variety = {cell: len({own.get(cell) for own in endings}) ** 2 or 1 for cell in cells}
        groups, zones = defaultdict(set), defaultdict(set)
        for cell in cells:
            column = [own.get(cell) for own in endings]
            zones[tuple(map(column.index, column))].add(cell)
            for tag in split_tags(cell):
                groups[tag].add(cell)
        parts: tuple[tuple[float, Mapping[frozenset[str], float]], ...] = (
            (_AS_CLASSES_DO, Counter(_nearest_differences(endings, cells))),
            (_IN_ONE_ZONE, {frozenset(own): variety[min(own)] for own in zones.values()}),
            (
                _IN_ONE_CELL,
                {frozenset([c]): variety[c] / len(own) for own in zones.values() for c in own},
            ),
            (_UNDER_ONE_TAG, {frozenset(own): len(own) for own in groups.values()}),
            (_EVERYWHERE, {cells: 1}),
        )
        found: dict[frozenset[str], float] = defaultdict(float)
        for share, counts in parts:
            total = sum(counts.values())
            for differing, count in counts.items():
                found[differing] += share * count / total
        total_share = sum(found.values())
        return [(differing, share / total_share) for differing, share in found.items()]


def _nearest_cells(cell: str, others: Counter[str]) -> list[str]:
    shared = {other: len({*split_tags(cell)} & {*split_tags(other)}) for other in others}
    return [other for other, _ in others.most_common() if shared[other] == max(shared.values())]


_Endings = dict[str, frozenset[str]]


def _endings(word: WordTable, cells: Collection[str]) -> _Endings:
    """Return what each cell has after the letters that all the word's forms begin with."""
    size = len(common_prefix([word.lemma, *(form for _, form in word.forms)]))
    table = by_cell(word.forms)
    return {cell: frozenset(f[size:] for f in table[cell]) for cell in table if cell in cells}


def _nearest_differences(
    tables: Sequence[_Endings], cells: Collection[str]
) -> Iterator[frozenset[str]]:
    for own in tables:
        others = (frozenset(c for c in cells if own.get(c) != x.get(c)) for x in tables)
        if nearest := min(filter(None, others), key=len, default=None):
            yield nearest
