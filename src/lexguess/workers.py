"""Share work between all the cores. Transducers do not pickle, so the workers are forked."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from lexguess.faults import LexguessError
from lexguess.machine import cores

Item = TypeVar("Item")
Result = TypeVar("Result")

Meter = Callable[[str, int, int], None]
"""Is told the name of a long job, how much of it is done and how much there is, or 0."""

_work: Callable[[Any], Any]


def unmetered(job: str, done: int, total: int) -> None:
    """Show no progress."""


def in_parallel(
    work: Callable[[Item], Result], items: Sequence[Item], meter: Meter, job: str
) -> Iterator[Result]:
    """Yield the result for each item, in order. Only the items and results must pickle."""
    meter(job, 0, len(items))
    workers = 1 if multiprocessing.current_process().daemon else min(cores(), len(items))
    results = _forked(work, items, workers) if workers > 1 else map(work, items)
    for done, result in enumerate(results, 1):
        meter(job, done, len(items))
        yield result


def _forked(
    work: Callable[[Item], Result], items: Sequence[Item], workers: int
) -> Iterator[Result]:
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _start, (work,))
    waiting: deque[Future[Result]] = deque()
    try:
        for item in items:
            waiting.append(pool.submit(_do, item))
            if len(waiting) > 2 * workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenProcessPool:
        raise LexguessError("a worker process was stopped. Is the memory full?") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """End with the parent, even if that is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do(item: object) -> Any:
    return _work(item)
