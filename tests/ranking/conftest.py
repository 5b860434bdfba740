import itertools
import json

import pytest
from click.testing import CliRunner

from lexguess.cli import lexguess


@pytest.fixture
def call(toy, monkeypatch):
    """Run a command in the toy project, in this process."""
    monkeypatch.chdir(toy.folder)

    def invoke(*arguments, stdin=None):
        return CliRunner().invoke(lexguess, arguments, input=stdin, catch_exceptions=False)

    return invoke


@pytest.fixture
def call_json(call):
    def invoke(*arguments, stdin=None):
        result = call(*arguments, "--json", stdin=stdin)
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return invoke


@pytest.fixture
def dictionary(write):
    """A list in which every -lku alternates and no -sku does."""
    starts = list(map("".join, itertools.product("klmnprst", "aeiou")))
    rows = [f"{start}lku,1*\n{start}sku,1\n" for start in starts]
    write({"list.csv": "headword,class\n" + "".join(rows)})
    return "list.csv"
