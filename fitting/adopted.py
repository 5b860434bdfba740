"""Fit the ranking of an adopted grammar's candidates: a conditional logit over their tables.

The words are hidden from the projects that `benchmarks.adopting` makes with seed 0, and none is
among those that it reports on. With --reuse, those of its last run serve. It needs Debian's hfst.
"""

import random
from unittest.mock import patch

import numpy as np

from benchmarks.adopting import adopted
from benchmarks.common import run_parts
from benchmarks.real_grammars import GRAMMARS, SMALL, removed_lines
from fitting.logit import fit_logit
from fitting.saving import save
from lexguess import Project
from lexguess.guessing.scoring import Word, hint
from lexguess.machine import collect_garbage_rarely
from lexguess.operations.evaluation import folds
from lexguess.parameters import fitted
from lexguess.project import workspace_of

MODEL = "adopted_ranking"
RIVALS, STEP, PULL = 14, 0.05, 10.0
REPORTED_SEEDS = 1, 2


def hidden_words(grammar, workspace, size):
    outline = workspace.grammar.sources.outline
    seeds = REPORTED_SEEDS * (grammar.name in SMALL)
    reported = {outline.entry(x.morph) for seed in seeds for x in removed_lines(grammar, seed)}
    lexemes = workspace.grammar.lexemes
    sample = map(lexemes.__getitem__, random.Random(100).sample(range(len(lexemes)), 5 * size))
    return [
        Word(x.lemma, (x.entry,))
        for x in sample
        if x.entry not in reported and outline.home(x.entry) in grammar.parts_of_speech
    ][:size]


def case(guesser, entry, word, is_lemma):
    """Return the features of the best entry with each table, and which is right.

    The first column is the part of the score that is not fitted. The score is nearly linear in
    the scale, and is made so about the one in use.
    """
    table, numbers = guesser.inflector.table, fitted(MODEL)
    query = [word], (), is_lemma, hint(guesser, entry) if is_lemma else frozenset()
    rivals = sorted(guesser.rivals(*query), key=lambda rival: rival[0])[:RIVALS]
    with patch.object(guesser, "scale", numbers["scale"] + STEP):
        heavier = {rival[1]: rival[0] for rival in guesser.rivals(*query)}
    rows = {}
    for weight, rival, *_ in rivals:
        if str(rival) in guesser.lexicon.entries:
            return None  # It leads whatever the weights are.
        features = guesser.tagged.analogy.features(rival, is_lemma)
        features["scale"] = (weight - heavier[rival]) / STEP
        rest = -weight - sum(numbers[name] * value for name, value in features.items())
        rows.setdefault(frozenset(table(rival)), [rest, *(features.get(x, 0) for x in numbers)])
    right = frozenset(table(entry))
    return (list(rows.values()), [forms == right for forms in rows]) if right in rows else None


def cases_of(grammar, size, reuse):
    workspace = workspace_of(Project(adopted(grammar.name, 0, reuse)[0] / "project"))
    words, chance = hidden_words(grammar, workspace, size), random.Random(100)
    for guesser, places, _ in folds(workspace, words):
        for word in map(words.__getitem__, places):
            (entry,) = word.entries
            if table := guesser.inflector.table(entry):
                yield case(guesser, entry, word.lemma, True)
                yield case(guesser, entry, chance.choice(table).form, False)


def fit(size=250, reuse=False, write=False):
    collect_garbage_rarely()
    cases = [x for grammar in GRAMMARS.values() for x in cases_of(grammar, size, reuse) if x]
    numbers = fitted(MODEL)
    bounds = [(1, 1), *[(None, None)] * len(numbers)]
    found = fit_logit(cases, np.array([1, *numbers.values()]), PULL, bounds=bounds)
    save(MODEL, dict(zip(numbers, found[1:], strict=True)), write)


if __name__ == "__main__":
    run_parts(__doc__, fit)
