from lexguess.paradigms.analogy import Rewriter


def rewriter(pairs):
    examples = [(row, *pair.split(":"), 1.0) for row, pair in enumerate(pairs.split())]
    return Rewriter(examples, "aeiouy")


def best(rewriter, word, row=-1):
    [result] = rewriter.rewrite([(row, word)])
    return max(result.chances, key=result.chances.get)


def test_the_longest_shared_ending_outweighs_the_commonest_edit():
    plurals = rewriter("day:days boy:boys key:keys toy:toys way:ways city:cities duty:duties")
    assert [best(plurals, word) for word in ("party", "play")] == ["parties", "plays"]


def test_a_form_learns_nothing_from_its_own_row():
    plurals = rewriter("ox:oxen cat:cats dog:dogs")
    assert (best(plurals, "ox"), best(plurals, "ox", row=0)) == ("oxen", "oxs")


def test_a_change_inside_keeps_the_letters_after_it():
    assert best(rewriter("ring:rang sit:sat swim:swam"), "drink") == "drank"
