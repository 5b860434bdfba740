"""Show the rows and rules behind a word, an analysis or an entry."""

from dataclasses import replace

from lexguess.diagnosis.explanation import Explanation
from lexguess.operations.workspace import Workspace


def explain(workspace: Workspace, query: str, tags: str, form: str | None) -> Explanation:
    """Explain a word, an analysis, or an entry with tags or a form."""
    found = workspace.grammar.explain(query, tags, form)
    short = workspace.layout.relative
    paths = tuple(
        replace(
            path,
            rows=tuple(replace(row, file=short(row.file)) for row in path.rows),
            problem=path.problem and short(path.problem),
        )
        for path in found.paths
    )
    return Explanation(query, paths, found.problem and short(found.problem))
