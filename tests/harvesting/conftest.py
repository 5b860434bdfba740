import json

import pytest
from click.testing import CliRunner

from lexguess.cli import lexguess


@pytest.fixture
def call(toy):
    """Run a command on the toy project. `.objects` are its lines of JSON."""

    def invoke(*arguments, project=toy, stdin=None):
        command = ["-C", str(project.folder), *map(str, arguments)]
        done = CliRunner().invoke(lexguess, command, input=stdin, catch_exceptions=False)
        if "--json" in arguments:
            done.objects = list(map(json.loads, done.stdout.splitlines()))
        return done

    return invoke


@pytest.fixture
def text(tmp_path):
    """Save a text, and return its path."""

    def save(content, name="corpus.txt"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def counted(text):
    """Save a frequency list of some words."""
    return lambda **counts: text("".join(f"{word}\t{n}\n" for word, n in counts.items()))
