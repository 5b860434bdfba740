"""Write a project from inflection tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from lexguess.building.layout import SETTINGS, SOURCE_FOLDERS, disk_errors
from lexguess.faults import Fault, LexguessError, Origin
from lexguess.learning.files import project_files
from lexguess.learning.grammar import learn_grammar
from lexguess.learning.preparing import prepare_tables, with_unlisted_cells
from lexguess.operations.templates import create_project
from lexguess.reading.features import is_features
from lexguess.reading.inflection_tables import InflectionTable, TableFile, read_table_file
from lexguess.reading.keeping import has_same_files, set_aside
from lexguess.reading.text import source_name

_CELLS_SHOWN = 6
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
    tables = list(_opened(file)) if is_open else file.tables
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
        warnings=(
            *_doubts(prepared.tables, len(grammar.listed), bool(grammar.models)),
            *file.warnings,
            *prepared.warnings,
        ),
    )


def _opened(file: TableFile) -> Iterator[InflectionTable]:
    """Give each table its unlisted cells to fill, but none that its word is said to lack."""
    for number, table in enumerate(with_unlisted_cells(file.tables)):
        cells = (cell for cell in table.cells if cell[1] or (number, cell[0]) not in file.lacking)
        yield replace(table, cells=tuple(cells))


def _doubts(tables: Sequence[InflectionTable], listed: int, has_classes: bool) -> Iterator[Fault]:
    """Warn of a result that a misread file would give, and show how the first table was read."""
    if has_classes and 2 * listed <= len(tables):
        return
    first = tables[0]
    cells = ", ".join(f'{cell} "{form}"' for cell, form in first.cells[:_CELLS_SHOWN])
    if more := first.cells[_CELLS_SHOWN:]:
        cells += f" and {len(more):,} more"
    outcome = f"{listed:,} of {len(tables):,} words fit no class"
    yield first.origin.warning(
        f"{outcome if has_classes else 'no class was learned'}, so the file may have been "
        f'misread. The first table was read as the word "{first.lemma}" with the cells {cells}. '
        "If that is wrong, give each word a row and each cell a column, or name the columns "
        "lemma, form and features."
    )


def _replace_project(folder: Path, files: dict[str, bytes]) -> Path | None:
    """Put a project in a folder that has files. Return where those in its way were moved."""
    with disk_errors(folder), TemporaryDirectory(prefix=".draft-", dir=folder) as draft:
        create_project(Path(draft), files)
        if has_same_files(folder, Path(draft), [p for p in _PROJECT_PARTS if p != "build"]):
            return None
        kept = set_aside(folder, _PROJECT_PARTS)
        for path in Path(draft).iterdir():
            path.rename(folder / path.name)
    return kept
