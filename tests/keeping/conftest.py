from contextlib import chdir

import pytest
from click.testing import CliRunner

from lexguess.cli import lexguess


@pytest.fixture
def call(toy):
    """Run a command in the toy project's folder. It must end with `status`."""

    def invoke(*arguments, status=0, stdin=None):
        with chdir(toy.folder):
            command = list(map(str, arguments))
            done = CliRunner().invoke(lexguess, command, input=stdin, catch_exceptions=False)
        assert done.exit_code == status, done.stderr
        return done

    return invoke


@pytest.fixture
def read(toy):
    return lambda name: (toy.folder / name).read_text(encoding="utf-8-sig")


@pytest.fixture
def copies(toy):
    """Return the names of the numbered copies in the project."""
    return lambda: sorted(path.name for path in toy.folder.rglob("*.old"))


@pytest.fixture
def forget(monkeypatch, tmp_path):
    """Lose the receipts, as on another machine, or with files from a release that wrote none."""
    return lambda: monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "other-state"))
