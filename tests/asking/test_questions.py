from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from lexguess.grammar.entries import Form
from lexguess.grammar.symbols import name_tags
from lexguess.guessing.questions import (
    best_question,
    principal_parts,
    rarest_first,
    splits,
    telling_forms,
)


def table(*forms):
    """Cells +1, +2 and so on. A cell may hold several forms."""
    return [Form(f"+{n}", form) for n, cell in enumerate(forms, 1) for form in cell.split()]


def test_the_question_splits_the_probability_most_evenly():
    tables = [table("a", "x"), table("b", "x"), table("c", "y"), table("d", "y")]
    assert best_question(splits(tables), [0.25] * 4).form == Form("+2", "x")
    assert best_question(splits(tables), [0.5, 0.3, 0.1, 0.1]).form == Form("+1", "a")


def test_of_equal_questions_the_commonest_form_is_asked():
    tables = [table("a", "x"), table("b", "y")]
    found = splits(tables, lambda _, tags: {"+1": 9.0, "+2": 1.0}[tags])
    assert best_question(found, [0.5, 0.5]).form == Form("+2", "x")


def test_a_spelling_that_the_rival_has_in_another_cell_is_avoided():
    tables = [table("a", "b", "x"), table("b", "a", "y")]
    assert best_question(splits(tables), [0.5, 0.5]).form == Form("+3", "x")
    assert best_question(splits([table("a", "b"), table("b", "a")]), [0.5, 0.5]).form == Form(
        "+1", "a"
    )


def test_a_part_of_speech_is_asked_by_a_common_form_rather_than_by_a_rare_one():
    noun = [Form("+N+NOM", "a"), Form("+N+COM", "x")]
    adjective = [Form("+A+NOM", "a"), Form("+A+COM", "y")]
    found = splits([noun, adjective], lambda _, tags: 6.0 if "COM" in tags else 1.0)
    best = best_question(found, [0.5, 0.5])
    assert (best.form, best.is_homograph) == (Form("+N+NOM", "a"), True)


def test_after_dont_know_another_cell_is_asked():
    tables = [table("a", "x"), table("b", "y")]
    assert best_question(splits(tables, unsure=[Form("+1", "a")]), [0.5, 0.5]).form == Form(
        "+2", "x"
    )


def test_equal_tables_leave_no_question():
    assert best_question(splits([table("a"), table("a")]), [0.5, 0.5]) is None


def test_telling_forms_rule_out_all_other_tables_between_them():
    tables = [table("a", "x"), table("a", "y"), table("b", "x")]
    assert [[f.form for f in forms] for forms in telling_forms(tables)] == [
        ["a", "x"],
        ["y"],
        ["b"],
    ]


def test_a_table_inside_another_has_no_telling_form():
    assert telling_forms([table("a"), table("a b")]) == [(), (Form("+1", "b"),)]


def test_forms_of_the_fewest_candidates_are_listed_first():
    tables = [table("a"), table("a b"), table("a b c"), table("d")]
    assert [form.form for form in rarest_first(splits(tables), 4)] == ["c", "d", "b", "a"]


def test_a_candidate_that_only_tags_tell_apart_is_listed_too():
    tables = [table("a", "a"), table("a", "b"), table("c", "a")]
    assert rarest_first(splits(tables), 3) == [("+2", "b"), ("+1", "c"), ("+1", "a")]


@given(st.lists(st.text("abc", min_size=5, max_size=5), min_size=1, max_size=7, unique=True))
def test_principal_parts_are_a_smallest_set_of_cells_that_tells_all_apart(rows):
    def tells(cells):
        return len({tuple(row[cell] for cell in cells) for row in rows}) == len(rows)

    chosen = [int(tags) - 1 for tags in principal_parts([table(*row) for row in rows])]
    assert tells(chosen)
    assert len(chosen) == 1 or not any(map(tells, combinations(range(5), len(chosen) - 1)))


def test_tags_get_their_names_in_any_notation():
    names = {"+N": "noun", "<pl>": "plural", "NEG+": "negative", "+X": ""}
    assert name_tags("NEG++N+X+GEN", names) == ["negative", "noun", "GEN"]
    assert name_tags("<n><pl>", names) == ["n", "plural"]
