"""How likely the counts of an entry's forms are, if the entry is a real word.

Everything is in natural logarithms. A form's `level` is that of its count, and 0 is the edge of
the corpus: a form below it is missing. A word has an unknown `rate`, and each cell of its table a
`share` of that. A form's level is their sum, with logistic noise. A `curve` holds a log likelihood
for each rate in `RATES`, so the curves of an entry's forms are simply added up.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]

RATES = np.arange(-2.0, 22.0, dtype=np.float32)
RAREST = -16.0
"""The share of a cell that is never seen."""

_STEP = 0.25
_LEVELS = np.arange(0, 20, _STEP)
SHARES = np.arange(RAREST, _STEP, _STEP)
SPREAD = 0.8
"""The scale of the noise."""
_SURPRISE = 4.0
"""What it is worth to explain a form of the lowest count that nothing else explains."""
_ZIPF = 0.5
"""How quickly words, and so coincidences, grow fewer with their level."""
_ROUNDS = 25


def levels_of(counts: Floats, least: float) -> Floats:
    """Return the levels of some counts, in a corpus whose lowest count is `least`."""
    return np.asarray(np.log(2 * counts / least))


def level_codes(levels: Floats) -> Integers:
    """Return levels as indexes to the tables of `Curves`."""
    return np.asarray(np.clip(np.rint(levels / _STEP), 0, len(_LEVELS) - 1), dtype=np.uint8)


def share_codes(shares: Floats) -> Integers:
    """Return shares as indexes to the tables of `Curves`."""
    return np.clip(np.rint((shares - RAREST) / _STEP), 0, len(SHARES) - 1).astype(np.uint8)


@dataclass(frozen=True)
class Curves:
    """The curve of one form, in each of the states that it can be in."""

    missing: Floats
    """By share: the corpus lacks the form."""
    present: Floats
    """By whether no other entry explains the form, by level and by share."""


@cache
def curves() -> Curves:
    """Return the curves, relative to a world without the entry."""
    expected = SHARES[:, None] + RATES
    excess = (_LEVELS[:, None, None] - expected) / SPREAD
    # Where something else gives the form, its count only says that this entry gives no more.
    hidden = -np.logaddexp(0, -excess)
    density = hidden - np.logaddexp(0, excess)
    own = np.logaddexp(hidden, density + _SURPRISE + _ZIPF * _LEVELS[:, None, None])
    missing = -np.logaddexp(0, expected / SPREAD)
    return Curves(missing.astype(np.float32), np.stack([hidden, own]).astype(np.float32))


def support(entry_curves: Floats) -> Floats:
    """Return the log likelihood ratio of each entry, over all the rates that it may have."""
    weighted = entry_curves - _ZIPF * (RATES - RATES[0])
    peak = weighted.max(axis=-1)
    return np.asarray(peak + np.log(np.exp(weighted - peak[..., None]).sum(axis=-1)))


@dataclass(frozen=True)
class Sample:
    """Some words that are taken to be real: a row for each cell of each, seen or not."""

    words: Integers
    cells: Integers
    forms: Integers
    """The same number for the cells of one word that have the same form."""
    levels: Floats
    """Of the form. NaN where it is missing."""


def fit_shares(sample: Sample, prior: Floats) -> Floats:
    """Return the likeliest share of each cell. Where the sample is silent it is the `prior`."""
    if not len(sample.words):
        return prior
    is_seen = ~np.isnan(sample.levels)
    levels = np.where(is_seen, sample.levels, 0)
    shares = prior.astype(np.float64)
    rates = np.zeros(sample.words.max() + 1)
    np.maximum.at(rates, sample.words, levels + 1)
    for _ in range(_ROUNDS):
        parts = np.exp(shares)[sample.cells]
        whole = np.bincount(sample.forms, parts)[sample.forms]
        parts /= whole
        above = 0.5 + 0.5 * np.tanh((rates[sample.words] + np.log(whole) - levels) / (2 * SPREAD))
        slope = parts * np.where(is_seen, 1 - 2 * above, -above) / SPREAD
        bend = parts * np.where(is_seen, 0.5, above * (1 - above)) / SPREAD**2
        rates += _step(sample.words, slope, bend, -_ZIPF * (rates > RATES[0]))
        shares += _step(sample.cells, slope, bend, 0.5 * np.tanh(prior - shares))
    return np.clip(shares, RAREST, 0)


def _step(groups: Integers, slope: Floats, bend: Floats, pull: Floats) -> Floats:
    """Return a damped Newton step. Rates and shares move at once, so each goes part of the way."""
    slopes = np.bincount(groups, slope, len(pull)) + pull
    return np.asarray(np.clip(0.7 * slopes / (np.bincount(groups, bend, len(pull)) + 0.5), -1, 1))
