"""The reader takes LEXC as people write it, reads what the writer writes, and locates faults."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexguess.adopting.notation import Notation, entry_of
from lexguess.faults import Origin
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexicon import Morph, group
from lexguess.lexc.escaping import escape_name
from lexguess.lexc.merging import LexcGrammar, merged_lexc, read_lexc, undefined_sublexicons
from lexguess.lexc.reader import parse_lexc
from lexguess.lexc.writer import Vocabulary, analyzer_lexc, entries_lexc


def read(text):
    faults = []
    found = parse_lexc(text, "my.lexc", faults)
    assert faults == []
    return found


def contents(morph):
    return morph.sublexicon, morph.upper, morph.lower, morph.next, morph.flags, morph.weight


@pytest.mark.parametrize(
    ("line", "upper", "lower", "continuation"),
    [
        ("dállke:dállke N_EVEN ;", "dállke", "dállke", "N_EVEN"),
        ("Verbs;", "", "", "Verbs"),
        ("%<n%>%<pl%>:%>%{L%}r CASES ;", "<n><pl>", ">{L}r", "CASES"),
        ("+Nom: # ;", "+Nom", "", "#"),
        (":%^WG K ;", "", "^WG", "K"),
        ("a : b K ;", "a", "b", "K"),
        ("a% b%!%;%:%%:0 K ;", "a b!;:%", "", "K"),
        ("1%00:1%0 K ;", "10", "10", "K"),
        ("+Px10:x K ;", "+Px10", "x", "K"),
        ('sun N "a gloss; with signs!" ; ! no "comment" ;', "sun", "sun", "N"),
        ("sun ! It goes on.\n  N\n;", "sun", "sun", "N"),
        ("%LEXICON N ;", "LEXICON", "LEXICON", "N"),
        ("a\u00a0b N ;", "a\u00a0b", "a\u00a0b", "N"),
    ],
)
def test_a_line_loses_its_escapes_gloss_and_comment(line, upper, lower, continuation):
    (found,) = read(f"Multichar_Symbols +Px10\nLEXICON Root\n{line}\n").lines
    assert found.morph == Morph("Root", upper, lower, continuation, Origin("my.lexc", 3))


def test_weights_flags_expressions_and_definitions_are_kept():
    found = read(
        "Multichar_Symbols @U.Case.Up@ %<n%> ! a tag\n"
        "Definitions\nDigit = [1 | %0] ! not 2;\n ;\n"
        'LEXICON Root\n@U.Case.Up@a:@U.Case.Up@b # "weight: 2.5" ; ! Dir/LR\n'
        "< Digit+ %>:0 > # ;\n"
    )
    flagged, expression = found.lines
    assert found.symbols == ["@U.Case.Up@", "<n>"]
    assert found.definitions == [("Digit", "[1 | %0]", Origin("my.lexc", 3))]
    assert contents(flagged.morph) == ("Root", "a", "b", "#", ("@U.Case.Up@",), 2.5)
    assert flagged.comment == "Dir/LR"
    assert expression.morph.expression == "Digit+ %>:0"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sun N\nmoon N ;", 'a ";" is missing'),
        ("sun N\nLEXICON N", 'a ";" is missing'),
        ("full moon N ;", "Write a space in a stem"),
        ("a:b:c N ;", 'one ":" at most'),
        ('sun N "gloss ;', 'a " is not closed'),
        ("< a b N ;", "a < is not closed"),
        ('sun N "weight: much" ;', "much"),
        ("LEXICON\n", "needs a name"),
        ("END N ;", "%END"),
    ],
)
def test_a_fault_is_named_at_its_line(line, message):
    faults = []
    parse_lexc(f"LEXICON Root\n\n{line}\n", "my.lexc", faults)
    assert [(f.file, f.line, message in f.message) for f in faults] == [("my.lexc", 3, True)]


def test_files_are_read_as_if_joined_and_an_undefined_sublexicon_is_a_warning(tmp_path):
    texts = [
        "Multichar_Symbols +A",
        "+B0\nLEXICON Root\nNoun ;",
        "a+B0 Nuon ;\nLEXICON Noun\nb # ;",
    ]
    paths = [tmp_path / f"{number}.lexc" for number in range(3)]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    grammar = read_lexc(paths, None, faults := [])
    assert faults == []
    assert grammar.symbols == {"+A", "+B0"}
    assert [morph.upper for morph in grammar.sublexicons["Root"]] == ["", "a+B0"]
    (warning,) = undefined_sublexicons(grammar)
    assert (warning.file, warning.line, warning.level) == (str(paths[2]), 1, "warning")
    assert warning.message.endswith('Did you mean "Noun"?')


def test_an_expression_may_not_read_a_file(tmp_path):
    (path := tmp_path / "my.lexc").write_text('LEXICON Root\n< @txt"words.txt" > # ;\n')
    read_lexc([path], None, faults := [])
    assert [(fault.line, "refused" in fault.message) for fault in faults] == [(2, True)]


AWKWARD = [*'0%!:;#<>"{} +=\u0304\u00a0', "END", "LEXICON", "Definitions", "{kØ}", "+N", "<n>"]
PIECES = st.characters(exclude_categories=["C", "Z"], exclude_characters="@")
WORDS = st.lists(PIECES | st.sampled_from(AWKWARD), max_size=5).map("".join)
NAMES = WORDS.filter(lambda name: name.strip() and name not in ("#", "Root", "Start"))
FLAGS = st.lists(st.sampled_from(["@P.A.0@", "@D.A@", "@U.Case.Up@"]), max_size=2).map(tuple)
WEIGHTS = st.integers(0, 9_999).map(lambda number: number / 100)


@settings(max_examples=200)
@given(NAMES, st.lists(st.tuples(WORDS, WORDS, FLAGS, WEIGHTS), min_size=2, max_size=4))
def test_the_reader_reads_back_what_the_writer_writes(name, rows):
    places = [("Root", name), *[(name, "#")] * (len(rows) - 1)]
    morphs = [
        Morph(sublexicon, upper, lower, continuation, Origin("a.csv", 2), flags, weight)
        for (sublexicon, continuation), (upper, lower, flags, weight) in zip(
            places, rows, strict=True
        )
    ]
    vocabulary = Vocabulary(frozenset(["{kØ}"]), frozenset(["+N", "<n>"]))
    found = read(analyzer_lexc(group(morphs), vocabulary))
    assert [contents(line.morph) for line in found.lines] == list(map(contents, morphs))
    again = read(merged_lexc(LexcGrammar((found,)), "A title"))
    assert [contents(line.morph) for line in again.lines] == list(map(contents, morphs))


@settings(max_examples=200)
@given(st.lists(PIECES | st.sampled_from([*AWKWARD, "@", "@0@", "@P.A.B@"]), max_size=5), NAMES)
def test_a_saved_entry_is_read_back(pieces, name):
    stem = "".join(pieces)
    (line, *_) = read(entries_lexc([(Entry(stem, name), stem)], {"{kØ}"}, "A title")).lines
    assert contents(line.morph) == ("Root", stem, stem, name, (), 0)
    adopted = Notation([], r"\+\w+").sides_text(entry_of(f"{stem}+N", stem, name))
    (line,) = read(f"LEXICON Noun\n{adopted} {escape_name(name)} ;").lines
    assert contents(line.morph) == ("Noun", f"{stem}+N", stem, name, (), 0)


SYNTAX = ["LEXICON ", "Root", " # ;\n", "\n", "\r\n", '"weight: ', "1", "@P.A.B@", "< a >", "\0"]
SYNTAX += ["Multichar_Symbols ", "Definitions ", "A = ", "sun", "\t"]


@settings(max_examples=600)
@given(st.booleans(), st.lists(st.sampled_from(SYNTAX + AWKWARD) | st.characters(), max_size=14))
def test_any_text_gives_a_result_or_a_located_error(has_heading, pieces):
    text, faults = "LEXICON Root\n" * has_heading + "".join(pieces), []
    found = parse_lexc(text, "my.lexc", faults)
    places = [*faults, *(line.morph.origin for line in found.lines)]
    assert all(p.file == "my.lexc" and 1 <= p.line <= text.count("\n") + 1 for p in places)
    assert all(fault.message.endswith((".", "?")) for fault in faults)
