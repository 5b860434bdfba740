"""How cells are arranged, and what their tags are called."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexguess.operations.naming import usual_name
from lexguess.web.grids import grids


def drawn(cells):
    return [
        (" ".join(g.caption), [" ".join(x) for x in g.columns], [" ".join(x) for x, _ in g.rows])
        for g in grids(tuple(cells))
    ]


def test_cases_go_down_and_numbers_across_though_a_cell_is_missing():
    cells = [f"+N+{number}+{case}" for case in ("NOM", "GEN", "INE") for number in ("SG", "PL")]
    assert drawn([*cells, "+N+PL+INS"]) == [("", ["+SG", "+PL"], ["+NOM", "+GEN", "+INE", "+INS"])]


def test_an_unmarked_singular_has_a_column():
    cells = [f"<n>{number}<{case}>" for number in ("", "<pl>") for case in ("nom", "gen", "dat")]
    assert drawn(cells) == [("", ["", "<pl>"], ["<nom>", "<gen>", "<dat>"])]


def test_a_case_that_takes_a_further_tag_stays_among_the_cases():
    cases = "<nom>", "<loc>", "<loc><attr>", "<dat>"
    cells = ["<n><attr>", *(f"<n>{number}{case}" for number in ("", "<pl>") for case in cases)]
    assert drawn(cells)[0] == ("", ["", "<pl>"], ["<nom>", "<loc>", "<loc> <attr>", "<dat>"])


def test_a_large_table_is_cut_into_parts_and_odd_cells_come_last():
    cells = [f"+V+T{t}+{person}+{n}" for t in range(8) for person in "123" for n in ("SG", "PL")]
    found = drawn(["+V+INF", *cells])
    assert found[0] == ("+T0", ["+SG", "+PL"], ["+1", "+2", "+3"])
    assert found[8:] == [("", [""], ["+INF"])]


@given(st.lists(st.lists(st.sampled_from("ABCDEF"), max_size=4), max_size=60))
def test_every_cell_is_shown_once(tags):
    cells = tuple(dict.fromkeys("".join(f"+{tag}" for tag in own) for own in tags))
    shown = [cell for grid in grids(cells) for _, row in grid.rows for cell in row]
    assert sorted(cell for cell in shown if cell is not None) == sorted(cells)


@pytest.mark.parametrize(
    ("tag", "name"),
    [
        ("<ifi>", "definite past"),
        ("<px1pl>", "1st person plural possessor"),
        ("<gpr_fut>", "future participle"),
        ("+Prt", "past"),
        ("+PRT", "partitive"),
        ("+Sg3", "3rd person singular"),
        ("+XYZ", ""),
    ],
)
def test_a_tag_has_the_name_that_its_tag_set_gives_it(tag, name):
    assert usual_name(tag) == name
