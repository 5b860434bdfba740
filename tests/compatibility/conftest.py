"""Each recorded release, as a folder that a test may change."""

import json
import shutil
from pathlib import Path

import pytest

RELEASES = sorted(Path(__file__).parent.glob("format-*"))


@pytest.fixture(scope="session", params=RELEASES, ids=lambda path: path.name)
def stored(request):
    """The record of a release. Tests work on copies of it."""
    return request.param


@pytest.fixture(scope="session")
def recorded(stored):
    return json.loads((stored / "interface.json").read_text(encoding="utf-8"))


@pytest.fixture
def release(stored, tmp_path):
    return shutil.copytree(stored, tmp_path / "release")
