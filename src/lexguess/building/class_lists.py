"""Convert for an adopted grammar, whose class codes are its own continuation classes."""

from collections.abc import Iterable
from pathlib import Path

from lexguess.building.accepting import insert_lines
from lexguess.building.adopted_sources import listed_lexemes
from lexguess.building.workspace import Workspace
from lexguess.converting.reports import Conversion
from lexguess.faults import did_you_mean
from lexguess.grammar.entries import Entry
from lexguess.reading.codes import normalise_code
from lexguess.reading.headwords import read_headwords


def convert_lemmas(workspace: Workspace, path: Path, encoding: str | None) -> list[Conversion]:
    """Give each listed lemma its plainest stem in the class beside it, or say why it has none."""
    workspace.ensure("patterns", "citations")
    classes = {normalise_code(name): name for name in workspace.inflector.classes}
    entries = {
        (lexeme.lemma, lexeme.entry.entry_class): str(lexeme.entry)
        for lexeme in listed_lexemes(workspace.grammar, path, encoding)
    }
    rows = []
    for headword in read_headwords(path, encoding=encoding, known_codes=set(classes)):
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


def lemmas_lexc(workspace: Workspace, rows: Iterable[Conversion], title: str) -> str:
    """Write each entry once, in the grammar's notation and under the lexicon that it belongs in."""
    sections: dict[str, list[str]] = {}
    for entry in dict.fromkeys(entry for row in rows for entry in row.entries):
        sublexicon, line = workspace.grammar.entry_line(Entry.parse(entry))
        sections.setdefault(sublexicon, []).append(line)
    lines = [f"! {title}"]
    for sublexicon, new in sections.items():
        insert_lines(lines, sublexicon, new)
    return "\n".join(lines) + "\n"
