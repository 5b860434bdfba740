import pytest


@pytest.fixture
def ask(toy, command):
    """Run `ask` on the toy project with some answers. `.objects` are the lines of --json."""

    def call(*arguments, answers=(), project=toy, as_json=True):
        done = command(project, "ask", *arguments, *["--json"] * as_json, answers=answers)
        if as_json:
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
