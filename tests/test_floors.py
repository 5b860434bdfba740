"""Floors under the headline figures of docs/results.md, on fixed samples of the public data.

Each floor lies a few words under what version 0.1.0 measures on the sample, which stands beside it.
"""

import gzip
from collections import defaultdict

import pytest

from benchmarks.common import KOTUS, finnish_copy
from benchmarks.harvest_judge import WITHOUT_CLASS, Judge, is_verb
from benchmarks.held_out import is_held_out
from lexguess import Project

BEGINNINGS = ("ha", "he", "ra", "re", "ri", "su", "va")
"""A Finnish word keeps its first two letters in nearly all forms, so its family stays together."""


@pytest.fixture(scope="module")
def kotus(data, tmp_path_factory):
    """Return a file of those lines of the Kotus list whose headword and class code are wanted."""
    header, *lines = (data / KOTUS["2024"]).read_text(encoding="utf-8").splitlines(keepends=True)

    def some(is_wanted):
        rows = ((line, line.rstrip("\n").split("\t")) for line in lines)
        kept = (line for line, cells in rows if is_wanted(cells[0], cells[3]))
        path = tmp_path_factory.mktemp("kotus") / "sample.csv"
        path.write_text(header + "".join(kept), encoding="utf-8")
        return path

    return some


def held_out(project, kotus, classes, sample):
    """Evaluate on words of the held-out tenth, each hidden from the lexicon and the weights."""
    codes = set(map(str, classes))
    path = kotus(lambda word, code: is_held_out(word) and code.partition("*")[0] in codes)
    found = project.evaluate(path, sample=sample)
    assert found.hidden == found.words == sample
    return found


@pytest.fixture(scope="module")
def verbs(finnish, kotus):
    return held_out(finnish, kotus, range(52, 79), 800)


@pytest.fixture(scope="module")
def nominals(finnish, kotus):
    return held_out(finnish, kotus, range(1, 50), 1500)


def test_a_verbs_lemma_finds_its_entry(verbs):
    assert verbs.lemma_first >= 0.965  # 0.971
    assert verbs.lemma_top3 >= 0.993  # 0.998


def test_a_nominals_lemma_finds_its_entry(nominals):
    assert nominals.lemma_first >= 0.945  # 0.951
    assert nominals.lemma_top3 >= 0.987  # 0.992


def test_any_form_of_a_verb_finds_its_entry(verbs):
    assert verbs.form_first >= 0.885  # 0.896
    assert verbs.form_top3 >= 0.96  # 0.970


def test_any_form_of_a_nominal_finds_its_entry(nominals):
    assert nominals.form_first >= 0.777  # 0.789
    assert nominals.form_top3 >= 0.942  # 0.951


def test_a_few_questions_lead_from_any_form_to_the_right_entry(verbs, nominals):
    assert verbs.settled >= 0.986  # 0.991
    assert verbs.questions <= 1.42  # 1.36
    assert nominals.settled >= 0.99  # 0.995
    assert nominals.questions <= 1.75  # 1.67


@pytest.fixture(scope="module")
def harvested(finnish, kotus, voikko, tmp_path_factory):
    """The verdicts on a harvest's verbs and listed nominals, and on the lemmas of all nominals."""
    frequencies = pytest.importorskip("wordfreq").get_frequency_dict("fi")
    least, folder = min(frequencies.values()), tmp_path_factory.mktemp("harvest")
    words = (word for word in frequencies if word.startswith(BEGINNINGS))
    lines = (f"{word}\t{round(frequencies[word] / least)}\n" for word in words)
    (folder / "corpus.tsv").write_text("".join(lines), encoding="utf-8")
    project = finnish_copy(folder / "project")  # The corpus's index goes into its build/.
    listed = defaultdict(set)
    for row in project.convert(kotus(lambda word, _: word.startswith(BEGINNINGS))):
        if row.entries and row.code not in WITHOUT_CLASS:
            listed[row.headword].update(row.entries)
    judge, verdicts = Judge(project, dict(listed), voikko), defaultdict(list)
    for one in project.harvest(folder / "corpus.tsv"):
        if (is_right := judge.is_right(one.entry, one.lemma)) is not None:
            verdicts["verbs" if is_verb(one.entry) else "listed nominals"].append(is_right)
        if not is_verb(one.entry):
            verdicts["base forms"].append(judge.is_base_form(one.lemma))
    return verdicts


@pytest.mark.parametrize(
    ("kind", "right", "precision"),
    [
        ("verbs", 455, 0.947),  # 469, 0.959
        ("listed nominals", 1075, 0.98),  # 1,109, 0.987
        ("base forms", 4350, 0.887),  # 4,497, 0.898
    ],
)
def test_a_harvest_finds_many_entries_and_few_false_ones(harvested, kind, right, precision):
    verdicts = harvested[kind]
    assert sum(verdicts) >= right
    assert sum(verdicts) / len(verdicts) >= precision


@pytest.mark.parametrize(
    ("name", "tables", "forms"),
    [
        ("de-nouns", 0.685, 0.845),  # 0.705, 0.858
        ("de-verbs", 0.855, 0.935),  # 0.875, 0.946
    ],
)
def test_a_project_learned_from_a_third_of_the_tables_inflects_new_words(
    data, tmp_path, name, tables, forms
):
    with gzip.open(data / f"wiktionary/{name}.train.tsv.gz", "rt", encoding="utf-8") as file:
        third = file.read().strip().split("\n\n")[::3]
    (tmp_path / "tables.tsv").write_text("\n\n".join(third) + "\n", encoding="utf-8")
    project = Project.learn(tmp_path / "project", tmp_path / "tables.tsv")
    found = project.evaluate(data / f"wiktionary/{name}.dev.tsv.gz")
    assert found.tables >= tables
    assert found.forms >= forms
