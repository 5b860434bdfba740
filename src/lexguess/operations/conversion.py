"""Read a headword list, and write the entries that it converts to."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from lexguess.converting.reports import Conversion
from lexguess.faults import LexguessError
from lexguess.lexc import editing
from lexguess.operations.outputs import changing, entries_text, is_in_lexicon
from lexguess.operations.workspace import Workspace
from lexguess.reading.headwords import Headword, read_headwords
from lexguess.reading.keeping import Output
from lexguess.reading.text import read_as_written, source_name

_TITLE = "Entries converted from"


class HeadwordFile(NamedTuple):
    """A list of headwords, with what the user has said about how to read it."""

    path: Path
    encoding: str | None = None
    headword_column: str | None = None
    class_column: str | None = None

    @property
    def has_columns(self) -> bool:
        """The user has named a column, so it can be nothing but such a list."""
        return bool(self.headword_column or self.class_column)

    def read(self, workspace: Workspace) -> list[Headword]:
        """Read the list, whose class codes are the project's."""
        parts = {x.lower() for names in workspace.settings.parts_of_speech.values() for x in names}
        codes = set(workspace.grammar.codes)
        return read_headwords(**self._asdict(), known_codes=codes, known_parts=parts)


class Saved(NamedTuple):
    """What became of the file that was in the place of the entries."""

    others: int = 0
    """How many of its entries stay, though they are not from this list."""
    copy: Path | None = None


def converted_lexc(
    workspace: Workspace, rows: Iterable[Conversion], source: str, path: Path | None = None
) -> str:
    """Write each entry once, under a title that names the list."""
    lexc = workspace.grammar.converted_text(rows, f"{_TITLE} {source_name(source)}.")
    return entries_text(workspace, lexc, path)


def save_conversion(
    workspace: Workspace, rows: Sequence[Conversion], source: str, path: Path
) -> Saved:
    """Write the entries in place of those last converted. All other lines of LEXC there stay."""
    text = converted_lexc(workspace, rows, source, path)
    lines = editing.entry_lines(text)
    parts = list(map("\t".join, lines))
    with changing(workspace, path):
        output = Output(path, "convert")
        old = None if output.is_own else _earlier_lexc(workspace, output)
        if old is None:
            return Saved(copy=output.replace(text, parts))
        # Without a receipt, a converted line can only be told by its looks.
        is_unsure = not output.has_receipt and f"! {_TITLE}" in old
        codes, wanted = {*workspace.grammar.codes, *(row.code for row in rows)}, set(lines)

        def is_outdated(sublexicon: str, line: str) -> bool:
            is_own = output.made(f"{sublexicon}\t{line}") or (
                is_unsure and _names_code(line, codes)
            )
            return is_own and (sublexicon, line) not in wanted

        rest = editing.without_entries(old, is_outdated)
        keys = editing.line_keys(rest)
        new = [line for line in lines if editing.line_key(*line) not in keys]
        merged = editing.with_symbols_of(editing.with_lines(rest, new), text) if new else rest
        undoes_edit = any(output.made("\t".join(line)) for line in new)
        is_complete = not undoes_edit and not (is_unsure and merged != old)
        others = sum(line not in wanted for line in editing.entry_lines(rest))
        return Saved(others, output.merge(merged, [text, *parts], is_complete))


def _earlier_lexc(workspace: Workspace, output: Output) -> str | None:
    try:
        text = read_as_written(output.path, workspace.settings.encoding)
    except LexguessError:
        return None
    return text if is_in_lexicon(workspace, output.path) or editing.has_sublexicon(text) else None


def _names_code(line: str, codes: Collection[str]) -> bool:
    """Tell whether a line's comment is a headword and its class code."""
    words = line.partition("; ! ")[2].split()
    return any(" ".join(words[start:]) in codes for start in range(1, len(words)))
