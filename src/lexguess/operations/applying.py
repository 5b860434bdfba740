"""Move the accepted entries into an adopted grammar's own files. Nothing else writes there."""

import os
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lexguess.backends.moves import Files, Move
from lexguess.faults import Fault
from lexguess.operations.saving import saving
from lexguess.operations.workspace import Workspace
from lexguess.reading.splicing import ExactFile, Insertion, Splice, replace_together


@dataclass(frozen=True)
class Applied:
    """An entry, and the line that it has in the grammar's files."""

    entry: str
    file: str
    line: int


@dataclass(frozen=True)
class Application:
    """What `apply` has done, or would do."""

    entries: list[Applied]
    diff: str
    warnings: list[Fault]
    """Why some entries stay in the project."""


def apply_entries(workspace: Workspace, dry_run: bool = False) -> Application:
    """Move the entries in `lexc/`. No file is replaced until the new text of all is on the disk.

    The grammar's files go first, so a power cut leaves an entry in both places and never in
    neither. The next call then finds it in the grammar, and does not add it again.
    """
    layout = workspace.layout
    with saving(layout):
        encoding = workspace.refresh().settings.encoding
        files = cache(lambda path: ExactFile(path, encoding))
        results = list(workspace.grammar.moves(files))
        moves = [result for result in results if isinstance(result, Move)]
        insertions: dict[Path, list[Insertion]] = defaultdict(list)
        for move in moves:
            insertions[move.file] += [move.place] if isinstance(move.place, Insertion) else []
        splices = {path: Splice(files(path), own) for path, own in sorted(insertions.items())}
        changed = [splice for splice in splices.values() if splice.numbers]
        contents = {splice.file: splice.content() for splice in changed}
        if not dry_run:
            replace_together(contents | _without(moves, files))
    entries = (
        Applied(str(move.lexeme.entry), str(move.file), _line(move, splices[move.file]))
        for move in moves
    )
    return Application(
        sorted(entries, key=lambda entry: (entry.file, entry.line)),
        "".join(splice.diff(os.path.relpath(splice.file.path)) for splice in changed),
        layout.localised(result for result in results if isinstance(result, Fault)),
    )


def _line(move: Move, splice: Splice) -> int:
    if isinstance(move.place, Insertion):
        return splice.numbers[move.place]
    before = (x for x in splice.numbers if x.line < move.place and x.column is None)
    return move.place + sum(1 + x.text.count("\n") for x in before)


def _without(moves: list[Move], files: Files) -> dict[ExactFile, bytes]:
    """Return the project's files without the lines that have moved."""
    gone: dict[ExactFile, set[int]] = defaultdict(set)
    for move in moves:
        gone[files(Path(move.lexeme.origin.file))].add(move.lexeme.origin.line)
    return {
        file: "".join(x for n, x in enumerate(file.lines, 1) if n not in own).encode(file.codec)
        for file, own in gone.items()
    }
