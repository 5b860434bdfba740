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
from lexguess.operations.accepting import ACCEPTED
from lexguess.operations.asking import Desk
from lexguess.operations.workspace import Workspace
from lexguess.project import Project, workspace_of
from lexguess.reading.corpus import corpus_state
from lexguess.reading.queues import Queued

_POLL_SECONDS = 0.25
_PAUSE_SECONDS = 2.0
"""Accepted entries are read in once none has come for this long, or somebody needs them."""
_PATIENCE_SECONDS = 10.0
_DIALOGUES = 8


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
            if not self._served:
                raise LexguessError("The project has no good build yet. See the page Grammar.")
            with self.layout.reporting():
                yield self._served

    def start(self, progress: Callable[[str], None] = lambda _: None) -> None:
        """Load the project, with its messages to `progress`, and follow its files from then on."""
        first = self._spare.workspace
        first.progress = progress
        with suppress(LexguessError):
            self._follow_grammar()
        self._renew(self._signature(), checks=False)
        first.progress = self._show_step
        threading.Thread(target=self._watch, daemon=True).start()

    def catch_up(self) -> None:
        """Wait a moment for the entries just accepted, though never for a changed grammar."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self.status.state != "failed" and time.monotonic() < deadline:
            grammar, rest = self._signature()
            if grammar != self._seen[0] or rest == self._seen[1]:
                return
            self._wanted.set()
            time.sleep(0.02)

    def _follow_grammar(self) -> None:
        """Watch the grammar's files outside the project too."""
        grammar = workspace_of(self._spare).grammar
        self._outside, self.code_name = grammar.outside_files(), grammar.code_name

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
            signature = self._signature()
            if signature != last:
                last, since = signature, time.monotonic()
            quiet = time.monotonic() - since
            if signature[0] != self._seen[0]:
                if quiet >= _POLL_SECONDS:  # A file that is being saved has not settled yet.
                    self._renew(signature, checks=True)
            elif signature != self._seen and (quiet >= _PAUSE_SECONDS or self._wanted.is_set()):
                self._renew(signature, checks=self.status.state == "failed")
            self._wanted.clear()

    def _renew(self, signature: tuple[object, object], checks: bool) -> None:
        spare, findings = self._spare, self.status.findings
        spare.workspace.is_pinned = False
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
                self._served = spare
            status = Status("ready", "", findings, self.status.version + 1)
        self.status, self._seen = status, signature

    def _show_step(self, message: str) -> None:
        if message.endswith("…"):
            self.status = replace(self.status, step=message)
