"""Fit the ranking: a conditional logit over the candidates of held-out words.

The fit maximises the probability of the right table, from the lemma and from one form. A Gaussian
prior holds each number near its hand-set value in `PRIOR`, or near 0 for a feature that is not
there. `--width` is the prior's standard deviation: of a weight, as a share of that value but at
least of 0.5, and of a smoothing strength's logarithm.

The scores are not linear in the strengths, so they are linearised about the prior, by finite
differences. The report scores the model itself, on each half of the words with the numbers that
the other half gave. The numbers that are saved are fitted on all.

Drawing the samples takes some minutes, and `--reuse` keeps those of the last run. `ablation` says
what each feature earns. It needs Debian's hfst.
"""

import pickle
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from math import exp
from unittest.mock import patch

import numpy as np
from scipy.optimize import minimize

from benchmarks.common import report, run_parts, work_folder
from fitting.ranking_samples import SOURCES, draw_sample
from fitting.saving import save
from lexguess.machine import collect_garbage_rarely
from lexguess.parameters import fitted
from lexguess.ranking.estimates import estimate
from lexguess.ranking.model import Model

FEATURES = {
    # The weight among few words and among many, and the smoothing strength.
    "kind_by_end": (0.55, None, None),
    "class_by_start": (0.083, 0.15, 10),
    "prefix_by_start": (0.44, 0.8, 1),
    "prefix_by_end": (0.385, 0.7, 5),
    "prefix_by_length": (0.55, 1, 5),
    "kind_by_vowels": (0.11, 0.2, 3),
    "vowel_harmony": (0.248, 0.45, 3),
    "inner_change": (0.7, 0, 1),
    "regular_inner_change": (0, 1.45, None),
    "class_share": (0.75, 0, None),
    "class_by_end": (0.6, 0, 3),
    "class_by_cv_pattern": (0.5, 0, 3),
    "change_by_end": (0.95, 0, 3),
    "longer_word_kind": (1.1, 2, None),
    "last_part_kind": (0.55, 1, None),
    "marked_part_kind": (1.65, 3, None),
}
FEW, MANY, FEATURE_SMOOTHING = "ranking_few", "ranking_many", "ranking_feature_smoothing"
SCALE, KNOWN_ROOT = ("ranking", "scale"), ("ranking", "known_root")
SMOOTHING = {
    "family": 0.5,
    "family_discount": 0.7,
    "any_length_share": 0.3,
    "kind_in_family": 2,
    "ending": 3,
    "ending_discount": 0.8,
    "letter": 8,
    "length": 4,
    "few_words": 500,
}
PRIOR = {
    SCALE: 0.8,
    KNOWN_ROOT: 3,
    **{("ranking_smoothing", name): value for name, value in SMOOTHING.items()},
    **{
        (table, name): value
        for name, values in FEATURES.items()
        for table, value in zip((FEW, MANY, FEATURE_SMOOTHING), values, strict=True)
        if value is not None
    },
}
STRENGTHS = [key for key in PRIOR if key[0].endswith("smoothing")]
COUNTED_WITH = "family", "family_discount", "ending", "ending_discount", "letter"
"""The strengths that `estimate` reads."""
STEP = 0.05
WIDTH = 0.01
"""Very narrow, so that a refit changes few first places. A wider prior gains where a project has
few words, and about breaks even where it has many."""


def by_table(numbers):
    tables = defaultdict(dict)
    for (table, name), value in numbers.items():
        tables[table][name] = value
    return tables


@contextmanager
def in_use(numbers):
    with ExitStack() as stack:
        for table, values in by_table(numbers).items():
            stack.enter_context(patch.dict(fitted(table), values, clear=True))
        yield


class Choices:
    """A sample as arrays. A row is one way in which a candidate gives a word."""

    def __init__(self, sample):
        self.sample, self._tables = sample, {}
        self.cases = sample.from_lemma + sample.from_form
        self.rows = [(c, tags) for case in self.cases for c in case for tags, _ in c.readings]
        ways = [
            (number, c.table, weight)
            for number, case in enumerate(self.cases)
            for c in case
            for _, weight in c.readings
        ]
        self.case, self.table, self.offset = map(np.array, zip(*ways, strict=True))
        self.is_lemma = np.arange(len(self.cases)) < len(sample.from_lemma)
        # A word's lemma and its form are in the same half.
        self.half = np.array([len(self._lemma(case)) % 2 for case in self.cases])

    @staticmethod
    def _lemma(case):
        return next(c.lemma for c in case if not c.table)

    def _model(self):
        key = tuple(fitted("ranking_smoothing")[name] for name in COUNTED_WITH)
        if key not in self._tables:
            self._tables[key] = estimate(self.sample.counts, self.sample.cores)
        return Model(self._tables[key])

    def scores(self, numbers):
        """Return each row's score, before the scale, as the guesser would with these numbers."""
        with in_use(numbers):
            model = self._model()
            return np.array([
                numbers[KNOWN_ROOT] * c.has_known_root
                - model.kind_weight(c.lemma, c.entry_class, c.change)
                - (0 if tags is None else model.tag_weight(c.entry_class, tags))
                for c, tags in self.rows
            ])  # fmt: skip

    def slopes(self):
        """Return the scores under the prior, and their slope in each weight and log strength."""
        scores = self.scores(PRIOR)
        slopes = defaultdict(lambda: np.zeros(len(scores)))
        with in_use(PRIOR):
            model = self._model()
            sparsity, share = model.log_linear.sparsity, 1 - model.few_share
            for row, (c, _) in enumerate(self.rows):
                slopes[KNOWN_ROOT][row] = c.has_known_root
                for name, value in model.features(c.lemma, c.entry_class, c.change).items():
                    slopes[FEW, name][row] = share * sparsity * value
                    slopes[MANY, name][row] = share * (1 - sparsity) * value
        slopes.pop((MANY, "kind_by_end"), None)
        for key in STRENGTHS:
            slopes[key] = (self.scores(PRIOR | {key: PRIOR[key] * exp(STEP)}) - scores) / STEP
        return scores, dict(slopes)

    def outcomes(self, numbers):
        """Return for each word the log loss, and whether the right table comes first."""
        odds = softmax(numbers[SCALE] * self.scores(numbers) - self.offset, self.case)
        tables = np.zeros((len(self.cases), self.table.max() + 1))
        np.add.at(tables, (self.case, self.table), odds)
        return np.array([-np.log(tables[:, 0]), tables.argmax(axis=1) == 0])


def softmax(scores, case):
    peaks = np.maximum.reduceat(scores, np.flatnonzero(np.diff(case, prepend=-1)))
    odds = np.exp(np.maximum(scores - peaks[case], -200))
    return odds / np.bincount(case, odds)[case]


class Logit:
    """The choices of all samples together, as a model that is linear but for its scale."""

    def __init__(self, samples):
        scores, slopes = zip(*(one.slopes() for one in samples), strict=True)
        self.keys = list(dict.fromkeys([*list(PRIOR)[1:], *(k for one in slopes for k in one)]))
        self.slopes = np.vstack([
            np.column_stack([own.get(key, 0 * rows) for key in self.keys])
            for rows, own in zip(scores, slopes, strict=True)
        ])  # fmt: skip
        self.scores = np.concatenate(scores)
        firsts = np.cumsum([0, *(len(one.cases) for one in samples)])
        self.case = np.concatenate([one.case + firsts[n] for n, one in enumerate(samples)])
        self.is_right = np.concatenate([one.table == 0 for one in samples])
        self.offset = np.concatenate([one.offset for one in samples])
        self.half = np.concatenate([one.half for one in samples])

    def fit(self, width, halves=(0, 1), without=None):
        """Return the likeliest numbers given some halves, and their log loss on those words."""
        prior = np.array([PRIOR.get(key, 0) for key in self.keys])
        is_strength = np.array([key in STRENGTHS for key in self.keys])
        is_gone = np.array([key[0] in (FEW, MANY) and key[1] == without for key in self.keys])
        spread = width * np.where(is_strength, 1, np.maximum(prior, 0.5)) * ~is_gone
        counted = np.isin(self.half, halves)

        def unpacked(x):
            return PRIOR[SCALE] * (1 + width * x[0]), spread * x[1:] - prior * is_gone

        def loss(x):
            scale, moves = unpacked(x)
            scores = self.scores + self.slopes @ moves
            odds = softmax(scale * scores - self.offset, self.case)
            right = np.bincount(self.case, odds * self.is_right)
            error = (odds - odds * self.is_right / right[self.case]) * counted[self.case]
            by_scale = PRIOR[SCALE] * width * (error @ scores)
            gradient = np.append(by_scale, scale * spread * (error @ self.slopes))
            return x @ x / 2 - np.log(right) @ counted, x + gradient

        best = minimize(loss, np.zeros(len(prior) + 1), jac=True, method="L-BFGS-B")
        scale, moves = unpacked(best.x)
        values = np.where(is_strength, prior * np.exp(moves), prior + moves)
        numbers = {SCALE: scale, **dict(zip(self.keys, values.tolist(), strict=True))}
        return numbers, best.fun - best.x @ best.x / 2


def load(sources, size, reuse):
    """Return each source's choices."""
    collect_garbage_rarely()
    found = {}
    for name in sources:
        path = work_folder("fitting-ranking", keep=True) / f"{name}.{size}.pickle"
        if not (reuse and path.exists()):
            with in_use(PRIOR):
                project, words = SOURCES[name](work_folder("fitting-ranking/project"), size)
                path.write_bytes(pickle.dumps(draw_sample(project, words)))
        found[name] = Choices(pickle.loads(path.read_bytes()))
    return found


def cross_validated(samples, logit, width):
    """Yield a row for each sample: the prior's figures, and those of the other half's fit."""
    fits = [logit.fit(width, halves=[1 - half])[0] for half in (0, 1)]
    for name, one in samples.items():
        both = one.outcomes(PRIOR), np.where(one.half, *map(one.outcomes, fits[::-1]))
        yield (
            name,
            one.is_lemma.sum(),
            " / ".join(f"{loss.mean():.3f}" for loss, _ in both),
            " / ".join(f"{first[one.is_lemma].mean():.1%}" for _, first in both),
            " / ".join(f"{first[~one.is_lemma].mean():.1%}" for _, first in both),
        )


def fit(sources=tuple(SOURCES), sample=600, width=WIDTH, reuse=False, write=False):
    samples = load(sources, sample, reuse)
    logit = Logit(samples.values())
    header = "Sample", "Words", "Log loss", "First from the lemma", "First from a form"
    report("The prior / the cross-validated fit", header, cross_validated(samples, logit, width))
    for table, values in by_table(logit.fit(width)[0]).items():
        save(table, values, write)


def ablation(sources=tuple(SOURCES), sample=600, width=WIDTH, reuse=False):
    logit = Logit(load(sources, sample, reuse).values())
    names, full = [name for table, name in logit.keys if table == FEW], logit.fit(width)[1]
    rows = ((name, round(logit.fit(width, without=name)[1] - full)) for name in names)
    report("The log-likelihood that is lost without a feature", ("Feature", "Nats"), rows)


if __name__ == "__main__":
    run_parts(__doc__, fit, on_request=[ablation])
