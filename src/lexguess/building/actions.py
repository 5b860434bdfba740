"""What each step of the build does. An action writes its drafts, and returns the faults it met."""

import json
import shutil
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TypeVar

from lexguess.building.additions import save_contents
from lexguess.building.sources import Record, Sources
from lexguess.building.steps import Drafts
from lexguess.converting.compounds import convert_all
from lexguess.converting.converter import Converter, changed_lemmas, entry_problem
from lexguess.converting.reports import control_list, conversion_lexc, conversions
from lexguess.diagnosis.explanation import explain_analysis
from lexguess.diagnosis.gaps import check_expected
from lexguess.diagnosis.letters import zero_problem
from lexguess.diagnosis.lexicon import check_continuations, check_lexicon, endless_error
from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.fst import compiler
from lexguess.fst.child import run_isolated
from lexguess.fst.lookup import Lookup
from lexguess.fst.pattern_compiler import Definitions, PatternText, compile_converter
from lexguess.fst.realiser import Realiser
from lexguess.fst.rule_compiler import compile_rules
from lexguess.grammar.checks import check_morphophonemes, check_tables, unknown_morphophonemes
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.patterns import Patterns
from lexguess.grammar.symbols import Splitter
from lexguess.grammar.tables import guessing_patterns, pattern_symbols
from lexguess.lexc import writer
from lexguess.lexc.escaping import expression_text
from lexguess.lexc.written import read_written
from lexguess.reading.headwords import Headword, read_headwords

T = TypeVar("T")


def check_grammar(sources: Sources, drafts: Drafts) -> Iterator[Fault]:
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


def _faults_further_on(sources: Sources, rules_are_sound: bool) -> Iterator[Fault]:
    """Read the files whose steps will not run, so that one run shows all that is wrong."""
    layout, encoding, affixes = sources.layout, sources.settings.encoding, sources.affixes
    _read_all_headwords(sources, [code for row in sources.patterns.rows for code in row.codes])
    sources.expected  # noqa: B018 - reading it gathers its faults.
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


def build_rules(sources: Sources, drafts: Drafts) -> list[Fault]:
    """Compile the rules, for HFST and as tables for Python."""
    rules = sources.rules
    warnings = raise_errors(sources.faults)
    origin = Origin(str(next(iter(sources.layout.rule_files()), "")))
    cache = sources.layout.rule_cache
    job = partial(compile_rules, rules, drafts[0], drafts[0].parent, cache)
    automata = run_isolated(job, sources.settings.time_limit, origin, "the rules")
    Realiser(automata, sources.settings.deleted)  # It refuses rules that insert without end.
    root = json.dumps(f"{sources.layout.root}/", ensure_ascii=False)[:-1]
    drafts[1].write_text(automata.to_json().replace(root, '"'), encoding="utf-8")
    return warnings


def _compile(sources: Sources, what: str, job: Callable[[], T]) -> T:
    return run_isolated(job, sources.settings.time_limit, Origin(), what)


def write_converter(sources: Sources, drafts: Drafts) -> None:
    """Write the converter's LEXC."""
    drafts[0].write_text(writer.converter_lexc(sources.patterns), encoding="utf-8")


def pattern_texts(patterns: Patterns) -> tuple[Definitions, list[PatternText]]:
    """Spell the definitions and the patterns for HFST."""
    names, split = writer.definition_names(patterns), Splitter(pattern_symbols(patterns))
    definitions = [
        (names[row.name], expression_text(row.expression, names), row.origin)
        for row in patterns.definitions
    ]
    return definitions, [
        PatternText(
            expression_text(row.expression, names),
            row.origin,
            row.weight,
            [(split(f" {code}"), split(f" {name}")) for code in row.codes for name in row.classes],
        )
        for row in patterns.rows
    ]


def build_converter(sources: Sources, drafts: Drafts) -> None:
    """Compile the converter, and keep some stems of each entry class to try it on."""
    rows = sources.patterns.rows
    job = partial(compile_converter, *pattern_texts(sources.patterns), drafts[1])
    stems: dict[str, list[str]] = defaultdict(list)
    for row, samples in zip(rows, _compile(sources, "the patterns", job), strict=True):
        for name in row.classes:
            stems[name] += samples
    drafts[0].write_text(json.dumps(stems), encoding="utf-8")


def _read_all_headwords(sources: Sources, codes: Iterable[str]) -> list[Headword]:
    headwords, known, encoding = [], set(codes), sources.settings.encoding
    for path in sources.layout.tables("headwords"):
        try:
            headwords += read_headwords(path, encoding=encoding, known_codes=known)
        except LexguessError as error:
            sources.faults += error.faults
    return headwords


def convert_headwords(sources: Sources, drafts: Drafts) -> Iterator[Fault]:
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


def read_written_file(path: Path, sources: Sources, drafts: Drafts) -> Iterator[Fault]:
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


def write_analyzer(sources: Sources, drafts: Drafts) -> Iterator[Fault]:
    """Check how the written files fit the tables, and write the analyzer's LEXC."""
    records, affixes = sources.records, sources.affixes
    declared = [place for record in records for place in record.sublexicons]
    written = [morph for record in records for morph in record.morphs]
    yield from check_lexicon(affixes, sources.patterns, sources.sublexicons, written, declared)
    symbols = affixes.tags.union(*(record.symbols for record in records))
    vocabulary = writer.Vocabulary(sources.realiser.alphabet, symbols)
    drafts[0].write_text(writer.analyzer_lexc(sources.sublexicons, vocabulary), encoding="utf-8")
    save_contents(sources, drafts[1])


def build_analyzer(sources: Sources, drafts: Drafts) -> None:
    """Compile the analyzer and the generator."""
    build, deleted = sources.layout.build, sources.settings.deleted
    inputs = build / "analyzer.lexc", build / "rules.fst"
    job = partial(compiler.compile_analyzer, *inputs, deleted, drafts[0], drafts[1])
    if not _compile(sources, "the analyzer", job):
        raise LexguessError(endless_error(sources.sublexicons, sources.realiser, ()))


def check_forms(sources: Sources, drafts: Drafts) -> Iterator[Fault]:
    """Check the expected forms against the compiled generator."""

    def why_not(analysis: str, form: str) -> str:
        return explain_analysis(sources.sublexicons, sources.realiser, analysis, form).problem or ""

    expected = sources.expected
    yield from sources.faults
    if expected:
        generator = Lookup(sources.layout.work / "generator.fst", may_be_endless=True)
        yield from check_expected(expected, generator, why_not)
    drafts[0].write_text(f"{len(expected)} expected forms hold.\n")


def write_guesser(sources: Sources, drafts: Drafts) -> None:
    """Write the guesser's LEXC."""
    affixes, realiser = sources.affixes, sources.realiser
    rows = guessing_patterns(sources.patterns, sources.settings.styles)
    vocabulary = writer.Vocabulary(realiser.alphabet, affixes.tags)
    # A sign that the rules may delete, like a morpheme boundary, is no letter of a word.
    signs = {
        upper
        for upper, lower in realiser.automata.pairs
        if len(upper) == 1 and not upper.isalnum() and (not lower or lower in realiser.deleted)
    }
    not_letters = signs | sources.settings.deleted
    text = writer.guesser_lexc(
        sources.patterns, rows, affixes.morphotactics, vocabulary, not_letters
    )
    drafts[0].write_text(text, encoding="utf-8")


def build_tagged_guesser(sources: Sources, drafts: Drafts) -> None:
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
        *drafts,
    )
    if not _compile(sources, "the guesser", job):
        rows = guessing_patterns(sources.patterns, sources.settings.styles)
        raise LexguessError(endless_error(affixes.sublexicons, sources.realiser, rows))


def publish(sources: Sources, drafts: Drafts) -> None:
    """Copy transducers that have passed the checks to where users find them."""
    for draft in drafts:
        shutil.copyfile(sources.layout.work / draft.name, draft)
