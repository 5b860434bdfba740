"""The work of the steps from tables to transducers. Each writes drafts, and gives its faults."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from lexguess.backends.actions import expected_forms, isolated, pattern_texts
from lexguess.backends.additions import save_contents
from lexguess.backends.ranking import load_tables, project_counts
from lexguess.backends.records import Record, load_records
from lexguess.backends.tables.sources import TableSources
from lexguess.building.steps import Drafts
from lexguess.converting.compounds import convert_all
from lexguess.converting.converter import Converter, changed_lemmas, entry_problem
from lexguess.converting.reports import control_list, conversion_lexc, conversions
from lexguess.diagnosis.letters import zero_problem
from lexguess.diagnosis.lexicon import check_continuations, check_lexicon, endless_error
from lexguess.faults import Fault, LexguessError, Origin, gathering
from lexguess.fst import compiler
from lexguess.fst.inflector import AffixInflector
from lexguess.fst.lookup import Lookup
from lexguess.fst.network_cache import NetworkCache
from lexguess.fst.pattern_compiler import compile_converter
from lexguess.fst.weighting import TagWeights, weigh_guesser
from lexguess.grammar.checks import check_morphophonemes, check_tables, unknown_morphophonemes
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.symbols import Splitter
from lexguess.grammar.tables import guessing_patterns
from lexguess.lexc import writer
from lexguess.lexc.written import read_written
from lexguess.ranking.model import Model
from lexguess.ranking.stem_model import stem_weights
from lexguess.reading.headwords import Headword, read_headwords
from lexguess.reading.words import is_alphanumeric

_COMPILED_TAGS = 1000
"""Of a corpus's tag strings, only so many of the commonest get their own weight in guesser.fst."""


def check_grammar(sources: TableSources, drafts: Drafts) -> Iterator[Fault]:
    """Check the tables against each other and against the rules' alphabet."""
    layout, settings = sources.layout, sources.settings
    alphabet = sources.rules.symbols
    # The rules' own step reports their faults. A broken alphabet would only add false ones here.
    rules_are_sound = not _has_errors(sources.faults)
    sources.faults.clear()
    patterns, affixes = sources.patterns, sources.affixes
    faults = list(sources.faults)
    if not layout.tables("affixes") and not layout.written_files():
        faults.append(Origin("csv").error("there is no table whose name ends in affixes.csv."))
    # Where a whole table could not be read, every mention of its sublexicons would be a fault.
    unread = set(map(str, layout.tables("affixes"))) - {row.origin.file for row in affixes.rows}
    if unread.isdisjoint(fault.file for fault in faults):
        faults += check_tables(patterns, affixes, settings)
    if rules_are_sound:
        faults += check_morphophonemes(patterns, affixes, alphabet)
        if settings.compounds:
            boundary, origin = settings.compounds.boundary, settings.origins["compounds"]
            faults += unknown_morphophonemes(boundary, alphabet, origin, "boundary: ")
    yield from faults
    if _has_errors(faults) or not rules_are_sound:
        yield from _faults_further_on(sources, rules_are_sound)
    drafts[0].write_text("The tables have no errors.\n")


def _faults_further_on(sources: TableSources, rules_are_sound: bool) -> Iterator[Fault]:
    """Read the files whose steps will not run, so that one run shows all that is wrong."""
    layout, encoding, affixes = sources.layout, sources.settings.encoding, sources.affixes
    _read_all_headwords(sources, [code for row in sources.patterns.rows for code in row.codes])
    expected_forms(sources)  # Reading them gathers their faults.
    if rules_are_sound:
        files = [
            read_written(path, affixes.bases, sources.rules.symbols, encoding, sources.faults)
            for path in layout.written_files()
        ]
        if affixes.rows:
            yield from check_continuations(
                affixes, (morph for file in files for morph in file.morphs)
            )
    yield from sources.faults


def _has_errors(faults: Iterable[Fault]) -> bool:
    return any(fault.level == "error" for fault in faults)


def write_converter(sources: TableSources, drafts: Drafts) -> None:
    """Write the converter's LEXC."""
    drafts[0].write_text(writer.converter_lexc(sources.patterns), encoding="utf-8")


def build_converter(sources: TableSources, drafts: Drafts) -> None:
    """Compile the converter, and keep some stems of each entry class to try it on."""
    rows = sources.patterns.rows
    kept = _kept(sources, "converter", drafts)
    job = partial(compile_converter, *pattern_texts(sources.patterns), drafts[1], kept)
    stems: dict[str, list[str]] = defaultdict(list)
    for row, samples in zip(rows, isolated(sources, "the patterns", job), strict=True):
        for name in row.classes:
            stems[name] += samples
    drafts[0].write_text(json.dumps(stems), encoding="utf-8")


def _kept(sources: TableSources, name: str, drafts: Drafts) -> NetworkCache | None:
    """Only a learned grammar grows by itself. Any other is built the same way each time."""
    layout = sources.layout
    return NetworkCache(layout.cache(name), drafts[0].parent) if layout.is_learned else None


def _read_all_headwords(sources: TableSources, codes: Iterable[str]) -> list[Headword]:
    headwords, known, encoding = [], set(codes), sources.settings.encoding
    for path in sources.layout.tables("headwords"):
        with gathering(sources.faults):
            headwords += read_headwords(path, encoding=encoding, known_codes=known)
    return headwords


def convert_headwords(sources: TableSources, drafts: Drafts) -> Iterator[Fault]:
    """Convert the project's headword tables."""
    layout, inflector = sources.layout, sources.inflector
    lookup = Lookup(layout.work / "converter.fst")
    converter = Converter(lookup, sources.patterns.rows, inflector, sources.settings)
    sources.faults.clear()
    results = convert_all(converter, _read_all_headwords(sources, converter.codes), Lexemes())
    yield from sources.faults
    for result in results:
        if result.problem:
            headword = result.headword
            report = headword.origin.error if result.is_grammar_fault else headword.origin.warning
            yield report(f"{headword}: {result.problem}")
    yield from changed_lemmas(converter, results)
    rows = conversions(results, layout.relative)
    origins = [result.headword.origin for result in results]
    lexemes = [lexeme for result in results for lexeme in result.lexemes]
    title = "The entries of the headword tables. Generated by lexguess."
    placed = zip(rows, map(writer.place, origins), strict=True)
    text = conversion_lexc(placed, inflector.realiser.alphabet, title)
    text += writer.closed_classes(lexeme.entry.entry_class for lexeme in lexemes)
    drafts[0].write_text(text, encoding="utf-8")
    report_text = control_list(zip(rows, (origin.file for origin in origins), strict=True))
    drafts[1].write_bytes(layout.relative(report_text).encode(errors="replace"))
    Record(Lexemes.of(lexemes)).save(drafts[2], layout)


def read_written_file(path: Path, sources: TableSources, drafts: Drafts) -> Iterator[Fault]:
    """Read one written file, and give each of its entries a lemma."""
    inflector, settings, zero = sources.inflector, sources.settings, sources.settings.zero
    faults: list[Fault] = []
    alphabet = inflector.realiser.alphabet
    written = read_written(path, sources.affixes.bases, alphabet, settings.encoding, faults)
    yield from faults
    faulty = {fault.line for fault in faults}
    lexemes = []
    for morph in (morph for morph in written.entries if morph.origin.line not in faulty):
        entry = Entry(morph.lower, morph.next)
        lemmas = inflector.lemmas(entry)
        if problem := sources.stem_problem(entry.stem) or entry_problem(inflector, entry, lemmas):
            yield morph.origin.error(problem)
        else:
            lexemes.append(Lexeme(entry, lemmas[0], morph.origin, morph.weight))
    for morph in written.morphs:
        if zero and all(zero in inflector.realiser.split(s) for s in (morph.upper, morph.lower)):
            yield morph.origin.error(zero_problem(morph.upper, zero))
    symbols = tuple(sorted(written.symbols))
    record = Record(Lexemes.of(lexemes), written.morphs, written.sublexicons, symbols)
    record.save(drafts[0], sources.layout)


def write_analyzer(sources: TableSources, drafts: Drafts) -> Iterator[Fault]:
    """Check how the written files fit the tables, and write the analyzer's LEXC."""
    records, affixes = load_records(sources.layout), sources.affixes
    sublexicons = sources.sublexicons(records)
    declared = [place for record in records for place in record.sublexicons]
    written = [morph for record in records for morph in record.morphs]
    free = [row.source for row in sources.formations]
    yield from check_lexicon(affixes, sources.patterns, sublexicons, written, declared, free)
    symbols = affixes.tags.union(*(record.symbols for record in records))
    vocabulary = writer.Vocabulary(sources.realiser.alphabet, symbols)
    drafts[0].write_text(writer.analyzer_lexc(sublexicons, vocabulary), encoding="utf-8")
    save_contents(sources, records, drafts[1])


def build_analyzer(sources: TableSources, drafts: Drafts) -> None:
    """Compile the analyzer and the generator."""
    build, deleted = sources.layout.build, sources.settings.deleted
    inputs = build / "analyzer.lexc", build / "rules.fst"
    job = partial(compiler.compile_analyzer, *inputs, deleted, drafts[0], drafts[1])
    if not isolated(sources, "the analyzer", job):
        sublexicons = sources.sublexicons(load_records(sources.layout))
        raise LexguessError(endless_error(sublexicons, sources.realiser, ()))


def write_guesser(sources: TableSources, drafts: Drafts) -> None:
    """Write the guesser's LEXC."""
    affixes, realiser = sources.affixes, sources.realiser
    rows = guessing_patterns(sources.patterns, sources.settings.styles)
    vocabulary = writer.Vocabulary(realiser.alphabet, affixes.tags)
    # A sign that the rules may delete, like a morpheme boundary, is no letter of a word.
    signs = {
        upper
        for upper, lower in realiser.automata.pairs
        if len(upper) == 1
        and not is_alphanumeric(upper)
        and (not lower or lower in realiser.deleted)
    }
    not_letters = signs | sources.settings.deleted
    text = writer.guesser_lexc(
        sources.patterns, rows, affixes.morphotactics, vocabulary, not_letters
    )
    drafts[0].write_text(text, encoding="utf-8")


def build_tagged_guesser(sources: TableSources, drafts: Drafts) -> None:
    """Compile the guesser that gives tags with its entries."""
    build, affixes = sources.layout.build, sources.affixes
    prefixes = affixes.morphotactics.prefixes
    job = partial(
        compiler.compile_guesser,
        build / "guesser.lexc",
        build / "rules.fst",
        sources.settings.deleted,
        list(affixes.bases),
        {tag for row in affixes.active if row.sublexicon in prefixes for tag in row.tags},
        drafts[0],
        drafts[1],
        _kept(sources, "guesser", drafts),
    )
    if not isolated(sources, "the guesser", job):
        rows = guessing_patterns(sources.patterns, sources.settings.styles)
        raise LexguessError(endless_error(affixes.sublexicons, sources.realiser, rows))


def weigh_tagged_guesser(sources: TableSources, drafts: Drafts) -> None:
    """Compile the guesser for HFST's own tools, with as much of the ranking as it can hold."""
    work, inflector, names = sources.layout.work, sources.inflector, sources.affixes.tags
    network, split = work / "tagged-guesser.hfst", Splitter(names)
    counts, size = project_counts(sources, []), network.stat().st_size
    stems = stem_weights(counts, set(inflector.classes), sources.realiser.split, size)
    strings, other = Model(load_tables(sources.layout)).tag_weights(_COMPILED_TAGS)
    tags = TagWeights(names, {split(text): w for text, w in strings.items()}, other)
    job = partial(weigh_guesser, network, stems, tags, inflector.is_endless(), drafts[0])
    isolated(sources, "the guesser", job)


def find_base_forms(sources: TableSources, drafts: Drafts) -> None:
    """List the class codes whose lemmas are none of their forms, such as roots."""
    samples = json.loads((sources.layout.work / "sample-stems.json").read_bytes())
    lacking = {
        name: tags
        for name in sources.inflector.classes
        if (tags := _first_tags(sources.inflector, name, samples.get(name, ()))) is not None
    }
    for name in sources.inflector.classes if sources.layout.is_learned else ():
        # Where a trigger tells the lemma from its nearest form, only some stems show that.
        cells, bases = sources.inflector.core_cells(name), sources.affixes.bases[name]
        if cells and not any(suffix in bases and not prefix for _, prefix, suffix in cells):
            lacking.setdefault(name, min(cells)[0])
    rows = guessing_patterns(sources.patterns, sources.settings.styles)
    codes = sorted({row.codes[0] for row in rows if not lacking.keys().isdisjoint(row.classes)})
    drafts[0].write_text(json.dumps([codes, lacking]), encoding="utf-8")


def _first_tags(inflector: AffixInflector, name: str, stems: Sequence[str]) -> str | None:
    """Return the tags of a class's first form, unless a stem shows that its lemma is a form."""
    first = None
    for stem in stems:
        entry = Entry(stem, name)
        try:
            table = inflector.table(entry)
            if not {form for _, form in table}.isdisjoint(inflector.lemmas(entry)):
                return None
        except LexguessError:  # The table is too large. Only a command that needs it has to fail.
            return None
        first = table[0].tags if table else first
    return first
