import os
import pty
import subprocess
import sys

import pytest

from lexguess import LexguessError, Project
from lexguess.exporting.unimorph import features
from lexguess.reading.features import tags


def test_forms_are_unimorphs_triples_with_each_entry_once(toy, write, run):
    write({"csv/headwords.csv": "headword,class\nalku,1*\nalku,1*\nsanoa,V02\n"})
    done = run(toy, "export", "forms", "-o", "-")
    assert done.stdout == (
        "alku\talku\tN;NOM\nalku\talun\tN;GEN\nalku\talussa\tN;INE\n\n"
        "sanoa\tsanoa\tV;INF\nsanoa\tsanon\tV;1SG\nsanoa\tsanomme\tV;1PL\n\n"
    )
    assert done.stderr.endswith("Wrote 2 words with 6 forms to standard output.\n")


@pytest.mark.parametrize("given", ["N;IN+ALL;SG", "V.PTCP;PST", "V;NOM(3,SG)", "N;LGSPEC_A;pl_x"])
def test_features_come_back_as_they_were_learned(given):
    assert features(tags(given)) == given


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ("<n><pl>+i<cop>", "n;pl;i;cop"),
        ("NEG++Adj", "NEG;Adj"),
        ("[POS=N][NUM=PL]", "POS=N;NUM=PL"),
    ],
)
def test_other_notations_become_features(own, expected):
    assert features(own) == expected


def test_a_listed_form_joins_its_entry_and_a_listed_word_stands_alone(toy, write):
    write({"lexc/odd.lexc": "LEXICON Root\nkala+N+GEN:kalain # ;\nse+PRON:si Case ;\n"})
    forms = toy.to_frame("forms").groupby("lemma").form.agg(list)
    assert forms["kala"] == ["kala", "kalan", "kalassa", "kalain"]
    assert forms["se"] == ["si", "sin", "sissä"]
    assert list(toy.to_frame().lemma) == ["alku", "kala", "kesä", "sanoa", "se"]


def test_an_adopted_grammar_gives_its_closed_classes_and_obeys_an_entrys_flags(tmp_path):
    nouns = "".join(f"t{a}{b}o Noun ;\n" for a in "aeiouy" for b in "klmnp")
    (tmp_path / "g.lexc").write_text(
        "Multichar_Symbols +N +Sg +Pl +Pron +Err/Orth @P.N.PL@ @D.N.PL@\n"
        "LEXICON Root\nNouns ;\nPronouns ;\nLEXICON Pronouns\nse+Pron:se # ;\n"
        f"LEXICON Nouns\n{nouns}@P.N.PL@sakse:@P.N.PL@sakse Noun ;\ntalo+Err/Orth:tallo Noun ;\n"
        "LEXICON Noun\n@D.N.PL@+N+Sg:@D.N.PL@ # ;\n+N+Pl:t # ;\n"
    )
    project = Project.adopt(tmp_path / "project", tmp_path / "g.lexc")
    core, every = (set(project.to_frame("forms", all=all_).form) for all_ in (False, True))
    assert core >= {"talo", "talot", "se", "sakset"}
    assert "sakse" not in every
    assert every - core == {"tallo", "tallot"}


def test_its_own_file_is_replaced_and_an_edited_one_is_kept(toy, append, run):
    assert toy.export("forms", toy.folder / "forms.tsv").replaced == ()
    append("csv/headwords.csv", "talo,1")
    assert toy.export("forms", toy.folder / "forms.tsv").replaced == ()
    append("forms.tsv", "my own line")
    assert "forms.tsv.old" in run(toy, "export", "forms", "-o", "forms.tsv").stderr
    assert (toy.folder / "forms.tsv.old").read_text(encoding="utf-8").endswith("my own line\n")
    assert "my own line" not in (toy.folder / "forms.tsv").read_text(encoding="utf-8")


def test_a_failed_export_leaves_the_old_file(toy, monkeypatch, tmp_path):
    toy.export("forms", path := tmp_path / "out" / "forms.tsv")
    old = path.read_bytes()
    monkeypatch.setattr("lexguess.limits.FORMS", 2)
    with pytest.raises(LexguessError, match="more forms than the limit"):
        Project(toy.folder).export("forms", path, all=True)
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], old)


@pytest.mark.parametrize(
    ("name", "path", "options", "message"),
    [
        ("hunspel", "x", {}, 'Did you mean "hunspell"'),
        ("forms", "x.xlsx", {}, "Give a name in .tsv"),
        ("dictionary", "x.pdf", {}, "must end in .csv, .xlsx or .html"),
        ("zhfst", "x", {}, "Give a name in .zhfst"),
        ("hunspell", "x.oxt", {}, "--language fi-FI"),
        ("hunspell", "-", {}, "Name a file"),
        ("hunspell", "x", {"corpus": "text"}, "has no use for it"),
        ("forms", "csv", {}, "this is a folder"),
        ("dictionary", "csv/headwords.csv", {}, "a part of the grammar"),
        ("dictionary", "csv/more-headwords.csv", {}, "this folder is for the grammar"),
    ],
)
def test_a_wrong_call_is_explained_and_writes_nothing(
    name, path, options, message, toy, monkeypatch
):
    monkeypatch.chdir(toy.folder)
    before = set(toy.folder.rglob("*"))
    with pytest.raises(LexguessError, match=message):
        toy.export(name, path, **options)
    assert set(toy.folder.rglob("*")) == before


def test_an_empty_lexicon_is_refused(toy, write):
    write({"csv/headwords.csv": "headword,class\n"})
    with pytest.raises(LexguessError, match="no words yet"):
        toy.export("hunspell", toy.folder / "x")


def test_a_terminal_shows_a_progress_bar(toy):
    here, there = pty.openpty()
    command = [sys.executable, "-m", "lexguess", "export", "forms", "-o", "forms.tsv"]
    subprocess.run(command, cwd=toy.folder, stderr=there, env=os.environ | {"TERM": "xterm"})
    shown = os.read(here, 2**16)
    os.close(here), os.close(there)
    assert b"Inflecting the words" in shown
