"""Spell out the few entries that are left in each contest, and let the ranking model choose."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lexguess.grammar.entries import Entry
from lexguess.guessing.evidence import TRUST
from lexguess.guessing.frequencies import Integers
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.harvesting.claims import Claims
from lexguess.guessing.harvesting.competition import FREE, Contests
from lexguess.guessing.harvesting.readings import Readings
from lexguess.guessing.harvesting.runs import run_starts
from lexguess.guessing.harvesting.workers import Meter, in_parallel
from lexguess.guessing.shortcuts import Shortcuts, Tail

_PRIOR_TRUST = 0.8
_CHUNK = 2000


class Spelt(NamedTuple):
    """An entry with its lemma."""

    entry: Entry
    lemma: str
    tail: Tail


class Speller:
    """Gives the claims their text, and the ranking model's opinion of it."""

    def __init__(self, readings: Readings, guesser: Guesser, shortcuts: Shortcuts) -> None:
        self.readings = readings
        self.guesser = guesser
        self._shortcuts = shortcuts

    def spell(self, claims: Claims, entry: int) -> Spelt | None:
        """Return a claim's entry, if it is sound."""
        word = int(claims.words[claims.firsts[entry]])
        return self.read(self.readings.entry(word, int(claims.texts[entry])))

    def read(self, entry: Entry) -> Spelt | None:
        """Return an entry with its lemma, if it has exactly one."""
        head, tail = self._shortcuts.split(entry)
        return None if tail.lemma is None else Spelt(entry, head + tail.lemma, tail)

    def table(self, spelt: Spelt) -> tuple[str, int]:
        """Return what is equal for the entries that have the same lemma and core table."""
        return spelt.lemma, self._shortcuts.table_key(*spelt)

    def weight(self, spelt: Spelt) -> float:
        """Return the weight of a new word's being this entry."""
        entry, lemma, tail = spelt
        return self.guesser.model.kind_weight(lemma, entry.entry_class, tail.change)


class Finding(NamedTuple):
    """The entry that has won a contest."""

    entry: Entry
    lemma: str
    share: float
    """Its probability, if one of the rivals is real."""
    support: float
    oddness: float
    """The weight of its lemma's inflecting so."""
    words: Integers
    """Those that no other entry explains."""
    shared: int
    """How many other words it gives."""


def settle(
    claims: Claims, contests: Contests, owners: Integers, speller: Speller, meter: Meter
) -> Iterator[Finding]:
    """Yield the best entry of each contest."""
    bounds = [*np.flatnonzero(run_starts(contests.places)).tolist(), len(contests.places)]

    def settle_some(first: int) -> list[Finding]:
        spans = pairwise(bounds[first : first + _CHUNK + 1])
        found = (_best(claims, contests, slice(*span), owners, speller) for span in spans)
        return list(filter(None, found))

    chunks = range(0, len(bounds) - 1, _CHUNK)
    for findings in in_parallel(settle_some, chunks, meter, "Choosing among the rivals"):
        yield from findings


def _best(
    claims: Claims, contests: Contests, span: slice, owners: Integers, speller: Speller
) -> Finding | None:
    rivals = []
    numbers, supports = contests.entries[span].tolist(), contests.supports[span].tolist()
    for number, support in zip(numbers, supports, strict=True):
        if spelt := speller.spell(claims, number):
            weight = speller.weight(spelt)
            merit = TRUST * support - _PRIOR_TRUST * weight - float(claims.weights[number])
            rivals.append((merit, spelt, number, support, weight))
    if not rivals:
        return None
    rivals.sort(key=lambda rival: (-rival[0], rival[1].entry))
    odds = [math.exp(rival[0] - rivals[0][0]) for rival in rivals]
    tables = defaultdict(list)
    for place, rival in enumerate(rivals):
        if odds[place] > 1e-3:
            tables[speller.table(rival[1])].append(place)
    same = max(tables.values(), key=lambda places: sum(odds[place] for place in places))
    _, (entry, lemma, _), number, support, weight = rivals[same[0]]
    words = claims.words_of(number)
    own = words[(owners[words] == contests.places[span.start]) | (owners[words] == FREE)]
    return Finding(
        entry,
        lemma,
        sum(odds[place] for place in same) / sum(odds),
        support,
        weight - speller.guesser.model.lemma_weight(lemma),
        own,
        len(words) - len(own),
    )
