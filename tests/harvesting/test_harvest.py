from itertools import product

import pytest

from lexguess import workers
from lexguess.harvesting import readings

NOUNS = "talo talo talon talossa salku salku salun salussa kala kalan kalassa"


def entries(project, corpus, min_score=0.5):
    return sorted(found.entry for found in project.harvest(corpus, min_score=min_score))


def test_new_entries_are_found_and_known_ones_left_out(toy, text):
    assert entries(toy, text(NOUNS)) == ["sal{kØ}u /n", "talo /n"]


def test_the_evidence_is_listed_commonest_first(toy, counted):
    (found,) = toy.harvest(counted(talo=3, talon=9, talossa=1), min_score=0)
    assert (found.lemma, found.forms) == ("talo", ("talon", "talo", "talossa"))


def test_the_best_entry_comes_first(toy, text):
    found = toy.harvest(text("melon melossa talo talon talossa"), min_score=0)
    assert [one.lemma for one in found] == ["talo", "melo"]
    assert 1 > found[0].score > found[1].score > 0


def test_a_form_of_a_known_entry_is_no_evidence(toy, text):
    assert entries(toy, text("sano sanon"), 0) == []
    assert entries(toy, text("pano panon"), 0) == ["pano /n"]


def test_a_form_of_a_better_entry_is_no_evidence(toy, text):
    assert entries(toy, text("salku salun salussa salkun"), 0) == ["sal{kØ}u /n"]


def test_a_rare_misspelling_does_not_outvote_common_forms(toy, counted):
    corpus = counted(salku=900, salun=400, salussa=100, salkun=1, salkussa=1)
    assert entries(toy, corpus, None) == ["sal{kØ}u /n"]


def test_a_missing_form_counts_against_a_common_word_more_than_a_rare_one(toy, counted):
    known = {"kala": 90, "kalan": 90, "kalassa": 90, "alku": 9, "alun": 9, "alussa": 9}
    corpus = counted(talon=5000, talossa=5000, pelon=1, pelossa=1, **known)
    scores = {found.forms[0]: found.score for found in toy.harvest(corpus, min_score=0)}
    assert scores["pelon"] > scores.get("talon", 0)


def test_a_participle_is_no_new_noun(toy, append, text):
    append("csv/affixes.csv", "Person,Case,ma,PCP,,,,")
    corpus = "puroa puron puromme puroma puroman puromassa tuuma tuuman tuumassa"
    assert entries(toy, text(corpus), 0) == ["puro /v", "tuuma /n"]


def test_a_prefix_is_no_part_of_the_entry(english, text):
    assert entries(english, text("fair unfair fairness unfairness")) == ["fair /a"]


def test_a_capital_at_the_start_of_a_sentence_makes_no_new_word(toy, text):
    assert entries(toy, text("Talo talon. TALOSSA")) == ["talo /n"]


def test_a_name_keeps_its_capital(finnish, text):
    corpus = text("Vampula on. Vampulassa ja Vampulan ja Vampulaan ja Vampulasta")
    (found,) = finnish.harvest(corpus, min_score=0.3)
    assert (found.entry[:6], found.lemma, found.forms[0]) == ("Vampul", "Vampula", "Vampula")


def test_where_the_alphabet_has_a_dotted_capital_i_names_are_known_and_found_with_it(
    toy, write, text
):
    patterns, rules = (toy.folder / "csv/patterns.csv", toy.folder / "twolc/rules.twolc")
    write(
        {
            "csv/patterns.csv": patterns.read_text().replace("[Vo|Co]* Vo", "(İ) [Vo|Co]* Vo"),
            "twolc/rules.twolc": rules.read_text().replace("Alphabet", "Alphabet İ"),
            "lexc/names.lexc": "LEXICON Root\nİsmaro /n ;\n",
        }
    )
    corpus = text("İsmaro İsmaron İsmarossa İrmako İrmakon İrmakossa")
    (found,) = toy.harvest(corpus, min_score=0)
    assert (found.entry, found.forms[0][0]) == ("İrmako /n", "İ")
    assert {one.word[:5] for one in toy.coverage(corpus).unknown} == {"İrmak"}


def test_a_compound_gets_the_boundary_that_its_forms_need(finnish, text):
    corpus = text("kauppa kauppapeli kauppapelin kauppapelit kauppapelissä kauppapeliä")
    assert entries(finnish, corpus, 0) == ["kauppa{§}pel{ie} /n"]


def test_a_string_that_only_begins_words_is_no_first_part(finnish, counted):
    heads = ("ismi", "ismin", "ismit", "ismiä", "ismissä", "ismistä", "ismiin", "ismejä", "ismien")
    forms = {"positivismi": 9, "positivismin": 9, "positivismiin": 3, "positivismille": 2}
    found = entries(finnish, counted(**dict.fromkeys(heads, 20), **forms, positiv=1), 0)
    assert sorted(found) == ["ism{ie} /n", "positivism{ie} /n"]


def test_the_papers_false_entries_lose_to_the_right_ones(finnish, counted):
    counts = {"rokottaa": 90, "rokotti": 30, "rokotetaan": 40, "rokotettu": 60, "rokota": 9}
    corpus = counted(**counts, rokottanut=9, rokottavat=8, rokotimme=1, rokotivat=1)
    assert entries(finnish, corpus, 0) == ["rokot{tØ}{aØe} /v"]


@pytest.mark.parametrize("corpus", ["kala kalan", "xyz", "talo"])
def test_a_corpus_with_nothing_new_gives_nothing(toy, text, call, corpus):
    assert entries(toy, text(corpus), 0) == []
    assert call("harvest", text(corpus), "--baseline", "--json").objects == []


def test_workers_and_shards_change_no_result(toy, text, monkeypatch):
    stems = ["".join(parts) for parts in product("klmps", "aou", "lmnrst", "aou")]
    corpus = text(" ".join(f"{s} {s}n {s}ssa" for s in stems))
    monkeypatch.setattr(workers, "cores", lambda: 1)
    alone = toy.harvest(corpus, min_score=0)
    monkeypatch.setattr(workers, "cores", lambda: 3)
    monkeypatch.setattr(readings, "BLOCK", 100)
    monkeypatch.setattr(readings, "_SHARD_ROWS", 500)
    assert toy.harvest(corpus, min_score=0) == alone
    assert {found.lemma for found in alone} == set(stems) - {"kala"}


def test_the_baseline_wants_eight_forms_that_no_other_entry_has(finnish, call, text):
    forms = "räksyttää räksytän räksytti räksyttivät räksytetään räksytetty räksyttänyt"
    few = call("harvest", text(forms), "--baseline", "--json", project=finnish)
    enough = call("harvest", text(f"{forms} räksytät"), "--baseline", "--json", project=finnish)
    assert few.objects == []
    assert [found["entry"] for found in enough.objects] == ["räksyt{tØ}{äØe} /v"]


def test_listed_lemmas_get_the_entries_that_the_corpus_shows(toy, text):
    corpus = text("salku salun salussa pelko pelkon pelkossa talo talon")
    found = toy.harvest(corpus, lemmas=["salku", "pelko", "kala", "muki"])
    assert sorted(one.entry for one in found[:2]) == ["pelko /n", "sal{kØ}u /n"]
    assert [(one.lemma, one.forms) for one in found[2:]] == [("muki", ())]


def test_a_form_of_another_listed_lemma_is_no_evidence(toy, text):
    corpus = text("salku salu salun salussa")
    alone, rivalled = (toy.harvest(corpus, lemmas=["salku", *more]) for more in ([], ["salu"]))
    assert alone[0].entry == "sal{kØ}u /n"
    assert all(one.score < alone[0].score for one in rivalled if one.entry == "sal{kØ}u /n")
