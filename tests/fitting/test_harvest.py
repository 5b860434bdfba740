from types import SimpleNamespace

from fitting import harvest
from lexguess.harvesting.search import cover_corpus
from lexguess.operations.corpora import load_corpus
from lexguess.operations.harvesting import looked_up
from lexguess.project import workspace_of
from lexguess.workers import unmetered


def test_the_coefficients_move_towards_what_the_judge_accepts(toy, tmp_path, monkeypatch):
    monkeypatch.setattr(harvest, "half", lambda lemma: 0)
    path = tmp_path / "corpus.txt"
    path.write_text("salku salun salussa", encoding="utf-8")
    corpus = load_corpus(workspace_of(toy), path)

    def fitted(word):
        judge = SimpleNamespace(
            listed={word}, is_base_form=lambda _: False, is_right=lambda _, lemma: lemma == word
        )
        with looked_up(workspace_of(toy), corpus, unmetered) as decoder:
            reranker = cover_corpus(corpus, decoder, unmetered)
            score = harvest.fit_score(reranker.winners(unmetered), corpus, judge)
            return harvest.fit_reranking(reranker, judge).has_lemma, score.intercept

    attested, unattested = fitted("salku"), fitted("salu")
    assert attested[0] > harvest.RERANKING_CENTRE["has_lemma"] > unattested[0]
    assert attested[1] > harvest.SCORE_CENTRE["intercept"] > unattested[1]
