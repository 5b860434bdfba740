"""Faults in a user's data, each tied to the file and line where it can be mended."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal

Code = tuple[Literal["undeclared-name"], str]
"""A kind of fault that other code reacts to, and the name in the user's file that it is about."""


@dataclass(frozen=True, order=True, slots=True)
class Origin:
    """A place in a user's file. Line 0 means the whole file, and no file means no place."""

    file: str = ""
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file

    def error(self, message: str, code: "Code | None" = None) -> "Fault":
        """Return an error at this place."""
        return Fault(self.file, self.line, "error", message, code)

    def warning(self, message: str, code: "Code | None" = None) -> "Fault":
        """Return a warning at this place."""
        return Fault(self.file, self.line, "warning", message, code)


@dataclass(frozen=True, order=True, slots=True)
class Fault:
    """One thing that is wrong. An error stops the work; a warning does not."""

    file: str
    line: int
    level: Literal["error", "warning"]
    message: str
    code: Code | None = field(default=None, compare=False, repr=False)
    """For lexguess's own use, so that nothing depends on the wording of a message."""

    def __str__(self) -> str:
        place = f"{Origin(self.file, self.line)}: " if self.file else ""
        return f"{place}{'warning: ' if self.level == 'warning' else ''}{self.message}"


class LexguessError(Exception):
    """A problem in the user's data. `faults` holds all that were found."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(
            Origin().error(fault) if isinstance(fault, str) else fault for fault in faults
        )
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    def at(self, origin: Origin) -> list[Fault]:
        """Return the faults as errors at a place that the code which met them did not know."""
        return [origin.error(fault.message) for fault in self.faults]


@contextmanager
def gathering(faults: list[Fault], at: Origin | None = None) -> Iterator[None]:
    """Add a block's faults to a list, and go on after it. `at` is a place that it did not know."""
    try:
        yield
    except LexguessError as error:
        faults += error.at(at) if at else error.faults


def renamed(faults: Iterable[Fault], copy: str, original: str) -> list[Fault]:
    """Return faults with those in a temporary copy put in the file that the user knows."""
    return [replace(fault, file=original) if fault.file == copy else fault for fault in faults]


def raise_errors(faults: Iterable[Fault]) -> list[Fault]:
    """Raise all the faults if one of them is an error. Otherwise return the warnings, in order."""
    found = sorted(set(faults))
    if any(fault.level == "error" for fault in found):
        raise LexguessError(*found)
    return found


def nearest(name: str, known: Iterable[str], cutoff: float = 0.5) -> str | None:
    """Return the known name that is most like `name`, whatever its letter case."""
    folded = {other.casefold(): other for other in sorted(known)}
    matches = difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Return a sentence, with a leading space, that suggests a known name; or nothing."""
    match = nearest(name, known)
    return f' Did you mean "{match}"?' if match else ""
