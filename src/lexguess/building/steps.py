"""One step of a build: when it is up to date, and how it replaces its targets safely.

doit orders the steps, but it trusts any target that exists, and it saves what it knows only at the
end of a run. So each step also leaves a stamp: what it read, and what it wrote.
"""

import hashlib
import json
import os
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path
from typing import Any

from lexguess.building.layout import Layout, file_state
from lexguess.faults import Fault, raise_errors
from lexguess.reading.writing import replace_file

_SMALL_FILE = 2**18
_BUILDERS = (
    "adopting",
    "building",
    "converting",
    "fst",
    "grammar",
    "guessing",
    "lexc",
    "ranking",
    "reading",
)
"""The parts of lexguess whose code decides what a build writes."""

Drafts = Sequence[Path]
"""Where a step writes its targets, in their order. They are moved into place when all are whole."""


@dataclass(frozen=True)
class Step:
    """How some targets come from some inputs."""

    name: str
    doc: str
    inputs: Sequence[Path]
    targets: Sequence[Path]
    action: Callable[[Drafts], Iterable[Fault] | None]
    after: Sequence[str] = ()
    """Checks that must pass first, though their targets are no input."""
    settings: object = None
    """The settings that the targets depend on."""


def is_fresh(layout: Layout, step: Step) -> bool:
    """Tell whether the targets are whole, and made from today's inputs by today's lexguess."""
    stamp = _read_stamp(layout, step)
    files = [*step.inputs, *step.targets]
    return (
        stamp.get("key") == _key(layout, step)
        and len(stamp["files"]) == len(files)
        and all(map(_matches, files, stamp["files"]))
    )


def saved_warnings(layout: Layout, step: Step) -> list[Fault]:
    """Return the warnings from the step's last run."""
    return [Fault(*fields) for fields in _read_stamp(layout, step).get("warnings", ())]


def run_step(layout: Layout, step: Step) -> list[Fault]:
    """Run a step and return its warnings. After an error its old targets are as they were."""
    with layout.reporting():
        inputs = list(map(_fingerprint, step.inputs))
        scratch = Path(tempfile.mkdtemp(prefix="draft-", dir=layout.work))
        try:
            drafts = [scratch / target.name for target in step.targets]
            warnings = layout.localised(raise_errors(step.action(drafts) or ()))
            for draft in drafts:
                _flush(draft)
            for draft, target in zip(drafts, step.targets, strict=True):
                target.parent.mkdir(exist_ok=True)
                draft.replace(target)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
        stamp = {
            "key": _key(layout, step),
            "files": inputs + list(map(_fingerprint, step.targets)),
            "warnings": list(map(astuple, warnings)),
        }
        replace_file(stamp_path(layout, step), json.dumps(stamp))
        return warnings


def sweep_drafts(layout: Layout) -> None:
    """Delete what killed builds have left. The caller holds the project's lock."""
    for folder in layout.work.glob("draft-*"):
        shutil.rmtree(folder, ignore_errors=True)


def stamp_path(layout: Layout, step: Step) -> Path:
    """Return the file of a step's stamp."""
    return layout.work / "stamps" / f"{step.name}.json"


def _read_stamp(layout: Layout, step: Step) -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(stamp_path(layout, step).read_bytes()))
    return {}


def _key(layout: Layout, step: Step) -> list[object]:
    return [code_version(), repr(step.settings), layout.relative("\n".join(map(str, step.inputs)))]


@cache
def code_version() -> int:
    """Return a checksum of the code that builds. A version number misses installs from git."""
    package = Path(__file__).parents[1]
    checksum = 0
    for path in sorted(path for name in _BUILDERS for path in (package / name).glob("*.py")):
        checksum = zlib.crc32(path.read_bytes(), checksum)
    return checksum


def digest(path: Path) -> str:
    """Return a checksum of a file's content."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha1").hexdigest()


def _fingerprint(path: Path) -> list[object]:
    return [*file_state(path)[1:], digest(path)]


def _matches(path: Path, fingerprint: Sequence[object]) -> bool:
    _, size, time = file_state(path)
    if size != fingerprint[0] or not time:
        return False
    # Two quick edits can share a time, so a file that is cheap to read is always read.
    with suppress(OSError):
        return (size > _SMALL_FILE and time == fingerprint[1]) or digest(path) == fingerprint[2]
    return False


def _flush(path: Path) -> None:
    with path.open("rb") as file:
        os.fsync(file.fileno())
