"""Fixtures for what lies outside the checkout, and the Finnish builds that all tests share."""

import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("LEXGUESS_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("LEXGUESS_DATA does not name the folder of public data sets")
    return Path(folder).resolve()
