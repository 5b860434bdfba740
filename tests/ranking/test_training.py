import itertools
import os

import pytest

from lexguess import LexguessError
from lexguess.grammar.entries import Entry
from lexguess.project import workspace_of
from lexguess.ranking import weights
from lexguess.ranking.features import change
from lexguess.ranking.held_out_counts import counted_rows, subtract

HEADER = "FEATURE,VALUE,STEM,CLASS,SYLLABLES,COUNT\n"


def test_train_writes_a_readable_table_with_its_credit(toy, call_json, dictionary):
    done = call_json("train", dictionary, "--credit", "By the Toy Institute.")
    assert (done["file"], done["entries"], done["replaced"]) == ("csv/weights.csv", 80, None)
    text = (toy.folder / "csv" / "weights.csv").read_text(encoding="utf-8-sig")
    assert text.startswith(f'{HEADER}"! By the Toy Institute."')
    assert "\nending,^palku,^pal{kØ}u,/n,2,1\n" in text


def test_train_keeps_the_table_that_it_replaces(toy, write, call_json, dictionary):
    write({"csv/my-weights.csv": HEADER})
    assert call_json("train", dictionary)["replaced"] == "csv/my-weights.csv.old"
    assert (toy.folder / "csv" / "my-weights.csv.old").read_text() == HEADER
    assert not (toy.folder / "csv" / "weights.csv").exists()


def test_a_headword_that_gives_no_entry_is_a_warning_at_its_line(write, call):
    write({"list.txt": "kala 1\nkalat 1\n"})
    result = call("train", "list.txt")
    assert result.exit_code == 0
    assert "list.txt:2: warning: kalat 1: it fits no pattern" in result.stderr


def test_a_list_without_any_entry_leaves_the_weights_alone(toy, write, call):
    write({"csv/weights.csv": HEADER, "list.txt": "kala 77\n"})
    result = call("train", "list.txt")
    assert result.exit_code == 1
    assert "no headword here has a class code that gives an entry" in result.stderr
    assert (toy.folder / "csv" / "weights.csv").read_text() == HEADER


def test_train_never_writes_over_its_input(toy, call, dictionary):
    assert call("train", dictionary, "-o", dictionary).exit_code == 1
    assert (toy.folder / dictionary).read_text().startswith("headword,class")


def test_a_corpus_teaches_which_tags_are_common(toy, write, call, dictionary):
    write({"text.txt": "palun pelun pilun polun pulun palku palussa tuntematon\n"})
    assert call("train", dictionary, "--corpus", "text.txt").exit_code == 0
    assert "\ntags,'+N+GEN,,,,5\n" in (toy.folder / "csv" / "weights.csv").read_text()
    model = workspace_of(toy).guesser.model
    assert model.tag_weight("/n", "+N+GEN") < model.tag_weight("/n", "+N+INE")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("suffix,a,a,/n,2,1", "FEATURE: expected one of"),
        ("ending,a,a,/n,2,many", "COUNT: expected a number"),
        ("ending,a,a,/n,2,-1", "COUNT: expected a number"),
        ("ending,a,a,/n,0,1", "SYLLABLES: expected a whole number"),
        ("ending,a,a,,2,1", "CLASS: the row names no entry class"),
    ],
)
def test_a_bad_row_of_weights_is_an_error_at_its_line(toy, write, row, message):
    write({"csv/weights.csv": f"{HEADER}{row}\n"})
    with pytest.raises(LexguessError, match=f"csv/weights.csv:2: {message}"):
        toy.guess("palo")


def test_weights_of_a_class_that_is_gone_are_only_a_warning(toy, write, faults):
    write({"csv/weights.csv": f"{HEADER}ending,a,a,old/n,2,1\n"})
    assert toy.guess("palo")
    assert any(
        'weights.csv:2: warning: CLASS: no entry class is called "old/n"' in f for f in faults()
    )


@pytest.fixture
def summed(monkeypatch):
    monkeypatch.setattr(weights, "WHOLE_WORDS", 10)
    lemmas = [f"{''.join(start)}lo" for start in itertools.product("klmnprst", "aeiou", "kmnst")]
    words = [(lemma, [Entry(lemma, "/n")]) for lemma in lemmas]
    return words, weights.count_entries((entries[0], lemma) for lemma, entries in words)


def test_a_large_dictionary_is_summed_up_and_names_no_word(summed):
    words, counts = summed
    assert sum(counts.endings.values()) == len(words)
    assert {ending.lemma for ending in counts.endings} == {"o"}


def test_summing_up_keeps_the_letters_that_tell_the_class(summed):
    words, _ = summed
    entries = [(Entry(lemma, "s/n" if "slo" in lemma else "/n"), lemma) for lemma, _ in words]
    endings = weights.count_entries(entries).endings
    assert {ending.lemma for ending in endings if ending.entry_class == "s/n"} == {"slo"}


def test_the_words_that_were_summed_up_can_be_taken_out_again(summed):
    words, counts = summed
    rows = counted_rows(counts, words)
    assert subtract(counts, itertools.chain(*rows.values())).endings == {}


def test_new_words_are_not_mistaken_for_counted_ones(summed):
    words, counts = summed
    assert counted_rows(counts, [*words[:5], ("kissa", [Entry("kissa", "/n")])]) == {}


def test_words_that_alternate_alike_have_the_same_change():
    assert change("hakata", "hak{kØ}a") == change("nokata", "nok{kØ}a")
    assert change("hakata", "hak{kØ}a") != change("hakata", "haka")


def test_the_finnish_weights_credit_kotus_and_fit_the_patterns(finnish):
    text = (finnish.folder / "csv" / "weights.csv").read_text(encoding="utf-8")
    assert "Kotus" in text.splitlines()[1]
    assert text.count(",^") < 20
    assert not [fault for fault in workspace_of(finnish).warnings() if "weights" in fault.file]


def test_train_does_not_replace_a_table_of_the_grammar(toy, dictionary):
    with pytest.raises(LexguessError, match="would replace a part of the grammar"):
        toy.train(toy.folder / dictionary, output=toy.folder / "csv" / "affixes.csv")


def test_outside_a_project_train_leaves_the_stand_in_alone(run, tmp_path):
    (tmp_path / "words.txt").write_text("talo 1\n")
    home = os.environ | {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    done = run(tmp_path, "train", "words.txt", env=home)
    assert done.returncode == 1
    assert "there is no project here" in done.stderr
