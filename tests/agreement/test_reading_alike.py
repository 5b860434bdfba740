"""What hfst-lexc and hfst-twolc compile, lexguess reads the same way."""

import pytest

from lexguess.lexc.reader import parse_lexc

NOUNS = """Multichar_Symbols +Sg +Pl {symbols}
LEXICON Root
{root}Nouns ;
LEXICON Nouns
kapa N ;
{flag}sap N ;
LEXICON N
+Sg:0 # ;
{plural} # ;
"""


def nouns(symbols="", root="", flag="", plural="+Pl:i"):
    return NOUNS.format(symbols=symbols, root=root, flag=flag, plural=plural)


def forms(project, lemma, entry, tags):
    """Return the forms of one cell, which generate, inflect and explain must agree on."""
    generated = project.generate(lemma + tags)
    assert {x.form for x in project.inflect(entry).forms if x.tags == tags} == set(generated)
    for explanation in project.explain(lemma + tags), project.explain(entry, tags=tags):
        assert {path.form for path in explanation.paths if not path.problem} == set(generated)
    return generated


def warnings(project):
    return [(fault.line, fault.message) for fault in project.check()]


def test_rules_see_a_flag_that_they_name(written):
    rules = 'Alphabet a i k p s t n b p:b @P.X.A@ ;\nRules\n"r" p:b <=> _ @P.X.A@ ;'
    project = written(rules, ",#,i,PL,@P.X.A@\n", "sap", "kat")
    assert forms(project, "sap", "sap /n", "+PL") == ["sabi"]
    assert project.guess("sabi")[0].entry == "sap /n"
    (project.folder / "lexc").mkdir()
    (project.folder / "lexc/new.lexc").write_text("tip /n ;")
    project = type(project)(project.folder)
    assert (project.generate("tip+PL"), project.analyze("tibi")) == (["tibi"], ["tip+PL"])


def test_several_rules_see_no_flag_and_check_says_so(written):
    rules = (
        'Alphabet a i k p s t n b p:b t:n @P.X.A@ ;\nRules\n"r" p:b <=> _ @P.X.A@ ;\n'
        '"s" t:n <=> _ i ;'
    )
    project = written(rules, ",#,i,PL,@P.X.A@\n", "sap", "kat")
    assert forms(project, "sap", "sap /n", "+PL") == ["sapi"]
    assert forms(project, "kat", "kat /n", "+PL") == ["kani"]
    ((line, message),) = warnings(project)
    assert (line, message.startswith('"r" never sees @P.X.A@')) == (3, True)


def test_the_guesser_of_an_adopted_grammar_shows_the_rules_a_flag_that_they_name(adopted):
    rules = 'Alphabet a i k p s b p:b @P.X.A@ ;\nRules\n"r" p:b <=> _ @P.X.A@ ;'
    project = adopted(nouns("@P.X.A@", plural="@P.X.A@+Pl:@P.X.A@i"), rules)
    assert "kap:kap N" in [candidate.entry for candidate in project.guess("kabi")]


def test_a_flag_that_clears_may_have_a_value(adopted):
    plural = "@C.X.A@@D.X@+Pl:@C.X.A@@D.X@i"
    project = adopted(nouns("@P.X.A@ @C.X.A@ @D.X@", root="@P.X.A@ ", plural=plural))
    assert forms(project, "sap", "sap N", "+Pl") == ["sapi"]


def test_a_flag_on_a_stem_opens_its_cells(adopted):
    project = adopted(nouns("@P.X.A@ @R.X.A@", flag="@P.X.A@", plural="@R.X.A@+Pl:@R.X.A@i"))
    assert forms(project, "sap", "@P.X.A@sap N ;", "+Pl") == ["sapi"]
    assert project.inflect("@P.X.A@sap N").lemma == "sap"
    assert forms(project, "kapa", "kapa N", "+Pl") == []
    (project.folder / "lexc/new.lexc").write_text("LEXICON Nouns\n@P.X.A@kas N ;\n")
    assert type(project)(project.folder).generate("kas+Pl") == ["kasi"]


def test_a_weighted_cascade_gives_all_its_forms_the_lightest_first(adopted):
    project = adopted(nouns(), "regex a -> [e::1 | a::2] || _ p i ;", "xfst")
    assert forms(project, "kapa", "kapa:kapa N", "+Sg") == ["kapa"]
    assert forms(project, "sap", "sap:sap N", "+Sg") == ["sap"]
    assert forms(project, "sap", "sap:sap N", "+Pl") == ["sepi", "sapi"]
    (project.folder / "lexc/new.lexc").write_text("LEXICON Nouns\nkap N ;\n")
    assert type(project)(project.folder).generate("kap+Pl") == ["kepi", "kapi"]


def test_no_symbol_spans_a_stem_and_its_suffix(written):
    rules = 'Alphabet a i k p s t n b ts ts:n ;\nRules\n"r" ts:n <=> _ i ;'
    project = written(rules, ",#,si,PL,\n", "sap", "kat")
    assert forms(project, "kat", "kat /n", "+PL") == ["katsi"]


def test_a_mark_that_the_rules_name_by_itself_is_a_symbol(written):
    rules = 'Alphabet a i k p s t n b k:n \u0304 ;\nRules\n"r" k:n <=> _ \u0304 i ;'
    project = written(rules, ",#,i,PL,\n", "sak\u0304", pattern="[a|i|k|s|\u0304]+")
    assert forms(project, "sak\u0304", "sak\u0304 /n", "+PL") == ["san\u0304i"]
    assert "sik\u0304 /n" in [candidate.entry for candidate in project.guess("sin\u0304i")]


def test_a_flag_on_one_side_counts_where_hfst_lookup_reads_that_side(adopted):
    plural = "+Pl:@R.X.A@i # ;\n+Du@R.X.A@:u"
    project = adopted(nouns("+Du @P.X.A@ @R.X.A@", flag="sap:@P.X.A@", plural=plural))
    for lemma, entry in ("kapa", "kapa N"), ("sap", "sap:@P.X.A@sap N"):
        assert forms(project, lemma, entry, "+Pl") == [f"{lemma}i"]
        assert forms(project, lemma, entry, "+Du") == []
    words = ["kapai", "kapau", "sapi", "sapu"]
    assert [word for word in words if project.analyze(word)] == words[1:]
    assert [word for word in words if not project.explain(word).problem] == words[1:]


def test_a_rule_may_name_a_symbol_of_diacritics(adopted):
    rules = 'Alphabet a e i k p s b n p:b ;\nDiacritics %^X ;\nRules\n"r" p:b <=> _ %^X:0 ;'
    project = adopted(nouns("%^X", plural="+Pl:%^Xi"), rules)
    assert forms(project, "sap", "sap N", "+Pl") == ["sabi"]
    assert project.check() == []


def test_declarations_are_definitions(adopted):
    project = adopted(nouns("\nDECLARATIONS\nV = a | i ;", root="< k V > N ;\n"))
    assert project.analyze("ki") == ["ki+Sg"]


def test_a_power_may_be_more_or_less_than_a_number(adopted):
    project = adopted(nouns(root="< k a^>1 > # ;\n< s i^<2 > # ;\n"))
    found = [word for word in ("ka", "kaa", "kaaa", "s", "si", "sii") if project.analyze(word)]
    assert found == ["kaa", "kaaa", "s", "si"]


def test_a_sublexicon_may_be_called_like_a_keyword(adopted):
    lexc = nouns(root="Alphabets ;\nVerbs ;\n").replace(" # ;", " END ;")
    lexc += "LEXICON Alphabets\nb+Sg:b # ;\nLEXICON Verbs\nsi+Sg:si # ;\nLEXICON END\n# ;\n"
    project = adopted(lexc)
    found = [project.analyze(word) for word in ("si", "b", "kapa", "kapai", "sap", "sapi")]
    assert found == [["si+Sg"], ["b+Sg"], ["kapa+Sg"], ["kapa+Pl"], ["sap+Sg"], ["sap+Pl"]]


@pytest.mark.parametrize(
    "lines",
    [
        "END ;\nLEXICON END\nx # ;",
        "b Lexicon ;\nLEXICON Lexicon\nc LEXICON ;\nLEXICON LEXICON\nd # ;",
        "b N ; LEXICON N\nc # ;",
        "Alphabets # ;\nMultichar_Symbols # ;\nDefinitions # ;\nNOFLAGS # ;",
        "b # ; END # ;\n  END\nc # ;",
        "b # ;\nEND # ;\nc # ;",
        "c:N;\n:N ;\nd :N ;\ne:# ;\nf%:g:N ;\nLEXICON N\nx # ;",
        "q@P.Y.A@ # ;\n%@P.X.A%@r # ;",
    ],
)
def test_lines_give_the_strings_that_hfst_lexc_gives(lines, tmp_path, hfst_tool):
    text = f"Multichar_Symbols ab END Definitions @P.X.A@\nLEXICON Root\n{lines}\n"
    (tmp_path / "g.lexc").write_text(text)
    hfst_tool("hfst-lexc", "-q", tmp_path / "g.lexc", "-o", tmp_path / "g.hfst")
    found = parse_lexc(text, "g.lexc", faults := [], as_hfst=True)

    def strings(name):
        if name == "#":
            return [("", "")]
        morphs = (line.morph for line in found.lines if line.morph.sublexicon == name)
        return [(m.upper + up, m.lower + low) for m in morphs for up, low in strings(m.next)]

    assert [fault for fault in faults if fault.level == "error"] == []
    assert found.symbols == ["ab", "END", "Definitions", "@P.X.A@"]
    listed = hfst_tool("hfst-fst2strings", tmp_path / "g.hfst").stdout.split()
    assert {up if up == low else f"{up}:{low}" for up, low in strings("Root")} == set(listed)


def test_the_space_before_a_class_may_be_missing(adopted):
    lexc = "Multichar_Symbols +A +Sg +Pl\nLEXICON Root\nAdjectives ;\nLEXICON A\n+A:NUMBER ;\n"
    project = adopted(f"{lexc}LEXICON NUMBER\n+Sg: # ;\n+Pl:s # ;\nLEXICON Adjectives\nred A ;\n")
    assert (project.analyze("reds"), project.check()) == (["red+A+Pl"], [])


def test_a_control_character_that_hfst_reads_is_a_warning_that_names_it(adopted):
    project = adopted(nouns(flag="O\x92"))
    ((line, message),) = warnings(project)
    assert line == 6
    assert message.startswith('"O<U+0092>sap" holds the control character U+0092')
    assert project.analyze("kapai") == ["kapa+Pl"]


def test_a_control_character_that_hfst_refuses_is_an_error_that_names_it():
    parse_lexc("LEXICON Root\na\x01b # ;", "g.lexc", faults := [])
    assert list(map(str, faults)) == [
        'g.lexc:2: "a<U+0001>b" holds the control character U+0001. Take it out.'
    ]


def test_check_warns_of_undeclared_symbols_and_of_a_lexicon_declared_twice(adopted):
    more = "+N+Nmo:k # ;\n+N-:t # ;\n@P.X.A@ # ;\nLEXICON Nouns\nporo N ;\n"
    project = adopted("\ufeff" + nouns("+N +Nom") + more)
    tag, flag, twice = warnings(project)
    assert tag == (
        10,
        "the tag +Nmo is not declared in Multichar_Symbols, so it is read as letters. "
        'Did you mean "+Nom"?',
    )
    assert (flag[0], flag[1].startswith("the flag @P.X.A@ is not declared")) == (12, True)
    assert (twice[0], twice[1].startswith('the sublexicon "Nouns" is defined twice')) == (13, True)
    assert project.analyze("poroi") == ["poro+Pl"]
