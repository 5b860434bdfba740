import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexguess.reading.codes import code_key, normalise_code, split_codes


def test_the_spellings_of_a_code_are_one():
    assert {normalise_code(code) for code in ("v02*", "V02 *", " V02*")} == {"V02*"}
    assert {normalise_code(code) for code in ("53*f", "53-F", "53F", "53 * F")} == {"53*F"}


@pytest.mark.parametrize("code", ["kala", "Haus", "haus", "1a", "noun-2", "01", "n1", ""])
def test_other_codes_stay_as_they_are(code):
    assert normalise_code(code) == code


@settings(derandomize=True, database=None, max_examples=300)
@given(st.text("vVfF01*- \t()ä", max_size=7))
def test_normalising_twice_changes_nothing(code):
    assert normalise_code(normalise_code(code)) == normalise_code(code)


def test_a_key_ignores_case_and_leading_zeros_but_not_gradation():
    for one, other in ("01", "1"), ("V02*", "v2*"), ("53f", "53*F"), ("Haus", "haus"):
        assert code_key(one) == code_key(other)
    assert len({code_key(code) for code in ("V02", "V02*", "V20", "10", "1", "100", "1*A")}) == 7


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("1*(C)", ("1*C", "1")),
        ("74*L, (72*L)", ("74*L", "72*L")),
        ("8, (mon.7)", ("8", "7")),
        ("18, (mon. 8)", ("18", "8")),
        ("(9)", ("9",)),
        ("5 (6)", ("5", "6")),
        ("9*A, 9*(A)", ("9*A", "9")),
        ("V10 * &09", ("V10*",)),
        ("au pair", ("au pair",)),
        ("", ()),
    ],
)
def test_a_note_gives_one_code_for_each_inflection(text, codes):
    assert split_codes(text) == codes
