"""No accident leaves a broken target in use."""

import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import pytest

from lexguess import Project
from lexguess.fst.lookup import Lookup

DOIT = [sys.executable, "-m", "doit"]
WORDS = {"converter": "alku 1*", "analyzer": "sanot", "generator": "sanoa+V+2SG", "guesser": "tiut"}


def lookups(folder):
    return {name: Lookup(folder / f"build/{name}.fst")(word) for name, word in WORDS.items()}


@pytest.fixture
def edited(toy, append, tmp_path):
    """Edit every kind of file, and return the lookups of a clean build of the result."""
    append("csv/affixes.csv", ",#,t,2SG")
    append("csv/patterns.csv", "/v,V03,<Start Vo Vo:0>")
    append("twolc/rules.twolc", '"Mine" <[ s ]> /<== s s _ ;')
    clean = shutil.copytree(toy.folder, tmp_path / "clean", ignore=shutil.ignore_patterns("build"))
    Project(clean).build()
    assert all(lookups(clean).values())
    return lookups(clean)


def changes(folder):
    """Keep telling whether a file has appeared, grown or gone in the folder."""
    before = None
    while True:
        try:
            now = {(path, path.stat().st_size) for path in folder.rglob("*")}
        except OSError:
            now = None
        yield now != before
        before = now
        time.sleep(0.001)


def test_a_build_killed_at_twenty_moments_recovers(toy, edited, tmp_path):
    for moment in range(1, 21):
        folder = shutil.copytree(toy.folder, tmp_path / str(moment))
        build = subprocess.Popen(
            DOIT, cwd=folder, stdout=subprocess.DEVNULL, start_new_session=True
        )
        # The moments are counted in changes of files, so they spread over a build of any speed.
        seen = 0
        for changed in changes(folder / "build/work"):
            seen += changed
            if seen > 2 * moment or build.poll() is not None:
                break
        if build.poll() is None:
            os.killpg(build.pid, signal.SIGKILL)
        build.wait()
        lookups(folder)  # HFST would abort on a file that is not whole.
        assert subprocess.run(DOIT, cwd=folder, capture_output=True).returncode == 0
        assert lookups(folder) == edited
        assert not list(folder.glob("build/work/draft-*"))


@pytest.mark.parametrize("room", [0, 300, 1500, 4000])
def test_a_build_on_a_full_disk_recovers(toy, edited, room):
    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    before = lookups(toy.folder)
    done = subprocess.run(
        DOIT, cwd=toy.folder, capture_output=True, text=True, preexec_fn=fill_disk
    )
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    assert "HFST cannot compile" not in done.stderr
    assert all(now in (before[name], edited[name]) for name, now in lookups(toy.folder).items())
    assert subprocess.run(DOIT, cwd=toy.folder, capture_output=True).returncode == 0
    assert lookups(toy.folder) == edited


def test_commands_at_once_wait_for_each_other(toy):
    shutil.rmtree(toy.folder / "build")
    lexguess = [sys.executable, "-m", "lexguess"]
    commands = [DOIT, [*lexguess, "analyze", "alun"], [*lexguess, "guess", "alun"], DOIT]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    processes = [subprocess.Popen(command, cwd=toy.folder, **pipes) for command in commands]
    outputs = [process.communicate()[0] for process in processes]
    assert [process.returncode for process in processes] == [0] * 4, outputs
    assert "alku+N+GEN" in outputs[1]
    assert "al{kØ}u /n" in outputs[2]
    assert sum(text.count("Compile the rules") + text.count(".  rules") for text in outputs) == 1


def test_ctrl_c_during_a_build_ends_quietly(toy):
    shutil.rmtree(toy.folder / "build")
    command = [sys.executable, "-m", "lexguess", "build"]
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen(command, cwd=toy.folder, **options) as build:
        build.stderr.readline()
        os.killpg(build.pid, signal.SIGINT)
        said = build.stderr.read()
    assert build.returncode == 130
    assert [line for line in said.splitlines() if not line.endswith("…")] == []
    assert toy.analyze("alun") == ["alku+N+GEN"]
