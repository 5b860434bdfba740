from itertools import product

import numpy as np
import pytest

from fitting.ranking import FEW, PRIOR, Choices, Logit
from fitting.ranking_samples import draw_sample
from lexguess import Project
from lexguess.grammar.entries import Entry
from lexguess.guessing.scoring import Word
from lexguess.parameters import fitted
from lexguess.project import workspace_of


def verb(lemma):
    """In this English, the verbs with an a double their last letter."""
    return Word(lemma, (Entry(lemma + "{DOUBLE}" * ("a" in lemma), "/v"),))


@pytest.fixture(scope="module")
def choices(tmp_path_factory):
    project = Project.init(tmp_path_factory.mktemp("fit") / "english", "english")
    lemmas = list(map("".join, product("bf", "lr", "aiou", "bgmnp")))
    rows = (f"{lemma} {'VD' if 'a' in lemma else 'V'}\n" for lemma in lemmas[::3])
    (project.folder / "words.txt").write_text("".join(rows), encoding="utf-8")
    project.train(project.folder / "words.txt")
    return project, Choices(draw_sample(project, list(map(verb, lemmas[1::3]))))


def test_the_fit_scores_a_word_as_the_guesser_does(choices):
    project, sample = choices
    guesses = workspace_of(project).guesser.guess(["blag"], (), True, frozenset(["+Verb"]))
    (right,) = (guess for guess in guesses if guess.entry == verb("blag").entries[0])
    losses, _ = sample.outcomes({(table, name): fitted(table)[name] for table, name in PRIOR})
    assert np.exp(-losses[0]) == pytest.approx(right.probability)


def test_the_fit_raises_the_weight_of_the_feature_that_decides(choices):
    _, sample = choices
    numbers, _ = Logit([sample]).fit(width=0.3)
    assert numbers[FEW, "kind_by_vowels"] > PRIOR[FEW, "kind_by_vowels"] + 0.01
    assert sample.outcomes(numbers)[0].mean() < sample.outcomes(PRIOR)[0].mean()
