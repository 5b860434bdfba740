"""A project and its operations: the Python side of the commands."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.building.layout import is_project
from lexguess.faults import Fault, LexguessError, Origin
from lexguess.grammar.entries import Form
from lexguess.operations import templates
from lexguess.operations.workspace import Workspace
from lexguess.reading.frames import Frame, Table, as_file, in_frame, is_frame
from lexguess.results import Candidate, Inflection, Results, candidate, warned_in

if TYPE_CHECKING:
    from lexguess.converting.reports import Conversion
    from lexguess.diagnosis.explanation import Explanation
    from lexguess.harvesting.coverage import Coverage
    from lexguess.harvesting.reports import Harvested
    from lexguess.operations.applying import Applied
    from lexguess.operations.entries import LexiconEntry
    from lexguess.operations.evaluation import Evaluation
    from lexguess.operations.exporting import Export
    from lexguess.operations.offering import Offer
    from lexguess.operations.relearning import LearnedAgain
    from lexguess.operations.removing import Removed
    from lexguess.operations.sitting_log import Standing
    from lexguess.operations.teaching import Taught
    from lexguess.operations.training import Training
    from lexguess.ranking.evidence import Corpus

StrPath = str | os.PathLike[str]


class Project:
    """A folder of tables, rules and entries. Each operation first rebuilds what it needs.

    Without a `folder`, it is the current one or the nearest above it; where there is none, a copy
    of the Finnish project in the user's cache. `progress` gets the build's messages and warnings.
    A problem in the user's data raises `LexguessError`.
    """

    def __init__(
        self, folder: StrPath | None = None, *, progress: Callable[[str], None] | None = None
    ) -> None:
        if folder is None:
            folder = templates.find_project(Path.cwd()) or templates.cached_project()
        elif not is_project(Path(folder)):
            message = "this is no project: it has no lexguess.toml, and no affix table in csv/."
            raise LexguessError(Origin(str(folder)).error(message))
        self._workspace = Workspace(Path(folder).resolve(), progress or (lambda _: None))
        self._workspace.layout.require_finished()

    def __repr__(self) -> str:
        return f"Project({str(self.folder)!r})"

    @property
    def folder(self) -> Path:
        """The project's folder."""
        return self._workspace.layout.root

    @classmethod
    def init(cls, folder: StrPath, template: str, *, styles: Sequence[str] = ()) -> "Project":
        """Start a project in a new or empty folder, from the template "finnish" or "english"."""
        templates.create_from_template(Path(folder), template, _listed(styles))
        return cls(folder)

    @classmethod
    def learn(
        cls,
        folder: StrPath,
        tables: Table,
        *,
        complete: bool = False,
        force: bool = False,
        encoding: str | None = None,
    ) -> "Project":
        """Write a project from a file of inflection tables. `complete` fills empty cells first.

        The folder must be new or empty. With `force`, the files in the way are moved aside.
        """
        from lexguess.operations.learning import learn_project

        with as_file(tables) as path:
            learn_project(path, Path(folder), complete, force, encoding)
        return cls(folder)

    @classmethod
    def adopt(
        cls,
        folder: StrPath,
        lexc: StrPath | Sequence[StrPath] = (),
        rules: StrPath | Sequence[StrPath] = (),
        *,
        checkout: StrPath | None = None,
        dix: StrPath | None = None,
        analyzer: StrPath | None = None,
        lexicons: Sequence[str] = (),
        encoding: str | None = None,
        resolve_right_conflicts: bool = True,
        resolve_left_conflicts: bool = False,
    ) -> "Project":
        """Start a project that guesses entries for a grammar, which only `apply` changes.

        Name its files, its monodix as `dix`, or a `checkout` of GiellaLT or Apertium.
        """
        from lexguess.grammar.settings import Conflicts
        from lexguess.operations.adoption import adopt_grammar

        files = Path(folder), _paths(lexc), _paths(rules)
        conflicts = Conflicts(bool(resolve_right_conflicts), bool(resolve_left_conflicts))
        adopt_grammar(
            *files,
            _listed(lexicons),
            encoding,
            conflicts=conflicts,
            checkout=Path(checkout) if checkout else None,
            dix=Path(dix) if dix else None,
            analyzer=Path(analyzer) if analyzer else None,
        )
        return cls(folder)

    def apply(self, *, dry_run: bool = False) -> "list[Applied]":
        """Move the accepted entries into an adopted grammar's own files, and say where they went.

        With `dry_run`, change nothing. `progress` is told of each line that stays in the project.
        """
        from lexguess.operations.applying import apply_entries

        workspace = workspace_of(self)
        done = apply_entries(workspace, dry_run)
        for warning in done.warnings:
            workspace.progress(str(warning))
        return done.entries

    def build(self) -> None:
        """Bring everything in `build/` up to date, as `doit` does."""
        workspace = workspace_of(self)
        workspace.ensure(*workspace.plan)

    def check(self) -> list[Fault]:
        """Return the errors and warnings of the tables, rules and entries."""
        from lexguess.operations.checking import check_project

        return check_project(workspace_of(self))

    def convert(
        self,
        file: Table,
        *,
        encoding: str | None = None,
        headword_column: str | None = None,
        class_column: str | None = None,
    ) -> "Results[Conversion]":
        """Convert a headword list to entries: one result for each inflection, in its order."""
        from lexguess.converting.reports import Conversion
        from lexguess.operations.conversion import HeadwordFile

        workspace = workspace_of(self)
        with as_file(file, headword_column or "headword") as path, workspace.layout.reporting():
            headwords = HeadwordFile(path, encoding, headword_column, class_column)
            return Results(workspace.grammar.convert(headwords.read(workspace)), Conversion)

    def analyze(self, word: str, *, guess: bool = False) -> list[str]:
        """Return the analyses of a word, likeliest first.

        With `guess`, a word that has none gets those of its best three candidates.
        """
        from lexguess.operations.analyzing import guessed_analyses

        workspace = workspace_of(self)
        analyzer = workspace.grammar.analyzer
        known = analyzer.analyze(analyzer.spelling().clean(word))
        return guessed_analyses(workspace, word) if guess and not known else known

    def generate(self, analysis: str) -> list[str]:
        """Return the forms of a lemma with tags, likeliest first."""
        analyzer = workspace_of(self).grammar.analyzer
        return analyzer.generate(analyzer.spelling(generating=True).clean(analysis))

    def inflect(self, entry: str, *, all: bool = False) -> Inflection:
        """Return the core table of any entry, in the lexicon or not; with `all`, every form."""
        workspace = workspace_of(self)
        with workspace.layout.reporting():
            lexeme = workspace.grammar.read_lexeme(entry)
            forms = workspace.grammar.inflector.table(lexeme.entry, all)
        return Inflection(str(lexeme.entry), lexeme.lemma, forms)

    def guess(
        self,
        words: str | Sequence[str],
        *,
        wrong: Sequence[str] = (),
        lemma: bool = False,
        tags: str = "",
        top: int = 10,
        corpus: Table | None = None,
    ) -> list[Candidate]:
        """Return the entries that give a word, or several forms of one word, best first.

        No candidate gives a form in `wrong`. With `lemma`, the first word is the base form; with
        `tags` such as "+V+PAST", its analysis holds them all. A `top` of 0 returns every candidate.
        """
        workspace = workspace_of(self)
        guesser = workspace.guesser
        forms = [guesser.spelling.clean(word) for word in _listed(words)]
        others = [guesser.spelling.clean(word) for word in _listed(wrong)]
        if not forms:
            return []
        evidence = None if corpus is None else self._corpus(corpus)
        guesses = guesser.guess(forms, others, lemma, guesser.parse_tags(tags), top, evidence)
        return list(map(candidate, guesses))

    def ask(
        self,
        word: str,
        speaker: Callable[[Form], bool | None],
        *,
        lemma: bool = False,
        tags: str = "",
        corpus: Table | None = None,
        save: bool = False,
    ) -> Candidate | None:
        """Settle a word's entry by asking `speaker` whether forms are right; None is "don't know".

        With `save`, the entry goes to `lexc/accepted.lexc`. The result is None if no candidate
        fits the answers, or the questions run out.
        """
        from lexguess.operations.asking import Desk

        desk = Desk(workspace_of(self), None if corpus is None else self._corpus(corpus))
        if save:
            desk.need_project()
        if not (settled := desk.ask(word, speaker, lemma, tags, save)):
            return None
        return replace(candidate(settled[0]), exceptions=tuple(settled[1]))

    def teach(
        self, tables: Table, *, homonym: bool = False, encoding: str | None = None
    ) -> "Results[Taught]":
        """Make each inflection table of a file a word with those forms, and fill in the rest.

        Unless it is a `homonym`, it replaces its lemma's entries of the same part of speech.
        """
        from lexguess.operations.teaching import Taught, read_lessons, teach

        workspace = workspace_of(self)
        with as_file(tables) as path:
            lessons, warnings = read_lessons(workspace, path, encoding)
        for warning in in_frame(warnings, tables, path):
            workspace.progress(str(warning))
        return Results(teach(workspace, workspace.guesser, lessons, homonym)[0], Taught)

    def learn_again(self) -> "LearnedAgain":
        """Derive a learned grammar anew from all its given words. Every entry keeps its forms."""
        from lexguess.operations.relearning import learn_again

        return learn_again(workspace_of(self))

    def entries(
        self, lemmas: str | Sequence[str] = (), *, exceptions: bool = False
    ) -> "Results[LexiconEntry]":
        """Return the lexicon's entries, or those of some lemmas, or those with `exceptions`."""
        from lexguess.operations.entries import LexiconEntry, list_entries

        workspace = workspace_of(self)
        with workspace.layout.reporting():
            return Results(list_entries(workspace, _listed(lemmas), exceptions), LexiconEntry)

    def remove(self, entries: str | Sequence[str]) -> "list[Removed]":
        """Take entries out of the project's files. A lemma serves where it has one entry."""
        from lexguess.operations import removing

        return removing.remove(workspace_of(self), _listed(entries))

    def harvest(
        self,
        corpus: Table,
        *,
        min_score: float | None = None,
        lemmas: Iterable[str] | Frame | None = None,
        compounds: bool = False,
        encoding: str | None = None,
    ) -> "Results[Harvested]":
        """Return the entries that a corpus holds and the lexicon lacks, best first.

        With `lemmas`, return the best entry of each of those instead, by default at any score.
        With `compounds`, a word that is only analyzed as a compound of others counts as lacking.
        """
        from lexguess.harvesting.reports import Harvested
        from lexguess.operations import harvesting

        words, workspace = self._corpus(corpus, encoding), workspace_of(self)
        if is_frame(lemmas):
            with as_file(lemmas, "word") as path:
                listed = harvesting.read_lemmas(workspace, path, None)
            found = harvesting.harvest_lemmas(workspace, words, listed, min_score or 0.0)
        elif lemmas is not None:
            found = harvesting.harvest_lemmas(workspace, words, _listed(lemmas), min_score or 0.0)
        else:
            found = harvesting.harvest(workspace, words, min_score, compounds=compounds)
        return Results(found, Harvested)

    def grow(
        self,
        corpus: Table,
        speaker: "Callable[[Offer], str | None]",
        *,
        encoding: str | None = None,
    ) -> "Standing":
        """Hold a sitting. `speaker` gets each turn, and returns an answer, or None to stop.

        What is confirmed is saved at once. The result says what `harvest` would now give.
        """
        from lexguess.operations.growing import Sitting

        with Sitting(workspace_of(self), corpus, encoding=encoding) as sitting:
            sitting.hold(speaker)
            return sitting.standing()

    def coverage(self, corpus: Table, *, top: int = 20, encoding: str | None = None) -> "Coverage":
        """Return what the analyzer knows of a corpus, with the `top` commonest unknown words."""
        from lexguess.operations.harvesting import coverage

        return coverage(workspace_of(self), self._corpus(corpus, encoding), top)

    def train(
        self,
        headwords: Table,
        *,
        corpus: Table | None = None,
        output: StrPath | None = None,
        credit: Sequence[str] = (),
        encoding: str | None = None,
        headword_column: str | None = None,
        class_column: str | None = None,
    ) -> "Training":
        """Write the ranking weights of a dictionary, by default to the project's weights table."""
        from lexguess.operations.conversion import HeadwordFile
        from lexguess.operations.training import train

        workspace, target = workspace_of(self), Path(output) if output else None
        with as_file(headwords, headword_column or "headword") as path:
            file = HeadwordFile(path, encoding, headword_column, class_column)
            done = train(workspace, file, corpus=corpus, output=target, credit=_listed(credit))
        return warned_in(headwords, path, done)

    def evaluate(
        self,
        file: Table,
        *,
        corpus: Table | None = None,
        sample: int | None = None,
        encoding: str | None = None,
        headword_column: str | None = None,
        class_column: str | None = None,
    ) -> "Evaluation":
        """Measure the guesser against a headword list or inflection tables, as on new words."""
        from lexguess.operations.conversion import HeadwordFile
        from lexguess.operations.evaluation import evaluate

        with as_file(file, headword_column or "headword") as path:
            words = HeadwordFile(path, encoding, headword_column, class_column)
            done = evaluate(workspace_of(self), words, corpus=corpus, sample=sample)
        return warned_in(file, path, done)

    def explain(self, query: str, *, tags: str = "", form: str | None = None) -> "Explanation":
        """Show the rows and rules behind a word, an analysis, or an entry with `tags`.

        With `form`, say why the analysis or entry gives that form, or why it does not.
        """
        from lexguess.operations.explaining import explain

        workspace = workspace_of(self)
        with workspace.layout.reporting():
            return explain(workspace, query, tags, form)

    def export(
        self,
        format: str,
        output: StrPath,
        *,
        all: bool = False,
        language: str | None = None,
        corpus: Table | None = None,
        encoding: str | None = None,
    ) -> "Export":
        """Write the lexicon as "forms", "dictionary", "hunspell" or "zhfst".

        With `all`, every form and not just the core tables. An `.oxt` needs the `language` tag.
        A `corpus` makes a zhfst speller suggest its common words first.
        """
        from lexguess.operations.exporting import export

        return export(workspace_of(self), format, Path(output), all, language, corpus, encoding)

    def to_frame(self, format: str = "dictionary", *, all: bool = False) -> Frame:
        """Return the lexicon as a DataFrame: the rows of the export "dictionary" or "forms"."""
        from lexguess.operations.exporting import lexicon_frame

        return lexicon_frame(workspace_of(self), format, all)

    def _corpus(self, source: Table, encoding: str | None = None) -> "Corpus":
        from lexguess.operations.corpora import load_corpus

        return load_corpus(workspace_of(self), source, encoding=encoding)


def workspace_of(project: Project) -> Workspace:
    """Return a project's products as they are now. For the package's own use."""
    return project._workspace.refresh()


def _listed(items: str | Iterable[str]) -> list[str]:
    return [items] if isinstance(items, str) else list(items)


def _paths(files: StrPath | Iterable[StrPath]) -> list[Path]:
    return [Path(files)] if isinstance(files, str | os.PathLike) else list(map(Path, files))
