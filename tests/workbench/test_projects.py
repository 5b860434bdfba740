"""Each page's requests, on a learned and on an adopted project."""

import shutil


def settle(server, word, other_form):
    """Take a word through Review and Guess, and return its analyses on the page Grammar."""
    server.upload("queue", word)
    queued = server.call("queue")["next"]
    turn = server.call("turn", queued | {"answers": [{"verdict": "yes", "form": other_form}]})
    entry = turn["html"].split('data-entry="')[1].partition('"')[0]
    assert server.call("accept", {"word": word, "entry": entry, "queued": True})["new"]
    assert server.call("queue")["counts"]["accepted"] == 1
    return server.call("lookup", {"verb": "analyze", "query": other_form})["html"]


def test_a_learned_project_in_a_right_to_left_script(tmp_path, run, serve):
    plurals = {"ספר": "ים", "דגל": "ים", "כלב": "ים", "קיר": "ות", "קול": "ות"}
    rows = (f"{w}\t{w}\tN;SG\n{w}\t{w}{ending}\tN;PL\n\n" for w, ending in plurals.items())
    (tmp_path / "nouns.tsv").write_text("".join(rows), encoding="utf-8")
    assert run(tmp_path, "learn", "nouns.tsv", "-o", "learned").returncode == 0
    server = serve(tmp_path / "learned")
    assert "רחוב+N+PL" in settle(server, "רחוב", "רחובות")
    headwords = (server.folder / "csv" / "headwords.csv").read_text(encoding="utf-8-sig")
    assert "Converted 5 of 5" in server.upload("convert", headwords)["html"]


def test_an_adopted_project_converts_lemmas_with_their_continuation_classes(adopted, serve):
    server = serve(adopted)
    assert "dolak&lt;n&gt;&lt;pl&gt;" in settle(server, "dolak", "dolaklar")
    assert "continuation class" in server.request("GET", "/convert").text
    reply = server.upload("convert", "lemma,class\nkel,N1\nsal,V-TV\nbal,N2\nжук,N1\n")
    lines = reply["files"]["entries.lexc"].split("\n")[1:]
    assert [*filter(None, lines)] == [
        "LEXICON Nouns",
        "kel:kel N1 ;",
        "LEXICON Verbs",
        "sal:sal V-TV ;",
    ]
    control = reply["files"]["control-list.csv"]
    assert 'no continuation class is called ""N2""' in control
    assert "5,жук,N1,,it fits no pattern" in control


def test_a_dictionary_is_reviewed_in_each_part_of_speech_with_its_gloss(tmp_path, english, serve):
    server = serve(shutil.copytree(english.folder, tmp_path / "p"))
    server.upload("queue", "\\lx blick\n\\ps n\n\\ge thing\n\\ps vt\n\\ge do\n", "words.sfm")
    for tag, gloss in ("+Noun", "thing"), ("+Verb", "do"):
        reply = server.call("queue")
        queued = reply["next"]
        assert (queued["tags"], queued["lemma"], queued["gloss"]) == (tag, True, gloss)
        assert f"<bdi>{gloss}</bdi>" in reply["html"]
        turn = server.call("turn", queued | {"answers": []})
        entry = turn["html"].split('data-entry="')[1].partition('"')[0]
        assert server.call("accept", queued | {"entry": entry, "queued": True})["new"]
        assert f"! blick '{gloss}'" in (server.folder / "lexc" / "accepted.lexc").read_text()
    assert server.call("queue")["next"] is None
