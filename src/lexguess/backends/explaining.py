"""Tell what a user asks to have explained, and follow it through the sublexicons."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from lexguess.backends.sources import Sources
from lexguess.diagnosis.explanation import Explanation, explain_analysis, explain_word
from lexguess.faults import LexguessError, Origin
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexicon import START, Sublexicons
from lexguess.grammar.protocols import Analyzer
from lexguess.reading.orthography import Orthography
from lexguess.reading.words import ANY_APOSTROPHE


def explain(
    grammar: Sources,
    spelling: Orthography,
    query: str,
    tags: str,
    form: str | None,
    whole_lexicon: Callable[[], Sublexicons],
    analyzer: Callable[[], Analyzer],
) -> Explanation:
    """Explain a word, an analysis, or an entry. Only the first two need the lexicon built."""
    realiser = grammar.realiser
    query = spelling.clean(query)
    form = spelling.clean(form) if form else None
    stem, _, last = query.rpartition(" ")
    if last == ";" and grammar.is_class(stem.rpartition(" ")[2]):
        query = stem  # The entry is a line of LEXC.
        stem, _, last = query.rpartition(" ")
    if not grammar.tags_start(last) and grammar.is_class(stem.rpartition(" ")[2]):
        query, tags = stem, last + tags  # The tags stand apart from the entry.
        stem, _, last = query.rpartition(" ")
    cut = len(last) if last in grammar.inflector.classes else grammar.tags_start(last)
    if stem and grammar.is_class(last[:cut]):
        entry = grammar.read_entry(f"{stem} {last[:cut]}")
        tags = last[cut:] + tags
        if form and spelling.is_loose:
            table = grammar.inflector.table(entry)
            forms = grammar.inflector.forms(entry, tags) if tags else [x.form for x in table]
            form = _meant(form, forms, spelling)
        return _explain_entry(grammar, entry, tags, form)
    sublexicons = whole_lexicon()
    if tags or form or grammar.tags_start(bare := query.strip("+")) < len(bare):
        if form and spelling.is_loose:
            paths = explain_analysis(sublexicons, realiser, query + tags).paths
            form = _meant(form, [path.form for path in paths if path.form], spelling)
        found = explain_analysis(sublexicons, realiser, query + tags, form)
        if found.problem and form and not tags and grammar.tags_start(query) == len(query):
            return _form_of_lemma(grammar, sublexicons, query, form)
        found = _unless_dormant(
            found, grammar, sublexicons, lambda x: explain_analysis(x, realiser, query + tags, form)
        )
        return _unless_untraced(
            found,
            grammar,
            sublexicons,
            lambda: [f for f in analyzer().generate(query + tags) if form in (f, None)],
        )
    words = spelling.cases(query)
    if spelling.is_loose or "I" in query or ANY_APOSTROPHE.search(query):
        # The rules' alphabet may have letters that no word has, and the analyzer knows better.
        with suppress(LexguessError):
            words = [*dict.fromkeys([*words, *analyzer().spellings(query)])]
    results = [explain_word(sublexicons, realiser, word) for word in words]
    found = min(results, key=lambda result: (bool(result.problem), not result.paths))
    found = _unless_dormant(found, grammar, sublexicons, lambda x: explain_word(x, realiser, query))
    return _unless_untraced(found, grammar, sublexicons, lambda: analyzer().analyze(query))


def _form_of_lemma(grammar: Sources, lexicon: Sublexicons, lemma: str, form: str) -> Explanation:
    """Explain a form by those of its paths that have a lemma."""

    def of_lemma(sublexicons: Sublexicons) -> Explanation:
        own = re.compile(rf"(?:^|\+){re.escape(lemma)}(?:$|[+<[])")
        paths = explain_word(sublexicons, grammar.realiser, form).paths
        if not (paths := tuple(path for path in paths if own.search(path.analysis))):
            return Explanation(lemma, (), f'No path of the lemma "{lemma}" gives "{form}".')
        return Explanation(lemma, paths, paths[0].problem)

    return _unless_dormant(of_lemma(lexicon), grammar, lexicon, of_lemma)


def _unless_dormant(
    found: Explanation,
    grammar: Sources,
    sublexicons: Sublexicons,
    explain_with: Callable[[Sublexicons], Explanation],
) -> Explanation:
    """Blame a failure on a row whose style is off, if that row would mend it."""
    if not found.problem or not (rows := grammar.dormant_rows()):
        return found
    wider = dict(sublexicons)
    for morph, _ in rows:
        wider[morph.sublexicon] = [*wider.get(morph.sublexicon, ()), morph]
    styles = {morph.origin: own for morph, own in rows}
    for path in (path for path in explain_with(wider).paths if not path.problem):
        for origin in filter(styles.get, (Origin(row.file, row.line) for row in path.rows)):
            problem = (
                f'The row {origin} gives "{path.form}", but its style "{min(styles[origin])}" '
                "is off. Add it to `styles` in lexguess.toml."
            )
            return Explanation(found.query, (replace(path, problem=problem),), problem)
    return found


def _meant(typed: str, forms: Sequence[str], spelling: Orthography) -> str:
    """Return the form that a typed one stands for, or else the typed one."""
    fitting = (form for form in forms if spelling.loose.matches(typed, form))
    return typed if typed in forms else next(fitting, typed)


def _unless_untraced(
    found: Explanation, grammar: Sources, sublexicons: Sublexicons, look_up: Callable[[], list[str]]
) -> Explanation:
    """Take back the blame for a failure, if the transducer has a result that tracing cannot see."""
    lines = (morph.origin for row in sublexicons.values() for morph in row if morph.expression)
    ways = [f"a LEXC line that is a regular expression, as {x} is" for x in islice(lines, 1)]
    if grammar.settings.forms_freely:
        ways.append("the tables of word formation. Explain the word that it is formed from")
    if found.problem and ways:
        # A faulty grammar has no transducer, and needs its explanation most.
        with suppress(LexguessError):
            if results := look_up():
                problem = (
                    f'The grammar gives "{results[0]}", but its way cannot be shown: it passes '
                    f"{', or '.join(ways)}."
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
