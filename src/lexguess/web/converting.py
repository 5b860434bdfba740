"""The page Convert: a headword list in, its entries and the control list out."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath

from flask import Blueprint, Response, abort, current_app, jsonify, render_template, request

from lexguess.converting.reports import Conversion, control_list
from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry
from lexguess.operations.asking import Desk
from lexguess.operations.conversion import converted_lexc
from lexguess.operations.history import Event, Word
from lexguess.web.bench import Build
from lexguess.web.changes import reported
from lexguess.web.inputs import current_bench, field, upload

routes = Blueprint("converting", __name__)

_OPTIONS = ("encoding", "headword_column", "class_column")
_SHOWN, _KEPT = 500, 3


@dataclass(frozen=True)
class _Converted:
    """A list with its results, kept so that the page can be reloaded."""

    name: str
    rows: Sequence[Conversion]
    key: str

    def file_name(self, ending: str) -> str:
        stem = re.sub(r"\W+", "-", PurePath(self.name).stem).strip("-")[:40] or "entries"
        return f"{stem}-{self.key[:6]}{ending}"


def _kept() -> dict[str, _Converted]:
    kept: dict[str, _Converted] = current_app.extensions.setdefault("conversions", {})
    return kept


def _named() -> _Converted:
    if not (found := _kept().get(field("key", ""))):
        abort(410, "This conversion is no longer kept. Convert the file again.")
    return found


def _sorted(desk: Desk, rows: Sequence[Conversion]) -> dict[str, list[Conversion]]:
    """Sort rows into the failed, the new, and those that the lexicon has, as such or otherwise."""
    known = desk.accepted.known(Entry.parse(entry) for row in rows for entry in row.entries)
    groups: dict[str, list[Conversion]] = {"failed": [], "new": [], "known": [], "other": []}
    for row in rows:
        if row.problem:
            groups["failed"].append(row)
        elif known.issuperset(map(Entry.parse, row.entries)):
            groups["known"].append(row)
        else:
            groups["other" if desk.has_otherwise(row.headword, row.entries) else "new"].append(row)
    return groups


def _shown(build: Build, converted: _Converted) -> dict[str, object]:
    groups, name = _sorted(build.desk, converted.rows), converted.name
    html = render_template(
        "parts/conversion.html",
        name=name,
        total=len(converted.rows),
        fresh=len({entry for row in groups["new"] for entry in row.entries}),
        shown=_SHOWN,
        **groups,
    )
    rows = sorted([*groups["new"], *groups["known"]], key=lambda row: row.line)
    entries_name = converted.file_name(build.desk.grammar.pasted_suffix)
    downloads = {
        "entries": [entries_name, converted_lexc(build.workspace, rows, name)],
        "control": [
            converted.file_name("-control.csv"),
            control_list((row, name) for row in converted.rows),
        ],
    }
    return {"html": html, "key": converted.key, "downloads": downloads}


@routes.post("/api/convert")
def convert() -> Response:
    """Convert an upload. The project is not changed: the reply holds the files to download."""
    options = {name: request.form.get(name, "").strip() or None for name in _OPTIONS}
    with upload() as file, current_bench().build() as build:
        rows = build.convert(file.path, **options)
        files = {
            "entries.lexc": converted_lexc(build.workspace, rows, file.name),
            "control-list.csv": control_list((row, file.name) for row in rows),
        }
        key = hashlib.sha1(ascii(files).encode()).hexdigest()
        _kept().pop(key, None)
        _kept()[key] = _Converted(file.name, rows, key)
        for old in list(_kept())[:-_KEPT]:
            del _kept()[old]
        return jsonify(files=files, **_shown(build, _kept()[key]))


@routes.post("/api/conversion")
def conversion() -> Response:
    """Show one of the last conversions again, against the lexicon as it is now."""
    with current_bench().build() as build:
        return jsonify(_shown(build, _named()))


@routes.post("/api/add")
def add() -> Response:
    """Add a conversion's new entries to the lexicon, as one change."""
    bench = current_bench()
    with bench.build() as build:
        desk, converted = build.desk, _named()
        rows = {e: row for row in _sorted(desk, converted.rows)["new"] for e in row.entries}
        lexemes = {entry: desk.grammar.read_lexeme(entry) for entry in rows}
        words = {
            x.entry: Word(str(x.entry), x.lemma, rows[entry].gloss, rows[entry].comment)
            for entry, x in lexemes.items()
        }
        added = desk.add(lexemes.values(), {e: word.annotation for e, word in words.items()})
        if not added:
            raise LexguessError("The lexicon has all these words already.")
        event = Event("saved", converted.name, [words[lexeme.entry] for lexeme in added])
        return jsonify(reported(bench.changed(bench.reviser.note(event))))
