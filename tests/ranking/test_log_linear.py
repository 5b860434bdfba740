from itertools import product

from lexguess.grammar.entries import Entry
from lexguess.ranking.estimates import estimate
from lexguess.ranking.features import change
from lexguess.ranking.model import Model
from lexguess.ranking.weights import count_entries

STARTS = [a + b for a, b in product("bdfgkpstv", "jlmnr")]


def weights(model, lemma, *stems):
    return [model.kind_weight(lemma, "/n", change(lemma, stem)) for stem in stems]


def test_a_change_that_some_vowels_always_have_outweighs_an_ending_that_never_showed_it():
    plain = map("".join, product(STARTS, "aeiou", ["ssta", "llka", "rrpa", "nnda", "mmba"]))
    changing = map("".join, product(STARTS, ["ua"], ["hkka", "jjva"]))
    entries = [(Entry(lemma, "/n"), lemma) for lemma in plain]
    entries += [(Entry(lemma.replace("ua", "u{O}"), "/n"), lemma) for lemma in changing]
    model = Model(estimate(count_entries(entries), {"/n": [("+N", "", "")]}))
    changed, kept = weights(model, "ruassta", "ru{O}ssta", "ruassta")
    assert changed < kept
    changed, kept = weights(model, "rassta", "r{O}ssta", "rassta")
    assert kept < changed


def test_among_few_words_the_order_of_vowels_and_consonants_tells_the_class():
    light, heavy = ["pata", "kesa", "mila", "nura"], ["porka", "kelma", "munda", "nirva"]
    entries = [(Entry(lemma, "light/n"), lemma) for lemma in light]
    entries += [(Entry(lemma, "heavy/n"), lemma) for lemma in heavy]
    model = Model(
        estimate(count_entries(entries), {"light/n": [("+N", "", "")], "heavy/n": [("+N", "", "")]})
    )

    def lead_of_heavy(lemma):
        return model.kind_weight(lemma, "light/n", ">") - model.kind_weight(lemma, "heavy/n", ">")

    assert lead_of_heavy("solba") > 0.3
    assert lead_of_heavy("soba") < -0.3
