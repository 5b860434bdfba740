"""What the commands work with: each product of the build, made fresh and loaded when needed."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

from lexguess.building.additions import added_lexemes
from lexguess.building.base_forms import PatternGuesser
from lexguess.building.layout import Layout, file_state
from lexguess.building.plan import Plan, make_plan, needed
from lexguess.building.ranking import load_guesser
from lexguess.building.sources import Sources
from lexguess.building.steps import Step, is_fresh, saved_warnings
from lexguess.faults import Fault
from lexguess.fst.analyzer import Analyzer
from lexguess.fst.inflector import Inflector
from lexguess.fst.lookup import Lookup, TaggedGuesser
from lexguess.grammar.entries import Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.settings import Settings, read_settings
from lexguess.guessing.guesser import Guesser

if TYPE_CHECKING:
    from lexguess.converting.converter import Converter

T = TypeVar("T")


class Workspace:
    """A project's products as of the last `refresh`. One that has not changed is loaded once."""

    def __init__(self, root: Path, progress: Callable[[str], None]) -> None:
        self.layout = Layout(root)
        self.progress = progress
        self._signature: object = None
        self._watched: list[tuple[str, int, int]] = []
        self._current: dict[str, object] = {}
        self._loaded: dict[str, tuple[object, object]] = {}

    def refresh(self) -> "Workspace":
        """Notice edits to the project's files."""
        signature = self.layout.signature()
        if signature != self._signature or any(s != file_state(s[0]) for s in self._watched):
            self._signature, self._watched, self._current = signature, [], {}
        return self

    def _once(self, name: str, make: Callable[[], T]) -> T:
        """Return what `make` gave since the last edit."""
        if name not in self._current:
            with self.layout.reporting():
                self._current[name] = make()
        return cast(T, self._current[name])

    def _kept(self, name: str, state: object, load: Callable[[], T]) -> T:
        """Return what `load` gave when the files last came to this state, whatever the edits."""
        if name not in self._loaded or self._loaded[name][0] != state:
            self._loaded[name] = state, load()
        return cast(T, self._loaded[name][1])

    def product(self, name: str, steps: Sequence[str], load: Callable[[], T]) -> T:
        """Run `steps` where stale, and return what `load` gives. It runs if their files changed."""

        def make() -> T:
            self.ensure(*steps)
            files = [p for s in steps for p in (*self.plan[s].inputs, *self.plan[s].targets)]
            return self._kept(name, (self.settings, list(map(file_state, files))), load)

        return self._once(name, make)

    @property
    def settings(self) -> Settings:
        """The project's settings."""
        return self._once("settings", self._read_settings)

    def _read_settings(self) -> Settings:
        settings = read_settings(self.layout.settings)
        if adopted := settings.grammar:
            self._watched = list(map(file_state, self.layout.outside(adopted.lexc + adopted.rules)))
        return settings

    @property
    def plan(self) -> Plan:
        """The steps of the build."""
        return self._once("plan", lambda: make_plan(self.layout, self.settings))

    def stale(self, *names: str) -> list[Step]:
        """Return the steps among these, and those that they need, whose files have changed."""
        return [step for step in needed(self.plan, names) if not is_fresh(self.layout, step)]

    def ensure(self, *names: str) -> None:
        """Bring these steps up to date. With nothing to do, it needs neither doit nor the lock."""
        if self.stale(*names):
            from lexguess.building.running import run_steps

            run_steps(self.layout, needed(self.plan, names), self.progress)

    def warnings(self) -> list[Fault]:
        """Return the warnings of the steps that are up to date."""
        fresh = (step for step in self.plan.values() if is_fresh(self.layout, step))
        return [warning for step in fresh for warning in saved_warnings(self.layout, step)]

    @property
    def grammar(self) -> Sources:
        """The tables and the compiled rules, without the lexicon."""
        return self.product(
            "grammar", ["tables", "rules"], lambda: Sources(self.layout, self.settings)
        )

    @property
    def inflector(self) -> Inflector:
        """What inflects any entry."""
        return self._once("inflector", lambda: self.grammar.inflector)

    @property
    def record_steps(self) -> list[str]:
        """The steps that read the lexicon's entries."""
        records = self.grammar.record_files()
        return [step.name for step in self.plan.values() if step.targets[-1] in records]

    @property
    def lexicon(self) -> Sources:
        """The grammar with the lexicon's entries, which no transducer needs to know yet."""
        steps = ["tables", "rules", *self.record_steps]
        return self.product("lexicon", steps, lambda: self.grammar.renewed())

    @property
    def lexemes(self) -> Lexemes:
        """The entries of the lexicon."""
        return self._once("lexemes", lambda: self.lexicon.lexemes)

    @property
    def converter(self) -> "Converter":
        """What turns headwords into entries. An adopted project has none."""
        return self._once("converter", self._make_converter)

    def _make_converter(self) -> "Converter":
        from lexguess.converting.converter import Converter

        path = self.layout.work / "converter.fst"
        lookup = self.product("patterns", ["patterns"], lambda: Lookup(path))
        return Converter(lookup, self.grammar.patterns.rows, self.inflector, self.settings)

    @property
    def tagged(self) -> TaggedGuesser:
        """What finds the entries that can give a word, with the tags that it then has."""
        if self.settings.grammar:
            from lexguess.building.adopted_sources import load_search

            steps = ["tables", "rules", "patterns", "citations"]
            return self.product("search", steps, lambda: load_search(self.grammar))
        steps = ["tagged-guesser", "patterns", "base-forms"]
        return self.product("tagged", steps, lambda: PatternGuesser(self.layout.work))

    @property
    def guesser(self) -> Guesser:
        """What finds and ranks the candidates of a word."""
        return self._once("guesser", lambda: load_guesser(self))

    @property
    def analyzer(self) -> Analyzer:
        """What analyzes and generates the words of the lexicon."""
        return self._once("analyzer", self._make_analyzer)

    def _make_analyzer(self) -> Analyzer:
        added = self._additions()
        if not added:
            self.ensure("analyzer.fst")
        files = self.layout.work / "analyzer.fst", self.layout.work / "generator.fst"
        compiled = self._kept("compiled", file_state(files[0]), lambda: Analyzer(*files))
        if not added:
            return compiled
        morphs = [morph for lexeme in added for morph in self.inflector.root_morphs(lexeme)]
        sublexicons = self.lexicon.with_entries(morphs, self.lexicon.records) | {ROOT: morphs}
        return compiled.extended(sublexicons, self.inflector.realiser)

    def _additions(self) -> list[Lexeme]:
        """Return the entries that the compiled analyzer lacks, if that is all that it lacks."""
        stale = {step.name for step in self.stale("analyzer.fst")}
        if not stale or not stale <= {"analyzer.lexc", *self.record_steps}:
            return []
        return added_lexemes(self.lexicon, self.plan["analyzer.lexc"].targets[1])
