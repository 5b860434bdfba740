"""Write files whole or not at all, and CSV that a spreadsheet shows as it was written."""

import csv
import io
import os
import re
import stat
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lexguess.faults import LexguessError, Origin
from lexguess.reading.drafts import drafted

# What a spreadsheet would take for a formula, a truth value, a date or another number, and what
# lexguess would take for a comment. Apostrophes before these are guarded too, to be reversible.
_NEEDS_GUARD = re.compile(
    r"'*(?:[=+\-@!\t\r]|(?:0\d+|\d{12,}|\d+e[+-]?\d+|\d+(?:[-/:]\d+)+|\d+\.\d+\.\d*|true|false)\Z)",
    re.IGNORECASE,
)


def replace_file(path: Path, content: str | bytes) -> None:
    """Give a file new content in one step: after any failure the old content is still whole.

    Text is written as UTF-8. A device or a pipe, and "-" for standard output, is written to.
    A file that a user names or edits is written through `keeping.Output` instead.
    """
    with opened_anew(path) as stream:
        stream.write(encoded(content) if isinstance(content, str) else content)


@contextmanager
def opened_anew(path: Path) -> Iterator[BinaryIO]:
    """Give a stream whose bytes `replace_file` a path, if the block succeeds."""
    with write_errors(path):
        if (descriptor := _descriptor(path)) is not None:
            # Opening it anew would empty a file that the shell has opened for appending.
            with os.fdopen(descriptor, "wb", closefd=False) as stream:
                yield stream
        elif path.exists() and not path.is_file():
            with path.open("wb") as stream:
                yield stream
        else:
            with _swapped(Path(os.path.realpath(path))) as draft:
                yield draft


@contextmanager
def write_errors(path: Path) -> Iterator[None]:
    """Turn a failure of the disk into an error at the file that was to be written."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = "a part of its path is not a folder" if isinstance(error, FileExistsError) else ""
        message = f"the file cannot be written: {reason or error.strerror or error}."
        raise LexguessError(Origin(str(path)).error(message)) from None


def encoded(text: str) -> bytes:
    """Return the bytes that a text is written as."""
    return text.encode("utf-8", "replace")


def is_stream(path: Path) -> bool:
    """Tell whether a path is standard output, a device or a pipe, and so holds nothing."""
    return _descriptor(path) is not None or (path.exists() and not path.is_file())


def _descriptor(path: Path) -> int | None:
    if match := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,6})", str(path)):
        return int(match[1])
    return {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}.get(str(path))


@contextmanager
def _swapped(target: Path) -> Iterator[BinaryIO]:
    target.parent.mkdir(parents=True, exist_ok=True)
    mode = None
    with suppress(FileNotFoundError):
        # A rename would replace even a file that its owner has made read-only.
        os.close(os.open(target, os.O_WRONLY))
        mode = stat.S_IMODE(target.stat().st_mode)
    with drafted(target) as (draft,), draft.open("xb") as stream:
        if mode is not None:
            draft.chmod(mode)
        yield stream


def csv_text(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a table as CSV, with an apostrophe before each cell that a spreadsheet would alter."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(guard, header))
    writer.writerows(map(guard, row) for row in rows)
    return text.getvalue()


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Replace a file with a table. The byte-order mark tells Excel that it is UTF-8."""
    replace_file(path, "\ufeff" + csv_text(header, rows))


def guard(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would alter."""
    return f"'{cell}" if _NEEDS_GUARD.match(cell) else cell


def unguard(cell: str) -> str:
    """Remove the apostrophe that `csv_text` adds, and no other."""
    return cell[1:] if cell.startswith("'") and _NEEDS_GUARD.match(cell) else cell
