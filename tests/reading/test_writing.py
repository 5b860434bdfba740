import errno
import os
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexguess.reading.headwords import read_headwords
from lexguess.reading.writing import csv_text, replace_file, write_csv

REPORT = ["line", "headword", "class", "entries", "problem", "note"]


def test_missing_folders_are_made(tmp_path):
    replace_file(tmp_path / "a" / "b.txt", "pää\n")
    assert (tmp_path / "a" / "b.txt").read_bytes() == "pää\n".encode()


def test_a_link_and_the_mode_of_its_target_survive(saved, tmp_path):
    target, link = saved("old"), tmp_path / "link"
    target.chmod(0o640)
    link.symlink_to(target)
    replace_file(link, b"new")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o640)


def test_a_full_disk_leaves_the_old_file_whole(saved, faults, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = saved("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert "No space left" in faults(replace_file, path, "new")[0][1]
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_an_impossible_place_is_explained(saved, faults, tmp_path):
    assert "not a folder" in faults(replace_file, saved("") / "below", "x")[0][1]
    assert "directory" in faults(replace_file, tmp_path, "x")[0][1]


def test_standard_output_is_added_to_and_not_replaced(capfd):
    replace_file(Path("/dev/stdout"), "one ")
    replace_file(Path("-"), "two")
    assert capfd.readouterr().out == "one two"


@pytest.mark.parametrize("cell", ["=1+1", "@sum", "-foo", "+V", "007", "1-2", "1e5", "true", "'=a"])
def test_what_a_spreadsheet_would_alter_is_guarded(cell):
    assert csv_text(["a"], [[cell]]) == f"a\r\n'{cell}\r\n"


def test_ordinary_cells_are_left_alone_and_excel_is_told_the_encoding(tmp_path):
    write_csv(tmp_path / "a.csv", ["a", "b", "c"], [["12", "1800-luku", "'tis"]])
    assert (tmp_path / "a.csv").read_bytes() == b"\xef\xbb\xbfa,b,c\r\n12,1800-luku,'tis\r\n"


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.text("=+-@!'\",; 01aä#<", min_size=1).map(str.strip).filter(bool), max_size=5))
def test_a_report_is_read_back_unchanged(tmp_path_factory, words):
    path = tmp_path_factory.getbasetemp() / "report.csv"
    words = ["=1+1", "@sum", "007", *words]
    write_csv(path, REPORT, [["1", word, "01", "", "no, none", ""] for word in words])
    assert [(h.word, h.code) for h in read_headwords(path)] == [(word, "01") for word in words]
