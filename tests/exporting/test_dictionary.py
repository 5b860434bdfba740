import csv

import openpyxl
import pytest

from lexguess.exporting.shapes import filled, take_apart
from lexguess.grammar.entries import Form

HEADER = ["lemma", "part of speech", "principal parts", "model word", "gloss", "note", "entry"]
MARKUP = "</script><img src=x onerror=alert(1)><!--"


def test_a_row_has_the_part_of_speech_the_telling_forms_and_a_model(toy, append):
    append("csv/headwords.csv", "kattila,1", "Ämpäri,1")
    append("lexguess.toml", "[tag_names]", '"+N" = "noun"')
    assert toy.to_frame().to_numpy().tolist() == [
        ["alku", "noun", "alussa", "alku", "", "", "al{kØ}u /n"],
        ["kala", "noun", "kalassa", "kala", "", "", "kala /n"],
        ["kattila", "noun", "kattilassa", "kala", "", "", "kattila /n"],
        ["kesä", "noun", "kesässä", "kesä", "", "", "kesä /n"],
        ["sanoa", "V", "sanon", "sanoa", "", "", "sano /v"],
    ]


def test_words_with_one_change_inside_have_one_shape():
    def parts(*forms):
        return take_apart(forms[0], [Form(f"+{n}", form) for n, form in enumerate(forms)])

    (pieces, shape), (_, other) = parts("Haus", "Häuser"), parts("Wald", "Wälder")
    assert shape == other != parts("Maus", "Mäuse")[1]
    assert [filled(form, pieces) for _, form in shape.cells()] == ["Haus", "Häuser"]


@pytest.fixture
def awkward(toy, write):
    """A project with words that a spreadsheet would compute, and a name that is markup."""
    lines = [f"{word}+N+NOM:{word} # ;" for word in ("%=1%*2", "%01", "1%-2")]
    write({"lexc/odd.lexc": "LEXICON Root\n" + "\n".join(lines)})
    write({"lexguess.toml": f'[tag_names]\n"+GEN" = "{MARKUP}"\n"+V" = "=SUM(A1)"\n'})
    return toy


def test_a_spreadsheet_computes_nothing_in_the_csv(awkward, tmp_path):
    awkward.export("dictionary", tmp_path / "words.csv")
    with (tmp_path / "words.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == HEADER
    assert [row[0] for row in rows[:3]] == ["'01", "'1-2", "'=1*2"]
    assert rows[-1][:2] == ["sanoa", "'=SUM(A1)"]


def test_each_cell_of_a_workbook_is_the_text_itself(awkward, tmp_path):
    awkward.export("dictionary", tmp_path / "words.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "words.xlsx").active.iter_rows())
    texts = [[cell.value or "" for cell in row] for row in rows]
    assert texts == [HEADER, *awkward.to_frame().to_numpy().tolist()]
    assert {cell.data_type for row in rows for cell in row if cell.value} == {"s"}


def test_the_page_finds_a_word_by_any_form_and_shows_text_as_text(awkward, browser, tmp_path):
    path, troubles = tmp_path / "<b>words.html", []
    awkward.export("dictionary", path, language="fi")
    with browser.new_page() as page:
        page.on("pageerror", troubles.append)
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or troubles.append(r.url))
        page.goto(path.as_uri())
        assert page.inner_text("h1") == "<b>words"
        assert page.inner_text("#count") == "7 words"
        page.fill("#search", "KESASSA")
        assert page.locator("summary b").all_inner_texts() == ["kesä"]
        assert page.inner_text("tr.found td") == "kesässä"
        assert page.locator("th").all_inner_texts() == ["NOM", MARKUP, "INE"]
        page.fill("#search", "al")
        assert page.locator("summary b").all_inner_texts() == ["alku", "kala"]
        page.click("text=kala")
        assert page.inner_text("details[open] tr:nth-child(2) td") == "kalan"
        assert page.locator("img").count() == 0
    assert troubles == []
