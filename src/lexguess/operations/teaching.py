"""Save words with exactly the forms that a speaker has confirmed.

A table that some class gives is an ordinary entry. Otherwise a learned grammar gains a class for
it, and any other takes the nearest entry with exceptions. A word with no entry near it is listed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lexguess.backends.growth import Extension
from lexguess.faults import Fault, LexguessError, Origin, gathering, raise_errors
from lexguess.grammar.entries import Entry, Form, Lexeme, by_cell, word_class
from lexguess.grammar.exceptions import Cells, differences, is_listed, listed_entry
from lexguess.grammar.protocols import Inflector
from lexguess.guessing.cell_names import CellNames
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.model_words import WordTable
from lexguess.guessing.predicting import Evidence, are_kin, kin_candidates, predict_table
from lexguess.operations.editing import Editor, editing
from lexguess.operations.entries import TAUGHT
from lexguess.operations.saving import Change
from lexguess.operations.trying import drafted_project
from lexguess.operations.workspace import Workspace
from lexguess.parameters import fitted
from lexguess.reading.annotations import NO_ANNOTATION, Annotation
from lexguess.reading.inflection_tables import TableFile, read_table_file, table_title


@dataclass(frozen=True, slots=True)
class Taught:
    """What became of one inflection table."""

    lemma: str
    entry: str
    new_class: bool
    """The grammar has gained a class for it."""
    filled: tuple[Form, ...]
    """The forms that were not given, and have been predicted."""
    exceptions: tuple[Form, ...] = ()
    """The forms that no class gives it."""
    replaced: tuple[str, ...] = ()
    """The lemma's earlier entries that have been taken out."""


@dataclass(frozen=True)
class Lesson:
    """A whole table to be saved."""

    word: WordTable
    annotation: Annotation = NO_ANNOTATION
    filled: tuple[Form, ...] = ()
    is_uninflected: bool = False
    replaces: Entry | None = None
    """The one entry that it corrects, so that the lemma's others stay."""


@dataclass
class _Plan:
    """How a lesson is saved."""

    lesson: Lesson
    entry: Entry
    exceptions: Cells = field(default_factory=dict)
    line: str = ""
    """The entry's line, where its class is a taught one."""
    new_class: bool = False
    is_makeshift: bool = False
    """Only a pattern of last resort gives the entry, so similar words would not follow it."""


def cell_names(workspace: Workspace, guesser: Guesser) -> CellNames:
    """Return the project's cells: those of its classes, and those of its exceptions."""
    cells = [cell for own in dict.fromkeys(guesser.model.tables.cells.values()) for cell in own]
    cells += (cell for own in guesser.inflector.exceptions.values() for cell in own.cells)
    return CellNames(cells, workspace.grammar.tags, workspace.settings.tag_names)


def read_lessons(
    workspace: Workspace, source: Path, encoding: str | None
) -> tuple[list[Lesson], list[Fault]]:
    """Return a file's tables with their other cells predicted, and the warnings."""
    with workspace.layout.reporting():
        file, faults = read_table_file(source, encoding), list[Fault]()
        lessons = list(_lessons(workspace, file, faults))
        warnings = raise_errors([*file.warnings, *faults])
    if not lessons:
        raise LexguessError(Origin(str(source)).error("no table has a form in any cell."))
    return lessons, warnings


def _lessons(workspace: Workspace, file: TableFile, faults: list[Fault]) -> Iterator[Lesson]:
    guesser, can_grow = workspace.guesser, workspace.layout.is_learned
    names, clean, warned = cell_names(workspace, guesser), guesser.spelling.clean, {""}
    for number, table in enumerate(file.tables):
        with gathering(faults, table.origin):
            given = [Form(names.spelt(cell), clean(form)) for cell, form in table.cells if form]
            if not given:
                faults.append(
                    table.origin.warning(f"{table_title(table)} has no forms, and is left out.")
                )
                continue
            cells = {names.spelt(cell): list[str]() for n, cell in file.lacking if n == number}
            cells |= by_cell(dict.fromkeys(given))
            for doubt in {names.strange_tags(tags) for tags in cells} - warned:
                faults.append(table.origin.warning(doubt))
                warned.add(doubt)
            said = Evidence(clean(table.name), bool(table.lemma), cells)
            word = predict_table(guesser, said, can_grow)
            filled = tuple(form for form in word.forms if form.tags not in cells)
            yield Lesson(word, file.annotations[number], filled)


def teach(
    workspace: Workspace, guesser: Guesser, lessons: Sequence[Lesson], homonym: bool
) -> tuple[list[Taught], Change]:
    """Save words. But for a `homonym`, each replaces its lemma's entries of its part of speech."""
    with editing(workspace) as editor:
        grammar = workspace.grammar
        plans = [nearest_plan(guesser, grammar.inflector, lesson) for lesson in lessons]
        extension = _grow(workspace, plans)
        results = list(_save(editor, plans, homonym))
        if extension:
            extension.write(editor.table, editor.lines)
    return results, editor.change


def nearest_plan(guesser: Guesser, inflector: Inflector, lesson: Lesson) -> _Plan:
    """Return the entry that needs the fewest exceptions. One that the lexicon has wins a tie."""
    lemma, forms = lesson.word
    if lesson.is_uninflected:
        return _listed(lesson)
    said = Evidence(lemma, True, by_cell(forms))
    found = [near.entry for near in kin_candidates(guesser, said) if near.word.lemma == lemma]
    plans = []
    for entry in [*guesser.lexicon.with_lemma(lemma), *found]:
        core = inflector.regular_table(entry)
        if are_kin(core, forms):
            outside = by_cell(forms).keys() - by_cell(core).keys()
            more = [Form(tags, f) for tags in outside for f in inflector.forms(entry, tags)]
            regular = [*core, *(() if entry in inflector.exceptions else more)]
            if not set(regular).isdisjoint(forms):
                plans.append(_Plan(lesson, entry, differences(regular, forms)))
    best = min(plans, key=lambda plan: len(plan.exceptions), default=_listed(lesson))
    if not best.exceptions and best.entry not in guesser.lexicon:
        weight = guesser.pattern_weight(best.entry, lemma)
        best.is_makeshift = weight >= fitted("learned_patterns")["near"]
    return best


def _listed(lesson: Lesson) -> _Plan:
    lemma, forms = lesson.word
    tag = "" if lesson.is_uninflected else word_class(forms)
    return _Plan(lesson, listed_entry(lemma, tag), by_cell(forms))


def _grow(workspace: Workspace, plans: list[_Plan]) -> Extension | None:
    """Give classes to the words that would need exceptions, and list those that can have none.

    The classes are tried in a copy of the project, since someone may have edited its rules.
    """
    growth = workspace.grammar.growth
    wanting = [
        n
        for n, plan in enumerate(plans)
        if (plan.exceptions or plan.is_makeshift) and not plan.lesson.is_uninflected
    ]
    if not (growth and wanting):
        return None
    for n in wanting:
        if plans[n].exceptions:
            plans[n] = _listed(plans[n].lesson)
    for with_rules in True, False:
        extension = growth.extension(with_rules)
        entries = {n: entry for n in wanting if (entry := extension.entry(*plans[n].lesson.word))}
        words = {n: plans[n].lesson.word for n in entries}
        if not entries or (missed := _trial(workspace, extension, entries, words)) is None:
            continue
        if not (with_rules and any(missed.values())):
            firsts = {entry.entry_class: n for n, entry in reversed(entries.items())}
            for n, entry in entries.items():
                is_first = extension.is_new(entry) and firsts[entry.entry_class] == n
                plans[n] = _Plan(plans[n].lesson, entry, missed[n], extension.line(entry), is_first)
            return extension
    return None


def _trial(
    workspace: Workspace,
    extension: Extension,
    entries: dict[int, Entry],
    words: dict[int, WordTable],
) -> dict[int, Cells] | None:
    """Return the exceptions that the words still need, or None if the extension does harm."""
    editor, grammar = Editor(workspace), workspace.grammar
    extension.write(editor.table, editor.lines)
    layout = workspace.layout
    lexicon = (layout.relative(str(path)) for path in (layout.exceptions, *layout.written_files()))
    with drafted_project(workspace, editor.flush().new | dict.fromkeys(lexicon)) as draft:
        try:
            new, old = draft.grammar.inflector, grammar.inflector
            for lexeme in filter(extension.may_change, grammar.lexemes):
                entry = lexeme.entry
                if not is_listed(entry) and _inflection(new, entry) != _inflection(old, entry):
                    return None
            if any(new.lemmas(entry) != [words[n].lemma] for n, entry in entries.items()):
                return None
            return {n: differences(new.table(e), words[n].forms) for n, e in entries.items()}
        except LexguessError:
            return None


def _inflection(inflector: Inflector, entry: Entry) -> object:
    return inflector.lemmas(entry), inflector.regular_table(entry)


def _save(editor: Editor, plans: Sequence[_Plan], homonym: bool) -> Iterator[Taught]:
    grammar = editor.workspace.grammar
    by_lemma: dict[str, list[_Plan]] = {}
    for plan in plans:
        by_lemma.setdefault(plan.lesson.word.lemma, []).append(plan)
    gone: list[Lexeme] = []
    added: list[Lexeme] = []
    replaced = {
        lemma: _save_lemma(editor, lemma, own, homonym, gone, added)
        for lemma, own in by_lemma.items()
    }
    if growth := grammar.growth:
        growth.forget(editor.table, gone, (plan.entry for plan in plans))
        growth.count(editor.table, (lexeme for lexeme in added if not is_listed(lexeme.entry)))
    for plan in plans:
        word, own = plan.lesson.word, plan.exceptions
        odd = () if plan.lesson.is_uninflected else tuple(f for f in word.forms if f.tags in own)
        yield Taught(
            word.lemma,
            str(plan.entry),
            plan.new_class,
            plan.lesson.filled,
            odd,
            replaced[word.lemma],
        )


def _save_lemma(
    editor: Editor,
    lemma: str,
    plans: Sequence[_Plan],
    homonym: bool,
    gone: list[Lexeme],
    added: list[Lexeme],
) -> tuple[str, ...]:
    """Save the words of one lemma. Add to the lists, and return the entries that were taken out."""
    grammar = editor.workspace.grammar
    inflector, old = grammar.inflector, grammar.lexemes.with_lemma(lemma)
    kin = [
        lexeme
        for lexeme in old
        if any(_corrects(plan.lesson, lexeme.entry, inflector) for plan in plans)
    ]
    ousted = [] if homonym else [x for x in kin if all(x.entry != p.entry for p in plans)]
    inherited = next(filter(any, map(editor.annotation, ousted)), NO_ANNOTATION)
    for lexeme in ousted:
        if editor.is_own(lexeme):
            editor.remove(lexeme)
            gone.append(lexeme)
        else:
            editor.set_exceptions(
                lexeme.entry, differences(inflector.regular_table(lexeme.entry), ())
            )
    for entry in dict.fromkeys(plan.entry for plan in plans):
        own = [plan for plan in plans if plan.entry == entry]
        saved = next((lexeme for lexeme in old if lexeme.entry == entry), None)
        stays = bool(saved) and (homonym or saved not in kin)
        cells = _joined(inflector, own, stays)
        annotation = own[0].lesson.annotation.over(inherited)
        _save_entry(editor, Lexeme(entry, lemma, Origin()), saved, cells, annotation, own[0].line)
        added += [Lexeme(entry, lemma, Origin())] * (not saved)
    new = {form for plan in plans for form in plan.lesson.word.forms}
    lost = [] if homonym else kin
    changed = {
        x for x in lost if x in ousted or any(p.exceptions for p in plans if p.entry == x.entry)
    }
    changed |= {x for x in lost if x.entry in inflector.exceptions}
    kept = editor.full_table(lexeme for lexeme in old if lexeme not in changed)
    editor.forget_expected(lemma, editor.full_table(changed) - kept - new, new)
    return tuple(dict.fromkeys(str(lexeme.entry) for lexeme in ousted))


def _corrects(lesson: Lesson, entry: Entry, inflector: Inflector) -> bool:
    if lesson.replaces:
        return entry == lesson.replaces
    return are_kin(inflector.table(entry) or inflector.regular_table(entry), lesson.word.forms)


def _joined(inflector: Inflector, plans: Sequence[_Plan], with_old: bool) -> Cells:
    """Return the exceptions of an entry. Homonyms that share one give it the forms of them all."""
    if len(plans) == 1 and not with_old:
        return plans[0].exceptions
    entry, tables = plans[0].entry, [plan.lesson.word.forms for plan in plans]
    cells = {tags for plan in plans for tags in plan.exceptions}
    if with_old:
        tables.insert(0, inflector.table(entry))
        cells.update(inflector.exceptions[entry].cells if entry in inflector.exceptions else ())
    forms = by_cell(dict.fromkeys(form for table in tables for form in table))
    return {tags: forms.get(tags, []) for tags in (*forms, *sorted(cells)) if tags in cells}


def _save_entry(
    editor: Editor, new: Lexeme, old: Lexeme | None, cells: Cells, said: Annotation, line: str
) -> None:
    if is_listed(new.entry):
        if old:
            said = said.over(editor.annotation(old))
            editor.remove(old)
        editor.set_exceptions(new.entry, cells, said)
    elif old:
        editor.set_exceptions(new.entry, cells)
        editor.annotate(old, said)
    else:
        editor.set_exceptions(new.entry, cells)
        editor.add(TAUGHT, new, said, line)
