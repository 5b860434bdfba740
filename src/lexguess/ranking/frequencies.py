"""A censored log-linear model of how often the forms of a word occur in a corpus.

    log count of a form = the word's rate + the share of the form's cell + logistic noise

All are natural logarithms. Counts are left-censored at 0, which is half the corpus's lowest count:
a form below that is missing. The rate is latent, with a Zipf prior. So a missing genitive tells
against a word whose nominative occurs 5,000 times, and hardly against one that occurs twice.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexguess.parameters import fitted

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]

# The likelihoods are tabulated on these grids, which are wide enough for any corpus.
RAREST, _STEP = -16.0, 0.25
RATES = np.arange(-2.0, 22.0, dtype=np.float32)
SHARES = np.arange(RAREST, _STEP, _STEP)
_LOG_COUNTS = np.arange(0, 20, _STEP)
_NEWTON_STEPS = 25

EXPLAINED, UNEXPLAINED, MISSING = range(3)
"""The states of a form: in the corpus, with or without another entry that gives it, or not."""


class Parameters(NamedTuple):
    """The numbers of the model, which `parameters.toml` explains."""

    noise_scale: float
    zipf_slope: float
    surprisal: float


_FITTED = Parameters(**fitted("frequencies"))
NOISE_SCALE, ZIPF_SLOPE = _FITTED.noise_scale, _FITTED.zipf_slope


def log_counts(counts: Floats, least: float) -> Floats:
    """Return counts on the model's scale, for a corpus whose lowest count is `least`."""
    return np.asarray(np.log(2 * counts / least))


def count_bins(logs: Floats) -> Integers:
    """Return log counts as indexes to `log_likelihoods`."""
    return np.asarray(np.clip(np.rint(logs / _STEP), 0, len(_LOG_COUNTS) - 1), dtype=np.uint8)


def share_bins(shares: Floats) -> Integers:
    """Return shares as indexes to `log_likelihoods`."""
    return np.clip(np.rint((shares - RAREST) / _STEP), 0, len(SHARES) - 1).astype(np.uint8)


@cache
def log_likelihoods(model: Parameters = _FITTED) -> Floats:
    """Return log P(count | entry) / P(count | no entry), by state, count bin, share bin and rate.

    Forms are independent given the rate, so those of an entry are simply added up.
    """
    expected, counts = SHARES[:, None] + RATES, _LOG_COUNTS[:, None, None]
    residual = (counts - expected) / model.noise_scale
    # Where something else gives the form, its count is only an upper bound on this entry's.
    explained = -np.logaddexp(0, -residual)
    density = explained - np.logaddexp(0, residual)
    unexplained = np.logaddexp(explained, density + model.surprisal + model.zipf_slope * counts)
    missing = -np.logaddexp(0, expected / model.noise_scale)
    return np.stack(np.broadcast_arrays(explained, unexplained, missing)).astype(np.float32)


def support(by_rate: Floats, model: Parameters = _FITTED) -> Floats:
    """Return each entry's log-likelihood ratio, with the rate summed out under the Zipf prior."""
    weighted = by_rate - model.zipf_slope * (RATES - RATES[0])
    peak = weighted.max(axis=-1)
    return np.asarray(peak + np.log(np.exp(weighted - peak[..., None]).sum(axis=-1)))


class Sample(NamedTuple):
    """Some words that are taken to be real: a row for each cell of each, attested or not."""

    words: Integers
    cells: Integers
    forms: Integers
    """The same number for syncretic cells of one word, which share a count."""
    log_counts: Floats
    """NaN where the form is missing."""


def estimate_shares(sample: Sample, prior: Floats) -> Floats:
    """Return each cell's share, by censored regression with an effect for each word and cell.

    The estimate is the posterior mode, so it stays at `prior` where the sample is silent.
    """
    if not len(sample.words):
        return prior
    is_seen, scale = ~np.isnan(sample.log_counts), _FITTED.noise_scale
    counts = np.where(is_seen, sample.log_counts, 0)
    shares = prior.astype(np.float64)
    rates = np.zeros(sample.words.max() + 1)
    np.maximum.at(rates, sample.words, counts + 1)
    for _ in range(_NEWTON_STEPS):
        parts = np.exp(shares)[sample.cells]
        whole = np.bincount(sample.forms, parts)[sample.forms]
        parts /= whole
        above = 0.5 + 0.5 * np.tanh((rates[sample.words] + np.log(whole) - counts) / (2 * scale))
        gradient = parts * np.where(is_seen, 1 - 2 * above, -above) / scale
        curvature = parts * np.where(is_seen, 0.5, above * (1 - above)) / scale**2
        rates += _step(sample.words, gradient, curvature, -_FITTED.zipf_slope * (rates > RATES[0]))
        shares += _step(sample.cells, gradient, curvature, 0.5 * np.tanh(prior - shares))
    return np.clip(shares, RAREST, 0)


def _step(groups: Integers, gradient: Floats, curvature: Floats, prior_gradient: Floats) -> Floats:
    """Return a diagonal Newton step. It is damped, since rates and shares move at once."""
    slope, bend = (np.bincount(groups, x, len(prior_gradient)) for x in (gradient, curvature))
    return np.asarray(np.clip(0.7 * (slope + prior_gradient) / (bend + 0.5), -1, 1))
