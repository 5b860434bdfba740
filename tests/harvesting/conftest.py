import pytest


@pytest.fixture
def call(toy, command):
    """Run a command on the toy project. `.objects` are its lines of JSON."""

    def invoke(*arguments, project=toy, stdin=None):
        return command(project, *arguments, stdin=stdin)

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
