"""What a corpus lacks of each table, and which unexplained words stand in those places.

A class that is only near the right one gives *рукы*, which is missing though *рука* is common, and
leaves *руки* unexplained. A rare word shows no such thing, but the words that end like it do: no
noun at all has *-кы*. So each missing form is also judged by the ratio of observed to expected
forms among the entries that have its ending after the same letters.
"""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from lexguess.harvesting.ragged_arrays import Mask, batches, group_rows, offsets
from lexguess.harvesting.shapes import Shape
from lexguess.ranking import frequencies
from lexguess.ranking.evidence import prior_share
from lexguess.ranking.frequencies import Floats, Integers

# These are chosen, not fitted.
_SAMPLE, _BATCH_ROWS = 2000, 100_000
_ODD_CELL = 0.02
"""How often a right table has a cell that people avoid, however common the word."""
_CONTEXT, _PSEUDO_FORMS = 2, 2.0
"""An ending is counted after up to so many letters, and smoothed towards the shorter context."""
_NEGLIGIBLE, _NEARBY = 0.3, 100
_RAREST_STAND_IN = 0.03
"""A word that has less than this share of a form's expected count is taken for a slip."""


class Table(NamedTuple):
    """A lemma with the count of each of its slots, which is 0 for a missing one."""

    lemma: str
    shape: Shape
    counts: Sequence[float]


class Gap(NamedTuple):
    """A form that the corpus lacks."""

    form: str
    ending: str
    surprise: float
    """Minus the log of the chance that it is missing, if it is right."""
    shortfall: float
    """Minus the log of the ratio of observed to expected forms that end like it."""
    stand_in: str
    """An unexplained word that is spelt nearly so, if there is one."""

    @property
    def doubt(self) -> float:
        """How much speaks against the form. From 1 up it is worth a look."""
        return self.shortfall + (self.surprise + 1) * (1.0 if self.stand_in else 0.25)


class Gaps(NamedTuple):
    """What the corpus holds against a table."""

    missing: list[Gap]
    """Those of the missing forms that there is any reason to doubt."""
    strays: float
    """The share of the tokens with its stem that nothing explains."""


def find_gaps(
    tables: Sequence[Table], unexplained: Mapping[str, float], least: float
) -> list[Gaps]:
    """Return the gaps of each table. `unexplained` has the counts of words, in lower case."""
    if not any(table.counts for table in tables):
        return [Gaps([], 0.0) for _ in tables]
    sizes = np.array([len(table.counts) for table in tables])
    counts = np.array([count for table in tables for count in table.counts], dtype=float)
    logs = frequencies.log_counts(np.where(counts > 0, counts, np.nan), least)
    expected = _expected_logs(logs, _form_shares(tables, sizes, logs), sizes)
    chances = _seen_chance(expected)
    shortfalls = _shortfalls(tables, counts > 0, chances).tolist()
    surprises, expected_counts = (-np.log1p(-chances)).tolist(), np.exp(expected) * least / 2
    rows = zip(surprises, shortfalls, expected_counts.tolist(), strict=True)
    words = sorted(unexplained)
    return [
        _gaps(table, list(islice(rows, len(table.counts))), words, unexplained) for table in tables
    ]


def _gaps(
    table: Table,
    slots: Sequence[tuple[float, float, float]],
    words: Sequence[str],
    counts: Mapping[str, float],
) -> Gaps:
    """`slots` has the surprise, the shortfall and the expected count of each."""
    stem, missing = table.shape.stem(table.lemma), []
    small, endings = stem.lower(), table.shape.endings
    longest = len(stem) + max(map(len, endings), default=0) + 1
    near = [
        word
        for word in _beginning_with(small[:-1] or small, words)
        if len(word) <= longest and not (word.startswith(small) and word[len(small) :] in endings)
    ]
    for (ending, *_), count, own in zip(table.shape.slots, table.counts, slots, strict=True):
        if not count:
            surprise, shortfall, expected = own
            alike = (word for word in near if _is_one_edit(small + ending, word))
            other = max(alike, key=counts.__getitem__, default="")
            other *= bool(other) and counts[other] >= expected * _RAREST_STAND_IN
            if other or max(surprise, shortfall) > _NEGLIGIBLE:
                missing.append(Gap(stem + ending, ending, surprise, shortfall, other))
    strays = [counts[word] for word in near if word.startswith(small)]
    return Gaps(missing, sum(strays) / (sum(strays) + sum(table.counts) or 1))


def _beginning_with(start: str, words: Sequence[str]) -> Sequence[str]:
    first = bisect_left(words, start)
    last = bisect_left(words, start + "\U0010ffff", first)
    return words[first:last] if last - first <= _NEARBY else ()


def _is_one_edit(one: str, other: str) -> bool:
    """Tell whether two different words differ by a letter that is added or replaced."""
    if abs(len(one) - len(other)) > 1:
        return False
    same = next((n for n, (x, y) in enumerate(zip(one, other, strict=False)) if x != y), None)
    if same is None:
        return True
    return one[same + (len(one) >= len(other)) :] == other[same + (len(other) >= len(one)) :]


def _seen_chance(expected: Floats) -> Floats:
    scale = frequencies.NOISE_SCALE
    return np.asarray((1 - _ODD_CELL) * (0.5 + 0.5 * np.tanh(expected / (2 * scale))))


def _form_shares(tables: Sequence[Table], sizes: Integers, logs: Floats) -> Floats:
    """Return the log share of each form, with the cells' shares estimated on the fullest tables."""
    numbers: dict[str, int] = {}
    places: dict[Shape, tuple[list[int], list[int]]] = {}
    for shape in dict.fromkeys(table.shape for table in tables):
        own = [(n, tags) for n, cells in enumerate(shape.cells) for tags in cells]
        places[shape] = [n for n, _ in own], [numbers.setdefault(t, len(numbers)) for _, t in own]
    firsts = offsets(sizes)
    seen = np.bincount(np.arange(len(tables)).repeat(sizes), ~np.isnan(logs), len(tables))
    rows = [
        (word, cell, firsts[n] + place)
        for word, n in enumerate(_spread_over_cells(tables, seen))
        for place, cell in zip(*places[tables[n].shape], strict=True)
    ]
    words, cells, forms = map(np.array, zip(*rows, strict=True))
    prior = np.full(len(numbers), prior_share(round(sizes.mean()) or 1))
    sample = frequencies.Sample(words, cells, np.unique(forms, return_inverse=True)[1], logs[forms])
    parts = np.exp(frequencies.estimate_shares(sample, prior))
    by_shape = {
        shape: np.log(np.bincount(np.array(own, dtype=int), parts[cells], len(shape.slots)))
        for shape, (own, cells) in places.items()
    }
    return np.concatenate([by_shape[table.shape] for table in tables])


def _spread_over_cells(tables: Sequence[Table], seen: Integers) -> list[int]:
    """Return the tables that the shares are estimated on: well attested ones of each kind."""
    kinds: dict[tuple[str, ...], list[int]] = {}
    for number in np.argsort(-seen, kind="stable").tolist():
        if cells := tables[number].shape.cells:
            kinds.setdefault(cells[0][:1], []).append(number)
    better = (own[: math.ceil(len(own) / 3)] for own in kinds.values())
    most = _SAMPLE // min(len(kinds), 8)
    return [number for own in better for number in own[:: math.ceil(len(own) / most)]]


def _expected_logs(logs: Floats, shares: Floats, sizes: Integers) -> Floats:
    """Return the log count that each form should have, at the rate that the others show."""
    expected, firsts, scale = np.zeros(len(logs)), offsets(sizes), frequencies.NOISE_SCALE
    filled = np.flatnonzero(sizes)
    for batch in batches(sizes[filled], _BATCH_ROWS):
        own = sizes[filled[batch]]
        rows = group_rows(firsts[filled[batch]], own)
        means = (shares[rows, None] + frequencies.RATES).astype(np.float32)
        is_missing = np.isnan(logs[rows, None])
        distance = np.abs(np.nan_to_num(logs[rows, None]).astype(np.float32) - means) / scale
        # A count may be far too high, since other words are spelt the same.
        density = np.log(np.exp(-distance) / (1 + np.exp(-distance)) ** 2 + _ODD_CELL / 4)
        each = np.where(is_missing, np.log1p(-_seen_chance(means)), density)
        others = np.add.reduceat(each, offsets(own)).repeat(own, axis=0) - each
        others -= frequencies.ZIPF_SLOPE * frequencies.RATES
        chances = np.exp(others - others.max(axis=1, keepdims=True))
        expected[rows] = (chances * means).sum(axis=1) / chances.sum(axis=1)
    return expected


def _shortfalls(tables: Sequence[Table], is_seen: Mask, chances: Floats) -> Floats:
    """Return -log(observed / expected) for each form's ending, by Witten-Bell smoothing."""
    sizes = [len(table.counts) for table in tables]
    numbers: dict[tuple[str, str], int] = {}
    by_shape = {
        shape: [
            numbers.setdefault((cells[0], ending), len(numbers))
            for cells, (ending, *_) in zip(shape.cells, shape.slots, strict=True)
        ]
        for shape in dict.fromkeys(table.shape for table in tables)
    }
    endings = np.array([number for table in tables for number in by_shape[table.shape]])
    stems = [table.shape.stem(table.lemma) for table in tables]
    ratios = np.ones(len(endings))
    for size in range(_CONTEXT + 1):
        _, ends = np.unique([stem[-size:] if size else "" for stem in stems], return_inverse=True)
        _, groups = np.unique(ends.repeat(sizes) * len(numbers) + endings, return_inverse=True)
        observed, expected = (np.bincount(groups, x)[groups] for x in (is_seen, chances))
        ratios = (observed + _PSEUDO_FORMS * ratios) / (expected + _PSEUDO_FORMS)
    return np.asarray(-np.log(np.clip(ratios, 0.02, 1)))
