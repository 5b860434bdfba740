from math import log

from pytest import approx

from fitting.logit import fit_logit

FIRST, SECOND = ([[1], [0]], [1, 0]), ([[1], [0], [0]], [0, 0.5, 0.5])


def test_the_coefficient_of_an_indicator_is_the_log_odds_of_its_option():
    assert fit_logit([([[1], [0]], [3, 1])], [0]) == approx([log(3)])


def test_cases_differ_in_their_options_and_weights():
    # With odds of 2, the first case lacks 1/3 of a choice and the second has 1/2 too much.
    assert fit_logit([FIRST, SECOND], [0], weights=[3, 2]) == approx([log(2)])


def test_a_strong_pull_holds_a_coefficient_at_its_given_value():
    assert fit_logit([FIRST], [0], pull=1e6, towards=[-2]) == approx([-2], abs=1e-4)
