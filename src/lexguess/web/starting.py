"""The page Start: from a speaker's first tables to a project."""

import json
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

from flask import Blueprint, Response, abort, current_app, jsonify, request

from lexguess.faults import LexguessError
from lexguess.operations.naming import rename_tags
from lexguess.operations.profile import update_profile
from lexguess.operations.starting import Part, Tables
from lexguess.reading.writing import replace_file
from lexguess.web.commands import run_command
from lexguess.web.inputs import current_bench, field, given_text, has_upload, upload

routes = Blueprint("starting", __name__)

DRAFT = ".start.json"
"""What has been typed so far. It is hidden, so that the folder still counts as empty."""
_MOST_CELLS, _MOST_WORDS = 200, 500
_making = threading.Lock()


def _draft_file() -> Path:
    bench = current_bench()
    if bench.has_project:
        abort(409, "The project has been made already. Reload the page.")
    return bench.layout.root / DRAFT


def _texts(rows: list[object]) -> list[list[str]]:
    if not all(isinstance(row, list) and all(isinstance(x, str) for x in row) for row in rows):
        abort(400, "Expected lists of texts.")
    return [
        [field("", "", {"": text}).strip() for text in row] for row in rows if isinstance(row, list)
    ]


def _part(given: object) -> Part:
    cells, words = (_texts(field(name, list[object](), given or {})) for name in ("cells", "words"))
    if len(cells) > _MOST_CELLS or len(words) > _MOST_WORDS:
        raise LexguessError(
            f"The grid takes {_MOST_CELLS} cells and {_MOST_WORDS} words. Upload more as a file."
        )
    return Part(" ".join(field("name", "", given or {}).split()), cells, words)


@routes.get("/api/start/draft")
def draft() -> Response:
    """Give back what has been typed, in any browser."""
    with suppress(OSError, ValueError, RecursionError):
        return jsonify(draft=json.loads(_draft_file().read_bytes()))
    return jsonify(draft=None)


@routes.post("/api/start/draft")
def keep_draft() -> Response:
    """Keep what has been typed."""
    with _making, current_bench().layout.reporting():
        replace_file(_draft_file(), json.dumps(field("draft", dict[str, object]())))
    return jsonify({})


@routes.post("/api/start/propose")
def propose() -> Response:
    """Propose forms for the empty cells of one part of speech."""
    part = _part(request.get_json())
    return jsonify(proposals=Tables([part]).proposals(part))


@routes.post("/api/start")
def make_project() -> Response:
    """Learn the project from typed `parts` or uploaded `tables`, and start on its text."""
    bench = current_bench()
    with _making:
        draft_file, names = _draft_file(), {}
        if request.files.get("tables"):
            with upload("tables") as file:
                _learn(file.path, file.name, "--complete")
        else:
            try:
                given = json.loads(request.form.get("parts", "[]"))
            except (ValueError, RecursionError):
                abort(400, 'Expected JSON in "parts".')
            parts = map(_part, field("parts", list[object](), {"parts": given}))
            tables = Tables([part for part in parts if any(map(any, part.words))])
            with tempfile.TemporaryDirectory(prefix="lexguess-") as folder:
                replace_file(path := Path(folder, "tables.csv"), tables.text())
                _learn(path, "The grid")
            names = tables.tag_names
        if names:
            rename_tags(bench.layout, {tag: _one_line(name) for tag, name in names.items()})
        update_profile(bench.layout, language=_one_line(request.form.get("language", "")))
        draft_file.unlink(missing_ok=True)
        bench.start()
        if has_upload():
            current_app.extensions["grower"].start(*given_text(bench))
    return jsonify({})


def _one_line(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(text.split())))[:100]


def _learn(path: Path, name: str, *options: str) -> None:
    try:
        run_command(None, ["learn", str(path), "-o", str(current_bench().layout.root), *options])
    except LexguessError as error:
        raise LexguessError(str(error).replace(str(path), name)) from None
