"""Fit the harvest's two models: [harvest_reranking], and then [harvest_score] on its winners.

The Finnish project harvests wordfreq's list, or its commonest --types words. The labels are those
of benchmarks/harvest_judge.py, on the half of the lemmas that is not the test. The reranking is a
conditional logit, and the score a logistic regression. An L2 penalty pulls both towards the values
below: the ranking weights have seen the listed lemmas, and other languages have no labels here.

To add a feature, add it to the model's `Features`, and to the parameter file as 0.
"""

from itertools import islice

import numpy as np
import wordfreq
from scipy.special import softmax

from benchmarks.common import ROOT, run_parts, work_folder
from benchmarks.harvest import CORPUS, make_judge
from benchmarks.harvest_judge import half, is_verb
from fitting.logit import fit_logit
from fitting.saving import save
from lexguess import Project
from lexguess.harvesting import reranking, scores
from lexguess.harvesting.search import cover_corpus
from lexguess.operations.corpora import load_corpus
from lexguess.operations.harvesting import looked_up
from lexguess.project import workspace_of
from lexguess.workers import unmetered

RERANKING_CENTRE = {
    "support": 1.3,
    "words": 1.0,
    "log_mass": 1.0,
    "has_lemma": 1.5,
    "has_head": 2.0,
    "lemma_weight": -0.7,
    "inflection_weight": -1.3,
}
SCORE_CENTRE = {
    "intercept": 0.48,
    "support": 1.3,
    "log_words": 0.38,
    "log_mass": 0.26,
    "has_lemma": 0.72,
    "has_head": 1.11,
    "inflection_weight": -0.44,
    "letter_weight": -0.52,
    "commoner_neighbour": -0.13,
}
RERANKING_PULL, SCORE_PULL = 1000, 3000
UNLISTED = 0.1
"""The weight of a nominal that Kotus does not list. Whether it is real, Voikko only hints."""


def right_entries(entries, judge):
    """Return which entries of a list may be right, and how much that label weighs."""
    verdicts = [
        (lemma in judge.listed or judge.is_base_form(lemma)) and judge.is_right(str(entry), lemma)
        for entry, lemma, _ in entries
    ]
    if True in verdicts:
        return np.array([verdict is True for verdict in verdicts]), 1
    return np.array([verdict is None for verdict in verdicts]), UNLISTED


def fit_reranking(reranker, judge):
    """Where several entries of a list are right, they share its count as the centre would."""
    # The last column is the tables' own weight, whose coefficient is fixed.
    centre = [*(RERANKING_CENTRE.get(name, 0.0) for name in reranking.Features._fields), -1]
    bounds = [(None, None)] * (len(centre) - 1) + [(-1, -1)]
    in_use, cases = reranker.coefficients, []
    for span in reranker.spans.tolist():
        found = reranker.hypotheses(*span)
        if not found or half(found[0].decoded.lemma):
            continue
        is_right, weight = right_entries((x.decoded for x in found), judge)
        is_right &= [not half(x.decoded.lemma) for x in found]
        if is_right.any() and not is_right.all():
            rows = np.array([(*x.features, x.weight + np.dot(x.features, in_use)) for x in found])
            cases.append((rows, weight * softmax(np.where(is_right, rows @ centre, -np.inf))))
    fitted = fit_logit(cases, centre, RERANKING_PULL, centre, bounds=bounds)
    return reranking.Features(*fitted[:-1].tolist())


def fit_score(winners, corpus, judge):
    """A winner counts as far as it is the right entry of its list."""
    centre = [SCORE_CENTRE.get(name, 0.0) for name in scores.Features._fields]
    cases = []
    for winner, features in zip(winners, scores.features(winners, corpus), strict=True):
        if half(winner.lemma):
            continue
        if is_verb(entry := str(winner.entry)):
            real, weight = judge.is_right(entry, winner.lemma), 1
        elif winner.lemma in judge.listed:
            real, weight = 1, 1
        else:
            real, weight = max(judge.is_base_form(winner.lemma), 0.5), UNLISTED
        counts = weight * winner.probability * np.array([real, 1 - real])
        cases.append(([features, np.zeros(len(features))], counts))
    return scores.Features(*fit_logit(cases, centre, SCORE_PULL, centre))


def commonest_words(types):
    counts = dict(islice(wordfreq.get_frequency_dict("fi").items(), types))
    path = work_folder("fitting", keep=True) / "fi-commonest.tsv"
    path.write_text("".join(f"{word}\t{round(n * 1e9)}\n" for word, n in counts.items()), "utf-8")
    return path


def harvest(types=0, write=False):
    project = Project(ROOT)
    workspace, judge = workspace_of(project), make_judge(project)
    corpus = load_corpus(workspace, commonest_words(types) if types else CORPUS)
    with looked_up(workspace, corpus, unmetered) as decoder:
        reranker = cover_corpus(corpus, decoder, unmetered)
        reranker.winners(unmetered)  # This finds the heads of compounds.
        reranker.coefficients = fit_reranking(reranker, judge)
        winners = reranker.winners(unmetered)
    save("harvest_reranking", reranker.coefficients._asdict(), write)
    save("harvest_score", fit_score(winners, corpus, judge)._asdict(), write)


if __name__ == "__main__":
    run_parts(__doc__, harvest)
