"""The spellers of three real lexicons, before Debian's hunspell and hfst-ospell."""

import shutil

import pytest
import tomlkit

from benchmarks.speller_judges import (
    forms_in,
    judge,
    russian_project,
    slips,
    tables_in,
)
from lexguess import Project


@pytest.fixture(scope="module")
def russian(data, tmp_path_factory):
    return russian_project(data, tmp_path_factory.mktemp("russian"))


@pytest.fixture(scope="module")
def adopted(gagauz, tmp_path_factory):
    """Gagauz with small core tables. The benchmark takes the whole ones."""
    folder = shutil.copytree(gagauz.folder, tmp_path_factory.mktemp("gag"), dirs_exist_ok=True)
    settings = tomlkit.parse((folder / "lexguess.toml").read_text(encoding="utf-8"))
    settings["core"] = [r"<\w+>(<(top|ant|cog|al|org|m|f|mf|tv|iv|pl)>)*(<[a-z]+>)?"]
    (folder / "lexguess.toml").write_text(tomlkit.dumps(settings), encoding="utf-8")
    return Project(folder)


@pytest.mark.parametrize("name", ["russian", "finnish", "adopted"])
def test_the_spellers_know_the_forms_flag_near_misses_and_mend_slips(
    name, request, spellers, tmp_path
):
    project = request.getfixturevalue(name)
    assert project.export("forms", tmp_path / "forms.tsv").words > 3000
    forms = forms_in(tmp_path / "forms.tsv")
    near_misses = slips(project, forms, 2000)
    for speller in spellers(project):
        verdict = judge(speller, forms, near_misses, suggested=100)
        assert (verdict.refused, verdict.missed) == (set(), set())
        assert verdict.mended >= 0.9
    assert len((tmp_path / "speller.dic").read_bytes().splitlines()) <= 0.3 * len(forms)


def test_the_forms_of_a_learned_project_are_the_tables_that_it_learned(russian, tmp_path):
    russian.export("forms", tmp_path / "forms.tsv")
    given = tables_in(russian.folder.parent / "tables.tsv")
    assert len(given) >= 5000
    assert tables_in(tmp_path / "forms.tsv") == given


def test_learning_from_finnish_forms_gives_the_same_tables(finnish, tmp_path):
    """A tenth of the words, with the listed ones at the end. The benchmark takes them all."""
    finnish.export("forms", tmp_path / "all.tsv")
    words = (tmp_path / "all.tsv").read_text(encoding="utf-8").split("\n\n")
    (tmp_path / "some.tsv").write_text("\n\n".join(words[::10]), encoding="utf-8")
    Project.learn(tmp_path / "again", tmp_path / "some.tsv").export("forms", tmp_path / "again.tsv")
    assert tables_in(tmp_path / "again.tsv") == tables_in(tmp_path / "some.tsv")


def test_finnish_closed_classes_are_exported_without_their_clitics(finnish):
    forms = finnish.to_frame("forms").groupby(["lemma", "features"]).form.agg(list)
    assert forms["hän", "PRON;SG;GEN"] == ["hänen"]
    assert forms["ei", "V;1SG"] == ["en"]
    assert sorted(forms["ruoka", "N;SG;GEN"]) == ["ruoan", "ruuan"]
    assert ("hän", "PRON;SG;GEN;KIN") not in forms
