"""Find the words of a lexicon by any form, or by the start of a lemma."""

from heapq import nsmallest
from typing import NamedTuple

from lexguess.grammar.entries import Lexeme
from lexguess.guessing.guesser import Guesser
from lexguess.operations.workspace import Workspace


class Found(NamedTuple):
    """The first words of a search, and how many there are in all."""

    lexemes: list[Lexeme]
    total: int


def search(workspace: Workspace, guesser: Guesser, text: str, most: int) -> Found:
    """Return the words that have a form, and then those whose lemma begins with it.

    The `guesser` may be older than the workspace's lexicon.
    """
    grammar, spelling = workspace.grammar, guesser.spelling
    lexemes, inflector, word = grammar.lexemes, grammar.inflector, spelling.clean(text)
    readings = guesser.readings(word) if word else {}
    for entry, own in inflector.exceptions.items():
        if any(spelling.stands_for(word, x) for forms in own.cells.values() for x in forms):
            readings[entry] = []
        elif entry in readings and all(reading.tags in own.cells for reading in readings[entry]):
            del readings[entry]
    givers, lemmas = set(map(str, readings)), lexemes.lemmas
    starts = tuple({word, spelling.lower(word), spelling.capitalised(word)} if word else [""])
    places = {
        entry: n
        for n, entry in enumerate(lexemes.entries)
        if entry in givers or lemmas[n].startswith(starts)
    }
    for entry, own in inflector.exceptions.items():
        if not any(own.cells.values()) and not inflector.table(entry):
            places.pop(str(entry), None)

    def order(entry: str) -> tuple[bool, bool, str]:
        lemma = lemmas[places[entry]]
        return lemma not in starts, entry not in givers, lemma.lower()

    return Found([lexemes[places[entry]] for entry in nsmallest(most, places, order)], len(places))
