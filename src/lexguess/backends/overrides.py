"""Put a project's exceptions into its analyzer and its generator."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from lexguess.backends.actions import isolated
from lexguess.backends.records import lexemes_of, load_records
from lexguess.backends.sources import Sources
from lexguess.building.steps import Drafts
from lexguess.faults import Fault, raise_errors
from lexguess.fst.inflector import AffixInflector
from lexguess.fst.overriding import override
from lexguess.grammar.entries import Form, Lexeme, by_cell
from lexguess.grammar.exceptions import Cells, is_listed, read_exceptions, with_exceptions
from lexguess.grammar.symbols import split_tags


def apply_exceptions(sources: Sources, drafts: Drafts) -> Iterator[Fault]:
    """Change the drafts of the analyzer and the generator."""
    faults: list[Fault] = []
    exceptions = read_exceptions(sources.layout.exceptions, sources.settings.encoding, faults)
    yield from raise_errors(faults)
    lexemes, inflector = lexemes_of(load_records(sources.layout)), sources.inflector
    lemmas = dict(zip(lexemes.entries, lexemes.lemmas, strict=True))
    words: dict[str, list[Lexeme]] = defaultdict(list)
    for entry, own in exceptions.items():
        if is_listed(entry) or str(entry) in lemmas:
            lemma = lemmas.get(str(entry), entry.stem)
            words[lemma].append(Lexeme(entry, lemma, own.origin))
        else:
            message = f'"{entry}" is not in the lexicon, so its exceptions have no effect.'
            yield own.origin.warning(message)
    forms: dict[str, set[str]] = {}
    for lemma, homonyms in words.items():
        cells = {tags for lexeme in homonyms for tags in exceptions[lexeme.entry].cells}
        given: dict[str, set[str]] = defaultdict(set)
        # An analysis gets the forms of all the lemma's entries, so that a homonym keeps its own.
        for lexeme in {x.entry: x for x in (*lexemes.with_lemma(lemma), *homonyms)}.values():
            own_cells = exceptions[lexeme.entry].cells if lexeme.entry in exceptions else {}
            for analysis, found, is_changed in _analyses(inflector, lexeme, own_cells, cells):
                given[analysis] |= found
                if is_changed:
                    forms[analysis] = given[analysis]
    if forms:
        tags = {t for own in exceptions.values() for cell in own.cells for t in split_tags(cell)}
        known = {morph.upper for part in inflector.affixes.suffixes.values() for morph in part}
        new_tags = tags.difference(*map(split_tags, known))
        isolated(
            sources, "the exceptions", partial(override, drafts[0], drafts[1], forms, new_tags)
        )


def _analyses(
    inflector: AffixInflector, lexeme: Lexeme, own: Cells, cells: set[str]
) -> Iterator[tuple[str, set[str], bool]]:
    """Yield the analyses that begin with these cells' tags, their forms, and if those are new."""
    spellings: dict[str, set[str]] = defaultdict(set)
    regular: list[Form] = []
    core: tuple[Form, ...] = ()
    if not is_listed(entry := lexeme.entry):
        core = inflector.table(entry)
        roots = (m.upper for m in inflector.root_morphs(lexeme) if m.next == entry.entry_class)
        root, starts = next(roots, lexeme.lemma), tuple(cells)

        def is_wanted(tags: str) -> bool:
            return tags.startswith(starts) or any(cell.startswith(tags) for cell in starts)

        for prefix, ending in inflector.paths(inflector.variant(entry), is_wanted):
            if ending.tags.startswith(starts):
                suffix_tags = "".join(morph.upper for morph in ending.morphs)
                spellings[ending.tags].add(prefix.tags + root + suffix_tags)
                regular += (Form(ending.tags, f) for f in inflector.realise(entry, prefix, ending))
    before, after = by_cell(regular), by_cell(with_exceptions(regular, own, core))
    for tags in {*spellings, *own}:
        for analysis in spellings.get(tags) or [_around(lexeme.lemma, tags)]:
            forms = set(after.get(tags, ()))
            yield analysis, forms, tags in own or forms != set(before.get(tags, ()))


def _around(lemma: str, tags: str) -> str:
    """Return the analysis of a cell that no affix gives. A prefix's tag ends in its plus sign."""
    head = "".join(tag for tag in split_tags(tags)[:1] if tag.endswith("+"))
    return head + lemma + tags.removeprefix(head)
