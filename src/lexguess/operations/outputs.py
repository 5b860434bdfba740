"""Refuse, before the work begins, an output that would harm a project or never be read."""

import os
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from lexguess.building.layout import is_project
from lexguess.operations.saving import saving
from lexguess.operations.workspace import Workspace
from lexguess.reading.keeping import check_writable
from lexguess.reading.text import file_error


def check_table_output(workspace: Workspace, path: Path) -> None:
    """Refuse a place for a report or a review table."""
    _refuse_source(workspace, path)
    if path.suffix.lower() == ".lexc" and _place_in_lexc(workspace, path):
        raise file_error(str(path), "this table would be read as LEXC. Give it a name in .csv.")
    check_writable(path)


def check_lexc_output(workspace: Workspace, path: Path) -> None:
    """Refuse a place for entries."""
    if not is_in_lexicon(workspace, path):
        _refuse_source(workspace, path)
        place = _place_in_lexc(workspace, path)
        if len(place) > 1:
            message = "nothing in a subfolder of lexc/ reaches the lexicon. Write to lexc/ itself."
            raise file_error(str(path), message)
        if place and path.suffix.lower() != ".lexc":
            raise file_error(str(path), "a file in lexc/ is read only if its name ends in .lexc.")
        if place and path.name[0] in ".~#":
            message = f'a file in lexc/ is not read if its name begins with "{path.name[0]}".'
            raise file_error(str(path), message)
    check_writable(path)


def is_in_lexicon(workspace: Workspace, path: Path) -> bool:
    """Tell whether a path is one of the files in `lexc/` that the build reads."""
    return _real(path) in map(_real, workspace.layout.written_files())


def entries_text(workspace: Workspace, lexc: str, path: Path | None) -> str:
    """Return entries as a file there needs them: LEXC in `lexc/`, and else ready to paste."""
    stays = path and (is_in_lexicon(workspace, path) or _place_in_lexc(workspace, path))
    return lexc if stays else workspace.grammar.for_pasting(lexc)


def changing(workspace: Workspace, path: Path) -> AbstractContextManager[None]:
    """Keep other commands from saving in a file of the lexicon while it is read and replaced."""
    return saving(workspace.layout) if is_in_lexicon(workspace, path) else nullcontext()


def _refuse_source(workspace: Workspace, path: Path) -> None:
    sources = [*workspace.layout.sources(), *workspace.grammar.outside_files()]
    if _real(path) in map(_real, sources):
        message = "this is a part of the grammar, and would be lost. Choose another name."
        raise file_error(str(path), message)


def _place_in_lexc(workspace: Workspace, path: Path) -> tuple[str, ...]:
    """Return the parts of a path below the `lexc/` of this project or of another."""
    own = _real(workspace.layout.root / "lexc")
    for spelling in _real(path), Path(os.path.normpath(path.absolute())):
        for folder in spelling.parents if str(path) != "-" else ():
            if folder == own or (folder.name == "lexc" and is_project(folder.parent)):
                return spelling.relative_to(folder).parts
    return ()


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))
