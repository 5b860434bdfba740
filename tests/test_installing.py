"""lexguess installs from a wheel and from git, and then works outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

pytestmark = pytest.mark.skipif(
    not os.environ.get("LEXGUESS_NO_SKIPS"),
    reason="it downloads packages and takes minutes: set LEXGUESS_NO_SKIPS to run it",
)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """Both installations have one user, so the second finds the first one's Finnish build."""
    return tmp_path_factory.mktemp("home")


def succeed(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_new_environment_guesses_and_builds(source, home, tmp_path):
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        succeed(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)  # By way of the sdist.
        (package,) = tmp_path.glob("*.whl")
    programs, empty = tmp_path / "env" / "bin", tmp_path / "empty"
    succeed(sys.executable, "-m", "venv", programs.parent)
    succeed(programs / "pip", "install", "--no-compile", package)
    empty.mkdir()
    user = {"env": os.environ | {"XDG_CACHE_HOME": str(home)}, "cwd": empty}
    assert "pur{kØ}{aØe} /v" in succeed(programs / "lexguess", "guess", "puramme", **user)
    assert list(empty.iterdir()) == []
    succeed(programs / "lexguess", "init", "fi", "--from", "finnish", **user)
    if source == "git":
        (cached,) = home.glob("lexguess/*/build")
        shutil.copytree(cached, empty / "fi/build", dirs_exist_ok=True)
    succeed(programs / "doit", **user | {"cwd": empty / "fi"})
    assert (empty / "fi/build/guesser.fst").stat().st_size > 100_000
