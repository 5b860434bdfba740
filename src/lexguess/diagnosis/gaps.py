"""Find what a grammar fails to generate: expected forms, whole classes, and cells of tables."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import islice

from lexguess.diagnosis.blame import blame, formless_problem, lemma_problem, path_string
from lexguess.faults import Fault, LexguessError, Origin
from lexguess.fst.inflector import AffixInflector, AffixPath
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.expected import ExpectedForm
from lexguess.grammar.tables import AffixTables

_EXPLAINED = 50


def check_expected(
    expected: Iterable[ExpectedForm],
    generate: Callable[[str], Collection[str]],
    why_not: Callable[[str, str], str],
) -> Iterator[Fault]:
    """Yield an error for each expected form that is missing, and each forbidden one that is not."""
    missing = 0
    for row in expected:
        try:
            forms = sorted(generate(row.analysis))
        except LexguessError as error:
            yield row.origin.error(str(error))
            continue
        if row.forbidden and row.form in forms:
            yield row.origin.error(f'{row.analysis} gives the forbidden form "{row.form}".')
        elif not row.forbidden and row.form not in forms:
            missing += 1
            reason = f" {why_not(row.analysis, row.form)}" if missing <= _EXPLAINED else ""
            instead = ", ".join(f'"{form}"' for form in forms[:10]) or "no form"
            message = f'{row.analysis} should give "{row.form}", but gives {instead}.{reason}'
            yield row.origin.error(message.rstrip())


def representatives(inflector: AffixInflector, lexemes: Iterable[Lexeme]) -> list[Lexeme]:
    """Return one lexeme of each kind that the rules can tell apart after the stem."""
    kinds: dict[tuple[str, frozenset[int]], Lexeme] = {}
    for lexeme in lexemes:
        states = frozenset(state for state, _ in inflector.stem_trails(lexeme.entry))
        kinds.setdefault((lexeme.entry.entry_class, states), lexeme)
    return list(kinds.values())


def check_unused_classes(
    inflector: AffixInflector, affixes: AffixTables, stems: Mapping[str, Collection[str]]
) -> Iterator[Fault]:
    """Try entry classes that have no entries yet on sample `stems` from their patterns."""
    for name, samples in stems.items():
        origin = affixes.sublexicons[name][0].origin
        entries = [Entry(stem, name) for stem in samples if stem]
        problems = [lemma_problem(inflector, entry, inflector.lemmas(entry)) for entry in entries]
        if problems and all(problems):
            yield origin.warning(f'the entry class "{name}" gives no single lemma: {problems[0]}')
        if entries and not any(map(inflector.has_forms, entries)):
            problem = formless_problem(inflector, entries[0])
            yield origin.warning(f'the entry class "{name}" generates no form: {problem}')


def check_blocked(inflector: AffixInflector, lexemes: Iterable[Lexeme]) -> Iterator[Fault]:
    """Warn of each affix row whose core cell the rules leave empty for some stem.

    A blocked path alone is no fault: grammars let the rules choose among allomorphs.
    """
    cells: dict[str, dict[str, tuple[AffixPath, AffixPath]]] = defaultdict(dict)
    reported: set[Origin] = set()
    for lexeme in representatives(inflector, lexemes):
        stem, entry_class = lexeme.entry
        if " " in stem:
            continue  # Its first part may inflect too.
        if entry_class not in cells:
            for prefix, ending in inflector.core_paths(entry_class):
                cells[entry_class].setdefault(ending.tags, (prefix, ending))
        filled = {form.tags for form in inflector.table(lexeme.entry)}
        empty = (paths for tags, paths in cells[entry_class].items() if tags not in filled)
        for prefix, ending in islice(empty, _EXPLAINED):
            morphs = prefix.morphs + ending.morphs
            origin = next((m for m in reversed(morphs) if m.lower), morphs[-1]).origin
            if origin not in reported:
                reported.add(origin)
                string = path_string(inflector, lexeme.entry, prefix, ending)
                yield origin.warning(
                    f'"{lexeme.entry}" ({lexeme.origin}) has no form {ending.tags}. '
                    f"It would be {''.join(string)}, but {blame(inflector.realiser, string)}."
                )
