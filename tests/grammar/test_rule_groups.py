from lexguess.grammar.rule_groups import independent_files, undeclared_pairs
from lexguess.grammar.twolc import parse_twolc

HEAD = "Alphabet a b c d e a:b ;\nSets\nV = a e ;\nDefinitions\nD = c:d ;\nRules\n"
FILLERS = "".join(f'"filler {n}" <[ c ]> /<== {"b " * n} _ ;\n' for n in range(1, 40))


def statements(rules):
    return parse_twolc({"rules.twolc": HEAD + rules}, []).statements


def test_rules_that_may_restrict_one_pair_share_a_file():
    rules = """
        "plain" a:b => c _ ;
        "set" V:b => d _ ;
        "variable" X:Y => e _ ; where X in (a c) Y in (b d) matched ;
        "open" :d => _ a ;
        """
    files = independent_files(statements(rules + FILLERS))
    (shared,) = [{rule.name for rule in file} for file in files if "plain" in str(file)]
    assert len(files) > 4
    assert shared >= {"plain", "set", "variable", "open"}


def test_an_edit_of_one_rule_changes_one_file():
    def texts(rules):
        return {tuple(s.text for s in file) for file in independent_files(statements(rules))}

    before = texts('"mine" a:b => c _ ;' + FILLERS)
    assert len(texts('"mine" a:b => d _ ;\n\n' + FILLERS) - before) == 1


def test_pairs_that_only_rules_name_are_found():
    rules = '"r" X:Y <=> V:c _ e: ; where X in (a e) Y in (c 0) matched ;'
    assert undeclared_pairs(statements(rules)) == {("a", "c"), ("e", "0"), ("c", "d")}
