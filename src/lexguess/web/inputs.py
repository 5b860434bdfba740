"""What a request brings: its JSON fields, and its upload."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from flask import abort, current_app, request

from lexguess.faults import LexguessError, renamed
from lexguess.web.bench import Bench

UPLOAD_BYTES = 32 * 2**20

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
    if not isinstance(value, type(default)):
        abort(400, f'Expected an object whose "{name}" is a {type(default).__name__}.')
    return value


class Upload(NamedTuple):
    """An uploaded file in a temporary place, and the name that it had. That is only ever shown."""

    path: Path
    name: str


def has_upload() -> bool:
    """Tell whether the user chose a file."""
    return bool(request.files.get("file"))


@contextmanager
def upload() -> Iterator[Upload]:
    """Keep the request's file for a moment. Faults in it are reported under the user's name."""
    if not has_upload():
        raise LexguessError("Choose a file first.")
    file = request.files["file"]
    name = "".join(filter(str.isprintable, file.filename or "")).replace("\\", "/")
    name = name.rpartition("/")[2][-100:] or "upload"
    with tempfile.TemporaryDirectory(prefix="lexguess-") as folder:
        path = Path(folder, "upload")
        file.save(path)
        try:
            yield Upload(path, name)
        except LexguessError as error:
            raise LexguessError(*renamed(error.faults, str(path), name)) from None
