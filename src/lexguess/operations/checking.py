"""Look for all of a project's faults, the ones that a build has no time for included."""

from contextlib import suppress

from lexguess.faults import Fault, LexguessError, gathering
from lexguess.operations.entries import stale_comments
from lexguess.operations.misnamed import unread_files
from lexguess.operations.workspace import Workspace


def check_project(workspace: Workspace) -> list[Fault]:
    """Return the errors and warnings in the order of their files and lines."""
    layout = workspace.layout
    try:
        plan = workspace.plan
    except LexguessError as error:
        return list(error.faults)
    faults = list(unread_files(layout, workspace.grammar.outside_files()))
    with gathering(faults):
        workspace.ensure(*(name for name, step in plan.items() if step.finds_faults))
    faults += workspace.warnings()
    with gathering(faults):
        faults += workspace.grammar.gaps()
    with suppress(LexguessError):  # The build has said why the lexicon cannot be read.
        faults += stale_comments(workspace)
    return layout.localised(faults)
