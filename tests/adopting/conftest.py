"""Two made-up grammars, each adopted once. A test gets a copy of the grammar and its project."""

import shutil
from contextlib import chdir
from pathlib import Path

import pytest

from lexguess import Project

RULES = {"giella": "phonology.twolc", "apertium": "toy.twol"}


@pytest.fixture(scope="session")
def _adopted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("adopted")
    for name, rules in RULES.items():
        with chdir(shutil.copytree(Path(__file__).parent / name, folder / name / "src")):
            Project.adopt("../project", ["."], [rules]).build()
    return folder


def _copy(source, tmp_path):
    return Project(shutil.copytree(source, tmp_path / "my språk") / "project")


@pytest.fixture
def giella(_adopted, tmp_path):
    """The project of a grammar in GiellaLT's style, which lies in ../src."""
    return _copy(_adopted / "giella", tmp_path)


@pytest.fixture
def apertium(_adopted, tmp_path):
    """The project of a grammar in Apertium's style, which lies in ../src."""
    return _copy(_adopted / "apertium", tmp_path / "other")


@pytest.fixture
def source(tmp_path):
    """The files of the grammar in GiellaLT's style, with no project yet."""
    return shutil.copytree(Path(__file__).parent / "giella", tmp_path / "src")


@pytest.fixture
def edit():
    """Replace a text in a file, which must have it."""

    def replace(path, old, new):
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")

    return replace
