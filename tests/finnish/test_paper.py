"""Examples from Koskenniemi (2018), "Guessing lexicon entries using finite-state methods"."""

import csv
from pathlib import Path

import pytest

LINES = Path(__file__).with_name("paper-verbs.tsv").read_text(encoding="utf-8").splitlines()
VERBS = list(csv.DictReader((line for line in LINES if line[0] != "#"), delimiter="\t", restval=""))


def candidates(project, form):
    return {str(candidate.entry) for candidate in project.guess([form], top=0)}


def check(project, verb, forms):
    inflection = project.inflect(verb["entry"])
    assert inflection.lemma == verb["lemma"]
    assert set(forms) <= {form.form for form in inflection.forms}
    assert [form for form in forms if verb["entry"] not in candidates(project, form)] == []


@pytest.mark.parametrize("verb", VERBS, ids=lambda verb: verb["lemma"])
def test_an_entry_has_the_attested_forms_and_is_guessed_from_each(finnish, archaic_finnish, verb):
    check(finnish, verb, verb["forms"].split())
    check(archaic_finnish, verb, verb["archaic forms"].split())


@pytest.mark.parametrize("line", ["purkaa V02*", "purkaa 53*D"])
def test_both_dictionaries_give_purkaa_one_entry(entries, line):
    assert entries(line) == ["pur{kØ}{aØe} /v"]


def test_hakkeroiden_may_inflect_like_voida_or_like_haravoida(finnish):
    assert {"hakkero{iØ} /v", "hakkero haravo-i/v"} <= candidates(finnish, "hakkeroiden")


def test_a_weak_form_leaves_the_gradation_open(finnish):
    expected = {"pur{kØ}{aØe} /v", "pur{aØe} /v"}
    assert expected <= candidates(finnish, "puramme")


def test_an_analysis_names_the_surface_lemma(finnish):
    assert "iätä+V+PAST+ACT+1SG" in finnish.analyze("ikäsin")


def test_a_negative_form_removes_the_wider_entry(archaic_finnish):
    both = archaic_finnish.guess(["brassata", "brassasin"])
    assert {str(candidate.entry) for candidate in both} == {"brassa sala-A/v", "brassa pala-V/v"}
    left = archaic_finnish.guess(["brassata", "brassasin"], wrong=["brassajaa"])
    assert [str(candidate.entry) for candidate in left] == ["brassa sala-A/v"]
