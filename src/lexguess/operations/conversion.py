"""Convert a headword list. An adopted grammar's class codes are its continuation classes."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from lexguess.converting.compounds import convert_all
from lexguess.converting.reports import Conversion, conversion_lexc, conversions
from lexguess.faults import did_you_mean
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexemes import Lexemes
from lexguess.lexc.editing import with_lines
from lexguess.operations.workspace import Workspace
from lexguess.reading.codes import normalise_code
from lexguess.reading.headwords import Headword, read_headwords
from lexguess.reading.text import source_name

TITLE = "Entries converted from"


def read_list(
    workspace: Workspace,
    path: Path,
    encoding: str | None,
    headword_column: str | None,
    class_column: str | None,
) -> list[Headword]:
    """Read a headword list whose class codes are the project's."""
    codes = _classes(workspace) if workspace.settings.grammar else workspace.converter.codes
    return read_headwords(
        path,
        encoding=encoding,
        headword_column=headword_column,
        class_column=class_column,
        known_codes=set(codes),
    )


def convert_list(workspace: Workspace, headwords: Sequence[Headword]) -> list[Conversion]:
    """Return a result for each inflection of a list, in its order."""
    if workspace.settings.grammar:
        return _convert_lemmas(workspace, headwords)
    lexicon = workspace.lexemes if workspace.settings.compounds else Lexemes()
    results = convert_all(workspace.converter, headwords, lexicon)
    return conversions(results, workspace.layout.relative)


def _classes(workspace: Workspace) -> dict[str, str]:
    return {normalise_code(name): name for name in workspace.inflector.classes}


def _convert_lemmas(workspace: Workspace, headwords: Sequence[Headword]) -> list[Conversion]:
    """Give each listed lemma its plainest stem in the class beside it, or say why it has none."""
    from lexguess.building.adopted_sources import headword_lexemes

    workspace.ensure("patterns", "citations")
    entries = {
        (lexeme.lemma, lexeme.entry.entry_class): str(lexeme.entry)
        for lexeme in headword_lexemes(workspace.grammar, headwords)
    }
    rows, classes = [], _classes(workspace)
    for headword in headwords:
        word, code, name = headword.word, headword.code, classes.get(headword.code, "")
        entry, problem = entries.get((word, name)), None
        if not code:
            problem = "it has no class."
        elif not name:
            hint = did_you_mean(code, list(classes.values()))
            problem = f'no continuation class is called "{code}".{hint}'
        elif not entry:
            problem = f"it fits no pattern of the class {name}."
        found = (entry,) if entry else ()
        rows.append(Conversion(headword.origin.line, word, name or code, found, problem, None))
    return rows


def converted_lexc(workspace: Workspace, rows: Iterable[Conversion], source: str) -> str:
    """Write each entry once, in the grammar's notation and under the lexicon that it belongs in."""
    title = f"{TITLE} {source_name(source)}."
    if not workspace.settings.grammar:
        alphabet = workspace.inflector.realiser.alphabet
        return conversion_lexc(((row, "") for row in rows), alphabet, title)
    entries = dict.fromkeys(Entry.parse(entry) for row in rows for entry in row.entries)
    return with_lines(f"! {title}", map(workspace.grammar.entry_line, entries))
