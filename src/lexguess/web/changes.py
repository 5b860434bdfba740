"""What all pages do to the lexicon: save a word's table, undo a change, and name tags."""

from dataclasses import replace

from flask import Blueprint, Response, abort, jsonify

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form
from lexguess.guessing.model_words import WordTable
from lexguess.operations.asking import Desk
from lexguess.operations.decisions import Decision
from lexguess.operations.history import Event
from lexguess.operations.naming import rename_tags
from lexguess.operations.teaching import Lesson
from lexguess.reading.annotations import Annotation
from lexguess.reading.table_cells import LACKING, read_cell
from lexguess.web.bench import Bench
from lexguess.web.inputs import current_bench, field

routes = Blueprint("changes", __name__)

_LONGEST_NOTE = 2000
_VERBS = {"glossed": "Changed the gloss or note of", "reopened": "Reopened"}


def summary(event: Event) -> list[str]:
    """Say what a change did. Every second part is a word of the language, or a file's name."""
    added, removed = event.added, event.removed
    if len(added) > 1 and not removed:
        verb = "Put back" if event.undoes else "Added"
        return [f"{verb} {len(added):,} words from ", event.subject, "."]
    if len(removed) > 1 and not added:
        return [f"Took out the {len(removed):,} words from ", event.subject, "."]
    if event.verb == "undone" and (added or removed):
        if added and removed:
            return ["Put ", added[0].lemma, " back as it was."]
        return ["Put ", added[0].lemma, " back."] if added else ["Took ", removed[0].lemma, " out."]
    if event.verb == "undone":
        again = [decision.verdict.capitalize() for decision in event.decided]
        return [f"{again[0] if again else 'Reopened'} ", event.subject, "."]
    if event.verb == "saved" and added:
        return ["Saved ", added[0].lemma, " in place of its earlier table." if removed else "."]
    return [f"{_VERBS.get(event.verb, event.verb.capitalize())} ", event.subject, "."]


def reported(event: Event) -> dict[str, object]:
    """Return the fields by which a page tells of a change, and offers to undo it."""
    return {"change": event.number, "summary": summary(event)}


def given_annotation() -> Annotation:
    """Return the request's gloss and note."""
    texts = [" ".join(field(name, "").split()) for name in Annotation._fields]
    if max(map(len, texts)) > _LONGEST_NOTE:
        raise LexguessError(f"A gloss or a note has {_LONGEST_NOTE:,} characters at most.")
    return Annotation(*("".join(filter(str.isprintable, text)) for text in texts))


def typed_forms(desk: Desk, text: str, word: str) -> list[str]:
    """Return the forms in a corrected cell. An empty one says that the word lacks the cell."""
    forms, is_gap, warnings = read_cell(text.strip() or LACKING, word)
    if warnings or is_gap:
        raise LexguessError(*(warnings or ["Type the form, or nothing if the word has none."]))
    return list(filter(None, map(desk.spelt, forms)))


def known_cell(desk: Desk, cell: str) -> str:
    """Return a cell that a request names, unless the grammar lacks its tags."""
    is_known = cell == desk.cell_names.uninflected or desk.cell_names.is_known(cell)
    if not cell or " " in cell or (not is_known and desk.cell_names.strange_tags(cell)):
        raise LexguessError("The grammar has no such cell. Reload the page.")
    return cell


def refuse_if_decided(bench: Bench, desk: Desk, word: str) -> None:
    """Refuse a decision on a word that has been decided since the page showed it."""
    if (seen := field("seen", -1)) < 0:
        return
    undone, events = bench.history.undone(), bench.history.events()
    for event in (e for e in events if e.number > seen and e.number not in undone):
        entries = (Entry.parse(own.entry) for own in event.added)
        if (
            any(decision.word == word for decision in event.decided)
            or any(form == word for own in event.added for _, form in own.forms)
            or (event.added and not desk.guesser.readings(word).keys().isdisjoint(entries))
        ):
            abort(409, f'"{word}" has been decided meanwhile: {"".join(summary(event))}')
    earlier = desk.review.decisions().get(word)
    if field("queued", False) and earlier and earlier.verdict == "rejected":
        abort(409, f'"{word}" has been rejected meanwhile.')


def settling(desk: Desk, event: Event, word: str, entry: str) -> Event:
    """Return the saving of a word with what it does to the decisions."""
    if field("queued", False):
        return replace(event, decided=[Decision(word, "accepted", entry)])
    earlier = desk.review.decisions().get(word)
    return replace(event, forgotten=[earlier] if earlier and earlier.verdict != "accepted" else [])


def _given_table(desk: Desk, word: str) -> WordTable:
    if field("uninflected", False):
        return WordTable(word, (Form(desk.cell_names.uninflected, word),))
    given: list[object] = field("forms", [])
    pairs = ((field("tags", "", own or {}), field("form", "", own or {})) for own in given)
    forms = dict.fromkeys(Form(known_cell(desk, tags), desk.spelt(form)) for tags, form in pairs)
    if not (lemma := desk.spelt(field("lemma", ""))) or not (forms and all(f for _, f in forms)):
        raise LexguessError("The table has no forms. Type one in its cell.")
    return WordTable(lemma, tuple(forms))


@routes.post("/api/teach")
def teach() -> Response:
    """Save a word with exactly the table that the page showed, or as one that does not inflect."""
    bench = current_bench()
    with bench.build() as build:
        desk = build.desk
        desk.need_project()
        if not (word := desk.spelt(field("word", ""))):
            abort(400, "Name a word.")
        table, old = _given_table(desk, word), field("replaces", "")
        refuse_if_decided(bench, desk, word)
        is_uninflected = {tags for tags, _ in table.forms} == {desk.cell_names.uninflected}
        replaces = Entry.parse(old) if old else None
        lesson = Lesson(table, given_annotation(), (), is_uninflected, replaces)
        # A learned grammar's classes come and go, so only its latest guesser will do.
        guesser = bench.reviser.workspace.refresh().guesser if desk.can_grow else desk.guesser
        event, change = bench.reviser.teach(guesser, lesson)
        entry = event.added[0].entry
        event = bench.changed(bench.reviser.note(settling(desk, event, word, entry), change))
    return jsonify(entry=entry, lemma=table.lemma, **reported(event))


@routes.post("/api/revert")
def revert() -> Response:
    """Undo one change, whatever has come after it."""
    bench = current_bench()
    with bench.build() as build:
        event = bench.changed(bench.reviser.undo(field("change", 0), build.desk.accepted))
    return jsonify(reported(event))


@routes.post("/api/names")
def names() -> Response:
    """Give tags other names."""
    bench, given = current_bench(), field("names", dict[str, object]())
    with bench.build() as build:
        build.desk.need_project()
        known = {*build.desk.grammar.tags, build.desk.cell_names.uninflected}
        if strange := sorted(given.keys() - known):
            raise LexguessError(f"The grammar has no tag {strange[0][:40]}.")
        rename_tags(bench.layout, {tag: field(tag, "", given).strip() for tag in given})
    return jsonify({})
