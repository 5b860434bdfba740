import gzip

import pytest

from lexguess.faults import LexguessError
from lexguess.reading.filled_tables import filled_text
from lexguess.reading.inflection_tables import (
    read_inflection_tables,
    read_table_file,
    tags,
)

RING = ("ring", (("V;PRS", "ring"), ("V;PST", "rang")))


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "tables").write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / "tables"

    return save


@pytest.fixture
def read(saved):
    return lambda text: [(t.lemma, t.cells) for t in read_inflection_tables(saved(text))]


@pytest.mark.parametrize(
    "text",
    [
        "ring\tring\tV;PRS\nring\trang\tV;PST\n",
        gzip.compress(b"ring\tring\tV;PRS\r\n\r\nring\trang\tV;PST"),
        "ring,ring,V;PRS\nring,rang,V;PST\n",
        "ring;ring;V;PRS\nring;rang;V;PST\n",
        "My verbs\n! note\nTags,Lemma,Form\nV;PRS,ring,ring\nV; PST,ring,rang\n",
        "lemma,V;PRS,V;PST\nring,ring,rang\n",
        'Verb;"V;PRS";"V;PST";English\nring;ring;rang;to sound\n',
        "\tV;PRS\tV;PST\nring\tring\trang\n",
    ],
)
def test_every_layout_gives_the_same_table(read, text):
    assert read(text) == [RING]


def test_scattered_rows_are_gathered_by_lemma_and_part_of_speech(read):
    text = "ring\tring\tV;PRS\nring\trings\tN;PL\ngo\twent\tV;PST\nring\trung\tV.PTCP;PST\n"
    assert read(text) == [
        ("ring", (("V;PRS", "ring"), ("V.PTCP;PST", "rung"))),
        ("ring", (("N;PL", "rings"),)),
        ("go", (("V;PST", "went"),)),
    ]


def test_a_blank_line_parts_homographs(read):
    assert len(read("lie\tlay\tV;PST\n\nlie\tlied\tV;PST\n")) == 2


def test_tables_need_no_lemmas(read):
    text = "\tring\tV;PRS\n\t\tV;PST\n\n\t\tV;PRS\n\tswam\tV;PST\n"
    assert read(text) == read(text.replace("\n\n", "\n"))
    assert read(text)[1] == ("", (("V;PRS", ""), ("V;PST", "swam")))


def test_a_cell_may_hold_variants_or_no_form_at_all(read):
    assert read('word,past,plural\nburn,"burned, has burnt",—\nA/B,A/Bed,?\n') == [
        ("burn", (("past", "burned"), ("past", "has burnt"))),
        ("A/B", (("past", "A/Bed"), ("plural", ""))),
    ]


def test_all_faulty_rows_are_reported_at_their_lines(read):
    with pytest.raises(LexguessError) as caught:
        read(f"a\ta\tV;A\na\tb\na\t{'b' * 300}\tV;B\na\tc\tV;C\n")
    assert [fault.line for fault in caught.value.faults] == [2, 3]


@pytest.mark.parametrize("text", ["", "just some words\n", "lemma,V;PRS\n", "a b V;PST\n"])
def test_a_file_without_tables_is_an_error(read, text):
    with pytest.raises(LexguessError, match=r"no inflection table|by spaces"):
        read(text)


def test_features_become_tags():
    assert tags("N;IN+ALL;SG") == "+N+IN_ALL+SG"


def test_filling_keeps_comments_notes_and_order(saved):
    file = read_table_file(
        saved('! mine\nlemma,V;PRS,V;PST,note\nring,ring,,"a, b\nc"\ngo,go,went,\n')
    )
    assert filled_text(file, {(0, "V;PST"): "rang"}, {}) == (
        '! mine\nlemma,V;PRS,V;PST,note\nring,ring,rang,"a, b\nc"\ngo,go,went,\n'
    )


def test_a_workbook_is_read_and_comes_back_as_csv(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["lemma", "V;PRS", "V;PST"])
    book.active.append(["ring", "ring"])
    book.save(tmp_path / "verbs.xlsx")
    file = read_table_file(tmp_path / "verbs.xlsx")
    assert filled_text(file, {(0, "V;PST"): "rang"}, {}) == "lemma,V;PRS,V;PST\nring,ring,rang\n"


def test_features_may_stand_between_lemma_and_form(read):
    assert read("ring\tV;PRS\tring\nring\tV;PST\trang\n") == [RING]


@pytest.mark.parametrize(
    "text", ["V;PRS\tring\tring\nV;PST\trang\tring\n", "cell,ring\nV;PRS,ring\nV;PST,rang\n"]
)
def test_rows_that_begin_with_features_are_refused_rather_than_misread(read, text):
    with pytest.raises(LexguessError, match=r":1: .*rows begin with features"):
        read(text)


def test_lexc_is_not_taken_for_tables(saved, faults):
    [(_, message)] = faults(read_inflection_tables, saved("LEXICON Root\ncat N ;\ndog N ;\n"))
    assert "lexguess adopt" in message


@pytest.mark.parametrize("header", ["V;PRS,V;PST", "verb\tV;PRS\tV;PST", "verb,PRS,PST", "+SG,+PL"])
def test_a_header_alone_is_no_table(saved, header):
    with pytest.raises(LexguessError, match="there is a header, but no inflection table"):
        read_inflection_tables(saved(f"{header}\n"))


@pytest.mark.parametrize("features", ["N;SG", "SG"])
def test_a_lone_triple_may_be_of_an_acronym(saved, features):
    (table,) = read_inflection_tables(saved(f"DNA\tDNA\t{features}\n"))
    assert table.cells == ((features, "DNA"),)
