"""Each form of a converted entry is guessed back, for real and for made-up headwords."""

import csv
import random
import re
from pathlib import Path

import pytest

from benchmarks.finnish_scores import guessed_back

TABLES = Path(__file__).parents[2] / "csv"
# These convert through patterns of the style `rare`, or as compounds, so no guesser proposes them.
UNGUESSED = {"DNA", "beige", "single"}
ONSETS = ["h", "j", "k", "l", "m", "n", "p", "r", "s", "t", "v", "kr", "pl", "fl", "sn", "br"]


def headwords(name):
    """Return the shipped headwords of a table by their code."""
    by_code = {}
    for row in csv.DictReader((TABLES / name).read_text(encoding="utf-8").splitlines()):
        if row["CLASS"] not in ("", "50", "51", "99") and row["HEADWORD"] not in UNGUESSED:
            by_code.setdefault(row["CLASS"], []).append(row["HEADWORD"])
    return by_code


def converted(convert, lines):
    return sorted({str(entry) for conversion in convert(*lines) for entry in conversion.entries})


@pytest.mark.parametrize("name", ["verb-headwords.csv", "nominal-headwords.csv"])
def test_a_word_of_each_code_is_guessed_back_from_its_forms(archaic_finnish, convert, name):
    choose = random.Random(1).choice
    lines = [f"{choose(words)} {code}" for code, words in headwords(name).items()]
    score = guessed_back(archaic_finnish, converted(convert, lines), forms_each=3)
    assert score.total > 300
    assert score.misses == {}


@pytest.mark.parametrize("name", ["verb-headwords.csv", "nominal-headwords.csv"])
def test_a_made_up_word_is_guessed_back_from_its_forms(finnish, convert, name):
    choose = random.Random(2).choice
    lines = [
        f"{choose(ONSETS)}{re.sub('^[^aeiouyäö]+', '', choose(words))} {code}"
        for code, words in headwords(name).items()
        if not code.startswith("V")
    ]
    entries = converted(convert, lines)
    # A closed class, such as that of käydä, takes no new words.
    assert len(entries) > 0.8 * len(lines)
    assert guessed_back(finnish, entries, forms_each=3).misses == {}


def test_forms_outside_the_core_are_guessed_back_too(finnish):
    for entry in ["plär{pv}ä sala-A/v", "snuk{kØ}{aØe} /a", "fla{td}e hame/n"]:
        forms = sorted({form.form for form in finnish.inflect(entry, all=True).forms})
        for form in random.Random(3).sample(forms, 25):
            assert entry in {str(candidate.entry) for candidate in finnish.guess([form], top=0)}
