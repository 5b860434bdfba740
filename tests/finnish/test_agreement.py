"""The scores of benchmarks/finnish.py, on samples of the public data."""

from collections import Counter

import pytest

from benchmarks import finnish_scores as measures
from benchmarks.common import KOTUS


@pytest.fixture(scope="module")
def kotus(finnish, data, tmp_path_factory):
    """The conversions of every tenth line of the 2024 list that has a code."""
    header, *lines = (data / KOTUS["2024"]).read_text(encoding="utf-8").splitlines()
    coded = [line for line in lines if line.split("\t")[3]]
    path = tmp_path_factory.mktemp("kotus") / "sample.csv"
    path.write_text("\n".join([header, *coded[::10]]) + "\n", encoding="utf-8")
    return finnish.convert(path)


@pytest.mark.parametrize(("kind", "share"), [("verbs", 0.995), ("nominals", 0.99)])
def test_nearly_all_of_kotus_converts(kotus, kind, share):
    score = measures.converted(measures.of_kind(kotus, kind))
    assert score.total > 500
    assert score.share >= share


def test_all_of_the_reverse_dictionary_converts_and_keeps_its_lemma(finnish, data):
    conversions = finnish.convert(data / "rdmsf/verbs.txt")
    assert measures.converted(conversions).share == 1
    lemmas = [finnish.inflect(str(entry)).lemma for c in conversions for entry in c.entries]
    assert lemmas == [conversion.headword for conversion in conversions]


@pytest.mark.parametrize(("kind", "share"), [("verbs", 0.985), ("nominals", 0.98)])
def test_the_entries_generate_wiktionarys_tables(finnish, kotus, data, kind, share):
    tables = measures.wiktionary_tables(data / f"wiktionary/fi-{kind}.train.tsv.gz")
    score = measures.wiktionary_agreement(finnish, measures.of_kind(kotus, kind), tables, 150)
    assert score.total > 3000
    assert score.share >= share


@pytest.mark.parametrize(("kind", "share"), [("verbs", 0.97), ("nominals", 0.96)])
def test_voikko_accepts_the_core_forms(finnish, kotus, voikko, kind, share):
    score = measures.voikko_acceptance(finnish, measures.of_kind(kotus, kind), voikko)
    assert score.total > 20_000
    assert score.share >= share


def test_the_lemma_of_a_treebank_token_is_among_its_candidates(finnish, data):
    tokens = Counter(measures.sample(measures.treebank_tokens(data).elements(), 400))
    assert measures.guessed_lemmas(finnish, tokens).share >= 0.95


def test_compounds_without_a_code_convert_and_voikko_accepts_them(finnish, data, voikko):
    conversions = [c for c in finnish.convert(data / KOTUS["2006"]) if not c.code]
    assert measures.converted(conversions).share >= 0.82
    assert measures.voikko_acceptance(finnish, conversions, voikko, 200).share >= 0.95
