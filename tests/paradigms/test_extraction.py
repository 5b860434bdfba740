import pytest

from lexguess.paradigms.extraction import extract_paradigms, generalize_paradigms
from lexguess.reading.inflection_tables import InflectionTable, read_inflection_tables


def table(forms, cells="ABCDEF"):
    return InflectionTable(forms.split()[0], tuple(zip(cells, forms.split(), strict=False)))


def patterns(paradigm):
    return [str(cell) for cell in paradigm.cells]


def test_ring_and_swim_collapse_and_remember_their_variables():
    tables = [table("walk walked walked"), table("ring rang rung"), table("swim swam swum")]
    strong, weak = extract_paradigms(tables)
    assert patterns(strong) == ["x1+i+x2", "x1+a+x2", "x1+u+x2"]
    assert [member.x for member in strong.members] == [("r", "ng"), ("sw", "m")]
    assert weak.inflect(["jump"]) == [("A", "jump"), ("B", "jumped"), ("C", "jumped")]


def test_arabic_roots_share_a_paradigm():
    tables = [table("katabtu katabta kutibu kutibna"), table("darastu darasta durisu durisna")]
    [paradigm] = extract_paradigms(tables)
    assert patterns(paradigm)[::2] == ["x1+a+x2+a+x3+tu", "x1+u+x2+i+x3+u"]
    assert paradigm.members[1].x == ("d", "r", "s")


def test_the_order_of_cells_and_variants_makes_no_difference():
    tables = [table("burn burned burnt", "ABB"), table("learnt learned learn", "BBA")]
    [paradigm] = extract_paradigms(tables)
    assert patterns(paradigm) == ["x1", "x1+ed", "x1+t"]


def test_empty_cells_and_tables_are_left_out():
    tables = [InflectionTable("be", (("A", "am"), ("B", ""))), InflectionTable("", (("A", ""),))]
    assert [patterns(paradigm) for paradigm in extract_paradigms(tables)] == [["x1"]]


def test_laukku_and_hyppy_share_a_generalized_paradigm():
    tables = [
        table("laukku laukulla laukusta laukkua", "DCBA"),
        table("hyppyä hypystä hypyllä hyppy", "ABCD"),
    ]
    first_order = extract_paradigms(tables)
    [paradigm] = generalize_paradigms(first_order)
    assert len(first_order) == 2
    assert patterns(paradigm) == ["x1+y1+x2", "x1+x2+y2", "x1+x2+y3", "x1+y1+x2+y4"]
    assert [m.y for m in paradigm.members] == [("k", "lla", "sta", "a"), ("p", "llä", "stä", "ä")]


def test_an_accidental_alignment_does_not_make_a_generalized_paradigm_of_its_own():
    tables = [table("pidetä pitenen pitenee pidennyt"), table("edetä etenen etenee edennyt")]
    first_order = extract_paradigms(tables)
    assert patterns(first_order[1])[2] == "eten+x1+x2"
    [paradigm] = generalize_paradigms(first_order)
    assert paradigm.inflect(paradigm.members[1].x, paradigm.members[1].y) == list(tables[1].cells)


@pytest.mark.parametrize("name", ["est", "mlt", "nav", "sme"])
def test_every_unimorph_table_comes_back_from_its_paradigm(data, name):
    tables = read_inflection_tables(data / "unimorph" / f"{name}.tsv.gz")
    first_order = extract_paradigms(tables)
    for paradigms in first_order, generalize_paradigms(first_order):
        assert sum(len(paradigm.members) for paradigm in paradigms) == len(tables)
        for paradigm in paradigms:
            for member in paradigm.members:
                assert sorted(paradigm.inflect(member.x, member.y)) == sorted(member.table.cells)


def test_german_nouns_have_the_published_numbers_of_paradigms(data):
    paths = sorted((data / "wiktionary").glob("de-nouns.*"))
    paradigms = extract_paradigms(t for path in paths for t in read_inflection_tables(path))
    assert (len(paradigms), len(generalize_paradigms(paradigms))) == (70, 26)
