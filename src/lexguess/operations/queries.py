"""Read the entries and questions that users type, against a project's grammar."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from lexguess.building.sources import Sources
from lexguess.diagnosis.blame import lemma_problem
from lexguess.diagnosis.explanation import Explanation, explain_analysis, explain_word
from lexguess.faults import LexguessError, Origin
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexicon import START, Sublexicons
from lexguess.operations.workspace import Workspace
from lexguess.reading.words import case_variants, clean_word


def read_lexeme(grammar: Sources, text: str) -> Lexeme:
    """Read an entry, and give it its lemma."""
    entry = grammar.read_entry(text)
    lemmas = grammar.inflector.lemmas(entry)
    if problem := lemma_problem(grammar.inflector, entry, lemmas):
        raise LexguessError(problem)
    return Lexeme(entry, lemmas[0], Origin())


def explain(workspace: Workspace, query: str, tags: str, form: str | None) -> Explanation:
    """Explain a word, an analysis, or an entry with tags or a form."""
    found = _explain(workspace, query, tags, form)
    short = workspace.layout.relative
    paths = tuple(
        replace(
            path,
            rows=tuple(replace(row, file=short(row.file)) for row in path.rows),
            problem=path.problem and short(path.problem),
        )
        for path in found.paths
    )
    return Explanation(query, paths, found.problem and short(found.problem))


def _explain(workspace: Workspace, query: str, tags: str, form: str | None) -> Explanation:
    grammar = workspace.grammar
    realiser = grammar.realiser
    query = clean_word(query, realiser.alphabet)
    form = clean_word(form, realiser.alphabet) if form else None
    stem, _, last = query.rpartition(" ")
    if not grammar.tags_start(last) and grammar.is_class(stem.rpartition(" ")[2]):
        query, tags = stem, last + tags  # The tags stand apart from the entry.
        stem, _, last = query.rpartition(" ")
    cut = len(last) if last in grammar.inflector.classes else grammar.tags_start(last)
    if stem and grammar.is_class(last[:cut]):
        entry = grammar.read_entry(f"{stem} {last[:cut]}")
        return _explain_entry(grammar, entry, last[cut:] + tags, form)
    sublexicons = workspace.lexicon.sublexicons
    if tags or form or grammar.tags_start(bare := query.strip("+")) < len(bare):
        found = explain_analysis(sublexicons, realiser, query + tags, form)
        return _unless_untraced(
            found,
            sublexicons,
            lambda: [f for f in workspace.analyzer.generate(query + tags) if form in (f, None)],
        )
    results = [explain_word(sublexicons, realiser, word) for word in case_variants(query)]
    found = min(results, key=lambda result: (bool(result.problem), not result.paths))
    return _unless_untraced(found, sublexicons, lambda: workspace.analyzer.analyze(query))


def _unless_untraced(
    found: Explanation, sublexicons: Sublexicons, look_up: Callable[[], list[str]]
) -> Explanation:
    """Take back the blame for a failure, if the transducer has a result that tracing cannot see."""
    lines = (morph.origin for row in sublexicons.values() for morph in row if morph.expression)
    if found.problem and (line := next(lines, None)):
        # A faulty grammar has no transducer, and needs its explanation most.
        with suppress(LexguessError):
            if results := look_up():
                problem = (
                    f'The grammar gives "{results[0]}", but its way cannot be shown: it passes a '
                    f"LEXC line that is a regular expression, as {line} is."
                )
                return Explanation(found.query, (), problem)
    return found


def _explain_entry(grammar: Sources, entry: Entry, tags: str, form: str | None) -> Explanation:
    lemma = next(iter(grammar.inflector.lemmas(entry)), entry.stem)
    sublexicons = grammar.with_entries(
        grammar.inflector.root_morphs(Lexeme(entry, lemma, Origin()))
    )
    if not tags:
        return explain_word(sublexicons, grammar.realiser, form or lemma)
    # The tags of a prefix stand before the lemma.
    prefixes = [morph.upper for morph in sublexicons.get(START, ())]
    prefix = max((upper for upper in prefixes if tags.startswith(upper)), key=len, default="")
    return explain_analysis(
        sublexicons, grammar.realiser, prefix + lemma + tags[len(prefix) :], form
    )
