"""Open a corpus for a command, and show the progress of long jobs."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from lexguess.operations.corpora import load_corpus
from lexguess.operations.workspace import Workspace
from lexguess.ranking.evidence import Corpus
from lexguess.workers import Meter, unmetered


@contextmanager
def progress_bars() -> Iterator[Meter]:
    """Show each long job as a bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield unmetered
        return
    from rich.console import Console
    from rich.progress import Progress, TaskID

    # A thread that redraws could hold a lock while a worker is forked.
    bars = Progress(
        console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    )
    tasks: dict[str, TaskID] = {}

    def meter(job: str, done: int, total: int) -> None:
        if job not in tasks:
            bars.start()
            tasks[job] = bars.add_task(job)
        bars.update(tasks[job], completed=done, total=total or None, refresh=True)

    try:
        yield meter
    finally:
        if tasks:
            bars.stop()


def open_corpus(workspace: Workspace, source: str, encoding: str | None = None) -> Corpus:
    """Load a corpus, with a progress bar the first time."""
    with progress_bars() as meter:
        return load_corpus(workspace, source, encoding=encoding, meter=meter)
