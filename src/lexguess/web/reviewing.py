"""The page Review: a queue of words, where it comes from, and what is decided about each."""

import threading
from collections import Counter
from contextlib import suppress
from typing import Literal

from flask import Blueprint, Response, abort, current_app, jsonify, render_template, request

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry
from lexguess.operations.asking import Desk, undecided
from lexguess.operations.decisions import Decision, Queue, Review
from lexguess.operations.history import Event
from lexguess.reading.queues import Queued, json_rows, read_queue
from lexguess.web.bench import Bench
from lexguess.web.changes import given_annotation, refuse_if_decided, reported
from lexguess.web.commands import run_command
from lexguess.web.inputs import Upload, current_bench, field, given_encoding, given_text, upload

routes = Blueprint("reviewing", __name__)

_COMMANDS = {
    "harvest": ("Harvest of", ["harvest", "--min-score", "0.3"]),
    "coverage": ("Unknown words of", ["coverage", "--top", "2000"]),
}
_LONGEST_PHRASE, _MOST_LONGER = 3, 0.3
"""A list is a running text if a larger share of its lines have more words than a phrase has."""


class Reviewer:
    """Finds the next word of the queue, and makes new queues from a corpus in the background."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._making = threading.Lock()
        self._covered: set[Queued] = set()
        self._basis: frozenset[object] = frozenset()
        self.job = ""
        self.problem = ""

    def standing(self, desk: Desk) -> tuple[Queued | None, Counter[str]]:
        """Return the first word that waits, and how many words have come to what."""
        items, decisions = desk.review.queue().words, desk.review.decisions()
        taken = [d for d in decisions.values() if d.verdict == "accepted" and " " in d.entry]
        # An entry that has been deleted from lexc/ no longer settles its word, or covers others.
        known = desk.accepted.known(Entry.parse(decision.entry) for decision in taken)
        accepted = {d.word for d in taken if Entry.parse(d.entry) in known}
        self._forget_if_shrunk(desk)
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

    def _forget_if_shrunk(self, desk: Desk) -> None:
        """A word that was covered may be new again, once anything has left the lexicon."""
        bench = self._bench
        removals = sum(event.number for event in bench.history.events() if event.removed)
        basis = frozenset([removals, repr(bench.grammar_state), *desk.accepted.text().split("\n")])
        if not self._basis <= basis:
            self._covered.clear()
        self._basis = basis

    def _is_covered(self, desk: Desk, item: Queued) -> bool:
        is_taught = self._bench.is_just_taught
        if item not in self._covered and (is_taught(item.word) or desk.covers(item)):
            self._covered.add(item)
        return item in self._covered

    def start(self, source: str) -> None:
        """Begin to make a queue from the request's corpus, or from the one that is served."""
        if not self._making.acquire(blocking=False):
            raise LexguessError("Another queue is being made. Wait until it is ready.")
        try:
            corpus, name, encoding = given_text(self._bench)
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
            lines = run_command(bench.layout.root, [*options, "--json", "--", corpus])
            Review(bench.layout).set_queue(Queue(self.job, json_rows(lines, name)))
            bench.use_text(corpus, name, encoding)
            bench.catch_up()
        except LexguessError as error:
            self.problem = bench.refuse_text(corpus, name, error)
        finally:
            self.job = ""
            self._making.release()


def _reviewer() -> Reviewer:
    reviewer: Reviewer = current_app.extensions["reviewer"]
    return reviewer


@routes.get("/api/queue")
def next_word() -> Response:
    """Show the queue's progress, and name the word whose turn it is."""
    reviewer = _reviewer()
    job = reviewer.job
    bench = current_bench()
    with bench.build() as build:
        item, counts = reviewer.standing(build.desk)
        title = build.desk.review.queue().title
        lemma, tags = build.desk.hints(item) if item else (False, frozenset())
    html = render_template(
        "parts/progress.html",
        title=title,
        item=item,
        sentence=bench.sentence(item.word) if item else "",
        counts=counts,
        job=job,
        problem=reviewer.problem,
    )
    percent = round(100 * (item.score or 0)) if item else 0
    word = {"word": item.word, "entry": item.entry, "percent": percent} if item else None
    if item and word:
        listed = {"lemma": lemma, "tags": " ".join(tags), "gloss": item.gloss, "note": item.note}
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
        _refuse_running_text(file)
        items = build.desk.read_queue(file.path, given_encoding())
        if not items:
            raise LexguessError(f"{file.name}: the file has no words.")
        saved = build.desk.take_marks(items)
        build.desk.review.set_queue(Queue(file.name, items))
    _reviewer().problem = ""
    return jsonify(saved=len(saved))


def _refuse_running_text(file: Upload) -> None:
    lengths = []
    with suppress(LexguessError):  # The reading proper reports it.
        lengths = [len(item.word.split()) for item in read_queue(file.path, given_encoding())]
    if sum(length > _LONGEST_PHRASE for length in lengths) > _MOST_LONGER * len(lengths):
        raise LexguessError(
            f'{file.name} is a running text, and no list of words. Choose "A harvest" or '
            '"Unknown words" for it. The queue is as it was.'
        )


@routes.post("/api/decide")
def decide() -> Response:
    """Reject or skip a word."""
    verdict = field("verdict", "")
    if verdict not in ("rejected", "skipped"):
        abort(400, "A verdict is rejected or skipped.")
    bench = current_bench()
    with bench.build() as build:
        desk = build.desk
        desk.need_project()
        word, entry = desk.spelt(field("word", "")), desk.spelt(field("entry", ""))
        if not word:
            abort(400, "Name a word.")
        refuse_if_decided(bench, desk, word)
        said = given_annotation()._asdict() | {"forms": " ".join(field("forms", "").split())}
        verb: Literal["skipped", "rejected"] = "skipped" if verdict == "skipped" else "rejected"
        decision = Decision(word, verb, entry, notes={k: text for k, text in said.items() if text})
        event = bench.reviser.note(Event(verb, word, decided=[decision]))
    return jsonify(reported(event) if field("seen", -1) >= 0 else {})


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
