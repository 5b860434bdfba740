import json

import pytest

from lexguess.building.layout import Layout
from lexguess.faults import LexguessError
from lexguess.operations.decisions import Decision, Queue, Review
from lexguess.reading.queues import Queued, read_queue

HARVEST = """\
word,lemma,entry,score,forms,accept
pelon,pelko,pel{kØ}o /n,0.99,pelon pelko,yes
talo,talo,talo /n,0.6,talo talon,
melo,melo,melo /n,0.4,melo,no
"""


def words(done):
    return list(dict.fromkeys(line["word"] for line in done.objects))


def test_a_queue_passes_over_what_the_lexicon_has_come_to_cover(ask, write, toy, saved):
    write(
        {"list.txt": "kalan\nsalku\nsalussa\nmie\npelko\n", "lexc/odd.lexc": "mie+Pron:mie # ;\n"}
    )
    done = ask("--queue", toy.folder / "list.txt", answers=["salun", "pelon"])
    assert words(done) == ["salku", "pelko"]
    assert saved() == ["sal{kØ}u /n", "pel{kØ}o /n"]
    assert "Passed over 3 words" in done.stderr


def test_a_stopped_queue_goes_on_where_it_was(ask, write, toy):
    write({"list.txt": "salku\nmalku\ntalku\npelko\n"})
    queue = "--queue", toy.folder / "list.txt"
    ask(*queue, answers=["salun", ":skip", ":reject"])
    assert words(ask(*queue, answers=["pelon"])) == ["pelko"]
    assert words(ask(*queue, "--again", answers=["malun"])) == ["malku"]
    done = ask(*queue)
    assert (done.objects, "skipped" in done.stderr) == ([], False)


def test_a_harvests_marks_are_taken_and_its_doubtful_entries_confirmed(ask, write, toy, saved):
    write({"review.csv": HARVEST})
    turn, last = ask("--queue", toy.folder / "review.csv", answers=["y"]).objects
    assert (turn["question"]["form"], last) == ("talon", {"word": "talo", "result": "talo /n"})
    assert saved() == ["pel{kØ}o /n", "talo /n"]


def test_a_proposed_entry_is_offered_though_its_lemma_is_none_of_its_forms(ask, write, toy):
    write(
        {
            "csv/more-affixes.csv": "ID,NEXT,MPHON,FEAT,BASE\nodd/v,Person,,V,t\n",
            "csv/more-patterns.csv": "CONT,ICLASS,MPHON\nodd/v,2,<Start u t:0>\n",
            "review.csv": "word,entry\nsulut,sulu odd/v\n",
        }
    )
    assert ask("--queue", toy.folder / "review.csv", answers=["y"]).results == ["sulu odd/v"]


def test_a_rejected_entry_is_not_offered_under_another_form(ask, write, toy):
    write({"review.csv": HARVEST, "later.csv": "word,entry\nmelon,melo /n\n"})
    ask("--queue", toy.folder / "review.csv")
    assert ask("--queue", toy.folder / "later.csv").objects == []


def test_no_save_leaves_a_queue_without_a_trace(ask, write, toy):
    write({"review.csv": HARVEST})
    ask("--queue", toy.folder / "review.csv", "--no-save", answers=[":reject"])
    assert not (toy.folder / "lexc").exists()
    assert not (toy.folder / "review").exists()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("talo /n", "talo /m", 'review.csv:3: no entry class is called "/m"'),
        ("0.6", "6", 'review.csv:3: score: "6"'),
        (",no", ",nope", "review.csv:4: accept: write y, n or nothing"),
    ],
)
def test_a_faulty_row_is_named_before_anything_is_saved(ask, write, toy, saved, old, new, message):
    write({"review.csv": HARVEST.replace(old, new)})
    done = ask("--queue", toy.folder / "review.csv")
    assert (done.exit_code, saved()) == (1, [])
    assert message in done.stderr


@pytest.mark.parametrize(
    "content",
    [
        b"kes\xc3\xa4\n\n! a note\nword\n",
        "kesä\r\nword".encode("utf-16"),
        "12 kesä\n7 word\n".encode(),
        "kesä\t12\nword\t7\n".encode(),
        "Note;Word\nx;kesä\ny;word\n".encode(),
        '"kesä",\n"word",\n'.encode(),
    ],
)
def test_a_word_list_is_read_however_it_was_saved(tmp_path, content):
    (tmp_path / "list").write_bytes(content)
    assert [item.word for item in read_queue(tmp_path / "list")] == ["kesä", "word"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("harvest --min-score 0.1 --json", ["salku"]),
        ("harvest --min-score 0.1 --review -", ["salku"]),
        ("coverage", ["salku", "salun", "salussa"]),
        ("coverage --json", ["salku", "salun", "salussa"]),
    ],
)
def test_what_the_corpus_commands_print_is_a_queue(toy, write, run, command, words):
    corpus = "salku salku salku salun salun salussa kala kalan kalassa alku alun\n" * 400
    write({"corpus.txt": corpus})
    write({"queue": run(toy, *command.split(), "corpus.txt").stdout.encode()})
    rows = read_queue(toy.folder / "queue")
    assert [row.word for row in rows] == words
    assert rows[0].count == 1200 or rows[0].entry == "sal{kØ}u /n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("! Entries.\nLEXICON Root\ntalo /n ;\n", "queue:2: this is LEXC"),
        ('{"unknown": []}\n{"word": "talo"}\n', "queue:2: this is no line of"),
        ('{"unknown": [{"word": 1, "count": 1}]}', "queue:1: this is no line of"),
        ('[\n{"entry": "talo /n"}\n]', "queue:1: this is no line of"),
        ('{"entry": "talo /n", "lem', "queue:1: this is no line of"),
    ],
)
def test_other_output_is_not_mistaken_for_words(tmp_path, text, message):
    (tmp_path / "queue").write_text(text)
    with pytest.raises(LexguessError, match=message):
        read_queue(tmp_path / "queue")


def test_review_files_of_format_1_open_and_are_written_as_they_always_were(toy, write):
    files = {
        "review/decisions.json": '{"format": 1, "words": [\n'
        '{"word": "kesy", "verdict": "skipped"},\n'
        '{"word": "melo", "verdict": "rejected", "entry": "melo /n"}\n]}\n',
        "review/queue.json": '{"format": 1, "title": "a.csv", "words": [\n'
        '{"word": "talo", "entry": "talo /n", "score": 0.5, "forms": "talo", "count": 3}\n]}\n',
    }
    write(files)
    review = Review(Layout(toy.folder))
    decisions = [Decision("kesy", "skipped"), Decision("melo", "rejected", "melo /n")]
    queue = Queue("a.csv", [Queued("talo", "talo /n", 0.5, "talo", 3)])
    assert (list(review.decisions().values()), review.queue()) == (decisions, queue)
    write(dict.fromkeys(files))
    review.decide(decisions)
    review.set_queue(queue)
    assert {name: (toy.folder / name).read_text() for name in files} == files


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps({"format": 2}), "Upgrade lexguess"),
        ('{"format": 1, "words": [\n<<<<<<< HEAD\n', "decisions.json:2: the file is damaged"),
        (json.dumps({"format": 1, "words": [{"word": 1}]}), "no word's record"),
        (json.dumps({"format": 1, "words": [{"word": "a", "verdict": "?"}]}), "the verdict"),
    ],
)
def test_a_later_or_damaged_review_file_is_refused_and_kept(toy, write, text, message):
    write({"review/decisions.json": text})
    with pytest.raises(LexguessError, match=message):
        Review(Layout(toy.folder)).decide([Decision("talo", "skipped")])
    assert (toy.folder / "review/decisions.json").read_text() == text
