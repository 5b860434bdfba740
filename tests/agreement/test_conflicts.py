"""The settings for conflicts between two-level rules, and the hints that name them."""

import pytest

from lexguess import LexguessError, Project

RIGHT = """Alphabet a k l o i %{ao%}:a %{ao%}:o ;
Rules
"o only after a back vowel" %{ao%}:o => :a ?* _ ;
"o only before i" %{ao%}:o <=> _ i ;
"""
LEFT = """Alphabet a k l o e i %{ao%}:a %{ao%}:o %{ao%}:e ;
Rules
"a after a consonant" %{ao%}:a <= [k | l] _ ;
"e after k" %{ao%}:e <= k _ ;
"o is never chosen" %{ao%}:o /<= _ ;
"""
PATTERN = "[k|l|a]+ a:{ao}"
D = "[rules]\nresolve_right_conflicts = false\n"


def with_settings(project, text):
    (project.folder / "lexguess.toml").write_text(text)
    return Project(project.folder)


def messages(project):
    return "\n".join(map(str, project.check()))


def test_a_right_arrow_conflict_is_named_and_the_setting_ends_it(written):
    project = written(RIGHT, ",#,i,PL,\n", "kala", pattern=PATTERN)
    assert (
        "gets several lemmas: kala, kalo. There is a rule conflict: the rules "
        '"o only after a back vowel" (twolc/r.twolc:3) and "o only before i" (twolc/r.twolc:4) '
        "restrict {ao}:o, and it is allowed where any one of them allows it. To make all of them "
        "hold, as hfst-twolc -D does, set resolve_right_conflicts = false under [rules]"
    ) in messages(project)
    project = with_settings(project, D)
    assert (project.generate("kala+SG"), project.generate("kala+PL")) == (["kala"], ["kaloi"])
    assert "resolve_right_conflicts is false" in project.explain("kl{ao} /n", tags="+PL").problem
    assert "several lemmas" in messages(with_settings(project, ""))


def test_a_left_arrow_conflict_is_named_and_the_setting_ends_it(written):
    project = written(LEFT, "", pattern=PATTERN)
    with pytest.raises(LexguessError, match=r"rule conflict.*resolve_left_conflicts = true"):
        project.inflect("lak{ao} /n")
    project = with_settings(project, "[rules]\nresolve_left_conflicts = true\n")
    assert [project.inflect(f"la{c}{{ao}} /n").lemma for c in "kl"] == ["lake", "lala"]


def test_an_optional_rule_is_no_conflict(written):
    project = written(RIGHT.rpartition('"o only before')[0], "", pattern=PATTERN)
    with pytest.raises(LexguessError, match=r"kala, kalo\. The rules allow each for kal\{ao\}\."):
        project.inflect("kal{ao} /n")


def test_rules_that_each_restrict_a_pair_in_their_own_way_need_d(written, hfst_tool, tmp_path):
    # One rule says where a grade is weak, and another how it is spelt.
    rules = """Alphabet a i u k l n s t v %{kØv%}:k %{kØv%}:Ø %{kØv%}:v ;
    Sets Vo = a i u ; Co = k l n s t v ;
    Rules
    "Weak only in a closed syllable" %{kØv%}:Cx => _ Vo Co [Co | .#.] ; where Cx in (Ø v) ;
    "Strong only in an open syllable" %{kØv%}:k /<= _ Vo Co [Co | .#.] ;
    "v only between two u" %{kØv%}:v => u _ u ;
    "No loss between two u" %{kØv%}:Ø /<= u _ u ;
    """
    pattern = "[a|i|u|k|l|s|t]+ k:{kØv} [a|u]"
    project = written(rules, ",#,n,GEN,\n", "luku", "sika", pattern=pattern)
    assert "luku, luvu. There is a rule conflict" in messages(project)
    project = with_settings(project, D)
    analyses = ["luku+SG", "luku+GEN", "sika+SG", "sika+GEN"]
    assert list(map(project.generate, analyses)) == [["luku"], ["luvun"], ["sika"], ["sian"]]
    assert project.guess("suvun")[0].entry == "su{kØv}u /n"
    hfst_tool("hfst-twolc", "-q", "-D", tmp_path / "twolc/r.twolc", "-o", tmp_path / "r.hfst")
    hfst_tool("hfst-lexc", "-q", tmp_path / "build/analyzer.lexc", "-o", tmp_path / "l.hfst")
    hfst_tool(
        "hfst-compose-intersect", *(tmp_path / f"{n}.hfst" for n in "lr"), "-o", tmp_path / "g"
    )
    pairs = hfst_tool("hfst-fst2strings", tmp_path / "g").stdout.split()
    assert sorted(pairs) == ["luku+GEN:luvun", "luku+SG:luku", "sika+GEN:siØan", "sika+SG:sika"]


def test_adopt_takes_the_options_of_hfst_twolc(run, tmp_path):
    (tmp_path / "r.twolc").write_text(RIGHT)
    (tmp_path / "g.lexc").write_text(
        "Multichar_Symbols +Sg +Pl %{ao%}\nLEXICON Root\nNouns ;\n"
        "LEXICON Nouns\nkala:kal%{ao%} N ;\nLEXICON N\n+Sg: # ;\n+Pl:i # ;\n"
    )
    done = run(tmp_path, "adopt", "--lexc", "g.lexc", "--rules", "r.twolc", "-D", "-o", "p")
    assert done.returncode == 0, done.stderr
    project = Project(tmp_path / "p")
    assert project.generate("kala+Sg") == ["kala"]
    text = (project.folder / "lexguess.toml").read_text()
    project = with_settings(project, text.replace(D, "[rules]\n"))
    assert project.generate("kala+Sg") == ["kala", "kalo"]


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ('{grammar}\n[rules]\nresolve_left_conflicts = "yes"', "5: rules: expected true or false"),
        ("{grammar}\n[rules]\n\nresolve_right = true", '6: rules: no setting is called "resolve_r'),
        ("[rules]\n\n{grammar}", "5: rules: there is no file"),
        ("rules.resolve_left_conflicts = true\n{grammar}", "4: rules: there is no file"),
        ('\nrules = ["r.twolc"]\n{grammar}', "2: rules: expected a section [rules]. A list"),
        ('[rules]\n[grammar]\nlexc = "g.lexc"\nrules = 1', "4: grammar: expected text"),
    ],
)
def test_an_error_is_at_the_right_one_of_the_two_settings_called_rules(text, start, tmp_path):
    (tmp_path / "g.lexc").touch()
    grammar = '[grammar]\nlexc = ["g.lexc"]\nrules = ["gone.twolc"]'
    (tmp_path / "lexguess.toml").write_text(text.format(grammar=grammar))
    assert messages(Project(tmp_path)).startswith(f"lexguess.toml:{start}")


def test_a_setting_that_no_rule_can_obey_is_a_warning(written):
    project = with_settings(written("", "", "kat"), D)
    assert messages(project) == (
        "lexguess.toml:1: warning: rules: this has no effect: the project has no two-level rules."
    )
