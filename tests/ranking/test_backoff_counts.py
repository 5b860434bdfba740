from math import log

from pytest import approx

from lexguess.ranking.backoff_counts import add_with_backoff, discounted, interpolated, pmi

COUNTS = {"": {"a": 3, "b": 1}, "x": {"b": 1}}


def test_a_label_is_counted_in_every_shorter_context():
    counts = {}
    add_with_backoff(counts, "", "a", 3)
    add_with_backoff(counts, "x", "b", 1)
    assert counts == COUNTS


def test_dirichlet_smoothing_mixes_a_context_with_the_shorter_one():
    probability = interpolated(COUNTS, strength=4, base=0.5, per_label=0)
    assert probability("", "a") == 5 / 8
    assert probability("x", "a") == probability("xy", "a") == 1 / 2


def test_witten_bell_smoothing_backs_off_by_the_number_of_labels():
    assert interpolated(COUNTS, strength=0, base=0.5, per_label=1)("", "a") == 4 / 6


def test_mutual_information_is_the_log_of_how_much_a_context_changes_the_probability():
    assert pmi(COUNTS, 0)("x", "a") == approx(log(1 / 2))
    assert pmi(COUNTS, 0)("unseen", "a") == 0


def test_discounting_leaves_mass_for_backing_off():
    assert discounted({"a": 3, "b": 1}, 0.5, 1) == ({"a": 0.5, "b": 0.1}, 0.4)
