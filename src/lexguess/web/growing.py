"""The page Grow: the sitting of `grow`, which all tabs share."""

import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flask import Blueprint, Response, abort, current_app, jsonify, render_template

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form
from lexguess.guessing.model_words import WordTable
from lexguess.operations.growing import Result
from lexguess.operations.history import Event, Word
from lexguess.operations.offering import Offer
from lexguess.web.bench import Bench
from lexguess.web.changes import (
    given_annotation,
    known_cell,
    refuse_if_decided,
    reported,
    typed_forms,
)
from lexguess.web.charts import charts
from lexguess.web.inputs import current_bench, field, given_text
from lexguess.web.sheets import Sheet, with_lacking
from lexguess.web.sitting_process import SittingProcess

routes = Blueprint("growing", __name__)

_ENDINGS = {"saved": "y", "uninflected": ":uninflected", "skipped": ":skip", "rejected": ":reject"}


class Grower:
    """Starts a sitting in the background, and lends it to one request at a time."""

    def __init__(self, bench: Bench) -> None:
        self._bench, self._lock = bench, threading.Lock()
        self._sitting: SittingProcess | None = None
        self.job = self.problem = ""
        self.turn = ""
        """It names the table that is on offer, so that an answer to another is refused."""
        self.corrections = 0
        self.ended: list[Event] = []

    @property
    def is_open(self) -> bool:
        """A sitting is under way."""
        return bool(self._sitting and self._sitting.is_open and not self.job)

    def start(self, corpus: str, name: str, encoding: str | None) -> None:
        """Begin a sitting on a corpus, which is served from then on."""
        with self._lock:
            if self.job:
                raise LexguessError("Another text is being read. Wait until it is ready.")
            self.job, self.problem = name, ""
        threading.Thread(target=self._open, args=(corpus, name, encoding), daemon=True).start()

    def _open(self, corpus: str, name: str, encoding: str | None) -> None:
        try:
            new = SittingProcess(self._bench.layout.root, corpus, encoding)
            self._bench.use_text(corpus, name, encoding)
            with self._lock:
                if self._sitting:
                    self._sitting.close()
                self._sitting, self.ended = new, []
                self.advance(corrections=0)
        except LexguessError as error:
            self.problem = self._bench.refuse_text(corpus, name, error)
        finally:
            self.job = ""

    def advance(self, corrections: int) -> None:
        """Take note that another table is on offer."""
        self.turn, self.corrections = secrets.token_hex(8), corrections

    @contextmanager
    def sitting(self) -> Iterator[SittingProcess]:
        """Lend the sitting."""
        with self._lock:
            if not (self._sitting and self.is_open):
                abort(409, "The sitting has been started anew. Look at the word again.")
            yield self._sitting


def _grower() -> Grower:
    grower: Grower = current_app.extensions["grower"]
    return grower


def _shown(sitting: SittingProcess, **more: object) -> Response:
    bench, grower = current_bench(), _grower()
    offer: Offer | None = sitting.call("turn")
    history, sheet = sitting.call("history"), None
    with bench.build() as build:
        labels, classes = bench.labels(), build.word_classes
    if offer:
        table, kind = WordTable(offer.lemma or offer.word, offer.forms), str(more.pop("kind", ""))
        usual = next((own for own in classes.values() if set(own) & set(offer.cells)), ())
        cells = with_lacking(table, offer.given, usual)
        sheet = Sheet(table, offer.entry or "", cells, offer.given, offer.doubtful, offer.counts)
        if kind in classes and kind not in sheet.kind:
            sheet = Sheet(WordTable(offer.word, ()), cells=classes[kind])
    html = render_template(
        "parts/offer.html",
        offer=offer,
        sheet=sheet,
        label=labels,
        word_classes=classes,
        charts=charts(history),
        now=history[-1],
        text=bench.corpus_name,
        can_undo=grower.corrections > 0,
    )
    state = {"word": offer.word if offer else "", "turn": grower.turn, "seen": bench.history.latest}
    return jsonify(html=html, busy=False, problem=grower.problem, **state, **more)


@routes.post("/api/grow")
def show() -> Response:
    """Show the word whose turn it is. With a `kind`, show an empty table of that part of speech."""
    bench, grower = current_bench(), _grower()
    with bench.build() as build:
        build.desk.need_project()
    if bench.corpus and not (grower.is_open or grower.job or grower.problem):
        grower.start(bench.corpus, bench.corpus_name, bench.encoding)
    if grower.is_open:
        with grower.sitting() as sitting:
            return _shown(sitting, kind=field("kind", ""))
    job, problem = grower.job, grower.problem
    if not bench.corpus or not job:
        grower.problem = ""  # It is told once, and a reload tries again.
    html = render_template("parts/waiting.html", job=job)
    return jsonify(html=html, busy=bool(job), problem=problem, word="")


@routes.post("/api/grow/text")
def new_text() -> Response:
    """Begin a sitting on an uploaded or pasted text."""
    bench = current_bench()
    with bench.build() as build:
        build.desk.need_project()
    _grower().start(*given_text(bench))
    return jsonify({})


def _offer_seen(sitting: SittingProcess) -> Offer:
    offer: Offer | None = sitting.call("turn")
    if not offer or (offer.word, _grower().turn) != (field("word", ""), field("turn", "")):
        abort(409, f'"{field("word", "")}" has been answered meanwhile, so nothing was done.')
    return offer


@routes.post("/api/grow/answer")
def answer() -> Response:
    """Correct a cell, give another form, or take the last of those back."""
    grower, verdict = _grower(), field("verdict", "")
    with grower.sitting() as sitting:
        offer, step = _offer_seen(sitting), 1
        with current_bench().build() as build:
            desk = build.desk
            if verdict == "fix":
                forms = ", ".join(typed_forms(desk, field("form", ""), offer.word))
                line = f":fix {known_cell(desk, field('tags', ''))} {forms or '-'}"
            elif verdict in ("yes", "no"):
                line = f"{'+' if verdict == 'yes' else '-'}{desk.spelt(field('form', ''))}"
            elif verdict == "undo" and grower.corrections:
                line, step = ":undo", -1
            else:
                abort(400, "A verdict is fix, yes, no or, after one of those, undo.")
        sitting.call("answer", line)
        if message := sitting.call("turn").message:
            raise LexguessError(message)
        grower.advance(grower.corrections + step)
        return _shown(sitting)


@routes.post("/api/grow/decide")
def decide() -> Response:
    """End the word: it is `saved` as shown, `uninflected`, `skipped` or `rejected`."""
    bench, grower, ending = current_bench(), _grower(), field("ending", "")
    if ending not in _ENDINGS:
        abort(400, f"An ending is one of {', '.join(_ENDINGS)}.")
    with grower.sitting() as sitting:
        offer, said = _offer_seen(sitting), given_annotation()
        lemma = offer.word if ending == "uninflected" else offer.lemma or ""
        if ending == "saved" and not offer.forms:
            raise LexguessError("The table has no forms. Type one in its cell.")
        with bench.build() as build:
            refuse_if_decided(bench, build.desk, offer.word)
            had = bool(build.desk.guesser.lexicon.with_lemma(lemma))
            had |= bool(offer.entry and build.desk.accepted.known([Entry.parse(offer.entry)]))
            before = bench.reviser.with_lemma(lemma) if had else []
        for name, text in said._asdict().items():
            sitting.call("answer", f":{name} {text}")
        if not (result := sitting.call("answer", _ENDINGS[ending])):
            raise LexguessError(sitting.call("turn").message)
        grower.advance(corrections=0)
        with bench.build() as build:
            forms = offer.forms
            if ending == "uninflected":
                forms = (Form(build.desk.cell_names.uninflected, offer.word),)
            word = Word(result.entry or "", lemma, *said, forms if result.taught else ())
            event = bench.changed(bench.history.add(_event(bench, result, word, before)))
        grower.ended.append(event)
        return _shown(sitting, **reported(event))


def _event(bench: Bench, result: Result, word: Word, before: list[Word]) -> Event:
    if not result.entry:
        decided = [bench.reviser.review.decisions()[result.word]]
        return Event(
            "skipped" if result.ending == "skipped" else "rejected", result.word, (), (), decided
        )
    replaced = (result.entry, *(result.taught.replaced if result.taught else ()))
    gone = [old for old in before if old.entry in replaced]
    return Event(
        "saved", result.word, *(([], []) if gone and not result.taught else ([word], gone))
    )


@routes.post("/api/grow/revert")
def revert() -> Response:
    """Undo a change. If it is the sitting's last, its word is on offer again."""
    bench, grower, number = current_bench(), _grower(), field("change", 0)
    with grower.sitting() as sitting:
        last = grower.ended[-1] if grower.ended else None
        if last and last.number == number and number not in bench.history.undone():
            for _ in range(grower.corrections + 1):
                sitting.call("answer", ":undo")
            offer: Offer | None = sitting.call("turn")
            grower.advance(len(offer.given) if offer else 0)
            grower.ended.pop()
            if offer and offer.word == last.subject:
                back = last.removed, last.added, (), last.decided, number
                with bench.build():
                    event = bench.changed(bench.history.add(Event("undone", last.subject, *back)))
                return jsonify(reported(event))
        with bench.build() as build:
            return jsonify(reported(bench.changed(bench.reviser.undo(number, build.desk.accepted))))


@routes.post("/api/grow/harvest")
def take_harvest() -> Response:
    """Add the sure words of the whole corpus, as one change."""
    bench, grower = current_bench(), _grower()
    with grower.sitting() as sitting:
        if not (found := sitting.call("take_harvest")):
            raise LexguessError("No new word is sure yet. Answer about some more.")
        words = [Word(own.entry, own.lemma) for own in found]
        with bench.build():
            event = bench.changed(bench.history.add(Event("saved", bench.corpus_name, words)))
        grower.ended.clear()
        return _shown(sitting, **reported(event))
