"""Edit the lexicon wherever its entries stand: in `lexc/`, in headword tables, or as exceptions."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from lexguess.building.layout import EXCEPTIONS
from lexguess.faults import LexguessError, Origin
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.exceptions import COLUMNS, LACKING, Cells, is_listed
from lexguess.learning.provenance import GENERATED, RECORD, checksums, read_record, record_text
from lexguess.lexc.comments import Comment, split_comment
from lexguess.lexc.editing import respelt, with_lines
from lexguess.operations.accepting import ACCEPTED, TITLE
from lexguess.operations.entries import TAUGHT, Annotations
from lexguess.operations.saving import Change, saving
from lexguess.operations.templates import NO_PROJECT, is_stand_in
from lexguess.operations.workspace import Workspace
from lexguess.reading.annotations import GLOSS_NAMES, NOTE_NAMES, Annotation
from lexguess.reading.headword_columns import CLASS_NAMES, HEADWORD_NAMES
from lexguess.reading.table_editing import EditedTable
from lexguess.reading.text import compose
from lexguess.reading.workbook_editing import without_rows

_TITLES = {
    ACCEPTED: TITLE,
    TAUGHT: "! Entries whose whole table a speaker has confirmed. This file is yours to edit.",
}
_ONE_ELEMENT = re.compile(r"\s*<([\w:-]+)[ >].*</\1>\s*")
_TEXT_TABLES = (".csv", ".tsv")


class Editor:
    """Gathers edits. Each names a place as it was before any of them, and `flush` joins them."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self._grammar = workspace, workspace.grammar
        self.change = Change(workspace.layout, workspace.settings.encoding)
        self.annotation = Annotations(workspace)
        self._tables: dict[str, EditedTable] = {}
        self._lines: dict[str, list[str | None]] = {}
        self._added: dict[str, list[tuple[str, str]]] = {}
        self._gone: dict[Origin, set[Entry]] = {}
        self._sheet_rows: dict[str, set[int]] = {}

    def table(self, file: str, columns: Sequence[str] = HEADWORD_NAMES) -> EditedTable:
        """Return a CSV table of the project, to be edited."""
        if file not in self._tables:
            self._tables[file] = EditedTable(self.change.text(file), columns)
        return self._tables[file]

    def lines(self, file: str) -> list[str | None]:
        """Return the lines of a text file, to be edited. None stands for a deleted one."""
        if file not in self._lines:
            self._lines[file] = list(self.change.text(file).split("\n"))
        return self._lines[file]

    def is_own(self, lexeme: Lexeme) -> bool:
        """Tell whether an entry stands in a file of the project, and not of an adopted grammar."""
        path = self.workspace.layout.root / lexeme.origin.file
        is_adopted = path in self._grammar.outside_files()
        return not is_adopted and str(Path(lexeme.origin.file).parent) in ("csv", "lexc")

    def add(self, file: str, lexeme: Lexeme, annotation: Annotation, line: str = "") -> None:
        """Put an entry at the end of its sublexicon. `line` is given if its class is new."""
        sublexicon, spelt = self._grammar.entry_line(lexeme.entry)
        comment = Comment(lexeme.lemma, annotation)
        self._added.setdefault(file, []).append((sublexicon, f"{line or spelt} ! {comment}"))

    def set_exceptions(
        self, entry: Entry, cells: Cells, annotation: Annotation | None = None
    ) -> None:
        """Replace an entry's rows in the table of exceptions."""
        if not (cells or annotation or self.change.text(EXCEPTIONS)):
            return
        table = self.table(EXCEPTIONS, COLUMNS)
        table.delete([line for line, row in table.rows() if compose(row["entry"]) == str(entry)])
        rows = [{"TAGS": tags, "FORM": f} for tags in cells for f in cells[tags] or [LACKING]]
        if annotation and any(annotation):
            rows[:1] = [next(iter(rows), {}) | {"GLOSS": annotation.gloss, "NOTE": annotation.note}]
        table.append({"ENTRY": str(entry)} | row for row in rows)

    def annotate(self, lexeme: Lexeme, annotation: Annotation) -> None:
        """Give an entry a gloss or a note, where it stands if that can hold them."""
        self.set_annotation(lexeme, annotation.over(self.annotation(lexeme)))

    def set_annotation(self, lexeme: Lexeme, new: Annotation) -> None:
        """Replace an entry's gloss and its note, though with nothing."""
        if new == self.annotation(lexeme):
            return
        file, number = lexeme.origin.file, lexeme.origin.line
        is_apart = any(self.annotation.apart.get(str(lexeme.entry), ()))
        suffix = Path(file).suffix.lower() if self.is_own(lexeme) and not is_apart else ""
        if suffix == ".lexc":
            code, comment = split_comment(self.lines(file)[number - 1] or "")
            comment = Comment(lexeme.lemma, new, comment.evidence)
            self.lines(file)[number - 1] = f"{code} ! {comment}"
        elif suffix in _TEXT_TABLES and file != EXCEPTIONS and self.table(file).has_header:
            self.table(file).set(number, GLOSS_NAMES, new.gloss)
            self.table(file).set(number, NOTE_NAMES, new.note)
        else:
            own = self._grammar.inflector.exceptions.get(lexeme.entry)
            self.set_exceptions(lexeme.entry, own.cells if own else {}, new)

    def respell(self, lexeme: Lexeme, line: str) -> None:
        """Give an entry in `lexc/` another stem and class. The rest of its line stays."""
        lines, at = self.lines(lexeme.origin.file), lexeme.origin.line - 1
        lines[at] = respelt(lines[at] or "", lexeme.entry, line)
        if lines[at] is None:
            raise LexguessError(lexeme.origin.error("put this entry's stem and class on one line."))

    def set_codes(self, origin: Origin, codes: Sequence[str]) -> None:
        """Give a headword other class codes."""
        is_table = Path(origin.file).suffix.lower() in _TEXT_TABLES
        if not (is_table and self.table(origin.file).has_header):
            message = "the class codes must change. Save this list as CSV, with a header."
            raise LexguessError(origin.error(message))
        self.table(origin.file).set(origin.line, CLASS_NAMES, ", ".join(codes))

    def rename_exceptions(self, old: Entry, new: Entry) -> None:
        """Drop an entry's exceptions, which its `new` entry does not need. A gloss there stays."""
        if old in self._grammar.inflector.exceptions or str(old) in self.annotation.apart:
            self.set_exceptions(old, {})
            self.set_exceptions(new, {}, self.annotation.apart.get(str(old)))

    def remove(self, lexeme: Lexeme) -> None:
        """Take an entry out of its file, with its exceptions. Others on its line stay."""
        file, number = lexeme.origin.file, lexeme.origin.line
        suffix = Path(file).suffix.lower()
        if not self.is_own(lexeme):
            message = f'"{lexeme.entry}" is the adopted grammar\'s own. Delete this line yourself.'
            raise LexguessError(lexeme.origin.error(message))
        self.set_exceptions(lexeme.entry, {})
        self._gone.setdefault(lexeme.origin, set()).add(lexeme.entry)
        if file == EXCEPTIONS:
            return
        if suffix in _TEXT_TABLES:
            self.table(file).delete([number])
        elif suffix == ".xlsx":
            self._sheet_rows.setdefault(file, set()).add(number)
        elif is_listed(lexeme.entry):
            self._remove_listed(lexeme)
        elif suffix == ".ods" or not self._is_whole_line(file, number):
            message = f'lexguess cannot take "{lexeme.entry}" out of this file. Delete it yourself.'
            raise LexguessError(lexeme.origin.error(message))
        else:
            self.lines(file)[number - 1] = None

    def _remove_listed(self, lexeme: Lexeme) -> None:
        own = self._grammar.inflector.exceptions[lexeme.entry]
        for number in own.lines:
            self.lines(lexeme.origin.file)[number - 1] = None

    def _is_whole_line(self, file: str, number: int) -> bool:
        if (line := self.lines(file)[number - 1]) is None:
            return True
        if file.lower().endswith(".lexc"):
            code = split_comment(line)[0]
            return (
                code.endswith(";") and " " in " ".join(code[:-1].split()) and "LEXICON" not in code
            )
        return bool(_ONE_ELEMENT.fullmatch(line)) or not line.lstrip().startswith(("<", "\\"))

    def forget_expected(self, lemma: str, gone: Collection[Form], new: Collection[Form]) -> None:
        """Take out a word's expected forms that are `gone`, and the forbidden that are `new`."""
        layout = self.workspace.layout
        for path in layout.tables("forms"):
            file = layout.relative(str(path))
            if path.suffix.lower() in _TEXT_TABLES and lemma in compose(self.change.text(file)):
                table = self.table(file, ("ANALYSIS", "FORM"))
                for line, row in list(table.rows()):
                    analysis, form = compose(row["analysis"]), compose(row["form"])
                    cell = Form(analysis.replace(lemma, "", 1), form.removeprefix("*").strip())
                    if lemma in analysis and cell in (new if form[:1] == "*" else gone):
                        table.delete([line])

    def flush(self) -> Change:
        """Write the edits so far into the change."""
        self._keep_neighbours()
        for file, table in self._tables.items():
            self.change.write(file, table.text())
        for file, lines in self._lines.items():
            self.change.write(file, "\n".join(line for line in lines if line is not None))
        for file, added in self._added.items():
            self.change.write(file, with_lines(self.change.text(file) or _TITLES[file], added))
        for file, rows in self._sheet_rows.items():
            path = self.workspace.layout.root / file
            self.change.put(file, without_rows(path, rows))
        self._delete_emptied()
        self._tables, self._lines, self._added, self._gone, self._sheet_rows = {}, {}, {}, {}, {}
        return self.change

    def _delete_emptied(self) -> None:
        """A file of listed words or exceptions goes with its last one, unless it has comments."""
        layout, change = self.workspace.layout, self.change
        listed = layout.relative(str(layout.listed))
        if change.new.get(listed) and not re.search("[:!]", change.text(listed).partition("\n")[2]):
            change.put(listed, None)
        if change.new.get(EXCEPTIONS) and "\n" not in change.text(EXCEPTIONS).strip():
            change.put(EXCEPTIONS, None)

    def _keep_neighbours(self) -> None:
        """A row may give several entries. Those that are not removed get lines of their own."""
        lexemes, lines = self._grammar.lexemes, {origin.line for origin in self._gone}
        for number, line in enumerate(lexemes.lines if lines else ()):
            if line in lines:
                lexeme = lexemes[number]
                if lexeme.entry not in self._gone.get(lexeme.origin, [lexeme.entry]):
                    self.add(ACCEPTED, lexeme, self.annotation(lexeme))

    def track(self) -> None:
        """Note in a learned project's record which lines of its grammar are lexguess's own."""
        change = self.change
        if names := [name for name in GENERATED if change.new.get(name)]:
            record = read_record(change.text(RECORD))
            for name in names:
                old, new = (checksums(name, t) for t in (change.old_text(name), change.text(name)))
                record[name] = (record[name] - (old - new)) | (new - old) if name in record else new
            change.write(RECORD, record_text(record))

    def full_table(self, lexemes: Iterable[Lexeme]) -> set[Form]:
        """Return all the forms of some entries that an expected form can be."""
        has_rows = bool(self.workspace.layout.tables("forms"))
        return {form for x in lexemes for form in self._grammar.inflector.table(x.entry, has_rows)}


@contextmanager
def editing(workspace: Workspace) -> Iterator[Editor]:
    """Edit the lexicon as it is now. The edits reach the disk together, or not at all."""
    if is_stand_in(workspace.layout.root):
        raise LexguessError(NO_PROJECT)
    with saving(workspace.layout):
        editor = Editor(workspace.reread())
        yield editor
        editor.flush()
        editor.track()
        editor.change.commit()
