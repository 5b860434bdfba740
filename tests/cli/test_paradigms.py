import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from lexguess.cli import lexguess
from lexguess.paradigms import extraction
from lexguess.paradigms.alignment import align

SHEET = "lemma,V;PRS,V;PST\nring,ring,rang\nswim,swim,swam\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments, text=None: CliRunner().invoke(lexguess, arguments, input=text)


def test_json_has_cells_and_members(run):
    assert json.loads(run("paradigms", "-", "--json", "--generalize", text=SHEET).stdout) == {
        "cells": [
            {"tags": "+V+PRS", "parts": [{"x": 1}, {"y": 1}, {"x": 2}]},
            {"tags": "+V+PST", "parts": [{"x": 1}, {"y": 2}, {"x": 2}]},
        ],
        "members": [
            {"lemma": "ring", "x": ["r", "ng"], "y": ["i", "a"]},
            {"lemma": "swim", "x": ["sw", "m"], "y": ["i", "a"]},
        ],
    }


def test_a_table_past_the_search_limit_is_named(run, monkeypatch):
    monkeypatch.setattr(extraction, "align", lambda forms: align(forms, steps=1))
    result = run("paradigms", "-", text=SHEET)
    assert '-:3: warning: the table of "swim" is past the search limit' in result.stderr
    assert "x1+a+x2" in result.stdout


def test_triples_come_back_in_their_order_with_confidence_on_filled_rows_only(run):
    Path("train.csv").write_text(SHEET)
    text = "sing\t\tV;PST\nsing\tsing\tV;PRS\n\n"
    result = run("complete", "-", "--train", "train.csv", "--confidence", text=text)
    assert re.fullmatch(r"sing\tsang\tV;PST\t0\.\d\d\nsing\tsing\tV;PRS\n\n", result.stdout)


def test_a_sheet_with_confidences_can_be_read_again(run):
    filled = run("complete", "-", "--confidence", text=SHEET + "sing,sing,\n").stdout
    assert filled.startswith("lemma,V;PRS,V;PST,V;PST confidence\n")
    assert "3 tables in 1 paradigm" in run("paradigms", "-", text=filled).stdout


def test_a_cell_that_cannot_be_filled_is_reported(run):
    result = run("complete", "-", text="a\tab\tV;PST\nb\tb\tV;PRS\nb\t\tV;PTS\n")
    assert "-:3: warning: no table has a form for V;PTS" in result.stderr
    assert result.exit_code == 0
