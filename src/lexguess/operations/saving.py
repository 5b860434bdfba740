"""Change the files that hold users' decisions: one process at a time, and whole after a crash.

A `Change` to several files is first written to a journal in one step. Whoever next opens the
project finishes a change that was cut short, so it happens as a whole or not at all.
"""

import hashlib
import json
from codecs import BOM_UTF8
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from lexguess.building.layout import Layout
from lexguess.faults import LexguessError, Origin
from lexguess.reading.drafts import flush, sweep_drafts
from lexguess.reading.keeping import check_writable, keep_copy
from lexguess.reading.text import read_as_written
from lexguess.reading.writing import encoded, replace_file

_JOURNAL = "unfinished-change.json"
_BYTES = "latin-1"
"""The journal holds each byte as the character with its number."""


@contextmanager
def saving(layout: Layout) -> Iterator[None]:
    """Hold the lock on the users' decisions. It is not the build's, so nobody waits for a build."""
    from filelock import FileLock

    with layout.reporting():
        layout.work.mkdir(parents=True, exist_ok=True)
        with FileLock(layout.work / "saving.lock").acquire(poll_interval=0.005):
            _replay(layout)
            yield


def save_file(path: Path, content: str | bytes) -> None:
    """Replace a file so that the change outlasts a power cut. Hold `saving`."""
    sweep_drafts(path)
    replace_file(path, content)
    flush(path.resolve().parent)


def finish_change(layout: Layout) -> None:
    """Finish the change that a killed process has left, or wait for one that is under way."""
    if (layout.root / _JOURNAL).exists():
        with saving(layout):
            pass


class Change:
    """New contents for some of a project's files, by their paths in it. Hold `saving`."""

    def __init__(self, layout: Layout, encoding: str | None) -> None:
        self.layout, self._encoding = layout, encoding
        self._old: dict[str, bytes | None] = {}
        self._texts: dict[str, str] = {}
        self.new: dict[str, bytes | None] = {}
        """None stands for a file that is deleted."""

    def text(self, name: str) -> str:
        """Return a file as it is with the change so far. A missing one is empty."""
        if name not in self._texts:
            self._texts[name] = self.old_text(name)
        return self._texts[name]

    def old_text(self, name: str) -> str:
        """Return a file as it is on the disk."""
        exists = self._before(name) is not None
        return read_as_written(self.layout.root / name, self._encoding) if exists else ""

    def write(self, name: str, text: str) -> None:
        """Give a file a new text, with its old line ends. A table tells Excel that it is UTF-8."""
        if text != self.text(name):
            old = self._before(name) or b""
            is_marked = old.startswith(BOM_UTF8) or (name.endswith("sv") and not _is_utf8(old))
            is_marked |= name.endswith(".csv") and not old
            data = encoded(text.replace("\n", "\r\n") if b"\r\n" in old else text)
            self.put(name, BOM_UTF8 * is_marked + data)
            self._texts[name] = text

    def put(self, name: str, content: bytes | None) -> None:
        """Give a file these bytes, or with None delete it."""
        self.new[name] = content
        self._texts[name] = (content or b"").decode("utf-8-sig", "replace")
        if content == self._before(name):
            del self.new[name]

    def _before(self, name: str) -> bytes | None:
        if name not in self._old:
            self._old[name] = _content(self.layout.root / name)
        return self._old[name]

    def commit(self) -> None:
        """Put all the files on the disk."""
        root = self.layout.root
        for name in self.new:
            check_writable(root / name)
            if _content(root / name) != self._old[name]:
                message = "the file has been edited meanwhile, so nothing is changed. Try again."
                raise LexguessError(Origin(name).error(message))
        if len(self.new) > 1:
            files = {
                name: [_checksum(self._old[name]), new if new is None else new.decode(_BYTES)]
                for name, new in self.new.items()
            }
            save_file(root / _JOURNAL, json.dumps({"format": 1, "files": files}))
        _put_all(root, self.new)

    def reverse(self) -> "Change":
        """Return the change that takes this one back, unless its files have changed since."""
        back = Change(self.layout, self._encoding)
        back._old = dict(self.new)
        back.new = {name: self._old[name] for name in self.new}
        return back


def _replay(layout: Layout) -> None:
    if (data := _content(layout.root / _JOURNAL)) is None:
        return
    try:
        files = json.loads(data)["files"]
        new = {n: None if text is None else text.encode(_BYTES) for n, (_, text) in files.items()}
        if any(Path(name).is_absolute() or ".." in Path(name).parts for name in new):
            raise ValueError
    except (ValueError, LookupError, TypeError, AttributeError):
        message = "this record of an unfinished change is damaged. Delete it, and run `check`."
        raise LexguessError(Origin(_JOURNAL).error(message)) from None
    for name, content in new.items():
        found = _content(layout.root / name)
        if found and found != content and _checksum(found) != files[name][0]:
            keep_copy(layout.root / name, found)  # It has been edited since the crash.
    _put_all(layout.root, new)


def _put_all(root: Path, files: Mapping[str, bytes | None]) -> None:
    for name, content in files.items():
        if content is None:
            (root / name).unlink(missing_ok=True)
        else:
            save_file(root / name, content)
    (root / _JOURNAL).unlink(missing_ok=True)


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _checksum(content: bytes | None) -> str:
    return "" if content is None else hashlib.sha1(content).hexdigest()


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="replace").encode() == data
