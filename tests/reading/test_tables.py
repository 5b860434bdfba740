import pytest

from lexguess.reading.tables import read_number, read_table, source_files

COLUMNS = {"ID": (), "NEXT": (), "MPHON": (), "BASE": ("BASEF",), "WEIGHT": (), "COMMENT": ()}
REQUIRED = ["ID", "NEXT", "MPHON"]


def table(path):
    return read_table(path, COLUMNS, REQUIRED)


def values(path):
    return [(r["ID"], r["NEXT"], r["MPHON"], read_number(r["WEIGHT"])) for r in table(path)]


@pytest.mark.parametrize(
    "text",
    [
        "ID,NEXT,MPHON,WEIGHT\n/v,v0 v2,{kØ},2.5\n,#,nan,",
        'ID,NEXT,MPHON,WEIGHT\n/v,v0 v2,{kØ},"2,5"\n,#,nan',
        "ID;NEXT;MPHON;WEIGHT\n/v;v0 v2;{kØ};2,5\n;#;nan;",
        "ID\tNEXT\tMPHON\tWEIGHT\n/v\tv0 v2\t{kØ}\t2,5\n\t#\tnan\t",
        "sep=|\nID|NEXT|MPHON|WEIGHT\n/v|v0 v2|{kØ}|2,5\n|#|nan|",
        ' ID , NEXT , MPHON , WEIGHT\n/v\u00a0, "v0 v2" , {kØ} , 2.5\n , # , nan , ',
        "Verbs, nouns, etc.\n\n;ID;;NEXT;MPHON;WEIGHT;\n;;;;;;\n;/v;;v0 v2;{kØ};2,5;\n;;;#;nan;;",
        "weight,Mphon,mine,id,next\n2.5,{kØ},x,/v,v0 v2\n,,,! moved,\n,nan,,,#",
        '! ID,NEXT,MPHON\nID,NEXT,MPHON,WEIGHT\n/v,v0 v2,{kØ},2.5\n!a,"b,c,d,e,f\n,#,nan,',
        "ID,NEXT,MPHON,WEIGHT\n/v,v0 v2,{kØ},2.5,,\nID,NEXT,MPHON,WEIGHT\n,#,nan,,",
        "```csv\nID,NEXT,MPHON,WEIGHT\n/v,v0 v2,{kØ},2.5\n,#,nan,\n```",
    ],
)
def test_every_way_of_saving_gives_the_clean_table(saved, text):
    assert values(saved(text)) == [("/v", "v0 v2", "{kØ}", 2.5), ("", "#", "nan", None)]


def test_rows_know_their_true_lines(saved):
    rows = table(saved('sep=,\nID,NEXT,MPHON,COMMENT\n\na,b,c,"two\nlines"\n,!off,f'))
    assert [(row.origin.line, row["NEXT"]) for row in rows] == [(4, "b"), (6, "!off")]


def test_a_column_is_found_by_its_other_name_and_an_absent_one_is_empty(saved):
    [row] = table(saved("ID,NEXT,MPHON,BaseF\na,b,c,d"))
    assert (row["BASE"], row["WEIGHT"]) == ("d", "")


def test_commas_in_a_final_comment_are_harmless(saved):
    [row] = table(saved("ID,NEXT,MPHON,COMMENT\na,b,c,one, two, three"))
    assert (row["MPHON"], row["COMMENT"]) == ("c", "one, two, three")


@pytest.mark.parametrize(
    "text",
    [
        "ID,NEXT,MPHON\na,b,c,d",
        "ID,NEXT,MPHON,WEIGHT\na,b,c,2,5",
        "ID,NEXT,MPHON,WEIGHT,BASE,COMMENT\na,b,c,2,5,,note",
        "ID,NEXT,MPHON,WEIGHT,BASE,COMMENT\na,b,c,2,5,x,note",
        "ID,NEXT,MPHON,WEIGHT,BASE,COMMENT\na,b,c,2,5,,",
        "ID,NEXT,MPHON,COMMENT\na,b, c,d,note",
        "ID,NEXT,MPHON,COMMENT\na,b,a^{1,x},note",
    ],
)
def test_a_cell_cut_in_two_never_shifts_the_row(saved, faults, text):
    [(line, message)] = faults(table, saved(text))
    assert line == 2
    assert "quotation marks around a cell that holds a comma" in message


def test_every_unclosed_quote_is_reported_at_its_line(saved, faults):
    found = faults(table, saved('ID,NEXT,MPHON\na,b,"c\nd,e,f"\ng,h,i\nj,"k,l\nm,n,o'))
    assert [line for line, message in found if "not closed" in message] == [2, 5]


def test_a_quote_in_a_tab_separated_file_may_be_just_a_sign(saved):
    assert [row["MPHON"] for row in table(saved('ID\tNEXT\tMPHON\na\tb\t"x":y'))] == ['"x":y']


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (
            "Title\nID;NEXT;MPHN\n",
            (2, 'the header has no column MPHON. It has "MPHN". Did you mean "MPHON"?'),
        ),
        ("ID,MPHON\n", (1, "the header has no column NEXT. Add it.")),
        ("a,b,c\n", (1, "no row names the columns. Add a header with ID, NEXT, MPHON.")),
        ("\n", (0, "the file is empty. Add a header with ID, NEXT, MPHON.")),
        (
            "ID,NEXT,MPHON,BASE,basef\n",
            (
                1,
                '"BASE" (column 4) and "basef" (column 5) both name the column BASE. '
                "Rename or delete one.",
            ),
        ),
    ],
)
def test_a_faulty_header_is_explained(saved, faults, text, fault):
    assert faults(table, saved(text)) == [fault]


def test_a_number_may_have_a_decimal_comma():
    assert [read_number(text) for text in ("2,5", " 2.5", "−1", "1e2")] == [2.5, 2.5, -1, 100]


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_0", "1,2,3", "2 5", "x"])
def test_anything_else_is_no_number(text):
    assert read_number(text) is None


def test_source_files_are_told_by_how_their_names_end(tmp_path):
    folder = tmp_path / "Työt" / "my grammar (2)"
    folder.mkdir(parents=True)
    wanted = ["Verb-Patterns.CSV", "noun-patterns.xlsx", "patterns.ods"]
    litter = ["~$noun-patterns.xlsx", ".~lock.patterns.ods#", "._patterns.csv", "patterns.txt"]
    for name in [*wanted, *litter, "affixes.csv", "headwords.txt"]:
        (folder / name).touch()
    assert [path.name for path in source_files(folder, "patterns")] == wanted
    assert source_files(folder, "headwords") == [folder / "headwords.txt"]
    assert source_files(folder / "none", "patterns") == []


def test_a_table_in_two_formats_or_an_unread_one_is_an_error(tmp_path, faults):
    for name in "a-patterns.csv", "a-patterns.xlsx", "b-patterns.xls":
        (tmp_path / name).touch()
    twice, unread = faults(source_files, tmp_path, "patterns")
    assert "a-patterns.csv is the same table" in twice[1]
    assert ".xls files cannot be read" in unread[1]
