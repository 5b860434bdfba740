"""Apostrophes and capitals."""

import pytest

from lexguess.reading.orthography import Orthography
from lexguess.reading.tokens import tokeniser

SHAPES = "'’ʼʻ"


def known_tokens(project, corpus):
    found = project.coverage(corpus)
    return found.known_tokens, found.tokens


@pytest.mark.parametrize(("tables", "own"), [("uk.csv", "ʼ"), ("uk2.csv", "'"), ("uk3.csv", "’")])
def test_every_apostrophe_is_the_one_that_the_grammar_has(learned, text, tables, own):
    project = learned(tables)
    assert known_tokens(project, text("об'єкти об’єкти обʼєкти")) == (3, 3)
    for shape in SHAPES:
        assert project.analyze(f"об{shape}єкти") == [f"об{own}єкт+N+NOM+PL"]
        assert project.generate(f"об{shape}єкт+N+GEN+SG") == [f"об{own}єкта"]
        assert project.guess(f"суб{shape}єкти")[0].lemma == f"суб{own}єкт"
        assert project.explain(f"об{shape}єкти").problem is None
        assert project.explain(f"об{shape}єкт+N+GEN+SG", form=f"об{shape}єкта").problem is None


def test_a_turned_comma_is_an_apostrophe_too(learned, text):
    project = learned("uz.csv")
    assert project.analyze("ko'zlar") == ["koʻz+N+PL"]
    assert known_tokens(project, text("tog' tog‘lar 'kitob' ‘bu kitob’")) == (4, 5)


def test_an_apostrophe_may_end_a_word(learned, text):
    project = learned("tl.csv")
    assert known_tokens(project, text("ch'áak' hítx' yaakwx' hít")) == (4, 4)
    assert known_tokens(project, text("‘hítx’’, hítxʼ. ‘hít’ 'hít yaakw'")) == (5, 5)


def test_an_apostrophe_may_begin_a_word(written, text):
    project = written("ʻāina hale", ",SG ma,PL")
    assert known_tokens(project, text("'āina ‘Āinama ʻāina 'hale'")) == (4, 4)
    assert project.guess("'ohanama")[0].entry == "ʻohana /n"


def test_an_entry_keeps_the_apostrophe_of_the_patterns(written):
    project = written("maʼa", ",SG n,PL", "<[a|m|ʼ]+>")
    assert project.inflect("aʼma /n").lemma == project.inflect("a'ma /n").lemma == "aʼma"


def test_an_adopted_grammar_has_its_apostrophe_and_its_capitals(adopted, text):
    project = adopted("kızʼ ip ırk", "+Sg:0 +Pl:lar")
    assert known_tokens(project, text("KIZ' kız’lar İplar Irk IP")) == (4, 5)
    assert project.explain("KIZ'LAR").problem is None


def test_several_apostrophes_are_kept_apart():
    spelling = Orthography("aʻʼ")
    assert [spelling.clean(f"a{shape}a") for shape in SHAPES] == ["a'a", "a'a", "aʼa", "aʻa"]


def test_a_quotation_mark_is_no_part_of_a_word_unless_words_end_so():
    inner = Orthography("ab'", written=lambda: "\na'b\n")
    assert tokeniser(inner.signs)("‘ab’a’") == ["ab'a"]


def test_capital_i_is_dotless_where_the_grammar_has_that_letter(learned, text):
    project = learned("tr.csv")
    assert known_tokens(project, text("Irmaklar ırmaklar Kızlar KIZLAR")) == (4, 4)
    assert known_tokens(project, text("İPLER itler kizlar")) == (2, 3)
    assert (project.analyze("İpler"), project.analyze("IPLER")) == (["ip+N+NOM+PL"], [])
    assert {found.lemma[0] for found in project.guess("Işıklar", top=0)} == {"I", "ı"}


def test_one_foreign_name_does_not_take_the_capital_from_i():
    spelling = Orthography("iıIn", written=lambda: "in\n" * 100 + "Yıldız")
    assert spelling.cases("In") == ["In", "in", "ın"]
    assert spelling.lower("In") == "in"


def test_double_s_in_capitals_may_be_sharp():
    assert "groß" in Orthography("grosß").cases("GROSS")
    assert "groß" not in Orthography("gros").cases("GROSS")
