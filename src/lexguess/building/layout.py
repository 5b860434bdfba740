"""Where a project's files are."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from lexguess.faults import Fault, LexguessError, Origin
from lexguess.grammar.rules import TWOLC_SUFFIXES, XFST_SUFFIXES
from lexguess.reading.tables import source_files

SETTINGS = "lexguess.toml"
UNFINISHED = "UNFINISHED.txt"
"""Stands in a folder while `adopt` works there, and stays if the command is killed."""
EXCEPTIONS = "csv/taught-exceptions.csv"
SOURCE_FOLDERS = ("csv", "lexc", "twolc")
TABLE_KINDS = ("patterns", "affixes", "classes", "headwords", "forms", "weights", "word-formation")

_LEARNED = {
    "learned.json": b"",
    # A project from a release that left no record is told by what `learn` wrote in these.
    "README.md": b"# A lexguess project, learned from",
    "csv/patterns.csv": b"the letters that behave as vowels",
}


@dataclass(frozen=True)
class Layout:
    """The files of the project in the folder `root`, which is absolute."""

    root: Path

    @property
    def settings(self) -> Path:
        """The settings file, which need not exist."""
        return self.root / SETTINGS

    @property
    def build(self) -> Path:
        """The folder of all that is generated."""
        return self.root / "build"

    @property
    def work(self) -> Path:
        """The part of `build` that only lexguess reads."""
        return self.build / "work"

    @property
    def rule_cache(self) -> Path:
        """The rules as they were last compiled, group by group."""
        return self.cache("rule-groups")

    def cache(self, name: str) -> Path:
        """Return the file in which a step keeps work for its next run."""
        return self.work / f"{name}.zip"

    @property
    def exceptions(self) -> Path:
        """The table of the cells that no class gives, which need not exist."""
        return self.root / EXCEPTIONS

    @property
    def listed(self) -> Path:
        """The words that `learn` has written out form by form, if there are any."""
        return self.root / "lexc" / "listed.lexc"

    @property
    def is_learned(self) -> bool:
        """`learn` wrote this project."""
        for name, mark in _LEARNED.items():
            with suppress(OSError):
                if mark in (self.root / name).read_bytes():
                    return True
        return False

    def require_finished(self) -> None:
        """Refuse a project that is half written: it would open, and give wrong results."""
        if os.path.lexists(self.root / UNFINISHED):
            message = (
                "`lexguess adopt` has not finished this project. If it is no longer running, "
                "delete the folder and adopt the grammar anew."
            )
            raise LexguessError(Origin(str(self.root)).error(message))

    def tables(self, *kinds: str) -> list[Path]:
        """Return the tables whose names end in one of `kinds`, such as "patterns"."""
        return [path for kind in kinds for path in source_files(self.root / "csv", kind)]

    def rule_files(self) -> list[Path]:
        """Return the rule files in the order of their names."""
        return _files(self.root / "twolc", TWOLC_SUFFIXES + XFST_SUFFIXES)

    def written_files(self) -> list[Path]:
        """Return the written LEXC files in the order of their names."""
        return _files(self.root / "lexc", (".lexc",))

    def sources(self) -> list[Path]:
        """Return all the project's own files that a build reads."""
        return [
            self.settings,
            *self.tables(*TABLE_KINDS),
            *filter(Path.exists, [self.exceptions]),
            *self.rule_files(),
            *self.written_files(),
        ]

    def outside(self, names: Iterable[str]) -> list[Path]:
        """Return the files that the settings name, from the project's folder or absolutely."""
        return [Path(os.path.normpath(self.root / name)) for name in names]

    def signature(self) -> list[tuple[str, int, int]]:
        """Return a value that changes when a source file does. It is quick to take."""
        found = [file_state(str(self.settings))]
        for name in SOURCE_FOLDERS:
            with suppress(OSError), os.scandir(f"{self.root}/{name}") as files:
                found += [file_state(file.path) for file in files]
        return found

    def relative(self, text: str) -> str:
        """Shorten the project's own paths in a text, so that they begin inside its folder."""
        return text.replace(f"{self.root}{os.sep}", "")

    def relative_json(self, text: str) -> str:
        """Shorten the paths that are strings in a JSON text."""
        return text.replace(json.dumps(f"{self.root}{os.sep}", ensure_ascii=False)[:-1], '"')

    def localised(self, faults: Iterable[Fault]) -> list[Fault]:
        """Return faults in order, each once, with `relative` paths."""
        short = (
            replace(fault, file=self.relative(fault.file), message=self.relative(fault.message))
            for fault in faults
        )
        return sorted(set(short))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Let only errors for users out: with short paths, and for a failing disk too."""
        try:
            with disk_errors(self.build):
                yield
        except LexguessError as error:
            raise LexguessError(*self.localised(error.faults)) from None


@contextmanager
def disk_errors(folder: Path) -> Iterator[None]:
    """Turn a failure to read or write into an error at its file, or else at this folder."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        message = f"this cannot be read or written: {error.strerror or error}."
        raise LexguessError(Origin(str(error.filename or folder)).error(message)) from None


def file_state(path: str | Path) -> tuple[str, int, int]:
    """Return a file's name, size and time, or zeros where it is missing."""
    try:
        status = os.stat(path)  # noqa: PTH116 - this runs before every lookup, and Path is slow.
    except OSError:
        return str(path), 0, 0
    return str(path), status.st_size, status.st_mtime_ns


def is_project(folder: Path) -> bool:
    """Tell whether a folder has a project's settings, its dodo.py or its affix tables."""
    with suppress(OSError):
        if (folder / SETTINGS).is_file():
            return True
        dodo = folder / "dodo.py"
        if dodo.is_file() and b"lexguess" in dodo.read_bytes():
            return True
        return any(path.stem.lower().endswith("affixes") for path in (folder / "csv").iterdir())
    return False


def _files(folder: Path, suffixes: tuple[str, ...]) -> list[Path]:
    paths = folder.iterdir() if folder.is_dir() else ()
    return sorted(p for p in paths if p.suffix.lower() in suffixes and p.name[0] not in ".~#")
