"""Compounds in which both parts inflect."""

import pytest

ISOPARI = {
    "+N+SG+NOM": "isopari",
    "+N+SG+GEN": "isonparin",
    "+N+SG+INE": "isossaparissa",
    "+N+PL+NOM": "isotparit",
    "+N+PL+INE": "isoissapariissa",
}


def forms(project, entry, **options):
    return {form.tags: form.form for form in project.inflect(entry, **options).forms}


def test_the_entry_holds_the_entries_of_both_parts(convert):
    (conversion,) = convert("isotalo|51")
    assert conversion.entries == ("iso /a{§}talo /n",)
    assert conversion.note == "both parts inflect: iso + talo"


def test_both_parts_take_each_number_and_case(compounding):
    table = compounding.inflect("iso /a{§}pari /n")
    assert table.lemma == "isopari"
    assert [(form.tags, form.form) for form in table.forms] == list(ISOPARI.items())


def test_only_the_last_part_takes_a_clitic(compounding):
    assert forms(compounding, "iso /a{§}pari /n", all=True)["+N+SG+GEN+KIN"] == "isonparinkin"


def test_each_part_has_its_own_gradation_and_harmony(convert, compounding):
    (entry,) = convert("arkavene|51", "arka|1*D")[0].entries
    assert forms(compounding, entry)["+N+SG+INE"] == "arassavenessä"


def test_the_analyzer_and_the_generator_agree_with_the_table(compounding):
    for tags, form in forms(compounding, "iso /a{§}pari /n", all=True).items():
        assert compounding.generate(f"isopari{tags}") == [form]
        assert compounding.analyze(form) == [f"isopari{tags}"]


@pytest.mark.parametrize("word", ["isoparin", "isonparissa", "isompipari", "isonkinparin"])
def test_parts_that_disagree_are_no_word(compounding, word):
    assert compounding.analyze(word) == []


def test_a_hyphen_stays_between_the_parts(convert, compounding):
    (entry,) = convert("iso-ovi|51", "ovi|1")[0].entries
    assert forms(compounding, entry)["+N+SG+GEN"] == "ison-ovin"


def test_before_a_plural_word_the_first_part_is_plural_in_the_lemma_too(convert, compounding):
    (entry,) = convert("isotaivot|51", "aivot|2")[0].entries
    assert compounding.inflect(entry).lemma == "isotaivot"
    assert forms(compounding, entry) == {"+N+PL+NOM": "isotaivot", "+N+PL+INE": "isoissaaivoissa"}


def test_such_a_compound_can_end_a_longer_one(convert, compounding):
    (entry,) = convert("kesäisopari")[0].entries
    assert forms(compounding, entry)["+N+SG+GEN"] == "kesäisonparin"


@pytest.mark.parametrize("rows", [["kuratalo|51"], ["sanoatalo|51", "sanoa|52"], ["isontalo|51"]])
def test_a_first_part_that_is_unknown_or_cannot_agree_is_a_problem(convert, rows):
    conversion = convert(*rows)[0]
    assert conversion.entries == ()
    assert "does not split into two words" in conversion.problem


def test_the_converted_lexc_can_join_the_lexicon(changeable, run):
    rows = "isotalo 51\nkesätalo 50\n"
    assert run(changeable, "convert", "-", "-o", "lexc/new.lexc", stdin=rows).returncode == 0
    assert changeable.analyze("isossatalossa") == ["isotalo+N+SG+INE"]
    changeable.build()
    assert changeable.analyze("isossatalossakin") == ["isotalo+N+SG+INE+KIN"]
    assert changeable.analyze("kesätalon") == ["kesätalo+N+SG+GEN"]


def test_the_generated_lexc_compiles_with_hfsts_own_tool(compounding, hfst_tool, tmp_path):
    lexc = compounding.folder / "build/analyzer.lexc"
    assert "warning" not in hfst_tool("hfst-lexc", "-q", lexc, "-o", tmp_path / "x").stderr.lower()
