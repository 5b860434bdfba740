"""Keep a sitting's survey fresh, without keeping the speaker waiting.

A learned grammar changes with each lesson. So another process builds and harvests a copy of the
project, and the sitting then guesses with that copy. Now and then it first learns the copy again.
That copy is taught the words that came meanwhile, and takes the project's place in one step.
"""

import shutil
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from lexguess.building.layout import SOURCE_FOLDERS
from lexguess.faults import LexguessError
from lexguess.guessing.carrying import Carrier
from lexguess.learning.provenance import RECORD
from lexguess.operations.accepting import Accepted
from lexguess.operations.asking import Desk
from lexguess.operations.corpora import seen_by
from lexguess.operations.editing import editing
from lexguess.operations.relearning import learn_again
from lexguess.operations.respelling import respell_review
from lexguess.operations.saving import saving
from lexguess.operations.sitting_log import SittingLog
from lexguess.operations.surveying import SAMPLE_TYPES, Survey, survey
from lexguess.operations.teaching import Lesson, teach
from lexguess.operations.workspace import Workspace
from lexguess.reading.corpus_index import CorpusIndex
from lexguess.reading.writing import replace_file
from lexguess.workers import Background, Meter

FEWEST_LESSONS, _GROWTH = 15, 0.75
"""The grammar is learned again after so many lessons, and this share of all that came before."""
_MOST_READINGS, _PROBED = 120, 100
"""Learning combines changes of stem with classes. Where a word then has more readings than this, on
average, a harvest would be slow, and the classes stay as they were taught until the next time."""
_NOT_COPIED = shutil.ignore_patterns("corpora", "benchmarks", "draft-*", "*.lock")


@dataclass
class Snapshot:
    """The project as it was after so many words of the sitting."""

    workspace: Workspace
    words: int
    lessons: int
    folder: "TemporaryDirectory[str] | None" = None
    is_sound: bool = True
    """The project has only been added to since, so this one's entries mean the same there."""
    is_stale: bool = False
    later: list[Lesson] = field(default_factory=list)
    """The words that have been added."""


class View(NamedTuple):
    """A snapshot with its survey, and what a dialogue needs."""

    snapshot: Snapshot
    survey: Survey
    desk: Desk
    accepted: Accepted


class _Job(NamedTuple):
    snapshot: Snapshot
    work: Background[Survey | None]
    is_whole: bool
    learns: bool


class Surveyor:
    """Makes one view after another."""

    def __init__(self, workspace: Workspace, index: CorpusIndex, log: SittingLog) -> None:
        self._workspace, self._index, self._log = workspace, index, log
        self._job: _Job | None = None
        self._snapshots: list[Snapshot] = []
        self._files = workspace.layout.signature()
        self._seed, self._learned = len(log.words), log.lessons

    def now(self, meter: Meter) -> View:
        """Survey a sample in this process."""
        self._stop()
        workspace = self._workspace.refresh()
        _ = workspace.guesser, workspace.grammar.analyzer  # Built here, they serve later commands.
        snapshot, calibration = self._snapshot(), self._log.calibration()
        found = survey(
            snapshot.workspace, self._index, calibration, self._seed, SAMPLE_TYPES, meter
        )
        return self._keep(self._view(snapshot, found))

    def start(self, whole: bool) -> None:
        """Begin a survey in the background. One of a sample takes the place of a `whole` one."""
        if self._job and (whole or not self._job.is_whole):
            return
        self._stop()
        snapshot, index, calibration = self._snapshot(), self._index, self._log.calibration()
        new = snapshot.lessons - self._learned
        is_due = new >= max(FEWEST_LESSONS, _GROWTH * self._learned)
        learns = is_due and self._workspace.layout.is_learned
        self._seed += 1
        size, seed = 0 if whole else SAMPLE_TYPES, self._seed

        def work() -> Survey | None:
            if learns and not _learn_again(snapshot.workspace, index):
                return None
            return survey(snapshot.workspace.refresh(), index, calibration, seed, size)

        self._job = _Job(snapshot, Background(work), whole, learns)

    @property
    def is_busy(self) -> bool:
        """A survey is under way, or waits to be fetched."""
        return self._job is not None

    def finished(self, seconds: float | None) -> View | None:
        """Return the view under way, if it is of use and ready in time. None has no limit."""
        if not self._job or not self._job.work.is_done(seconds):
            return None
        job, self._job = self._job, None
        self._learned = job.snapshot.lessons if job.learns else self._learned
        if not (found := job.work.result()):
            return None
        view = self._view(job.snapshot, found)
        return self._keep(view) if not job.learns or self._take_over(view) else None

    def _view(self, snapshot: Snapshot, found: Survey) -> View:
        workspace = snapshot.workspace.reread()
        desk = Desk(workspace, seen_by(workspace, self._index))
        return View(snapshot, found, desk, Accepted(workspace, self._workspace.layout))

    def _take_over(self, view: View) -> bool:
        """Give the project the files of a copy that has been learned again, if nothing is lost."""
        snapshot, layout = view.snapshot, self._workspace.layout
        copy = snapshot.workspace.layout
        if not snapshot.is_sound:
            return False
        try:
            if snapshot.later:
                teach(snapshot.workspace, view.desk.guesser, snapshot.later, homonym=True)
            with editing(self._workspace) as editor:
                if layout.signature() != self._files:
                    return False
                names = {x.relative(str(path)) for x in (layout, copy) for path in x.sources()}
                for name in sorted({*names, RECORD}):
                    path = copy.root / name
                    editor.change.put(name, path.read_bytes() if path.exists() else None)
                respell_review(editor, {}, Carrier(view.desk.guesser))
        except LexguessError:
            return False
        with suppress(OSError):
            replace_file(layout.rule_cache, copy.rule_cache.read_bytes())
        self._files = layout.signature()
        for other in self._snapshots:
            other.is_sound = other is snapshot
        return True

    def _snapshot(self) -> Snapshot:
        layout, log = self._workspace.layout, self._log
        snapshot = Snapshot(Workspace(layout.root, lambda _: None), len(log.words), log.lessons)
        self._snapshots.append(snapshot)
        if layout.is_learned:
            snapshot.folder = TemporaryDirectory(prefix="lexguess-", ignore_cleanup_errors=True)
            root = Path(snapshot.folder.name).resolve()
            with saving(layout):
                for path in (layout.settings, layout.root / RECORD, layout.root / "README.md"):
                    if path.exists():
                        shutil.copy2(path, root)
                for path in filter(Path.is_dir, (layout.root / name for name in SOURCE_FOLDERS)):
                    shutil.copytree(path, root / path.name)
            with suppress(OSError):  # Another command may be building. What is torn is built anew.
                shutil.copytree(layout.build, root / "build", ignore=_NOT_COPIED)
            snapshot.workspace = Workspace(root, lambda _: None)
        return snapshot

    def _keep(self, view: View) -> View:
        """Delete the other copies."""
        for snapshot in self._snapshots:
            if snapshot.folder and snapshot is not view.snapshot:
                snapshot.folder.cleanup()
        self._snapshots = [view.snapshot]
        return view

    def notice_edits(self) -> None:
        """Distrust the snapshots if someone else has changed the project."""
        if self._workspace.layout.signature() != self._files:
            self.changed()

    def changed(self) -> None:
        """Take note that entries or classes may have gone from the project."""
        self._files = self._workspace.layout.signature()
        for snapshot in self._snapshots:
            snapshot.is_stale, snapshot.is_sound = True, False

    def added(self, lesson: Lesson, bears_on_others: bool) -> None:
        """Take note of a word that the sitting has saved."""
        self._files = self._workspace.layout.signature()
        for snapshot in self._snapshots:
            snapshot.is_stale |= bears_on_others
            snapshot.later.append(lesson)

    def _stop(self) -> None:
        if self._job:
            self._job.work.close()
        self._job = None

    def close(self) -> None:
        """End the job, and delete the copies."""
        self._stop()
        for snapshot in self._snapshots:
            if snapshot.folder:
                snapshot.folder.cleanup()


def _learn_again(copy: Workspace, index: CorpusIndex) -> bool:
    """Tell whether it went well. A grammar that someone has edited is theirs to learn again."""
    try:
        if learn_again(copy).replaced:
            return False
        words = [x.word for x in index.commonest(_PROBED**2)[::_PROBED]]
        return len(copy.refresh().grammar.bulk_search()(words).words) <= _MOST_READINGS * len(words)
    except LexguessError:
        return False
