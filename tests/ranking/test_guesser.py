import math

import pytest

from lexguess import LexguessError


def entries(project, *arguments, **options):
    return [candidate.entry for candidate in project.guess(*arguments, **options)]


@pytest.fixture
def trained(toy, call, dictionary):
    assert call("train", dictionary).exit_code == 0
    return toy


def test_the_ending_decides_which_entry_comes_first(trained):
    assert entries(trained, "atulku", lemma=True) == ["atul{kØ}u /n", "atulku /n"]
    assert entries(trained, "atusku", lemma=True) == ["atusku /n", "atus{kØ}u /n"]


def test_without_a_weights_table_the_headwords_rank(toy, write, dictionary):
    write({"csv/headwords.csv": (toy.folder / dictionary).read_text()})
    assert entries(toy, "atulku", lemma=True)[0] == "atul{kØ}u /n"
    assert entries(toy, "atusku", lemma=True)[0] == "atusku /n"


def test_the_probabilities_of_all_candidates_add_up_to_one(toy):
    weights = [candidate.weight for candidate in toy.guess("palun", top=0)]
    assert len(weights) > 2
    assert weights == sorted(weights)
    assert sum(math.exp(-weight) for weight in weights) == pytest.approx(1)


def test_top_cuts_the_list_and_changes_no_weight(toy):
    assert toy.guess("palun", top=2) == toy.guess("palun", top=0)[:2]


def test_a_known_entry_comes_first_against_all_counts(trained, write):
    write({"lexc/new.lexc": "LEXICON Root\natulku /n ;\n"})
    first, second = trained.guess("atulku", lemma=True)
    assert (first.entry, first.known, second.known) == ("atulku /n", True, False)


def test_a_pattern_with_a_weight_is_less_likely_by_so_much(toy, write):
    def odds():
        weights = {found.entry: found.weight for found in toy.guess("palku", lemma=True)}
        return weights["pal{kØ}u /n"] - weights["palku /n"]

    before, patterns = odds(), (toy.folder / "csv" / "patterns.csv").read_text()
    write({"csv/patterns.csv": patterns.replace("k:{kØ} Vo>", "k:{kØ} Vo> 2.5")})
    assert odds() - before == pytest.approx(2.5, abs=0.01)


def test_any_symbol_covers_the_letters_that_only_other_patterns_name(toy, append, hfst_tool):
    append("csv/patterns.csv", "/n,3,<?+ 0:{kØ} u> 1,,")
    assert "prt{kØ}u /n" in entries(toy, "prtun", top=0)
    toy.build()
    converter = toy.folder / "converter.hfst"
    hfst_tool("hfst-lexc", "-q", toy.folder / "build" / "converter.lexc", "-o", converter)
    found = hfst_tool("hfst-lookup", "-q", converter, stdin="prtu 3\n").stdout
    assert found.split() == ["prtu", "3", "prt{kØ}u", "/n", "1.000000"]


def test_each_form_of_a_word_narrows_the_candidates(toy):
    assert entries(toy, ["palun", "palku"]) == ["pal{kØ}u /n"]
    assert entries(toy, "palku", wrong=["palun"]) == ["palku /n"]


def test_tags_keep_the_candidates_that_have_them_all(toy):
    assert entries(toy, "palon", tags="+V+1SG") == ["palo /v"]
    with pytest.raises(LexguessError, match=r'Did you mean "\+GEN"'):
        toy.guess("palon", tags="+GENN")


def test_entries_with_the_same_forms_are_one_candidate(toy, append):
    append("csv/affixes.csv", "twin/n,Case,,N,,,,")
    append("csv/patterns.csv", "twin/n,2,<Start Vo>,,")
    (only,) = toy.guess("palo", lemma=True)
    assert only.weight == 0


def test_a_word_inflects_like_the_known_word_that_it_ends_in(trained, write):
    assert entries(trained, "atukesku", lemma=True)[0] == "atukesku /n"
    write(
        {
            "lexguess.toml": "[compounds]\nshortest = 3\n",
            "lexc/new.lexc": "LEXICON Root\nkes{kØ}u /n ;\n",
        }
    )
    assert entries(trained, "atukesku", lemma=True)[0] == "atukes{kØ}u /n"


def test_plain_hfst_lookup_gets_the_ranking(trained, hfst_tool):
    trained.build()
    path = trained.folder / "build" / "guesser.fst"
    output = hfst_tool("hfst-lookup", "-q", path, stdin="atulku\natusku\n").stdout
    rows = [line.split("\t") for line in output.splitlines() if line]
    weights = {entry: float(weight) for _, entry, weight in rows}
    assert weights["atul{kØ}u /n"] < weights["atulku /n"]
    assert weights["atusku /n"] < weights["atus{kØ}u /n"]


def test_people_see_a_word_that_inflects_alike_and_the_telling_forms(call):
    lines = call("guess", "--lemma", "palku").stdout.splitlines()
    assert lines[1].split() == ["lemma", "entry", "like", "telling", "forms"]
    assert lines[2].split()[1:] == ["palku", "pal{kØ}u", "/n", "alku", "palun"]
    assert lines[3].split()[-1] == "palkun"


def test_people_are_told_that_a_word_is_in_the_lexicon(call):
    assert call("guess", "alun").stdout.startswith("alun: already in the lexicon, as alku\n")


@pytest.mark.parametrize(
    ("forms", "entry"),
    [("tunku tunkun tunkussa", "tunku /n"), ("tunku tunun tunussa", "tun{kØ}u /n")],
)
def test_a_corpus_moves_the_entry_whose_forms_it_has_to_the_top(write, call_json, forms, entry):
    write({"text.txt": f"{forms} kala kalan kalassa alku alun alussa kesä\n" * 5})
    first = call_json("guess", "--lemma", "tunku", "--corpus", "text.txt")["candidates"][0]
    assert (first["entry"], sorted(first["forms"])) == (entry, sorted(forms.split()))


def test_a_known_word_that_begins_alike_suggests_its_alternation(toy, write, append):
    append("csv/headwords.csv", "lisku,1", "pesku,1")
    assert entries(toy, "tasku", lemma=True)[0] == "tasku /n"
    write({"lexc/new.lexc": "LEXICON Root\ntas{kØ}o /n ;\n"})
    assert entries(toy, "tasku", lemma=True)[0] == "tas{kØ}u /n"


def test_a_form_that_tells_by_its_cell_alone_is_shown_with_its_tags(call, append):
    append("csv/affixes.csv", "/a,Case,,A,,,,")
    append("csv/patterns.csv", "/a,2,<Start Vo>,,")
    assert "palo (+A+NOM)" in call("guess", "--lemma", "palo").stdout


@pytest.fixture
def capitals(toy, write):
    patterns = (toy.folder / "csv" / "patterns.csv").read_text()
    write({"csv/patterns.csv": patterns.replace("[Vo|Co]* Vo Co*", "(K|P) [Vo|Co]* Vo Co*")})


def test_a_name_keeps_its_capital_though_the_dictionary_has_no_names(trained, capitals):
    found = entries(trained, "Palku", lemma=True)
    assert found == ["Pal{kØ}u /n", "Palku /n", "pal{kØ}u /n", "palku /n"]


def test_where_all_lemmas_have_capitals_one_without_is_unlikely(toy, write, capitals):
    rows = (f"{start}{end},1\n" for start in "KP" for end in ("ala", "olo", "ulu", "ili", "ele"))
    write({"csv/headwords.csv": "headword,class\n" + "".join(rows)})
    kept, lost = toy.guess("Pomo", lemma=True)
    assert (kept.entry, lost.entry) == ("Pomo /n", "pomo /n")
    assert lost.weight > 2.5
