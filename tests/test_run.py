"""How `./run` comes by a Python, among stand-ins for the programs that it calls."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# Each of these makes `python -m venv DIR` give a Python that does nothing.
MAKE_VENV = 'for last; do :; done; mkdir -p "$last/bin"; cp "$TOOLS/idle" "$last/bin/python"'
STAND_INS = {
    "uv": MAKE_VENV,
    "conda": 'mkdir -p "$5/bin"; cp "$TOOLS/maker" "$5/bin/python"',
    "broken": "exit 1",
}


@pytest.fixture
def run(tmp_path):
    """Run the script on a machine whose only Python is too new, with some more programs."""
    tools, clone = tmp_path / "tools", tmp_path / "my clone"
    tools.mkdir()
    clone.mkdir()
    script = (ROOT / "run").read_text().replace(" /usr/bin/python3}", "}")
    (clone / "run").write_text(script)
    (clone / "pyproject.toml").touch()
    for name in ("cat", "cksum", "cp", "dirname", "echo", "head", "mkdir", "rm"):
        (tools / name).symlink_to(shutil.which(name))

    def start(machine="Linux x86_64", **programs):
        texts = {"idle": "", "maker": MAKE_VENV, "python3": "exit 1", "uname": f"echo {machine}"}
        for name, kind in programs.items():
            texts[name] = f'echo "{name} $*"; {STAND_INS[kind]}'
        for name, text in texts.items():
            (tools / name).write_text(f"#!/bin/sh\n{text}\n")
            (tools / name).chmod(0o755)
        variables = {"PATH": str(tools), "TOOLS": str(tools), "HOME": str(tmp_path)}
        command = ["/bin/sh", clone / "run", "echo", "it works"]
        return subprocess.run(command, env=variables, capture_output=True, text=True)

    return start


@pytest.mark.parametrize("machine", ["Linux x86_64", "Darwin arm64", "Darwin x86_64"])
def test_uv_gets_a_python_once(run, machine):
    first, second = run(machine, uv="uv"), run(machine, uv="uv")
    assert "--python 3.12" in first.stderr
    assert (first.stdout, second.stdout, second.stderr) == ("it works\n", "it works\n", "")


@pytest.mark.parametrize("name", ["conda", "mamba", "micromamba"])
def test_any_conda_gets_a_python_where_uv_fails(run, name):
    done = run(uv="broken", **{name: "conda"})
    assert f"{name} create" in done.stderr
    assert "conda-forge python=3.12" in done.stderr
    assert done.stdout == "it works\n"


def test_without_them_it_prints_the_line_that_a_missing_hfst_does(run):
    done = run()
    line = done.stderr.splitlines()[-1]
    assert (done.returncode, done.stdout) == (1, "")
    assert line.endswith("uv python install 3.12")
    script = "import sys; sys.modules['hfst'] = None; import lexguess.fst.binding"
    missing = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert line in missing.stderr.splitlines()


def test_no_python_is_fetched_for_a_machine_without_wheels(run):
    done = run("Linux aarch64", uv="uv")
    assert done.returncode == 1
    assert "apt install python3-hfst" in done.stderr
    assert "uv" not in done.stderr.split()
