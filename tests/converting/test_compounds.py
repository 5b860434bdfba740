"""Compounds that inflect like their last part."""

import pytest


def first(conversions):
    return conversions[0].entries, conversions[0].note


def forms(project, entry):
    return {form.tags: form.form for form in project.inflect(entry).forms}


@pytest.mark.parametrize("code", ["", "50"])
def test_a_compound_takes_the_entry_of_a_last_part_further_down_the_list(convert, code):
    found = convert(f"kesäalku|{code}", "alku|1*D")
    assert first(found) == (("kesä{§}al{kØ}u /n",), "last part: alku")
    assert found[0].problem is None


def test_harmony_follows_the_last_part(compounding):
    assert forms(compounding, "kala{§}vene /n")["+N+SG+INE"] == "kalavenessä"
    assert forms(compounding, "kesä{§}talo /n")["+N+SG+INE"] == "kesätalossa"


@pytest.mark.parametrize(("word", "entry"), [("kesätalo", "talo /n"), ("kesävene", "vene /n")])
def test_the_last_part_may_be_a_headword_or_a_written_entry_of_the_project(convert, word, entry):
    assert convert(word)[0].entries == ("kesä{§}" + entry,)


def test_the_list_wins_over_the_lexicon(convert):
    assert convert("kesätalo", "talo|1|adjective")[0].entries == ("kesä{§}talo /a",)


def test_the_longest_ending_wins(convert):
    assert convert("merikala", "ala|1", "kala|1")[0].note == "last part: kala"


def test_a_compound_can_be_the_last_part_of_a_longer_one(convert):
    found = convert("isokesätalo", "kesätalo")
    assert first(found) == (("iso{§}kesä{§}talo /n",), "last part: kesätalo")


@pytest.mark.parametrize("word", ["kesäio", "talo"])
def test_an_ending_needs_three_letters_and_something_before_it(convert, word):
    conversion, _ = convert(word, "io|1")
    assert conversion.entries == ()
    assert "no ending of it is in the list or the lexicon" in conversion.problem


def test_the_last_part_has_the_same_part_of_speech(convert):
    parts = "sanoa|52|verb", "anoa|1|noun"
    assert convert("irtisanoa||verb", *parts)[0].entries == ("irti{§}sano /v",)
    assert convert("irtisanoa||noun", *parts)[0].entries == ("irtis{§}anoa /n",)
    assert "as adjective" in convert("irtisanoa||adjective", *parts)[0].problem


def test_a_last_part_with_two_codes_gives_two_entries(convert):
    conversion = convert("kesäalku", "alku|1*(D)")[0]
    assert conversion.entries == ("kesä{§}al{kØ}u /n", "kesä{§}alku /n")
    assert conversion.problem is None


def test_a_word_that_is_listed_with_a_hyphen_before_it_is_a_last_part(convert):
    assert convert("monipuoli", "-puoli|1")[0].entries == ("moni{§}puoli /n",)


def test_a_headword_that_failed_is_no_last_part(convert):
    assert convert("kesäkala", "kala|1*D")[0].entries == ()


def test_a_class_of_simple_words_takes_the_compounds_of_its_words(convert):
    assert first(convert("kalakivi|3", "kivi|3")) == (("kala{§}kivi /n",), "last part: kivi")
    assert "fits no pattern" in convert("kesäalku|3", "alku|1*D")[0].problem


def test_a_compound_with_its_own_class_gets_a_boundary_where_harmony_needs_one(convert):
    assert first(convert("talovene|1")) == (("talo{§}vene /n",), "last part: vene")
    assert convert("talonvene|1")[0].entries == ("talon{§}vene /n",)
    assert first(convert("kesätalo|1", "kesä|1")) == (("kesätalo /n",), None)


@pytest.mark.parametrize("word", ["kuravene", "isovene"])
def test_a_word_that_does_not_start_with_a_long_enough_word_stays_whole(convert, word):
    assert convert(f"{word}|1")[0].entries == (f"{word} /n",)


def test_an_ending_that_is_mostly_a_suffix_marks_no_compound(convert):
    found = convert("taloismi|1", "ismi|1", "realismi|1", "turismi|1")
    assert found[0].entries == ("taloismi /n",)


def test_a_headword_whose_harmony_shows_a_boundary_stays_the_lemma(convert, compounding):
    (conversion,) = convert("ulkoetsiä|52")
    assert first([conversion]) == (("ulko{§}etsi /v",), "boundary after: ulko")
    assert compounding.inflect(conversion.entries[0]).lemma == "ulkoetsiä"


def test_the_analyzer_knows_listed_compounds_and_makes_no_others(changeable):
    with (changeable.folder / "csv/headwords.csv").open("a", encoding="utf-8") as file:
        file.write("kesätalo,,noun\n")
    assert changeable.analyze("kesätalossa") == ["kesätalo+N+SG+INE"]
    assert changeable.analyze("talotalossa") == []


def test_without_the_setting_no_word_is_a_compound(convert, toy):
    assert convert("kesäkala", "kala|1", project=toy)[0].problem == "it has no class code."
