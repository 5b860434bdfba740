"""Fit how a corpus reranks the candidates of a word: [frequencies] and [evidence].

The loss is that of a conditional logit on words that their project has not seen: Kotus words
from a form, and those of TABLES from their lemma. Nelder-Mead searches the frequency model's
numbers, and the coefficients are fitted anew at each of its steps. The cells' shares stay as the
numbers in use estimate them. An L2 penalty pulls everything towards the hand-set values below:
without it, some sets gain at the cost of others.

To add a language, add a row to TABLES. To add a feature, add it to `evidence.Features`, and to the
parameter file as 0.
"""

import random
from collections import namedtuple
from functools import cache
from math import log

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax

from benchmarks.common import data_folder, report, run_parts, work_folder
from benchmarks.harvest_judge import half
from benchmarks.held_out import held_out_project, kotus_words
from benchmarks.learning import learned, write_tables
from fitting.logit import fit_logit
from fitting.saving import save
from lexguess.operations.corpora import load_corpus
from lexguess.project import workspace_of
from lexguess.ranking import frequencies
from lexguess.ranking.evidence import Features, attested, features, observe
from lexguess.reading.inflection_tables import read_inflection_tables, tags

TABLES = {
    # The file, the corpus, and how many of the tables the project learns from.
    "de-nouns": ("wiktionary/de-nouns.train.tsv.gz", "wordfreq:de", 1400),
    "de-verbs": ("wiktionary/de-verbs.train.tsv.gz", "wordfreq:de", 900),
    "es-verbs": ("wiktionary/es-verbs.train.tsv.gz", "wordfreq:es", 2000),
    "fi-nominals": ("wiktionary/fi-nominals.train.tsv.gz", "wordfreq:fi", 3000),
    "fi-verbs": ("wiktionary/fi-verbs.train.tsv.gz", "wordfreq:fi", 3000),
    "sv-nouns": ("saldo/sv-nouns.tsv.gz", "wordfreq:sv", 100),
}
HAND_SET_MODEL = frequencies.Parameters(noise_scale=0.8, zipf_slope=0.5, surprisal=4.0)
HAND_SET = {
    "prior": 0.55,
    "clipped_prior": 0.45,
    "lemma_support": 1.6,
    "support_gap": -1.8,
    "has_lemma": 1.0,
    "outdone": -1.0,
    "subsumed": -0.8,
}
CENTRE = np.array([HAND_SET.get(name, 0.0) for name in Features._fields])
PULL, MODEL_PULL = 100, 1000
"""The frequency model is held tighter, since it also serves the harvest, which the loss omits."""

Trial = namedtuple("Trial", "corpus word weights observed is_right")


def trial(corpus, word, guesses, right_tables):
    """Return the trial, unless the corpus cannot change whether the first guess is right."""
    is_right = np.array([set(corpus.inflector.table(g.entry)) in right_tables for g in guesses])
    if is_right.all() or not is_right.any() or any(guess.known for guess in guesses):
        return None
    weights = {guess.entry: -log(guess.probability) for guess in guesses}
    observed = dict(zip(weights, observe(corpus, weights), strict=True))
    is_seen = any(one.attested for one in observed.values())
    return Trial(corpus, word, weights, observed, is_right) if is_seen else None


def cached_corpus(workspace, source):
    corpus = load_corpus(workspace, source)
    corpus.entries_with = cache(corpus.entries_with)
    corpus.inflector.lemmas = cache(corpus.inflector.lemmas)
    return corpus


def kotus_trials(sample):
    """A form that another listed word has too is left out, since both answers are right."""
    project, words = held_out_project(work_folder("harvest-held-out"))
    workspace = workspace_of(project)
    corpus = cached_corpus(workspace, "wordfreq:fi")
    listed = {x.entry for lexemes in kotus_words(project).values() for x in lexemes}
    for word in [word for word in words if not half(word)][:sample]:
        entries = [lexeme.entry for lexeme in words[word]]
        if seen := sorted({form for entry in entries for form in attested(corpus, entry)}):
            form = random.Random(word).choice(seen)
            right = [set(corpus.inflector.table(entry)) for entry in entries]
            guesses = workspace.guesser.guess([form])
            if all(guess.lemma == word for guess in guesses if guess.entry in listed):
                yield trial(corpus, form, guesses, right)


def table_trials(name, sample):
    file, source, size = TABLES[name]
    tables = read_inflection_tables(data_folder() / file)
    if ".train." not in file:
        tables = [table for table in tables if not half(table.lemma)]
    tables = random.Random(0).sample(tables, len(tables))
    path = write_tables(work_folder("fitting", keep=True) / f"{name}.tsv", tables[:size])
    workspace = workspace_of(learned(f"fitting-{name}", path)[0])
    corpus = cached_corpus(workspace, source)
    for table in tables[size : size + sample]:
        right = {(tags(cell), form) for cell, form in table.cells if form}
        yield trial(corpus, table.name, workspace.guesser.guess([table.name], lemma=True), [right])


def cases_of(trials, model):
    """Return each trial's features under a frequency model, and which candidates are right."""
    table, cases = frequencies.log_likelihoods.__wrapped__(model), []
    for corpus, word, weights, observed, is_right in trials:
        by_rate = np.array([table[one.bins].sum(axis=0) for one in observed.values()])
        supports = dict(zip(observed, frequencies.support(by_rate, model).tolist(), strict=True))
        found = features(corpus, weights, [word], observed, supports)
        cases.append((np.array([found[entry] for entry in weights]), is_right / is_right.sum()))
    return cases


def log_loss(cases, coefficients):
    return -sum(right @ log_softmax(rows @ coefficients) for rows, right in cases)


def fit_coefficients(cases):
    return fit_logit(cases, CENTRE, PULL, CENTRE)


def fit_model(trials):
    """Search the logarithms of the model's numbers, as multiples of the hand-set ones."""

    def model_at(logs):
        return frequencies.Parameters(*(np.exp(logs) * HAND_SET_MODEL).tolist())

    def loss(logs):
        cases = cases_of(trials, model_at(logs))
        coefficients = fit_coefficients(cases)
        penalty = PULL * sum((coefficients - CENTRE) ** 2) + MODEL_PULL * sum(logs**2)
        return log_loss(cases, coefficients) + penalty / 2

    size = len(HAND_SET_MODEL)
    simplex = np.vstack([np.zeros(size), 0.1 * np.eye(size)])
    options = {"initial_simplex": simplex, "xatol": 0.02, "fatol": 0.3}
    return model_at(minimize(loss, simplex[0], method="Nelder-Mead", options=options).x)


def summary(cases, coefficients):
    hits = [right[np.argmax(rows @ coefficients)] > 0 for rows, right in cases]
    return f"{np.mean(hits):.1%}", f"{log_loss(cases, coefficients) / len(cases):.3f}"


def evidence(sets=("kotus", *TABLES), sample=1500, write=False):
    drawn = {x: kotus_trials(sample) if x == "kotus" else table_trials(x, sample) for x in sets}
    by_set = {name: list(filter(None, trials)) for name, trials in drawn.items()}
    everything = [one for trials in by_set.values() for one in trials]
    model = fit_model(everything)
    coefficients = fit_coefficients(cases_of(everything, model))
    rows = (
        (
            name,
            len(trials),
            *summary(cases_of(trials, HAND_SET_MODEL), CENTRE),
            *summary(cases_of(trials, model), coefficients),
        )
        for name, trials in by_set.items()
    )
    header = "Set", "Words", "First, hand-set", "Log loss", "First, fitted", "Log loss"
    report("On the training words", header, rows)
    save("frequencies", model._asdict(), write)
    save("evidence", Features(*coefficients)._asdict(), write)


if __name__ == "__main__":
    run_parts(__doc__, evidence)
