"""Vowel signs, diacritics and symbols of several letters."""

import csv
import io

import pytest

from lexguess import Project
from lexguess.operations.learning import learn_project
from lexguess.paradigms.vowels import find_vowels
from lexguess.reading.words import letters

LATIN = "aiukltmnrsbdg"
SCRIPTS = {
    "cyrillic": "аиуклтмнрсбдг",
    "devanagari": "ािुकलतमनरसबदग",
    "arabic": "ايوكلتمنرسبدج",
    "vocalised": "\u064e\u0650\u064fكلتمنرسبدج",
}
HEADER = "N;SG,N;PL,N;DAT\n"


def table(lemma):
    """Inflect a made-up word: three declensions, and in one of them t and k become d and g."""
    if lemma[-1] == "a":
        return f"{lemma},{lemma[:-1]}i,{lemma[:-1]}un\n"
    if lemma[-1] == "u":
        return f"{lemma},{lemma}mi,{lemma}n\n"
    stem = lemma[:-1] + {"t": "d", "k": "g"}.get(lemma[-1], lemma[-1])
    return f"{lemma},{stem}im,{stem}as\n"


KNOWN = """kala sira tuma barda minta lusa maru tilu sanku bisu
kitab samal dinar tulin murat salit bakut nisak darik lumuk"""
NEW = "rimba nula gisa dalu kurmu timal basir ginat rulik sabak"


def test_a_vowel_sign_is_a_letter_and_a_diacritic_is_not():
    assert letters("रातें") == ["र", "ा", "त", "े", "ं"]
    assert letters("كَتَبَ") == ["ك", "\u064e", "ت", "\u064e", "ب", "\u064e"]
    assert letters("да\u0304\u0301") == ["д", "а\u0304\u0301"]


def test_the_vowels_of_indic_and_semitic_scripts_are_known():
    assert find_vowels(["आँख", "कमरे", "किताब"]) == "आािे"
    assert find_vowels(["كِتَابٌ"]) == "ا\u064c\u064e\u0650"


def test_the_same_tables_are_learned_alike_in_every_script(text, tmp_path):
    results = {}
    for name, alphabet in {"latin": LATIN, **SCRIPTS}.items():
        known, new = (
            text(
                HEADER
                + "".join(map(table, words.split())).translate(str.maketrans(LATIN, alphabet)),
                file,
            )
            for words, file in ((KNOWN, "known.csv"), (NEW, "new.csv"))
        )
        summary = learn_project(known, tmp_path / name, False, False, None)
        found = Project(tmp_path / name).evaluate(new)
        results[name] = summary.entry_classes, summary.codes, found.tables, found.forms
    assert set(results.values()) == {(5, 5, 1.0, 1.0)}, results


@pytest.mark.parametrize("twin", ["", "c"])
def test_hindi_and_its_cyrillic_twin_have_two_classes(cases, tmp_path, twin):
    summary = learn_project(cases / f"hi2{twin}.csv", tmp_path / "p", False, False, None)
    assert summary.entry_classes == 2
    assert Project(tmp_path / "p").evaluate(cases / f"hi2test{twin}.csv").tables == 1


def test_hindi_tables_are_completed(cases, run):
    done = run(cases, "complete", "gaps.csv", "--train", "hi2.csv")
    right = list(csv.reader(io.StringIO((cases / "hi2test.csv").read_text(encoding="utf-8"))))
    rows = list(csv.reader(io.StringIO(done.stdout)))[1:]
    assert [row in right for row in rows] == [True] * 6


def test_a_suffix_may_begin_with_a_vowel_sign(written, text):
    project = written("किताब घर", ",SG ें,PL")
    assert project.analyze("किताबें") == ["किताब+PL"]
    assert project.guess("रातें")[0].entry == "रात /n"
    assert project.explain("किताबें").problem is None
    assert [found.entry for found in project.harvest(text("रात रातें"), min_score=0)] == ["रात /n"]


def test_an_adopted_suffix_may_begin_with_a_vowel_sign(adopted):
    project = adopted("किताब घर", "+Sg:0 +Pl:ें")
    assert project.generate("किताब+Pl") == ["किताबें"]
    assert project.analyze("किताबें") == ["किताब+Pl"]
    assert project.guess("बातें")[0].lemma == "बात"


def test_a_pattern_never_parts_a_letter_from_its_diacritic(written):
    project = written("ма\u0304та", "а,SG,а и,PL", "<? ? ? а:0>")
    assert project.analyze("ма\u0304ти") == ["ма\u0304та+PL"]
    assert [found.lemma for found in project.guess("со\u0304ни")] == ["со\u0304на"]


def test_a_suffix_is_found_though_composing_joins_it_to_the_stem(written):
    project = written("kala حقّ", ",SG \u0304,PL \u064c,INDEF")
    assert project.analyze("kalā") == ["kala+PL"]
    assert project.analyze("حق\u0651\u064c") == ["حقّ+INDEF"]
    assert project.guess("mutā")[0].entry == "muta /n"


def test_letters_that_meet_at_a_seam_need_not_be_the_digraph(written, hfst_tool):
    rules = 'Alphabet a i k p s t n b ts ;\nRules\n"r" p:b <=> _ s ;\n'
    project = written("tsap kat", ",SG si,PL", "<[a|i|k|p|s|t|n|b]+>", rules=rules)
    project.build()
    assert project.analyze("katsi") == ["kat+PL"]
    assert project.analyze("tsabsi") == ["tsap+PL"]
    found = hfst_tool("hfst-lookup", "-q", project.folder / "build/analyzer.fst", stdin="katsi\n")
    assert found.stdout.split("\t")[1] == "kat+PL"


def test_flags_hold_in_a_grammar_with_digraphs(adopted):
    suffixes = "+Sg:0 +Pl:si @R.A.B@+Pl:@R.A.B@n @D.A@+Pl:@D.A@m"
    project = adopted("tsap kat", suffixes, symbols="ts @R.A.B@ @D.A@")
    assert list(map(project.analyze, ["katsi", "tsapn", "tsapm"])) == [["kat+Pl"], [], ["tsap+Pl"]]


def test_a_grammar_may_have_syllables_for_symbols(written):
    project = written("केला", "ला,SG,ला ले,PL", "<?+ ला:0>")
    assert project.analyze("केले") == ["केला+PL"]
    assert [found.lemma for found in project.guess("मेले")] == ["मेला"]
