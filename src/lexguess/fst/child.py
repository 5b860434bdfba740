"""Run a function in a fresh process, under a time limit.

HFST keeps state between compilations, and some input makes it abort or run for ever. In a child
that costs one error message.
"""

import json
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TypeVar, cast

from lexguess.faults import LexguessError, Origin
from lexguess.fst.orphans import die_with
from lexguess.machine import collect_garbage_rarely, cores

T = TypeVar("T")

_BEGUN, _DONE = "\0+", "\0-"


def run_isolated(job: Callable[[], T], seconds: float, origin: Origin, what: str) -> T:
    """Return what a picklable `job` returns. Blame a failure on compiling `what` at `origin`."""
    package_home = str(Path(__file__).parents[2])
    paths = [package_home, *filter(None, [os.environ.get("PYTHONPATH")])]
    child = subprocess.run(
        [sys.executable, "-P", "-m", __name__, str(seconds), str(os.getpid())],
        input=pickle.dumps(job),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(paths), "PYTHONHASHSEED": "0"},
        check=False,
    )
    if child.returncode == 0:
        result = pickle.loads(child.stdout)
        if isinstance(result, LexguessError | OSError):
            raise result
        return cast(T, result)
    if child.returncode == -signal.SIGINT:
        raise KeyboardInterrupt
    lines = child.stderr.decode(errors="replace").strip().split("\n")
    origin, what = next(_unfinished(lines), (origin, what))
    if child.returncode == -signal.SIGALRM:
        message = (
            f"compiling {what} took more than the limit of {seconds:g} seconds. "
            "If it needs more, raise the setting time_limit in lexguess.toml."
        )
    else:
        said = [line for line in lines if line and line[0] != "\0"][-1:] or ["no message"]
        message = (
            f"HFST stopped while compiling {what} ({said[0].strip()[:200]}). "
            "Is the disk or the memory full?"
        )
    raise LexguessError(origin.error(message))


@contextmanager
def working_on(origin: Origin, what: str) -> Iterator[None]:
    """In a child, say what is to blame if the process ends in this block."""
    place = json.dumps([origin.file, origin.line, what])
    os.write(2, f"\n{_BEGUN}{place}\n".encode())
    yield
    os.write(2, f"\n{_DONE}{place}\n".encode())


def _unfinished(lines: Sequence[str]) -> Iterator[tuple[Origin, str]]:
    done = {line.removeprefix(_DONE) for line in lines if line.startswith(_DONE)}
    begun = (line.removeprefix(_BEGUN) for line in lines if line.startswith(_BEGUN))
    for file, line, what in (json.loads(place) for place in begun if place not in done):
        yield Origin(file, line), what


def fork_each(jobs: Sequence[Callable[[], object]]) -> None:
    """In a child, run each job in a process of its own, on all cores. A job may fail or abort."""
    from lexguess.workers import Pool  # Most children never fork, and are spared the import.

    seconds_left, start = signal.getitimer(signal.ITIMER_REAL)[0], time.monotonic()

    def run(number: int) -> None:
        parent = os.getpid()
        if not (pid := os.fork()):
            try:
                die_with(parent)
                signal.signal(signal.SIGINT, signal.SIG_DFL)
                left = max(seconds_left + start - time.monotonic(), 0.001)
                signal.setitimer(signal.ITIMER_REAL, seconds_left and left)  # It is not inherited.
                jobs[number]()
            finally:
                os._exit(0)
        os.waitpid(pid, 0)

    with closing(Pool(run, min(cores(), len(jobs)), backlog=len(jobs))) as pool:
        list(pool.map(range(len(jobs))))


def _serve(seconds: float, parent: int) -> None:
    die_with(parent)
    # Signals with their default action end the process even inside C++.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    collect_garbage_rarely()
    with os.fdopen(os.dup(1), "wb") as results:
        os.dup2(2, 1)  # HFST prints to standard output.
        try:
            result = pickle.load(sys.stdin.buffer)()
        except (LexguessError, OSError) as error:
            result = error
        pickle.dump(result, results)
    os._exit(0)  # Freeing large transducers one by one takes seconds.


if __name__ == "__main__":
    _serve(float(sys.argv[1]), int(sys.argv[2]))
