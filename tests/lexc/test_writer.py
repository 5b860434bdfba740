"""Generated LEXC gives every headword back, in lexguess and in the HFST tools."""

import csv
import random
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexguess.reading.writing import csv_text

AWKWARD = ["1800-luku", "007", "0", "END", "LEXICON", "Definitions", "Multichar_Symbols", "nan"]
AWKWARD += ["null", "None", "NA", "TRUE", "a b", "a!b", "a:b", "a;b", "50%", "#1", "<a>", 'a"b']
AWKWARD += ["a@b", "@0@", "@P.A.B@", "{x}", "}{", "=1+1", "@sum", "εὖ", "а\u0304", "a+GEN", "a /n"]
AWKWARD += [
    "@_IDENTITY_SYMBOL_@",
    "@@ANOTHER_EPSILON@@",
    "@ZERO@",
    "😀",
    "שלום",
]

OPEN_GRAMMAR = {
    "csv/patterns.csv": "CONT,ICLASS,MPHON\n/n,1,<?+>\n",
    "csv/affixes.csv": "ID,NEXT,MPHON,FEAT\n/n,#,,NOM\n,#,n,GEN\n",
    "twolc/rules.twolc": "Alphabet a n %{aä%}:a ;\nRules\n",
}


def with_headwords(project, write, words):
    rows = csv_text(["class", "headword"], (["1", word] for word in words))
    write(OPEN_GRAMMAR | {"csv/headwords.csv": rows.encode()})
    project.build()


def lookups(hfst_tool, transducer, words):
    text = hfst_tool("hfst-lookup", "-q", transducer, stdin="\n".join(words) + "\n").stdout
    rows = csv.reader(text.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
    return {
        (r[0], r[1], round(float(r[2].replace(",", ".")), 2)) for r in rows if r and r[2] != "inf"
    }


@pytest.mark.parametrize("entered", ["as headwords", "as converted LEXC"])
def test_awkward_headwords_are_words_like_any_other(toy, write, run, tmp_path, entered):
    with_headwords(toy, write, AWKWARD)
    if entered == "as converted LEXC":
        listed = (toy.folder / "csv/headwords.csv").rename(tmp_path / "list.csv")
        assert run(toy, "convert", listed, "--strict", "-o", "lexc/new.lexc").returncode == 0
    assert [w for w in AWKWARD if f"{w}+GEN" not in toy.analyze(f"{w}n")] == []
    assert [w for w in AWKWARD if toy.generate(f"{w}+GEN") != [f"{w}n"]] == []


def test_any_headword_survives_escaping_and_compilation(toy, write):
    letters = st.characters(exclude_categories=["C", "Z"], exclude_characters="Ø")
    word = st.text(letters | st.sampled_from('0%!:;#<>"@{} +ε\u0304'), min_size=1, max_size=8)

    @settings(max_examples=4)
    @given(st.lists(word.filter(str.strip), min_size=150, max_size=150))
    def check(words):
        with_headwords(toy, write, words)
        for row in toy.convert(toy.folder / "csv/headwords.csv"):
            assert row.problem is None
            (entry,) = row.entries
            lemma = entry.removesuffix(" /n")
            assert lemma == unicodedata.normalize("NFC", lemma)
            assert toy.generate(f"{row.headword}+NOM") == [lemma]
            assert f"{lemma}+NOM" in toy.analyze(row.headword)

    check()


def test_hfst_lexc_gives_awkward_headwords_back(toy, write, hfst_tool, tmp_path):
    words = [word for word in AWKWARD if word.count("@") < 2 and "+" not in word]
    with_headwords(toy, write, words)
    hfst_tool("hfst-lexc", toy.folder / "build/analyzer.lexc", "-o", tmp_path / "out")
    found = lookups(hfst_tool, tmp_path / "out", [f"{word}+GEN" for word in words])
    assert found == {(f"{word}+GEN", f"{word}n", 0) for word in words}


@pytest.mark.parametrize("name", ["converter", "entries", "analyzer", "guesser"])
def test_generated_lexc_compiles_without_a_warning(english, hfst_tool, tmp_path, name):
    done = hfst_tool("hfst-lexc", english.folder / f"build/{name}.lexc", "-o", tmp_path / "out")
    assert [
        line for line in done.stderr.splitlines() if "arning" in line and "OpenFst" not in line
    ] == []


@pytest.mark.parametrize("name", ["entries", "analyzer", "guesser", "converter"])
def test_the_finnish_lexc_compiles_without_a_warning(finnish, hfst_tool, tmp_path, name):
    done = hfst_tool("hfst-lexc", finnish.folder / f"build/{name}.lexc", "-o", tmp_path / "out")
    assert [
        line for line in done.stderr.splitlines() if "arning" in line and "OpenFst" not in line
    ] == []


def test_the_converter_is_what_hfst_lexc_makes_of_its_lexc(toy, append, hfst_tool, tmp_path):
    append("csv/patterns.csv", "/n,10 V02,<?* o:0> 1.5", "/v,1,kala:kul")
    toy.build()
    hfst_tool("hfst-lexc", toy.folder / "build/converter.lexc", "-o", tmp_path / "out")
    chance = random.Random(0)
    words = ["kala", "Жo", *("".join(chance.choices("aklou", k=4)) for _ in range(300))]
    inputs = [f"{word} {code}" for word in words for code in ("1", "1*", "10", "V02")]
    ours = lookups(hfst_tool, toy.folder / "build/converter.fst", inputs)
    assert ours == lookups(hfst_tool, tmp_path / "out", inputs)
    assert {("kala 1", "kul /v", 0), ("Жo 10", "Ж /n", 1.5)} <= ours


def test_each_generated_line_names_its_row(toy):
    lines = (toy.folder / "build/analyzer.lexc").read_text().splitlines()
    assert "alku:al{kØ}u /n ; ! csv/headwords.csv:3" in lines
    assert "+INE:ss{aä} # ; ! csv/affixes.csv:5" in lines


def test_plain_hfst_lookup_shows_no_flag_and_no_zero(toy, english, hfst_tool):
    def outputs(project, name, word):
        return {row[1] for row in lookups(hfst_tool, project.folder / f"build/{name}.fst", [word])}

    analysis = "NEG+possible+ity+Noun+Plural"
    assert outputs(english, "analyzer", "impossibilities") == {analysis}
    assert outputs(english, "generator", analysis) == {"impossibilities"}
    assert "blorf /v" in outputs(english, "guesser", "blorfing")
    assert outputs(toy, "generator", "alku+N+GEN") == {"alun"}
    assert outputs(toy, "converter", "alku 1*") == {"al{kØ}u /n"}


def test_a_class_or_a_tag_may_hold_several_zeros(toy, append):
    append("csv/patterns.csv", "like_1800/n,100,<Start t>")
    append("csv/affixes.csv", "like_1800/n,#,a,N 100", ",#,,N 1000", ",#,e,N 10")
    append("csv/headwords.csv", "kat,100")
    assert [toy.analyze(word) for word in ("kata", "kat", "kate")] == [
        ["kat+N+100"],
        ["kat+N+1000"],
        ["kat+N+10"],
    ]
    assert [found.entry for found in toy.guess("mota", tags="+100")] == ["mot like_1800/n"]
