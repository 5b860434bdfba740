"""Grow a finite-state lexicon. Only the names here and `lexguess.tasks` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lexguess.converting.reports import Conversion as Conversion
    from lexguess.diagnosis.explanation import Explanation as Explanation
    from lexguess.faults import Fault as Fault
    from lexguess.faults import LexguessError as LexguessError
    from lexguess.grammar.entries import Form as Form
    from lexguess.guessing.scoring import Confusion as Confusion
    from lexguess.harvesting.coverage import Coverage as Coverage
    from lexguess.harvesting.coverage import UnknownWord as UnknownWord
    from lexguess.harvesting.reports import Harvested as Harvested
    from lexguess.operations.evaluation import Evaluation as Evaluation
    from lexguess.operations.training import Training as Training
    from lexguess.paradigms.completion import Completion as Completion
    from lexguess.paradigms.completion import complete_tables as complete_tables
    from lexguess.paradigms.extraction import Cell as Cell
    from lexguess.paradigms.extraction import Member as Member
    from lexguess.paradigms.extraction import Paradigm as Paradigm
    from lexguess.paradigms.extraction import Variable as Variable
    from lexguess.paradigms.extraction import extract_paradigms as extract_paradigms
    from lexguess.paradigms.extraction import generalize_paradigms as generalize_paradigms
    from lexguess.project import Project as Project
    from lexguess.reading.inflection_tables import InflectionTable as InflectionTable
    from lexguess.reading.inflection_tables import read_inflection_tables as read_inflection_tables
    from lexguess.results import Candidate as Candidate
    from lexguess.results import Inflection as Inflection

# Each name is imported when it is first used, so that a command loads only what it needs.
_HOMES = {
    "Candidate": "results",
    "Cell": "paradigms.extraction",
    "Completion": "paradigms.completion",
    "Confusion": "guessing.scoring",
    "Conversion": "converting.reports",
    "Coverage": "harvesting.coverage",
    "Evaluation": "operations.evaluation",
    "Explanation": "diagnosis.explanation",
    "Fault": "faults",
    "Form": "grammar.entries",
    "Harvested": "harvesting.reports",
    "Inflection": "results",
    "InflectionTable": "reading.inflection_tables",
    "LexguessError": "faults",
    "Member": "paradigms.extraction",
    "Paradigm": "paradigms.extraction",
    "Project": "project",
    "Training": "operations.training",
    "UnknownWord": "harvesting.coverage",
    "Variable": "paradigms.extraction",
    "complete_tables": "paradigms.completion",
    "extract_paradigms": "paradigms.extraction",
    "generalize_paradigms": "paradigms.extraction",
    "read_inflection_tables": "reading.inflection_tables",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
