"""What a speaker has taught is in every export: exceptions, listed words, glosses and notes."""

import pandas as pd
import pytest

from benchmarks.speller_judges import forms_in
from lexguess import Project

ODD = [
    ["kala", "kala", "kalojen", "kalassa", "fish", "=odd"],
    ["mies", "mies", "miehen", "miehessä", "man", ""],
]


@pytest.fixture
def taught(toy, run):
    columns = ["lemma", "N;NOM", "N;GEN", "N;INE", "gloss", "note"]
    toy.teach(pd.DataFrame(ODD, columns=columns))
    assert run(toy, "ask", "jo", stdin=":gloss already\n:uninflected\n").returncode == 0
    return toy


def test_the_forms_have_the_exceptions_and_not_what_they_replace(taught, tmp_path):
    taught.export("forms", tmp_path / "forms.tsv")
    forms = set(forms_in(tmp_path / "forms.tsv"))
    assert {"kalojen", "miehessä", "jo"} <= forms
    assert "kalan" not in forms
    again = Project.learn(tmp_path / "again", tmp_path / "forms.tsv")
    assert again.analyze("kalojen") == ["kala+N+GEN"]
    assert again.analyze("jo") == ["jo+UNINFL"]


def test_the_dictionary_has_each_word_once_with_its_gloss_and_note(taught):
    rows = taught.to_frame()[["lemma", "gloss", "note"]].to_numpy().tolist()
    assert rows == [
        ["alku", "", ""],
        ["jo", "already", ""],
        ["kala", "fish", "=odd"],
        ["kesä", "", ""],
        ["mies", "man", ""],
        ["sanoa", "", ""],
    ]


def test_a_learned_project_keeps_the_glosses_of_its_tables(tmp_path):
    rows = [["cat", "cats", "a pet"], ["dog", "dogs", ""], ["person", "people", "human"]]
    project = Project.learn(tmp_path / "en", pd.DataFrame(rows, columns=["N;SG", "N;PL", "gloss"]))
    found = project.to_frame()[["lemma", "gloss"]].to_numpy().tolist()
    assert found == [[lemma, gloss] for lemma, _, gloss in rows]


def test_both_spellers_take_the_taught_forms_only(taught, spellers):
    for speller in spellers(taught):
        assert speller.flagged(["kalojen", "miehessä", "jo", "kalan"]) == {"kalan"}
