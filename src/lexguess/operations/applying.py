"""Move the accepted entries into an adopted grammar's own files. Nothing else writes there."""

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from lexguess.backends.moves import Files, Move, OwnTable
from lexguess.faults import Fault, Origin
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.exceptions import is_listed
from lexguess.lexc.comments import Comment
from lexguess.operations.editing import Editor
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
        editor, grammar = Editor(workspace), workspace.grammar
        exceptions = grammar.inflector.exceptions
        # The line of such an entry alone would give the grammar forms that a speaker has denied.
        results = [
            result
            for result in grammar.moves(files)
            if isinstance(result, Fault) or result.lexeme.entry not in exceptions
        ]
        results += _exceptional_moves(editor, files)
        moves = [result for result in results if isinstance(result, Move)]
        insertions: dict[Path, list[Insertion]] = defaultdict(list)
        for move in moves:
            insertions[move.file] += [move.place] if isinstance(move.place, Insertion) else []
            insertions[move.file] += move.more
        splices = {path: Splice(files(path), own) for path, own in sorted(insertions.items())}
        changed = [splice for splice in splices.values() if splice.numbers]
        contents = {splice.file: splice.content() for splice in changed}
        if not dry_run:
            lines = [move for move in moves if not is_listed(move.lexeme.entry)]
            replace_together(contents | _without(lines, files))
            for move in moves:
                if move.lexeme.entry in exceptions:
                    editor.set_exceptions(move.lexeme.entry, {})
            editor.flush().commit()
    entries = (
        Applied(str(x.becomes or x.lexeme.entry), str(x.file), _line(x, splices[x.file]))
        for x in moves
    )
    return Application(
        sorted(entries, key=lambda entry: (entry.file, entry.line)),
        "".join(splice.diff(os.path.relpath(splice.file.path)) for splice in changed),
        layout.localised(result for result in results if isinstance(result, Fault)),
    )


def _exceptional_moves(editor: Editor, files: Files) -> Iterator[Move | Fault]:
    grammar, root, words = editor.workspace.grammar, editor.workspace.layout.root, []
    exceptions = grammar.inflector.exceptions
    lexemes: dict[Entry, Lexeme] = {}
    for lexeme in grammar.lexemes if exceptions else ():
        if lexeme.entry in exceptions:
            lexemes.setdefault(lexeme.entry, lexeme)
    for entry, lexeme in lexemes.items():
        if not editor.is_own(lexeme):
            message = f'the exceptions of "{entry}" stay here: change its line yourself'
            yield exceptions[entry].origin.warning(f"{message}, {lexeme.origin}.")
            continue
        annotation = editor.annotation(lexeme)
        comment = str(Comment(lexeme.lemma, annotation)) if any(annotation) else ""
        origin = Origin(str(root / lexeme.origin.file), lexeme.origin.line)
        forms = grammar.inflector.table(entry, True)
        words.append(OwnTable(replace(lexeme, origin=origin), forms, comment))
    yield from grammar.table_moves(files, words) if words else ()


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
