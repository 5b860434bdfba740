"""A long list of words is looked up in bulk, and gets the answers of its words alone."""

import pytest

from lexguess.grammar.entries import Entry
from lexguess.project import workspace_of

WORDS = [
    *("talossa", "kivitaloissa", "kissakoiran", "linja-autoja", "kissakädellä", "vaa'an", "ja"),
    *("Helsingissä", "TALO", "purkamattomillekin", "isolleäidille", "日本", "ö", "xkelléä"),
]


def guesses(guesser, words):
    return {
        word: {(g.entry, g.lemma, g.known): round(g.probability, 9) for g in guesser.guess([word])}
        for word in words
    }


def together_and_alone(project, words):
    workspace = workspace_of(project)
    guesser = workspace.make_guesser(workspace.guesser.model.tables, workspace.guesser.lexicon)
    guesser.read_ahead(words[:-1], workspace.grammar.bulk_search())
    return guesses(guesser, words), guesses(workspace.guesser, words)


def test_words_have_the_same_candidates_together_as_alone(finnish):
    together, alone = together_and_alone(finnish, WORDS)
    assert together == alone
    assert next(iter(together["kissakädellä"]))[1] == "kissakäsi"


def test_an_entry_that_no_transducer_has_yet_is_a_last_part_in_bulk(toy, write):
    write({"lexguess.toml": "[compounds]\n"})
    toy.build()
    write({"lexc/new.lexc": "LEXICON Root\nmeri /n ;\n"})
    workspace = workspace_of(toy)
    workspace.guesser.read_ahead(["kalamerin", "talon"], workspace.grammar.bulk_search())
    assert workspace.guesser.guess(["kalamerin"], top=1)[0].last_part == "meri"


def test_the_lexicon_gives_the_same_analyses_together_as_alone(finnish):
    analyzer = workspace_of(finnish).grammar.analyzer
    alone = {word: found for word in WORDS if (found := analyzer.lexicon_analyses(word))}
    assert analyzer.all_lexicon_analyses(WORDS) == alone
    assert {"talossa", "TALO"} < alone.keys()


@pytest.mark.parametrize("first", ["kala", "kesä", "linja-", "DNA", "kivi{§}talo", "a b"])
@pytest.mark.parametrize("last", ["auto /n", "kiel{eiØ} pieni/n", "koir{aØe} /n"])
def test_compounds_that_share_a_tail_keep_their_own_lemmas(finnish, first, last):
    guesser, (stem, name) = workspace_of(finnish).guesser, Entry.parse(last)
    head, tail = guesser.shortcuts.split_compound(first, "{§}", Entry(stem, name))
    lemmas = guesser.inflector.lemmas(Entry(f"{first}{{§}}{stem}", name))
    assert lemmas == [head + tail.lemma]
