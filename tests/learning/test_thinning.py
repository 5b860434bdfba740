"""With many tables, the patterns for new words are thinned out."""

import pytest

from benchmarks.speakers import common_lemmas, write_tables
from lexguess import Project
from lexguess.learning.accuracy import table_accuracy
from lexguess.project import workspace_of
from lexguess.reading.inflection_tables import read_inflection_tables


@pytest.fixture(scope="module")
def russian(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("russian")
    return Project.learn(folder / "out", write_tables(folder / "ru.tsv", common_lemmas()[:200]))


def test_a_word_has_under_a_hundred_readings(russian):
    words, workspace = common_lemmas()[1000:1100], workspace_of(russian)
    assert sum(len(workspace.guesser.readings(word)) for word in words) < 100 * len(words)


def test_new_words_still_get_their_tables(russian, tmp_path):
    tables = read_inflection_tables(write_tables(tmp_path / "new.tsv", common_lemmas()[500:560]))
    assert table_accuracy(workspace_of(russian).guesser, tables).forms > 0.7


def test_any_lemma_still_gets_each_part_of_speech(russian):
    found = russian.guess("щъю", lemma=True, top=0)
    assert {str(one.entry).rpartition("/")[2] for one in found} >= {"n", "v", "adj"}
