"""What a request brings: its JSON fields, and its upload."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import NamedTuple, TypeVar

from flask import abort, current_app, request
from werkzeug.datastructures import FileStorage

from lexguess.faults import LexguessError, renamed
from lexguess.operations.profile import keep_text
from lexguess.web.bench import Bench

UPLOAD_BYTES = 32 * 2**20

_WORDS = ("word", "query", "form", "entry")
"""Where these fields are read, half a surrogate pair is reported. Elsewhere it is replaced."""

T = TypeVar("T")


def current_bench() -> Bench:
    """Return the project that is served."""
    bench: Bench = current_app.extensions["bench"]
    return bench


def field(name: str, default: T, source: object = None) -> T:
    """Return a field of the request's JSON object, or of `source`. It has its default's type."""
    try:
        source = request.get_json() if source is None else source
    except RecursionError:
        abort(400, "The request is nested too deeply.")
    value = source.get(name, default) if isinstance(source, dict) else None
    if isinstance(value, str) and name not in _WORDS:
        value = value.encode(errors="replace").decode()
    if not isinstance(value, type(default)):
        abort(400, f'Expected an object whose "{name}" is a {type(default).__name__}.')
    return value


class Upload(NamedTuple):
    """An uploaded file in a temporary place, and the name that it had. That is only ever shown."""

    path: Path
    name: str


def has_upload() -> bool:
    """Tell whether the user chose a file, or pasted a text."""
    return bool(request.files.get("file") or request.form.get("text", "").strip())


def given_encoding() -> str | None:
    """Return the encoding that the user has named for a file."""
    name = "".join(filter(str.isprintable, request.form.get("encoding", ""))).strip()
    return name if name and request.files.get("file") else None


def given_text(bench: Bench) -> tuple[str, str, str | None]:
    """Return the path, name and encoding of the request's corpus, or else of the served one."""
    if bench.corpus and not has_upload():
        return bench.corpus, bench.corpus_name, bench.encoding
    with upload() as file:
        place = keep_text(bench.layout, file.path.read_bytes())
    return str(bench.layout.root / place), file.name, given_encoding()


@contextmanager
def upload(key: str = "file") -> Iterator[Upload]:
    """Keep the request's file for a moment. Faults in it are reported under the user's name."""
    if not (file := request.files.get(key)):
        if not has_upload():
            raise LexguessError("Choose a file first.")
        file = FileStorage(BytesIO(request.form.get("text", "").encode()), "Pasted text")
    name = "".join(filter(str.isprintable, file.filename or "")).replace("\\", "/")
    name = name.rpartition("/")[2][-100:] or "upload"
    with tempfile.TemporaryDirectory(prefix="lexguess-") as folder:
        path = Path(folder, "upload")
        file.save(path)
        try:
            yield Upload(path, name)
        except LexguessError as error:
            raise LexguessError(*renamed(error.faults, str(path), name)) from None
