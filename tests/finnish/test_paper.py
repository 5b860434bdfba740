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


def test_rekisteroity_is_a_participle_of_another_verb(finnish):
    found = candidates(finnish, "rekisteröity")
    assert "rekisterö{iØ} /v" in found
    assert "rekisteröi{td}y /v" not in found


@pytest.mark.parametrize("line", ["purkaa V02*", "purkaa 53*D"])
def test_both_dictionaries_give_purkaa_one_entry(entries, line):
    assert entries(line) == ["pur{kØ}{aØe} /v"]


def test_hakkeroiden_may_inflect_like_voida_or_like_haravoida(finnish):
    assert {"hakkero{iØ} /v", "hakkero haravo-i/v"} <= candidates(finnish, "hakkeroiden")


def test_a_weak_form_leaves_the_gradation_open(finnish):
    expected = {"pur{kØ}{aØe} /v", "pur{aØe} /v"}
    assert expected <= candidates(finnish, "puramme")


@pytest.mark.parametrize(
    ("form", "possible", "impossible"),
    [
        ("puramme", "pur{kØ}{aØe} /v", "pur{kØ}{aoe} /v"),
        ("puramme", "pur{aØe} housut/n", "pur{aoe} housut/n"),
        ("plaivamme", "plaiv{aoe} /v", "plaiv{aØe} /v"),
        ("pluisti", "pluist{aØe} /v", "pluist{äØe} /v"),
        ("pluissapiti", "pluissapi{td}{äØe} /v", "pluissapi{td}{aoe} /v"),
        ("bugaa", "buga sala-A/v", "bug{gØ}a sala-A/v"),
        ("plestin", "plest{äØe} /v", "plest{aØe} /v"),
        ("plattoon", "plat{tØ}o /n", "platto /n"),
        ("mäkivät", "mä{kØ}{iØ} /v", "mä nä-ke/v"),
        ("ploirille", "ploir{aØe} /n", "ploir{äØe} /n"),
        ("plunnanpesille", "plunnanpes{äØe} /n", "plunnanpes{äöe} /n"),
    ],
)
def test_no_entry_is_guessed_in_a_shape_that_its_class_lacks(finnish, form, possible, impossible):
    assert candidates(finnish, form) & {possible, impossible} == {possible}


def test_an_analysis_names_the_surface_lemma(finnish):
    assert "iätä+V+PAST+ACT+1SG" in finnish.analyze("ikäsin")


def test_a_negative_form_removes_the_wider_entry(archaic_finnish):
    both = archaic_finnish.guess(["brassata", "brassasin"])
    assert {str(candidate.entry) for candidate in both} == {"brassa sala-A/v", "brassa pala-V/v"}
    left = archaic_finnish.guess(["brassata", "brassasin"], wrong=["brassajaa"])
    assert [str(candidate.entry) for candidate in left] == ["brassa sala-A/v"]
