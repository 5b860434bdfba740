from lexguess.faults import Origin
from lexguess.grammar.lexicon import Morph, group
from lexguess.grammar.walking import walk

LINES = [("N", "ss", "Clitic"), ("N", "n", "#"), ("Clitic", "kin", "Clitic"), ("Clitic", "", "#")]
SUBLEXICONS = group(Morph(name, "", lower, next_, Origin()) for name, lower, next_ in LINES)


def spell(path, morph):
    return path + morph.lower


def words(*arguments, **options):
    return [path for name, path, _ in walk(SUBLEXICONS, "N", *arguments, **options) if name == "#"]


def test_paths_come_in_the_order_of_their_lines_and_go_round_a_loop_once():
    assert words([""], spell) == ["sskin", "ss", "n"]


def test_visits_limit_the_rounds_of_a_loop():
    assert words([""], spell, visits=1) == ["ss", "n"]
    assert words([""], spell, visits=3) == ["sskinkin", "sskin", "ss", "n"]


def test_with_a_length_the_shortest_path_of_any_start_comes_first():
    assert words(["talo", "a"], spell, length=len)[:4] == ["an", "ass", "talon", "taloss"]


def test_a_refused_morph_ends_its_paths():
    assert words([""], lambda path, morph: None if "k" in morph.lower else spell(path, morph)) == [
        "ss",
        "n",
    ]
