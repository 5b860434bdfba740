"""Rules compiled in groups, and run in Python, do what the HFST tools make of them."""

import random

import pytest

from lexguess.project import workspace_of

# Two rules that restrict one pair, pairs that no Alphabet declares, and enough rules for groups.
MORE_RULES = [
    '"After l" t:s => l _ ;',
    '"After r" t:s => r _ ;',
    '"Nasals" X:Y <=> _ p ; where X in (n l) Y in (m r) matched ;',
    '"Mixed" X:Y => _ e .#. ; where X in (k p) Y in (l n) mixed ;',
    '"Insertion" 0:i <=> m _ m e ;',
    *(f'"Filler {n}" <[ s ]> /<== {"s " * n} _ ;' for n in range(3, 20)),
]


def test_the_generator_is_the_one_that_the_tools_build(toy, append, hfst_tool, tmp_path):
    append("twolc/rules.twolc", *MORE_RULES)
    append("lexc/my.lexc", "LEXICON Root", *(f"{s} /n ;" for s in ("kanpa", "talo", "kalpi")))
    append("csv/affixes.csv", ",#,lte,A", ",#,rtake,B", ",#,pe,C")
    toy.build()
    build, (lexicon, rules, theirs) = toy.folder / "build", (tmp_path / name for name in "abc")
    hfst_tool("hfst-lexc", build / "analyzer.lexc", "-o", lexicon)
    hfst_tool("hfst-twolc", toy.folder / "twolc/rules.twolc", "-o", rules)
    hfst_tool("hfst-compose-intersect", lexicon, rules, "-o", theirs)
    expected = set(hfst_tool("hfst-fst2strings", theirs).stdout.replace("Ø", "").split())
    assert {"sanoa+V+A:sanolse", "sanoa+V+1PL:sanomime", "sanoa+V+B:sanorsane"} <= expected
    assert set(hfst_tool("hfst-fst2strings", build / "generator.fst").stdout.split()) == expected


@pytest.mark.parametrize("name", ["english", "finnish"])
def test_inflect_agrees_with_the_compiled_generator(request, name):
    project = request.getfixturevalue(name)
    chance, lexemes = random.Random(0), workspace_of(project).grammar.lexemes
    alone = [lexeme for lexeme in lexemes if len(lexemes.with_lemma(lexeme.lemma)) == 1]
    for lexeme in chance.sample(alone, 20):
        cells = {}
        for tags, form in project.inflect(str(lexeme.entry), all=name == "english").forms:
            cells.setdefault(tags, set()).add(form)
        for tags, forms in cells.items():
            prefix = tags[: tags.index("+") + 1] if tags[0] != "+" else ""
            assert set(project.generate(prefix + lexeme.lemma + tags[len(prefix) :])) == forms
        assert cells


def test_a_damaged_cache_of_rules_is_passed_over(toy, append):
    cache = toy.folder / "build/work/rule-groups.zip"
    content = cache.read_bytes()
    cache.write_bytes(content[:200] + bytes(50) + content[250:])
    append("twolc/rules.twolc", "! only a comment")
    assert toy.analyze("alussa") == ["alku+N+INE"]
