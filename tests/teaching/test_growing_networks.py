"""A learned grammar's converter and guesser grow by the new patterns alone."""

import shutil
from pathlib import Path

import pytest

from lexguess import Project
from lexguess.fst.lookup import Lookup
from lexguess.lexc.added_patterns import added_patterns

WORDS = "bleiben blieb geblieben Träume fragte sang gerungen ab-sagen łagen".split()  # noqa: SIM905


def lookups(project):
    project.build()
    guess = Lookup(project.folder / "build/work/tagged-guesser.fst")
    convert = Lookup(project.folder / "build/converter.fst")
    codes = "schreiben", "baum", "machen", "singen"
    return [guess(word) for word in WORDS], [convert(f"{w} {c}") for w in WORDS for c in codes]


def from_scratch(project, tmp_path):
    ignored = shutil.ignore_patterns("build")
    return lookups(Project(shutil.copytree(project.folder, tmp_path / "cold", ignore=ignored)))


def guesser_lexc(project):
    project.build()
    return Path(project.folder, "build/guesser.lexc").read_text(encoding="utf-8")


def test_added_patterns_give_what_a_cold_build_does(german, tables, tmp_path):
    before, old = lookups(german), guesser_lexc(german)
    german.teach(tables("schreiben,schreibt,schrieb,geschrieben"))
    added = added_patterns(old, guesser_lexc(german))
    assert "csv/taught-patterns.csv" in added
    assert "; ! csv/patterns.csv" not in added.partition("\nLEXICON ")[2]
    german.teach(tables("Baum,Bäume", header="N;SG,N;PL"))
    assert lookups(german) == from_scratch(german, tmp_path) != before


@pytest.mark.parametrize("change", ["remove", "edit", "damage"])
def test_any_other_change_starts_afresh(german, tables, tmp_path, change):
    german.teach(tables("schreiben,schreibt,schrieb,geschrieben"))
    before = lookups(german)
    if change == "remove":
        german.remove(["schreiben"])
    elif change == "edit":
        path = german.folder / "csv/taught-affixes.csv"
        path.write_text(path.read_text("utf-8").replace("PTCP", "PTCP PST"), "utf-8")
    else:
        for path in german.folder.glob("build/work/*er.zip"):
            path.write_bytes(path.read_bytes().replace(b"HFST", b"hfst"))
        german.teach(tables("Baum,Bäume", header="N;SG,N;PL"))
    assert lookups(german) == from_scratch(german, tmp_path) != before
