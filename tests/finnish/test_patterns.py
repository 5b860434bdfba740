"""Headwords to entries. Most of these words are not among the project's own."""

import csv
import re
from itertools import pairwise
from pathlib import Path

import pytest

TABLES = Path(__file__).parents[2] / "csv"


def column(pattern, name):
    cells = []
    for path in TABLES.glob(pattern):
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        cells += [row[name] for row in rows if row[name]]
    return cells


@pytest.mark.parametrize(
    ("line", "entry"),
    [
        ("löytää V03", "löy{tds}{äØe} /v"),
        ("häätää V04", "hää{tdS}{äØe} /v"),
        ("laittaa2 V10 *", "lait{tØ}{aoe} /v"),
        ("polkea 58*L", "pol{kj}{eiØ} /v"),
        ("tehdä 71", "te nä-ke/v"),
        ("rääkätä 73*A", "rääk{kØ}ä sala-A/v"),
        ("digata 73", "dig{gØ}a sala-A/v"),
        ("nimetä 75", "nime katke-A/v"),
        ("kavuta 74*E", "ka{pv}u halu-A/v"),
        ("repeytyä V44", "repey antau-TU/v"),
        ("taita V45", "tai kaa-TA/v"),
        ("myky 1*M", "my{kv}y /n"),
        ("Lappi 5*B", "Lap{pØ}{ie} /n"),
        ("sitcom 5", "sitcom{ieØ} /n"),
        ("kredit 5", "kredit{ieØ} /n"),
        ("finanssit 5", "finanss{ie} housut/n"),
        ("taika 9*D", "tai{kØ}{aoe} /n"),
        ("kevätaika 9*D", "keväta{ij}{kØ}{aoe} /n"),
        ("bordeaux 22", "bordeaux{O} parfait/n"),
        ("ALV 18", "ALV{§}{E} DNA/n"),
        ("morsian 33", "morsia{mn}{eØ} pieni/n"),
        ("kiuas 41*D", "kiu{kØ}a viera-s/n"),
        ("à la 99", "à la /x"),
        ("Yahoo! 99", "Yahoo! /x"),
        ("P!nk 5", "P!nk{ieØ} /n"),
        ("C#-kieli 26", "C#-{§}kiel{eiØ} pieni/n"),
        ("rangaista 66*G", "ran{kg}ais{eØ} /v"),
        ("3D-mallintaa 54*J", "3D-mallin{tns}{aØe} /v"),
        ("aivopestä 66", "aivo{§}pes{eØ} /v"),
        ("treffit 5", "treff{ie} housut/n"),
        ("crossfit 5", "crossfit{ieØ} /n"),
        ("seitsemän 10", "seitsem{äØe} seitsemä-n/num"),
        ("kymmenen 32", "kymmen kymmen-en/num"),
        ("kesäloma", "kesä{§}lom{aØe} /n"),
        ("maantie 50", "maan{§}t{iØ}e maa/n"),
        ("ruokaviini 5", "ruoka{§}viin{ie} /n"),
        ("prosentti 5*C", "prosent{tØ}{ie} /n"),
        ("uusikuu 51", "uu{tds}{eiØ} tiili/a{§}ku{VØ} maa/n"),
    ],
)
def test_a_headword_converts_to_one_entry(entries, line, entry):
    assert entries(line) == [entry]


@pytest.mark.parametrize("line", ["purkaa 53*C", "purkaa 53", "sallia 52", "talo 38", "käsi 29"])
def test_a_code_that_does_not_fit_the_word_is_a_problem(convert, line):
    (conversion,) = convert(line)
    assert conversion.problem
    assert not conversion.entries


def test_the_part_of_speech_chooses_between_noun_and_adjective(finnish, tmp_path):
    path = tmp_path / "words.csv"
    path.write_text("HEADWORD,CLASS,POS\nsorea,15,adjektiivi\nsorea,15,\n", encoding="utf-8")
    found = [str(entry) for conversion in finnish.convert(path) for entry in conversion.entries]
    assert found == ["sore{aØe} korkea/a", "sore{aØe} korkea/n"]


@pytest.mark.parametrize("name", ["verb-headwords.csv", "nominal-headwords.csv"])
def test_each_shipped_headword_converts_and_is_its_entrys_lemma(finnish, name):
    conversions = finnish.convert(TABLES / name)
    assert [c.headword for c in conversions if c.problem or len(c.entries) != 1] == []
    lemmas = [finnish.inflect(str(c.entries[0])).lemma for c in conversions[::10]]
    assert lemmas == [c.headword for c in conversions[::10]]


def test_the_shipped_headwords_cover_every_kotus_class():
    numbers = {code.split("*")[0] for code in column("*headwords.csv", "CLASS")}
    assert {str(number) for number in [*range(1, 79), 99]} <= numbers
    verbs = set(column("verb-headwords.csv", "HEADWORD"))
    assert len(verbs) >= 400
    assert len(set(column("*headwords.csv", "HEADWORD")) - verbs) >= 1000


def test_every_class_of_the_reverse_dictionary_has_a_pattern():
    codes = {code for cell in column("*patterns.csv", "ICLASS") for code in cell.split()}
    assert {f"V{number:02}" for number in range(1, 46)} <= codes


def test_each_pattern_row_converts_the_model_word_that_it_names(finnish, tmp_path):
    rows = [
        row
        for path in TABLES.glob("*patterns.csv")
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        if "/" in row["CONT"] and row["ICLASS"]
    ]
    cases = [(re.split("[,:]", row["COMMENT"])[0], row) for row in rows]
    lines = [
        f'{word},"{row["ICLASS"].replace(" ", ", ")}","noun, adjective, numeral"'
        for word, row in cases
    ]
    path = tmp_path / "models.csv"
    path.write_text("\n".join(["headword,class,pos", *lines]), encoding="utf-8")
    found = {(c.line, entry.split()[-1]) for c in finnish.convert(path) for entry in c.entries}
    assert len(cases) > 300
    assert [
        word
        for line, (word, row) in enumerate(cases, 2)
        if not any((line, name) in found for name in row["CONT"].split())
    ] == []


def test_each_rule_has_an_example_above_its_name():
    lines = (TABLES.parent / "twolc/finnish.twolc").read_text(encoding="utf-8").splitlines()
    named = [(above, line) for above, line in pairwise(lines) if line.startswith('"')]
    assert len(named) > 30
    assert [name for above, name in named if not above.startswith("! ")] == []


def test_the_manuals_entries_are_those_that_the_converter_gives(convert):
    manual = (TABLES.parent / "docs/finnish.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|[ |]*(V?\d+).*\| (\w+) \| `(.+)` \|$", manual, re.MULTILINE)
    assert len(rows) > 70
    for number, headword, entry in rows:
        codes = [number, *(f"{number}*{letter}" for letter in "CDFHJK")]
        conversions = convert(*(f"{headword} {code}" for code in codes))
        assert entry in {str(found) for c in conversions for found in c.entries}, headword
