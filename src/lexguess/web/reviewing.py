"""The page Review: a queue of words, where it comes from, and what is decided about each."""

import subprocess
import sys
import threading
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from flask import Blueprint, Response, abort, current_app, jsonify, render_template, request

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry
from lexguess.operations.asking import Desk, undecided
from lexguess.operations.decisions import Decision, Queue, Review
from lexguess.reading.queues import Queued, json_rows
from lexguess.reading.writing import replace_file
from lexguess.web.bench import Bench
from lexguess.web.inputs import current_bench, field, has_upload, upload

routes = Blueprint("reviewing", __name__)

_COMMANDS = {
    "harvest": ("Harvest of", ["harvest", "--min-score", "0.3"]),
    "coverage": ("Unknown words of", ["coverage", "--top", "2000"]),
}


class Reviewer:
    """Finds the next word of the queue, and makes new queues from a corpus in the background."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._making = threading.Lock()
        self._covered: set[Queued] = set()
        self._basis: frozenset[Decision] = frozenset()
        self._corpus_name = Path(bench.corpus).name if bench.corpus else ""
        self.job = ""
        self.problem = ""

    def standing(self, desk: Desk) -> tuple[Queued | None, Counter[str]]:
        """Return the first word that waits, and how many words have come to what."""
        items, decisions = desk.review.queue().words, desk.review.decisions()
        taken = [d for d in decisions.values() if d.verdict == "accepted" and " " in d.entry]
        # An entry that has been deleted from lexc/ no longer settles its word, or covers others.
        known = desk.accepted.known(Entry.parse(decision.entry) for decision in taken)
        basis = frozenset(d for d in taken if Entry.parse(d.entry) in known)
        if not self._basis <= basis:
            self._covered.clear()
        self._basis, accepted = basis, {decision.word for decision in basis}
        unrejected = list(undecided(items, decisions, again=True))
        counts = Counter(rejected=len(items) - len(unrejected))
        first = None
        for item in unrejected:
            # A dictionary may have one word in several parts of speech.
            if item.word in accepted and (not item.pos or self._is_covered(desk, item)):
                counts["accepted"] += 1
            elif item.word in decisions and decisions[item.word].verdict == "skipped":
                counts["skipped"] += 1
            elif item in self._covered or (not first and self._is_covered(desk, item)):
                counts["known"] += 1
            else:
                first = first or item
                counts["waiting"] += 1
        return first, counts

    def _is_covered(self, desk: Desk, item: Queued) -> bool:
        if item not in self._covered and desk.covers(item):
            self._covered.add(item)
        return item in self._covered

    def start(self, source: str) -> None:
        """Begin to make a queue from the request's corpus, or from the one that is served."""
        if not self._making.acquire(blocking=False):
            raise LexguessError("Another queue is being made. Wait until it is ready.")
        try:
            corpus, name, encoding = self._bench.corpus, self._corpus_name, self._bench.encoding
            if has_upload() or not corpus:
                with upload() as file:
                    # Two places in turn, so that a faulty upload leaves the last corpus whole.
                    places = (self._bench.layout.build / "corpora" / f"upload-{n}" for n in "12")
                    place = next(path for path in places if str(path) != corpus)
                    replace_file(place, file.path.read_bytes())
                    corpus, name, encoding = str(place), file.name, _encoding()
        except BaseException:
            self._making.release()
            raise
        self.job, self.problem = f"{_COMMANDS[source][0]} {name}", ""
        arguments = source, corpus, name, encoding
        threading.Thread(target=self._make, args=arguments, daemon=True).start()

    def _make(self, source: str, corpus: str, name: str, encoding: str | None) -> None:
        bench = self._bench
        try:
            options = [*_COMMANDS[source][1], *(["--encoding", encoding] if encoding else [])]
            lines = _command_lines(bench.layout.root, [*options, "--json", "--", corpus])
            Review(bench.layout).set_queue(Queue(self.job, json_rows(lines, name)))
            bench.corpus, bench.encoding, self._corpus_name = corpus, encoding, name
            bench.catch_up()
        except LexguessError as error:
            self.problem = str(error).replace(corpus, name)
            self.problem = self.problem.replace(bench.layout.relative(corpus), name)
        finally:
            self.job = ""
            self._making.release()


def _command_lines(folder: Path, arguments: Sequence[str]) -> list[str]:
    # A harvest forks its workers, which a process with threads cannot do safely.
    command = [sys.executable, "-P", "-m", "lexguess", "-C", str(folder), *arguments]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode:
        said = [line for line in done.stderr.splitlines() if not line.endswith("…")]
        raise LexguessError("\n".join(said[-10:]) or f"`lexguess {arguments[0]}` was stopped.")
    return done.stdout.split("\n")[:-1]


def _reviewer() -> Reviewer:
    reviewer: Reviewer = current_app.extensions["reviewer"]
    return reviewer


def _encoding() -> str | None:
    return "".join(filter(str.isprintable, request.form.get("encoding", ""))).strip() or None


@routes.get("/api/queue")
def next_word() -> Response:
    """Show the queue's progress, and name the word whose turn it is."""
    reviewer = _reviewer()
    job = reviewer.job
    with current_bench().build() as build:
        item, counts = reviewer.standing(build.desk)
        title = build.desk.review.queue().title
        lemma, tags = build.desk.hints(item) if item else (False, frozenset())
    html = render_template(
        "parts/progress.html", title=title, item=item, counts=counts, job=job, reviewer=reviewer
    )
    percent = round(100 * (item.score or 0)) if item else 0
    word = {"word": item.word, "entry": item.entry, "percent": percent} if item else None
    if item and word:
        listed = {"lemma": lemma, "tags": " ".join(tags), "gloss": item.gloss}
        word |= {key: hint for key, hint in listed.items() if hint}
    return jsonify(html=html, next=word, counts=counts, busy=bool(job))


@routes.post("/api/queue")
def new_queue() -> Response:
    """Replace the queue with an uploaded list, or begin to make one from a corpus."""
    source, bench = request.form.get("source", "list"), current_bench()
    if source != "list" and source not in _COMMANDS:
        abort(400, f"A source is list, {' or '.join(_COMMANDS)}.")
    with bench.build() as build:
        build.desk.need_project()
    if source != "list":
        _reviewer().start(source)
        return jsonify(saved=0)
    with upload() as file, bench.build() as build:
        items = build.desk.read_queue(file.path, _encoding())
        if not items:
            raise LexguessError(f"{file.name}: the file has no words.")
        saved = build.desk.take_marks(items)
        build.desk.review.set_queue(Queue(file.name, items))
    _reviewer().problem = ""
    return jsonify(saved=len(saved))


@routes.post("/api/decide")
def decide() -> Response:
    """Reject or skip a word."""
    verdict = field("verdict", "")
    if verdict not in ("rejected", "skipped"):
        abort(400, "A verdict is rejected or skipped.")
    with current_bench().build() as build:
        desk = build.desk
        desk.need_project()
        word, entry = desk.spelt(field("word", "")), desk.spelt(field("entry", ""))
        if not word:
            abort(400, "Name a word.")
        desk.review.decide(
            [Decision(word, "skipped" if verdict == "skipped" else "rejected", entry)]
        )
    return jsonify({})


@routes.post("/api/again")
def again() -> Response:
    """Put the queue's skipped words back."""
    with current_bench().build() as build:
        build.desk.review.decide(forget=_skipped(build.desk))
    return jsonify({})


def _skipped(desk: Desk) -> list[str]:
    words = {item.word for item in desk.review.queue().words}
    decisions = desk.review.decisions().values()
    return [d.word for d in decisions if d.verdict == "skipped" and d.word in words]
