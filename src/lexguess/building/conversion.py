"""Convert a headword list. An adopted grammar's class codes are its continuation classes."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from lexguess.building.accepting import insert_lines
from lexguess.building.adopted_sources import headword_lexemes
from lexguess.building.workspace import Workspace
from lexguess.converting.compounds import convert_all
from lexguess.converting.converter import Converter
from lexguess.converting.reports import Conversion, conversion_lexc, conversions
from lexguess.faults import did_you_mean
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexemes import Lexemes
from lexguess.reading.codes import normalise_code
from lexguess.reading.headwords import Headword, read_headwords


def convert_file(
    workspace: Workspace,
    path: Path,
    encoding: str | None,
    headword_column: str | None,
    class_column: str | None,
) -> list[Conversion]:
    """Return a result for each inflection of a list, in its order."""
    with workspace.layout.reporting():
        grammar, settings = workspace.grammar, workspace.settings
        read = partial(
            read_headwords,
            path,
            encoding=encoding,
            headword_column=headword_column,
            class_column=class_column,
        )
        if settings.grammar:
            classes = {normalise_code(name): name for name in grammar.inflector.classes}
            return _convert_lemmas(workspace, read(known_codes=set(classes)), classes)
        rows = grammar.patterns.rows
        converter = Converter(workspace.converter, rows, grammar.inflector, settings)
        headwords = read(known_codes=set(converter.codes))
        lexicon = workspace.lexemes if settings.compounds else Lexemes()
        return conversions(convert_all(converter, headwords, lexicon), workspace.layout.relative)


def _convert_lemmas(
    workspace: Workspace, headwords: Sequence[Headword], classes: Mapping[str, str]
) -> list[Conversion]:
    """Give each listed lemma its plainest stem in the class beside it, or say why it has none."""
    workspace.ensure("patterns", "citations")
    entries = {
        (lexeme.lemma, lexeme.entry.entry_class): str(lexeme.entry)
        for lexeme in headword_lexemes(workspace.grammar, headwords)
    }
    rows = []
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


def converted_lexc(workspace: Workspace, rows: Iterable[Conversion], title: str) -> str:
    """Write each entry once, in the grammar's notation and under the lexicon that it belongs in."""
    if not workspace.settings.grammar:
        alphabet = workspace.inflector.realiser.alphabet
        return conversion_lexc(((row, "") for row in rows), alphabet, title)
    sections: dict[str, list[str]] = {}
    for entry in dict.fromkeys(entry for row in rows for entry in row.entries):
        sublexicon, line = workspace.grammar.entry_line(Entry.parse(entry))
        sections.setdefault(sublexicon, []).append(line)
    lines = [f"! {title}"]
    for sublexicon, new in sections.items():
        insert_lines(lines, sublexicon, new)
    return "\n".join(lines) + "\n"
