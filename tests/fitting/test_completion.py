import random

from fitting.completion import PRIOR, fit
from lexguess import InflectionTable


def test_none_of_them_loses_weight_where_some_candidate_is_always_right():
    chance = random.Random(1)
    tables = []
    for _ in range(60):
        start = "".join(chance.choice("ptkls") + chance.choice("aiu") for _ in range(2))
        strong, weak = chance.choice([("kk", "k"), ("t", "d"), ("l", "l")])
        forms = f"{strong}o", f"{strong}oa", f"{weak}on", f"{weak}ot", f"{weak * 2}{strong}i"
        cells = tuple(
            (f"N;{cell}", start + form) for cell, form in zip("ABCDE", forms, strict=True)
        )
        tables.append(InflectionTable("", cells))
    weights = fit([tables], sample=60)
    assert weights["none_bias"] < PRIOR[-1]
