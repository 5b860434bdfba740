"""`ask` where no candidate fits: "none of these", corrections, and what is kept of them."""

import json

import pytest

from lexguess import Project
from lexguess.grammar.entries import Form
from lexguess.guessing.missing_class import Base, MissingClass

TURKISH = """\
N;NOM;SG,N;ACC;SG,N;DAT;SG,N;LOC;SG,N;NOM;PL
adam,adamı,adama,adamda,adamlar
kadın,kadını,kadına,kadında,kadınlar
ev,evi,eve,evde,evler
dil,dili,dile,dilde,diller
okul,okulu,okula,okulda,okullar
gün,günü,güne,günde,günler
"""
WORDS = {
    "+V+NFIN": "reden",
    "+V+PRS+3+SG": "redet",
    "+V+PST+3+SG": "redete",
    "+V+PTCP": "geredet",
}


@pytest.fixture
def ask(command):
    def call(project, *arguments, answers=()):
        return command(project, "ask", *arguments, "--json", answers=answers).objects

    return call


def shown(turn):
    return {form["tags"]: form["form"] for form in turn["forms"]}


def test_no_candidate_wins_by_being_the_last(tmp_path, ask):
    (tmp_path / "t.csv").write_text(TURKISH, encoding="utf-8")
    project = Project.learn(tmp_path / "p", tmp_path / "t.csv")
    asked = []
    assert project.ask("kedi", lambda form: asked.append(form), lemma=True, save=True) is None
    assert project.ask("kedi", lambda form: False, lemma=True, save=True) is None
    *turns, last = ask(project, "--lemma", "kedi", answers=["n"] * 60)
    assert turns[-1]["question"] is None
    assert turns[-1]["candidates"] == []
    assert ":fix" in turns[-1]["message"]
    assert last == {"result": None}
    assert project.entries("kedi") == []


def test_none_of_these_is_likely_with_few_tables_and_not_in_finnish(german, finnish, ask):
    assert ask(german, "--no-save", "--lemma", "fragen")[0]["none"] > 0.2
    assert ask(finnish, "--no-save", "brassata")[0]["none"] < 0.01


def test_a_word_is_settled_once_its_doubtful_cells_are_confirmed(german):
    table, asked = {"fragen", "fragt", "fragte", "gefragt"}, []
    result = german.ask("fragen", lambda f: asked.append(f.form) or f.form in table, lemma=True)
    assert {form for _, form in german.inflect(result.entry).forms} == table
    assert {"fragte", "gefragt"} <= set(asked)


def test_a_last_candidate_is_saved_at_the_end_of_input_only_if_likelier_than_none(toy, german, ask):
    assert ask(toy, "salku", answers=["salun"])[-1] == {"result": "sal{kØ}u /n"}
    assert ask(german, "--lemma", "fragen", answers=["-gefragt"])[-1] == {"result": None}


def test_one_fix_mends_the_table_and_y_saves_it(german, ask):
    _, turn, end = ask(german, "--lemma", "reden", answers=[":fix +V+PST+3+SG redete", ":quit"])
    assert turn["question"] is None
    assert shown(turn)["+V+PST+3+SG"] == "redete"
    assert shown(turn)["+V+PRS+3+SG"] == "redet"
    assert end == {"result": None}
    fixes = [":fix +V+PST+3+SG redete", ":fix +V+PTCP geredet", "y"]
    entry = ask(german, "--lemma", "reden", answers=fixes)[-1]["result"]
    assert dict(german.inflect(entry).forms) == WORDS
    assert german.analyze("redete") == ["reden+V+PST+3+SG"]


def test_the_next_word_of_the_same_sitting_gains_from_a_correction(german, ask):
    fixes = [f":fix {tags} {form}" for tags, form in WORDS.items()]
    turns = ask(german, "--lemma", answers=["reden", *fixes, "y", "baden"])
    best = turns[-2]["candidates"][0]["entry"]
    assert dict(german.inflect(best).forms)["+V+PST+3+SG"] == "badete"


@pytest.mark.parametrize("cell", ["3", "pst", "V;PST;3;SG", "+v+sg+3+pst", "PST, 3, SG"])
def test_a_cell_is_named_by_its_number_its_name_or_its_tags(german, ask, cell):
    turn = ask(german, "--no-save", "--lemma", "reden", answers=[f":fix {cell} red ete"])[1]
    assert shown(turn)["+V+PST+3+SG"] == "red ete"


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (":fix", "Give a cell and its form"),
        (":fix 9 x", "has 4 cells"),
        (":fix plural x", 'No cell is called "plural"'),
        (":fix sg x", "Several cells fit"),
        (":fix 2 ?", "Give the form"),
    ],
)
def test_a_faulty_fix_is_refused_with_its_reason(german, ask, answer, reason):
    first, second, _ = ask(german, "--lemma", "reden", answers=[answer])
    assert reason in second["message"]
    assert second["question"] == first["question"]


def test_a_misspelt_tag_is_pointed_out(german, ask):
    turn = ask(german, "--lemma", "reden", answers=[":fix +V+PTPC geredet"])[1]
    assert 'The tag +PTPC is new. Did you mean "+PTCP"?' in turn["message"]


def test_a_word_may_lack_a_cell(german, ask):
    ask(german, "--lemma", "fragen", answers=[":fix +V+PTCP -", "y"])
    assert german.generate("fragen+V+PTCP") == []
    assert german.generate("fragen+V+PST+3+SG") == ["fragte"]


def test_tags_of_another_part_of_speech_switch_the_table(toy, ask):
    turn = ask(toy, "sulaa", answers=[":fix +V+1SG sulan", ":fix +N+GEN sulaan"])[2]
    assert shown(turn) == {"+N+NOM": "sulaa", "+N+GEN": "sulaan", "+N+INE": "sulaassa"}


def test_a_form_that_no_candidate_has_is_put_in_the_table(toy, ask):
    _, turn, end = ask(toy, "--lemma", "salku", answers=["salvun", "y"])
    assert "the grammar lacks this word's inflection" in turn["message"]
    assert shown(turn)["+N+GEN"] == "salvun"
    assert toy.analyze("salvun") == ["salku+N+GEN"]
    assert end["result"]


def test_what_was_typed_stays_with_a_skipped_word(toy, ask):
    ask(toy, "salku", answers=[":gloss pole", ":note ask again", ":fix 2 salvun", ":skip"])
    (record,) = json.loads((toy.folder / "review/decisions.json").read_bytes())["words"]
    assert (record["gloss"], record["note"]) == ("pole", "ask again")
    assert "salvun" in record["forms"]
    ask(toy, "salku", answers=["salun"])
    assert [(e.gloss, e.note) for e in toy.entries("salku")] == [("pole", "ask again")]


def test_a_gloss_reaches_a_word_that_the_lexicon_has(toy, ask):
    ask(toy, "alku", answers=[":gloss start, beginning", "alun"])
    assert toy.entries("alku")[0].gloss == "start, beginning"
    assert toy.entries("alku")[0].file == "csv/headwords.csv"


@pytest.mark.parametrize("word", ["ja", "ыы"])
def test_any_word_can_be_uninflected(toy, ask, command, word):
    assert ask(toy, word, answers=[":gloss and", ":uninflected"])[-1] == {"result": f"{word} #"}
    assert toy.analyze(word) == [f"{word}+UNINFL"]
    assert toy.guess(word)[0].known
    assert [entry.gloss for entry in toy.entries(word)] == ["and"]
    assert toy.entries(exceptions=True) == []
    toy.remove(word)
    assert toy.analyze(word) == []


def test_undo_takes_a_taught_word_back_with_its_class(german, ask, files):
    before = files(german)
    ask(german, "--lemma", answers=["reden", ":fix 3 redete", "y", ":undo", ":undo", ":quit"])
    assert files(german) == before


def test_no_save_saves_no_correction(german, ask, files):
    before = files(german)
    assert ask(german, "--no-save", "reden", answers=[":fix 3 redete", "y"])[-1]["result"]
    assert files(german) == before


def test_forms_in_the_wrong_cells_are_mended_by_yes_and_no(tmp_path, tables):
    header = "N;NOM;SG,N;GEN;SG,N;ACC;SG"
    rows = "stol,stola,stol", "dom,doma,dom", "konj,konjä,konjä"
    project = Project.learn(tmp_path / "p", tables(*rows, header=header))
    table = {("+N+NOM+SG", "kot"), ("+N+GEN+SG", "kota"), ("+N+ACC+SG", "kota")}
    result = project.ask("kot", lambda form: form in table, lemma=True, save=True)
    assert set(project.inflect(result.entry).forms) == table


def test_a_typed_capital_is_kept(toy, german, ask):
    assert ask(toy, "salku", answers=["Salun"])[-1] == {"result": "Sal{kØ}u /n"}
    ask(german, "--lemma", "twittern", answers=[":fix 2 Twittert", "y"])
    assert german.entries("Twittern")


def test_guess_and_ask_know_the_listed_words(german, toy, write, command):
    write({"lexc/small.lexc": "LEXICON Root\nse+N+GEN:sen # ;\n"})
    for project, word in (german, "gewesen"), (toy, "sen"):
        assert command(project, "guess", "--json", word).objects[0]["known"]
        assert "in the lexicon" in command(project, "guess", word).stdout
        assert "in the lexicon" in command(project, "ask", word).stdout
    assert not command(toy, "guess", "--json", "salku").objects[0]["known"]


def test_a_rejected_word_is_taken_back_by_saving_it_or_by_remove(toy, ask, command):
    decisions = toy.folder / "review/decisions.json"
    ask(toy, answers=["salku", ":reject", "pelko", ":reject"])
    ask(toy, "salku", answers=["salun"])
    assert "salku" not in decisions.read_text(encoding="utf-8")
    assert command(toy, "remove", "pelko").exit_code == 0
    assert "pelko" not in decisions.read_text(encoding="utf-8")


def test_a_person_sees_the_numbered_table(german, command):
    done = command(german, "ask", "--lemma", "reden", answers=[":fix 3 redete"])
    assert "none of these" in done.stdout
    row = next(line for line in done.stdout.split("\n") if line.endswith("given"))
    assert row.split()[:2] == ["3", "redete"]


def test_a_correction_changes_the_cells_below_it_and_not_those_that_were_passed(tmp_path, ask):
    rows = [f"{x}en,{x}t,{x}te,ge{x}t" for x in ("mach", "sag", "hol", "lern")]
    (tmp_path / "t.csv").write_text("\n".join(["V;NFIN,V;PRS;3;SG,V;PST;3;SG,V;PTCP", *rows]))
    project = Project.learn(tmp_path / "p", tmp_path / "t.csv")

    def after(word, fix):
        turns = ask(project, "--lemma", word, "--no-save", answers=[fix])
        return list(shown(next(turn for turn in turns if "forms" in turn)).values())

    assert after("reden", ":fix 2 redet") == list(WORDS.values())
    assert after("mahlen", ":fix 4 gemahlen") == ["mahlen", "mahlt", "mahlte", "gemahlen"]


def test_a_table_that_no_question_can_settle_is_shown_and_saved_by_a_yes(tmp_path, ask):
    (tmp_path / "t.csv").write_text(TURKISH, encoding="utf-8")
    project = Project.learn(tmp_path / "p", tmp_path / "t.csv")
    *turns, last = ask(project, "--lemma", "kedi", answers=["?"] * 40 + [":table", "y"])
    assert last["result"]
    assert dict(project.inflect(last["result"]).forms) == shown(turns[-1])


def test_a_confirmed_form_is_in_no_doubt_though_a_rival_table_lacks_it():
    one, other = Form("+GEN", "a"), Form("+GEN", "b")
    bases = [Base([form, Form("+DAT", "c")], 0.5, frozenset()) for form in (one, other)]
    missing = MissingClass(bases, lambda cells: [(cells, 1.0)], [one], [])
    assert missing.doubt(one) == 0 < missing.doubt(Form("+DAT", "c"))


def test_a_lacking_cell_does_not_turn_a_noun_into_a_verb(german, tables, ask):
    german.teach(tables("Baum,Bäume", "fladen,fladen", header="N;SG,N;PL"))
    turns = ask(german, "kosten", answers=[":fix +N+SG -"])
    assert shown(turns[1]) == {"+N+PL": "kosten"}
