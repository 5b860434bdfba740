"""The dialogue of the pages Guess and Review. The browser keeps the answers, and sends them all."""

from collections.abc import Mapping

from flask import Blueprint, Response, abort, jsonify, render_template

from lexguess.faults import LexguessError, did_you_mean
from lexguess.grammar.entries import Entry, Form
from lexguess.guessing.answers import Answer, Fix
from lexguess.guessing.dialogue import Dialogue
from lexguess.guessing.model_words import WordTable
from lexguess.operations.accepting import ACCEPTED
from lexguess.operations.asking import Desk
from lexguess.operations.history import Event, Word
from lexguess.reading.queues import Queued
from lexguess.web.bench import Build
from lexguess.web.cards import cards, choices
from lexguess.web.changes import (
    given_annotation,
    known_cell,
    refuse_if_decided,
    reported,
    settling,
    typed_forms,
)
from lexguess.web.inputs import current_bench, field
from lexguess.web.sheets import Labels, Sheet, with_lacking

routes = Blueprint("guessing", __name__)

_VERDICTS = {"yes": True, "no": False, "unsure": None}
_MOST_ANSWERS = 500


@routes.post("/api/turn")
def turn() -> Response:
    """Show a word's table and its rivals after some answers. `kept` says how many of those hold."""
    given: list[object] = field("answers", [])
    if len(given) > _MOST_ANSWERS:
        abort(400, f"A word takes {_MOST_ANSWERS} answers at most.")
    bench = current_bench()
    bench.catch_up_on(field("word", ""))
    with bench.build() as build:
        desk, labels = build.desk, bench.labels()
        if not 0 <= (percent := field("percent", 0)) <= 100:
            raise LexguessError("A score is from 0 to 100 per cent.")
        item = Queued(field("word", ""), field("entry", ""), percent / 100)
        if not desk.spelt(item.word):
            raise LexguessError("Type a word first.")
        tags = _hinted_tags(desk, field("tags", ""), labels.names)
        dialogue = build.dialogue(item, field("lemma", False), tags, not field("queued", False))
        message = _replay(desk, dialogue, given)
        html = _html(build, dialogue, labels, tags)
        return jsonify(
            html=html,
            tags=" ".join(sorted(tags)),
            kept=len(dialogue.answers),
            message=message,
            seen=bench.history.latest,
        )


def _hinted_tags(desk: Desk, text: str, names: Mapping[str, str]) -> frozenset[str]:
    """Read tags as such, or by their names: `verb, past`."""
    by_name = {names[tag].casefold(): tag for tag in sorted(desk.grammar.tags) if names.get(tag)}
    found: set[str] = set()
    for part in text.split(",") if "(" not in text else [text]:
        for word in [part] if part.strip().casefold() in by_name else part.split():
            if tag := by_name.get(word.strip().casefold()):
                found.add(tag)
                continue
            try:
                found |= desk.guesser.parse_tags(word)
            except LexguessError:
                if not (word.isalpha() and word.islower()):
                    raise
                hint = did_you_mean(word, by_name)
                raise LexguessError(f'No form is called "{word[:40]}".{hint}') from None
    return frozenset(found)


def _replay(desk: Desk, dialogue: Dialogue, given: list[object]) -> str | None:
    """Bring a dialogue to these answers. It stops at one that is refused, and says why."""
    answers, message = [], None
    try:
        for answer in given:
            answers.append(_answer(desk, dialogue, answer))
    except LexguessError as error:
        message = str(error)
    dialogue.rewind(answers)
    try:
        for taken in answers[len(dialogue.answers) :]:
            dialogue.answer(taken)
            is_unknown = any(form.tags for form in taken.right) and not dialogue.turn.candidates
            if dialogue.said.strays or is_unknown:
                form = taken.right[0].form
                message = (
                    f'No table has both "{dialogue.word}" and "{form}". '
                    "If it is spelt right, click its cell in the table, and type it there."
                )
                dialogue.undo()
                break
    except LexguessError as error:
        return str(error)
    return message


def _answer(desk: Desk, dialogue: Dialogue, given: object) -> Answer:
    verdict, tags, form = (field(name, "", given or {}) for name in ("verdict", "tags", "form"))
    if verdict == "fix":
        cell, forms = known_cell(desk, tags), typed_forms(desk, form, dialogue.word)
        return Answer(fix=Fix.of(cell, forms, dialogue.table.forms))
    if verdict == "pick":
        return Answer(pick=Entry.parse(form))
    if verdict not in _VERDICTS:
        abort(400, f"A verdict is one of {', '.join(_VERDICTS)}, fix, pick.")
    if not (form := form if tags else desk.spelt(form)):
        raise LexguessError("Type a form first.")
    return Answer.to(Form(tags, form), _VERDICTS[verdict])


def _html(build: Build, dialogue: Dialogue, labels: Labels, hints: frozenset[str]) -> str:
    desk, said = build.desk, dialogue.said
    found = cards(desk, dialogue) if dialogue.turn.candidates else []
    table = dialogue.table if found or dialogue.answers else WordTable(dialogue.word, ())
    kind = next((tag for tag in build.word_classes if tag in "".join([*hints, *said.cells])), "")
    usual = build.word_classes.get(kind, ())
    spelt = {form for _, form in table.forms}
    sheet = Sheet(
        table,
        str(found[0].guess.entry) if found else "",
        with_lacking(table, said.cells, usual) if table.forms else usual,
        [*said.cells, *(tags for tags, form in table.forms if Form("", form) in said.right)],
        [f.tags for f in table.forms if f in said.wrong or Form("", f.form) in said.wrong],
        desk.corpus.index.counts(spelt) if desk.corpus else {},
    )
    is_new = not (dialogue.answers or hints or field("anyway", False))
    return render_template(
        "parts/turn.html",
        dialogue=dialogue,
        question=dialogue.question,
        choices=choices(dialogue),
        cards=found,
        sheet=sheet,
        label=labels,
        word_classes=build.word_classes,
        listed=desk.listed_as(dialogue.word) if is_new and not field("queued", False) else [],
        queued=field("queued", False),
    )


@routes.post("/api/accept")
def accept() -> Response:
    """Save an entry for a word. The reply comes only once the entry is on the disk."""
    bench = current_bench()
    with bench.build() as build:
        desk = build.desk
        word, lexeme = desk.spelt(field("word", "")), desk.grammar.read_lexeme(field("entry", ""))
        entry, said = lexeme.entry, given_annotation()
        if not desk.gives(lexeme, word):
            raise LexguessError(f'"{entry}" does not give "{word}".')
        refuse_if_decided(bench, desk, word)
        is_new = bool(desk.add([lexeme], {entry: said}))
        added = [Word(str(entry), lexeme.lemma, *said)] * is_new
        event, told = settling(desk, Event("saved", word, added), word, str(entry)), {}
        if is_new or event.decided or event.forgotten:
            told = reported(bench.changed(bench.reviser.note(event)))
        if not is_new and any(said):
            old = bench.reviser.word(str(entry)).annotation
            told = reported(bench.changed(bench.reviser.annotate(str(entry), said.over(old))))
    return jsonify(entry=str(entry), lemma=lexeme.lemma, new=is_new, file=ACCEPTED, **told)


@routes.get("/accepted.lexc")
def download() -> Response:
    """Send the accepted entries."""
    with current_bench().build() as build:
        text = build.desk.accepted.text()
    headers = {"Content-Disposition": 'attachment; filename="accepted.lexc"'}
    return Response(text, mimetype="text/plain", headers=headers)


@routes.post("/api/undo")
def undo() -> Response:
    """Take an accepted `entry` out again, and forget the decision on a queued `word`."""
    bench = current_bench()
    with bench.build() as build:
        desk = build.desk
        if text := field("entry", ""):
            lexeme = desk.grammar.read_lexeme(text)
            if desk.accepted.remove(lexeme.entry):
                gone = [Word(str(lexeme.entry), lexeme.lemma)]
                bench.changed(bench.reviser.note(Event("removed", lexeme.lemma, (), gone)))
        if word := field("word", ""):
            desk.review.decide(forget=[desk.spelt(word)])
    return jsonify({})
