import csv
import io
import json
import shutil

import pytest

from lexguess.operations import harvesting

TEXT = {"text.txt": "talo talo talon talossa melon melossa\n"}
CONVERT = "convert", "words.txt", "-o", "lexc/words.lexc"
REVIEW = "harvest", "text.txt", "--review", "review.csv"


def stems(text):
    return [line.split()[0] for line in text.splitlines() if ";" in line and line[0] != "!"]


def rows(text, delimiter=","):
    return {row["entry"]: row for row in csv.DictReader(io.StringIO(text), delimiter=delimiter)}


def test_convert_replaces_its_own_entries_and_keeps_harvested_ones(toy, write, call, read, copies):
    write(TEXT | {"words.txt": "puro 1\nsalo 1\n"})
    call(*CONVERT)
    call("harvest", "text.txt", "-o", "lexc/words.lexc")
    write({"words.txt": "puro 1\npelko 1*\n"})
    shutil.rmtree(toy.folder / "build")
    assert "Kept 1 entry" in call(*CONVERT).stderr
    assert (stems(read("lexc/words.lexc")), copies()) == (["puro", "talo", "pel{kØ}o"], [])
    assert "Multichar_Symbols\n{kØ}\n" in read("lexc/words.lexc")
    assert toy.analyze("talon") + toy.analyze("pelon") == ["talo+N+GEN", "pelko+N+GEN"]


def test_without_a_receipt_an_outdated_entry_goes_to_a_copy(write, append, call, read, forget):
    write({"words.txt": "puro 1\npelko 1\n"})
    call(*CONVERT)
    append("lexc/words.lexc", "talo /n ; ! heard in the village")
    old = read("lexc/words.lexc")
    forget()
    write({"words.txt": "puro 1\npelko 1*\n"})
    call(*CONVERT)
    assert stems(read("lexc/words.lexc")) == ["puro", "talo", "pel{kØ}o"]
    assert read("lexc/words.lexc.old") == old


def test_a_deleted_entry_comes_back_and_the_edited_file_is_kept(write, call, read):
    write({"words.txt": "puro 1\nsalo 1\n"})
    call(*CONVERT)
    write({"lexc/words.lexc": read("lexc/words.lexc").replace("\nsalo", "\n! salo")})
    assert "words.lexc.old" in call(*CONVERT).stderr
    assert stems(read("lexc/words.lexc")) == ["puro", "salo"]
    assert stems(read("lexc/words.lexc.old")) == ["puro"]


def test_a_written_file_of_the_lexicon_stays_in_it(toy, write, call):
    write({"words.txt": "pelko 1*\n", "lexc/words.lexc": "mie+Pron:mie # ;\n"})
    call(*CONVERT)
    assert toy.analyze("mie") + toy.analyze("pelon") == ["mie+Pron", "pelko+N+GEN"]


def test_a_run_that_converts_nothing_replaces_nothing(write, call, read, copies):
    write({"words.txt": "headword,class,comment\npuro,1,a brook\nkalat,1,fish\n"})
    call(*CONVERT, "--report", "control.csv")
    before = read("lexc/words.lexc"), read("control.csv")
    done = call(*CONVERT, "--report", "control.csv", "--class-column", "3", status=1)
    assert "lexc/words.lexc was left as it was" in done.stderr
    assert (read("lexc/words.lexc"), read("control.csv"), copies()) == (*before, [])


def test_a_review_table_keeps_the_users_columns_and_rows(write, call, read):
    table = "notes;word;entry;accept\n=B2;talo;talo /n;n\nask again;puro;puro /n;\n;melon;melo /n;?"
    write(TEXT | {"review.csv": table})
    call(*REVIEW)
    found = rows(read("review.csv"), ";")
    assert {entry: (row["notes"], row["accept"]) for entry, row in found.items()} == {
        "talo /n": ("=B2", "no"),
        "melo /n": ("", "?"),
        "puro /n": ("ask again", ""),
    }
    assert found["talo /n"]["forms"] == "talo talon talossa"


def test_a_review_table_from_a_spreadsheet_is_renewed_without_a_copy(write, call, read, copies):
    write(TEXT)
    call(*REVIEW)
    saved = read("review.csv").replace(",", ";").replace("0.", "0,").replace(";yes", ";")
    write({"review.csv": saved, "text.txt": "talo talo talon talon talossa\n"})
    for _ in range(2):
        call(*REVIEW)
        assert {e: row["accept"] for e, row in rows(read("review.csv"), ";").items()} == {
            "talo /n": ""
        }
    assert copies() == []


def test_a_corrected_entry_stays_and_the_wrong_one_is_not_marked_again(write, call, read):
    write(TEXT)
    call(*REVIEW)
    write({"review.csv": read("review.csv").replace("talo /n", "talo /v")})
    call(*REVIEW)
    marks = {entry: row["accept"] for entry, row in rows(read("review.csv")).items()}
    assert marks == {"talo /n": "", "melo /n": "", "talo /v": "yes"}


@pytest.mark.parametrize(
    ("flag", "name", "message"),
    [
        ("--review", "dictionary.csv", "this is no review table"),
        ("--review", "csv/headwords.csv", "a part of the grammar"),
        ("--review", "lexc/table.lexc", "would be read as LEXC"),
        ("--review", "dictionary.csv/below.csv", "not a folder"),
        ("-o", "lexc/2026/news.lexc", "nothing in a subfolder of lexc/"),
        ("-o", "lexc/.news.lexc", 'begins with "."'),
    ],
)
def test_a_harvest_refuses_before_its_work(write, call, read, monkeypatch, flag, name, message):
    dictionary = "word,entry,gloss,source\ndog,1,koira,field notes 2019\n"
    write(TEXT | {"dictionary.csv": dictionary})
    monkeypatch.delattr(harvesting, "harvest")
    assert message in call("harvest", "text.txt", flag, name, status=1).stderr
    assert read("dictionary.csv") == dictionary


@pytest.mark.parametrize("name", ["lexc/a/b/new.lexc", "lexc/new.txt", "twolc/rules.twolc"])
def test_convert_refuses_a_place_where_entries_do_not_belong(call, name):
    assert call("convert", "missing.txt", "-o", name, status=1).stderr.startswith(f"{name}: ")


def test_check_warns_of_lexc_in_a_subfolder(write, faults):
    write({"lexc/2026/news.lexc": "talo /n ;\n", "lexc/2026/notes.md": ""})
    assert faults() == [
        "lexc/2026/news.lexc: warning: this file is not read, since it is in a subfolder. "
        "Move it up to lexc/."
    ]


def test_no_copy_overwrites_another(write, call, read, copies):
    write({"words.txt": "kalat 1\npuro 1\n"})
    for content in ("first", "second", "first"):
        write({"control.csv": content})
        call("convert", "words.txt", "--report", "control.csv")
    assert {name: read(name) for name in copies()} == {
        "control.csv.old": "first",
        "control.csv.2.old": "second",
    }


def test_complete_guards_a_file_and_not_its_standard_output(write, call, toy, copies):
    table = "lemma,N;SG,N;PL\n! mine\n=suma,=suma,=sumat\n'-mina,-mina,-minat\n+kala,+kala,\n"
    write({"eq.csv": table})
    assert call("complete", "eq.csv").stdout == table[:-1] + "+kalat\n"
    assert call("complete", "eq.csv", "-o", "out.csv").stdout == ""
    assert (toy.folder / "out.csv").read_text(encoding="utf-8") == (
        "\ufefflemma,N;SG,N;PL\n! mine\n'=suma,'=suma,'=sumat\n'-mina,'-mina,'-minat\n"
        "'+kala,'+kala,'+kalat\n"
    )
    call("complete", "eq.csv", "-o", "out.csv", "--confidence")
    assert copies() == []
    call("complete", "eq.csv", "-o", "eq.csv", status=2)


@pytest.mark.parametrize(
    ("name", "last"), [("out.tsv", "-la\t-lat\tN;PL"), ("out.csv", "'-la,'-lat,N;PL")]
)
def test_triples_are_guarded_only_as_csv(write, call, read, name, last):
    write({"in.tsv": "kana\tkana\tN;SG\nkana\tkanat\tN;PL\n\n-la\t-la\tN;SG\n-la\t\tN;PL\n"})
    call("complete", "in.tsv", "-o", name)
    assert read(name).splitlines()[2::2] == ["", last]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("talon,tola /n,y", 'r.csv:3: the row is marked yes, but "tola /n" has no form "talon"'),
        ("puron,puro /n,n", "r.csv:3: an earlier row is the same, but has the opposite mark"),
    ],
)
def test_a_mark_that_cannot_be_meant_is_an_error_at_its_row(toy, write, call, table, message):
    write({"r.csv": f"word,entry,accept\npuron,puro /n,y\n{table}\n"})
    assert message in call("ask", "--queue", "r.csv", status=1).stderr
    assert not (toy.folder / "lexc").exists()


def test_a_yes_holds_for_a_capital_and_for_a_stem_that_fits_no_pattern(toy, write, call):
    write({"r.csv": "word,entry,accept\nPuron,puro /n,y\nstn,st /n,\nstn,st /n,y\n"})
    call("ask", "--queue", "r.csv")
    assert toy.analyze("puron") + toy.analyze("stn") == ["puro+N+GEN", "st+N+GEN"]


@pytest.mark.parametrize(
    "earlier", ["", '{"word": "talon", "verdict": "rejected", "entry": "talo /v"}']
)
def test_a_no_leaves_the_words_other_rows_open(write, call, read, earlier):
    write({"review/decisions.json": f'{{"format": 1, "words": [{earlier}]}}'})
    write({"r.csv": "word,entry,accept\ntalon,talo /v,n\ntalon,talon /n,n\ntalon,talo /n,\n"})
    done = call("ask", "--queue", "r.csv", "--json", stdin="talossa\ny\n")
    assert json.loads(done.stdout.splitlines()[-1]) == {"word": "talon", "result": "talo /n"}
    decisions = json.loads(read("review/decisions.json"))["words"]
    assert [decision["entry"] for decision in decisions] == ["talo /v", "talon /n"]


def test_a_note_on_a_decision_outlives_the_next_one(write, call, read):
    record = {"word": "teh", "verdict": "rejected", "why": "a typo"}
    write({"review/decisions.json": json.dumps({"format": 1, "words": [record]})})
    write({"r.csv": "word,entry,accept\ntalon,talo /v,n\n"})
    call("ask", "--queue", "r.csv")
    first, second = json.loads(read("review/decisions.json"))["words"]
    assert (first, second["word"]) == (record, "talon")
