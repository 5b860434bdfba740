"""Whole tables and harmony. Single forms of each class stand in csv/*forms.csv."""

import re
import tomllib

import pytest

from lexguess.grammar.entries import Entry
from lexguess.project import workspace_of


def cells(project, entry, tags, **options):
    return {form.form for form in project.inflect(entry, **options).forms if form.tags == tags}


def test_the_core_table_of_a_noun_is_its_cases(finnish):
    expected = """käsi käden kättä kädessä kädestä käteen kädellä kädeltä kädelle kätenä kädeksi
        kädettä kädet käsien käsiä käsissä käsistä käsiin käsillä käsiltä käsille käsinä käsiksi
        käsin käsittä käsineni käsinesi käsinemme käsinenne käsinensä käsineen"""
    table = finnish.inflect("kä{tds}{eiØ} tiili/n").forms
    assert {form.form for form in table} == set(expected.split())


def test_a_verbs_core_table_has_participles_only_in_the_nominative(finnish):
    assert cells(finnish, "sano /v", "+V+PCP2+PSS+SG+NOM") == {"sanottu"}
    assert cells(finnish, "sano /v", "+V+PCP2+PSS+SG+GEN") == set()
    assert cells(finnish, "sano /v", "+V+PCP2+PSS+SG+GEN", all=True) == {"sanotun"}


def test_only_an_adjectives_comitative_stands_without_a_possessive(finnish):
    assert cells(finnish, "iso /a", "+A+PL+COM") == {"isoine"}
    assert cells(finnish, "talo /n", "+N+PL+COM", all=True) == set()


def test_a_plural_headword_has_no_singular(finnish):
    table = finnish.inflect("saks{eiØ} housut/n")
    assert table.lemma == "sakset"
    assert {form.tags.split("+")[2] for form in table.forms} == {"PL"}


@pytest.mark.parametrize(
    ("entry", "form"),
    [
        ("kesä{§}lom{aØe} /n", "kesälomalla"),
        ("maan{§}t{iØ}e maa/n", "maantiellä"),
        ("4H-{§}kerho /n", "4H-kerholla"),
        ("Oulun {§}t{iØ}e maa/n", "Oulun tiellä"),
        ("vaa'an{§}kiel{eiØ} pieni/n", "vaa'ankielellä"),
        ("drive-in{ieØ} /n", "drive-inillä"),
        ("amatöör{ie} /n", "amatöörillä"),
        ("Ulv{ie} /n", "Ulvilla"),
        ("ALV{§}{E} DNA/n", "ALV:llä"),
    ],
)
def test_harmony_follows_the_last_harmonic_vowel_of_the_last_part(finnish, entry, form):
    assert cells(finnish, entry, "+N+SG+ADE") == {form}


def test_a_compound_is_compared_like_its_last_part(finnish):
    found = cells(finnish, "iki{§}vanh{aoe} /a", "+A+CMP+SG+NOM", all=True)
    assert found == {"ikivanhempi"}


def test_older_forms_need_the_archaic_style(finnish, archaic_finnish):
    assert cells(finnish, "ratke katke-A/v", "+V+PRES+ACT+3SG") == {"ratkeaa"}
    assert cells(archaic_finnish, "ratke katke-A/v", "+V+PRES+ACT+3SG") == {"ratkeaa", "ratkee"}


def test_both_parts_of_nuoripari_inflect(finnish):
    assert finnish.generate("nuoripari+N+SG+ALL+PX1SG") == ["nuorelleparilleni"]
    assert finnish.analyze("nuoriparille") == ["nuori#pari+N+SG+ALL"]  # Only a free compound.


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("minut", "minä+PRON+SG+ACC"),
        ("kenellekään", "kukaan+PRON+SG+ALL"),
        ("emmekö", "ei+V+1PL+KO"),
        ("kanssani", "kanssa+PCLE+PX1SG"),
        ("parempi", "hyvä+A+CMP+SG+NOM"),
        ("Turussa", "Turku+N+SG+INE"),
        ("kahtakymmentä", "kaksikymmentä+NUM+SG+PAR"),
    ],
)
def test_closed_classes_and_names_are_analyzed(finnish, word, analysis):
    assert analysis in finnish.analyze(word)


def test_every_tag_has_a_readable_name(finnish):
    names = tomllib.loads((finnish.folder / "lexguess.toml").read_text(encoding="utf-8"))
    tags = {tag for tag, name in names["tag_names"].items() if "…" not in name}
    letters = workspace_of(finnish).grammar.analyzer.spelling(generating=True)
    lexc = (finnish.folder / "build/analyzer.lexc").read_text(encoding="utf-8")
    assert {*re.findall(r"\+[A-Z1-4]+", lexc), "+DER", "+TRUNC"} == tags
    assert all(tag in letters for tag in tags)


def test_check_finds_nothing_to_say(finnish):
    assert finnish.check() == []


@pytest.mark.parametrize("text", ["pur{kØ}{aØe} /v", "iso /a{§}äi{td}i /n"])
def test_one_cell_alone_has_the_forms_that_it_has_in_the_whole_table(finnish, text):
    inflector, entry = workspace_of(finnish).grammar.inflector, Entry.parse(text)
    table = inflector.table(entry, everything=True)
    assert len(table) > 200
    for tags, _ in table[:: len(table) // 50]:
        assert set(inflector.forms(entry, tags)) == {form for t, form in table if t == tags}
