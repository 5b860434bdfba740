"""Change the files that hold users' decisions: one process at a time, and whole after a crash."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lexguess.building.layout import Layout
from lexguess.reading.drafts import flush, sweep_drafts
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
    sweep_drafts(path)
    replace_file(path, text)
    flush(path.resolve().parent)
