import json

import pytest
from click.testing import CliRunner

from lexguess.cli import lexguess


@pytest.fixture
def ask(toy):
    """Run `ask` on the toy project with some answers. `.objects` are the lines of --json."""

    def call(*arguments, answers=(), project=toy, as_json=True):
        command = ["-C", str(project.folder), "ask", *map(str, arguments), *["--json"] * as_json]
        typed = "".join(f"{answer}\n" for answer in answers)
        done = CliRunner().invoke(lexguess, command, input=typed, catch_exceptions=False)
        if as_json:
            done.objects = list(map(json.loads, done.stdout.splitlines()))
            done.results = [line["result"] for line in done.objects if "result" in line]
        return done

    return call


@pytest.fixture
def saved(toy):
    """Return the entries in the toy project's accepted file."""

    def read():
        path = toy.folder / "lexc" / "accepted.lexc"
        lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
        return [line.partition(" ;")[0] for line in lines if " ;" in line]

    return read
