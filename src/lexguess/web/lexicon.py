"""The page Lexicon: find a word, correct or remove it, look back over the changes, and export."""

import re
import tempfile
import zipfile
from contextlib import suppress
from io import BytesIO
from pathlib import Path

from flask import Blueprint, Response, abort, jsonify, render_template, send_file

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, by_cell
from lexguess.guessing.model_words import WordTable
from lexguess.guessing.predicting import Evidence, predict_table
from lexguess.operations.entries import Annotations
from lexguess.operations.history import Event
from lexguess.operations.searching import search
from lexguess.web.changes import given_annotation, known_cell, reported, summary, typed_forms
from lexguess.web.commands import run_command
from lexguess.web.grids import common_tags
from lexguess.web.inputs import current_bench, field
from lexguess.web.sheets import Sheet

routes = Blueprint("lexicon_page", __name__)

EXPORTS = {
    "html": ("dictionary", "A dictionary to search in a browser"),
    "xlsx": ("dictionary", "A dictionary as a spreadsheet"),
    "csv": ("dictionary", "A dictionary as CSV"),
    "tsv": ("forms", "A list of all forms"),
    "zip": ("hunspell", "A spell checker for Hunspell"),
    "oxt": ("hunspell", "A spell checker for LibreOffice"),
    "zhfst": ("zhfst", "A spell checker for Divvun and hfst-ospell"),
}
"""By a file's ending: the format of `export`, and what the file is."""
_FOUND, _CHANGES, _LISTED = 30, 20, 200


@routes.post("/api/search")
def find_words() -> Response:
    """List the words that have a form, or whose lemma begins so."""
    bench, query = current_bench(), field("query", "")
    with bench.build() as build:
        workspace = bench.reviser.workspace.refresh()
        found = search(workspace, build.desk.guesser, query, _FOUND)
        annotation, inflector = Annotations(workspace), workspace.grammar.inflector
        classes, rows = build.desk.guesser.model.tables.cells, []
        for lexeme in found.lexemes:
            entry = lexeme.entry
            cells = classes.get(entry.entry_class) or by_cell(inflector.table(entry))
            rows.append((lexeme, common_tags(cells), annotation(lexeme).gloss))
        listed = build.desk.listed_as(build.desk.spelt(query)) if query.strip() else []
        html = render_template(
            "parts/found.html",
            query=query.strip(),
            rows=rows,
            total=found.total,
            listed=listed,
            label=bench.labels(),
        )
    return jsonify(html=html, entries=[str(lexeme.entry) for lexeme in found.lexemes])


@routes.post("/api/word")
def show_word() -> Response:
    """Show a word's table as it is saved or, after some `fixes`, as it would be."""
    bench, fixes = current_bench(), field("fixes", list[object]())
    with bench.build() as build:
        desk, word = build.desk, bench.reviser.word(field("entry", ""))
        workspace, table = bench.reviser.workspace, WordTable(word.lemma, word.forms)
        own = workspace.grammar.inflector.exceptions.get(Entry.parse(word.entry))
        cells, fixed = dict(own.cells if own else {}), {}
        for fix in fixes:
            tags = known_cell(desk, field("tags", "", fix or {}))
            fixed[tags] = typed_forms(desk, field("form", "", fix or {}), word.lemma)
        if fixed:
            said = Evidence(word.lemma, True, {**cells, **fixed}, may_rename=True)
            table = predict_table(desk.guesser, said, desk.can_grow)
        shown = [*by_cell(workspace.grammar.inflector.regular_table(Entry.parse(word.entry)))]
        counts = desk.corpus.index.counts({f for _, f in table.forms}) if desk.corpus else {}
        html = render_template(
            "parts/word.html",
            word=word,
            sheet=Sheet(table, word.entry, shown, [*cells, *fixed], (), counts),
            is_corrected=table.lemma != word.lemma or set(table.forms) != set(word.forms),
            has_fixes=bool(fixed),
            label=bench.labels(),
        )
    return jsonify(html=html, gloss=word.gloss, note=word.note, seen=bench.history.latest)


@routes.post("/api/annotate")
def annotate() -> Response:
    """Replace an entry's gloss and its note."""
    bench = current_bench()
    with bench.build():
        event = bench.changed(bench.reviser.annotate(field("entry", ""), given_annotation()))
    return jsonify(reported(event))


@routes.post("/api/remove")
def remove() -> Response:
    """Take an entry out of the lexicon."""
    bench = current_bench()
    with bench.build():
        event = bench.changed(bench.reviser.remove(field("entry", "")))
    return jsonify(reported(event))


@routes.post("/api/reopen")
def reopen() -> Response:
    """Forget that a word was skipped or rejected."""
    bench = current_bench()
    with bench.build() as build:
        if not (decision := build.desk.review.decisions().get(field("key", ""))):
            raise LexguessError("That word has been reopened already.")
        event = bench.reviser.note(Event("reopened", decision.word, forgotten=[decision]))
    return jsonify(reported(event))


@routes.get("/api/lists")
def lists() -> Response:
    """Show the latest changes, and the skipped, rejected and exceptional words."""
    bench = current_bench()
    with bench.build() as build:
        decisions = list(build.desk.review.decisions().values())[::-1]
        grammar = build.desk.grammar
        with suppress(LexguessError):  # The last good build will do while a table is mended.
            grammar = bench.reviser.workspace.refresh().grammar
        odd = {e: own for e, own in grammar.inflector.exceptions.items() if own.is_gap(e)}
        html = render_template(
            "parts/lists.html",
            changes=[(event, summary(event)) for event in bench.history.events()[::-1][:_CHANGES]],
            undone=bench.history.undone(),
            skipped=[decision for decision in decisions if decision.verdict == "skipped"],
            rejected=[decision for decision in decisions if decision.verdict == "rejected"],
            exceptional=list(odd.items())[::-1],
            lemmas=grammar.inflector.lemmas,
            shown=_LISTED,
        )
    return jsonify(html=html)


@routes.post("/api/export")
def export() -> Response:
    """Send one of the `EXPORTS`. Hunspell's two files come in a zip archive."""
    bench, ending, language = current_bench(), field("ending", ""), field("language", "").strip()
    if ending not in EXPORTS:
        abort(400, f"An ending is one of {', '.join(EXPORTS)}.")
    if ending == "oxt" and not language:
        raise LexguessError('LibreOffice needs the box "Language code" filled in, as in fi-FI.')
    name = re.sub(r"\W+", "-", bench.title).strip("-")[:60] or "lexicon"
    with tempfile.TemporaryDirectory(prefix="lexguess-") as folder:
        path = Path(folder, f"{name}.{'dic' if ending == 'zip' else ending}")
        options = [f"--language={language}"] * bool(language)
        run_command(bench.layout.root, ["export", EXPORTS[ending][0], "-o", str(path), *options])
        content = BytesIO(b"" if ending == "zip" else path.read_bytes())
        if ending == "zip":
            with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
                for file in path.with_suffix(".aff"), path:
                    archive.write(file, file.name)
    content.seek(0)
    return send_file(content, "application/octet-stream", True, f"{name}.{ending}")
