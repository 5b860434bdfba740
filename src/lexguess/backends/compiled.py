"""The part of the `Grammar` protocol that every grammar of LEXC and rules meets alike."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Generic

from lexguess.backends import ranking
from lexguess.backends.additions import added_lexemes
from lexguess.backends.records import Record, lexemes_of, load_records, record_files
from lexguess.backends.steps import S, whole_folder
from lexguess.backends.written_text import written_text
from lexguess.building.build import Build, T, once
from lexguess.building.layout import Layout, file_state
from lexguess.diagnosis.blame import lemma_problem
from lexguess.faults import Fault, LexguessError, Origin
from lexguess.fst.analyzer import CompiledAnalyzer
from lexguess.fst.inflector import AffixInflector
from lexguess.fst.phrases import PhraseInflector
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import ROOT, Sublexicons
from lexguess.grammar.protocols import Analyzer, Search, SpellerPlan
from lexguess.grammar.settings import Settings
from lexguess.guessing.known_words import KnownWords
from lexguess.ranking.model import Tables
from lexguess.reading.loose_spelling import LooseSpelling
from lexguess.reading.orthography import Orthography

if TYPE_CHECKING:
    from lexguess.backends.growth import Growth
    from lexguess.backends.moves import Files, Move, OwnTable
    from lexguess.diagnosis.explanation import Explanation
    from lexguess.ranking.weights import Counts


class CompiledGrammar(Generic[S]):
    """Builds and loads the products of the steps in `backends/steps.py`."""

    read: Callable[[Layout, Settings], S]

    def __init__(self, build: Build, settings: Settings) -> None:
        self.build, self.layout, self.settings = build, build.layout, settings

    def product(self, name: str, steps: list[str], load: Callable[[], T]) -> T:
        """Run `steps` where stale, and `load` anew only if their files or the settings changed."""
        self.build.ensure(*steps)
        plan = self.build.plan
        files = [path for step in steps for path in (*plan[step].inputs, *plan[step].targets)]
        return self.build.kept(name, [self.settings, *map(file_state, files)], load)

    @once
    def sources(self) -> S:
        """The affixes and the compiled rules, without the lexicon."""
        read = partial(self.read, self.layout, self.settings)
        return self.product("sources", ["tables", "rules"], read)

    @once
    def record_steps(self) -> list[str]:
        """The steps that read the lexicon's entries."""
        records = record_files(self.layout)
        return [step.name for step in self.build.plan.values() if step.targets[-1] in records]

    @once
    def records(self) -> list[Record]:
        """The lexicon, which no transducer needs to know yet."""
        return self.product("records", self.record_steps, partial(load_records, self.layout))

    @once
    def lexemes(self) -> Lexemes:
        return lexemes_of(self.records)

    @once
    def sublexicons(self) -> Sublexicons:
        """The analyzer's whole lexicon."""
        return self.sources.sublexicons(self.records)

    @once
    def inflector(self) -> AffixInflector:
        return self.sources.inflector

    @property
    def symbols(self) -> frozenset[str]:
        return self.inflector.realiser.alphabet

    @property
    @abstractmethod
    def search(self) -> Search:
        """What finds the readings of a word."""

    @once
    def spelling(self) -> Orthography:
        search = self.search
        return Orthography(search.letters, self._loose, lambda: self._written, search.is_open)

    @once
    def _loose(self) -> LooseSpelling:
        return LooseSpelling(self.settings.spelling.ignore, self.settings.spelling.same)

    @once
    def _written(self) -> str:
        lines = (morph for record in self.records for morph in record.morphs)
        return written_text(self.lexemes.lemmas, self.inflector.affixes, lines)

    @property
    def has_slow_analyzer(self) -> bool:
        return False

    @property
    def analyzer(self) -> Analyzer:
        return self.built_analyzer

    @once
    def built_analyzer(self) -> CompiledAnalyzer:
        """The analyzer of the grammar's files and the lexicon."""
        # Loose spellings are sought in the transducer, so it must have every entry.
        if not (added := [] if self._loose else self._additions()):
            self.build.ensure("analyzer.fst")
        files = self.layout.work / "analyzer.fst", self.layout.work / "generator.fst"
        whole = whole_folder(self.layout, self.settings)
        load = partial(CompiledAnalyzer, files[0], *(whole / path.name for path in files))
        state = file_state(files[0]), file_state(whole / files[0].name)
        compiled = self.build.kept("analyzer", state, load)
        compiled = compiled.spelt(self._loose, lambda: self._written)
        if not added:
            return compiled
        return self._extended(compiled, self._lines_of(added), self._rebuilt_analyzer)

    def _lines_of(self, added: Iterable[Lexeme]) -> Sublexicons:
        morphs = [morph for lexeme in added for morph in self.inflector.root_morphs(lexeme)]
        return self.sources.with_entries(morphs, self.records) | {ROOT: morphs}

    def _extended(
        self, base: CompiledAnalyzer, lines: Sublexicons, rebuild: Callable[[], CompiledAnalyzer]
    ) -> CompiledAnalyzer:
        return base.extended(lines, self.inflector.realiser, rebuild)

    def _rebuilt_analyzer(self) -> CompiledAnalyzer:
        with self.layout.reporting():
            self.build.ensure("analyzer.fst")
        vars(self).pop("built_analyzer", None)
        return self.built_analyzer

    def _additions(self) -> list[Lexeme]:
        """Return the entries that the compiled analyzer lacks, if that is all that it lacks."""
        stale = {step.name for step in self.build.stale("analyzer.fst")}
        if not stale or not stale <= {"analyzer.lexc", "free-parts.lexc", *self.record_steps}:
            return []
        if self.sources.realiser.automata.is_weighted:
            return []  # Only the transducer has the weights that put the results in order.
        contents = self.build.plan["analyzer.lexc"].targets[1]
        return added_lexemes(self.sources, self.records, contents)

    @property
    def growth(self) -> "Growth | None":
        return None

    def explain(self, query: str, tags: str, form: str | None) -> "Explanation":
        from lexguess.backends.explaining import explain

        spelling = Orthography(self.symbols, self._loose, lambda: self._written, is_open=True)
        return explain(
            self.sources,
            spelling,
            query,
            tags,
            form,
            lambda: self.sublexicons,
            lambda: self.analyzer,
        )

    @property
    def has_phrases(self) -> bool:
        return isinstance(self.inflector, PhraseInflector)

    has_exact_tables = False

    def listed_forms(self, everything: bool) -> Iterable[tuple[str, Form]]:
        from lexguess.fst.listing import Lister

        lines = (morph for lexeme in self.lexemes for morph in self.inflector.root_morphs(lexeme))
        entries = {(morph.upper, morph.lower, morph.next) for morph in lines}
        rest = {
            name: [
                morph for morph in morphs if (morph.upper, morph.lower, morph.next) not in entries
            ]
            for name, morphs in self.sublexicons.items()
        }
        return Lister(rest, self.inflector, self.sources.tags_start).forms(everything)

    def write_speller(self, plan: SpellerPlan) -> None:
        from lexguess.backends.actions import isolated
        from lexguess.fst.speller import compile_speller

        self.build.ensure("analyzer.fst")
        whole = whole_folder(self.layout, self.settings) / "analyzer.fst"
        job = partial(compile_speller, whole, self.layout.work / "analyzer.fst", plan)
        isolated(self.sources, "the speller", job)

    def counts(self) -> "Counts":
        return ranking.project_counts(self.sources, [])

    def ranking(self) -> tuple[Tables, KnownWords]:
        # The guesser is wanted next. Named here, it compiles side by side with the rest.
        self.build.ensure("tagged-guesser", "weights", *self.record_steps)
        tables = self.product("weights", ["weights"], partial(ranking.load_tables, self.layout))
        own = self.product("index", ["index"], (self.layout.work / ranking.INDEX).read_bytes)
        return tables, KnownWords(own, *map(ranking.index_of, record_files(self.layout)[1:]))

    def entry_label(self, entry: Entry | str) -> str:
        return str(entry)

    pasted_suffix = ".lexc"

    def for_pasting(self, lexc: str) -> str:
        return lexc

    def table_moves(self, files: "Files", words: "Sequence[OwnTable]") -> "Iterable[Move | Fault]":
        return [word.stays("no class of the grammar gives its forms.") for word in words]

    def read_entry(self, text: str) -> Entry:
        return self.sources.read_entry(text)

    def read_lexeme(self, text: str) -> Lexeme:
        entry = self.read_entry(text)
        lemmas = self.inflector.lemmas(entry)
        if problem := lemma_problem(self.inflector, entry, lemmas):
            raise LexguessError(problem)
        return Lexeme(entry, lemmas[0], Origin())
