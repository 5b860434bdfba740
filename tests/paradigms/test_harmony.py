import random

from lexguess.paradigms.harmony import Harmony


def stems(count):
    chance = random.Random(3)
    for _ in range(count):
        vowels = chance.choice(["aou", "äöy"])
        syllables = (chance.choice("ptkls") + chance.choice(vowels) for _ in range(2))
        yield "".join(syllables) + chance.choice(["ri", "ne", "m"])


def test_harmony_is_neutralised_and_restored_across_neutral_vowels():
    harmony = Harmony({"IN": [s + ("ssa" if s[1] in "aou" else "ssä") for s in stems(200)]})
    assert harmony.neutralise("pöläressä")[-3:] == "ssa"
    assert harmony.restore(harmony.neutralise("pöläri") + "ssa", "IN", ["pöläri"]) == "pölärissä"
    assert harmony.restore("polarissa", "IN", ["polari"]) == "polarissa"


def test_endings_that_vary_freely_are_no_harmony():
    chance = random.Random(4)
    assert not Harmony({"IN": [s + chance.choice(["ssa", "ssä"]) for s in stems(200)]}).agreements
