"""What each column and layout of the tables does."""

import math
import unicodedata

import pytest


def entries(project, word, **options):
    return [candidate.entry for candidate in project.guess(word, top=0, **options)]


def test_one_description_converts_analyzes_generates_and_guesses(toy):
    assert "al{kØ}u /n ;" in (toy.folder / "build/entries.lexc").read_text()
    assert toy.analyze("alussa") == ["alku+N+INE"]
    assert toy.generate("sanoa+V+1PL") == ["sanomme"]
    assert set(entries(toy, "tiussa")) == {"tiussa /n", "tiu /n", "ti{kØ}u /n"}


def test_a_flag_lets_only_its_partner_through_and_never_shows(toy, append):
    append("csv/affixes.csv", ",Clitic,t,2SG,,P.TWO.ON", ",Clitic,s,3SG", "Clitic,#,")
    append("csv/affixes.csv", ",#,pi,PI,,@R.TWO.ON@")
    assert toy.analyze("sanotpi") == ["sanoa+V+2SG+PI"]
    assert toy.analyze("sanospi") == []
    assert toy.generate("sanoa+V+2SG+PI") == ["sanotpi"]
    assert "sano /v" in entries(toy, "sanotpi")
    assert "sano /v" not in entries(toy, "sanospi")
    forms = {form for _, form in toy.inflect("sano /v").forms}
    assert forms == {"sanoa", "sanon", "sanomme", "sanot", "sanos", "sanotpi"}


def test_weights_order_the_results(toy, append):
    append("csv/affixes.csv", ',#,me,1PL,,,"-0,5"', ",#,ma,1PL,,,2.5")
    assert toy.generate("sanoa+V+1PL") == ["sanome", "sanomme", "sanoma"]


def test_a_patterns_weight_makes_its_candidates_less_likely(toy, append):
    append("csv/affixes.csv", "/a,Case,,A", "/b,Case,,B")
    append("csv/patterns.csv", "/a,3,<Start Vo> 3", "/b,4,<Start Vo>")
    weights = {candidate.entry: candidate.weight for candidate in toy.guess("tiissä", top=0)}
    assert math.isclose(weights["tii /a"] - weights["tii /b"], 3, abs_tol=0.05)


def test_a_styled_affix_is_built_only_while_its_style_is_on(toy, append):
    append("csv/affixes.csv", ",#,mma,1PL,,,,archaic")
    assert toy.generate("sanoa+V+1PL") == ["sanomme"]
    append("lexguess.toml", 'styles = ["archaic"]')
    assert toy.generate("sanoa+V+1PL") == ["sanomma", "sanomme"]


def test_a_styled_pattern_always_converts_but_guesses_only_when_on(toy, append):
    append("csv/patterns.csv", "/n,5,<Start 0:i>,loan")
    append("csv/headwords.csv", "rok,5")
    assert toy.analyze("rokin") == ["roki+N+GEN"]
    append("csv/patterns.csv", "/v,6,<Start Co>,loan")
    assert "pop /v" not in entries(toy, "popmme")
    append("lexguess.toml", 'styles = ["loan"]')
    assert "pop /v" in entries(toy, "popmme")


def test_a_row_that_is_off_or_a_comment_is_not_built(toy, append):
    append("csv/affixes.csv", ",!#,t,2SG", "! Person,#,s,3SG")
    assert toy.analyze("sanot") == toy.analyze("sanos") == []


def test_the_papers_layout_with_a_classes_table_works(toy, write):
    write(
        {
            "csv/patterns.csv": """\
            ID,NEXT,MPHON,COMMENT
            Define,L,[a|e|o|u|ä|k|l|n|s],
            Root,1 1*,<L+>,kala
            ,V02,<L+ a:0>,sanoa
            """,
            "csv/classes.csv": "ID,NEXT\n1,/n\n1*,/n\nV02,/v\n",
        }
    )
    assert toy.analyze("sanomme") == ["sanoa+V+1PL"]
    assert entries(toy, "kokomme") == ["koko /v"]


def test_one_word_needs_no_regular_expression(toy, append):
    append("csv/patterns.csv", "/v,V23 65,puska:pus{kØ}e")
    append("csv/headwords.csv", "puska,65")
    assert toy.analyze("pusen") == ["puskea+V+1SG"]


def test_a_difference_of_upper_sides_survives_in_the_guesser(toy, append):
    append("csv/patterns.csv", "Define,Gs,[k:{kØ}]", "/a,3,<Co Vo [Co - Gs.u] Vo>")
    append("csv/affixes.csv", "/a,Case,,A")
    assert "talo /a" in entries(toy, "talon")
    assert "tako /a" not in entries(toy, "takon")


def test_prefixes_are_no_part_of_a_guessed_entry(toy, append):
    append("csv/affixes.csv", "Start,Root,", ",Root,epä,NEG+")
    assert toy.analyze("epäkesän") == ["NEG+kesä+N+GEN"]
    assert "tie /n" in entries(toy, "epätien", tags="NEG+")
    assert ("NEG++N+GEN", "epätien") in toy.inflect("tie /n").forms


def test_the_core_setting_chooses_the_printed_table(toy, append):
    append("lexguess.toml", r"core = ['\+N\+(NOM|GEN)']")
    assert [form for _, form in toy.inflect("al{kØ}u /n").forms] == ["alku", "alun"]
    assert len(toy.inflect("al{kØ}u /n", all=True).forms) == 3


def test_another_zero_symbol_frees_the_letter(toy, write, append):
    rules = (toy.folder / "twolc/rules.twolc").read_text().replace(":Ø", ":Z")
    write({"twolc/rules.twolc": rules, "lexguess.toml": 'zero = "Z"'})
    append("lexc/my.lexc", "LEXICON Root", "Øre /n ;")
    assert toy.analyze("Øren") == ["Øre+N+GEN"]
    assert toy.analyze("alun") == ["alku+N+GEN"]


def test_a_cascade_with_a_function_gives_the_same_forms(toy, write):
    table = toy.inflect("al{kØ}u /n")
    rules = """\
        define Vo [a|e|i|o|u|ä] ;
        define Closed(X) [X [k|l|m|n|p|r|s|t] [k|l|m|n|p|r|s|t|.#.]] ;
        regex %{kØ%} -> 0 || _ Vo [n|s s] ;
        regex %{kØ%} -> k ;
        regex %{aä%} -> a || [a|o|u] ?* _ ;
        regex %{aä%} -> ä ;
        turn stack
        compose net
        """
    write({"twolc/rules.twolc": None, "twolc/rules.xfst": rules})
    assert toy.inflect("al{kØ}u /n") == table
    assert toy.analyze("kesässä") == ["kesä+N+INE"]


@pytest.mark.parametrize("rules", [None, "Alphabet a k l n ;\nRules\n"])
def test_a_grammar_needs_no_rules(toy, write, rules):
    write(
        {
            "twolc/rules.twolc": rules,
            "csv/patterns.csv": "CONT,ICLASS,MPHON\n/n,1,<?+>\n",
            "csv/affixes.csv": "ID,NEXT,MPHON,FEAT\n/n,#,,NOM\n,#,n,GEN\n",
            "csv/headwords.csv": "headword,class\nkala,1\n",
        }
    )
    toy.build()
    assert toy.analyze("kalan") == ["kala+GEN"]
    assert set(entries(toy, "жукn")) == {"жук /n", "жукn /n"}


def test_decomposed_letters_in_every_file_mean_the_composed_ones(toy):
    for path in [*toy.folder.glob("csv/*"), *toy.folder.glob("twolc/*")]:
        path.write_text(unicodedata.normalize("NFD", path.read_text()))
    assert toy.analyze(unicodedata.normalize("NFD", "kesässä")) == ["kesä+N+INE"]


def test_a_letter_with_a_combining_mark_is_never_cut(toy, append):
    append("csv/patterns.csv", "/n,7,<? ? ?:0>")
    append("csv/headwords.csv", "ka\u0359lo\u0359,7", "ka\u0359l,7")
    assert toy.analyze("ka\u0359n") == ["ka\u0359+N+GEN"]


def test_written_lines_and_sublexicons_are_taken_as_they_are(toy, write):
    write(
        {
            "lexc/a.lexc": "LEXICON Root\nmä+Pron:mi Oblique ;\nLEXICON Oblique\n+GEN:nun # ;\n",
            "lexc/b.lexc": 'LEXICON Root\nha{kØ}u /n ;\n< [o|a] h > # "weight: 2" ;\n',
        }
    )
    assert toy.analyze("minun") == ["mä+Pron+GEN"]
    assert toy.analyze("haun") == ["haku+N+GEN"]
    assert toy.analyze("ah") == ["ah"]
