import random
from difflib import SequenceMatcher

from lexguess.paradigms.substrings import matching_blocks


def test_two_strings_match_as_in_difflib():
    chance = random.Random(1)
    for _ in range(500):
        old, new = ("".join(chance.choices("abc", k=chance.randrange(9))) for _ in range(2))
        expected = SequenceMatcher(None, old, new).get_matching_blocks()[:-1]
        assert matching_blocks(old, new) == expected


def test_a_block_stands_in_every_string():
    assert matching_blocks("sing", "sang", "gesungen") == [(0, 0, 2, 1), (2, 2, 4, 2)]
