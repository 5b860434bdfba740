"""Grammars that other people have written. benchmarks/adopting.py measures them in full."""

from lexguess.adopting.notation import Notation
from lexguess.adopting.outline import open_lexicons
from lexguess.lexc.merging import read_lexc, undefined_sublexicons


def test_pite_sami_is_read_without_an_error(data):
    files = sorted((data / "grammars/sje").rglob("*.lexc"), key=lambda p: p.name != "root.lexc")
    grammar = read_lexc(files, None, faults := [])
    assert faults == []
    assert {warning.level for warning in undefined_sublexicons(grammar)} == {"warning"}
    notation = Notation.detect(grammar.symbols, (line.morph for line in grammar.lines))
    assert open_lexicons(grammar, notation)[:2] == ["Noun", "Verb"]


def test_gagauz_words_are_analyzed(gagauz):
    assert "aralık<n><dat>" in gagauz.analyze("aralaa")


def test_a_new_gagauz_word_gets_the_grammars_morphophoneme(gagauz):
    assert gagauz.guess("blogçulukta")[0].entry == "blogçuluk:blogçulu{k} N1"
