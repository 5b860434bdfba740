import subprocess
import sys

import pandas as pd
import pytest

from lexguess import (
    LexguessError,
    Project,
    complete_tables,
    extract_paradigms,
    read_inflection_tables,
)

LONG = pd.DataFrame(
    [
        ("nan", "nan", "N;SG"),
        ("nan", "nans", "N;PL"),
        ("null", "null", "N;SG"),
        ("null", "nulls", "N;PL"),
    ],
    columns=["lemma", "form", "features"],
)
WIDE = LONG.pivot(index="lemma", columns="features", values="form")
LEVELS = pd.MultiIndex.from_tuples([("N", "PL"), ("N", "SG")])


@pytest.mark.parametrize(
    "frame",
    [
        LONG,
        LONG.set_axis([0, 1, 2], axis=1),
        LONG.set_axis([7, 5, 3, 1]),
        LONG.astype("category"),
        LONG.set_index(["lemma", "features"]).form,
        WIDE,
        WIDE.rename_axis(None),
        WIDE.reset_index().convert_dtypes(),
        WIDE.set_axis(LEVELS, axis=1),
    ],
)
def test_tables_are_read_from_a_frame_in_any_layout(frame):
    assert [(table.lemma, dict(table.cells)) for table in read_inflection_tables(frame)] == [
        ("nan", {"N;SG": "nan", "N;PL": "nans"}),
        ("null", {"N;SG": "null", "N;PL": "nulls"}),
    ]


def test_paradigms_take_frames_and_a_missing_value_is_a_cell_to_fill():
    assert [len(paradigm.members) for paradigm in extract_paradigms(LONG)] == [2]
    gappy = pd.DataFrame({"lemma": ["cat"], "N;SG": ["cat"], "N;PL": [None]})
    assert ("N;PL", "cats") in complete_tables(gappy, WIDE)[0].table.cells


def test_a_lexicons_frame_is_learned_back(toy, tmp_path):
    again = Project.learn(tmp_path / "again", toy.to_frame("forms"))
    assert again.to_frame("forms").equals(toy.to_frame("forms"))


def test_a_conversion_goes_from_frame_to_frame(toy):
    words = pd.DataFrame({"word": ["talo", "nan"], "code": [1, None]})
    converted = toy.convert(words).to_frame()
    assert list(converted) == [
        "line",
        "headword",
        "code",
        "entries",
        "problem",
        "note",
        "gloss",
        "comment",
    ]
    assert converted.iloc[:, :4].to_numpy().tolist() == [
        [2, "talo", "1", ("talo /n",)],
        [3, "nan", "", ()],
    ]
    named = words.set_axis(["a", "b"], axis=1)
    assert toy.convert(named, headword_column="a", class_column="b") == toy.convert(words)
    assert [row.headword for row in toy.convert(pd.Series(["talo"], name="mine"))] == ["talo"]


def test_faults_name_the_frame_and_its_line(toy):
    with pytest.raises(LexguessError, match=r'^DataFrame:3: the class "1" has no headword'):
        toy.convert(pd.DataFrame({"headword": ["talo", None], "class": [1, 1]}))
    words = pd.DataFrame({"headword": ["talo", "sana"], "class": ["1", "99"]})
    corpus = pd.DataFrame({"word": ["talon"], "count": [3]})
    for result in toy.evaluate(words), toy.train(words, corpus=corpus):
        assert [(fault.file, fault.line) for fault in result.warnings] == [("DataFrame", 3)]


def test_a_harvest_goes_from_frame_to_frame_and_has_its_columns_when_empty(toy):
    corpus = pd.DataFrame({"word": ["talo", "talon", "talossa"], "count": [9, 5, 2]})
    assert toy.coverage(corpus).tokens == 16
    for lemmas in pd.Series(["talo"]), pd.DataFrame({"lemma": ["talo"], "gloss": ["house"]}):
        found = toy.harvest(corpus, lemmas=lemmas).to_frame()
        assert list(found.entry) == ["talo /n"]
    assert list(found.gloss) == ["house"]
    nothing = toy.harvest(pd.Series(["kala"]).value_counts()).to_frame()
    assert (len(nothing), list(nothing)) == (0, list(found))


@pytest.mark.parametrize("call", ["guess kalan", "export dictionary -o words.xlsx"])
def test_a_command_that_needs_no_pandas_does_not_load_it(call, toy):
    command = [sys.executable, "-X", "importtime", "-m", "lexguess", *call.split()]
    done = subprocess.run(command, cwd=toy.folder, capture_output=True, text=True, check=True)
    assert "lexguess.project" in done.stderr
    assert "pandas" not in done.stderr
