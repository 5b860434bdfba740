import http.client
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from lexguess.building.layout import Layout
from lexguess.building.running import locked

CORPUS = "salku salun salussa salku kala kalan kalassa alku alun\n" * 5


def test_a_killed_server_loses_no_entry_that_it_has_confirmed(toy, serve):
    server = serve(toy.folder)
    stems = list(map("".join, itertools.product("lmnprt", "aou", "lmnrs", "ou")))
    confirmed, is_halfway = [], threading.Event()

    def accept(stem):
        with suppress(OSError, http.client.HTTPException, ValueError):
            confirmed.append(server.call("accept", {"word": stem, "entry": f"{stem} /n"})["entry"])
        if len(confirmed) >= 30:
            is_halfway.set()

    with ThreadPoolExecutor(4) as threads:
        threads.map(accept, stems)
        assert is_halfway.wait(120)
        server.kill()
    saved = server.saved()
    assert set(confirmed) <= set(saved)
    assert len(set(saved)) == len(saved) < len(stems)
    assert all(toy.analyze(entry.split()[0]) for entry in saved)
    assert serve(toy.folder).call("accept", {"word": "kumi", "entry": "kumi /n"})["new"]


def test_a_killed_server_keeps_its_corrections_and_removals_and_can_undo_them(toy, serve):
    server = serve(toy.folder)
    corrected, is_far = [], threading.Event()

    def correct(word):
        forms = [{"tags": "+N+NOM", "form": word}, {"tags": "+N+GEN", "form": f"{word}ten"}]
        with suppress(OSError, http.client.HTTPException, ValueError):
            reply = server.call("teach", {"word": word, "lemma": word, "forms": forms})
            corrected.append(reply["lemma"])
        if len(corrected) >= 3:
            is_far.set()

    removal = server.call("remove", {"entry": "kesä /n"})["change"]
    with ThreadPoolExecutor(3) as threads:
        threads.map(correct, map("".join, itertools.product("lmnp", "aou", ["lo"])))
        assert is_far.wait(120)
        server.kill()
    assert all(toy.generate(f"{word}+N+GEN") == [f"{word}ten"] for word in corrected)
    assert not any(toy.analyze(f"{own.lemma}n") for own in toy.entries() if own.lemma[2:] == "lo")
    assert not toy.analyze("kesän")
    assert serve(toy.folder).call("revert", {"change": removal})["status"] == 200
    assert toy.analyze("kesän") == ["kesä+N+GEN"]


def test_guessing_and_accepting_go_on_while_a_build_runs(toy, serve):
    server = serve(toy.folder)
    with locked(Layout(toy.folder), print):
        for word in ("talo", "melo"):
            assert f"{word} /n" in server.call("turn", {"word": word})["html"]
            assert server.call("accept", {"word": word, "entry": f"{word} /n"})["new"]
        assert "in the lexicon" in server.call("turn", {"word": "talon"})["html"]


def test_a_project_that_is_broken_at_the_start_is_served_once_it_is_mended(toy, write, serve):
    write({"lexc/mine.lexc": "talo /n\n"})
    server = serve(toy.folder)
    assert "lexc/mine.lexc:1" in server.call("findings")["html"]
    assert "no good build" in server.call("turn", {"word": "talo"})["error"]
    write({"lexc/mine.lexc": "talo /n ;\n"})
    server.wait_for("status", lambda status: status["state"] == "ready")
    assert "talo+N+GEN" in server.call("lookup", {"verb": "analyze", "query": "talon"})["html"]


def test_a_corpus_gives_a_queue_of_its_harvest_or_of_its_unknown_words(toy, serve):
    server = serve(toy.folder)
    server.upload("queue", "123", filename="empty.txt", source="coverage")
    failed = server.wait_for("queue", lambda queue: not queue["busy"])
    assert "empty.txt: the corpus has no words" in failed["html"]

    server.upload("queue", CORPUS, source="coverage")
    queue = server.wait_for("queue", lambda queue: not queue["busy"])
    assert (queue["next"]["word"], queue["counts"]["waiting"]) == ("salku", 3)
    assert "Times in the corpus" in server.call("turn", queue["next"])["html"]

    server.upload("queue", "", filename="", source="harvest")
    queue = server.wait_for("queue", lambda queue: not queue["busy"])
    assert queue["next"]["entry"] == "sal{kØ}u /n"


def test_an_entry_taken_back_puts_the_words_that_it_covered_back_in_the_queue(toy, serve):
    server = serve(toy.folder)
    server.upload("queue", "talo\ntalon\n")
    server.call("accept", {"word": "talo", "entry": "talo /n", "queued": True})
    server.call("lookup", {"verb": "analyze", "query": "talon"})
    assert server.call("queue")["next"] is None
    server.call("undo", {"word": "talo", "entry": "talo /n"})
    server.call("decide", {"word": "talo", "verdict": "skipped"})
    assert server.call("queue")["next"]["word"] == "talon"
