"""Projects that a release has stored still open, give the same answers, and can be worked on."""

import csv
import json
import shutil

import pytest

from lexguess import Project
from tests.compatibility.answers import OPERATIONS, answers
from tests.compatibility.driving import KINDS, run, serving, stored_files


@pytest.fixture(scope="module", params=KINDS)
def kind(request):
    return request.param


@pytest.fixture(scope="module")
def built(stored, kind, tmp_path_factory):
    """A built copy of a project, in a folder with the files that lay beside it."""
    outer = shutil.copytree(stored / kind, tmp_path_factory.mktemp("stored") / kind)
    Project(outer / "project").build()
    return outer


@pytest.fixture
def folder(built, tmp_path):
    return shutil.copytree(built, tmp_path / "moved") / "project"


def recorded_answers(outer):
    return json.loads((outer / "answers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_project_answers_as_it_did_and_no_stored_file_changes(stored, kind, built, operation):
    expected = recorded_answers(built)[operation]
    assert expected
    assert answers(built / "project", operation, expected) == expected
    assert stored_files(built) == stored_files(stored / kind)


def test_serving_a_project_changes_no_stored_file(stored, kind, folder):
    with serving(folder) as bench:
        assert bench.wait_for("/api/status", lambda r: r["state"] != "building")["state"] == "ready"
        assert bench.get("/api/queue")["next"]
    assert stored_files(folder.parent) == stored_files(stored / kind)


def test_the_stored_weights_still_count(folder):
    words = [query for query in recorded_answers(folder.parent)["guess"] if query.isalpha()]

    def weights():
        project = Project(folder)
        return {(word, one.entry): one.weight for word in words for one in project.guess(word)}

    trained = weights()
    (folder / "csv" / "weights.csv").unlink()
    assert weights() != pytest.approx(trained, abs=0.01)


def test_new_work_is_added_to_the_old(folder):
    def decisions():
        return json.loads((folder / "review" / "decisions.json").read_text("utf-8"))["words"]

    def lines():
        return (folder / "lexc" / "accepted.lexc").read_text("utf-8").splitlines()

    expected = recorded_answers(folder.parent)
    queue, (first, second, *_) = next(iter(expected["ask --queue"].items()))
    old_decisions, old_lines = decisions(), lines()
    run(folder, "ask", "--queue", queue, stdin=":pick 1\n:reject\n:quit\n")
    assert Project(folder).analyze(first)
    assert set(old_lines) < set(lines())
    assert decisions()[:-1] == old_decisions
    assert (decisions()[-1]["word"], decisions()[-1]["verdict"]) == (second, "rejected")


def test_a_new_harvest_keeps_the_marks_of_the_old_review_table(folder):
    def refused():
        rows = (folder / "harvest.csv").read_text("utf-8-sig").splitlines()
        return [row["entry"] for row in csv.DictReader(rows) if row["accept"] == "no"]

    (entry,) = refused()
    run(folder, "harvest", "../corpus.txt", "--min-score", "0", "--review", "harvest.csv")
    assert refused() == [entry]
