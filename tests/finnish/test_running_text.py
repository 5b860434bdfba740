"""Compounds, numbers, derivations and closed classes in the shipped project."""

import pytest


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("kissakoira", "kissa#koira+N+SG+NOM"),
        ("viinintuottajat", "viinin#tuottaja+N+PL+NOM"),
        ("hevosmiehellä", "hevos#mies+N+SG+ADE"),
        ("kissa-allas", "kissa-#allas+N+SG+NOM"),
        ("kalatiellä", "kala#tie+N+SG+ADE"),
        ("Linux-kone", "Linux-#kone+N+SG+NOM"),
        ("mp3-soitin", "mp3-#soitin+N+SG+NOM"),
        ("kissa-", "kissa-+TRUNC"),
        ("15", "15+NUM+SG+NOM"),
        ("5:n", "5+NUM+SG+GEN"),
        ("25:ssä", "25+NUM+SG+INE"),
        ("200:aan", "200+NUM+SG+ILL"),
        ("3:nneksi", "3.+NUM+SG+TRA"),
        ("3,6:ta", "3,6+NUM+SG+PAR"),
        ("50%:n", "50%+NUM+SG+GEN"),
        ("1980-luvulla", "1980-#luku+N+SG+ADE"),
        ("kahdellekymmenelleviidelle", "kaksikymmentäviisi+NUM+SG+ALL"),
        ("sadannenkahdennentoista", "sadaskahdestoista+NUM+SG+GEN"),
        ("parilletuhannelle", "parituhatta+NUM+SG+ALL"),
        ("XYZ:ssa", "XYZ+N+SG+INE"),
        ("NATO:on", "NATO+N+SG+ILL"),
        ("UNICEF:ille", "UNICEF+N+SG+ALL"),
        ("MTV3:lla", "MTV3+NUM+SG+ADE"),
        ("J.", "J.+ABBR"),
        ("§:ssä", "§+N+SG+INE"),
        ("kaikkine", "kaikki+PRON+PL+COM"),
        ("km:ä", "km+N+SG+PAR"),
        ("COVID-19", "COVID-19+ABBR"),
        ("esim.", "esim.+ABBR"),
        ("vihreästi", "vihreästi+PCLE+DER"),
        ("kissattomuuden", "kissattomuus+N+SG+GEN+DER"),
        ("purkajalle", "purkaja+N+SG+ALL+DER"),
        ("kädetön", "kädetön+A+SG+NOM+DER"),
        ("hameellinen", "hameellinen+A+SG+NOM+DER"),
        ("tamperelaisia", "tamperelainen+A+PL+PAR+DER"),
        ("jollekullekin", "joku+PRON+SG+ALL+KIN"),
        ("miksemmehän", "miksei+V+1PL+HAN"),
        ("takananikin", "takana+PCLE+PX1SG+KIN"),
    ],
)
def test_a_word_is_analyzed_and_generated(finnish, word, analysis):
    assert analysis in finnish.analyze(word)
    assert word in finnish.generate(analysis)


@pytest.mark.parametrize(
    "word",
    [
        *("kissaallas", "kissallakoira", "hevonenmies", "kalatiella", "blorf-kone"),
        *("5:ssa", "8:ssä", "kahdellekymmenenviidelle", "kätetön", "tamperelaisiä"),
    ],
)
def test_a_misformed_word_has_no_analysis(finnish, word):
    assert finnish.analyze(word) == []


def test_of_the_short_words_only_the_usual_ones_compound(finnish):
    assert finnish.analyze("kissapuussa") == ["kissa#puu+N+SG+INE"]
    assert finnish.analyze("ien") == ["ien+N+SG+NOM"]
    assert finnish.analyze("ienkissa") == finnish.analyze("kissaikenen") == []
    assert finnish.analyze("ien-kissa") == ["ien-#kissa+N+SG+NOM"]


def test_a_dash_is_kept_in_a_range_and_is_a_hyphen_elsewhere(finnish):
    assert finnish.analyze("10\u201315") == ["10\u201315+NUM+SG+NOM"]
    assert finnish.analyze("kissa\u2013allas") == ["kissa-#allas+N+SG+NOM"]


@pytest.mark.parametrize(
    ("entry", "forms"),
    [
        ("analyys{ie} /n", {"analyysia", "analyysiä"}),
        ("arkkiteh{td}{ie} /n", {"arkkitehtia", "arkkitehtiä"}),
        ("amatöör{ie} /n", {"amatööriä"}),
        ("tyyl{ie} /n", {"tyyliä"}),
    ],
)
def test_only_some_loans_have_both_harmonies(finnish, entry, forms):
    table = finnish.inflect(entry).forms
    assert {form for tags, form in table if tags == "+N+SG+PAR"} == forms


def test_an_uninflected_word_is_proposed(finnish):
    assert "tsiisus /x" in [str(one.entry) for one in finnish.guess("tsiisus", top=5)]


def test_a_boundary_stays_when_another_word_joins_the_list(entries, convert):
    assert entries("kalavene 48") == ["kala{§}vene hame/n"]
    assert str(convert("kalavene 48", "kumivene 48")[0].entries[0]) == "kala{§}vene hame/n"


def test_a_first_part_that_is_a_word_beats_a_longer_last_part(convert):
    found = convert("viikkolehti", "kolehti 5*F")[0]
    assert list(map(str, found.entries)) == ["viikko{§}leh{td}{eiØ} /n"]


@pytest.mark.parametrize(("word", "name"), [("Smith", "Smith"), ("Öörnbergin", "Öörnberg")])
def test_an_unknown_name_is_guessed(finnish, word, name):
    assert any(one.startswith(f"{name}+N") for one in finnish.analyze(word, guess=True))
