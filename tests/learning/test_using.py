"""A learned project works like any other."""

import json
import shutil

import pytest

from lexguess import Project
from lexguess.learning.accuracy import TableAccuracy, table_accuracy
from lexguess.project import workspace_of
from lexguess.reading.inflection_tables import InflectionTable


def test_the_project_has_no_faults(german):
    assert german.check() == []


def test_a_new_form_leads_to_its_entry(german):
    assert german.guess("gesprungen")[0].entry == "spr{iau}ng singen/v"


def test_the_start_of_a_lemma_decides_its_prefixes(german):
    first = [german.guess(word, lemma=True)[0].entry for word in ("fragen", "befragen")]
    assert first == ["frag machen/v", "befrag besuchen/v"]


def test_a_stem_change_goes_with_prefixes_that_it_was_not_seen_with(german):
    entry = german.guess("besingen", lemma=True)[0].entry
    assert [form for _, form in german.inflect(entry).forms][2:] == ["besang", "besungen"]


def test_the_fallback_takes_letters_that_no_table_has(german):
    assert german.guess("jäxte")[0].lemma == "jäxen"


def test_plain_hfst_looks_words_up(german, hfst_tool):
    done = hfst_tool("hfst-lookup", "-q", german.folder / "build/guesser.fst", stdin="getrunken\n")
    assert "tr{iau}nk singen/v" in done.stdout


def test_a_headword_added_by_hand_inflects(german, tmp_path):
    folder = shutil.copytree(german.folder, tmp_path / "copy")
    with (folder / "csv/headwords.csv").open("a", encoding="utf-8") as file:
        file.write("trinken,singen\n")
    assert Project(folder).generate("trinken+V+PTCP") == ["getrunken"]


def test_a_lemma_that_is_no_form_gets_a_warning_and_candidates(learn):
    project, summary = learn("lemma,V;PST,V;PRS\nwalk,walked,walks\nsing,sang,sings\n")
    assert ["none of its own forms" in fault.message for fault in summary.warnings] == [True]
    assert project.guess("talk", lemma=True)[0].entry == "talk walk/v"


def test_accuracy_counts_whole_tables_and_cells(german):
    right = InflectionTable("fragen", (("V;PST;3;SG", "fragte"), ("V;PTCP", "gefragt")))
    half = InflectionTable("tragen", (("V;NFIN", "tragen"), ("V;PTCP", "getragen"), ("V;X", "")))
    guesser = workspace_of(german).guesser
    assert table_accuracy(guesser, [right, half]) == TableAccuracy(2, 0.5, 0.75)


def test_the_command_sums_up_and_counts_the_listed_words(run, german_tables, tmp_path):
    done = run(tmp_path, "learn", german_tables, "-o", "out", "--json")
    summary = json.loads(done.stdout)
    assert (summary["tables"], summary["listed"]) == (12, ["sein"])


def test_a_folder_with_files_is_refused_and_force_moves_them_aside(run, german_tables, tmp_path):
    (tmp_path / "csv").mkdir()
    for name in "csv/affixes.csv", "notes.txt":
        (tmp_path / name).write_text("mine")
    done = run(tmp_path, "learn", german_tables, "-o", ".")
    assert (done.returncode, "--force" in done.stderr) == (1, True)
    assert (tmp_path / "csv/affixes.csv").read_text() == "mine"
    assert run(tmp_path, "learn", german_tables, "-o", ".", "--force").returncode == 0
    for name in "replaced-1/csv/affixes.csv", "notes.txt":
        assert (tmp_path / name).read_text() == "mine"
    assert "machen/v" in (tmp_path / "csv/affixes.csv").read_text("utf-8")


@pytest.mark.parametrize("text", ["lemma,N;SG,N;PL\nkat,,\n", "N;SG,N;DU,N;PL\n"])
def test_tables_without_forms_are_an_error_and_leave_no_folder(text, run, tmp_path):
    (tmp_path / "t.csv").write_text(text)
    done = run(tmp_path, "learn", "t.csv", "-o", "out")
    assert (done.returncode, done.stderr.split(":")[0]) == (1, "t.csv")
    assert not (tmp_path / "out").exists()
