from lexguess.paradigms.zones import find_zones


def test_cells_that_share_a_stem_share_a_zone_and_lose_their_affixes():
    stems = [first + vowel + last for first in "ptk" for vowel in "aiu" for last in "lmnrs"]
    rows = [{"A": f"{s}en", "B": f"ge{s}t", "C": f"{s[0]}o{s[2]}"} for s in stems]
    places = find_zones(rows)
    assert places["A"].zone == places["B"].zone != places["C"].zone
    assert places["B"].stem("gemacht") == "mach"
    assert places["B"].stem("ging") == ""
