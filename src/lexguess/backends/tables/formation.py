"""The work of the steps that add free compounds, derivations and numbers to the analyzer."""

from collections.abc import Iterator
from functools import partial

from lexguess.backends.actions import definition_texts, isolated
from lexguess.backends.records import Record, record_files
from lexguess.backends.tables.sources import TableSources
from lexguess.building.steps import Drafts
from lexguess.converting.converter import entry_problem
from lexguess.faults import Fault, LexguessError, Origin, did_you_mean, raise_errors
from lexguess.fst.formation import Plan, Suffix, Texts, compile_formation, compile_frame
from lexguess.fst.pattern_compiler import PatternText
from lexguess.grammar.checks import check_loops
from lexguess.grammar.expressions import names_in
from lexguess.grammar.formation import ANY_TAGS, DERIVED, FIRST, LAST, TABLE, Formation
from lexguess.grammar.lexicon import END, ROOT, START, Morph, reachable
from lexguess.lexc import writer
from lexguess.lexc.escaping import expression_text

_TITLE = (
    "The suffixes and the free words, each after a marker. The tables of word formation join them."
)


def write_parts(sources: TableSources, drafts: Drafts) -> Iterator[Fault]:
    """Check the rows, and write the LEXC of their suffixes and their sources."""
    records = list(map(Record.load, record_files(sources.layout)[1:]))
    sublexicons = sources.with_entries((), records)
    tags = sources.affixes.tags.union(*(record.symbols for record in records))
    rows = sources.formations
    faults = [*sources.faults, *_table_faults(sources), *check_loops(sublexicons)]
    for row in rows:
        faults += map(row.origin.error, _problems(row, sources, sublexicons, tags))
    yield from raise_errors(faults)
    plan, lines = _plan(sources)
    sublexicons.pop(START, None)
    vocabulary = writer.Vocabulary(sources.realiser.alphabet, tags.union(plan.markers))
    text = writer.analyzer_lexc(sublexicons | {ROOT: lines}, vocabulary, _TITLE)
    drafts[0].write_text(text, encoding="utf-8")


def build_parts(sources: TableSources, drafts: Drafts) -> None:
    """Compile all of the word formation that does not grow with the lexicon."""
    rows, plan, lexc = (
        sources.formations,
        _plan(sources)[0],
        sources.layout.build / "free-parts.lexc",
    )
    names = writer.definition_names(sources.patterns)
    used = {name for row in rows for name in names_in(row.lemma + row.form)}
    for definition in reversed(sources.patterns.definitions):
        if definition.name in used:
            used |= names_in(definition.expression)
    wanted = set(map(names.__getitem__, used))
    definitions = [text for text in definition_texts(sources.patterns) if text[0] in wanted]
    forms = [PatternText(expression_text(row.form, names), row.origin, 0, ()) for row in rows]
    lemmas = {
        row.lemma: PatternText(expression_text(row.lemma, names), row.origin, 0, ())
        for row in reversed(rows)
        if row.lemma
    }
    texts = Texts(definitions, forms, lemmas)
    rules, deleted = sources.layout.build / "rules.fst", sources.settings.deleted
    job = partial(compile_frame, plan, lexc, rules, deleted, texts, drafts[0])
    isolated(sources, "the word formation", job)


def build_formation(sources: TableSources, drafts: Drafts) -> None:
    """Compile the analyzer and the generator that know the free words too."""
    work = sources.layout.work
    inputs = work / "free-parts.hfst", work / "generator.fst"
    isolated(sources, "the word formation", partial(compile_formation, *inputs, *drafts))


def _plan(sources: TableSources) -> tuple[Plan, list[Morph]]:
    """Give each source and suffix a marker, and a line that begins with it."""
    lines: dict[object, Morph] = {}

    def marker(key: object, upper: str, lower: str, name: str, origin: Origin) -> str:
        new = Morph(ROOT, f"<<{len(lines) + 1}>>{upper}", lower, name, origin)
        return lines.setdefault(key, new).upper.removesuffix(upper)

    starts, suffixes, split = {}, {}, sources.realiser.split
    for row in sources.formations:
        if row.source != ROOT:
            starts[row.source] = marker(row.source, "", "", row.source, row.origin)
        if row.kind == DERIVED:
            lemma, stem, name = "", "", END
            if row.suffix:
                stem, name = entry = sources.read_entry(row.suffix)
                (lemma,) = sources.inflector.lemmas(entry)
            text = marker((row.suffix, row.features), lemma, stem, name, row.origin)
            suffixes[row] = Suffix(text, split(lemma), row.features)
    assert sources.settings.compounds
    pairs = sources.settings.compounds.never_joined
    letters = {lower for _, lower in sources.realiser.automata.pairs if lower}
    return Plan(sources.formations, starts, suffixes, pairs, sources.affixes.tags | letters), list(
        lines.values()
    )


def _table_faults(sources: TableSources) -> Iterator[Fault]:
    if not sources.layout.tables(TABLE):
        message = f"compounds: free needs a table in csv/ whose name ends in {TABLE}.csv."
        yield sources.settings.origins["compounds"].error(message)
    kinds = {row.kind: row.origin for row in reversed(sources.formations)}
    for kind, other in (FIRST, LAST), (LAST, FIRST):
        if kind in kinds and other not in kinds and not sources.faults:
            yield kinds[kind].warning(f"a compound needs a row of the kind {other} too.")


def _problems(
    row: Formation, sources: TableSources, sublexicons: dict[str, list[Morph]], tags: frozenset[str]
) -> Iterator[str]:
    if row.source not in sublexicons:
        hint = did_you_mean(row.source, sublexicons)
        yield f'FROM: no sublexicon is called "{row.source}".{hint}'
    elif row.source != ROOT and {ROOT, START} & reachable(sublexicons, [row.source]):
        yield f'FROM: "{row.source}" leads to Root. Let its words end, and make them first parts.'
    for tag in sorted({tag for pattern in row.tags for tag in pattern} - {ANY_TAGS, *tags}):
        yield f"TAGS: no word has the tag {tag}.{did_you_mean(tag, tags)}"
    if row.suffix:
        try:
            entry, inflector = sources.read_entry(row.suffix), sources.inflector
            if problem := entry_problem(inflector, entry, inflector.lemmas(entry)):
                yield f"SUFFIX: {problem}"
        except LexguessError as error:
            yield f"SUFFIX: {error.faults[0].message}"
