import csv
import os
import signal

import pytest

from lexguess import LexguessError, workers
from lexguess.harvesting import search

CORPUS = "talo talo talon talossa melon melossa"


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_json_has_the_entry_its_lemma_its_score_and_its_forms(call, text):
    (found,) = call("harvest", text(CORPUS), "--json").objects
    assert 0.85 <= found.pop("score") < 1
    assert found == {"entry": "talo /n", "lemma": "talo", "forms": ["talo", "talon", "talossa"]}


def test_the_lexc_is_ready_to_include(toy, call, text, write):
    lexc = call("harvest", text(CORPUS)).stdout
    assert "\ntalo /n ; ! talo 0.9" in lexc
    assert lexc.endswith(": talo talon talossa\n")
    write({"lexc/new.lexc": lexc})
    assert toy.analyze("talossa") == ["talo+N+INE"]


def test_a_second_harvest_into_the_lexicon_keeps_the_first(toy, call, text):
    target = toy.folder / "lexc" / "new.lexc"
    call("harvest", text(CORPUS), "-o", target)
    call("harvest", text(f"{CORPUS} puro puron purossa"), "-o", target)
    lines = target.read_text(encoding="utf-8").splitlines()
    assert [line.split()[0] for line in lines if ";" in line] == ["talo", "puro"]


def test_the_review_table_marks_the_sure_entries_and_ask_takes_the_others(call, text, tmp_path):
    review = tmp_path / "review.csv"
    call("harvest", text(CORPUS), "--review", review)
    assert [(row["lemma"], row["accept"]) for row in table(review)] == [
        ("talo", "yes"),
        ("melo", ""),
    ]
    asked = call("ask", "--queue", review, "--json", stdin=":pick 1\n").objects
    assert asked[-1]["word"] == "melon"


def test_marks_in_the_review_table_outlive_the_next_harvest(call, text):
    rows = "word,entry,accept\ntalo,talo /n,n\npuro,puro /n,y\n"
    review = text(rows, "review.csv")
    call("harvest", text(CORPUS), "-o", review)
    marks = {row["entry"]: row["accept"] for row in table(review)}
    assert marks == {"talo /n": "no", "melo /n": "", "puro /n": "yes"}


def test_an_entry_that_was_turned_down_is_not_harvested_again(call, text):
    review = text("word,lemma,entry,accept\ntalon,talo,talo /n,n\n", "review.csv")
    assert call("harvest", text(CORPUS), "--review", review, "--json").objects == []
    call("ask", "--queue", review, "--json")
    assert call("harvest", text(CORPUS), "--json").objects == []
    call("harvest", text(CORPUS), "--review", review)
    assert ("talo", "no") in [(row["lemma"], row["accept"]) for row in table(review)]


@pytest.mark.parametrize(("flag", "name"), [("-o", "lexc/new"), ("--review", "review.xlsx")])
def test_a_name_under_which_the_result_could_not_be_read_is_refused(toy, call, text, flag, name):
    assert call("harvest", text(CORPUS), flag, toy.folder / name).exit_code
    assert not (toy.folder / name).exists()


@pytest.mark.parametrize(
    ("flag", "name", "content"),
    [("--review", "notes.csv", "talo\nmelo\n"), ("-o", "mine.lexc", "LEXICON Root\npuro /n ;\n")],
)
def test_a_file_that_no_harvest_wrote_is_not_replaced(call, text, flag, name, content):
    path = text(content, name)
    done = call("harvest", text(CORPUS), flag, path)
    assert (done.exit_code, path.read_text(encoding="utf-8")) == (1, content)
    assert "would be lost" in done.stderr


@pytest.mark.parametrize(
    "flags", [["--min-score", "80"], ["--min-score", "nan"], ["--baseline", "--min-score", "0.5"]]
)
def test_a_wrong_call_is_refused(call, text, flags):
    assert call("harvest", text(CORPUS), *flags).exit_code == 2


def test_the_corpus_cannot_be_the_output(call, text):
    corpus = text(CORPUS)
    assert call("harvest", corpus, "-o", corpus).exit_code == 2


def test_a_list_of_lemmas_is_faulted_at_its_line(call, text):
    lemmas = text(f"talo\n{'a' * 2000}\n", "lemmas.txt")
    done = call("harvest", text(CORPUS), "--lemmas", lemmas)
    assert done.exit_code == 1
    assert "lemmas.txt:2: " in done.stderr


def test_lemmas_without_a_candidate_are_named(call, text):
    done = call("harvest", text(CORPUS), "--lemmas", text("talo\nxyz\n", "lemmas.txt"), "--json")
    assert [found["entry"] for found in done.objects] == ["talo /n"]
    assert "xyz" in done.stderr


def test_an_interrupted_harvest_leaves_every_file_as_it_was(toy, call, text, monkeypatch):
    flags = "-o", toy.folder / "lexc" / "new.lexc", "--review", toy.folder / "review.csv"
    call("harvest", text(CORPUS), *flags)
    corpus = text("puro puron purossa")
    call("coverage", corpus)
    toy.build()

    def files():
        return {path: path.read_bytes() for path in toy.folder.rglob("*") if path.is_file()}

    before = files()
    monkeypatch.setattr(search, "score", lambda *_: signal.raise_signal(signal.SIGINT))
    assert call("harvest", corpus, *flags).exit_code == 130
    assert files() == before


def test_a_killed_worker_is_an_error_and_no_hang(monkeypatch):
    monkeypatch.setattr(workers, "cores", lambda: 2)
    results = workers.in_parallel(lambda _: os._exit(1), [1, 2], workers.unmetered, "")
    with pytest.raises(LexguessError, match="worker process was stopped"):
        list(results)


def test_coverage_counts_tokens_and_types_and_guesses_the_commonest_unknown(call, text):
    corpus = text("Kala kala kalan, talossa talossa talo xyz.")
    assert call("coverage", corpus, "--top", "1", "--json").objects == [
        {
            "tokens": 7,
            "types": 5,
            "known_tokens": 3,
            "known_types": 2,
            "unknown": [{"word": "talossa", "count": 2, "entry": "talo /n", "lemma": "talo"}],
        }
    ]
    assert "tokens 7 3 42.9%" in " ".join(call("coverage", corpus).stdout.split())
