"""What the steps of a monodix project's build do."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from string import ascii_lowercase

from lexguess.backends import actions
from lexguess.backends.additions import save_contents
from lexguess.backends.monodix.lexc_lines import read_entries, sublexicons_text
from lexguess.backends.monodix.outline import Outline
from lexguess.backends.monodix.sources import MonodixSources
from lexguess.backends.records import Record, load_records
from lexguess.building.steps import Drafts
from lexguess.dix.classes import find_classes
from lexguess.dix.reader import Pair
from lexguess.dix.sublexicons import Builder
from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.fst.ruleless import compile_without_rules
from lexguess.grammar.lexemes import Lexemes
from lexguess.reading.text import read_text


def read_dictionary(sources: MonodixSources, drafts: Drafts) -> Iterator[Fault]:
    """Read the dictionary, and keep its outline and its entries."""
    dictionary = sources.dictionary
    yield from raise_errors(sources.faults)
    if dictionary.is_bilingual():
        message = "this is a bilingual dictionary, with tags on both sides. Name the monodix."
        raise LexguessError(Origin(str(sources.affix_files[0])).error(message))
    if not (classes := find_classes(dictionary)):
        message = 'no entry is a stem with a paradigm, as <e><i>cat</i><par n="cat__n"/></e> is.'
        raise LexguessError(Origin(str(sources.affix_files[0])).error(message))
    lists = (*dictionary.paradigms.values(), *(entries for _, entries in dictionary.sections))
    pieces = (piece for entries in lists for entry in entries for piece in entry.pieces)
    letters = {letter for piece in pieces if isinstance(piece, Pair) for letter in piece.left}
    letters.update(dictionary.alphabet)
    if not dictionary.alphabet and not letters.isdisjoint(ascii_lowercase):
        letters.update(ascii_lowercase)  # A few words lack some.
    # A new name may begin with a letter that no old one does.
    letters |= {capital for letter in letters if len(capital := letter.upper()) == 1}
    affixes = Builder(dictionary, classes).sublexicons
    outline = Outline(dictionary.tags, classes, affixes, "".join(sorted(letters)))
    outline.save(drafts[0])
    Record(Lexemes.of(outline.lexemes(dictionary))).save(drafts[1], sources.layout)


def read_written_file(path: Path, sources: MonodixSources, drafts: Drafts) -> list[Fault]:
    """Read one file of new entries."""
    text = read_text(path, sources.settings.encoding)
    lexemes = read_entries(text, str(path), sources.outline, sources.faults)
    Record(Lexemes.of(lexemes)).save(drafts[0], sources.layout)
    return sources.faults


def write_analyzer(sources: MonodixSources, drafts: Drafts) -> None:
    """Write the dictionary and the new entries as LEXC, for those who use HFST's own tools."""
    records = load_records(sources.layout)
    text = sublexicons_text(sources.sublexicons(records), sources.outline.tags)
    drafts[0].write_text(text, "utf-8", "backslashreplace")
    save_contents(sources, records, drafts[1])


def build_analyzer(sources: MonodixSources, drafts: Drafts) -> None:
    """Compile the analyzer and the generator."""
    sublexicons = sources.sublexicons(load_records(sources.layout))
    job = partial(compile_without_rules, sublexicons, sources.outline.tags, *drafts)
    actions.isolated(sources, "the analyzer", job)
