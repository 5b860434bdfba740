"""Fit the ranking of projects with few words, and the weights that `learn` gives its patterns.

Grammars are learned from parts of the `train-medium` files of CoNLL-SIGMORPHON 2017, about 37
tables and 10, and guess the other tables from the lemma and from one form. A conditional logit
maximises the expected merit of the choice, which grows with its right cells.
The report is on languages that the fit has left out. `--reuse` keeps the last run's samples.
"""

import pickle
from random import Random

import numpy as np
from scipy.optimize import minimize

from benchmarks.common import data_folder, report, run_parts, work_folder
from benchmarks.few_tables import LANGUAGES
from benchmarks.unbuilt import Unbuilt, wanted_cells
from fitting.saving import save
from lexguess.machine import collect_garbage_rarely
from lexguess.parameters import fitted
from lexguess.ranking.estimates import estimate
from lexguess.ranking.model import Model
from lexguess.reading.inflection_tables import read_inflection_tables

ROLES = "completed", "borrowed", "extended", "recombined"
"""The other roles' weights are hand-set: they say what users want, which these data do not."""
LEAST_ROLE_WEIGHT = 0.3
SIGNED = "lemma", "lemma_prefix", "lemma_suffix", "untried", "alternates", "new_alternation"
"""Every other feature can only speak for a candidate."""
KEPT = 0.8
"""The least share of its prior that a weight keeps, so that a taught word counts for its rhymes."""
PULL = 3.0
SHARPNESS, NEAR_MISS = 8.0, 0.4
"""A candidate's merit falls so fast with the cells that it has fewer right than the best one,
and by this factor besides if the best one has them all."""
FOLDS = 3


def splits(language):
    """Yield whether the training tables are ten, those tables, and the others."""
    path = data_folder() / "conll2017" / f"{language}.train-medium.tsv.gz"
    tables = read_inflection_tables(path)
    Random(0).shuffle(tables)
    for fold in range(4):
        yield False, [t for n, t in enumerate(tables) if n % 4 != fold], tables[fold::4]
    yield True, tables[:10], tables[10:35]
    yield True, tables[-10:], tables[:-10][-25:]


def draw_sample(language):
    """Return the counts and cores of each split, with the candidates of each held-out word."""
    sample = []
    for is_ten, train, test in splits(language):
        grammar, cases = Unbuilt(train), []
        for table in test:
            wanted, (_, form) = wanted_cells(table), Random(table.lemma).choice(table.cells)
            cases.append((is_ten, False, len(wanted), grammar.candidates(table.lemma, wanted)))
            cases.append((is_ten, True, len(wanted), grammar.readings(form, table.lemma, wanted)))
        sample.append((grammar.counts, grammar.cores, cases))
    return sample


def load(language, reuse):
    path = work_folder("fitting-few-words", keep=True) / f"{language}.pickle"
    if not (reuse and path.exists()):
        path.write_bytes(pickle.dumps(draw_sample(language)))
    return pickle.loads(path.read_bytes())


class Choices:
    """The samples of all languages as arrays, with a row for each candidate."""

    def __init__(self, samples):
        scale, fixed = fitted("ranking")["scale"], fitted("learned_patterns")
        rows, facts, cases = [], [], []
        for language, sample in enumerate(samples):
            for counts, cores, own in sample:
                model = Model(estimate(counts, cores, is_learned=True))
                for *case, candidates in own:
                    for one in candidates:
                        features = model.few_features(one.lemma, one.entry_class, one.change)
                        offset = scale * (np.log(one.share) + features["lemma"])
                        offset -= sum(fixed[role] for role in one.roles if role not in ROLES)
                        roles = {role: -1 for role in one.roles if role in ROLES}
                        rows.append({name: scale * x for name, x in features.items()} | roles)
                        facts.append((len(cases), one.right, one.table % 2**31, offset))
                    cases.append((language, *case))
        self.names = list(
            dict.fromkeys([*fitted("ranking_few"), *ROLES, *(n for r in rows for n in r)])
        )
        self.features = np.array([[row.get(name, 0) for name in self.names] for row in rows])
        case, self.right, table, self.offset = map(np.array, zip(*facts, strict=True))
        self.language, self.is_ten, self.is_form, self.cells = np.array(cases, dtype=int).T
        self.tried, self.firsts, self.case = np.unique(case, return_index=True, return_inverse=True)
        self.table = np.unique(case * 2**31 + table, return_inverse=True)[1]
        share = self.right / self.cells[case]
        best = np.maximum.reduceat(share, self.firsts)[self.case]
        self.merit = best * np.exp(SHARPNESS * (share - best))
        self.merit *= np.where((best == 1) & (share < 1), NEAR_MISS, 1)
        self.merit += 1e-3

    def chances(self, scores):
        odds = np.exp(scores - np.maximum.reduceat(scores, self.firsts)[self.case])
        return odds / np.add.reduceat(odds, self.firsts)[self.case]

    def fit(self, is_counted):
        """Return the weights for the cases that count. The prior is half of `ranking_few`."""
        prior = np.array([fitted("ranking_few").get(name, 0) / 2 for name in self.names])
        # These offset the hand-set weights of the last resorts, so zero is no prior for them.
        pull = np.array([PULL / 10 if name.startswith("untried") else PULL for name in self.names])
        weight = np.maximum.reduceat(self.merit, self.firsts) * is_counted[self.tried]

        def loss(x):
            chances = self.chances(self.features @ x + self.offset)
            merit = np.add.reduceat(chances * self.merit, self.firsts)
            error = (chances - chances * self.merit / merit[self.case]) * weight[self.case]
            penalty = pull * (x - prior)
            value = penalty @ (x - prior) / 2 - weight @ np.log(merit)
            return value, error @ self.features + penalty

        least = [
            None if name in SIGNED else LEAST_ROLE_WEIGHT if name in ROLES else KEPT * own
            for name, own in zip(self.names, prior, strict=True)
        ]
        return minimize(
            loss, prior, jac=True, method="L-BFGS-B", bounds=[(x, None) for x in least]
        ).x

    def right_cells(self, scores):
        """Return for each case how many cells the first candidate has right."""
        joined = np.bincount(self.table, self.chances(scores))[self.table]
        right = np.zeros(len(self.cells))
        right[self.tried] = self.right[np.lexsort((-joined, self.case))[self.firsts]]
        return right

    def figures(self, right, is_ten, is_form):
        """Return the mean over the languages of the per cent of right tables and of right cells."""
        chosen = (self.is_ten == is_ten) & (self.is_form == is_form)
        each = [chosen & (self.language == number) for number in np.unique(self.language)]
        tables = np.mean([(right[some] == self.cells[some]).mean() for some in each])
        cells = np.mean([right[some].sum() / self.cells[some].sum() for some in each])
        return f"{100 * tables:.1f} / {100 * cells:.1f}"


def fit(languages=LANGUAGES, reuse=False, write=False):
    collect_garbage_rarely()
    choices = Choices(load(language, reuse) for language in languages)
    fold = choices.language % FOLDS
    left_out = sum(
        choices.right_cells(choices.features @ choices.fit(fold != n) + choices.offset)
        * (fold == n)
        for n in range(FOLDS)
    )
    weights = choices.fit(fold >= 0)
    plain = np.array([fitted("ranking_few").get(n, 1.5 * (n in ROLES)) for n in choices.names])
    results = {
        "[ranking_few] alone": choices.right_cells(choices.features @ plain + choices.offset),
        "Fitted on the other languages": left_out,
        "Fitted on all": choices.right_cells(choices.features @ weights + choices.offset),
    }
    kinds = [(is_ten, is_form) for is_form in (0, 1) for is_ten in (0, 1)]
    rows = [(name, *(choices.figures(right, *k) for k in kinds)) for name, right in results.items()]
    header = "Weights", "Lemma, 37 tables", "Lemma, 10", "Form, 37 tables", "Form, 10"
    report("Per cent of tables / of cells", header, rows)
    values = dict(zip(choices.names, weights, strict=True))
    save("learned_patterns", {role: values.pop(role) for role in ROLES}, write)
    save("ranking_factors", values, write)


if __name__ == "__main__":
    run_parts(__doc__, fit)
