"""Draft, then rename: a target is replaced in one step, and only by something whole."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from glob import escape
from pathlib import Path


@contextmanager
def drafted(*targets: Path, folder: Path | None = None) -> Iterator[list[Path]]:
    """Give a path to write each file or folder at. If the block succeeds, all are moved in place.

    A draft is hidden beside its target, or has its name in a `folder` on the same disk.
    """
    drafts = [
        folder / path.name if folder else path.with_name(_name(path, os.urandom(6).hex()))
        for path in targets
    ]
    try:
        yield drafts
        for draft in drafts:
            flush(draft)
        for draft, target in zip(drafts, targets, strict=True):
            draft.replace(target)
    finally:
        for draft in drafts:
            _delete(draft)


def sweep_drafts(target: Path) -> None:
    """Delete the drafts that killed processes have left beside a target. Hold its lock."""
    for draft in target.parent.glob(escape(_name(target, "\0")).replace("\0", "*")):
        _delete(draft)


def flush(path: Path) -> None:
    """Make a file's content, or a folder's list of names, outlast a power cut."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _name(target: Path, mark: str) -> str:
    return f".{target.name[:40]}.{mark}.tmp"


def _delete(draft: Path) -> None:
    shutil.rmtree(draft, ignore_errors=True) if draft.is_dir() else draft.unlink(missing_ok=True)
