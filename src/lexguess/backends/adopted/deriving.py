"""Derive a project's settings, patterns and weights from the grammar that it adopts."""

from collections import Counter, defaultdict
from dataclasses import replace
from string import ascii_lowercase

from lexguess.adopting.core import choose_core
from lexguess.adopting.notation import ASIDE, ONLY_ANALYZED, sides
from lexguess.adopting.outline import entry_lines, is_marked
from lexguess.adopting.patterns import patterns_text, regular_entries
from lexguess.adopting.signs import compound_boundary, leftover_symbols, silent_symbols
from lexguess.adopting.tag_names import tag_names
from lexguess.adopting.wildcards import wildcard_lines
from lexguess.backends.adopted.grammar import AdoptedGrammar
from lexguess.backends.adopted.sources import AdoptedSources
from lexguess.backends.adoption import Adoption
from lexguess.backends.scripts import reads_lexc
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.settings import Adopted
from lexguess.grammar.symbols import CONTROL
from lexguess.ranking.features import unmarked
from lexguess.ranking.weights import weights_text
from lexguess.reading.text import read_text
from lexguess.reading.words import is_alphabetic

MARKS = (ONLY_ANALYZED, "Err/Orth")
"""Apertium's comments for a line that is only analyzed, never generated."""


def detect_settings(sources: AdoptedSources) -> tuple[list[str], Adopted]:
    """Return the setting `core` and the section `[grammar]`, as far as the grammar tells them."""
    outline, lexc, rules = sources.outline, sources.lexc, sources.realiser.automata
    entries = [line.morph for line in entry_lines(lexc, outline.notation, outline.prefixes)]
    deleted = leftover_symbols(outline, lexc.sublexicons, entries, rules)
    marks = tuple(mark for mark in MARKS if any(is_marked(line, [mark]) for line in lexc.lines))
    boundary = compound_boundary(outline, entries, silent_symbols(rules, deleted))
    grammar = replace(
        sources.adopted,
        lexicons=tuple(outline.prefixes),
        delete=tuple(deleted),
        boundary=boundary,
        first_parts="words",
        marks=marks,
    )
    settings = replace(sources.settings, grammar=grammar)
    marked = frozenset(line.morph.origin for line in lexc.lines if is_marked(line, marks))
    fuller = AdoptedSources(sources.layout, settings)
    fuller.outline = replace(outline, marked=marked)
    inflected = [morph for morph in entries if morph.next in outline.homes]
    return choose_core(fuller.inflector, inflected), grammar


def detect_tag_names(sources: AdoptedSources) -> dict[str, str]:
    """Return the setting `tag_names`, as far as the grammar's comments tell it."""
    texts = (read_text(path, sources.settings.encoding) for path in sources.affix_files[:1])
    return tag_names(texts, sources.outline.tags)


def open_entries(sources: AdoptedSources) -> dict[str, list[Lexeme]]:
    """Return the entries of each open lexicon that are in a class, and are no marked variants."""
    outline, found = sources.outline, defaultdict(list)
    for line in entry_lines(sources.lexc, outline.notation, outline.prefixes):
        if line.morph.next in outline.homes and not is_marked(line, sources.adopted.marks):
            found[line.morph.sublexicon].append(outline.lexeme(line.morph))
    return found


def derive_tables(grammar: AdoptedGrammar) -> tuple[Adoption, dict[str, str]]:
    """Return what the grammar holds now, and the text of its tables by their paths."""
    grammar.build.ensure("citations", *grammar.record_steps)
    grammar.build.progress("Derive the patterns and the weights…")
    sources = grammar.sources
    outline, inflector, settings = sources.outline, sources.inflector, sources.adopted
    lines = entry_lines(sources.whole_lexc(), outline.notation, outline.prefixes)
    lexemes = [
        outline.lexeme(line.morph)
        for line in lines
        if not is_marked(line, settings.marks)
        and not CONTROL.search(line.morph.upper + line.morph.lower)  # No table may hold one.
        and not any(map(ASIDE.match, outline.notation.tags(line.morph.upper)))
    ]
    examples = regular_entries(inflector, sources.citations, lexemes, settings.boundary)
    pairs = sources.realiser.automata.pairs
    letters = {low for up, low in pairs if up == low and len(low) == 1 and is_alphabetic(low)}
    letters |= {letter for letter in outline.letters if not CONTROL.search(letter)}
    has_alphabet = any(not reads_lexc(p, grammar.settings.encoding) for p in sources.rule_files[:1])
    if not has_alphabet and not letters.isdisjoint(ascii_lowercase):
        letters.update(ascii_lowercase)  # No alphabet is declared, and a few words lack some.
    if any(map(str.isupper, letters)):  # A new name may begin with a letter that no old one does.
        letters |= {capital for letter in letters if len(capital := letter.upper()) == 1}
    letters -= grammar.settings.deleted
    patterns = patterns_text(examples, letters, settings.boundary)
    counted = (
        (Entry(unmarked(x.lemma, stem), x.entry.entry_class), x.lemma)
        for x in (example.lexeme for example in examples)
        for stem in [outline.notation.without_flags(sides(x.entry)[1])]
    )
    comment = f"Counted by `lexguess adopt` from {len(examples):,} entries of the grammar."
    sizes = Counter(line.morph.sublexicon for line in lines)
    found = Adoption(
        {name: sizes[name] for name in outline.prefixes},
        len({example.lexeme.entry.entry_class for example in examples}),
        len({(x.lexeme.entry.entry_class, x.mapping.ending, x.tags) for x in examples}),
        len(lines) - len(examples),
        settings.delete,
        grammar.settings.core,
        warnings=() if settings.analyzer else tuple(wildcard_lines(sources.lexc, outline)),
    )
    weights = weights_text(counted, None, [comment])
    return found, {"csv/patterns.csv": patterns, "csv/weights.csv": weights}
