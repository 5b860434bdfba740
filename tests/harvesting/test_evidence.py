import gzip

import pytest

from lexguess import LexguessError
from lexguess.operations import corpora
from lexguess.operations.corpora import load_corpus
from lexguess.project import workspace_of
from lexguess.ranking.evidence import is_decisive


def weighed(project, path, word):
    workspace = workspace_of(project)
    corpus = load_corpus(workspace, path)
    best = workspace.guesser.guess([word], corpus=corpus)[0]
    return str(best.entry), is_decisive(corpus, best.entry, best.probability)


def test_attested_forms_choose_the_entry(toy, text):
    assert weighed(toy, text("salku salun salussa"), "salku")[0] == "sal{kØ}u /n"
    assert weighed(toy, text("salku salkun salkussa"), "salku")[0] == "salku /n"


def test_a_corpus_without_the_word_changes_nothing_and_decides_nothing(toy, text):
    assert weighed(toy, text("kala"), "salku") == (toy.guess("salku")[0].entry, False)


def test_the_papers_example_needs_no_question(finnish, text):
    forms = """rääkättiin rääkkään rääkkäävät rääkäten rääkännyt rääkätty rääkättäisi rääkätään
        rääkkäisi rääkätä rääkkäsi rääkkää"""
    assert weighed(finnish, text(forms), "rääkkäsi") == ("rääk{kØ}ä sala-A/v", True)


def test_a_corpus_is_read_once_until_it_changes(toy, text, monkeypatch):
    reads, read = [], corpora.read_corpus
    monkeypatch.setattr(corpora, "read_corpus", lambda *a, **k: reads.append(1) or read(*a, **k))
    path = text("talo talo")
    assert [toy.coverage(path).tokens for _ in range(2)] == [2, 2]
    assert len(reads) == 1
    assert toy.coverage(text("talo talo talo")).tokens == 3


def test_a_damaged_index_is_made_anew(toy, text):
    toy.coverage(path := text("talo talo"))
    (index,) = (toy.folder / "build" / "corpora").glob("*.sqlite3")
    index.write_bytes(b"damaged")
    assert toy.coverage(path).tokens == 2


def test_a_gzipped_frequency_list_counts_like_its_text(toy, text, tmp_path):
    (tmp_path / "list.gz").write_bytes(gzip.compress(b"2 talo\n1 talon\n1 kala\n"))
    assert toy.coverage(tmp_path / "list.gz") == toy.coverage(text("talo kala talon talo"))


def test_a_corpus_without_words_is_an_error(toy, text):
    with pytest.raises(LexguessError, match="has no words"):
        toy.harvest(text("1 2 3"))
