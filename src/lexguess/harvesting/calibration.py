"""Correct a harvest's scores by a speaker's verdicts on a random sample of its entries.

This is Platt scaling with a Gaussian prior that holds the scores where they are, so a few verdicts
move them little. The features of the score get a correction each as well, under a prior whose width
is chosen by the marginal likelihood (empirical Bayes): it widens if a speaker turns down, say, all
compounds. The Laplace approximation gives that, and the interval of the precision.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lexguess.harvesting.doubts import Features, logistic
from lexguess.ranking.frequencies import Floats

# These are chosen, not fitted.
_SHIFT, _SLOPE, _FEATURE = 0.45, 0.1, (0.06, 0.2, 0.5)
"""The prior's standard deviations. A feature's is for one of its own."""
_WIDER = 1.5
"""Minus the log odds of each wider prior against the one before it."""
_PIVOT = 2.0
_STEPS = 20
_NORMAL_95 = 1.96
_ADAPTED = [n for n, name in enumerate(Features._fields) if name != "intercept"]
_LEAST_SPREAD = 0.3


class Audit(NamedTuple):
    """A verdict on an entry, with what the harvest knew of it then."""

    score: float
    features: Mapping[str, float]
    is_right: bool
    weight: float = 1.0


class Precision(NamedTuple):
    """An estimate with its 95% interval."""

    mean: float
    low: float
    high: float


class _Posterior(NamedTuple):
    mode: Floats
    curvature: Floats
    log_evidence: float


def _fit(odds: Floats, design: Floats, right: Floats, weights: Floats, width: float) -> _Posterior:
    """Find the mode by Newton's method."""
    pull = np.diag(np.array([_SHIFT, _SLOPE, *[width] * len(_ADAPTED)]) ** -2.0)
    mode = np.zeros(len(pull))
    for _ in range(_STEPS):
        chances = logistic(odds + design @ mode)
        curvature = pull + design.T * (weights * chances * (1 - chances)) @ design
        slope = design.T @ (weights * (right - chances)) - pull @ mode
        mode += np.clip(np.linalg.solve(curvature, slope), -0.5, 0.5)
    loss = weights @ np.logaddexp(0, (1 - 2 * right) * (odds + design @ mode))
    spread = np.linalg.slogdet(curvature)[1] - np.linalg.slogdet(pull)[1]
    return _Posterior(mode, curvature, float(-loss - (mode @ pull @ mode + spread) / 2))


class Calibration:
    """The posterior after some audits. With none, the scores stay as they are."""

    def __init__(self, audits: Sequence[Audit]) -> None:
        self._has_audits = bool(audits)
        some = audits or [Audit(0.5, {}, True, weight=0.0)]
        rows = [[audit.features.get(name, 0.0) for name in Features._fields] for audit in some]
        features = np.array(rows)[:, _ADAPTED]
        self._centre = features.mean(axis=0)
        # With few audits, their centre and spread are too uncertain to correct any feature by.
        self._scale = (
            len(audits) / (len(audits) + 20) / np.maximum(features.std(axis=0), _LEAST_SPREAD)
        )
        scores, _, right, weights = map(np.array, zip(*some, strict=True))
        odds, design = self._design(scores, np.array(rows))
        fits = [_fit(odds, design, right, weights, width) for width in _FEATURE]
        best = max(range(len(fits)), key=lambda n: fits[n].log_evidence - n * _WIDER)
        self._mode, self._covariance = fits[best].mode, np.linalg.inv(fits[best].curvature)

    def _design(self, scores: Floats, features: Floats) -> tuple[Floats, Floats]:
        clipped = np.clip(scores, 1e-6, 1 - 1e-6)
        odds = np.log(clipped / (1 - clipped))
        own = np.clip((features[:, _ADAPTED] - self._centre) * self._scale, -3, 3)
        return odds, np.column_stack([np.ones(len(odds)), odds - _PIVOT, own])

    def scores(self, scores: Floats, features: Floats) -> Floats:
        """Return the corrected scores of some entries, given a row of `Features` for each."""
        if not self._has_audits:
            return scores
        odds, design = self._design(scores, features)
        return logistic(odds + design @ self._mode)

    def precision(self, scores: Floats, features: Floats) -> Precision:
        """Return the share of some entries that are right, by the delta method on its log odds."""
        chances = np.clip(self.scores(scores, features), 1e-6, 1 - 1e-6)
        mean, spreads = float(chances.mean()), chances * (1 - chances)
        gradient = spreads @ self._design(scores, features)[1] / len(scores)
        variance = gradient @ self._covariance @ gradient + spreads.mean() / len(scores)
        margin = _NORMAL_95 * np.sqrt(variance) / (mean * (1 - mean))
        low, high = logistic(np.log(mean / (1 - mean)) + np.array([-margin, margin])).tolist()
        return Precision(mean, low, high)
