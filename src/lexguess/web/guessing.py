"""The dialogue of the pages Guess and Review. The browser keeps the answers, and sends them all."""

from flask import Blueprint, Response, abort, jsonify, render_template

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Form
from lexguess.grammar.symbols import name_tags
from lexguess.guessing.answers import Answer
from lexguess.guessing.dialogue import Dialogue
from lexguess.operations.accepting import ACCEPTED
from lexguess.operations.asking import Desk
from lexguess.operations.decisions import Decision
from lexguess.reading.annotations import Annotation
from lexguess.reading.queues import Queued
from lexguess.web.cards import cards
from lexguess.web.inputs import current_bench, field

routes = Blueprint("guessing", __name__)

_VERDICTS = {"yes": True, "no": False, "unsure": None}
_MOST_ANSWERS = 500


@routes.post("/api/turn")
def turn() -> Response:
    """Show a word's candidates after some answers. `kept` says how many of those hold."""
    given: list[object] = field("answers", [])
    if len(given) > _MOST_ANSWERS:
        abort(400, f"A word takes {_MOST_ANSWERS} answers at most.")
    with current_bench().build() as build:
        desk = build.desk
        if not 0 <= (percent := field("percent", 0)) <= 100:
            raise LexguessError("A score is from 0 to 100 per cent.")
        item = Queued(field("word", ""), field("entry", ""), percent / 100)
        if not desk.spelt(item.word):
            raise LexguessError("Type a word first.")
        lemma, tags = field("lemma", False), desk.guesser.parse_tags(field("tags", ""))
        dialogue = build.dialogue(item, lemma, tags)
        message = _replay(desk, dialogue, given)
        if not dialogue.turn.candidates:
            message = message or dialogue.dead_end()
        return jsonify(html=_html(desk, dialogue, message), kept=len(dialogue.answers))


def _replay(desk: Desk, dialogue: Dialogue, given: list[object]) -> str | None:
    """Bring a dialogue to these answers. It stops at one that is refused, and says why."""
    answers, message = [], None
    try:
        for answer in given:
            answers.append(_answer(desk, answer))
    except LexguessError as error:
        message = str(error)
    dialogue.rewind(answers)
    try:
        for taken in answers[len(dialogue.answers) :]:
            dialogue.answer(taken)
            if dialogue.said.strays or (taken.right and not dialogue.turn.candidates):
                message = dialogue.dead_end()
                dialogue.undo()
                break
    except LexguessError as error:
        return str(error)
    return message


def _answer(desk: Desk, given: object) -> Answer:
    verdict, tags, form = (field(name, "", given or {}) for name in ("verdict", "tags", "form"))
    if verdict not in _VERDICTS:
        abort(400, f"A verdict is one of {', '.join(_VERDICTS)}.")
    if not (form := form if tags else desk.spelt(form)):
        raise LexguessError("Type a form first.")
    return Answer.to(Form(tags, form), _VERDICTS[verdict])


def _html(desk: Desk, dialogue: Dialogue, message: str | None) -> str:
    question, names = dialogue.question, desk.tag_names
    return render_template(
        "parts/turn.html",
        dialogue=dialogue,
        question=question,
        question_name=question and ", ".join(name_tags(question.tags, names)),
        cards=cards(desk, dialogue) if dialogue.turn.candidates else [],
        message=message,
    )


@routes.post("/api/accept")
def accept() -> Response:
    """Save an entry for a word. The reply comes only once the entry is on the disk."""
    with current_bench().build() as build:
        desk = build.desk
        word, lexeme = desk.spelt(field("word", "")), desk.grammar.read_lexeme(field("entry", ""))
        if lexeme.entry not in desk.guesser.readings(word) and not any(
            guess.entry == lexeme.entry for guess in desk.guesser.guess([word], lemma=True)
        ):
            raise LexguessError(f'"{lexeme.entry}" does not give "{word}".')
        is_new = bool(desk.add([lexeme], {lexeme.entry: Annotation(field("gloss", ""))}))
        if field("queued", False):
            desk.review.decide([Decision(word, "accepted", str(lexeme.entry))])
    return jsonify(entry=str(lexeme.entry), lemma=lexeme.lemma, new=is_new, file=ACCEPTED)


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
    with current_bench().build() as build:
        desk = build.desk
        if entry := field("entry", ""):
            desk.accepted.remove(desk.grammar.read_entry(entry))
        if word := field("word", ""):
            desk.review.decide(forget=[desk.spelt(word)])
    return jsonify({})
