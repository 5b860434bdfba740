"""One step of a build: when it is up to date, and how it replaces its targets safely.

doit orders the steps, but it trusts any target that exists, and it saves what it knows only at the
end of a run. So each step also leaves a stamp: what it read, and what it wrote.
"""

import hashlib
import json
import os
import shutil
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from lexguess.building.layout import Layout, file_state
from lexguess.faults import Fault, raise_errors
from lexguess.reading.drafts import drafted
from lexguess.reading.writing import replace_file

_SMALL_FILE = 2**18
_NOT_BUILDERS = ("cli", "operations", "templates", "web", "__pycache__")
"""The folders of lexguess that no step can import from."""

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
    """Steps that must come first, such as checks, though their targets are no input."""
    settings: object = None
    """The settings that the targets depend on."""
    finds_faults: bool = True
    """`check` runs it. A step that only puts the last touches to a product has none to find."""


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
        for target in step.targets:
            target.parent.mkdir(exist_ok=True)
        with (
            TemporaryDirectory(prefix="draft-", dir=layout.work, ignore_cleanup_errors=True) as own,
            drafted(*step.targets, folder=Path(own)) as drafts,
        ):
            warnings = layout.localised(raise_errors(step.action(drafts) or ()))
        stamp = {
            "key": _key(layout, step),
            "files": inputs + list(map(_fingerprint, step.targets)),
            "warnings": list(map(astuple, warnings)),
        }
        replace_file(stamp_path(layout, step), json.dumps(stamp))
        return warnings


def sweep_work(layout: Layout) -> None:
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


def code_files() -> list[Path]:
    """Return the modules and the parameters that can decide what a build writes."""
    found = []
    for folder, inner, names in os.walk(Path(__file__).parents[1]):
        inner[:] = sorted(set(inner).difference(_NOT_BUILDERS))
        found += [Path(folder, name) for name in sorted(names) if name.endswith((".py", ".toml"))]
    return found


@cache
def code_version() -> int:
    """Return a checksum of the code that builds. A version number misses installs from git."""
    return zlib.crc32(b"".join(path.read_bytes() for path in code_files()))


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
