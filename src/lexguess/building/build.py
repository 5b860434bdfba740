"""A build as its users see it: ask for a product, and get it fresh and loaded once."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from lexguess.building.layout import Layout
from lexguess.building.steps import Step, is_fresh, saved_warnings
from lexguess.faults import Fault

T = TypeVar("T")


class once(Generic[T]):
    """A cached property of an object with a `layout`, whose errors come out as users see them.

    Python 3.11's own has one lock for all objects, so a build would hold up the workbench's pages.
    """

    def __init__(self, make: Callable[[Any], T]) -> None:
        self._make = make

    def __get__(self, owner: Any, _: object = None) -> T:
        with owner.layout.reporting():
            value = vars(owner)[self._make.__name__] = self._make(owner)
        return value


class Build:
    """The steps of a project, and what has been loaded from their targets."""

    def __init__(
        self, root: Path, steps: Callable[[], Iterable[Step]], progress: Callable[[str], None]
    ) -> None:
        self.layout = Layout(root)
        self.progress = progress
        self._steps = steps
        self._fresh: set[str] | None = None
        self._loaded: dict[str, tuple[object, object]] = {}

    @once
    def plan(self) -> dict[str, Step]:
        """The steps by name, each after those that it needs."""
        return {step.name: step for step in self._steps()}

    def needed(self, names: Iterable[str]) -> list[Step]:
        """Return the named steps and all that they need, in the plan's order."""
        steps, wanted = self.plan.values(), set(names)
        makers = {target: step.name for step in steps for target in step.targets}
        for step in reversed(steps):
            if step.name in wanted:
                wanted.update(step.after, (makers[path] for path in step.inputs if path in makers))
        return [step for step in steps if step.name in wanted]

    def stale(self, *names: str) -> list[Step]:
        """Return the steps among these, and those that they need, whose files have changed."""
        fresh = set() if self._fresh is None else self._fresh
        unknown = [step for step in self.needed(names) if step.name not in fresh]
        fresh.update(step.name for step in unknown if is_fresh(self.layout, step))
        return [step for step in unknown if step.name not in fresh]

    @contextmanager
    def loading(self) -> Iterator[None]:
        """While several products are loaded in one go, take a step that was fresh to stay so."""
        self._fresh = set()
        try:
            yield
        finally:
            self._fresh = None

    def ensure(self, *names: str) -> None:
        """Bring these steps up to date. With nothing to do, it needs neither doit nor the lock."""
        if self.stale(*names):
            from lexguess.building.running import run_steps

            if self._fresh:
                self._fresh.clear()  # A step that runs makes those after it stale.
            run_steps(self.layout, self.needed(names), self.progress)

    def warnings(self) -> list[Fault]:
        """Return the warnings of the steps that are up to date."""
        fresh = (step for step in self.plan.values() if is_fresh(self.layout, step))
        return [warning for step in fresh for warning in saved_warnings(self.layout, step)]

    def kept(self, name: str, state: object, load: Callable[[], T]) -> T:
        """Return what `load` gave when the files last came to this state, whatever the edits."""
        if name not in self._loaded or self._loaded[name][0] != state:
            self._loaded[name] = state, load()
        return cast(T, self._loaded[name][1])
