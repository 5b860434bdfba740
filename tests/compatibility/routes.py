"""Describe the workbench's routes: their methods, the parameters that they heed, and their JSON."""

import json
from collections import defaultdict
from unittest import mock

from tests.compatibility.command_line import json_fields, root_command
from tests.compatibility.driving import serving

PAGES = "/", "/review", "/convert", "/grammar", "/accepted.lexc", "/api/findings"


def routes(release):
    """Use each route of a copy of the written project, which it changes.

    A parameter is true if a request with it has the effect that it should have.
    """
    folder = release / "written" / "project"
    with serving(folder) as bench:
        bench.wait_for("/api/status", lambda reply: reply.get("state") != "building")
        for path in PAGES:
            bench.get(path)
        effects = [
            *_turn(bench),
            *_lookup(bench),
            *_convert(bench),
            *_decisions(bench, folder),
            *_queues(bench),
        ]
    replies = defaultdict(list)
    for route, status, kind, reply in bench.log:
        replies[route if status == 200 else "a refusal"].append((kind, reply))
    found = {
        route: {
            "gives": some[0][0],
            "fields": json_fields(r for _, r in some if isinstance(r, dict)),
        }
        for route, some in replies.items()
    }
    for path, name, is_heeded in effects:
        found.get(f"POST {path}", {}).setdefault("parameters", {})[name] = bool(is_heeded)
    return found


def served_routes(folder):
    """Return the routes that the workbench has, but for the pages' own scripts and styles."""
    with mock.patch("werkzeug.serving.BaseWSGIServer.serve_forever", autospec=True) as serve:
        root_command().main(["-C", str(folder), "serve", "--port", "0"], standalone_mode=False)
    return {
        f"{method} {rule.rule}"
        for rule in serve.call_args.args[0].app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if not rule.rule.startswith("/static/")
    }


def _turn(bench):
    def turn(**fields):
        return bench.post("/api/turn", **{"word": "sorvan"} | fields)

    def differ(one, other):
        return "html" in one and "html" in other and one["html"] != other["html"]

    path, plain = "/api/turn", turn()
    yield path, "word", "sorvassa" in plain.get("html", "")
    yield path, "lemma", differ(turn(word="sorvassa"), turn(word="sorvassa", lemma=True))
    yield path, "tags", differ(plain, turn(tags="+V"))
    proposed = turn(entry="sorva /v", percent=99)
    yield path, "entry", differ(proposed, turn(entry="sorva /n", percent=99))
    yield path, "percent", differ(proposed, turn(entry="sorva /v", percent=60))
    answer = {"verdict": "yes", "tags": "+N+SG+INE", "form": "sorvassa"}
    yes = turn(answers=[answer])
    yield path, "answers", yes.get("kept") == 1
    for verdict in "no", "unsure":
        other = turn(answers=[answer | {"verdict": verdict}])
        yield path, f"answers[].verdict={verdict}", differ(yes, other) and other["kept"] == 1
    yield path, "answers[].form", turn(answers=[answer | {"form": "kesässä"}]).get("kept") == 0
    yield path, "answers[].tags", turn(answers=[answer | {"tags": "+V+INF"}]).get("kept") == 0


def _lookup(bench):
    def shows(text, **fields):
        return text in bench.post("/api/lookup", **fields).get("html", "")

    path, analysis = "/api/lookup", "pelko+N+SG+GEN"
    yield path, "query", shows("varis+N+SG+GEN", verb="analyze", query="varisen")
    yield path, "verb=analyze", shows(analysis, verb="analyze", query="pelon")
    yield path, "verb=generate", shows("pelon", verb="generate", query=analysis)
    yield path, "verb=explain", shows("csv/affixes.csv", verb="explain", query="pelon")
    yield path, "form", shows("Weak grade", verb="explain", query=analysis, form="pelkon")


def _convert(bench):
    def gives(entry, content, **fields):
        reply = bench.upload("/api/convert", content, "words.csv", **fields)
        return entry in reply.get("files", {}).get("entries.lexc", "")

    path, table = "/api/convert", b"headword,class,a,b\nkala,1,sorva,1*\nsalko,1,lomi,1*\n"
    yield path, "file", gives("kala /n", table)
    yield path, "headword_column", gives("sorva /n", table, headword_column="a")
    yield path, "class_column", gives("sal{kØ}o /n", table, class_column="b")
    yield path, "encoding", gives("nenä /n", "nenä 1\n".encode("cp850"), encoding="cp850")


def _decisions(bench, folder):
    def decision(word):
        text = (folder / "review" / "decisions.json").read_text(encoding="utf-8")
        return next((row for row in json.loads(text)["words"] if row["word"] == word), {})

    def is_saved(entry):
        return entry in bench.get("/accepted.lexc")

    bench.get("/api/queue")
    bench.post("/api/accept", word="pesässä", entry="pesä /n", queued=True)
    yield "/api/accept", "entry", is_saved("pesä /n")
    yield "/api/accept", "queued", decision("pesässä").get("verdict") == "accepted"
    yield "/api/accept", "word", "error" in bench.post("/api/accept", word="sorva", entry="lomi /n")
    bench.post("/api/undo", entry="pesä /n")
    yield "/api/undo", "entry", not is_saved("pesä /n")
    bench.post("/api/undo", word="pesässä")
    yield "/api/undo", "word", not decision("pesässä")
    for verdict in "rejected", "skipped":
        bench.post("/api/decide", word="pesässä", verdict=verdict, entry="pesä /n")
        yield "/api/decide", f"verdict={verdict}", decision("pesässä").get("verdict") == verdict
    yield "/api/decide", "word", decision("pesässä")
    yield "/api/decide", "entry", decision("pesässä").get("entry") == "pesä /n"
    bench.get("/api/queue")
    bench.post("/api/again")


def _queues(bench):
    def queued(content, **fields):
        bench.upload("/api/queue", content, **fields)
        reply = bench.wait_for("/api/queue", lambda reply: not reply.get("busy"))
        return reply.get("next") or {}

    path, corpus = "/api/queue", b"sorva sorvan sorvassa sorvana sorvat sorvaten lomi lomi\n"
    yield path, "file", queued(b"sorvan\n").get("word") == "sorvan"
    yield path, "encoding", queued("pälä\n".encode("cp850"), encoding="cp850").get("word") == "pälä"
    yield path, "source=list", queued(b"lomin\n", source="list").get("word") == "lomin"
    yield path, "source=coverage", queued(corpus, source="coverage").get("word") == "lomi"
    yield path, "source=harvest", queued(corpus, source="harvest").get("entry") == "sorva /n"
    queued(b"talon\n")  # The lexicon has it, so no word is next.
