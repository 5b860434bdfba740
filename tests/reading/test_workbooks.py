import datetime
import zipfile

import openpyxl
import pandas as pd
import pytest

from lexguess import limits
from lexguess.reading.headwords import read_headwords
from lexguess.reading.tables import read_table, workbook_sheets


@pytest.fixture(params=["xlsx", "ods"])
def book(request, tmp_path):
    def save(**sheets):
        path = tmp_path / f"book.{request.param}"
        with pd.ExcelWriter(path) as writer:
            for title, rows in sheets.items():
                frame = pd.DataFrame([[*row, "", "", ""][:3] for row in rows], dtype=object)
                frame.to_excel(writer, sheet_name=title, header=False, index=False)
        return path

    return save


def table(path):
    rows = read_table(path, {"ID": (), "NEXT": ()}, ["ID", "NEXT"])
    return [(row.origin.line, row["ID"], row["NEXT"]) for row in rows]


def ods(folder, rows):
    path = folder / "book.ods"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<spreadsheet><table>{rows}</table></spreadsheet>")
    return path


def xlsx(folder, **cells):
    workbook = openpyxl.Workbook()
    for place, value in ({"A1": "ID", "B1": "NEXT"} | cells).items():
        workbook.active[place] = value
    workbook.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def test_cells_come_back_as_typed_at_their_row_numbers(book):
    rows = [[], ["Title"], ["", "id", "next"], [], ["", "007", 1], ["", "nan", True]]
    rows += [["", "! off", 1], ["", "pa\u0308a\u0308 ", 2.5], ["", "NA", "two\nlines"]]
    assert table(book(a=rows)) == [
        (5, "007", "1"),
        (6, "nan", "TRUE"),
        (8, "pää", "2.5"),
        (9, "NA", "two\nlines"),
    ]


def test_a_date_is_an_error_except_in_the_users_notes(book, faults):
    day = datetime.datetime(2024, 5, 2)
    rows = [["ID", "NEXT", "checked"], ["a", "b", day], ["c", day, ""]]
    [(line, message)] = faults(table, book(a=rows))
    assert line == 3
    assert message.startswith("NEXT: the spreadsheet has made this cell a date")
    assert "Format the column as Text" in message


def test_the_table_is_found_among_other_sheets(book):
    path = book(notes=[["Read me"]], data=[["ID", "NEXT"], ["a", "b"]], more=[["x"]], empty=[])
    assert table(path) == [(2, "a", "b")]


def test_two_tables_in_a_book_are_an_error_until_one_is_turned_off(book, faults):
    rows = [["ID", "NEXT"], ["a", "b"]]
    assert 'the sheets "new" and "old"' in faults(table, book(new=rows, old=rows))[0][1]
    assert table(book(**{"new": rows, "!old": rows})) == [(2, "a", "b")]


@pytest.mark.parametrize("header", [[], [["Hakusana", "Taivutustiedot"]]])
def test_headwords_come_from_a_workbook(book, header):
    found = read_headwords(book(a=[*header, ["kala", 9], ["purkaa", "53*D"], ["aamupala", ""]]))
    assert [(h.word, h.code) for h in found] == [
        ("kala", "9"),
        ("purkaa", "53*D"),
        ("aamupala", ""),
    ]


@pytest.mark.parametrize(("cell", "cause"), [("#NAME?", "formula's error"), ("=1+1", "no result")])
def test_a_failed_formula_is_never_an_empty_cell(tmp_path, faults, cell, cause):
    [(line, message)] = faults(table, xlsx(tmp_path, A2="a", B2=cell))
    assert line == 2
    assert cause in message


def test_ods_repeats_spaces_and_notes_are_understood(tmp_path):
    path = ods(
        tmp_path,
        '<table-row number-rows-repeated="2"><table-cell number-columns-repeated="99"/></table-row>'
        '<table-row><table-cell number-columns-repeated="2"><annotation><p>note</p></annotation>'
        '<p>a<s c="2"/><span>b</span></p></table-cell>'
        '<table-cell value-type="float" value="7"><p>007</p></table-cell>'
        '<table-cell value-type="float" value="2.55"><p>2,6</p></table-cell></table-row>'
        '<table-row number-rows-repeated="1048000"><table-cell/></table-row>',
    )
    [[record]] = workbook_sheets(path.read_bytes(), path.name)
    assert (record.line, record.cells()) == (3, ["a  b", "a  b", "007", "2.55"])


@pytest.mark.parametrize(
    ("row", "cell", "content", "cause"),
    [
        ('number-rows-repeated="999999999"', "", "a", "limit of 5,000,000 cells"),
        ("", 'number-columns-repeated="999999999"', "a", "limit of 5,000,000 cells"),
        ("", "", '<s c="9999999999"/>', "limit of 100 MB"),
        ("", 'formula="of:=-x"', "#NAME?", "formula's error"),
        ("", "", "<unclosed>", "not well formed"),
    ],
)
def test_a_bad_ods_is_refused(tmp_path, faults, row, cell, content, cause):
    xml = f"<table-row {row}><table-cell {cell}><p>{content}</p></table-cell></table-row>"
    assert cause in faults(read_headwords, ods(tmp_path, xml))[0][1]


def test_a_far_cell_is_refused_before_the_gap_is_filled(tmp_path, faults):
    assert "stray cells" in faults(table, xlsx(tmp_path, XFD1048576="x"))[0][1]


def test_a_zip_bomb_is_refused(tmp_path, faults, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    path = xlsx(tmp_path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/more.xml", " " * 2**20)
    assert "limit of 1 MB" in faults(table, path)[0][1]


def test_a_damaged_workbook_and_another_archive_are_explained(tmp_path, saved, faults):
    assert "damaged" in faults(table, saved(xlsx(tmp_path).read_bytes()[:500]))[0][1]
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.csv", "ID,NEXT")
    assert "not an .xlsx or .ods" in faults(table, tmp_path / "a.zip")[0][1]
