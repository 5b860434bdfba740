"""Look for all of a project's faults, the ones that a build has no time for included."""

import json

from lexguess.building.plan import PUBLISHED
from lexguess.diagnosis.gaps import check_blocked, check_unused_classes
from lexguess.faults import Fault, LexguessError
from lexguess.operations.misnamed import unread_files
from lexguess.operations.workspace import Workspace


def check_project(workspace: Workspace) -> list[Fault]:
    """Return the errors and warnings in the order of their files and lines."""
    layout = workspace.layout
    try:
        plan = workspace.plan
    except LexguessError as error:
        return list(error.faults)
    faults = list(unread_files(layout))
    try:
        workspace.ensure(*(name for name in plan if name not in (*PUBLISHED, "guesser")))
    except LexguessError as error:
        faults += error.faults
    faults += workspace.warnings()
    if not workspace.stale("tables", "rules", "patterns"):
        try:
            faults += _gaps(workspace)
        except LexguessError as error:
            faults += error.faults
    return layout.localised(faults)


def _gaps(workspace: Workspace) -> list[Fault]:
    grammar = workspace.grammar
    if workspace.settings.grammar:
        from lexguess.building.adopted_checks import adopted_gaps

        return adopted_gaps(workspace)
    lexemes = [] if workspace.stale(*workspace.record_steps) else list(workspace.lexemes)
    used = {lexeme.entry.entry_class for lexeme in lexemes}
    stems = json.loads((workspace.layout.work / "sample-stems.json").read_bytes())
    unused = {name: samples for name, samples in stems.items() if name not in used}
    return [
        *check_unused_classes(grammar.inflector, grammar.affixes, unused),
        *check_blocked(grammar.inflector, lexemes),
    ]
