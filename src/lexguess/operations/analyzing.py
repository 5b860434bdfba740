"""Analyze a word that the analyzer lacks, by the entries that the guesser proposes for it."""

from collections.abc import Iterator

from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Reading
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.guesser import Guess
from lexguess.operations.workspace import Workspace

_CANDIDATES = 3


def guessed_analyses(workspace: Workspace, word: str) -> list[str]:
    """Return the analyses that a word's best candidates give it. With a capital, one is a name."""
    guesser = workspace.guesser
    word = guesser.spelling.clean(word)
    readings = guesser.readings(word)

    def analyses(guess: Guess, lemma: str, wanted: frozenset[str] = frozenset()) -> Iterator[str]:
        def weight(reading: Reading) -> float:
            return reading.weight + guesser.model.tag_weight(guess.entry.entry_class, reading.tags)

        for reading in sorted(readings.get(guess.entry, ()), key=weight):
            if wanted.issubset(split_tags(reading.tags)):
                yield _analysis(workspace, guess.entry, lemma, reading.tags)

    best = guesser.guess([word], top=_CANDIDATES)
    found = [list(analyses(guess, guess.lemma)) for guess in best]
    if best and _has_capital(word):
        noun = workspace.word_class("noun")
        if not any(_has_capital(g.lemma) and any(analyses(g, g.lemma, noun)) for g in best):
            nouns = guesser.guess([word], tags=noun)
            # Where the patterns take no capitals, a name inflects like a word without one.
            name = next((g for g in nouns if _has_capital(g.lemma)), (nouns or best)[0])
            lemma = guesser.spelling.capitalised(name.lemma)
            found[_CANDIDATES - 1 :] = [list(analyses(name, lemma))]
    return list(dict.fromkeys(analysis for group in found for analysis in group))


def _has_capital(word: str) -> bool:
    return word[:1].istitle()


def _analysis(workspace: Workspace, entry: Entry, lemma: str, tags: str) -> str:
    """Put the tags of prefixes before the lemma, as the analyzer does."""
    if not workspace.grammar.inflector.has_prefixes:
        return lemma + tags
    before = workspace.grammar.inflector.prefix_tags(entry, tags)
    return before + lemma + tags.removeprefix(before)
