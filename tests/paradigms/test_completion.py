import random

from lexguess.paradigms.completion import complete_tables
from lexguess.reading.inflection_tables import InflectionTable


def table(forms, lemma="", cells=("V;A", "V;B", "V;C")):
    given = [form.strip("?") for form in forms.split()]
    return InflectionTable(lemma, tuple(zip(cells, given, strict=False)))


def forms(completion):
    return " ".join(form or "?" for _, form in completion.table.cells)


def accuracy(words, given):
    chance = random.Random(1)
    partial = []
    for word in words:
        kept = chance.sample(range(len(word)), given)
        cells = tuple((f"N;{n}", form if n in kept else "") for n, form in enumerate(word))
        partial.append(InflectionTable("", cells))
    right = [
        form == word[n]
        for done, word in zip(complete_tables(partial), words, strict=True)
        for n, (cell, form) in enumerate(done.table.cells)
        if cell in done.confidence
    ]
    assert len(right) == len(words) * (len(words[0]) - given)
    return sum(right) / len(right)


WEAK = [table("walk walked walking"), table("jump jumped jumping"), table("lift lifted lifting")]


def test_partial_tables_teach_each_other():
    tables = [table("walk walked ?"), table("? jumped jumping"), table("lift ? ?")]
    assert forms(complete_tables(tables)[2]) == "lift lifted lifting"


def test_given_forms_never_change_however_odd():
    [done] = complete_tables([table("go went ?")], WEAK)
    assert forms(done) == "go went going"
    assert list(done.confidence) == ["V;C"]


def test_a_lemma_alone_is_enough_with_training_tables():
    train = [InflectionTable(one.name, one.cells) for one in WEAK]
    assert forms(complete_tables([table("? ? ?", "call")], train)[0]) == "call called calling"


def test_lemmas_that_are_mere_labels_are_no_evidence():
    train = [InflectionTable(f"#{n}", one.cells) for n, one in enumerate(WEAK)]
    done = complete_tables([table("call ? ?", "#7"), table("? ? ?", "#8")], train)
    assert [forms(one) for one in done] == ["call called calling", "? ? ?"]


def test_a_cell_that_no_table_has_stays_empty():
    done = complete_tables([table("walk walked ?"), table("jump ? ?")])
    assert forms(done[1]) == "jump jumped ?"


def test_a_change_inside_the_stem_follows_the_rhyme_with_less_confidence():
    train = [*WEAK, table("ring rang ringing"), table("sing sang singing")]
    [done] = complete_tables([table("spring ? ?")], train)
    assert forms(done) == "spring sprang springing"
    assert 0 < done.confidence["V;B"] < done.confidence["V;C"] < 1


def test_a_circumfix_is_learned():
    train = [table("machen gemacht"), table("holen geholt"), table("sagen gesagt")]
    assert forms(complete_tables([table("kaufen ?")], train)[0]) == "kaufen gekauft"


def stems(vowel_sets, count):
    chance = random.Random(7)
    for _ in range(count):
        vowels = chance.choice(vowel_sets)
        yield "".join(chance.choice("ptkmsl") + chance.choice(vowels) for _ in range(3))


def test_four_way_harmony_is_learned_with_a_suffix_that_ignores_it():
    high = dict(zip("aıeiouöü", "ııiiuuüü", strict=True))
    words = []
    for stem in stems(["aı", "ei", "ou", "öü"], 300):
        i, a = high[stem[-1]], "a" if stem[-1] in "aıou" else "e"
        suffixes = ["", f"d{a}", f"d{a}n", f"l{a}r", f"m{i}z", f"s{i}n", f"n{i}", "ken"]
        words.append([f"{stem}rt{suffix}" for suffix in suffixes])
    assert accuracy(words, 2) > 0.98


def test_a_language_of_prefixes_is_learned():
    prefixes = ["", "ni", "tu", "wa", "hatu", "ki"]
    assert accuracy([[p + stem for p in prefixes] for stem in stems(["aeiou"], 150)], 2) > 0.98


def test_one_form_of_the_same_grade_outvotes_several_of_the_other():
    cells = [f"N;{n}" for n in range(5)]

    def word(strong, weak):
        return f"{strong}a {strong}ana {strong}oja {weak}an {weak}oissa"

    train = [
        table(word(f"{stem}nt", f"{stem}nn" if n % 4 == 0 else f"{stem}nt"), cells=cells)
        for n, stem in enumerate(stems(["aeiou"], 80))
    ]
    [done] = complete_tables([table("ranta rantana rantoja rannan ?", cells=cells)], train)
    assert forms(done) == word("rant", "rann")
