"""Any text in a grammar's files gives a result or a located error."""

import csv
import io
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexguess.grammar.expressions import ExpressionError, parse_expression
from lexguess.grammar.twolc import parse_twolc
from lexguess.grammar.xfst import parse_xfst

# Each example is a build. Raise the number to search further.
EXAMPLES = int(os.environ.get("LEXGUESS_EXAMPLES", "12"))

SIGNS = [*"[](){}|&*+:?\\~$-^%!;<>@\"'#._=/,0 \t", "ε", "Ø", "\u0304", "\0", "@0@", "END"]
REGEX = ["a", "k", "Vo", "Co", "{kØ}", ".u", ".l", ".o.", ".x.", "^2", " ", " ", "[Vo]", "a:0"]
LEXC = ["LEXICON ", "Root", " /n ;\n", " # ;\n", "kala", "\n", '"weight: 1"', "@P.A.B@", "< a >"]
LEXC += ["Multichar_Symbols ", "Definitions ", "{kØ}", " Case ;\n", "+N"]
RULES = ['"r"', " a:e ", " <=> ", " => ", " _ ", " ;\n", " where X in (a) ", "Vo", " Rules "]
RULES += ["define A ", "regex ", " -> ", " || ", " .o. ", "Alphabet ", " Sets "]


def texts(words):
    pieces = st.sampled_from(words) | st.sampled_from(words + SIGNS) | st.characters(codec="utf-8")
    return st.lists(pieces, max_size=8).map("".join)


def row(*cells):
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue()


PLACES = {
    "pattern": ("csv/patterns.csv", texts(REGEX).map(lambda text: row("/n", "9", f"<{text}>"))),
    "word pattern": ("csv/patterns.csv", st.builds(row, st.just("/n"), texts(REGEX), texts(REGEX))),
    "affix": (
        "csv/affixes.csv",
        st.builds(row, st.just(""), st.just("#"), texts(REGEX), texts(REGEX)),
    ),
    "affix name": (
        "csv/affixes.csv",
        texts(REGEX).map(lambda t: row("", t, "t") + row(t, "#", "")),
    ),
    "lexc": ("lexc/my.lexc", texts(LEXC).map("LEXICON Root\n{} # ;\n".format) | texts(LEXC)),
    "rule": ("twolc/rules.twolc", texts(REGEX).map('"Mine" k:l => _ {} ;\n'.format)),
}


@pytest.mark.parametrize("place", PLACES)
def test_any_text_builds_or_is_refused_at_a_line_of_the_users(toy, place):
    name, strategy = PLACES[place]
    path = toy.folder / name
    path.parent.mkdir(exist_ok=True)
    start = path.read_bytes() if path.exists() else b""

    @settings(max_examples=EXAMPLES)
    @given(strategy)
    def check(text):
        path.write_bytes(start + text.encode())
        for fault in toy.check():
            assert fault.file.startswith(("csv/", "lexc/", "twolc/")), fault
            assert fault.line > 0, fault

    check()


@settings(max_examples=500)
@given(texts(REGEX))
def test_any_expression_parses_or_is_refused(text):
    try:
        assert parse_expression(text, {"Vo", "Co"}, set())
    except ExpressionError as error:
        assert str(error).endswith((".", "?"))


@settings(max_examples=500)
@given(st.sampled_from([parse_twolc, parse_xfst]), texts(RULES), texts(RULES))
def test_the_faults_of_any_rule_file_stand_at_its_lines(parse, first, second):
    faults, text = [], f"{first}\n{second}"
    parse({"rules": text}, faults)
    assert all(f.file == "rules" and 1 <= f.line <= text.count("\n") + 1 for f in faults)
