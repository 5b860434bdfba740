"""The doit tasks of a project. Its `dodo.py` says `from lexguess.tasks import *`."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from doit import Globals
from doit.exceptions import InvalidDodoFile

from lexguess.building import running
from lexguess.building.layout import Layout, is_project
from lexguess.building.steps import sweep_work
from lexguess.faults import LexguessError
from lexguess.machine import collect_garbage_rarely
from lexguess.operations.workspace import Workspace

__all__ = ["DOIT_CONFIG", "task_lexguess"]  # noqa: F822 - see __getattr__.


def _layout() -> Layout:
    # doit moves to the folder of dodo.py before it imports the tasks.
    return Layout(Path.cwd())


def _note(message: str) -> None:
    print(message, file=sys.stderr)


class _Reporter(running.Outcome):
    """Holds the project's lock during a run, and prints faults as the commands do."""

    def initialize(self, tasks: object, selected: object) -> None:
        collect_garbage_rarely()
        self._held = ExitStack()
        try:
            self._held.enter_context(running.locked(_layout(), _note))
        except LexguessError as error:
            self.faults.update(error.faults)
        sweep_work(_layout())

    def execute_task(self, task: Any) -> None:
        # One write for a line, since threads report side by side.
        print(f".  {task.name}\n", end="", file=self.outstream, flush=True)

    def skip_uptodate(self, task: Any) -> None:
        print(f"-- {task.name}\n", end="", file=self.outstream)

    def complete_run(self) -> None:
        self._held.close()
        for line in (*sorted(self.faults), *self.crashes):
            _note(str(line))


def task_lexguess() -> Iterator[dict[str, Any]]:
    """Build the project in the current folder."""
    layout = _layout()
    try:
        with layout.reporting():
            layout.require_finished()
            plan = Workspace(layout.root, _note).refresh().plan
    except LexguessError as error:
        raise InvalidDodoFile(f"the project cannot be read.\n{error}") from None
    if Globals.dep_manager:
        running.follow_stamps(Globals.dep_manager, layout, plan.values())
    for step in plan.values():
        task = running.task(layout, step, _note)
        # doit finds a target only by its very spelling, as in `doit build/analyzer.fst`.
        task["targets"] += [str(path.relative_to(layout.root)) for path in step.targets]
        yield task


def _forgets_all() -> bool:
    """Tell a `doit forget` that names no task. doit fails on it, unless default tasks are set."""
    return [word for word in sys.argv[1:] if not word.startswith("-")][-1:] == ["forget"]


def __getattr__(name: str) -> dict[str, Any]:
    # Made on demand: doit opens its state file before any task can make the folder for it.
    if name != "DOIT_CONFIG":
        raise AttributeError(name)
    layout, state = _layout(), ":memory:"
    if is_project(layout.root):
        try:
            with running.locked(layout, _note):
                state = running.state_file(layout)
        except LexguessError as error:
            raise InvalidDodoFile(str(error)) from None
    return {
        "backend": "sqlite3",
        "dep_file": state,
        "continue": True,
        "forget_all": _forgets_all(),
        "num_process": running.WORKERS,
        # The heavy work is in child processes already.
        "par_type": "thread",
        "reporter": _Reporter,
    }
