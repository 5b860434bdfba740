from lexguess.paradigms.shapes import find_vowels


def test_vowels_are_found_in_any_script():
    words = ["молоко", "рука", "голова", "мука", "корова", "вода", "луна", "нога"]
    assert sorted(find_vowels(words)) == sorted("оау")
