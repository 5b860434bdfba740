import pytest


def test_a_word_shows_its_rows_and_its_alignment(toy):
    (path,) = toy.explain("alussa").paths
    assert (path.analysis, path.morphophonemic) == ("alku+N+INE", "al{kØ}uss{aä}")
    places = [(row.file, row.line) for row in path.rows]
    assert places == [("csv/headwords.csv", 3), ("csv/affixes.csv", 2), ("csv/affixes.csv", 5)]
    assert path.alignment[2] == ("{kØ}", "Ø")
    assert path.alignment[-1] == ("{aä}", "a")


@pytest.mark.parametrize(
    ("query", "options", "problem"),
    [
        ("alkun", {}, 'the rule "Weak grade before a closed syllable" (twolc/rules.twolc:6)'),
        ("kesässa", {}, 'the rule "Back harmony"'),
        ("kalalle", {}, 'No path from the sublexicon "'),
        ("talo", {}, "No entry has a stem that fits this word."),
        ("kalo+N+GEN", {}, 'No entry has the lemma "kalo". Did you mean "kala"?'),
        ("kala+N+GNE", {}, 'No path from the sublexicon "Case" has +GNE. Did you mean'),
        ("kesä+N+INE", {"form": "kesässa"}, 'does not give "kesässa": the rule "Back harmony"'),
        ("ha{kØ}u /n", {"tags": "+N+GEN", "form": "hakun"}, "Weak grade"),
    ],
)
def test_a_failure_says_where(toy, query, options, problem):
    assert problem in toy.explain(query, **options).problem


@pytest.mark.parametrize("query", ["ha{kØ}u /n+N+GEN", "ha{kØ}u /n +N+GEN"])
def test_any_entry_can_be_explained_with_tags(toy, query):
    assert [path.form for path in toy.explain(query).paths] == ["haun"]


def test_a_cascade_shows_each_rule_that_changes_the_word(english):
    (path,) = english.explain("cities").paths
    steps = [(rule.name, *rule.results) for rule in path.rules]
    assert steps == [("InsertedE", "city+es"), ("YToI", "citi+es"), ("NoBoundary", "cities")]
    assert "change it" in english.explain("city+Noun+Plural", form="citys").problem


def test_a_flag_that_stops_a_word_is_named(english):
    assert "its flag @U.PREFIX.IN@ stops it" in english.explain("unpossible").problem


def test_the_command_prints_rows_and_marks_the_place(toy, run):
    lines = run(toy, "explain", "alkun").stdout.splitlines()
    assert lines[0] == "alku+N+GEN  →  alun"
    assert ["csv/affixes.csv:4", "Case", "+GEN", "n", "#"] in [line.split() for line in lines]
    assert "  a  l  {kØ}  u  n" in lines
    assert any(line.strip() == "^" for line in lines)
