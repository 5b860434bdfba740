import pytest

from lexguess.faults import LexguessError


@pytest.fixture
def saved(tmp_path):
    """Return a function that saves text or bytes under a name, and gives the path."""

    def save(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def faults():
    """Return a function that makes a call which must fail, and gives its lines and messages."""

    def collect(function, *arguments, **options):
        with pytest.raises(LexguessError) as caught:
            function(*arguments, **options)
        return [(fault.line, fault.message) for fault in caught.value.faults]

    return collect


@pytest.fixture
def lexguess(run, tmp_path):
    """Return a function that runs the command line beside the saved files."""
    return lambda *arguments, **options: run(tmp_path, *arguments, **options)
