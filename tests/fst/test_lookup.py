"""The traps of HFST's lookup, and of grammars without end."""

import pytest

from lexguess import LexguessError


def test_unknown_characters_leave_the_transducer_as_it_was(toy):
    assert [toy.analyze(f"kala{chr(0x4E00 + n)}") for n in range(300)] == [[]] * 300
    assert toy.analyze("kalan") == ["kala+N+GEN"]


@pytest.mark.parametrize(("word", "reason"), [("kala\0n", "U\\+0000"), ("a" * 10_000, "200")])
def test_a_word_that_hfst_would_cut_is_refused(toy, word, reason):
    with pytest.raises(LexguessError, match=reason):
        toy.analyze(word)


def test_capitals_have_the_analyses_of_small_letters(toy):
    assert toy.analyze("Kalan") == toy.analyze("KALAN") == ["kala+N+GEN"]


def test_a_loop_of_deleted_symbols_is_an_error(toy, append):
    append("csv/affixes.csv", ",Person,{gone},AGAIN")
    append("twolc/more.twolc", "Alphabet %{gone%}:Ø ;")
    with pytest.raises(LexguessError, match=r"csv/affixes.csv:10: .* loop .*: Person -> Person"):
        toy.build()


def test_a_cyclic_grammar_has_a_finite_table(toy, append, run):
    append("csv/affixes.csv", ",Person,tta,CAUS")
    done = run(toy, "inflect", "sano /v")
    assert "sanottan" in done.stdout
    assert "The table is limited" in done.stderr
    assert toy.analyze("sano" + "tta" * 9 + "n") == ["sanoa+V" + "+CAUS" * 9 + "+1SG"]


def test_an_analysis_with_endless_forms_is_refused(toy, append):
    append("csv/affixes.csv", ",Person,tta")
    with pytest.raises(LexguessError, match="endless forms"):
        toy.generate("sanoa+V+1SG")


def test_a_table_past_the_limit_is_refused(toy, append, monkeypatch):
    monkeypatch.setattr("lexguess.limits.FORMS", 1000)
    append(
        "csv/affixes.csv",
        *(f",Person,t{a}{b},T{a}{b}" for a in "aeiou" for b in "klmnprst"),
        ",More,s,S",
    )
    append("csv/affixes.csv", "More,#,", *(f",More,{a},M{a}" for a in "aeiou" * 9))
    with pytest.raises(LexguessError, match="more forms than the limit of 1,000"):
        toy.inflect("sano /v")


def test_a_lookup_file_is_read_back_whole_with_room_for_every_symbol(tmp_path):
    from lexguess.fst.acceptor import read_tables, with_longer_index
    from lexguess.fst.binding import hfst
    from lexguess.fst.files import read_editable, write_for_lookup

    pairs = " | ".join(f"{'abc'[n % 3]}:Tag{n}x" for n in range(1, 10))
    network, path, padded = hfst.regex(pairs), tmp_path / "a.fst", tmp_path / "b.fst"
    write_for_lookup(network.copy(), path)
    padded.write_bytes(with_longer_index(path))
    symbols, _, index, _ = read_tables(path)
    assert read_tables(padded)[2] == bytes(index) + b"\xff" * 6 * len(symbols)
    assert read_editable(path).compare(network)
