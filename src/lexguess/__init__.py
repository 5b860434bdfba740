"""Grow a finite-state lexicon. Only the names here and `lexguess.tasks` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lexguess.converting.reports import Conversion as Conversion
    from lexguess.diagnosis.explanation import Explanation as Explanation
    from lexguess.faults import Fault as Fault
    from lexguess.faults import LexguessError as LexguessError
    from lexguess.grammar.entries import Form as Form
    from lexguess.project import Project as Project
    from lexguess.results import Candidate as Candidate
    from lexguess.results import Inflection as Inflection

# Each name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "Candidate": "results",
    "Conversion": "converting.reports",
    "Explanation": "diagnosis.explanation",
    "Fault": "faults",
    "Form": "grammar.entries",
    "Inflection": "results",
    "LexguessError": "faults",
    "Project": "project",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
