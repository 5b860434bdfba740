"""Who says whether a harvested Finnish entry is right: the Kotus list, and then Voikko."""

import zlib
from collections import defaultdict

from benchmarks.common import KOTUS
from lexguess.grammar.entries import Entry
from lexguess.project import workspace_of
from lexguess.reading.headwords import read_headwords

WITHOUT_CLASS = ("", "50", "51")


def half(lemma):
    """Return 0 for the lemmas on which the parameters are fitted, and 1 for the test."""
    return zlib.crc32(lemma.lower().encode()) >> 8 & 1


def listed_entries(project, data):
    """Return the entries of each headword that has a class: in 2024, or failing that in 2006.

    The older list has no parts of speech, so it would let any adjective pass as a noun.
    """
    converter = workspace_of(project).grammar.converter
    listed = {}
    for name in KOTUS.values():
        edition = defaultdict(set)
        for headword in read_headwords(data / name):
            if headword.code not in WITHOUT_CLASS and headword.word not in listed:
                for lexeme in converter.convert(headword).lexemes:
                    edition[headword.word].add(str(lexeme.entry))
        listed |= edition
    return listed


def is_verb(entry):
    return entry.endswith("/v")


class Judge:
    def __init__(self, project, listed, voikko):
        self.inflector = workspace_of(project).grammar.inflector
        self.listed = listed
        self.voikko = voikko

    def core_forms(self, entry):
        return {form for _, form in self.inflector.table(Entry.parse(entry))}

    def is_right(self, entry, lemma):
        """Return None for a nominal that Kotus does not list: nobody can judge that."""
        if lemma in self.listed:
            forms = self.core_forms(entry)
            return any(forms == self.core_forms(other) for other in self.listed[lemma])
        if not is_verb(entry):
            return None
        forms = self.core_forms(entry)
        return self.voikko.spell(lemma) and sum(map(self.voikko.spell, forms)) >= 0.8 * len(forms)

    def is_base_form(self, lemma):
        """The corpus is in lower case, so a name's capital is not asked for."""
        readings = self.voikko.analyze(lemma)
        return any(reading.get("BASEFORM", "").lower() == lemma.lower() for reading in readings)
