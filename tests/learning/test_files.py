"""What the files of a learned project say."""

import csv

from lexguess.learning.constraints import Alphabet, main_constraint


def rows(project, name):
    with (project.folder / "csv" / f"{name}.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def patterns(project):
    """Return each code's entry class and first pattern."""
    return {r["ICLASS"]: (r["CONT"], r["MPHON"]) for r in reversed(rows(project, "patterns"))}


def test_codes_are_model_words(german):
    codes = {row["headword"]: row["class"] for row in rows(german, "headwords")}
    assert (codes["sagen"], codes["bezahlen"], codes["sinken"]) == ("machen", "besuchen", "singen")


def test_a_gap_becomes_a_morphophoneme_that_a_trigger_selects(german):
    assert patterns(german)["singen"] == ("singen/v", "<Letter* Co i:{iau} Co^2 e:0 n:0>")
    suffixes = {row["COMMENT"]: row["MPHON"] for row in rows(german, "affixes")}
    assert (suffixes["sang"], suffixes["gesungen"]) == ("{^1}", "{^2}en")


def test_each_row_has_a_model_word_and_each_rule_an_example(german):
    assert all(row["COMMENT"] for name in ("patterns", "affixes") for row in rows(german, name))
    lines = (german.folder / "twolc/rules.twolc").read_text(encoding="utf-8").splitlines()
    above = {line: lines[place - 1] for place, line in enumerate(lines) if line.startswith('"')}
    assert above['"{iau} is a before {^1}"'] == "! s{iau}ng{^1} : sang, but s{iau}ngen : singen"
    assert all(line.startswith("! ") for line in above.values())


def test_words_that_differ_only_in_an_alternation_share_a_class(learn):
    project, summary = learn("N;SG,N;PL\nTag,Tage\nHund,Hunde\nGast,Gäste\nFuß,Füße\nAbt,Äbte\n")
    assert summary.entry_classes == 1
    assert patterns(project)["Abt"][1].startswith("<A:{AÄ} ")


def test_a_suffix_keeps_the_letter_that_only_it_has(learn):
    header = "V;NFIN,V;1;SG,V;2;SG,V;3;SG,V;PST;1,V;PST;2,V;PTCP\n"
    _, summary = learn(
        header + "sagen,sage,sagst,sagt,sagte,sagtest,sagend\n"
        "reisen,reise,reist,reist,reiste,reistest,reisend\n"
    )
    assert (summary.entry_classes, summary.morphophonemes) == (2, 0)


def test_a_pattern_is_tight_only_where_the_evidence_is_ample():
    stems = [tuple(a + b + c + "er") for a in "bkst" for b in "aeiou" for c in "lmnt"]
    alphabet = Alphabet.of(stems, set("aeiou"))
    assert main_constraint(stems[:2], alphabet, 0)[-1] == alphabet.consonant
    assert main_constraint(stems, alphabet, 0)[-1].strings == {tuple(c + "er") for c in "lmnt"}


def test_a_word_without_a_stem_is_listed(german):
    assert "sein+V+PST+3+SG:war " in (german.folder / "lexc/listed.lexc").read_text("utf-8")
    assert "sein" not in [row["headword"] for row in rows(german, "headwords")]


def test_completed_forms_are_marked_and_generated(learn):
    text = "N;SG,N;PL,N;GEN\nkat,katen,kats\nbal,balen,bals\nrot,,rots\n"
    project, summary = learn(text, complete=True)
    assert (summary.filled, summary.empty) == (1, 0)
    marked = [(row["FORM"], row["COMMENT"]) for row in rows(project, "filled-forms")]
    assert marked == [("roten", "filled")]
    assert "roten" not in [row["FORM"] for row in rows(project, "forms")]
    assert project.generate("rot+N+PL") == ["roten"]


def test_completion_fills_the_cells_that_triples_leave_out(learn):
    text = "kat\tkat\tN;SG\nkat\tkaten\tN;PL\n\nrot\trot\tN;SG\n"
    project, _ = learn(text, complete=True)
    assert [row["FORM"] for row in rows(project, "filled-forms")] == ["roten"]


def test_a_partial_table_lends_new_words_a_whole_one_and_gains_no_form(learn):
    project, summary = learn("N;SG,N;PL,N;GEN\nkat,katen,kats\nbal,balen,bals\nrose,,rosens\n")
    assert (summary.filled, summary.empty) == (0, 1)
    assert project.generate("rose+N+PL") == []
    entry = project.guess("dose", lemma=True)[0].entry
    assert [form for _, form in project.inflect(entry).forms] == ["dose", "doseen", "dosens"]


def test_a_stray_prefix_is_listed_and_puts_no_flags_on_the_others(learn):
    stems = [a + b + c + d for a in "bdkl" for b in "aeio" for c in "mnrs" for d in "aeiu"]
    project, summary = learn("N;SG,N;PL\nera,yeras\n" + "".join(f"{s},{s}s\n" for s in stems))
    assert summary.listed == ("era",)
    assert not any(row["FLAG"] for row in rows(project, "affixes"))
