"""Fixtures for the tests of the Finnish grammar."""

import pytest


@pytest.fixture
def convert(finnish, tmp_path):
    """Return a function from dictionary lines to their conversions."""

    def conversions(*lines):
        path = tmp_path / "words.txt"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return finnish.convert(path)

    return conversions


@pytest.fixture
def entries(convert):
    """Return a function from one dictionary line to its entries."""
    return lambda line: [str(entry) for found in convert(line) for entry in found.entries]
