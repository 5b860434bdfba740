"""Replace a file only if all of it is what lexguess last wrote there: the rule for every output.

Anything else is merged into the new content, kept in a numbered copy, or refused beforehand.

What was written is known from a receipt of checksums in the user's state folder, so an output
needs no mark inside it, no file beside it and no project. Without a receipt, as on another machine,
all of a file counts as the user's.
"""

import errno
import hashlib
import json
import os
from codecs import BOM_UTF8
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import BinaryIO

from lexguess.faults import LexguessError, Origin
from lexguess.reading.writing import encoded, is_stream, opened_anew, replace_file, write_errors


class _Receipted:
    """A file with the checksums of what a command last wrote there."""

    def __init__(self, path: Path, command: str) -> None:
        self.path, self._command = path, command

    def _save_receipt(self, checksums: list[str]) -> None:
        # A receipt that cannot be written costs only a needless copy.
        with suppress(LexguessError, OSError, RuntimeError):
            replace_file(self._receipt_file(), json.dumps({self._command: checksums}))

    @cached_property
    def _receipt(self) -> frozenset[str]:
        with suppress(OSError, RuntimeError, ValueError, TypeError, KeyError):
            return frozenset(json.loads(self._receipt_file().read_bytes())[self._command])
        return frozenset()

    def _receipt_file(self) -> Path:
        from platformdirs import user_state_path

        name = _checksum(os.fsencode(os.path.realpath(self.path)))
        return user_state_path("lexguess") / "receipts" / f"{name}.json"


class Output(_Receipted):
    """A file that a command is about to write, as it is at this moment."""

    def __init__(self, path: Path, command: str) -> None:
        super().__init__(path, command)
        with write_errors(path):
            self.old = b"" if is_stream(path) or not path.exists() else path.read_bytes()

    @property
    def is_empty(self) -> bool:
        """There is nothing to lose."""
        return not self.old.removeprefix(BOM_UTF8).strip()

    @property
    def has_receipt(self) -> bool:
        """The command is known to have written this file."""
        return bool(self._receipt)

    @property
    def is_own(self) -> bool:
        """It holds nothing but what the command last made."""
        return self.is_empty or _checksum(self.old) in self._receipt

    def made(self, part: str) -> bool:
        """Tell whether a line or a row is among the `parts` that the command last made."""
        return _checksum(encoded(part)) in self._receipt

    def would_change(self, text: str) -> bool:
        """Tell whether the file has content, and other content than this."""
        return not self.is_empty and self.old != encoded(text)

    def refusal(self, what: str) -> LexguessError:
        """Return the error for a file that is not `what` the command writes."""
        message = f"this is no {what}, and would be lost. Choose another name, or delete it."
        return LexguessError(Origin(str(self.path)).error(message))

    def replace(self, text: str, parts: Iterable[str] = ()) -> Path | None:
        """Write what the command has made. Return the copy, if the old content needed one."""
        return self._write(text, [text, *parts], not self.is_own)

    def merge(self, text: str, parts: Iterable[str], is_complete: bool) -> Path | None:
        """Write a text of which only `parts` are the command's, and the rest is the user's.

        Unless it `is_complete`, with every edit of the old content, that is kept in a copy.
        """
        return self._write(text, parts, not is_complete and not self.is_own)

    def _write(self, text: str, parts: Iterable[str], needs_copy: bool) -> Path | None:
        kept = None
        if encoded(text) != self.old or not text:
            kept = keep_copy(self.path, self.old) if needs_copy else None
            replace_file(self.path, text)
        if not is_stream(self.path):
            self._save_receipt([_checksum(encoded(part)) for part in parts])
        return kept


class StreamedOutput(_Receipted):
    """A file that is too large to hold in memory, and is never merged."""

    def write(self, write: Callable[[BinaryIO], object]) -> Path | None:
        """Replace the file with what `write` makes. Return the copy, if the old one needed one."""
        kept = None
        with opened_anew(self.path) as stream:
            write(stream)
            if is_stream(self.path):
                return None
            stream.flush()
            new = _file_checksum(Path(stream.name))
            has_content = self.path.exists() and self.path.stat().st_size
            if has_content and _file_checksum(self.path) not in {new, *self._receipt}:
                kept = keep_copy(self.path, self.path.read_bytes())
        self._save_receipt([new])
        return kept


def check_writable(path: Path) -> None:
    """Raise now the error that writing a file would end in, after a long run."""
    with write_errors(path):
        if is_stream(path):
            return
        target = Path(os.path.realpath(path))
        folder = next(parent for parent in target.parents if parent.exists())
        if not folder.is_dir():
            raise FileExistsError
        if not all(os.access(p, os.W_OK) for p in (folder, target) if p.exists()):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def replace_keeping(path: Path, text: str) -> Path | None:
    """Replace a table of the grammar. One that differs is kept in a copy, whoever wrote it.

    The project's answers have depended on it, and its sources may be gone.
    """
    output = Output(path, "")
    kept = keep_copy(path, output.old) if output.would_change(text) else None
    replace_file(path, text)
    return kept


def keep_copy(path: Path, content: bytes) -> Path:
    """Save content as the first free of `NAME.old`, `NAME.2.old`…, unless one of them has it."""
    with write_errors(path):
        for number in count(1):
            copy = path.with_name(f"{path.name}{f'.{number}' * (number > 1)}.old")
            try:
                copy.touch(exist_ok=False)  # Two commands at once cannot both take a name.
            except FileExistsError:
                if copy.is_file() and not copy.is_symlink() and copy.read_bytes() == content:
                    break
            else:
                if path.exists():
                    copy.chmod(path.stat().st_mode & 0o777 | 0o200)
                replace_file(copy, content)
                break
    return copy


def set_aside(folder: Path, names: Iterable[str]) -> Path | None:
    """Move what a folder has of these names to a new `replaced-N` in it, and return that."""
    old = [name for name in names if os.path.lexists(folder / name)]
    if not old:
        return None
    kept = free_folder(folder)
    kept.mkdir()
    for name in old:
        (folder / name).rename(kept / name)
    return kept


def free_folder(folder: Path) -> Path:
    """Return the first `replaced-N` that a folder does not have."""
    return next(path for n in count(1) if not os.path.lexists(path := folder / f"replaced-{n}"))


def has_same_files(folder: Path, other: Path, names: Collection[str]) -> bool:
    """Tell whether two folders hold the same under each of some names."""
    return all(_content(folder / name) == _content(other / name) for name in names)


def _content(path: Path) -> object:
    if path.is_symlink():
        return path.readlink()
    if path.is_dir():
        return {inner.name: _content(inner) for inner in path.iterdir()}
    return path.read_bytes() if path.is_file() else path.exists()


def _checksum(data: bytes) -> str:
    return hashlib.blake2b(data, digest_size=10).hexdigest()


def _file_checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: hashlib.blake2b(digest_size=10)).hexdigest()
