"""Closed streams, odd folders, terminals and killed parents."""

import os
import pty
import select
import shutil
import subprocess
import sys
from contextlib import chdir, suppress
from pathlib import Path

import pytest

from lexguess import LexguessError, Project

LATIN_1 = os.fsdecode(b"caf\xe9")
WAITING = """
import os, sys, time
with open(sys.argv[1], "w") as pipe:
    print("running", file=pipe, flush=True)
    time.sleep(120)
"""
PARENT = """
import sys
from functools import partial
from lexguess.faults import Origin
from lexguess.fst.child import fork_each, run_isolated
job = partial(exec, sys.argv[2].replace("sys.argv[1]", repr(sys.argv[1])), {{}})
run_isolated({job}, 120, Origin(), "")
"""
WATCHED = """
import os, sys
from lexguess.fst import orphans
orphans._ask_kernel = lambda: False
parent = os.getpid()
if os.fork():
    os.wait()
else:
    orphans.die_with(parent)
    exec(sys.argv[2])
"""


@pytest.mark.parametrize(
    "script",
    [PARENT.format(job="job"), PARENT.format(job="partial(fork_each, [job, int])"), WATCHED],
    ids=["child", "fork of a child", "without Linux"],
)
def test_a_compiler_dies_with_its_parent(tmp_path, script):
    os.mkfifo(tmp_path / "pipe")
    with subprocess.Popen([sys.executable, "-c", script, tmp_path / "pipe", WAITING]) as parent:
        pipe = (tmp_path / "pipe").open()
        assert pipe.readline() == "running\n"
        parent.kill()
    with pipe:
        assert select.select([pipe], [], [], 60)[0]
        assert pipe.read() == ""


@pytest.mark.parametrize(("closed", "words"), [(0, []), (1, ["kalan"]), (2, ["kalan"])])
def test_a_closed_stream_is_an_empty_one(toy, run, closed, words):
    done = run(toy, "analyze", *words, preexec_fn=lambda: os.close(closed))
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == "kalan\tkala+N+GEN\n" * (closed == 2)


@pytest.mark.parametrize("setting", ["", "1"])
def test_a_terminal_gets_styles_unless_no_color_is_set(toy, setting):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "lexguess", "ask", "--no-save", "talon"]
    environment = os.environ | {"NO_COLOR": setting}
    subprocess.run(
        command, cwd=toy.folder, input=b":pick 1\n", stdout=theirs, env=environment, check=True
    )
    os.close(theirs)
    shown = b""
    with suppress(OSError), os.fdopen(ours, "rb", buffering=0) as terminal:
        while piece := terminal.read(4096):
            shown += piece
    assert b"Not saved" in shown
    assert (b"\x1b[" in shown) == (not setting)


def test_a_project_builds_in_a_folder_with_a_latin_1_name(toy, tmp_path):
    folder = shutil.copytree(toy.folder, tmp_path / LATIN_1, ignore=shutil.ignore_patterns("build"))
    assert Project(folder).analyze("alun") == ["alku+N+GEN"]


def test_a_grammar_is_adopted_in_a_folder_with_a_latin_1_name(tmp_path):
    source = shutil.copytree(
        Path(__file__).parents[1] / "adopting/giella", tmp_path / LATIN_1 / "g"
    )
    with chdir(source):
        project = Project.adopt("../project", ["."], ["phonology.twolc"])
    assert project.analyze("kappa") == ["kappa+N+Sg+Nom"]
    with pytest.raises(LexguessError, match="this path is not UTF-8"):
        Project.adopt(tmp_path / "other", [source])
