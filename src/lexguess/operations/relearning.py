"""Learn a project's grammar anew from all its given words, and carry every entry over.

The tables come from the project itself: they are those of its headwords, its taught words and its
listed words. All the work is done in a copy, and checked there before any file is changed.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import tomlkit

from lexguess.backends.growth import Growth, Relearned
from lexguess.building.layout import EXCEPTIONS, SETTINGS
from lexguess.faults import LexguessError, Origin
from lexguess.grammar.entries import Entry, Form, Lexeme, by_cell, word_class
from lexguess.grammar.exceptions import is_listed, listed_entry
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.carrying import Carrier
from lexguess.guessing.model_words import WordTable
from lexguess.learning.files import project_files
from lexguess.learning.grammar import learn_grammar
from lexguess.learning.preparing import prepare_tables
from lexguess.operations.editing import Editor, editing
from lexguess.operations.entries import TAUGHT
from lexguess.operations.learning import HEADWORDS, Learned, summary
from lexguess.operations.respelling import respell_review
from lexguess.operations.saving import saving
from lexguess.operations.teaching import read_lessons, teach
from lexguess.operations.trying import drafted_project, write_draft
from lexguess.operations.workspace import Workspace
from lexguess.reading.inflection_tables import InflectionTable
from lexguess.reading.keeping import free_folder


@dataclass(frozen=True)
class LearnedAgain(Learned):
    """What `learn --again` has done."""

    carried: int = 0
    """How many entries the lexicon has, each with the lemma and the forms that it had."""
    changed: int = 0
    """How many of them are spelt anew."""


@dataclass(frozen=True)
class _Word:
    lexeme: Lexeme
    table: WordTable
    is_given: bool


_Key = tuple[str, frozenset[Form]]


def _key(table: WordTable) -> _Key:
    return table.lemma, frozenset(table.forms)


def learn_again(
    workspace: Workspace, tables: Path | None = None, encoding: str | None = None
) -> LearnedAgain:
    """Teach any new `tables`, and learn again. On any error nothing is changed."""
    _growth(workspace)
    if not tables:
        return _learn_again(workspace)
    lessons, warnings = read_lessons(workspace, tables, encoding)
    _, change = teach(workspace, workspace.guesser, lessons, homonym=False)
    try:
        filled = sum(len(lesson.filled) for lesson in lessons)
        return replace(_learn_again(workspace), filled=filled, warnings=tuple(warnings))
    except LexguessError:
        with saving(workspace.layout):
            change.reverse().commit()
        raise


def _growth(workspace: Workspace) -> Growth:
    if not (growth := workspace.grammar.growth):
        message = "`learn` did not write this project. `lexguess teach` adds words to any project."
        raise LexguessError(f"{workspace.layout.root}: {message}")
    return growth


def _learn_again(workspace: Workspace) -> LearnedAgain:
    with editing(workspace) as editor:
        workspace.ensure("analyzer.fst")  # An old fault must not be blamed on the new grammar.
        words = list(_words(workspace))
        given = {_key(word.table): word for word in words if word.is_given}
        if not given:
            raise LexguessError("The project has no headword and no taught word to learn from.")
        workspace.progress(f"Learn from {len(given):,} tables…")
        prepared = prepare_tables(list(map(_inflection_table, given.values())), complete=False)
        grammar = learn_grammar(prepared.tables)
        generated = project_files(grammar, prepared, "")
        classes = {word.lexeme.entry.entry_class for word in given.values()}
        new = _growth(workspace).relearned(editor.change.text, generated, classes)
        for name, content in new.files.items():
            editor.change.put(name, content)
        editor.change.write(SETTINGS, _settings(editor.change.text(SETTINGS), generated[SETTINGS]))
        workspace.progress(f"Carry {len(words):,} entries over…")
        try:
            entries = _carry(editor, words, generated[HEADWORDS])
        except LexguessError as error:
            raise _refusal(error, new) from None
        replaced = _keep_copies(editor, new.edited)
    listed = tuple(w.table.lemma for w in given.values() if is_listed(entries[w.lexeme.entry]))
    learned = summary(grammar, prepared, replaced, ())
    changed = sum(word.lexeme.entry != entries[word.lexeme.entry] for word in words)
    return LearnedAgain(
        **vars(replace(learned, listed=listed)), carried=len(words), changed=changed
    )


def _words(workspace: Workspace) -> Iterator[_Word]:
    inflector = workspace.grammar.inflector
    if inflector.is_endless():
        raise LexguessError("The affixes loop, so no table can show all of a word's forms.")
    for lexeme in workspace.grammar.lexemes:
        entry, file = lexeme.entry, lexeme.origin.file
        table = WordTable(lexeme.lemma, inflector.table(entry, True))
        is_given = file == TAUGHT or file.startswith("csv") or entry in inflector.exceptions
        is_uninflected = is_listed(entry) and len(table.forms) == 1
        yield _Word(lexeme, table, is_given and bool(table.forms) and not is_uninflected)


def _inflection_table(word: _Word) -> InflectionTable:
    def features(tags: str) -> str:
        is_plain = tags.startswith("+") and "_" not in tags
        return ";".join(tag[1:] for tag in split_tags(tags)) if is_plain else tags

    cells = tuple((features(tags), form) for tags, form in word.table.forms)
    return InflectionTable(word.table.lemma, cells, word.lexeme.origin)


def _settings(text: str, generated: bytes) -> str:
    """Keep the settings. The zero symbol is the new grammar's, and new tags get their names."""
    old, new = tomlkit.parse(text), tomlkit.parse(generated).unwrap()
    if old.get("zero", "Ø") != new["zero"]:
        old["zero"] = new["zero"]
    for tag, name in new.get("tag_names", {}).items():
        old.setdefault("tag_names", {}).setdefault(tag, name)
    return tomlkit.dumps(old)


def _carry(editor: Editor, words: Sequence[_Word], headwords: bytes) -> dict[Entry, Entry]:
    """Edit the lexicon's files, and return each old entry's new one."""
    workspace, layout = editor.workspace, editor.workspace.layout
    paths = *layout.tables("headwords", "forms"), *layout.written_files(), layout.exceptions
    lexicon = {layout.relative(str(path)): path.read_bytes() for path in paths if path.exists()}
    files = editor.change.new | dict.fromkeys(lexicon) | {HEADWORDS: headwords}
    with drafted_project(workspace, files) as draft:
        carrier, entries, codes = Carrier(draft.guesser), dict[Entry, Entry](), _codes(draft)
        lines = {}
        extension = _growth(draft).extension(with_rules=True)
        for word in {word.lexeme.entry: word for word in words}.values():
            old, table = word.lexeme.entry, word.table
            if is_listed(old) and not word.is_given:
                entries[old] = old
            elif new := (codes.get(_key(table), [None])[0] or carrier(old, table)):
                entries[old], lines[new] = new, draft.grammar.entry_line(new)[1]
            elif new := extension.entry(*table, is_model=word.is_given):
                entries[old], lines[new] = new, extension.line(new)
            else:
                entries[old] = listed_entry(table.lemma, word_class(table.forms))
        extension.write(editor.table, editor.lines)
        respell_review(editor, entries, carrier)
        write_draft(draft, editor.flush().new | dict.fromkeys(lexicon))
        _mend(editor, draft, words, entries, lines, {key: own[1] for key, own in codes.items()})
        editor.flush()
        write_draft(draft, {HEADWORDS: None} | lexicon | editor.change.new)
        _check(draft, words)
    return entries


def _codes(draft: Workspace) -> dict[_Key, tuple[Entry, str]]:
    """Return the entry and the class code of each word that the learner has made a headword."""
    from lexguess.reading.headwords import read_headwords

    grammar = draft.grammar
    rows = read_headwords(draft.layout.root / HEADWORDS, known_codes=grammar.codes)
    codes = {row.origin.line: row.code for row in rows}
    return {
        (x.lemma, frozenset(grammar.inflector.table(x.entry, True))): (
            x.entry,
            codes[x.origin.line],
        )
        for x in grammar.lexemes
    }


def _mend(
    editor: Editor,
    draft: Workspace,
    words: Sequence[_Word],
    entries: dict[Entry, Entry],
    lines: Mapping[Entry, str],
    codes: Mapping[_Key, str],
) -> None:
    """Rewrite each entry's line, or move it where its file cannot hold it."""
    inflector, exceptions = draft.grammar.inflector, editor.workspace.grammar.inflector.exceptions
    listed: dict[Entry, list[_Word]] = defaultdict(list)
    rows: dict[Origin, list[_Word]] = defaultdict(list)
    moved = []
    for word in words:
        old, new = word.lexeme.entry, entries[word.lexeme.entry]
        if not is_listed(new) and set(inflector.table(new, True)) != set(word.table.forms):
            new = entries[old] = listed_entry(word.table.lemma, word_class(word.table.forms))
        if is_listed(new) and old == new and word.lexeme.origin.file == EXCEPTIONS:
            listed[new].append(word)
        elif is_listed(new) or is_listed(old):
            moved.append(word)
        elif word.lexeme.origin.file.startswith("csv"):
            rows[word.lexeme.origin].append(word)
        else:
            editor.respell(word.lexeme, lines[new])
            editor.rename_exceptions(old, new)
    for origin, own in rows.items():
        found = [codes.get(_key(word.table), "") for word in own]
        if all(found):
            editor.set_codes(origin, list(dict.fromkeys(found)))
            for word in own:
                editor.rename_exceptions(word.lexeme.entry, entries[word.lexeme.entry])
        else:
            moved += own
    for word in moved:
        editor.remove(word.lexeme)
    for word in moved:
        if is_listed(new := entries[word.lexeme.entry]):
            listed[new].append(word)
        else:
            lexeme = replace(word.lexeme, entry=new)
            editor.add(TAUGHT, lexeme, editor.annotation(word.lexeme), lines[new])
    for entry, own in listed.items():
        if own[1:] or own[0] in moved or entry not in exceptions:
            forms = dict.fromkeys(form for word in own for form in word.table.forms)
            editor.set_exceptions(entry, by_cell(forms), editor.annotation(own[0].lexeme))


def _check(draft: Workspace, words: Sequence[_Word]) -> None:
    """Hold the copy to the promise: the same words with the same forms, and a build that passes."""
    draft.ensure("analyzer.fst")
    old: dict[str, set[Form]] = defaultdict(set)
    new: dict[str, set[Form]] = defaultdict(set)
    for word in words:
        old[word.table.lemma].update(word.table.forms)
    for lexeme in draft.grammar.lexemes:
        new[lexeme.lemma].update(draft.grammar.inflector.table(lexeme.entry, True))
    if lemma := next((lemma for lemma in old | new if old[lemma] != new[lemma]), None):
        raise LexguessError(f'"{lemma}" would not keep its forms.')


def _refusal(error: LexguessError, new: Relearned) -> LexguessError:
    """Put a failure of the new grammar at the edits that were carried over to it."""
    cause = "; ".join(fault.message for fault in error.faults if fault.level == "error")[:400]
    own = [fault for fault in error.faults if fault.file and fault.file not in new.files]
    message = "this edit is in the way of learning again. With it in the new grammar: "
    faults = own or [origin.error(message + cause) for origin in new.kept[:1]]
    return LexguessError(*faults, f"{cause if not faults else ''} Nothing is changed.".strip())


def _keep_copies(editor: Editor, names: Sequence[str]) -> Path | None:
    """Copy the files that people have edited, or may have, to a new `replaced-N`."""
    root = editor.workspace.layout.root
    if not (names := [name for name in names if name in editor.change.new]):
        return None
    folder = free_folder(root)
    for name in names:
        editor.change.put(f"{folder.name}/{name}", (root / name).read_bytes())
    return folder
