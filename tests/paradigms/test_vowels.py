from lexguess.paradigms.vowels import find_vowels, vowels_as_written


def test_the_vowels_of_a_known_script_need_no_evidence():
    assert find_vowels(["мама", "молоко", "лампа", "комар", "порок", "паром"]) == "ао"


def test_a_letter_that_may_be_either_is_told_by_its_neighbours():
    assert find_vowels(["kyky", "syli", "kesä"]) == "eiyä"
    assert find_vowels(["kaya", "saya", "kala"]) == "a"


def test_vowels_are_found_in_any_script():
    assert find_vowels(["მამა", "დედა", "დანა", "ნემე", "მადა"]) == "აე"


def test_capitals_and_marks_leave_a_vowel_a_vowel():
    assert vowels_as_written(["Ala", "lą́l"]) == {"A", "a", "ą́"}
