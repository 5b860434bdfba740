"""A small project learned from model-written German verbs, and ways to talk to any project."""

import shutil
from collections import defaultdict

import pytest

from lexguess import Project

HEADER = "V;NFIN,V;PRS;3;SG,V;PST;3;SG,V;PTCP"
VERBS = f"""\
{HEADER},gloss
machen,macht,machte,gemacht,make
sagen,sagt,sagte,gesagt,say
holen,holt,holte,geholt,
lernen,lernt,lernte,gelernt,
besuchen,besucht,besuchte,besucht,visit
singen,singt,sang,gesungen,
sein,ist,war,gewesen,be
"""


@pytest.fixture(scope="session")
def _german(tmp_path_factory):
    folder = tmp_path_factory.mktemp("german")
    (folder / "verbs.csv").write_text(VERBS, encoding="utf-8")
    Project.learn(folder / "project", folder / "verbs.csv").build()
    return folder / "project"


@pytest.fixture
def german(_german, tmp_path):
    return Project(shutil.copytree(_german, tmp_path / "german"))


@pytest.fixture
def tables(tmp_path):
    """Write rows under a header, and return the file."""

    def write(*rows, header=HEADER):
        path = tmp_path / "tables.csv"
        path.write_text("\n".join([header, *rows, ""]), encoding="utf-8")
        return path

    return write


@pytest.fixture
def lexicon():
    """Return each lemma's tables, with their glosses and notes."""

    def read(project):
        found = defaultdict(set)
        for entry in project.entries():
            forms = frozenset(project.inflect(entry.entry).forms)
            found[entry.lemma].add((forms, entry.gloss, entry.note))
        return dict(found)

    return read


@pytest.fixture
def files():
    """Return the content of a project's own files."""

    def read(project):
        paths = (path for path in project.folder.rglob("*") if path.is_file())
        own = ((path.relative_to(project.folder), path) for path in paths)
        return {str(name): path.read_bytes() for name, path in own if name.parts[0] != "build"}

    return read
