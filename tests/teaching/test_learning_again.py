"""`learn --again` keeps every entry, and every edit or else all files."""

import json
import random

import pytest

from lexguess import LexguessError, Project
from lexguess.operations import saving

UKRAINIAN = "N;NOM;SG,N;DAT;SG,N;GEN;PL"
STRONG = [
    "schreiben,schreibt,schrieb,geschrieben",
    "helfen,hilft,half,geholfen",
    "fahren,fährt,fuhr,gefahren",
    "reden,redet,redete,geredet",
    "gehen,geht,ging,gegangen",
    "sagen,sagt,sug,gesagt",
    "tun,macht,kam,erledigt",
    "holen,holt,-,geholt",
]
NEW = ["fragen", "kochen", "springen", "bleiben", "baden", "werfen"]


def add(project, name, text):
    with (project.folder / name).open("a", encoding="utf-8") as file:
        file.write(text)


def test_an_accepted_entry_keeps_its_lemma_when_the_classes_change(tmp_path, tables, command):
    project = Project.learn(tmp_path / "p", tables("жінка,жінці,жінок", header=UKRAINIAN))
    table = {"студентка", "студентці", "студенток"}
    project.ask("студентка", lambda form: form.form in table, lemma=True, save=True)
    more = tables("особа,особі,осіб", "рука,руці,рук", header=UKRAINIAN)
    (line,) = command(project, "learn", more, "--again", "--json").objects
    assert (line["tables"], line["carried"]) == (3, 4)
    assert project.analyze("студенток") == ["студентка+N+GEN+PL"]
    assert project.check() == []


def test_learning_again_folds_the_taught_classes_in(german, tables, lexicon, files):
    german.teach(tables(*STRONG))
    before, settings = lexicon(german), files(german)["lexguess.toml"]
    learned = german.learn_again()
    assert learned.changed > 0
    assert learned.replaced is None
    assert lexicon(german) == before
    assert files(german)["lexguess.toml"].startswith(settings.rstrip())
    assert "twolc/taught.twolc" not in files(german)
    again = files(german)
    assert german.learn_again().changed == 0
    assert files(german) == again


def test_an_entry_that_no_new_class_gives_keeps_its_forms(german, tables, lexicon):
    (taught,) = german.teach(tables("reden,redet,redete,geredet"))
    add(german, "lexc/own.lexc", f'{taught.entry.replace("red", "bad", 1)} "weight: 2" ; ! Mine\n')
    german.remove("reden")
    before = lexicon(german)
    german.learn_again()
    assert lexicon(german) == before
    assert (german.folder / "lexc/own.lexc").read_text("utf-8").endswith('"weight: 2" ; ! Mine\n')


def test_the_review_files_name_the_entries_as_they_are_now_spelt(german, tables):
    (taught,) = german.teach(tables(STRONG[1]))
    record = {"word": "half", "verdict": "accepted", "entry": taught.entry, "by": "me"}
    (german.folder / "review").mkdir()
    add(german, "review/decisions.json", json.dumps({"format": 1, "words": [record]}))
    german.learn_again()
    (found,) = json.loads((german.folder / "review/decisions.json").read_bytes())["words"]
    assert found == record | {"entry": german.entries("helfen")[0].entry}


def test_edits_of_the_generated_files_are_kept(german, tables):
    affixes = (german.folder / "csv/affixes.csv").read_text(encoding="utf-8-sig").split("\n")
    name = german.entries("machen")[0].entry.rpartition(" ")[2]
    row = next(row for row in affixes if row.endswith(",machte"))
    add(german, "csv/affixes.csv", f"{name}{row.replace('3 SG', '1 SG')}\n! From the lesson\n")
    add(german, "csv/affixes.csv", "own/n,#,,N SG\n,#,s,N PL\n")
    add(german, "csv/patterns.csv", "own/n,own,<?+>\n")
    add(german, "lexc/own.lexc", "auto own/n ;\n")
    add(german, "twolc/rules.twolc", "! A remark on the rules\n")
    assert german.generate("sagen+V+PST+1+SG") == ["sagte"]
    german.teach(tables(STRONG[0]))
    assert german.learn_again().replaced
    assert german.generate("sagen+V+PST+1+SG") == ["sagte"]
    assert german.analyze("autos") == ["auto+N+PL"]
    assert "kino own/n" in [candidate.entry for candidate in german.guess("kinos", top=0)]
    for name, text in ("csv/affixes.csv", "From the lesson"), ("twolc/rules.twolc", "A remark"):
        assert text in (german.folder / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "text"),
    [("lexc/own.lexc", "LEXICON Root\nfoo:bar {name} ;\n"), ("csv/affixes.csv", None)],
)
def test_an_edit_that_cannot_be_kept_changes_nothing(german, tables, files, name, text):
    entry_class = german.entries("machen")[0].entry.rpartition(" ")[2]
    if text:
        add(german, name, text.format(name=entry_class))
    else:
        header, *rows = (german.folder / name).read_text(encoding="utf-8").rstrip().split("\n")
        rows.append(f"{entry_class},#,e,V IMP{',' * (header.count(',') - 2)}old")
        (german.folder / name).write_text("\n".join([f"{header},STYLE", *rows]), encoding="utf-8")
    before = files(german)
    with pytest.raises(LexguessError, match=rf"{name}:\d+: this edit is in the way"):
        german.learn_again()
    assert files(german) == before


def test_only_a_learned_project_is_learned_again(toy, german, tables, command):
    assert "did not write this project" in command(toy, "learn", "--again").stderr
    forced = command(toy, "learn", tables(STRONG[0]), "-o", german.folder, "--force")
    assert "--again" in forced.stderr


class Killed(BaseException):
    pass


@pytest.mark.parametrize("seed", range(3))
def test_no_sequence_of_changes_and_kills_alters_another_word(
    seed, german, tables, lexicon, monkeypatch
):
    chance, save_file = random.Random(seed), saving.save_file

    def teach():
        row = chance.choice(STRONG).split(",")
        wanted = {form for form in row if form != "-"}
        return row[0], lambda: german.teach(tables(",".join(row))), wanted

    def accept():
        lemma = chance.choice([word for word in NEW if word not in state])
        table = german.inflect(chance.choice(german.guess(lemma, lemma=True, top=3)).entry).forms
        wanted = {form for _, form in table}
        return lemma, lambda: german.ask(lemma, table.__contains__, lemma=True, save=True), wanted

    def remove():
        lemma = chance.choice(sorted(state.keys() - {"machen"}))
        return lemma, lambda: german.remove(lemma), set()

    def edit():
        return None, lambda: add(german, "csv/affixes.csv", f"! Note {chance.random()}\n"), None

    def learn_again():
        return None, german.learn_again, None

    def dying(writes):
        def save(*arguments):
            if not next(writes):
                raise Killed
            save_file(*arguments)

        return save

    state = lexicon(german)
    for step in chance.sample([teach, teach, teach, accept, accept, remove, edit, learn_again], 8):
        lemma, act, wanted = step()
        left, was_killed = chance.choice([0, 1, 2, 3, 99, 99]), False
        with monkeypatch.context() as patch:
            patch.setattr(saving, "save_file", dying(iter(range(left, -1, -1))))
            try:
                act()
            except Killed:
                was_killed = True
        before, state = state, lexicon(Project(german.folder))
        assert {x: state[x] for x in state if x != lemma} == {
            x: before[x] for x in before if x != lemma
        }
        if lemma and not (was_killed and state == before):
            assert {form for table, *_ in state.get(lemma, ()) for _, form in table} == wanted
    assert [fault for fault in german.check() if fault.level == "error"] == []
