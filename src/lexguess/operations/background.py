"""Keep a sitting's survey fresh, without keeping the speaker waiting.

A learned grammar changes with each lesson. So another process builds and harvests a copy of the
project, and the sitting then guesses with that copy. Any other grammar stays as it is.
"""

import shutil
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from lexguess.building.layout import SOURCE_FOLDERS
from lexguess.harvesting.calibration import Calibration
from lexguess.operations.accepting import ACCEPTED, Accepted
from lexguess.operations.asking import Desk
from lexguess.operations.corpora import seen_by
from lexguess.operations.saving import saving
from lexguess.operations.surveying import SAMPLE_TYPES, Survey, survey
from lexguess.operations.workspace import Workspace
from lexguess.reading.corpus_index import CorpusIndex
from lexguess.workers import Background, Meter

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


@dataclass
class View:
    """A snapshot with its survey, and what a dialogue needs."""

    snapshot: Snapshot
    survey: Survey
    desk: Desk
    accepted: Accepted


class Surveyor:
    """Makes one view after another."""

    def __init__(self, workspace: Workspace, index: CorpusIndex) -> None:
        self._workspace, self._index = workspace, index
        self._job: tuple[Snapshot, Background[Survey], bool] | None = None
        self._snapshots: list[Snapshot] = []
        self._files = self._signature()
        self._seed = 0

    def first(self, words: int, lessons: int, calibration: Calibration, meter: Meter) -> View:
        """Survey a sample in this process."""
        workspace = self._workspace
        _ = workspace.guesser, workspace.grammar.analyzer  # Built here, they serve later commands.
        snapshot, self._seed = self._snapshot(words, lessons), words
        found = survey(snapshot.workspace, self._index, calibration, words, SAMPLE_TYPES, meter)
        return self._view(snapshot, found)

    def start(self, words: int, lessons: int, calibration: Calibration, whole: bool) -> None:
        """Begin a survey in the background. One of a sample takes the place of a `whole` one."""
        if self._job and (whole or not self._job[2]):
            return
        self._stop()
        snapshot, size = self._snapshot(words, lessons), 0 if whole else SAMPLE_TYPES
        self._seed += 1
        arguments = snapshot.workspace, self._index, calibration, self._seed, size
        self._job = snapshot, Background(lambda: survey(*arguments)), whole

    def finished(self, waits: bool) -> View | None:
        """Return the view that is under way, if it is ready or the caller `waits`."""
        if not self._job or not (waits or self._job[1].is_done()):
            return None
        (snapshot, job, _), self._job = self._job, None
        return self._view(snapshot, job.result())

    def _view(self, snapshot: Snapshot, found: Survey) -> View:
        workspace = snapshot.workspace.reread()
        desk = Desk(workspace, seen_by(workspace, self._index))
        return View(snapshot, found, desk, Accepted(workspace, self._workspace.layout))

    def _snapshot(self, words: int, lessons: int) -> Snapshot:
        layout = self._workspace.layout
        snapshot = Snapshot(Workspace(layout.root, lambda _: None), words, lessons)
        if layout.is_learned:
            snapshot.folder = TemporaryDirectory(prefix="lexguess-", ignore_cleanup_errors=True)
            root = Path(snapshot.folder.name).resolve()
            with saving(layout):
                for name in (layout.settings.name, "learned.json", "README.md"):
                    if (layout.root / name).exists():
                        shutil.copy2(layout.root / name, root)
                for name in filter(
                    lambda x: (layout.root / x).is_dir(), (*SOURCE_FOLDERS, "build")
                ):
                    shutil.copytree(layout.root / name, root / name, ignore=_NOT_COPIED)
            snapshot.workspace = Workspace(root, lambda _: None)
        self._snapshots.append(snapshot)
        return snapshot

    def keep(self, view: View) -> None:
        """Delete the copies that neither this view nor the running job uses."""
        used = [view.snapshot, *(self._job[:1] if self._job else ())]
        for snapshot in self._snapshots:
            if snapshot.folder and not any(snapshot is own for own in used):
                snapshot.folder.cleanup()
        self._snapshots = used

    def _signature(self) -> list[tuple[str, int, int]]:
        return [x for x in self._workspace.layout.signature() if not x[0].endswith(ACCEPTED)]

    def notice_edits(self) -> None:
        """Distrust the snapshots if someone else has changed the project."""
        if self._signature() != self._files:
            self.changed(is_stale=True, is_sound=False)

    def changed(self, is_stale: bool, is_sound: bool) -> None:
        """Take note of what has been done to the project."""
        self._files = self._signature()
        for snapshot in self._snapshots:
            snapshot.is_stale |= is_stale
            snapshot.is_sound &= is_sound

    def _stop(self) -> None:
        if self._job:
            self._job[1].close()
        self._job = None

    def close(self) -> None:
        """End the job, and delete the copies."""
        self._stop()
        for snapshot in self._snapshots:
            if snapshot.folder:
                snapshot.folder.cleanup()
