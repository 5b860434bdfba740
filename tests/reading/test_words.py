import io
import os

import pytest

from lexguess.reading.words import case_variants, clean_word, describe_letter, letters, read_words


def words_of(data, encoding=None):
    return [(origin.line, word) for origin, word in read_words(io.BytesIO(data), "in", encoding)]


def test_a_letter_keeps_its_combining_marks():
    assert letters("ма\u0304ть") == ["м", "а\u0304", "т", "ь"]
    assert letters("pää") == ["p", "ä", "ä"]
    assert letters("\u0304a") == ["\u0304", "a"]
    assert letters("") == []


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("vaa’an", "vaa'an"),
        ("linja\u2011auto", "linja-auto"),
        ("ka\u00adla", "kala"),
        ("kala\u00a0", "kala"),
        ("au\u00a0pair", "au pair"),
        ("\u200b kala\t", "kala"),
        ("pa\u0308a\u00ad\u0308", "pää"),
        ("Øresund", "Øresund"),
        ("007", "007"),
        ("a\u0308" * 200, "ä" * 200),
    ],
)
def test_a_word_gets_its_plain_spelling(typed, plain):
    assert clean_word(typed) == plain


def test_a_sign_in_the_alphabet_is_kept():
    assert clean_word("vaa’an\u2011", {"’"}) == "vaa’an-"


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ("ka\0la", "U+0000"),
        ("ka\tla", "U+0009"),
        ("k\udce4la", "not valid UTF-8"),
        ("a" * 201, "limit of 200"),
        ("ä" * 10_000, "limit of 200"),
    ],
)
def test_a_refused_word_is_told_why(faults, word, cause):
    assert cause in faults(clean_word, word)[0][1]


@pytest.mark.parametrize(
    "variants",
    [
        ["purkaa"],
        ["Purkaa", "purkaa"],
        ["HELSINKI", "helsinki", "Helsinki"],
        ["ETELÄ-SAVO", "etelä-savo", "Etelä-savo", "Etelä-Savo"],
        ["İz", "iz"],
    ],
)
def test_capitals_may_stand_for_small_letters(variants):
    assert case_variants(variants[0]) == variants


def test_a_letter_is_described_by_code_point_and_name():
    assert describe_letter("а") == '"а" (U+0430 CYRILLIC SMALL LETTER A)'
    assert describe_letter("😀") == '"😀" (U+1F600 GRINNING FACE)'
    assert describe_letter("\0") == "U+0000"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_words_come_with_their_lines(encoding):
    assert words_of(" pää \r\n\r\nkala\ryö".encode(encoding)) == [
        (1, "pää"),
        (3, "kala"),
        (4, "yö"),
    ]


def test_a_bad_line_spoils_no_other_word(faults):
    data = "pää\n\0\n".encode() + b"a" * 1_000_000 + b"\nk\xe4si\nkala\n"
    found = [word for _, word in words_of(data)]
    assert (found[0], found[-1]) == ("pää", "kala")
    nul, long, stray = (faults(clean_word, word)[0][1] for word in found[1:-1])
    assert "U+0000" in nul
    assert "limit of 200" in long
    assert "UTF-8" in stray
    assert len(found[2]) < 3000


def test_a_code_page_is_noticed_late_in_a_stream(faults):
    data = b"kala\n" * 30_000 + "слово\n".encode("cp1251")
    [(line, message)] = faults(words_of, data)
    assert line == 30_001
    assert "windows-1251" in message
    assert words_of(data, "cp1251")[-1] == (30_001, "слово")


def test_a_word_is_given_before_the_next_has_been_typed():
    source, sink = os.pipe()
    # A read that came too early would end the stream instead of hanging the test.
    os.set_blocking(source, False)
    with os.fdopen(source, "rb") as stream, os.fdopen(sink, "wb", buffering=0) as keyboard:
        words = read_words(stream, "in")
        for word in "a", "pää":
            keyboard.write(f"{word}\n".encode())
            assert next(words)[1] == word
