"""`entries` and `remove`, glosses and notes, and comments that name another lemma."""

import openpyxl
import pytest

from lexguess import LexguessError


def test_entries_have_their_glosses_notes_and_places(toy, write, command):
    write(
        {
            "csv/more-headwords.csv": "word;class;meaning;note\ntalo;1;house;common\n",
            "lexc/own.lexc": "LEXICON Root\nsal{kØ}u /n ; ! salku 'pole' -- rare\nmato /n ; ! Why?",
        }
    )
    found = command(toy, "entries", "talo", "salku", "mato", "--json").objects
    assert [list(line.values())[:6] for line in found] == [
        ["talo /n", "talo", "house", "common", "csv/more-headwords.csv", 2],
        ["sal{kØ}u /n", "salku", "pole", "rare", "lexc/own.lexc", 2],
        ["mato /n", "mato", "", "Why?", "lexc/own.lexc", 3],
    ]
    assert len(toy.entries()) == 7
    assert 'no lemma "tallo"' in command(toy, "entries", "tallo").stderr


def test_learn_keeps_the_glosses_of_headwords_and_of_listed_words(german):
    assert [entry.gloss for entry in german.entries(["sagen", "holen", "sein"])] == [
        "say",
        "",
        "be",
    ]
    assert "sagen,machen,say" in (german.folder / "csv/headwords.csv").read_text(encoding="utf-8")


def test_convert_keeps_the_glosses_of_its_list(toy, write, command):
    write({"list.csv": "headword,class,gloss,note\ntalo,1,house,common\n"})
    command(toy, "convert", toy.folder / "list.csv", "-o", toy.folder / "lexc/list.lexc")
    assert [(entry.gloss, entry.note) for entry in toy.entries("talo")] == [("house", "common")]


def test_remove_changes_no_other_byte(toy, write, command):
    kept = b'\xef\xbb\xbfheadword;class;note\r\n! Fish\r\nkala;1;"a;b"\r\n'
    write({"csv/headwords.csv": kept + b'alku;1*;"two\r\nlines"\r\n'})
    (line,) = command(toy, "remove", "alku", "--json").objects
    assert line == {"entry": "al{kØ}u /n", "file": "csv/headwords.csv", "line": 4}
    assert (toy.folder / "csv/headwords.csv").read_bytes() == kept


def test_the_other_entries_of_a_removed_row_or_line_stay(toy, write):
    write(
        {
            "csv/headwords.csv": 'headword,class,gloss\nalku,"1, 1*",start\n',
            "lexc/own.lexc": "LEXICON Root\ntalo /n ; mato /n ;\n",
        }
    )
    with pytest.raises(LexguessError, match="several entries"):
        toy.remove("alku")
    toy.remove(["alku /n", "talo"])
    assert [(e.entry, e.gloss) for e in toy.entries()] == [("al{kØ}u /n", "start"), ("mato /n", "")]


def test_a_row_of_a_workbook_is_removed(toy):
    book = openpyxl.Workbook()
    for row in ("headword", "class"), ("talo", "1"), ("mato", "1"):
        book.active.append(row)
    book.save(toy.folder / "csv/book-headwords.xlsx")
    toy.remove("talo")
    assert [entry.lemma for entry in toy.entries(["talo", "mato"])] == ["mato"]


def test_a_given_word_goes_with_its_expected_forms(german):
    german.remove(["sagen", "sein"])
    assert german.analyze("sagte") == german.analyze("war") == []
    assert german.check() == []


def test_nothing_is_removed_if_one_entry_is_unknown(toy, files):
    before = files(toy)
    with pytest.raises(LexguessError, match='Did you mean "kala"'):
        toy.remove(["alku", "kalla"])
    assert files(toy) == before


def test_check_warns_of_a_comment_that_names_another_lemma(toy, write, faults):
    lines = "talo /n ; ! talko", "mato /n ; ! maton", "sama /n ; ! irregular", "kala /n ; ! kala"
    write({"lexc/own.lexc": "\n".join(["LEXICON Root", *lines])})
    (warning,) = faults()
    assert warning.startswith('lexc/own.lexc:2: warning: the comment names "talko"')
