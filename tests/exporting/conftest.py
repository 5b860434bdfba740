import shutil

import pandas as pd
import pytest

from benchmarks.speller_judges import Hunspell, Ospell
from lexguess import Project


@pytest.fixture
def spellers(tmp_path):
    """Export both spellers of a project, and return Debian's programs with them."""
    if not (shutil.which("hunspell") and shutil.which("hfst-ospell")):
        pytest.skip("the spell checkers are not installed (Debian: hunspell and hfst-ospell)")

    def export(project, **options):
        project.export("hunspell", tmp_path / "speller", **options)
        project.export("zhfst", tmp_path / "speller.zhfst", **options)
        return Hunspell(tmp_path / "speller"), Ospell(tmp_path / "speller.zhfst")

    return export


@pytest.fixture
def learned(tmp_path):
    """Learn a project from the names of some cells, and each word's forms with the lemma first."""

    def learn(cells, *words):
        rows = [[forms[0], *forms] for forms in map(str.split, words)]
        frame = pd.DataFrame(rows, columns=["lemma", *cells.split()])
        return Project.learn(tmp_path / "learned", frame)

    return learn
