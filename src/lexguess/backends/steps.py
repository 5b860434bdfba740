"""The steps that every grammar of LEXC and rules has."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from lexguess.backends import ranking
from lexguess.backends.records import record_files
from lexguess.backends.sources import Sources
from lexguess.building.layout import Layout
from lexguess.building.steps import Drafts, Step
from lexguess.faults import Fault
from lexguess.grammar.settings import Settings

S = TypeVar("S", bound=Sources)
Faults = Iterable[Fault] | None
Action = Callable[[S, Drafts], Faults]
"""The work of a step: it writes the drafts, and gives the faults that it met."""


@dataclass(frozen=True)
class LazyModule:
    """A module of actions, imported when one runs: a lookup should not load the compilers."""

    _name: str

    def __getattr__(self, function: str) -> Callable[..., Faults]:
        return lambda *arguments: getattr(import_module(self._name), function)(*arguments)


if TYPE_CHECKING:
    from lexguess.backends import actions
else:
    actions = LazyModule("lexguess.backends.actions")


def whole_folder(layout: Layout, settings: Settings) -> Path:
    """Return where the analyzer and the generator are that know the freely formed words too."""
    return layout.work / "free" if settings.forms_freely else layout.work


def _with_exceptions(build: Action[S], sources: S, drafts: Drafts) -> Faults:
    from lexguess.backends.overrides import apply_exceptions

    return [*(build(sources, drafts) or ()), *apply_exceptions(sources, drafts)]


@dataclass(frozen=True)
class Planner(Generic[S]):
    """Makes steps whose actions get a reading of the project, of the class `read`."""

    read: Callable[[Layout, Settings], S]
    layout: Layout
    settings: Settings

    def step(
        self,
        name: str,
        doc: str,
        action: Action[S],
        inputs: Sequence[Path],
        targets: Sequence[Path],
        uses: object = None,
        after: Sequence[str] = (),
    ) -> Step:
        """Return a step. `uses` are the settings that its targets depend on."""
        uses = self.settings.encoding, uses
        return Step(name, doc, inputs, targets, partial(self._run, action), after, uses)

    def _run(self, action: Action[S], drafts: Drafts) -> Faults:
        # Each step reads its files anew, after their state has gone into its stamp.
        return action(self.read(self.layout, self.settings), drafts)

    def rules(self, files: Sequence[Path], action: Action[S] = actions.build_rules) -> Step:
        """Return the step that compiles the rules, for HFST and for Python."""
        targets = [self.layout.build / "rules.fst", self.layout.work / "rules.json"]
        return self.step("rules", "Compile the rules", action, files, targets, self.settings.rules)

    def written(
        self, action: Callable[[Path, S, Drafts], Faults], inputs: Sequence[Path], uses: object
    ) -> Iterator[Step]:
        """Yield a step for each file in `lexc/`, which reads it into its record."""
        records = record_files(self.layout)[1:]
        for path, record in zip(self.layout.written_files(), records, strict=False):
            name = f"read-{path.name.replace('=', '-').replace('*', '-')}"  # doit reserves these.
            doc, read = f"Read lexc/{path.name}", partial(action, path)
            yield self.step(name, doc, read, [path, *inputs], [record], uses, ["tables"])

    def analyzer(
        self,
        write: Action[S],
        build: Action[S],
        inputs: Sequence[Path],
        uses: object,
        further: Iterable[Step] = (),
    ) -> Iterator[Step]:
        """Yield the steps from the records to the analyzer and the generator, and their check.

        The steps `further` lead from the lexicon's transducers to those in the `whole_folder`.
        """
        layout, work, settings = self.layout, self.layout.work, self.settings
        lexc, generator = layout.build / "analyzer.lexc", work / "generator.fst"
        exceptions = [layout.exceptions] if layout.exceptions.exists() else []
        yield self.step(
            "analyzer.lexc",
            "Write the analyzer's LEXC",
            write,
            [*record_files(layout), *inputs, work / "rules.json"],
            [lexc, work / "analyzer-contents.json"],
            uses,
        )
        yield self.step(
            "analyzer",
            "Compile the analyzer and the generator",
            partial(_with_exceptions, build) if exceptions else build,
            [lexc, layout.build / "rules.fst", *exceptions],
            [work / "analyzer.fst", generator],
            sorted(settings.deleted),
        )
        yield from further
        whole = whole_folder(layout, settings)
        yield self.step(
            "forms",
            "Check the expected and forbidden forms",
            partial(actions.check_forms, whole / generator.name),
            [*layout.tables("forms"), whole / generator.name],
            [work / "forms.txt"],
            settings.styles,
        )
        yield self.published("analyzer.fst", "generator.fst", folder=whole)

    def ranking(self, affixes: Sequence[Path], uses: object) -> Iterator[Step]:
        """Yield the steps that index the lexicon, and estimate the model for these affixes."""
        work = self.layout.work
        yield self.step(
            "index",
            "Index the headwords' entries for the guesser",
            ranking.write_index,
            [work / "entries.json"],
            [work / ranking.INDEX],
        )
        yield self.step(
            "weights",
            "Sum up the ranking weights",
            ranking.write_tables,
            [*self.counted(), *affixes, work / "rules.json"],
            [work / ranking.TABLES],
            uses,
            after=["tables"],
        )

    def counted(self) -> list[Path]:
        """Return the files that the ranking's counts come from."""
        return self.layout.tables("weights") or [self.layout.work / "entries.json"]

    def published(self, *names: str, folder: Path | None = None) -> Step:
        """Return the step that puts transducers where users find them, once the forms hold."""
        folder = folder or self.layout.work
        inputs = [folder / name for name in names]
        targets = [self.layout.build / name for name in names]
        doc = f"Put {' and '.join(names)} in place"
        step = self.step(
            names[0], doc, partial(actions.publish, folder), inputs, targets, after=["forms"]
        )
        return replace(step, finds_faults=False)
