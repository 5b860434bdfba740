"""Serve the last good build of a project, while a thread builds the next.

Two readings of the project take turns. Requests use the one that is pinned, which notices no edit.
The thread brings the other up to date, and they change places only if that succeeds.
"""

import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Literal

from lexguess.building.layout import Layout, file_state
from lexguess.faults import Fault, LexguessError
from lexguess.grammar.settings import read_settings
from lexguess.operations.accepting import ACCEPTED
from lexguess.operations.asking import Desk
from lexguess.operations.history import Event
from lexguess.operations.naming import readable_names
from lexguess.operations.profile import read_profile, update_profile
from lexguess.operations.revising import Reviser
from lexguess.operations.workspace import Workspace
from lexguess.project import Project, workspace_of
from lexguess.reading.corpus import corpus_state
from lexguess.reading.queues import Queued
from lexguess.reading.sentences import Sentences
from lexguess.web.sheets import Labels, word_classes

_POLL_SECONDS = 0.25
_PAUSE_SECONDS = 2.0
"""The pages' own changes are read in once none has come for this long, or somebody needs them."""
_PATIENCE_SECONDS = 10.0
_DIALOGUES = 8

_sentences = lru_cache(1)(Sentences)


class _PinnableWorkspace(Workspace):
    is_pinned = False

    def refresh(self) -> Workspace:
        return self if self.is_pinned else super().refresh()

    def ensure(self, *names: str) -> None:
        if not self.is_pinned:
            super().ensure(*names)


class Build(Project):
    """A project that keeps to what it has loaded, whatever happens to its files."""

    desk: Desk

    def __init__(self, folder: Path, progress: Callable[[str], None]) -> None:
        self.workspace = self._workspace = _PinnableWorkspace(folder, progress)

    def load(self, corpus: str | None, encoding: str | None) -> None:
        """Build what is stale, read all that any request may need, and pin it."""
        self.workspace.is_pinned = False
        workspace = workspace_of(self)
        desk = Desk(workspace)
        analyzer = desk.analyzer
        analyzer.spelling(), analyzer.spelling(generating=True)
        workspace.grammar.codes  # noqa: B018
        if corpus:
            from lexguess.operations.corpora import load_corpus

            # Fitting a corpus to the lexicon takes a while, and a few more entries change nothing.
            old = self.desk.corpus if hasattr(self, "desk") else None
            desk.corpus = load_corpus(workspace, corpus, encoding=encoding)
            if old and (old.inflector, old.index.stamp) == (
                workspace.grammar.inflector,
                desk.corpus.index.stamp,
            ):
                desk.corpus = old
        # A request brings all its answers. These spare it the turns that have been worked out.
        self.dialogue = lru_cache(_DIALOGUES)(partial(desk.dialogue, may_amend=False))
        for lemma in workspace.grammar.lexemes.lemmas[:1]:
            # It fills the caches that the first guess would wait for.
            desk.dialogue(Queued(lemma)).question  # noqa: B018
        self.word_classes = word_classes(desk)
        self.desk, self.workspace.is_pinned = desk, True


@dataclass(frozen=True)
class Status:
    """How the build stands. `version` grows whenever the pages could show something new."""

    state: Literal["building", "ready", "failed"] = "building"
    step: str = ""
    findings: tuple[Fault, ...] | None = None
    version: int = 0


class Bench:
    """What all requests share."""

    def __init__(self, folder: Path, corpus: str | None = None, encoding: str | None = None):
        self.layout = Layout(folder)
        self.corpus, self.encoding = corpus, encoding
        self.corpus_name, self.title = Path(corpus or "").name, folder.name
        self.reviser = Reviser(Workspace(folder, lambda _: None))
        """It reads the lexicon as it is on the disk. Use it while a build is lent."""
        self.history = self.reviser.history
        self.has_project = False
        self._unbuilt: list[Event] = []
        self._own_edit: object = None
        self._names: tuple[object, Labels] = None, Labels({})
        self.status = Status()
        self._served: Build | None = None
        self._spare = Build(folder, self._show_step)
        self._lock = threading.Lock()
        self._outside: list[Path] = []
        self.code_name = "class"
        self._seen: tuple[object, object] = None, None
        self._wanted = threading.Event()

    @property
    def has_build(self) -> bool:
        """Some build has succeeded since the start."""
        return self._served is not None

    @contextmanager
    def build(self) -> Iterator[Build]:
        """Lend the last good build. Its caches are not made for threads, so they take turns."""
        with self._lock:
            if not self.has_project and not self._served:
                raise LexguessError("There is no project yet. Make one on the page Start.")
            if not self._served:
                raise LexguessError("The project has no good build yet. See the page Grammar.")
            with self.layout.reporting():
                yield self._served

    def entry_label(self, entry: object) -> str:
        """Return an entry as people see it. That only reads what a served build has loaded."""
        served = self._served
        return served.desk.grammar.entry_label(str(entry)) if served else str(entry)

    def start(self, progress: Callable[[str], None] = lambda _: None) -> None:
        """Load the project, with its messages to `progress`, and follow its files from then on."""
        profile, root = read_profile(self.layout), self.layout.root
        self.title = profile.language or self.title
        if not self.corpus and profile.text and (root / profile.text).is_file():
            self.corpus, self.corpus_name = str(root / profile.text), profile.text_name
            self.encoding = profile.encoding or None
        first = self._spare.workspace
        first.progress = progress
        with suppress(LexguessError):
            self._follow_grammar()
        self._renew(self._signature(), checks=False)
        first.progress = self._show_step
        self.has_project = True
        threading.Thread(target=self._watch, daemon=True).start()

    def use_text(self, path: str, name: str, encoding: str | None) -> None:
        """Serve an uploaded corpus from now on, and after a restart."""
        place = self.layout.relative(path)
        if path != self.corpus:
            update_profile(self.layout, text=place, text_name=name, encoding=encoding or "")
        self.corpus, self.corpus_name, self.encoding = path, name, encoding

    def refuse_text(self, path: str, name: str, error: LexguessError) -> str:
        """Drop an uploaded corpus that cannot be read. Return the reason, under its user's name."""
        if path != self.corpus:
            Path(path).unlink(missing_ok=True)
        return str(error).replace(path, name).replace(self.layout.relative(path), name)

    def sentence(self, word: str) -> str:
        """Return a sentence of the corpus that has a word, or ""."""
        return _sentences(self.corpus, self.encoding).with_word(word) if self.corpus else ""

    def labels(self) -> Labels:
        """Return a name for each tag, as the settings are now. Hold a build."""
        assert self._served
        desk = self._served.desk
        if (state := (file_state(self.layout.settings), desk)) != self._names[0]:
            own = desk.tag_names
            with suppress(LexguessError):
                own = read_settings(self.layout.settings).tag_names
            tags = [*desk.grammar.tags, desk.cell_names.uninflected]
            self._names = state, Labels(readable_names(tags, own), own)
        return self._names[1]

    def changed(self, event: Event) -> Event:
        """Tell the build that is lent of a change, which it would not know until it is replaced."""
        assert self._served
        self._unbuilt.append(event)
        if any(word.forms for word in (*event.added, *event.removed)):
            self._own_edit = self._signature()[0]
        _tell(self._served, event)
        return event

    def is_just_taught(self, word: str) -> bool:
        """Tell whether a form is in a table that has been saved, but not yet built."""
        forms: set[str] = set()
        for event in self._unbuilt:
            forms.difference_update(form for own in event.removed for _, form in own.forms)
            forms.update(form for own in event.added for _, form in own.forms)
        return word in forms

    def catch_up_on(self, word: str) -> None:
        """Wait a moment for the build, if a change that it lacks bears on a word."""
        deadline, word = time.monotonic() + _PATIENCE_SECONDS, word.strip()
        while self.status.state != "failed" and time.monotonic() < deadline:
            words = (own for event in self._unbuilt for own in (*event.added, *event.removed))
            if not any(form == word for own in words for _, form in own.forms):
                return
            self._wanted.set()
            time.sleep(0.05)

    def catch_up(self) -> None:
        """Wait a moment for the pages' own changes, though never for an edited grammar."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self.status.state != "failed" and time.monotonic() < deadline:
            grammar, rest = self._signature()
            if grammar not in (self._seen[0], self._own_edit) or (grammar, rest) == self._seen:
                return
            self._wanted.set()
            time.sleep(0.02)

    def _follow_grammar(self) -> None:
        """Watch the grammar's files outside the project too."""
        grammar = workspace_of(self._spare).grammar
        self._outside, self.code_name = grammar.outside_files(), grammar.code_name

    @property
    def grammar_state(self) -> object:
        """It changes when a build of other tables or rules is served."""
        return self._seen[0]

    def _signature(self) -> tuple[object, object]:
        """Return what changes with the grammar, and what with the accepted entries or corpus."""
        accepted = file_state(self.layout.root / ACCEPTED)
        files = [*self.layout.signature(), *map(file_state, self._outside)]
        # Editors and spreadsheets keep locks and drafts beside the files.
        grammar = [s for s in files if s[0] != accepted[0] and Path(s[0]).name[0] not in ".~#"]
        return sorted(grammar), (accepted, self.corpus, self.corpus and corpus_state(self.corpus))

    def _watch(self) -> None:
        self._renew(self._signature(), checks=True)
        last, since = self._seen, time.monotonic()
        while True:
            self._wanted.wait(_POLL_SECONDS)
            told, signature = len(self._unbuilt), self._signature()
            if told and signature == self._seen and self.status.state == "ready":
                with self._lock:  # These changes left the files as the build has them.
                    self._unbuilt = self._unbuilt[told:]
            if signature != last:
                last, since = signature, time.monotonic()
            quiet = time.monotonic() - since
            if signature[0] not in (self._seen[0], self._own_edit):
                if quiet >= _POLL_SECONDS:  # A file that is being saved has not settled yet.
                    self._renew(signature, checks=True)
            elif signature != self._seen and (quiet >= _PAUSE_SECONDS or self._wanted.is_set()):
                self._renew(signature, checks=self.status.state == "failed")
            self._wanted.clear()

    def _renew(self, signature: tuple[object, object], checks: bool) -> None:
        spare, findings = self._spare, self.status.findings
        spare.workspace.is_pinned, built = False, len(self._unbuilt)
        try:
            if checks:
                self.status = replace(self.status, state="building", step="")
                findings = tuple(spare.check())
            self._follow_grammar()
            spare.load(self.corpus, self.encoding)
        except Exception as error:
            if not isinstance(error, LexguessError):  # The thread must outlive even a bug.
                traceback.print_exc()
                error = LexguessError(f"lexguess failed: {error!r}")
            faults = {*(findings or ()), *error.faults}
            status = Status("failed", "", tuple(sorted(faults)), self.status.version + 1)
        else:
            with self._lock:
                self._spare = self._served or Build(self.layout.root, self._show_step)
                self._served, self._unbuilt = spare, self._unbuilt[built:]
                for event in self._unbuilt:
                    _tell(spare, event)
            status = Status("ready", "", findings, self.status.version + 1)
        self.status, self._seen = status, signature

    def _show_step(self, message: str) -> None:
        if message.endswith("…"):
            self.status = replace(self.status, step=message)


def _tell(build: Build, event: Event) -> None:
    taught = (word.entry for word in event.added if word.forms)
    build.desk.accepted.take_note(taught, (word.entry for word in event.removed))
