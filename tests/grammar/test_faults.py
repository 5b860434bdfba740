"""Each fault of a grammar is reported at the user's own row."""

import pytest

from lexguess import LexguessError

AFFIXES, PATTERNS, RULES = "csv/affixes.csv", "csv/patterns.csv", "twolc/rules.twolc"


def test_a_sound_project_has_no_faults(faults):
    assert faults() == []


@pytest.mark.parametrize(
    ("file", "lines", "line", "message"),
    [
        (
            AFFIXES,
            [",Persn,t"],
            10,
            'NEXT: no sublexicon is called "Persn". Did you mean "Person"?',
        ),
        (AFFIXES, [",#,{xyzzy}o,Q"], 10, "has no {xyzzy}. Declare it in a rule file"),
        (AFFIXES, [",#,{k0}o,Q"], 10, 'alphabet has no {k0}. Did you mean "{kØ}"?'),
        (AFFIXES, [",#,{aä,Q"], 10, 'a "{" has no partner'),
        (AFFIXES, [",,t,2SG"], 10, "NEXT: the cell is empty"),
        (AFFIXES, [",#,t,2SG,,,heavy"], 10, 'the weight "heavy" is not a number'),
        (AFFIXES, [",#,t,2SG,,@X.Y@"], 10, "is not a flag diacritic"),
        (AFFIXES, [",Loop,,Q", "Loop,Person,"], 11, "loop without consuming a letter"),
        (AFFIXES, ["old/n,Case,,N,,,,archaic"], 10, "needs a row that is on, with no STYLE"),
        (AFFIXES, ["/a,Round,,A", "Round,Round,t"], 10, '"/a" generates no form'),
        (PATTERNS, ["/nn,2,<Start Vo>"], 8, 'no sublexicon is called "/nn". Did you mean "/n"?'),
        (PATTERNS, ["Case,2,<Start Vo>"], 8, '"Case" is no entry class'),
        (PATTERNS, ["/n,2,<Strat Vo>"], 8, 'called "Strat". Did you mean "Start"?'),
        (PATTERNS, ["/n,2,<[Start Vo>"], 8, 'a "[" is not closed'),
        (PATTERNS, ["/n,2,<Start Vo"], 8, 'the "<" is not closed'),
        (PATTERNS, ["Define,Aa,Bb a", "Define,Bb,Aa"], 8, "the definition is circular"),
        (PATTERNS, ["Define,Vo,[a|e]"], 8, "another definition already, at csv/patterns.csv:2"),
        (PATTERNS, ["/n,2,<Vo & Co>"], 8, "the pattern matches nothing"),
        (PATTERNS, ["/n,2,<Start [0:a]*>"], 8, "endless stems"),
        (PATTERNS, ["/n,2,<Start k:{k0} Vo>"], 8, "alphabet has no {k0}"),
        (PATTERNS, ["/n,,<Start Vo>"], 8, "has no class code"),
        (PATTERNS, ['/n,2,<@txt"words.txt">'], 8, "may not read files"),
        (PATTERNS, ["/n,2,<" + "[" * 60 + "a" + "]" * 60 + ">"], 8, "limit of 50"),
        (PATTERNS, ["/n,2,<[[Vo^99]^99]^99>"], 8, "limit of 100,000 symbols"),
        (RULES, ['"Mine"', "k:l => _ Vowl ;"], 11, 'symbol is called "Vowl". Did you mean "Vo"?'),
        (RULES, ['"Mine"', "k:l => _ [a ;"], 11, 'in the rule "Mine", a "[" is not closed'),
        (RULES, ['"Mine"', "k:l => _ a"], 11, 'a ";" is missing'),
        (RULES, ['"Mine"', "k:l => _ a _ ;"], 10, 'HFST cannot compile the rule "Mine"'),
        (RULES, ['"Mine"', "0:t => k:* _ ;", '"Any"', "0:t => _ ;"], 0, "without end"),
        ("lexc/my.lexc", ["LEXICON Root", "talo /m ;"], 2, 'no entry class is called "/m"'),
        ("lexc/my.lexc", ["LEXICON Root", "ha{k0}u /n ;"], 2, "alphabet has no {k0}"),
        ("lexc/my.lexc", ["LEXICON Root", "Øre /n ;"], 2, "the setting zero"),
        ("lexguess.toml", ["", "stlyes = []"], 2, 'Did you mean "styles"?'),
        ("lexguess.toml", ["core = ['(']"], 1, "is no regular expression"),
        ("lexguess.toml", ["", "", "zero = Ø"], 3, "not valid TOML"),
    ],
)
def test_an_error_names_its_row_and_stops_the_build(toy, append, file, lines, line, message):
    before = (toy.folder / "build/analyzer.fst").read_bytes()
    append(file, *lines)
    with pytest.raises(LexguessError) as raised:
        toy.build()
    (fault,) = [fault for fault in raised.value.faults if fault.level == "error"]
    assert message in fault.message
    assert (fault.file, fault.line) == (file, line)
    assert (toy.folder / "build/analyzer.fst").read_bytes() == before


@pytest.mark.parametrize(
    ("file", "lines", "start"),
    [
        (AFFIXES, ["Lost,#,t"], ':10: warning: nothing reaches the sublexicon "Lost".'),
        (AFFIXES, ["Case,#,t,PL"], ':10: warning: the sublexicon "Case" is defined twice'),
        (AFFIXES, [",#,ne,GNE"], ":10: warning: FEAT: the tag +GNE is used only here. Did you"),
        (AFFIXES, [",#,t,2SG,,@R.NO.WAY@"], ":10: warning: FLAG: no row sets what"),
        ("csv/headwords.csv", ["talo,11"], ":6: warning: talo 11: no pattern has the class"),
        ("lexguess.toml", ['styles = ["old"]'], ":1: warning: styles: no row has the style"),
    ],
)
def test_a_warning_names_its_row_and_stops_nothing(toy, append, faults, file, lines, start):
    append(file, *lines)
    assert any(fault.startswith(file + start) for fault in faults())
    toy.build()


def test_a_tag_with_a_name_is_no_slip(append, faults):
    append(AFFIXES, ",#,ne,GNE")
    append("lexguess.toml", "[tag_names]", '"+GNE" = "mine"', '"+GEN" = "genitive"')
    assert not [fault for fault in faults() if "+GNE" in fault]


def test_one_run_shows_the_faults_of_all_files(append, faults):
    append(AFFIXES, ",Persn,t", ",#,t,,,,x")
    append(PATTERNS, "/n,2,<Strat>")
    append(RULES, '"Mine"', "k:l => _ Vowl ;")
    append("csv/forms.csv", "ANALYSIS,FORM", "kala+N+NOM,")
    places = [fault.partition(": ")[0] for fault in faults()]
    assert places == [
        f"{AFFIXES}:10",
        f"{AFFIXES}:11",
        "csv/forms.csv:2",
        f"{PATTERNS}:8",
        f"{RULES}:11",
    ]


def test_a_headword_that_converts_two_ways_names_both_patterns(append, faults):
    append(PATTERNS, "/n,1*,<Start Vo>")
    (fault,) = faults()
    assert fault.startswith("csv/headwords.csv:3: warning: alku 1*: it converts 2 ways")
    assert "csv/patterns.csv:6, csv/patterns.csv:8" in fault


def test_a_blocked_form_names_the_rule(append, faults):
    append(RULES, '"No mm"', "m:m /<= _ m ;")
    assert faults() == [
        'csv/affixes.csv:9: warning: "sano /v" (csv/headwords.csv:5) has no form +V+1PL. '
        'It would be sanomme, but the rule "No mm" (twolc/rules.twolc:10) blocks it.'
    ]


def test_an_entry_without_a_lemma_is_an_error(append, faults):
    append(RULES, '"No oa"', "%{aä%}: /<= o _ ;")
    (fault,) = faults()
    assert fault.startswith('csv/headwords.csv:5: sanoa V02: "sano /v" gets no lemma')
    assert '"No oa"' in fault


def test_an_entry_with_two_lemmas_is_an_error(append, faults):
    append(AFFIXES, "/a,Case,,A,n", ",Person,,A,t")
    append("lexc/my.lexc", "LEXICON Root", "iso /a ;")
    assert 'lexc/my.lexc:2: "iso /a" gets several lemmas: ison, isot.' in faults()[-1]


def test_a_class_without_entries_is_tried_on_its_patterns(append, faults):
    append(PATTERNS, "/a,3,<Start Vo>")
    append(AFFIXES, "/a,#,rr,A")
    append(RULES, '"No rr"', "r:r /<= _ r ;")
    assert any('the entry class "/a" generates no form' in f and "No rr" in f for f in faults())


def test_expected_forms_are_checked_with_what_came_instead(write, faults):
    write(
        {
            "csv/forms.csv": """\
            ANALYSIS,FORM,STYLE
            alku+N+GEN,alun,
            alku+N+GEN,alkun,
            kesä+N+INE,*kesässä,
            kesä+N+INE,*kesässa,
            kala+N+GEN,kalain,archaic
            """
        }
    )
    missing, forbidden = faults()
    assert missing.startswith('csv/forms.csv:3: alku+N+GEN should give "alkun", but gives "alun".')
    assert "Weak grade before a closed syllable" in missing
    assert forbidden == 'csv/forms.csv:4: kesä+N+INE gives the forbidden form "kesässä".'


@pytest.mark.parametrize(
    "line", ["system touch ran", 'regex @txt"words.txt" ;', "source other.xfst", 'define A @"a" ;']
)
def test_a_cascade_may_not_run_programs_or_read_files(toy, write, faults, line):
    rules = "define Rule %{kØ%} -> k ,, %{aä%} -> a ;\n" + line + "\nclear\nregex Rule ;\n"
    write({RULES: None, "twolc/rules.xfst": rules})
    assert faults()[0].startswith("twolc/rules.xfst:2: ")
    assert "is refused" in faults()[0]
    assert not list(toy.folder.rglob("ran"))


def test_a_cascade_that_inserts_without_end_is_refused_at_its_regex(write, faults):
    rules = "define One %{kØ%} -> k ,, %{aä%} -> a ;\nregex One .o. [?* [0:t]*] ;\n"
    write({RULES: None, "twolc/rules.xfst": rules})
    assert faults()[0].startswith('twolc/rules.xfst:2: the rules can insert "t" without end.')


def test_a_syntax_error_in_a_cascade_names_the_rule(write, faults):
    rules = "define One %{kØ%} -> k ;\ndefine Two %{aä%} -> -> a ;\nregex One .o. Two ;\n"
    write({RULES: None, "twolc/rules.xfst": rules})
    assert faults() == ['twolc/rules.xfst:2: HFST finds a syntax error in the rule "Two".']


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("csv/headword.csv", "headwords.csv"),
        ("csv/verb-afixes.xlsx", "affixes.csv"),
        ("csv/affixes.csv.txt", "affixes.csv"),
        ("twolc/more.twolc.txt", ".twolc or .xfst"),
        ("lexc/new", ".lexc"),
    ],
)
def test_a_file_whose_name_is_slightly_wrong_gets_a_warning(write, faults, name, ending):
    write({name: "x"})
    assert faults() == [
        f"{name}: warning: this file is not read, since its name does not end in {ending}."
    ]


def test_notes_and_backups_beside_the_sources_get_no_warning(write, faults):
    names = "csv/review.csv", "csv/weights.csv.old", "lexc/README", "twolc/notes.txt", "lexc/a.bak"
    write(dict.fromkeys(names, "x"))
    assert faults() == []


def test_a_column_that_is_nearly_one_that_the_table_lacks_gets_a_warning(toy, write, faults):
    write({AFFIXES: (toy.folder / AFFIXES).read_text().replace("FEAT,", "Feats,")})
    message = 'warning: the column "Feats" is taken for your notes. Did you mean "FEAT"?'
    assert f"{AFFIXES}:1: {message}" in faults()


def test_a_headword_that_its_entry_does_not_give_back_gets_one_warning(append, faults):
    append(PATTERNS, "/n,2,<Start a:o>,,")
    append("csv/headwords.csv", "pala,2", "sala,2")
    (fault,) = faults()
    assert fault.startswith("csv/headwords.csv:6: warning: ")
    assert 'has the lemma "palo"' in fault


def test_check_prints_a_new_warning_once(toy, run, append):
    append("csv/headwords.csv", "xyz,1")
    done = run(toy, "check")
    assert (done.stdout + done.stderr).count("xyz") == 1
