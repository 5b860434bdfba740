"""Write a project that guesses entries for a LEXC grammar that exists already."""

import json
import os
import shutil
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from lexguess.adopting.core import choose_core
from lexguess.adopting.notation import ASIDE, sides
from lexguess.adopting.outline import entry_lines, is_marked
from lexguess.adopting.patterns import patterns_text, regular_entries
from lexguess.adopting.signs import compound_boundary, leftover_symbols, silent_symbols
from lexguess.building.adopted_sources import AdoptedSources, adopted
from lexguess.building.layout import SETTINGS, SOURCE_FOLDERS, UNFINISHED
from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.grammar.entries import Entry
from lexguess.grammar.settings import Adopted, Settings
from lexguess.operations.templates import create_project
from lexguess.operations.workspace import Workspace
from lexguess.ranking.weights import weights_text
from lexguess.reading.writing import replace_file

PATTERNS, WEIGHTS = "csv/patterns.csv", "csv/weights.csv"

MARKS = ("Dir/LR", "Err/Orth")
"""Apertium's comments for a line that is only analyzed, never generated."""

_NOTES = {
    "core": "The core table: the forms whose tags match one of these regular expressions.",
    "lexc": "The grammar's own files, which lexguess never changes.",
    "lexicons": "The sublexicons that new entries go in.",
    "delete": "The symbols that are deleted after the rules.",
    "boundary": "What stands in a compound's stem before a last part that the lexicon has.",
    "marks": "A line whose comment holds one of these is no part of a core table.",
}


@dataclass(frozen=True)
class Adoption:
    """What lexguess has found in a grammar."""

    lexicons: dict[str, int]
    """Each open lexicon, with its number of entries."""
    classes: int
    patterns: int
    irregular: int
    """The entries that no pattern was made of: variant spellings, and odd stems."""
    deleted: tuple[str, ...]
    core: tuple[str, ...]


def adopt_grammar(
    folder: Path,
    lexc: Sequence[Path],
    rules: Sequence[Path],
    lexicons: Sequence[str] = (),
    encoding: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Adoption:
    """Write the project into a new or empty folder. After a failure the folder is as it was."""
    lexc = _lexc_files(lexc)
    raise_errors(_unfit_files(lexc, rules))
    root = folder.resolve()
    grammar = Adopted(_names(lexc, root), _names(rules, root), tuple(lexicons))
    settings = Settings(zero="", encoding=encoding, grammar=grammar)
    before = set(root.iterdir()) if root.is_dir() else None
    draft = _settings_text(settings).encode(errors="surrogateescape")
    create_project(folder, {UNFINISHED: b"lexguess adopt has not finished.\n", SETTINGS: draft})
    try:
        (root / SOURCE_FOLDERS[2]).rmdir()  # The rules stay where they are.
        # The LEXC is read twice, and told once.
        workspace = Workspace(root, cache(progress)).refresh()
        workspace.ensure("tables")  # A fault in the LEXC should not wait for the rules.
        replace_file(root / SETTINGS, _settings_text(_detected(workspace)))
        adoption = derive_tables(workspace.refresh())
        (root / UNFINISHED).unlink()
        return adoption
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


def _lexc_files(paths: Iterable[Path]) -> list[Path]:
    """Replace each folder by the LEXC files in it and below it."""
    files: list[Path] = []
    for path in paths:
        found = (
            [p for p in path.rglob("*.lexc") if p.name[0] not in ".~#"] if path.is_dir() else [path]
        )
        if not found:
            raise LexguessError(Origin(str(path)).error("the folder has no file named *.lexc."))
        if any(p.name == "root.lexc" for p in found):
            # GiellaLT's build leaves the other files joined in this one.
            found = [p for p in found if p.name not in ("lexicon.lexc", "lexicon.tmp.lexc")]
        files += sorted(found, key=lambda p: (p.name != "root.lexc", len(p.parts), p))
    if not files:
        raise LexguessError("name at least one LEXC file.")
    return files


def _names(paths: Iterable[Path], root: Path) -> tuple[str, ...]:
    """Name files for the settings. One that was given by a relative path keeps one."""
    names = (
        p if p.is_absolute() else os.path.relpath(p.parent.resolve() / p.name, root) for p in paths
    )
    return tuple(dict.fromkeys(Path(name).as_posix() for name in names))


def _detected(workspace: Workspace) -> Settings:
    """Return the settings with all that can be told from the grammar."""
    sources = adopted(workspace.grammar)
    outline, lexc, rules = sources.outline, sources.lexc, sources.realiser.automata
    entries = [line.morph for line in entry_lines(lexc, outline.notation, outline.prefixes)]
    deleted = leftover_symbols(outline, lexc.sublexicons, entries, rules)
    marks = tuple(mark for mark in MARKS if any(is_marked(line, [mark]) for line in lexc.lines))
    boundary = compound_boundary(outline, entries, silent_symbols(rules, deleted))
    grammar = replace(
        sources.adopted,
        lexicons=tuple(outline.prefixes),
        delete=tuple(deleted),
        boundary=boundary,
        marks=marks,
    )
    settings = replace(workspace.settings, grammar=grammar)
    marked = frozenset(line.morph.origin for line in lexc.lines if is_marked(line, marks))
    fuller = AdoptedSources(workspace.layout, settings)
    fuller.outline = replace(outline, marked=marked)
    sizes = Counter(morph.next for morph in entries if morph.next in outline.homes)
    return replace(settings, core=tuple(choose_core(fuller.inflector, sizes)))


def derive_tables(workspace: Workspace) -> Adoption:
    """Write the patterns and the weights of the grammar as it is now.

    A table that is there already, and differs, is kept with `.old` added to its name.
    """
    if not workspace.settings.grammar:
        message = "this project is not adopted: its settings have no [grammar]."
        raise LexguessError(Origin(SETTINGS).error(message))
    workspace.ensure("citations", *workspace.record_steps)
    workspace.progress("Derive the patterns and the weights…")
    sources = adopted(workspace.lexicon)
    outline, inflector, settings = sources.outline, sources.inflector, sources.adopted
    lines = entry_lines(sources.whole_lexc, outline.notation, outline.prefixes)
    lexemes = [
        outline.lexeme(line.morph)
        for line in lines
        if not is_marked(line, settings.marks)
        and not any(map(ASIDE.match, outline.notation.tags(line.morph.upper)))
    ]
    examples = regular_entries(inflector, sources.citations, lexemes, settings.boundary)
    pairs = sources.realiser.automata.pairs
    letters = {low for up, low in pairs if up == low and len(low) == 1 and low.isalpha()}
    letters |= outline.letters
    if any(map(str.isupper, letters)):  # A new name may begin with a letter that no old one does.
        letters |= {capital for letter in letters if len(capital := letter.upper()) == 1}
    letters -= workspace.settings.deleted
    patterns = patterns_text(examples, letters, settings.boundary)
    counted = (
        (Entry(sides(x.lexeme.entry)[1], x.lexeme.entry.entry_class), x.lexeme.lemma)
        for x in examples
    )
    comment = f"Counted by `lexguess adopt` from {len(examples):,} entries of the grammar."
    for name, text in ((PATTERNS, patterns), (WEIGHTS, weights_text(counted, None, [comment]))):
        path = workspace.layout.root / name
        if path.exists() and (old := path.read_bytes()) != text.encode():
            replace_file(path.with_name(f"{path.name}.old"), old)
        replace_file(path, text)
    sizes = Counter(line.morph.sublexicon for line in lines)
    return Adoption(
        {name: sizes[name] for name in outline.prefixes},
        len({example.lexeme.entry.entry_class for example in examples}),
        len({(x.lexeme.entry.entry_class, x.mapping.ending, x.tags) for x in examples}),
        len(lines) - len(examples),
        settings.delete,
        workspace.settings.core,
    )


def _settings_text(settings: Settings) -> str:
    def setting(key: str, value: str | Sequence[str]) -> str:
        note = f"\n# {_NOTES[key]}\n" if key in _NOTES else ""
        if isinstance(value, str):
            return f"{note}{key} = {_quoted(value)}\n"
        items = list(map(_quoted, value))
        if len(line := f"{key} = [{', '.join(items)}]\n") > 100:
            rows = textwrap.indent("".join(f"{item},\n" for item in items), "    ")
            line = f"{key} = [\n{rows}]\n"
        return note + line

    return "".join(
        [
            "# An adopted grammar. docs/adopting.md describes the settings.\n",
            setting("encoding", settings.encoding) if settings.encoding else "",
            setting("core", settings.core),
            "\n[grammar]",
            *(setting(key, value) for key, value in vars(settings.grammar).items()),
        ]
    )


def _quoted(text: str) -> str:
    """Write a TOML string, as a literal one where that spares a regular expression's escapes."""
    if "\\" in text and "'" not in text and text.isprintable():
        return f"'{text}'"
    return json.dumps(text, ensure_ascii=False)
