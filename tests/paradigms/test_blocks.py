"""Very large tables are completed in blocks of related cells."""

from itertools import product

from lexguess import InflectionTable, complete_tables
from lexguess.paradigms.blocks import related_blocks

CELLS = {
    f"V;T{t};S{s};O{o}": tense + subject + obj
    for (t, tense), (s, subject), (o, obj) in product(
        enumerate(["ka", "mi", "ru", "te", "so"]),
        enumerate(["n", "t", "s", "m", "k", "l"]),
        enumerate(["a", "e", "i", "o", "u", "y"]),
    )
}


def test_each_cell_is_in_one_block_with_those_that_share_its_features():
    blocks = list(related_blocks(list(CELLS), 40))
    assert sorted(cell for block in blocks for cell in block) == sorted(CELLS)
    assert [len({cell.split(";")[1] for cell in block}) for block in blocks] == [1] * 5


def test_one_given_form_fills_the_cells_of_all_blocks():
    def table(stem):
        return InflectionTable("", tuple((cell, stem + end) for cell, end in CELLS.items()))

    first, *rest = table("bod").cells
    partial = InflectionTable("", (first, *((cell, "") for cell, _ in rest)))
    (done,) = complete_tables([partial], [table("hap"), table("vig"), table("zuf")])
    assert done.table.cells == table("bod").cells
