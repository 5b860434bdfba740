"""`[spelling]`: marks that texts leave out, and spellings that count as one."""

import json

import pytest

from lexguess import LexguessError, Project
from lexguess.learning.stress import stress_marks
from lexguess.reading.inflection_tables import read_inflection_tables
from lexguess.reading.loose_spelling import LooseSpelling

STRESS = '[spelling]\nignore = ["\\u0301"]\nsame = [["е", "ё"]]\n'
PLAIN_TEXT = "завод завода заводы билет билеты стол столы"


@pytest.fixture(scope="module")
def russian(cases, tmp_path_factory):
    return Project.learn(tmp_path_factory.mktemp("russian"), cases / "ru.tsv")


def test_tables_with_stress_know_a_text_without_it(russian, text):
    found = russian.coverage(text(PLAIN_TEXT))
    assert (found.known_tokens, found.tokens, found.hint) == (7, 7, None)
    assert russian.analyze("Столы") == russian.analyze("столы́") == ["стол+N+NOM+PL"]
    assert russian.explain("столы").paths[0].form == "столы́"
    assert russian.explain("стол+N+NOM+PL", form="столы").problem is None


def test_a_mark_that_is_typed_must_be_right(russian):
    assert russian.analyze("сто́лы") == []


def test_a_new_word_is_guessed_and_asked_about_without_its_stress(russian):
    assert {"ваг{оо́}н завод/n", "ваг{оо́}н стол/n"} == {
        c.entry for c in russian.guess("вагоны", top=2)
    }
    assert russian.guess(["вагоны", "ваго́на"])[0].entry == "ваг{оо́}н завод/n"
    right = {"топо́р", "топора́", "топоры́"}
    assert russian.ask("топоры", lambda form: form.form in right).entry == "топ{оо́}р стол/n"


def test_a_corpus_without_stress_attests_forms_with_it(russian, text):
    corpus = text(f"{PLAIN_TEXT} вагон вагона вагоны")
    assert set(russian.guess("вагоны", corpus=corpus)[0].forms) == {"ваго́н", "ваго́на", "ваго́ны"}
    assert [found.lemma for found in russian.harvest(corpus, min_score=0)] == ["вагон"]


@pytest.mark.parametrize(
    "forms",
    ["hablar,hablé,habló", "ọkọ́,ẹ́kọ́rọ́,ọ́mọ́", "ма\u0304т,ма\u0304та,ма\u0304ти", "стол,стола,столы"],
)
def test_letters_tones_and_length_are_no_stress(text, forms):
    assert stress_marks(read_inflection_tables(text(f"N;A,N;B,N;C\n{forms}\n", "t.csv"))) == []


def test_coverage_names_the_mark_that_explains_its_misses(learned, text, run):
    project = learned("ru.tsv")
    (project.folder / "lexguess.toml").write_text("")
    done = run(project, "coverage", text(PLAIN_TEXT), "--json")
    assert 'ignore = ["\\u0301"] under [spelling]' in json.loads(done.stdout)["hint"]
    assert "7 of the 7 commonest unknown words" in done.stderr
    assert project.coverage(text("кот кошка")).hint is None
    (project.folder / "lexguess.toml").write_text(STRESS, encoding="utf-8")
    assert project.coverage(text(PLAIN_TEXT)).known_tokens == 7


def test_a_written_project_obeys_the_settings(written, text):
    project = written("за́мок замо́к ёж кот", ",SG ы́,PL ём,INS", settings=STRESS)
    assert project.analyze("замок") == ["за́мок+SG", "замо́к+SG"]
    assert project.analyze("за́мок") == ["за́мок+SG"]
    assert project.analyze("Ежем") == ["ёж+INS"]
    assert project.analyze("ко́т") == ["кот+SG"]
    assert project.generate("еж+PL") == ["ёжы́"]
    best = project.guess("ежы")[0]
    assert (best.entry, best.known) == ("ёж /n", True)
    assert [c.entry for c in project.guess("слоны")] == ["слон /n", "слоны /n"]
    assert [c.entry for c in project.guess(["вагоны", "ваго́н"])] == ["ваго́н /n"]
    assert project.guess(["ваго́н"], wrong=["вагоны"]) == []
    text("лёд /n ;\n", "p/lexc/more.lexc")
    assert project.analyze("леды") == ["лёд+PL"]


def test_an_adopted_project_obeys_the_settings(adopted, text):
    project = adopted("за́мок ёж ло́м", "+Sg:0 +Pl:ы́", settings=STRESS)
    assert project.analyze("ежы") == ["ёж+Pl"]
    assert project.guess("замокы")[0].known
    assert project.guess("кожы")[0].lemma == "кож"
    assert project.explain("замок").problem is None
    assert project.coverage(text("замок ежы ломы кожы")).known_tokens == 3


def test_a_text_may_leave_out_all_its_vowel_points(written):
    marks = ", ".join(f'"\\u{code:04X}"' for code in range(0x64B, 0x653))
    project = written("مُعَلِّم", ",SG ُونَ,PL", settings=f"[spelling]\nignore = [{marks}]\n")
    assert project.analyze("معلمون") == project.analyze("مُعلمون") == ["مُعَلِّم+PL"]
    assert project.guess("مدرسون")[0].entry == "مدرس /n"


def test_spellings_of_several_letters_count_as_one(written, text):
    settings = '[spelling]\nsame = [["ä", "ae"], ["sh", "sj"]]\n'
    project = written("bär ashä", ",SG n,PL", "<[a|b|h|r|s|ä]+>", settings)
    assert (project.analyze("BAERN"), project.analyze("asjae")) == (["bär+PL"], ["ashä+SG"])
    assert project.guess("saebaen")[0].entry == "säbä /n"
    assert project.coverage(text("bär baer")).types == 1


def test_a_mark_is_found_inside_a_composed_letter():
    loose = LooseSpelling(["\u0301"])
    assert loose.matches("pera", "péra")
    assert not loose.matches("perá", "péra")


@pytest.mark.parametrize("mark", ["'\\u0301'", '"U+0301"', '"á"'])
def test_what_is_no_mark_is_refused_at_its_line(written, mark):
    project = written("kala", ",SG", settings=f"[spelling]\nignore = [{mark}]\n")
    with pytest.raises(LexguessError, match=r"lexguess.toml:\d: .*takes a mark alone"):
        project.analyze("kala")
