"""Record a release: three projects that it has worked on, their answers, and its interface.

With that release installed, run from the repository's root:

    python -m tests.compatibility.record tests/compatibility/format-2 COMMIT

The projects start from sources/, whose words and grammars are model-written.
"""

import argparse
import csv
import json
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from lexguess import Project
from tests.compatibility.answers import answers
from tests.compatibility.driving import KINDS, LEXGUESS, run, serving, stored_files
from tests.compatibility.interface import PARTS
from tests.compatibility.routes import served_routes

SOURCES = Path(__file__).with_name("sources")


@dataclass(frozen=True)
class Speaker:
    """A speaker's work on a project. A word is the list of its forms, with the queued one first."""

    queue: str
    asked: str
    """A word that is settled by `ask`, outside any queue."""
    queued: tuple[str, str]
    """The queue's words that are accepted: one in `ask`, and one in the workbench."""
    harvested: str
    """The lemma whose entry `harvest -o` writes."""
    marked: tuple[str, str]
    """The lemmas that are marked yes and no in the harvest's review table."""
    guesses: tuple[str, ...]
    """Queries with hints, as answers.py reads them."""


SPEAKERS = {
    "written": Speaker(
        "queue.csv",
        "sarat sarka saran sarassa sarkana saraten sarkaten",
        (
            "sulassa sulka sulan sulkana sulat sulkaten",
            "närisen näris närisessä närisenä näriset näriseten",
        ),
        "kerätä",
        ("velka", "mänä"),
        ("=sorvata", "sorvan +V", "sorvan sorpa", "sorvan -sorva", "=sorvatalo", "epäsorvan"),
    ),
    "learned": Speaker(
        "queue.txt",
        "zeigt zeigen zeige zeigte gezeigt",
        ("gesagt sagen sage sagt sagte", "gemietet mieten miete mietet mietete"),
        "lachen",
        ("weinen", "baden"),
        ("=ringen", "rang +PST", "ringt gerungen", "ringt -ringte", "=übersetzen"),
    ),
    "adopted": Speaker(
        "queue.txt",
        "sepan seppa sepast sepak sepakit",
        ("tipast tippa tipan tipak tipakit", "jukum jukkut jukku"),
        "rinnot",
        ("loppe", "dukka"),
        ("=morot", "morok +N", "rupan ruppa", "rupan -ruppa", "=morokula", "morokulan"),
    ),
}


def start_project(kind, folder):
    """Make a project with trained weights from the sources in a folder."""
    if kind == "learned":
        run(folder, "learn", "tables.csv", "-o", "project", "--complete")
        shutil.copy(folder / "project" / "csv" / "headwords.csv", folder / "dictionary.csv")
    elif kind == "adopted":
        lexc = [f"grammar/{name}.lexc" for name in ("root", "stems", "affixes")]
        run(folder, "adopt", "--lexc", *lexc, "--rules", "grammar/phonology.twolc", "-o", "project")
        settings = folder / "project" / "lexguess.toml"
        text = settings.read_text(encoding="utf-8")
        settings.write_text(text.replace("marks = []", 'marks = ["Dialect"]'), encoding="utf-8")
        run(folder / "project", "adopt", "--again")
    words = "../grammar/stems.lexc" if kind == "adopted" else "../dictionary.csv"
    run(
        folder / "project",
        "train",
        words,
        "--corpus",
        "../corpus.txt",
        "--credit",
        "Model-written.",
    )


def ask(folder, arguments, forms, others=()):
    """Answer `ask` as a speaker who knows one word's forms. The next words get `others`."""
    command = [*LEXGUESS, "ask", "--json", *arguments]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=folder, **pipes) as process:
        while "result" not in (turn := json.loads(process.stdout.readline())):
            print("y" if turn["question"]["form"] in forms else "n", file=process.stdin, flush=True)
        process.communicate("".join(f"{answer}\n" for answer in others))
    assert turn["result"], f"{forms[0]} got no entry"


def harvest(folder, speaker):
    """Save one harvested entry, and mark two rows of a review table."""
    with tempfile.TemporaryDirectory() as scratch:
        (lemmas := Path(scratch, "lemmas.txt")).write_text(speaker.harvested, encoding="utf-8")
        run(folder, "harvest", "../corpus.txt", "--lemmas", lemmas, "-o", "lexc/harvested.lexc")
    run(folder, "harvest", "../corpus.txt", "--min-score", "0.05", "--review", "harvest.csv")
    with (folder / "harvest.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    marks = dict(zip(speaker.marked, ("yes", "no"), strict=True))
    for row in rows:
        row["accept"] = marks.pop(row.get("lemma") or row["word"], "")
    assert not marks, f"the harvest lacks {marks}"
    with (folder / "harvest.csv").open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    run(folder, "ask", "--queue", "harvest.csv", stdin=":quit\n")


def review(folder, speaker):
    """Accept, reject and skip a word of the queue with `ask`, and then three in the workbench."""
    first, second = (forms.split() for forms in speaker.queued)
    ask(folder, ["--queue", f"../{speaker.queue}"], first, [":reject", ":skip", ":quit"])
    entry = Project(folder).guess(second)[0].entry
    with serving(folder) as bench:
        bench.upload("/api/queue", (folder.parent / speaker.queue).read_bytes(), speaker.queue)
        bench.post("/api/accept", word=second[0], entry=entry, queued=True)
        for verdict in "rejected", "skipped":
            item = bench.get("/api/queue")["next"]
            bench.post("/api/decide", word=item["word"], entry=item["entry"], verdict=verdict)
    assert all(status == 200 for _, status, _, _ in bench.log), bench.log


def queries(folder, speaker):
    """Return what to ask of a project: all about the words that its files and its corpus have."""
    project = Project(folder)
    spoken = " ".join([speaker.asked, *speaker.queued]).split()
    words = sorted({*spoken, *(folder.parent / "corpus.txt").read_text(encoding="utf-8").split()})
    lists = [folder.parent / "dictionary.csv", *folder.glob("csv/headwords.csv")]
    entries = {entry for path in lists for row in project.convert(path) for entry in row.entries}
    entries |= {one.entry for word in words for one in project.guess(word, top=0) if one.known}
    tables = (project.inflect(entry, all=True).forms for entry in entries)
    forms = {*words, *(form for table in tables for _, form in table), "oon", "olla", "medde"}
    return {
        "check": [""],
        "analyze": sorted(forms),
        "generate": sorted({analysis for form in forms for analysis in project.analyze(form)}),
        "inflect": sorted(entries),
        "inflect --all": sorted(entries),
        "convert": [path.relative_to(folder.parent).as_posix() for path in lists],
        "guess": [*words, *speaker.guesses],
        "coverage": ["corpus.txt"],
        "ask --queue": [f"../{speaker.queue}", f"../{speaker.queue} --again", "harvest.csv"],
        "review": [""],
    }


def unproved(interface, served):
    """Yield what the runs failed to show, and what a record would so leave unprotected."""
    for command, flags in interface["commands"].items():
        if "--json" in flags and not any(n.split()[0] == command for n in interface["json"]):
            yield f"{command} --json is never run"
    yield from (f"{route} is never requested" for route in served - interface["routes"].keys())
    replies = {name: route["fields"] for name, route in interface["routes"].items()}
    for name, fields in (interface["json"] | replies).items():
        for path, field in fields.items():
            is_empty = "array" in field["types"] and f"{path}[]" not in fields
            if is_empty or not set(field["types"]) - {"null", "absent"}:
                yield f"{name}: {path} never has a value"
    effects = {name: route.get("parameters", {}) for name, route in interface["routes"].items()}
    for name, flags in (effects | {"settings": interface["settings"]}).items():
        yield from (f"{name}: {key} has no effect" for key, is_read in flags.items() if not is_read)


def as_json(value, indent=""):
    """Return JSON with each short value on one line, so that a record can be read."""
    flat = json.dumps(value, ensure_ascii=False)
    if len(flat) <= 80 or not isinstance(value, dict | list):
        return flat
    inner = indent + " "
    if isinstance(value, list):
        if len(flat) <= 400 and all(isinstance(item, str) for item in value):
            return flat
        lines = (inner + json.dumps(item, ensure_ascii=False) for item in value)
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    lines = (f"{inner}{as_json(key)}: {as_json(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def record(target, commit):
    with tempfile.TemporaryDirectory() as scratch:
        work, release = shutil.copytree(SOURCES, Path(scratch, "work")), Path(scratch, "release")
        for kind in KINDS:
            folder, speaker = work / kind / "project", SPEAKERS[kind]
            start_project(kind, work / kind)
            ask(folder, speaker.asked.split()[:1], speaker.asked.split())
            harvest(folder, speaker)
            review(folder, speaker)
        for name, content in stored_files(work).items():
            if not name.endswith(".old"):
                (release / name).parent.mkdir(parents=True, exist_ok=True)
                (release / name).write_bytes(content)
        for kind in KINDS:
            folder = shutil.copytree(release / kind, Path(scratch, kind)) / "project"
            asked = queries(folder, SPEAKERS[kind])
            found = {name: answers(folder, name, some) for name, some in asked.items()}
            (release / kind / "answers.json").write_text(as_json(found) + "\n", encoding="utf-8")
        interface = {"release": {"version": version("lexguess"), "commit": commit}}
        for name, describe in PARTS.items():
            interface[name] = describe(shutil.copytree(release, Path(scratch, name)))
        if gaps := list(unproved(interface, served_routes(work / "written" / "project"))):
            raise SystemExit("\n".join(gaps))
        (release / "interface.json").write_text(as_json(interface) + "\n", encoding="utf-8")
        shutil.copytree(release, target)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path, help="a new folder, such as format-2")
    parser.add_argument("commit", help="the commit of the installed release")
    arguments = parser.parse_args()
    if arguments.folder.exists():
        parser.error(f"{arguments.folder} exists, and a release's record is never rewritten")
    record(arguments.folder, arguments.commit)


if __name__ == "__main__":
    main()
