"""What `convert` and the build tell of the headwords that someone should look at."""

import csv
import json

import pytest

WORDS = "kala 1\nkala 1*D\nvika 4\nkesäkala 50\nalku 1*(D)\n"


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def words(tmp_path):
    (tmp_path / "words.txt").write_text(WORDS, encoding="utf-8")
    return tmp_path / "words.txt"


def test_it_lists_failures_ambiguities_and_compounds_but_nothing_else(compounding, run, words):
    report = words.with_name("control.csv")
    assert run(compounding, "convert", words, "--report", report).returncode == 0
    rows = [(r["line"], r["entries"], bool(r["problem"]), r["note"]) for r in rows_of(report)]
    assert rows == [
        ("2", "", True, ""),
        ("3", "vika /n; vi{kØ}a /n", True, ""),
        ("4", "kesä{§}kala /n", False, "last part: kala"),
    ]


def test_json_has_a_line_for_each_inflection_in_order(compounding, run, words):
    lines = map(json.loads, run(compounding, "convert", words, "--json").stdout.splitlines())
    assert [(line["line"], line["class"], len(line["entries"])) for line in lines] == [
        (1, "1", 1),
        (2, "1*D", 0),
        (3, "4", 2),
        (4, "50", 1),
        (5, "1*D", 1),
        (5, "1", 1),
    ]


def test_strict_fails_on_a_problem_and_writes_no_entries(compounding, run, words):
    output = words.with_name("new.lexc")
    done = run(compounding, "convert", words, "--strict", "-o", output)
    assert (done.returncode, output.exists()) == (1, False)
    assert "words.txt:2: kala 1*D: it fits no pattern" in done.stderr


def test_strict_accepts_compounds_and_several_codes(compounding, run):
    done = run(compounding, "convert", "-", "--strict", stdin="kesätalo 50\nalku 1*(D)\n")
    assert done.returncode == 0


def test_a_formula_is_listed_as_text_and_read_back_unchanged(compounding, run, tmp_path):
    report = tmp_path / "control.csv"
    run(compounding, "convert", "-", "--report", report, stdin="=1+1 1\n")
    assert not rows_of(report)[0]["headword"].startswith("=")
    assert [conversion.headword for conversion in compounding.convert(report)] == ["=1+1"]


def test_the_build_lists_a_failed_headword_and_goes_on(changeable):
    with (changeable.folder / "csv/headwords.csv").open("a", encoding="utf-8") as file:
        file.write("kala,1*D,noun\n")
    changeable.build()
    rows = rows_of(changeable.folder / "build/conversion-report.csv")
    assert [(r["file"], r["line"], r["headword"]) for r in rows if r["problem"]] == [
        ("csv/headwords.csv", "6", "kala")
    ]


@pytest.mark.parametrize("flag", ["-o", "--report"])
def test_a_file_in_the_way_is_kept_unless_it_is_an_earlier_result(compounding, run, words, flag):
    target = words.with_name("mine")
    for content in ("first", "second"):
        target.write_text(content)
        assert "old content is now in" in run(compounding, "convert", words, flag, target).stderr
    words.write_text("kala 1")
    assert run(compounding, "convert", words, flag, target).returncode == 0
    kept = {path.name: path.read_text() for path in words.parent.glob("*.old")}
    assert kept == {"mine.old": "first", "mine.2.old": "second"}
