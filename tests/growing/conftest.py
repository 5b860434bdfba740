"""A project learned from three Russian nouns, and a small corpus with model-written counts."""

import shutil

import pytest

from lexguess import Project

CELLS = "N;NOM;SG,N;GEN;SG,N;DAT;SG,N;ACC;SG,N;INS;SG,N;GEN;PL"
KNOWN = "работ стран школ"
PLAIN = "газет комнат машин картин минут природ"
VELAR = "книг дорог бумаг наук эпох"


def forms(stem):
    genitive = "и" if stem[-1] in "гкх" else "ы"
    return [stem + ending for ending in ("а", genitive, "е", "у", "ой", "")]


@pytest.fixture(scope="session")
def _russian(tmp_path_factory):
    folder = tmp_path_factory.mktemp("russian")
    rows = [CELLS, *(",".join(forms(stem)) for stem in KNOWN.split())]
    (folder / "nouns.csv").write_text("\n".join(rows), encoding="utf-8")
    Project.learn(folder / "project", folder / "nouns.csv").build()
    return folder / "project"


@pytest.fixture
def russian(_russian, tmp_path):
    return Project(shutil.copytree(_russian, tmp_path / "project"))


@pytest.fixture(scope="session")
def corpus(tmp_path_factory):
    lines = ["и\t9000", "обоз\t1"]
    for number, stem in enumerate(f"{KNOWN} {PLAIN} {VELAR}".split()):
        counts = (n * (20 + number) for n in (10, 15, 6, 8, 2, 5))
        lines += (f"{form}\t{n}" for form, n in zip(forms(stem), counts, strict=True))
    path = tmp_path_factory.mktemp("corpus") / "counts.tsv"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def speaker():
    """Gives the answer of someone who knows these nouns to an offer."""
    tables = {form: forms(stem) for stem in f"{PLAIN} {VELAR}".split() for form in forms(stem)}

    def answer(offer):
        if offer.word not in tables:
            return ":uninflected"
        right = dict(zip(CELLS.split(","), tables[offer.word], strict=True))
        shown = {tags[1:].replace("+", ";"): form for tags, form in offer.forms}
        return next((f":fix {c} {form}" for c, form in right.items() if shown.get(c) != form), "y")

    return answer


@pytest.fixture
def grow(russian, corpus, command):
    """Run the command with some answers. `.turns` are its lines of JSON."""

    def invoke(*answers, flags=("--json",), source=corpus):
        done = command(russian, "grow", source, *flags, answers=answers)
        done.turns = done.objects if "--json" in flags else []
        return done

    return invoke
