"""Write a project that guesses entries for a grammar that exists already."""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path

import tomlkit
from tomlkit.items import Array

from lexguess.backends.adopted.deriving import (
    derive_tables,
    detect_settings,
    detect_tag_names,
    open_entries,
)
from lexguess.backends.adopted.grammar import AdoptedGrammar
from lexguess.backends.adoption import Adoption
from lexguess.backends.checkouts import find_grammar, lexc_files
from lexguess.backends.excepting import ExceptingGrammar
from lexguess.backends.formats import other_formats
from lexguess.backends.monodix.deriving import CORE, derive_weights
from lexguess.backends.monodix.grammar import MonodixGrammar
from lexguess.backends.protocol import Grammar
from lexguess.backends.scripts import script_lexicons
from lexguess.building.layout import SETTINGS, SOURCE_FOLDERS, UNFINISHED
from lexguess.dix.reader import declared_encoding
from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.grammar.settings import Adopted, Conflicts
from lexguess.operations import self_test
from lexguess.operations.templates import create_project
from lexguess.operations.workspace import Workspace
from lexguess.reading.keeping import replace_keeping
from lexguess.reading.writing import encoded, replace_file

_NOTES = {
    "core": "The core table: the forms whose tags match one of these regular expressions.",
    "lexc": "The grammar's own files, which only `lexguess apply` changes.",
    "dix": "The dictionary, which only `lexguess apply` changes. docs/monodix.md describes it.",
    "lexicons": "The sublexicons that new entries go in.",
    "delete": "The symbols that are deleted after the rules.",
    "boundary": "What stands in a compound's stem before a last part that the lexicon has.",
    "first_parts": 'What can stand before the boundary: "words" of the lexicon, or "any" letters.',
    "marks": "A line whose comment holds one of these is no part of a core table.",
    "analyzer": "The grammar's own compiled analyzer. If one is named, it decides what is known.",
}


def adopt_grammar(
    folder: Path,
    lexc: Sequence[Path],
    rules: Sequence[Path],
    lexicons: Sequence[str] = (),
    encoding: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
    conflicts: Conflicts | None = None,
    checkout: Path | None = None,
    dix: Path | None = None,
    analyzer: Path | None = None,
) -> Adoption:
    """Write the project into a new or empty folder. After a failure the folder is as it was."""
    if checkout:
        found = find_grammar(checkout, progress)
        lexc, rules, dix = [*found.lexc, *lexc], rules or found.rules, dix or found.dix
        analyzer = analyzer or found.analyzer
    lexc = lexc_files(lexc, progress)
    raise_errors(_unfit_files(lexc, rules))
    raise_errors(other_formats(lexc, [dix] if dix else [], rules))
    if dix:
        if lexc or rules or lexicons or analyzer:
            raise LexguessError(
                "a monodix is a whole grammar: it takes no LEXC, rules, lexicons or analyzer."
            )
        return _adopt_monodix(folder, dix, encoding or declared_encoding(dix), progress)
    own = script_lexicons(rules, encoding)
    if not (lexc := lexc or own):
        raise LexguessError("name at least one LEXC file, or a script that reads one.")
    root = folder.resolve()
    grammar = Adopted(_names(lexc, root), _names(rules, root), tuple(lexicons))
    if analyzer:
        progress(f"{analyzer} decides which words are known.")
        grammar = replace(grammar, analyzer=_names([analyzer], root)[0])
    with _new_project(folder, _settings_text(encoding, conflicts, (), grammar)):
        # The LEXC is read twice, and told once.
        workspace = Workspace(root, cache(progress)).refresh()
        # A fault in the LEXC or the analyzer should not wait for the rules.
        workspace.ensure("tables", *["own-analyzer"] * bool(analyzer))
        sources = _adopted(workspace).sources
        (core, grammar), names = detect_settings(sources), detect_tag_names(sources)
        if own:  # The script is the whole build, so nothing is deleted after it.
            grammar = replace(grammar, delete=())
        replace_file(root / SETTINGS, _settings_text(encoding, conflicts, core, grammar, names))
        return write_tables(workspace.refresh())


def _adopt_monodix(
    folder: Path, dix: Path, encoding: str | None, progress: Callable[[str], None]
) -> Adoption:
    root = folder.resolve()
    grammar = Adopted(dix=_names([dix], root)[0])
    settings = _settings_text(encoding, None, [CORE], grammar)
    with _new_project(folder, settings):
        workspace = Workspace(root, cache(progress)).refresh()
        assert isinstance(workspace.grammar, MonodixGrammar)
        names = {tag: name for tag, name in workspace.grammar.sources.outline.tags.items() if name}
        replace_file(root / SETTINGS, _settings_text(encoding, None, [CORE], grammar, names))
        return write_tables(workspace.refresh())


@contextmanager
def _new_project(folder: Path, settings: str) -> Iterator[None]:
    """Make a project that is unfinished until the block ends, and is gone if that fails."""
    root = folder.resolve()
    before = set(root.iterdir()) if root.is_dir() else None
    files = {UNFINISHED: b"lexguess adopt has not finished.\n", SETTINGS: settings.encode()}
    create_project(folder, files)
    try:
        (root / SOURCE_FOLDERS[2]).rmdir()  # The rules stay where they are.
        yield
        (root / UNFINISHED).unlink()
    except BaseException as error:
        for path in set(root.iterdir()) - before if before is not None else [root]:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        if isinstance(error, LexguessError):
            # The settings came from the arguments, and their file is gone.
            faults = (f.message if f.file == SETTINGS else f for f in error.faults)
            raise LexguessError(*faults) from None
        raise


def _unfit_files(lexc: Sequence[Path], rules: Sequence[Path]) -> Iterator[Fault]:
    for path in (*lexc, *rules):
        if path.is_dir():
            yield Origin(str(path)).error("this is a folder. Name the rule files, in their order.")
        elif not path.is_file():
            yield Origin(str(path)).error("there is no such file.")
        elif path in rules and path.suffix.lower() == ".lexc":
            yield Origin(str(path)).error("this is LEXC, not rules. Name it after --lexc.")


def _names(paths: Iterable[Path], root: Path) -> tuple[str, ...]:
    """Name files for the settings. One that was given by a relative path keeps one."""
    names = (
        p if p.is_absolute() else os.path.relpath(p.parent.resolve() / p.name, root) for p in paths
    )
    found = tuple(dict.fromkeys(Path(name).as_posix() for name in names))
    message = "this path is not UTF-8, so the settings cannot name it. Rename the file or folder."
    raise_errors(Origin(n).error(message) for n in found if encoded(n).decode() != n)
    return found


def _regular(workspace: Workspace) -> Grammar:
    """Return the grammar without the project's exceptions."""
    grammar = workspace.grammar
    return grammar.regular if isinstance(grammar, ExceptingGrammar) else grammar


def _adopted(workspace: Workspace) -> AdoptedGrammar:
    if not isinstance(grammar := _regular(workspace), AdoptedGrammar):
        message = "this project is not adopted: its settings have no [grammar]."
        raise LexguessError(Origin(SETTINGS).error(message))
    return grammar


def write_tables(workspace: Workspace) -> Adoption:
    """Write the patterns and the weights of the grammar as it is now.

    A table that is there already, and differs, is kept in a numbered copy.
    """
    if isinstance(grammar := _regular(workspace), MonodixGrammar):
        found, tables = derive_weights(grammar)
        classes = grammar.sources.outline.classes
        lexicons = self_test.grouped(grammar, lambda e: classes[e.entry_class].part_of_speech)
    else:
        found, tables = derive_tables(_adopted(workspace))
        lexicons = open_entries(_adopted(workspace).sources)
    for name, text in tables.items():
        if kept := replace_keeping(workspace.layout.root / name, text):
            workspace.progress(workspace.layout.relative(f"The earlier {name} is now in {kept}."))
    return _tested(workspace.refresh(), found, lexicons)


def _tested(workspace: Workspace, found: Adoption, lexicons: self_test.Lexicons) -> Adoption:
    workspace.progress("Hide some entries, and guess them back…")
    grammar, settings = workspace.grammar, workspace.settings
    with workspace.layout.reporting():
        warnings = [*found.warnings, *self_test.table_warnings(grammar)]
        if settings.grammar and (name := settings.grammar.analyzer):
            warnings += self_test.nonsense_warnings(grammar, Origin(name))
        scores = self_test.score_lexicons(workspace, lexicons)
    return replace(found, scores=scores, warnings=tuple(workspace.layout.localised(warnings)))


def _settings_text(
    encoding: str | None,
    conflicts: Conflicts | None,
    core: Sequence[str],
    grammar: Adopted,
    tag_names: Mapping[str, str] | None = None,
) -> str:
    document, section = tomlkit.document(), tomlkit.table()
    document.add(tomlkit.comment("An adopted grammar. docs/adopting.md describes the settings."))
    if encoding:
        document["encoding"] = encoding
    for table, values in (document, {"core": core}), (section, vars(grammar)):
        for key, value in values.items():
            if table is section and (key == "dix") != bool(grammar.dix):
                continue
            if key in _NOTES:
                table.add(tomlkit.nl()).add(tomlkit.comment(_NOTES[key]))
            table[key] = value if isinstance(value, str) else _array(key, value)
    document.add("grammar", section)
    if conflicts and conflicts != Conflicts():
        document["rules"] = vars(conflicts)
    if tag_names:
        document["tag_names"] = tag_names
    return tomlkit.dumps(document)


def _array(key: str, texts: Sequence[str]) -> Array:
    array = tomlkit.array()
    # A literal string spares a regular expression's escapes.
    array.extend(
        tomlkit.string(t, literal="\\" in t and "'" not in t and t.isprintable()) for t in texts
    )
    return array.multiline(len(f"{key} = {array.as_string()}") >= 100)
