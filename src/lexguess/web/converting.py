"""The page Convert: a headword list in, its entries and the control list out."""

from flask import Blueprint, Response, jsonify, render_template, request

from lexguess.converting.reports import control_list
from lexguess.operations.conversion import converted_lexc
from lexguess.web.inputs import current_bench, upload

routes = Blueprint("converting", __name__)

_OPTIONS = ("encoding", "headword_column", "class_column")
_SHOWN = 500


@routes.post("/api/convert")
def convert() -> Response:
    """Convert an upload. Nothing is kept: the reply holds the files to download."""
    options = {name: request.form.get(name, "").strip() or None for name in _OPTIONS}
    with upload() as file, current_bench().build() as build:
        rows = build.convert(file.path, **options)
        lexc = converted_lexc(build.workspace, rows, file.name)
        grammar = build.workspace.grammar
        labels = {entry: grammar.entry_label(entry) for row in rows for entry in row.entries}
    download = f"entries{grammar.pasted_suffix}"
    problems = [row for row in rows if row.problem]
    html = render_template(
        "parts/conversion.html",
        name=file.name,
        total=len(rows),
        problems=problems,
        entries=len(labels),
        labels=labels,
        download=download,
        control=problems + [row for row in rows if row.note and not row.problem],
        converted=[row for row in rows if not row.problem and not row.note],
        shown=_SHOWN,
    )
    files = {
        download: lexc,
        "control-list.csv": control_list((row, file.name) for row in rows),
    }
    return jsonify(html=html, files=files)
