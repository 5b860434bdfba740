"""Fit a conditional logit: each case chooses among its own options by a softmax of their scores."""

import numpy as np
from scipy.optimize import minimize


def fit_logit(cases, start, pull=0.0, towards=None, weights=None, bounds=None):
    """Return the coefficients that maximise the log likelihood of the choices, by L-BFGS.

    A case is a pair: the features of its options, a row for each, and how often each option was
    chosen, which may be a fraction. `weights` multiply the cases' counts. The loss is their sum,
    not their mean, plus the L2 penalty `pull / 2 * (coefficient - towards) ** 2`. `pull` is one
    number or one for each coefficient, `towards` is zero by default, and `bounds` are SciPy's.
    """
    tables, chosen = zip(*cases, strict=True)
    sizes = np.array([len(counts) for counts in chosen])
    firsts = np.cumsum(sizes) - sizes
    features = np.concatenate(tables, dtype=float)
    counts = np.concatenate(chosen, dtype=float)
    if weights is not None:
        counts *= np.repeat(weights, sizes)
    totals = np.repeat(np.add.reduceat(counts, firsts), sizes)
    centre = np.zeros(len(start)) if towards is None else np.asarray(towards, float)

    def loss_and_gradient(coefficients):
        scores = features @ coefficients
        log_chances = scores - np.repeat(np.logaddexp.reduceat(scores, firsts), sizes)
        slope = np.multiply(pull, coefficients - centre)
        loss = slope @ (coefficients - centre) / 2 - counts @ log_chances
        return loss, slope + (totals * np.exp(log_chances) - counts) @ features

    options = {"ftol": 1e-12, "gtol": 1e-8}
    found = minimize(
        loss_and_gradient, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    if found.status == 1:
        raise ArithmeticError(f"the fit did not converge: {found.message}")
    return found.x
