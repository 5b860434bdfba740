import json
import re

import pytest

from lexguess.reading.inflection_tables import read_table_file

FRENCH = [
    (lemma, cell, "#DEF#" if lemma == "neiger" and ".1." in cell else lemma[:-2] + ending)
    for lemma in ("parler", "chanter", "danser", "neiger")
    for cell, ending in (("inf", "er"), ("prs.1.sg", "e"), ("prs.3.sg", "e"), ("prs.1.pl", "ons"))
]
PARALEX = "form_id,lexeme,cell,orth_form\n" + "".join(
    f"{n},{lemma},{cell},{form}\n" for n, (lemma, cell, form) in enumerate(FRENCH, 1)
)
PHONETIC = "form_id,lexeme,cell,phon_form\n" + "".join(
    f"{n},{lemma},{cell},{form if form[0] == '#' else ' '.join(form)}\n"
    for n, (lemma, cell, form) in enumerate(FRENCH, 1)
)
DEFECTIVE = (
    "lexeme,inf,prs.1.sg,prs.3.sg,prs.1.pl\nparler,parler,parle,parle,parlons\n"
    "chanter,chanter,chante,chante,chantons\ndanser,danser,danse,danse,dansons\n"
    "neiger,neiger,#DEF#,neige,#DEF#\n"
)
FSTMORPH = "Paradigm,Class,Lemma,Stem,Number,Form1Surface,Form1Split,Form1Source\n" + "".join(
    f"N,N_C,{stem},{stem},{number},{stem}{ending},<<{stem}>>{ending},notes\n"
    for stem in ("tamik", "sopan", "kelum")
    for number, ending in (("Sg", ""), ("Pl", "ag"), ("Loc", "ing"))
)
NOUNS = "kala,kala,kalan,kalat,kalojen\ntalo,talo,talon,talot,talojen\n"
ERRORS = "lemma,N;SG,N;PL\nkala,kala,kalat\ntalo,talo,#N/A\nsana,sana,n/a\npuu,puu,#REF!\n"


def read(path):
    return [(table.lemma, list(table.cells)) for table in read_table_file(path).tables]


@pytest.mark.parametrize("text", [PARALEX, PHONETIC, DEFECTIVE])
def test_a_defective_cell_is_no_form_and_no_gap(saved, text):
    tables = read(saved(text))
    assert [lemma for lemma, _ in tables] == ["parler", "chanter", "danser", "neiger"]
    assert tables[0][1][3] == ("prs.1.pl", "parlons")
    assert tables[3][1] == [("inf", "neiger"), ("prs.3.sg", "neige")]


def test_paralex_is_read_by_its_spelling_where_it_has_one(saved):
    text = "cell,phon_form,orth_form,lexeme\nsg,k a t,{},cat\npl,#DEF#,,cat\ndu,,,cat\n"
    assert read(saved(text.format("cat"))) == [("cat", [("sg", "cat"), ("du", "")])]
    assert read(saved(text.format(""))) == [("cat", [("sg", "kat"), ("du", "")])]


def test_learning_gives_a_defective_cell_no_form(saved, lexguess, tmp_path):
    learned = lexguess("learn", saved(PARALEX), "-o", tmp_path / "p", "--complete", "--json")
    assert [json.loads(learned.stdout)[key] for key in ("tables", "listed", "filled")] == [4, [], 0]
    assert "parler+prs.1.pl" in lexguess("-C", tmp_path / "p", "analyze", "parlons").stdout
    made = lexguess(
        "-C", tmp_path / "p", "generate", "--json", "neiger+prs.1.sg", "neiger+prs.3.sg"
    )
    assert [json.loads(line)["forms"] for line in made.stdout.splitlines()] == [[], ["neige"]]


def test_fstmorph_has_a_table_for_each_lemma(saved):
    tables = read(saved(FSTMORPH))
    assert len(tables) == 3
    assert tables[0] == ("tamik", [("N;Sg", "tamik"), ("N;Pl", "tamikag"), ("N;Loc", "tamiking")])


def test_fstmorph_has_variants_gaps_and_features_that_do_not_apply(saved, faults):
    text = (
        "Paradigm,Order,Class,Lemma,Stem,Object,Form1Surface,Form1Split,Form2Surface,Notes\n"
        "VAI,Ind,V_a,niba,niba,NONE,niba,<<niba>>,nibaa,old\nVAI,Cnj,V_a,niba,niba,NONE,MISSING,,,\n"
        "VTA,Ind,V_b,niba,nib,3Sg,,,nibi,\n"
    )
    assert read(saved(text)) == [
        ("niba", [("VAI;Ind", "niba"), ("VAI;Ind", "nibaa"), ("VAI;Cnj", "")]),
        ("niba", [("VTA;Ind;3Sg", "nibi")]),
    ]
    lacking = faults(read, saved(text + "VTA,Cnj,V_b,,nib,3Sg,nibid,,,\n"))
    assert lacking == [(5, "this row has no lemma. Fill that in.")]


@pytest.mark.parametrize(
    "header",
    [
        "lemma,SG,SG,PL,PL\n,NOM,GEN,NOM,GEN\n",
        "lemma,SG,,PL,\n,NOM,GEN,NOM,GEN\n",
        ",SG,,PL,\nlemma,NOM,GEN,NOM,GEN\n",
        ",SG,,PL,\n,NOM,GEN,NOM,GEN\n",
        "Nouns,,,,\nlemma,SG,SG,PL,PL\nlemma,NOM,GEN,NOM,GEN\n",
        "number,SG,SG,PL,PL\ncase,NOM,GEN,NOM,GEN\nlemma,,,,\n",
    ],
)
def test_the_rows_of_a_header_name_a_cell_together(saved, header):
    tables = read(saved(header + NOUNS))
    cells = [("SG;NOM", "kala"), ("SG;GEN", "kalan"), ("PL;NOM", "kalat"), ("PL;GEN", "kalojen")]
    assert (len(tables), tables[0]) == (2, ("kala", cells))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("lemma,one,,many,\n,nom,gen,nom,gen\n", "one;nom one;gen many;nom many;gen"),
        ("lemma,a,a,b,b\nlemma,1sg,2sg,1sg,2sg\n", "a;1sg a;2sg b;1sg b;2sg"),
        ("lemma,a,b,c,d\n,nom,nom,nom,nom\n", "a;nom b;nom c;nom d;nom"),
        ("lemma,INF,PRS,,\n,,1,2,3\n", "INF PRS;1 PRS;2 PRS;3"),
        ("lemma,N,,,\n,SG,,PL,\n,NOM,GEN,NOM,GEN\n", "N;SG;NOM N;SG;GEN N;PL;NOM N;PL;GEN"),
        ("lemma,SG,,PL,gloss\n,NOM,GEN,NOM,\n", "SG;NOM SG;GEN PL;NOM"),
    ],
)
def test_a_merged_cell_of_a_header_reaches_over_the_columns_below_it(saved, header, cells):
    assert [cell for cell, _ in read(saved(header + NOUNS))[0][1]] == cells.split()


@pytest.mark.parametrize("row", [",kala,kalat", "USA,USA,USAS", "word,word,words"])
def test_a_first_word_is_not_taken_for_a_row_of_the_header(saved, row):
    tables = read(saved(f"lemma,N;SG,N;PL\n{row}\ntalo,talo,talot\n"))
    assert tables[0][1] == list(zip(["N;SG", "N;PL"], row.split(",")[1:], strict=True))


@pytest.mark.parametrize(
    "text",
    [
        ",lemma,N;SG,N;PL\n0,kala,kala,kalat\n1,talo,talo,talot\n",
        ",Unnamed: 0,lemma,N;SG,N;PL\n0,7,kala,kala,kalat\n1,3,talo,talo,talot\n",
        '"","lemma","N;SG","N;PL"\n"1","kala","kala","kalat"\n"2","talo","talo","talot"\n',
        ",N;SG,N;PL\n0,kala,kalat\n1,talo,talot\n",
        ",lemma,N,N\n,,SG,PL\n0,kala,kala,kalat\n1,talo,talo,talot\n",
        ",0,1,2\n0,kala,kala,N;SG\n1,kala,kalat,N;PL\n2,talo,talo,N;SG\n3,talo,talot,N;PL\n",
    ],
)
def test_a_column_that_numbers_the_rows_is_skipped(saved, text):
    assert [(table.name, table.cells) for table in read_table_file(saved(text)).tables] == [
        (word, (("N;SG", word), ("N;PL", word + "t"))) for word in ("kala", "talo")
    ]


@pytest.mark.parametrize("error", ["#N/A", "n/a", "N/A", "#DIV/0!", "#NAME?", "#ЗНАЧ!", "Err:502"])
def test_an_error_of_a_spreadsheet_is_a_gap_with_a_warning(saved, error):
    file = read_table_file(saved(f"lemma,N;SG,N;PL\nna,NA,nan\ntalo,talo,{error}\n"))
    assert [table.cells[1] for table in file.tables] == [("N;PL", "nan"), ("N;PL", "")]
    assert [(w.line, error in w.message) for w in file.warnings] == [(3, True)]


def test_an_error_in_a_workbook_is_a_gap_too(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for line in ERRORS.splitlines():
        book.active.append(line.split(","))
    book.save(tmp_path / "t.xlsx")
    file = read_table_file(tmp_path / "t.xlsx")
    assert [gap.record.line for gap in file.gaps] == [w.line for w in file.warnings] == [3, 4, 5]


@pytest.mark.parametrize(
    "cell", ["cantado, -a", "cantado/-a", "cantado/a", "cantado (-a)", "cantado; ~a, -os"]
)
def test_a_shortened_variant_is_left_out_with_a_warning(saved, cell):
    file = read_table_file(saved(f'lemma,V;NFIN,V.PTCP;PST\ncantar,cantar,"{cell}"\n'))
    assert file.tables[0].cells == (("V;NFIN", "cantar"), ("V.PTCP;PST", "cantado"))
    assert {w.line for w in file.warnings} == {2}


def test_bound_stems_and_short_variants_are_forms(saved):
    file = read_table_file(saved("lemma,A,B\n-ni,-ni,-na/-no\nkusoma,-soma,is/am\n"))
    forms = [form for table in file.tables for _, form in table.cells]
    assert (forms, file.warnings) == (["-ni", "-na", "-no", "-soma", "is", "am"], [])


def test_every_command_that_reads_tables_passes_on_their_warnings(saved, lexguess, tmp_path):
    path, clean = saved(ERRORS), saved("lemma,N;SG,N;PL\nmaa,maa,\n", "clean.csv")
    for command in (
        ["learn", path, "-o", tmp_path / "p", "--complete"],
        ["paradigms", path],
        ["complete", path],
        ["complete", clean, "--train", path],
        ["-C", tmp_path / "p", "evaluate", path],
    ):
        assert 'table.csv:3: warning: N;PL: "#N/A" is no form' in lexguess(*command).stderr
    assert "talot" in lexguess("-C", tmp_path / "p", "generate", "talo+N+PL").stdout


@pytest.mark.parametrize(
    ("text", "gap", "filled"),
    [
        (PARALEX, "12,danser,prs.1.pl,{}\n", "dansons"),
        (PHONETIC.replace("o n", "on"), "12,danser,prs.1.pl,{}\n", "d a n s on s"),
        (FSTMORPH, "kelum,Pl,{},", "kelumag"),
        (
            "lemma,SG,,PL,\n,NOM,GEN,NOM,GEN\n"
            + NOUNS.replace("talo", "pala").replace("palaj", "paloj"),
            "{},palat",
            "palan",
        ),
        (",lemma,N;SG,N;PL\n0,kala,kala,kalat\n1,talo,talo,talot\n", "1,talo,talo,{}\n", "talot"),
    ],
)
def test_complete_prints_each_layout_back(saved, lexguess, text, gap, filled):
    assert gap.format(filled) in text
    path = saved(text.replace(gap.format(filled), gap.format("")))
    rated = lexguess("complete", path, "--confidence").stdout
    assert re.sub(r"(?m),([^,]*confidence|[01]\.\d\d)$", "", rated) == text != rated
    assert read(saved(rated)) == read(saved(text))


def test_nested_features_are_one_tag(saved, lexguess, tmp_path):
    text = "walk\twalks\tV;PRS;NOM(3,SG)\nwalk\twalk\tV;NFIN\n"
    text += text.replace("walk", "jump")
    assert read(saved(text.replace("\t", ","))) == read(saved(text))
    lexguess("learn", saved(text), "-o", tmp_path / "p")
    for tags in "+NOM(3,SG)", "V;PRS;NOM(3,SG)", "+V, +NOM(3, SG)":
        guessed = lexguess("-C", tmp_path / "p", "guess", "--json", "--tags", tags, "talks")
        assert [c["lemma"] for c in json.loads(guessed.stdout)["candidates"]] == ["talk"]


def test_learning_no_class_shows_how_the_first_table_was_read(saved, lexguess, tmp_path):
    path = saved("lemma,sense\ngo,walk\nbe,stay\n")
    said = lexguess("learn", path, "-o", tmp_path / "p").stderr
    assert "table.csv:2: warning: no class was learned" in said
    assert 'the word "go" with the cells sense "walk"' in said
    assert "warning" not in lexguess("learn", saved(FSTMORPH), "-o", tmp_path / "q").stderr
