"""What the steps of an adopted project's build do."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from lexguess.adopting.citation import Citations, citation_cells, sample_tables
from lexguess.adopting.declarations import repeated_sublexicons, undeclared_symbols
from lexguess.adopting.lines import save_models
from lexguess.adopting.notation import ONLY_ANALYZED, ONLY_GENERATED, Notation
from lexguess.adopting.outline import entry_lines, is_entry, make_outline, open_lexicons
from lexguess.adopting.rule_files import is_compiled, mixed_rules
from lexguess.adopting.tag_rules import marks_of
from lexguess.adopting.usual_endings import save_endings
from lexguess.backends import actions
from lexguess.backends.additions import save_contents
from lexguess.backends.adopted.sources import AdoptedSources
from lexguess.backends.records import Record, load_records
from lexguess.backends.scripts import script_lexicons
from lexguess.building.steps import Drafts
from lexguess.faults import Fault, LexguessError, Origin, did_you_mean, raise_errors
from lexguess.fst import adopted
from lexguess.fst.automata import Automata
from lexguess.fst.child import run_isolated
from lexguess.fst.stem_patterns import tabulate_patterns
from lexguess.grammar.cells import is_on
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import END
from lexguess.grammar.settings import Conflicts
from lexguess.grammar.twolc import TwoLevelRules, parse_twolc
from lexguess.lexc.merging import merged_lexc, undefined_sublexicons
from lexguess.reading.text import read_text


def build_rules(sources: AdoptedSources, drafts: Drafts) -> list[Fault]:
    """Compile the rules, or take them as they are compiled."""
    paths, seconds = sources.rule_files, sources.settings.time_limit
    if (named := script_lexicons(paths, sources.settings.encoding)) and (
        {path.resolve() for path in named} != {path.resolve() for path in sources.affix_files}
    ):
        message = f"lexc: this must name what {paths[0].name} reads: {', '.join(map(str, named))}."
        raise LexguessError(sources.settings.origins["grammar.lexc"].error(message))
    if not any(map(is_compiled, paths)):
        try:
            return actions.build_rules(sources, drafts)
        except LexguessError as error:
            return _build_as_written(sources, drafts, error)
    raise_errors(mixed_rules(path) for path in paths if not is_compiled(path))
    job = partial(adopted.load_rules, [(path, Origin(str(path))) for path in paths], drafts[0])
    automata = run_isolated(job, seconds, Origin(str(paths[0])), "the rules")
    drafts[1].write_text(automata.to_json(), "utf-8", "backslashreplace")
    return actions.idle_settings(sources, "the rules are compiled already")


def _build_as_written(sources: AdoptedSources, drafts: Drafts, error: LexguessError) -> list[Fault]:
    """Let HFST have the last word on a twolc file in which lexguess finds fault."""
    has_faults = any(fault.level == "error" for fault in sources.faults)
    if has_faults and isinstance(sources.rules, TwoLevelRules) and len(sources.rule_files) == 1:
        (path,) = sources.rule_files
        text, origin = read_text(path, sources.settings.encoding), Origin(str(path))
        job = partial(
            adopted.compile_twolc_as_written, text, origin, sources.settings.rules, drafts[0]
        )
        if automata := run_isolated(job, sources.settings.time_limit, origin, "the rules"):
            drafts[1].write_text(automata.to_json(), "utf-8", "backslashreplace")
            return [replace(fault, level="warning") for fault in error.faults]
    raise error


def build_tag_rules(sources: AdoptedSources, drafts: Drafts) -> None:
    """Compile the rules for the analysis side, or take them as they are compiled."""
    (path, *others), settings = sources.tag_rule_files, sources.settings
    origin = Origin(str(path))
    raise_errors(Origin(str(x)).error("a grammar can have only one .twoc file.") for x in others)
    job: Callable[[], Automata | None] = partial(adopted.load_rules, [(path, origin)], drafts[0])
    if not is_compiled(path):
        text = read_text(path, settings.encoding)
        job = partial(adopted.compile_twolc_as_written, text, origin, Conflicts(), drafts[0])
    if not (automata := run_isolated(job, settings.time_limit, origin, "the rules")):
        parse_twolc({str(path): text}, sources.faults)  # HFST names no line.
        raise_errors(sources.faults)
        raise LexguessError(origin.error("HFST cannot compile these two-level rules."))
    drafts[1].write_text(automata.to_json(), "utf-8", "backslashreplace")


def copy_analyzer(sources: AdoptedSources, drafts: Drafts) -> None:
    """Take the analyzer that the grammar's own build has made."""
    (path,) = sources.analyzer_files
    origin = Origin(str(path))
    if not is_compiled(path):
        message = "this is no transducer of HFST. Name a file such as analyser-gt-desc.hfstol "
        raise LexguessError(origin.error(f"{message}or xxx.automorf.hfst."))
    job = partial(adopted.copy_analyzer, path, origin, drafts[0])
    run_isolated(job, sources.settings.time_limit, origin, "the analyzer")


def read_grammar(sources: AdoptedSources, drafts: Drafts) -> Iterator[Fault]:
    """Read the grammar's LEXC, and keep its outline and its entries."""
    grammar, named = sources.lexc, sources.adopted.lexicons
    yield from raise_errors(sources.faults)
    yield from undefined_sublexicons(grammar)
    raise_errors(
        sources.settings.origins["grammar.lexicons"].error(
            f'lexicons: no sublexicon is called "{name}".{did_you_mean(name, grammar.names)}'
        )
        for name in named
        if name not in grammar.names
    )
    tag_rules = None
    if sources.tag_rule_files:
        tag_rules = Automata.from_json((sources.layout.work / "tag-rules.json").read_text("utf-8"))
    marks = marks_of(tag_rules) if tag_rules else ()
    notation = Notation.detect(grammar.symbols, (line.morph for line in grammar.lines), marks)
    yield from repeated_sublexicons(grammar)
    yield from undeclared_symbols(grammar, notation)
    lexicons = named or open_lexicons(grammar, notation)
    outline = make_outline(grammar, notation, lexicons, sources.adopted.marks, tag_rules)
    if not outline.homes:
        where = " or ".join(named) or f"any sublexicon that {grammar.root} leads to"
        raise LexguessError(
            Origin(str(sources.affix_files[0])).error(
                f"there is no entry in {where} with a lemma and a continuation class that reaches "
                '"#". Name all of the grammar\'s LEXC files, and its stem lexicons with --lexicon.'
            )
        )
    outline.save(drafts[0])
    lines = entry_lines(grammar, notation, lexicons)
    save_models(lines, outline, drafts[1])
    Record(Lexemes.of(outline.lexeme(line.morph) for line in lines)).save(drafts[2], sources.layout)


def build_patterns(sources: AdoptedSources, drafts: Drafts) -> Iterator[Fault]:
    """Compile the patterns that are on. One whose class has left the grammar is no error."""
    patterns, outline = sources.patterns, sources.outline
    yield from raise_errors(sources.faults)
    rows = []
    for row in patterns.rows:
        for name, origin in zip(row.classes, row.class_origins, strict=True):
            if name not in outline.suffixes:
                hint = did_you_mean(name, outline.homes)
                yield origin.warning(f'CONT: the grammar has no entry class "{name}".{hint}')
        classes = [name for name in row.classes if name in outline.suffixes]
        rows.append((classes if is_on(row.styles, sources.settings.styles) else [], row.weight))
    texts = actions.pattern_texts(patterns)
    job = partial(tabulate_patterns, *texts, outline.letters, drafts[0].parent)
    arcs = actions.isolated(sources, "the patterns", job)
    drafts[0].write_text(json.dumps([arcs, rows], ensure_ascii=False), "utf-8", "backslashreplace")


def find_citations(sources: AdoptedSources, drafts: Drafts) -> None:
    """Find the cells of each class that spell the lemma, and the endings of all its cells."""
    lexemes = Record.load(sources.layout.work / "entries.json").lexemes
    tables = sample_tables(sources.inflector, lexemes)
    cells = citation_cells(sources.inflector, tables)
    drafts[0].write_text(json.dumps(cells), encoding="utf-8")
    save_endings(sources.inflector, tables, Citations(sources.inflector, cells), drafts[1])


def read_written_file(path: Path, sources: AdoptedSources, drafts: Drafts) -> Iterator[Fault]:
    """Read one file of new entries."""
    written, outline = sources.written(path), sources.outline
    yield from sources.faults
    lexemes, morphs = [], []
    for morph in (line.morph for line in written.lines):
        is_stem = morph.sublexicon in outline.prefixes and is_entry(morph, outline.notation)
        if is_stem and morph.next in outline.suffixes:
            lexemes.append(outline.lexeme(morph))
            continue
        morphs.append(morph)
        if is_stem and morph.next not in written.names and morph.next != END:
            hint = did_you_mean(morph.next, outline.homes)
            yield morph.origin.warning(f'no entry class is called "{morph.next}".{hint}')
    names, symbols = tuple(written.names.items()), tuple(sorted(written.symbols))
    Record(Lexemes.of(lexemes), tuple(morphs), names, symbols).save(drafts[0], sources.layout)


def write_analyzer(sources: AdoptedSources, drafts: Drafts) -> Iterator[Fault]:
    """Write the grammar's LEXC and the new entries as one file."""
    grammar = sources.whole_lexc()
    reached = {grammar.root, *(line.morph.next for line in grammar.lines)}
    for name in grammar.names.keys() - sources.lexc.names.keys() - reached:
        hint = did_you_mean(name, sources.outline.prefixes)
        yield grammar.names[name].warning(f'nothing reaches the sublexicon "{name}".{hint}')
    title = "The grammar with its new entries. Generated by lexguess from the lines that it names."
    analyzed, generated = grammar.without(ONLY_GENERATED), grammar.without(ONLY_ANALYZED)
    drafts[0].write_text(merged_lexc(analyzed, title), "utf-8", "backslashreplace")
    is_same = len(analyzed.lines) == len(generated.lines) == len(grammar.lines)
    drafts[-1].write_text(
        "" if is_same else merged_lexc(generated, title), "utf-8", "backslashreplace"
    )
    save_contents(sources, load_records(sources.layout), drafts[1])


def build_analyzer(sources: AdoptedSources, drafts: Drafts) -> None:
    """Compile the analyzer and the generator."""
    build, settings = sources.layout.build, sources.settings
    files = build / "analyzer.lexc", sources.layout.work / "generator.lexc"
    lexc, rules = [path for path in files if path.stat().st_size], build / "rules.fst"
    tag_rules = sources.layout.work / "tag-rules.fst" if sources.tag_rule_files else None
    job = partial(
        adopted.compile_grammar, lexc, rules, tag_rules, settings.deleted, drafts[0], drafts[1]
    )
    try:
        actions.isolated(sources, "the analyzer", job)
    except LexguessError:
        check = partial(adopted.faulty_expressions, sources.whole_lexc().expressions())
        raise_errors(actions.isolated(sources, "the analyzer", check))
        raise
