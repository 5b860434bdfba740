"""Read the words that the ranking is trained on, or measured against."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from lexguess.faults import Fault, LexguessError, Origin, renamed
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.symbols import split_tags
from lexguess.operations.conversion import HeadwordFile
from lexguess.operations.workspace import Workspace
from lexguess.reading.inflection_tables import TableFile, read_table_file, tags
from lexguess.reading.text import STANDARD_INPUT, read_bytes


@dataclass(frozen=True)
class Dictionary:
    """The entries of the headwords that have a class of their own."""

    lexemes: Sequence[Lexeme]
    problems: Sequence[Fault] = ()
    """A warning for each such headword that gives no entry."""


_Words = Dictionary | TableFile


def read_dictionary(workspace: Workspace, file: HeadwordFile) -> Dictionary:
    """Read a headword list, or entries in the grammar's own notation. It must give an entry."""
    grammar = workspace.grammar
    listed = None if file.has_columns else grammar.listed_lexemes(file.path, file.encoding)
    found = _converted(workspace, file) if listed is None else Dictionary(listed)
    if not found.lexemes:
        message = f"no headword here has a {grammar.code_name} that gives an entry."
        raise LexguessError(Origin(str(file.path)).error(message), *found.problems[:3])
    return found


def _converted(workspace: Workspace, file: HeadwordFile) -> Dictionary:
    grammar, compounds = workspace.grammar, workspace.settings.compounds
    by_parts = {"", *compounds.last_part, *compounds.both_parts} if compounds else set()
    own = [headword for headword in file.read(workspace) if headword.code not in by_parts]
    lexemes, problems = [], []
    for headword, row in zip(own, grammar.convert(own, alone=True), strict=True):
        for entry in map(Entry.parse, row.entries):
            lexemes.append(Lexeme(entry, grammar.inflector.lemmas(entry)[0], headword.origin))
        if not row.entries:
            problems.append(headword.origin.warning(f"{headword}: {row.problem}"))
    return Dictionary(lexemes, problems)


def read_dictionary_or_tables(workspace: Workspace, file: HeadwordFile) -> _Words:
    """Read a file as the one or the other, whichever it is."""
    path, encoding, *_ = file
    if file.has_columns:
        return read_dictionary(workspace, file)
    if path.is_file():
        return _either(workspace, path, encoding)
    # A pipe can be read only once.
    with TemporaryDirectory(prefix="lexguess-") as folder:
        copy = Path(folder) / "words"
        copy.write_bytes(read_bytes(path))
        names = str(copy), STANDARD_INPUT if str(path) == "-" else str(path)
        try:
            words = _either(workspace, copy, encoding)
        except LexguessError as error:
            raise LexguessError(*renamed(error.faults, *names)) from None
    if isinstance(words, Dictionary):
        return replace(words, problems=renamed(words.problems, *names))
    return replace(words, warnings=renamed(words.warnings, *names))


def _either(workspace: Workspace, path: Path, encoding: str | None) -> _Words:
    try:
        return read_dictionary(workspace, HeadwordFile(path, encoding))
    except LexguessError as error:
        as_list = error
    try:
        file = read_table_file(path, encoding)
    except LexguessError as error:
        # The reader that the file was meant for has less to say against it.
        is_closer = error.faults[0].line and len(error.faults) < len(as_list.faults)
        raise (error if is_closer else as_list) from None
    # Nearly any table can be read as a spreadsheet of forms.
    cells = {tags(features) for table in file.tables for features, _ in table.cells}
    has_tags = any(workspace.grammar.tags.issuperset(split_tags(cell)) for cell in cells)
    has_rows = file.is_triples and any(t.lemma and len(t.cells) > 1 for t in file.tables)
    cited = sum(any(form == t.lemma for _, form in t.cells) for t in file.tables if t.cells[1:])
    if has_tags or has_rows or 2 * cited > len(file.tables):
        return file
    raise as_list
