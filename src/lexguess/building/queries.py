"""Read the entries and questions that users type, against a project's grammar."""

from dataclasses import replace

from lexguess.building.sources import Sources
from lexguess.building.workspace import Workspace
from lexguess.diagnosis.blame import lemma_problem
from lexguess.diagnosis.explanation import Explanation, explain_analysis, explain_word
from lexguess.faults import LexguessError, Origin
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexicon import START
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
        return explain_analysis(sublexicons, realiser, query + tags, form)
    results = [explain_word(sublexicons, realiser, word) for word in case_variants(query)]
    return min(results, key=lambda result: (bool(result.problem), not result.paths))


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
