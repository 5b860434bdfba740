from fitting import evidence
from lexguess.project import workspace_of
from lexguess.ranking.evidence import Features


def test_the_corpus_counts_for_less_where_it_always_misleads(toy, tmp_path):
    path = tmp_path / "corpus.txt"
    path.write_text("salku salun salussa", encoding="utf-8")
    corpus = evidence.cached_corpus(workspace_of(toy), path)
    guesses = workspace_of(toy).guesser.guess(["salku"], lemma=True)
    tables = {str(guess.entry): set(corpus.inflector.table(guess.entry)) for guess in guesses}

    def fitted(right):
        trials = [evidence.trial(corpus, "salku", guesses, [tables[right]])] * 20
        model = evidence.fit_model(trials)
        return Features(*evidence.fit_coefficients(evidence.cases_of(trials, model)))

    hand_set = evidence.HAND_SET["support_gap"]
    assert fitted("sal{kØ}u /n").support_gap < hand_set < fitted("salku /n").support_gap
