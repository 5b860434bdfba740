"""Headwords with a class code of their own."""

import pytest


def entries(conversions):
    return [conversion.entries for conversion in conversions]


def test_the_code_chooses_the_pattern(convert):
    assert entries(convert("alku|1*D", "alku|1")) == [("al{kØ}u /n",), ("alku /n",)]


@pytest.mark.parametrize("code", ["1*d", "1-D", "1D", "01*D", "(1*D)"])
def test_a_code_may_be_spelt_in_other_ways(convert, code):
    assert entries(convert(f"alku|{code}")) == [("al{kØ}u /n",)]


@pytest.mark.parametrize("codes", ["1*D, 1", "1*(D)", "1*D, (1)"])
def test_each_code_of_a_headword_gives_an_entry_and_no_problem(convert, codes):
    found = convert(f"alku|{codes}")
    assert [(c.line, c.code, c.entries, c.problem) for c in found] == [
        (2, "1*D", ("al{kØ}u /n",), None),
        (2, "1", ("alku /n",), None),
    ]


@pytest.mark.parametrize(
    ("pos", "classes"),
    [
        ("adjective", ["/a"]),
        ("Noun", ["/n"]),
        ("", ["/n"]),
        ("interjection", ["/n"]),
        ("adjective, noun", ["/a", "/n"]),
    ],
)
def test_the_part_of_speech_chooses_among_entry_classes(convert, pos, classes):
    found = convert(f"kova|1|{pos}")
    assert entries(found) == [(f"kova {name}",) for name in classes]
    assert not any(conversion.problem for conversion in found)


def test_the_code_wins_over_a_part_of_speech_that_its_class_lacks(convert):
    assert entries(convert("arka|1*D|adjective")) == [("ar{kØ}a /n",)]


def test_the_lighter_pattern_wins(convert):
    (conversion,) = convert("vika|5")
    assert (conversion.entries, conversion.problem) == (("vika /n",), None)


def test_a_pattern_converts_while_its_style_is_off(convert):
    assert entries(convert("kala|6")) == [("kala /n",)]


def test_two_ways_to_convert_are_a_problem_that_keeps_both(convert):
    (conversion,) = convert("vika|4")
    assert conversion.entries == ("vika /n", "vi{kØ}a /n")
    assert "converts 2 ways" in conversion.problem
    assert "csv/patterns.csv:9" in conversion.problem


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("kala|1*D", "fits no pattern of the class 1*D, whose words are like alku"),
        ("kala|1*E", 'no pattern has the class code "1*E". The nearest is "1*D"'),
        ("kaxa|1", "U+0078"),
        ("Ørsa|1", "the setting zero"),
    ],
)
def test_a_headword_that_fails_says_why_and_spares_the_others(convert, row, reason):
    failed, other = convert(row, "kala|1")
    assert reason in failed.problem
    assert (failed.entries, other.entries) == ((), ("kala /n",))
