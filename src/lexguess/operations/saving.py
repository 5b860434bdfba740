"""Change the files that hold users' decisions: one process at a time, and whole after a crash."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lexguess.building.layout import Layout
from lexguess.reading.writing import replace_file


@contextmanager
def saving(layout: Layout) -> Iterator[None]:
    """Hold the lock on the users' decisions. It is not the build's, so nobody waits for a build."""
    from filelock import FileLock

    with layout.reporting():
        layout.work.mkdir(parents=True, exist_ok=True)
        with FileLock(layout.work / "saving.lock").acquire(poll_interval=0.005):
            yield


def save_file(path: Path, text: str) -> None:
    """Replace a file so that the change outlasts a power cut. Hold `saving`."""
    for draft in path.parent.glob(f".{path.name}.*.tmp"):  # Left by a killed process.
        draft.unlink(missing_ok=True)
    replace_file(path, text)
    folder = os.open(path.resolve().parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)
