"""Write a project from inflection tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from lexguess.building.layout import SETTINGS, SOURCE_FOLDERS, disk_errors, is_project
from lexguess.faults import Fault, LexguessError, Origin
from lexguess.learning.files import LISTED, project_files
from lexguess.learning.grammar import Grammar, learn_grammar
from lexguess.learning.preparing import Prepared, prepare_tables, with_unlisted_cells
from lexguess.learning.provenance import RECORD, record_of
from lexguess.lexc.comments import Comment
from lexguess.lexc.escaping import escape
from lexguess.operations.templates import create_project
from lexguess.reading.annotations import GLOSS_NAMES, NO_ANNOTATION, NOTE_NAMES, Annotation
from lexguess.reading.features import is_features
from lexguess.reading.headword_columns import HEADWORD_NAMES
from lexguess.reading.inflection_tables import InflectionTable, TableFile, read_table_file
from lexguess.reading.keeping import has_same_files, set_aside
from lexguess.reading.table_editing import EditedTable
from lexguess.reading.text import source_name

HEADWORDS = "csv/headwords.csv"
AGAIN = "To keep a project's entries, use `lexguess teach TABLES` and `lexguess learn --again`."

_CELLS_SHOWN = 6
_PROJECT_PARTS = (*SOURCE_FOLDERS, "build", SETTINGS, "dodo.py", "README.md", RECORD)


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
        raise LexguessError(Origin(str(folder)).error(message + f" {AGAIN}" * is_project(folder)))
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
    files |= {RECORD: record_of(files)} | _annotated(files, file)
    if is_used:
        replaced = _replace_project(folder, files)
    else:
        create_project(folder, files)
        replaced = None
    doubts = _doubts(prepared.tables, len(grammar.listed), bool(grammar.models))
    return summary(grammar, prepared, replaced, (*doubts, *file.warnings, *prepared.warnings))


def summary(
    grammar: Grammar, prepared: Prepared, replaced: Path | None, warnings: tuple[Fault, ...]
) -> Learned:
    """Return what users are told of a learned grammar."""
    codes, entry_classes, morphophonemes = grammar.sizes()
    return Learned(
        tables=len(prepared.tables),
        codes=codes,
        entry_classes=entry_classes,
        morphophonemes=morphophonemes,
        listed=tuple(table.lemma for table in grammar.listed),
        filled=sum(map(len, prepared.filled.values())),
        empty=prepared.gaps,
        replaced=str(replaced) if replaced else None,
        warnings=warnings,
    )


def _annotated(files: dict[str, bytes], source: TableFile) -> dict[str, bytes]:
    """Return the files of the words, with the glosses and notes that their tables had."""
    said: dict[str, list[Annotation]] = defaultdict(list)
    for table, annotation in zip(source.tables, source.annotations, strict=True):
        said[table.name].append(annotation)
    if not any(map(any, source.annotations)):
        return {}
    headwords = EditedTable(files[HEADWORDS].decode("utf-8-sig"), HEADWORD_NAMES)
    for line, row in list(headwords.rows()):
        own = said[row["headword"]]
        gloss, note = own.pop(0) if own else NO_ANNOTATION
        headwords.set(line, GLOSS_NAMES, gloss)
        headwords.set(line, NOTE_NAMES, note)
    changed = {HEADWORDS: f"\ufeff{headwords.text()}".encode()}
    if LISTED in files:
        text = files[LISTED].decode()
        for lemma, own in said.items():
            if own and any(own[0]) and (at := text.find(f"\n{escape(lemma)}+")) >= 0:
                end = text.index("\n", at + 1)
                text = f"{text[:end]} ! {Comment(lemma, own[0])}{text[end:]}"
        changed[LISTED] = text.encode()
    return changed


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
