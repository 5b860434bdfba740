"""Small model-written sets of tables, and a way to learn and build them."""

import pytest

from lexguess import Project
from lexguess.operations.learning import learn_project

GERMAN = """\
V;NFIN,V;PRS;3;SG,V;PST;3;SG,V;PTCP
machen,macht,machte,gemacht
sagen,sagt,sagte,gesagt
holen,holt,holte,geholt
lernen,lernt,lernte,gelernt
kaufen,kauft,kaufte,gekauft
besuchen,besucht,besuchte,besucht
bezahlen,bezahlt,bezahlte,bezahlt
bestellen,bestellt,bestellte,bestellt
singen,singt,sang,gesungen
sinken,sinkt,sank,gesunken
lesen,liest,las,gelesen
sein,ist,war,gewesen
"""


@pytest.fixture
def learn(tmp_path):
    """Learn a project from the text of a file. Return the project and the summary."""

    def call(text, complete=False):
        (tmp_path / "tables.csv").write_text(text, encoding="utf-8")
        summary = learn_project(tmp_path / "tables.csv", tmp_path / "out", complete, False, None)
        return Project(tmp_path / "out"), summary

    return call


@pytest.fixture(scope="session")
def german_tables(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "verbs.csv"
    path.write_text(GERMAN, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def german(german_tables, tmp_path_factory):
    project = Project.learn(tmp_path_factory.mktemp("german"), german_tables)
    project.build()
    return project


@pytest.fixture(scope="session")
def assert_given_back():
    """Check that a project generates each cell of each table in a file, and nothing else."""
    from lexguess.reading.inflection_tables import read_inflection_tables, tags

    def check(project, path):
        tables = read_inflection_tables(path)
        wanted = {(t.name + tags(cell), form) for t in tables for cell, form in t.cells if form}
        cells = {tags(cell) for table in tables for cell, _ in table.cells}
        analyses = {table.name + cell for table in tables for cell in cells}
        assert {(a, form) for a in analyses for form in project.generate(a)} == wanted

    return check
