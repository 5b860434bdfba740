"""Run the steps as doit tasks, under a lock that makes two builds wait for each other."""

import os
import sqlite3
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext, suppress
from functools import cache, partial
from multiprocessing import parent_process
from pathlib import Path
from typing import Any, TextIO

from doit.control import TaskControl
from doit.dependency import DatabaseException, Dependency, JSONCodec, SqliteDB
from doit.exceptions import TaskError, TaskFailed
from doit.reporter import ZeroReporter
from doit.runner import MThreadRunner
from doit.task import dict_to_task
from filelock import BaseFileLock, FileLock, Timeout

from lexguess.building.layout import Layout
from lexguess.building.steps import Step, is_fresh, run_step, stamp_path, sweep_work
from lexguess.faults import Fault, LexguessError
from lexguess.machine import cores

Progress = Callable[[str], None]

WORKERS = min(4, cores() + 1)
"""One more than the cores, so that a short step in Python holds up no long compilation."""
_WARNINGS_SHOWN = 10


class StepFailed(TaskFailed):  # type: ignore[misc]
    """A task's failure, with the faults behind it."""

    def __init__(self, error: LexguessError) -> None:
        super().__init__(str(error))
        self.faults = error.faults


@cache
def _lock(work: Path, _process: int) -> BaseFileLock:
    # The steps' threads share the lock of their build.
    return FileLock(work / "lock", thread_local=False)


@cache
def _turns(work: Path, _process: int) -> threading.Lock:
    # Two builds in one process would sweep away each other's drafts.
    return threading.Lock()


@contextmanager
def locked(layout: Layout, progress: Progress) -> Iterator[None]:
    """Hold the project's lock. Other processes wait; the threads of this one do not."""
    with layout.reporting():
        layout.work.mkdir(parents=True, exist_ok=True)
        if not (ignore := layout.build / ".gitignore").exists():
            ignore.write_text("*\n!.gitignore\n")
        lock = _lock(layout.work, os.getpid())
        try:
            lock.acquire(timeout=0.5)
        except Timeout:
            progress("Waiting for another lexguess command in this project.")
            lock.acquire()
    try:
        yield
    finally:
        lock.release()


def state_file(layout: Layout) -> str:
    """Return the file of doit's memory, or a stand-in where the disk is full. Hold the lock."""
    path = layout.work / "doit.sqlite3"
    for _ in range(2):
        try:
            with closing(sqlite3.connect(path)) as database:
                database.execute("pragma quick_check").fetchall()
            SqliteDB(str(path), JSONCodec()).dump()
        except (sqlite3.DatabaseError, DatabaseException):
            path.unlink(missing_ok=True)
        else:
            return str(path)
    return ":memory:"


def follow_stamps(manager: Any, layout: Layout, steps: Iterable[Step]) -> None:
    """Make the stamps doit's memory of these steps, so that it runs only what must run.

    Its own memory lacks the finished steps of a killed run, and all those of a moved project.
    """
    by_name = {step.name: step for step in steps}
    get_status, backend = manager.get_status, manager.backend

    def status(task: Any, *arguments: Any, **options: Any) -> Any:
        found = get_status(task, *arguments, **options)
        step = by_name.get(task.name)
        if step and found.status == "run" and is_fresh(layout, step):
            found.status = "up-to-date"
            found.reasons.clear()
        return found

    def forget(name: str) -> None:
        if name in by_name:
            stamp_path(layout, by_name[name]).unlink(missing_ok=True)
        backend.remove(name)

    def forget_all() -> None:
        for name in by_name:
            forget(name)
        backend.remove_all()

    manager.get_status, manager.remove, manager.remove_all = status, forget, forget_all
    # On a full disk doit may fail to save its memory.
    manager.remove_success = lambda task: _quietly(backend.remove, task.name)
    manager.close = partial(_quietly, manager.close)


def _quietly(function: Callable[..., None], *arguments: object) -> None:
    with suppress(sqlite3.Error):
        function(*arguments)


def task(layout: Layout, step: Step, progress: Progress) -> dict[str, Any]:
    """Describe a step to doit."""
    return {
        "basename": step.name,
        "doc": step.doc,
        "actions": [(_run, [layout, step, progress])],
        "file_dep": list(map(str, step.inputs)),
        "task_dep": list(step.after),
        "targets": list(map(str, step.targets)),
        "uptodate": [(is_fresh, [layout, step])],
        "clean": [(_clean, [layout, step, progress])],
        "io": {"capture": False},
    }


def _run(layout: Layout, step: Step, progress: Progress) -> bool | StepFailed:
    try:
        # Under `doit -P process` the steps run in forks of the process that holds the lock.
        with nullcontext() if parent_process() else locked(layout, progress):
            warnings = run_step(layout, step)
    except LexguessError as error:
        return StepFailed(error)
    for warning in warnings[:_WARNINGS_SHOWN]:
        progress(str(warning))
    if more := warnings[_WARNINGS_SHOWN:]:
        progress(f"{len(more):,} more warnings: `lexguess check` lists them.")
    return True


def _clean(layout: Layout, step: Step, progress: Progress) -> None:
    with locked(layout, progress):
        for path in (*step.targets, stamp_path(layout, step), *layout.work.glob("*.zip")):
            path.unlink(missing_ok=True)


class Outcome(ZeroReporter):  # type: ignore[misc]
    """A doit reporter that gathers the faults of all tasks."""

    def __init__(self, outstream: TextIO, options: dict[str, Any]) -> None:
        super().__init__(outstream, options)
        self.faults: set[Fault] = set()
        self.crashes: list[str] = []

    def add_failure(self, task: Any, failure: Any) -> None:
        """Keep what went wrong. A task that could not start has nothing to add."""
        if isinstance(failure, StepFailed):
            self.faults.update(failure.faults)
        elif type(failure) is TaskError:
            self.crashes.append(f"{task.name}: {failure.get_msg()}")
        elif failure.get_name() != "UnmetDependency":
            self.faults.update(LexguessError(failure.message.strip()).faults)


def run_steps(layout: Layout, steps: Sequence[Step], progress: Progress) -> None:
    """Run those of the steps that are stale, and raise the faults of all that fail."""

    def announce(started: Any) -> None:
        progress(f"{started.doc}…")

    outcome = Outcome(sys.stderr, {})
    outcome.execute_task = announce
    with _turns(layout.work, os.getpid()), locked(layout, progress):
        sweep_work(layout)
        described = map(partial(task, layout, progress=progress), steps)
        control = TaskControl([dict_to_task({"name": d.pop("basename")} | d) for d in described])
        control.process(None)
        manager = Dependency(SqliteDB, state_file(layout))
        follow_stamps(manager, layout, steps)
        runner = MThreadRunner(manager, outcome, continue_=True, num_process=WORKERS)
        runner.run_all(control.task_dispatcher())
    if outcome.crashes:
        raise RuntimeError("\n".join(outcome.crashes))
    if outcome.faults:
        raise LexguessError(*sorted(outcome.faults))
