"""`analyze --guess`, on a grammar of tables."""

import json


def test_only_an_unknown_word_is_guessed(run, toy):
    done = run(toy, "analyze", "--guess", "--json", "kalan", "merissä", "§")
    known, guessed, hopeless = map(json.loads, done.stdout.splitlines())
    assert known == {"word": "kalan", "analyses": ["kala+N+GEN"], "guessed": False}
    assert guessed["guessed"] is True
    assert "meri+N+INE" in guessed["analyses"]
    assert hopeless == {"word": "§", "analyses": [], "guessed": False}


def test_people_see_which_analyses_are_guessed(run, toy):
    lines = run(toy, "analyze", "--guess", "kalan", "merissä").stdout.splitlines()
    assert lines[0] == "kalan\tkala+N+GEN"
    assert "merissä\tmeri+N+INE\t(guessed)" in lines


def test_the_analyses_are_those_of_the_best_three_candidates(finnish):
    lemmas = [one.split("+")[0] for one in finnish.analyze("blorfissa", guess=True)]
    assert lemmas == [one.lemma for one in finnish.guess("blorfissa", top=3)]
    assert finnish.analyze("blorfissa") == []


def test_a_capitalised_word_gets_a_name_though_no_pattern_has_a_capital(toy):
    assert "Meri+N+INE" in toy.analyze("Merissä", guess=True)
