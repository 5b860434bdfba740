"""Write a project from inflection tables."""

import os
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from lexguess.building.layout import SETTINGS, SOURCE_FOLDERS, disk_errors
from lexguess.faults import Fault, LexguessError, Origin
from lexguess.learning.files import project_files
from lexguess.learning.grammar import learn_grammar
from lexguess.learning.preparing import prepare_tables, with_unlisted_cells
from lexguess.operations.templates import create_project
from lexguess.reading.features import is_features
from lexguess.reading.inflection_tables import read_table_file
from lexguess.reading.text import source_name

_PROJECT_PARTS = (*SOURCE_FOLDERS, "build", SETTINGS, "dodo.py", "README.md")


@dataclass(frozen=True)
class Learned:
    """What `learn` made of some inflection tables."""

    tables: int
    codes: int
    entry_classes: int
    morphophonemes: int
    listed: tuple[str, ...]
    """The lemmas of the tables that no pattern can express."""
    filled: int
    empty: int
    """The cells that have no form, in the tables and so in the project."""
    replaced: str | None
    """The folder that an earlier project's files were moved to."""
    warnings: tuple[Fault, ...]


def learn_project(
    source: Path, folder: Path, complete: bool, force: bool, encoding: str | None
) -> Learned:
    """Write the project of the tables in `source`. Only with `force` may `folder` have files."""
    with disk_errors(folder):
        is_used = folder.exists() and any(path.name[0] != "." for path in folder.iterdir())
    if is_used and not force:
        message = "the folder has files in it already. Name a new or an empty one, or give --force."
        raise LexguessError(Origin(str(folder)).error(message))
    file = read_table_file(source, encoding)
    if len(file.tables) == 1 and ";" in file.tables[0].name and is_features(file.tables[0].name):
        message = "there is a header, but no inflection table below it."
        raise LexguessError(file.tables[0].origin.error(message))
    # A list of triples may simply leave out the forms that are not known.
    is_open = complete and file.is_triples and not file.gaps
    tables = list(with_unlisted_cells(file.tables)) if is_open else file.tables
    prepared = prepare_tables(tables, complete)
    if not prepared.tables:
        raise LexguessError(Origin(str(source)).error("no table has a form in any cell."))
    grammar = learn_grammar(prepared.tables)
    files = project_files(grammar, prepared, source_name(source))
    if is_used:
        replaced = _replace_project(folder, files)
    else:
        create_project(folder, files)
        replaced = None
    return Learned(
        tables=len(prepared.tables),
        codes=len(grammar.models),
        entry_classes=len(grammar.classes),
        morphophonemes=len(grammar.morphophonemes.variants | grammar.morphophonemes.prefix_letters),
        listed=tuple(table.lemma for table in grammar.listed),
        filled=sum(map(len, prepared.filled.values())),
        empty=prepared.gaps,
        replaced=str(replaced) if replaced else None,
        warnings=tuple(prepared.warnings),
    )


def _replace_project(folder: Path, files: dict[str, bytes]) -> Path | None:
    """Put a project in a folder that has files. Return where those in its way were moved."""
    with disk_errors(folder), TemporaryDirectory(prefix=".draft-", dir=folder) as draft:
        create_project(Path(draft), files)
        old = [name for name in _PROJECT_PARTS if os.path.lexists(folder / name)]
        kept = next(path for n in count(1) if not (path := folder / f"replaced-{n}").exists())
        for name in old:
            kept.mkdir(exist_ok=True)
            (folder / name).rename(kept / name)
        for path in Path(draft).iterdir():
            path.rename(folder / path.name)
    return kept if old else None
