"""A long list of words is looked up in bulk, and gets the answers of its words alone."""

import pytest

from lexguess import Project
from lexguess.grammar.entries import Entry
from lexguess.guessing.bulk_guesses import BulkGuesser
from lexguess.project import workspace_of

WORDS = [
    *("talossa", "kivitaloissa", "kissakoiran", "linja-autoja", "kissakädellä", "vaa'an", "ja"),
    *("Helsingissä", "TALO", "purkamattomillekin", "isolleäidille", "日本", "ö", "xkelléä"),
]


@pytest.fixture(scope="module")
def learned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("learned")
    verbs = {"sagen": "gesagt", "machen": "gemacht", "verkaufen": "verkauft", "geben": "gegeben"}
    rows = (
        f"{v}\t{v}\tV;NFIN\n{v}\t{v[:-1]}\tV;1;SG\n{v}\t{p}\tV;PTCP\n" for v, p in verbs.items()
    )
    (folder / "verbs.tsv").write_text("".join(rows), encoding="utf-8")
    return Project.learn(folder / "project", folder / "verbs.tsv")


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


def summary(found):
    return {(g.entry, g.lemma, g.known, g.last_part): round(g.probability, 9) for g in found}


@pytest.mark.parametrize("top", [0, 1, 3])
@pytest.mark.parametrize("name", ["finnish", "english", "toy", "learned"])
def test_bulk_guesses_are_those_of_the_guesser(name, top, request):
    workspace = workspace_of(request.getfixturevalue(name))
    guesser = workspace.make_guesser(workspace.guesser.model.tables, workspace.guesser.lexicon)
    entries = [entry for _, entry in guesser.lexicon.sample(30)]
    forms = [form for entry in entries for _, form in guesser.inflector.table(entry)[::5]]
    words = [*WORDS, *forms, *(start + form for form in forms[::3] for start in ("kala", "un"))]
    found = BulkGuesser(guesser, workspace.grammar.bulk_search())(words, top)
    assert len(found) > len(set(forms)) / 2
    for word, own in found.items():
        # Candidates that tie may come in either order.
        alone = workspace.guesser.guess([word], top=top)
        assert [g.probability for g in own] == pytest.approx([g.probability for g in alone])
        assert top or summary(own) == pytest.approx(summary(alone), abs=1e-8)


def test_a_long_list_is_answered_in_order_with_its_errors(toy, command, monkeypatch):
    monkeypatch.setattr("lexguess.cli.guessing._BULK", 2)
    words = ["talon", "x" * 3000, "Talossa", "日本", "sanon", "talon"]
    together = command(toy, "guess", "--json", answers=words)
    assert ":2: " in together.stderr
    del words[1]
    assert together.objects == [command(toy, "guess", "--json", w).objects[0] for w in words]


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
