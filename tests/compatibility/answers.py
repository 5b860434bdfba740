"""What a stored project answers, without what may improve: weights, their order, and questions."""

import json
import shutil

from lexguess import Project
from tests.compatibility.driving import run_json, serving


def _table(project, entry, **options):
    table = project.inflect(entry, **options)
    return [table.entry, table.lemma, *(f"{tags} {form}" for tags, form in table.forms)]


def _candidates(project, query):
    """`query` is forms of one word. A wrong form has a "-", the lemma a "=" and a tag a "+"."""
    items = query.split()
    found = project.guess(
        [item.lstrip("=") for item in items if item[0] not in "-+"],
        wrong=[item[1:] for item in items if item[0] == "-"],
        lemma=query[0] == "=",
        tags="".join(item for item in items if item[0] == "+"),
        top=0,
    )
    return sorted(f"{one.entry} ({one.lemma}{', known' * one.known})" for one in found)


def _conversions(project, name):
    rows = project.convert(project.folder.parent / name)
    return [[r.line, r.headword, r.code, sorted(r.entries), bool(r.problem)] for r in rows]


def _coverage(project, name):
    found = project.coverage(project.folder.parent / name, top=0)
    unknown = sorted(f"{one.word} {one.count}" for one in found.unknown)
    return [found.tokens, found.known_tokens, found.types, found.known_types, *unknown]


def _offered(project, arguments):
    """Return the words that `ask --queue` takes up."""
    skips = ":skip\n" * 100
    lines = run_json(project.folder, "ask", "--no-save", "--queue", *arguments.split(), stdin=skips)
    return [line["word"] for line in lines if "result" in line]


def _review(project, _):
    """Return the workbench's queue word by word, as a copy of the project goes through it."""
    outer = project.folder.parent
    copy = shutil.copytree(outer, outer.with_name(f"{outer.name}-reviewed"))
    with serving(copy / project.folder.name) as bench:
        states = [bench.get("/accepted.lexc").splitlines()]
        for _ in "as it was left", "with the skipped words back":
            while (reply := bench.get("/api/queue"))["next"]:
                word = {key: reply["next"][key] for key in ("word", "entry", "percent")}
                verdicts = "accepted", "rejected", "skipped", "known", "waiting"
                states.append(word | {key: reply["counts"].get(key, 0) for key in verdicts})
                assert bench.post("/api/decide", word=word["word"], verdict="rejected") == {}
            bench.post("/api/again")
    shutil.rmtree(copy)
    return states


OPERATIONS = {
    "check": lambda project, _: sorted((f.file, f.line, f.level) for f in project.check()),
    "analyze": lambda project, word: sorted(project.analyze(word)),
    "generate": lambda project, analysis: sorted(project.generate(analysis)),
    "inflect": _table,
    "inflect --all": lambda project, entry: sorted(_table(project, entry, all=True)),
    "convert": _conversions,
    "guess": _candidates,
    "coverage": _coverage,
    "ask --queue": _offered,
    "review": _review,
}


def answers(folder, operation, queries):
    """Return the answer of the project in a folder to each query, as JSON would hold it."""
    project = Project(folder)
    return json.loads(
        json.dumps({query: OPERATIONS[operation](project, query) for query in queries})
    )
