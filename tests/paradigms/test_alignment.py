import itertools
import random

import pytest

from lexguess.paradigms.alignment import align


def placements(letters, form):
    for places in itertools.combinations(range(len(form)), len(letters)):
        if all(form[place] == letter for place, letter in zip(places, letters, strict=True)):
            yield places


def brute_force(forms):
    """Try every placement of every subsequence: the best letters, variables and infixes."""
    for size in range(len(forms[0]), 0, -1):
        results = []
        for letters in set(itertools.combinations(forms[0], size)):
            for chosen in itertools.product(*(list(placements(letters, form)) for form in forms)):
                cuts = {n for p in chosen for n in range(1, size) if p[n] > p[n - 1] + 1}
                results.append((size, len(cuts) + 1, sum(p[-1] - p[0] + 1 - size for p in chosen)))
        if results:
            return min(results)
    return 0, 0, 0


def measures(alignment, forms):
    infixed = sum(len("".join(alignment.constants[form][1:-1])) for form in forms)
    return len("".join(alignment.variables)), len(alignment.variables), infixed


def rebuilt(alignment, form):
    pairs = itertools.zip_longest(alignment.constants[form], alignment.variables, fillvalue="")
    return "".join(itertools.chain(*pairs))


def test_small_random_tables_get_the_optimum_of_a_brute_force_search():
    chance = random.Random(2014)
    for _ in range(1500):
        alphabet = "abcd"[: chance.randint(2, 4)]
        count = chance.randint(1, 4)
        forms = ["".join(chance.choices(alphabet, k=chance.randint(1, 7))) for _ in range(count)]
        forms += forms[:1] * (count < 4 and chance.random() < 0.3)
        alignment = align(forms)
        assert measures(alignment, forms) == brute_force(forms), forms
        assert [rebuilt(alignment, form) for form in forms] == forms
        assert align(forms[::-1]) == alignment


@pytest.mark.parametrize(
    ("forms", "variables"),
    [
        ("hole holst holt holen holt holen geholt", ("hol",)),
        ("comprar compra compro", ("compr",)),
        ("segel seglen seglet", ("seg", "l")),
        ("katabtu katabta kutibu kutibna", ("k", "t", "b")),
        ("go went", ()),
    ],
)
def test_the_papers_examples_get_the_papers_variables(forms, variables):
    assert align(forms.split()).variables == variables


def test_a_letter_is_never_parted_from_its_combining_mark():
    alignment = align(["bą\u0301s", "bąs"])
    assert alignment.variables == ("b", "s")
    assert alignment.constants["bą\u0301s"] == ("", "ą\u0301", "")


def test_a_table_past_the_limit_gets_a_good_alignment_that_says_so():
    chance = random.Random(1)
    forms = ["stem" + "".join(chance.choices("abcd", k=150)) for _ in range(12)]
    alignment = align(forms, steps=20_000)
    assert not alignment.exact
    assert len("".join(alignment.variables)) > 40
    assert [rebuilt(alignment, form) for form in forms] == forms
