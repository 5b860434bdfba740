import pytest

TABLES = """\
    atulku\tatulku\tN;NOM
    atulku\tatulun\tN;GEN

    atusku\tatusku\tN;NOM
    atusku\tatusun\tN;GEN
    """


@pytest.fixture(autouse=True)
def _trained(call, dictionary):
    assert call("train", dictionary).exit_code == 0


def test_an_exception_to_the_dictionary_loses_first_place(write, call_json):
    write({"new.txt": "atulku 1*\netulku 1*\natusku 1\nitulku 1\n"})
    result = call_json("evaluate", "new.txt")
    assert (result["words"], result["hidden"]) == (4, 0)
    assert (result["lemma_first"], result["lemma_top3"], result["settled"]) == (0.75, 1, 1)
    assert 1 <= result["lemma_questions"] <= 2  # One tells the classes apart, and one may confirm.
    assert result["confusions"][0] == {
        "count": 1,
        "given": "lemma",
        "word": "itulku",
        "expected": "itulku /n",
        "guessed": "itul{kØ}u /n",
    }


def test_a_word_in_the_lexicon_gets_no_help_from_it(toy, write, call_json):
    write({"lexc/new.lexc": "LEXICON Root\nitulku /n ;\n", "new.txt": "itulku 1\n"})
    assert toy.guess("itulku", lemma=True)[0].entry == "itulku /n"
    result = call_json("evaluate", "new.txt")
    assert (result["hidden"], result["lemma_first"]) == (1, 0)


def test_a_word_in_the_weights_gets_no_help_from_them(toy, write, append, dictionary, call_json):
    append(dictionary, "mopku,1", "lapku,1*", "repku,1*")
    call_json("train", dictionary)
    write({"new.txt": "mopku 1\n"})
    assert toy.guess("mopku", lemma=True)[0].entry == "mopku /n"
    result = call_json("evaluate", "new.txt")
    assert (result["hidden"], result["lemma_first"]) == (1, 0)


def test_the_training_list_itself_is_measured_a_tenth_at_a_time(call_json, dictionary):
    result = call_json("evaluate", dictionary)
    assert (result["words"], result["hidden"], result["lemma_first"]) == (80, 80, 1)


def test_a_sample_is_the_same_in_every_run(call_json, dictionary):
    first, second = (call_json("evaluate", dictionary, "--sample", "7") for _ in range(2))
    assert first["words"] == 7
    assert first == second


def test_inflection_tables_are_compared_cell_by_cell(write, call_json):
    write({"tables.tsv": TABLES})
    result = call_json("evaluate", "tables.tsv")
    assert (result["words"], result["lemma_first"], result["lemma_top3"]) == (2, 0.5, 1)
    assert (result["tables"], result["forms"]) == (0.5, 0.75)


def test_tables_with_other_features_are_compared_by_their_forms(write, call_json):
    write({"tables.tsv": TABLES.replace("N;", "NOUN;SG;")})
    result = call_json("evaluate", "tables.tsv")
    assert (result["lemma_first"], result["lemma_top3"], result["tables"]) == (0.5, 1, None)


def test_a_spreadsheet_on_standard_input_is_told_from_a_headword_list(call_json):
    sheet = "lemma,N;NOM,N;GEN\natulku,atulku,atulun\netulku,etulku,etulun\n"
    assert call_json("evaluate", "-", stdin=sheet)["tables"] == 1


def test_a_spreadsheet_may_have_other_features_too(call_json):
    sheet = "lemma,NOUN;DIR,NOUN;OBL\natulku,atulku,atulun\n"
    assert call_json("evaluate", "-", stdin=sheet)["lemma_top3"] == 1


def test_a_table_that_no_entry_gives_is_a_miss(write, call_json):
    write({"tables.tsv": "kala\tkala\tN;NOM\nkala\tkalojen\tN;GEN\n"})
    result = call_json("evaluate", "tables.tsv")
    assert (result["words"], result["lemma_top3"], result["settled"]) == (1, 0, 0)


def test_a_corpus_decides_where_the_dictionary_is_silent(write, call_json):
    text = "itunku itunkun itunkussa etunku etunun etunussa kala kalan kalassa alku alun kesä\n"
    write({"new.txt": "itunku 1\netunku 1*\n", "text.txt": text * 5})
    assert call_json("evaluate", "new.txt")["lemma_first"] == 0.5
    assert call_json("evaluate", "new.txt", "--corpus", "text.txt")["lemma_first"] == 1


def test_a_list_with_unknown_codes_is_not_taken_for_tables(write, call):
    write({"new.csv": "headword,class\nkala,77\nkesä,78\n"})
    result = call("evaluate", "new.csv")
    assert result.exit_code == 1
    assert 'new.csv:2: warning: kala 77: no pattern has the class code "77"' in result.stderr


def test_people_get_a_table_and_the_confusions(write, call):
    write({"new.txt": "atulku 1*\nitulku 1\n"})
    shown = " ".join(call("evaluate", "new.txt").stdout.split())
    assert "the lemma 50.0% 100.0%" in shown
    assert "1 itulku itulku /n itul{kØ}u /n" in shown
