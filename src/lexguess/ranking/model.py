"""How likely an entry is, and each of its forms. Every weight is minus the log of a probability.

An entry's probability is that of its lemma times that of its *kind*, given the lemma. A kind is
an entry class with a change from lemma to stem. Both factors are estimated from the lemma's ever
longer endings, each leaning on the one before as far as its own counts are few.
"""

import marshal
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import lru_cache
from math import exp, log
from typing import Any, cast

from lexguess.ranking.features import (
    MOST_SYLLABLES,
    START,
    family,
    syllable_counter,
    uncapitalised,
)
from lexguess.ranking.log_linear import ClueCounts, Clues, Seen

LONGEST_ENDING = 10

_CACHE, _WORD_CACHE, _STARTS = 2**15, 2**10, 2**6
_ANY_SHAPE = 0.3
"""How far the words of one length lean on those of any length, and not on a shorter ending."""
_SHAPE_STRENGTH, _CLASS_STRENGTH, _LETTER_STRENGTH = 4, 2, 8
_NEW_LETTER = 0.02
_CORPUS_TRUST = 0.5
"""The share of a form's probability that a corpus decides. The rest is even over the core table."""
_OUTSIDE_CORE, _EXTRA_TAG = 4.5, 1.0

Spread = tuple[dict[int, float], float, dict[int, float], float]
"""The words of one ending and shape: each family's share, the share left for a shorter ending to
divide, the count of each kind and family, and the count of all."""

_Node = tuple[float, float, dict[int, Spread]]


@dataclass(frozen=True)
class Tables:
    """The estimates, in plain types that load in a moment."""

    vowels: str
    classes: dict[str, float]
    changes: dict[str, int]
    """In how many kinds each change occurs."""
    kinds: dict[tuple[str, str], int]
    """The number of each class, and of each family of classes, with each change."""
    endings: dict[str, bytes]
    """Packed: the weight of a lemma's having the ending, that of its having no longer one in this
    table, and a `Spread` for each number of syllables, with 0 for any."""
    clues: tuple[Any, ...]
    """`ClueCounts`, as a plain tuple."""
    letters: dict[str, float]
    """Counts of runs of letters. A NUL in front stands for any letter."""
    small_start: float
    """The weight of having no capital. Dictionaries leave names out, so a capital is free."""
    tags: dict[str, float]
    cells: dict[str, tuple[str, ...]]
    """The tag strings of each class's core table."""

    def dumps(self) -> bytes:
        """Return the tables as bytes."""
        return marshal.dumps([getattr(self, column.name) for column in fields(self)])

    @classmethod
    def loads(cls, data: bytes) -> "Tables":
        """Read what `dumps` gave."""
        return cls(*marshal.loads(data))


def letter_share(letters: Mapping[str, float], text: str) -> float:
    """Return the probability of a text's first letter, given the one or two after it."""
    share = _NEW_LETTER
    for size in range(1, len(text) + 1):
        seen, chances = letters.get(text[:size], 0), letters.get(f"\0{text[1:size]}", 0)
        share = (seen + _LETTER_STRENGTH * share) / (chances + _LETTER_STRENGTH)
    return share


class _RunWeights(dict[tuple[str, str, str], float]):
    """The weight of a letter before two others."""

    def __init__(self, letters: Mapping[str, float]) -> None:
        self._letters = letters

    def __missing__(self, run: tuple[str, str, str]) -> float:
        if len(self) >= _CACHE:
            self.clear()
        weight = self[run] = -log(letter_share(self._letters, "".join(run)))
        return weight


class Model:
    """The weights of entries and of their forms."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self._syllables = syllable_counter(tables.vowels)
        self._words = sum(tables.classes.values())
        remember = lru_cache(_CACHE)
        self.tag_weight = remember(self._tag_weight)
        """Return the weight of a word's having some tags, given its entry class."""
        self._lemma = lru_cache(_WORD_CACHE)(self._read_lemma)
        self._node = remember(self._unpack)
        self._runs = _RunWeights(tables.letters)
        self._start_weight = lru_cache(_STARTS)(self._weigh_start)
        self._shape = remember(self._shape_share)
        self._shares = lru_cache(2 * _CACHE)(self._kind_shares)
        counts = ClueCounts(*tables.clues)
        self._clues, self._sisters = Clues(counts, tables.vowels), counts.sisters
        self._core = remember(self._read_core)

    def kind_weight(self, lemma: str, name: str, edit: str) -> float:
        """Return the weight of a new word's having this lemma, entry class and change."""
        weight, ending, shape, clues = self._lemma(lemma)
        first = name
        if name in self._sisters:
            first, choice = self._sisters[name]
            weight += choice
        kind = self._shares(ending, shape, first, edit)[0]
        return weight + (self._clues.weight(clues, name, first, edit, kind) if clues else kind)

    def lemma_weight(self, lemma: str) -> float:
        """Return the weight of a new word's being spelt so."""
        return self._lemma(lemma)[0]

    def tag_weights(self, most: int) -> tuple[dict[str, float], float]:
        """Return weights for any class: those of the core and `most` common tags, and of others."""
        cells, counts = self.tables.cells, self.tables.tags
        # Of the classes that have a cell, the one with the largest table speaks for all.
        names = sorted(cells, key=lambda name: len(cells[name]))
        if not names:
            return {}, 0.0
        homes = dict.fromkeys(sorted(counts, key=lambda tags: -counts[tags])[:most], names[-1])
        homes |= {tags: name for name in names for tags in cells[name]}
        weights = {tags: round(self.tag_weight(name, tags), 2) for tags, name in homes.items()}
        return weights, round(self.tag_weight(names[-1], "\0"), 2)

    def _read_lemma(self, lemma: str) -> tuple[float, str, int, Seen | None]:
        """Return a lemma's weight, its longest known ending, its shape and its other clues."""
        is_small, endings = lemma[:1].islower(), self.tables.endings
        word = START + lemma if is_small else uncapitalised(START + lemma)
        rest = len(word)
        while rest and word[rest - 1 :] in endings:  # Each has its shorter ones in the table too.
            rest -= 1
        ending, shape = word[rest:], self._syllables(lemma)
        _, weight, cut_short = self._shape(ending, shape)
        if rest:
            weight = cut_short + self._start_weight(f"{word}\n\n"[: rest + 2])
        weight += self.tables.small_start * is_small
        return weight, ending, shape, self._clues.read(lemma, shape)

    def _weigh_start(self, text: str) -> float:
        """Return the weight of all letters but the last two, each given the two that follow it."""
        return sum(map(self._runs.__getitem__, zip(text, text[1:], text[2:], strict=False)))

    def _unpack(self, ending: str) -> _Node:
        packed = self.tables.endings.get(ending)
        return cast(_Node, marshal.loads(packed)) if packed else (0, 0, {0: ({}, 1, {}, 0)})

    def _shape_share(self, ending: str, shape: int) -> tuple[float, float, float]:
        """Return a shape's share in an ending, and the ending's two weights with that shape."""
        shorter = self._shape(ending[1:], shape)[0] if ending else 1 / MOST_SYLLABLES
        whole, cut_short, spreads = self._node(ending)
        seen = spreads[shape][3] if shape in spreads else 0
        share = (seen + _SHAPE_STRENGTH * shorter) / (spreads[0][3] + _SHAPE_STRENGTH)
        return share, whole - log(share), cut_short - log(share)

    def _kind_shares(
        self, ending: str, shape: int, name: str, edit: str
    ) -> tuple[float, float, float, float]:
        """Return a kind's weight, its family's share in the ending and in the shape, and its own.

        The last is its share in the family.
        """
        kinds = self.tables.kinds
        if ending:
            _, in_ending, in_shape, in_family = self._shares(ending[1:], shape, name, edit)
        else:
            edits = (self.tables.changes.get(edit, 0) + 0.1) / (len(kinds) + 1)
            words = (self.tables.classes.get(name, 0) + 0.5) / (self._words + 1)
            in_ending = in_shape = words * edits
            in_family = 0.5
        kind, relatives = kinds.get((name, edit), -1), kinds.get((family(name), edit), -1)
        spreads = self._node(ending)[2]
        shares, spare, counts, _ = spreads[0]
        in_ending = shares.get(relatives, 0) + spare * in_ending
        if relatives in counts:
            seen = counts.get(kind, 0) + _CLASS_STRENGTH * in_family
            in_family = seen / (counts[relatives] + _CLASS_STRENGTH)
        in_shape += _ANY_SHAPE * (in_ending - in_shape)
        if shape in spreads:
            shares, spare, _, _ = spreads[shape]
            in_shape = shares.get(relatives, 0) + spare * in_shape
        return -log(in_shape * in_family), in_ending, in_shape, in_family

    def _read_core(self, name: str) -> tuple[frozenset[str], float, int]:
        """Return a class's core cells, their count in the corpus, and the most tags in one."""
        cells = self.tables.cells.get(name, ())
        count = sum(self.tables.tags.get(tags, 0) for tags in cells)
        return frozenset(cells), count, max(map(_tag_count, cells), default=0)

    def _tag_weight(self, entry_class: str, tags: str) -> float:
        cells, count, longest = self._core(entry_class)
        weight = log(len(cells) or 1)
        if tags not in cells:
            weight += _OUTSIDE_CORE + _EXTRA_TAG * max(_tag_count(tags) - longest, 0)
        if count and (seen := self.tables.tags.get(tags, 0) / (count + len(cells))):
            return -log(_CORPUS_TRUST * min(seen, 1) + (1 - _CORPUS_TRUST) * exp(-weight))
        return weight - log(1 - _CORPUS_TRUST * bool(count))


def _tag_count(tags: str) -> int:
    return sum(map(tags.count, "+<["))
