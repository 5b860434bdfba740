"""What the server refuses. Every request goes to a server that these tests have started."""

from pathlib import Path

import pytest

UPLOAD_BYTES = pytest.importorskip("lexguess.web.inputs").UPLOAD_BYTES

TALO = {"word": "talo", "entry": "talo /n"}
WRITES = ["accept", "undo", "queue", "decide", "again", "convert", "add", "export", "names"]
WRITES += ["teach", "remove", "annotate", "revert", "reopen", "start", "start/draft", "grow/text"]
WRITES += ["grow/answer", "grow/decide", "grow/revert", "grow/harvest"]


def test_it_listens_on_the_loopback_address_only(toy):
    from lexguess.web.app import listen
    from lexguess.web.bench import Bench

    with listen(Bench(toy.folder), 0) as server:
        assert server.socket.getsockname() == ("127.0.0.1", server.port)


def test_a_port_in_use_is_explained(shared_server, run):
    done = run(shared_server.folder, "serve", "--port", shared_server.port, timeout=120)
    assert done.returncode == 1
    assert done.stderr.endswith("Choose another with --port.\n")


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:{}", 200),
        ("other.example:{}", 403),
        ("127.0.0.1.other.example:{}", 403),
        ("127.0.0.1:1", 403),
        ("", 403),
    ],
)
def test_another_host_header_is_refused(shared_server, host, status):
    headers = {"Host": host.format(shared_server.port)}
    for path in ("/", "/accepted.lexc", "/static/page.js"):
        assert shared_server.request("GET", path, None, headers).status == status


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Referer": "http://other.example/"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_write_from_another_origin_is_refused(shared_server, headers):
    assert {shared_server.call(name, TALO, headers)["status"] for name in WRITES} == {403}
    assert shared_server.saved() == []


def test_a_link_cannot_write(shared_server):
    assert shared_server.request("GET", "/api/accept?word=talo&entry=talo+/n").status == 405


@pytest.mark.parametrize("name", ["convert", "queue", "start", "grow/text"])
def test_an_upload_past_the_limit_is_refused_unread(shared_server, name):
    headers = {"Content-Length": str(UPLOAD_BYTES + 1)}
    reply = shared_server.call(name, {}, headers)
    assert (reply["status"], reply["error"]) == (413, "The upload is past the limit of 32 MB.")


def test_no_request_names_a_file(shared_server):
    for path in (
        "/lexguess.toml",
        "/csv/affixes.csv",
        "/static/../app.py",
        "/static/%2e%2e/app.py",
    ):
        assert shared_server.request("GET", path).status == 404
    table = shared_server.folder / "csv" / "headwords.csv"
    before = table.read_bytes()
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    for name, source in [("convert", ""), ("queue", "list"), ("queue", "harvest")]:
        reply = shared_server.request("POST", f"/api/{name}", f"source={source}&file={table}", form)
        assert "Choose a file" in reply.text
    reply = shared_server.upload("convert", "headword,class\ntalo,1\n", filename=table)
    assert "talo /n" in reply["files"]["entries.lexc"]
    assert table.read_bytes() == before


def test_pages_may_load_nothing_from_elsewhere_and_not_be_framed(shared_server):
    policy = shared_server.request("GET", "/").headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy


def test_a_fault_in_an_upload_is_reported_under_its_own_name(shared_server):
    reply = shared_server.upload("queue", "word,score\ntalo,high\n", filename="mine.csv")
    assert reply["error"] == 'mine.csv:2: score: "high" is not a number from 0 to 1.'


@pytest.mark.parametrize(
    ("name", "body", "message"),
    [
        ("accept", {"word": "talo", "entry": "melo /n"}, "does not give"),
        ("accept", {"word": "talo", "entry": "talo /n ;\nLEXICON X"}, "control character"),
        ("accept", {"word": "talo", "entry": 1}, '"entry" is a str'),
        ("accept", [], "Expected an object"),
        ("turn", {"word": "a" * 10_000}, "limit of 200"),
        ("turn", {"word": "\ud800"}, "not valid UTF-8"),
        ("turn", {"word": " "}, "Type a word"),
        ("turn", {"word": "talo", "tags": "+GENN"}, "+GEN"),
        ("turn", {"word": "talo", "answers": [None]}, "A verdict"),
        ("decide", {"word": "talo", "verdict": "accepted"}, "A verdict"),
        ("lookup", {"verb": "build"}, "A verb"),
        ("teach", {"word": "talo", "lemma": "talo"}, "has no forms"),
        ("teach", {"word": "talo", "forms": [{"tags": "+X", "form": "talo"}]}, "no such cell"),
        ("teach", {"word": "talo", "forms": [{"tags": "+N+NOM", "form": "a\nb"}]}, "control"),
        ("teach", {"word": "talo", "uninflected": True, "replaces": "talo /n"}, "no longer"),
        ("teach", {"word": "talo", "uninflected": True, "note": "a" * 3000}, "at most"),
        ("remove", {"entry": "talo /n"}, "no longer in the lexicon"),
        ("annotate", {"entry": "talo /n", "gloss": "house"}, "no longer in the lexicon"),
        ("word", {"entry": "kala /n", "fixes": [{"tags": "+N+GEN", "form": "-n"}]}, "only part"),
        ("reopen", {"key": "talo"}, "reopened already"),
        ("names", {"names": {"+X": "x"}}, "no tag +X"),
        ("names", {"names": {"+N": "a\nb"}}, "one line"),
        ("export", {"ending": "../x"}, "An ending"),
        ("export", {"ending": "oxt"}, "Language code"),
        ("grow/decide", {"ending": "y"}, "An ending"),
        ("start/propose", {"name": "noun", "cells": [[1]]}, "lists of texts"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_request_is_explained_and_changes_nothing(shared_server, name, body, message):
    reply = shared_server.call(name, body)
    assert reply["status"] in (400, 422)
    assert message in reply["error"]
    assert not any(Path(shared_server.folder, folder).exists() for folder in ("lexc", "review"))
