import bz2
import json
import lzma
from collections import Counter

import pytest

from lexguess.reading.corpus import corpus_state, read_corpus
from lexguess.reading.queues import read_queue
from lexguess.reading.text import read_text

SENTENCES = ["The dog barks at night", "Dogs barked, still", 'Do "cats bark', "Yes"] * 3
WIKI = (
    '<doc id="1" url="https://xx.wikipedia.org/wiki?curid=1" title="Cat">\nCat\n\n'
    "Cats chase boxes &amp; dogs.\n</doc>\n"
)
FREQUENCIES = "dog,1200\ndogs,300\nbark,45\nbarked,12\nbarking,7\ncat,15000\ncats,2300\n"


def counts(source, **options):
    total = Counter()
    for word, count in read_corpus(str(source), "", **options):
        total[word] += count
    return total


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("client_id\tpath\tsentence\tup_votes\n", "a{n}f3c\tvoice_{n}.mp3\t{text}\t2"),
        ("", "a{n}f3c\tvoice_{n}.mp3\t{text}\t2\t0"),
        ("", "utterance\tS1\t00:00:{n:02}.200\t00:00:{n:02}.900\t{text}"),
        ("", "text\t\t00:00:{n:02}.200\t{n}.2\t00:00:{n:02}.900\t{n}.9\t{text}\tstory.eaf"),
        ('"#file:///story.eaf"\nExported\ttoday\n\n', "ref\tA\t{n}.2\t{n}.9\t{text}"),
        ("", "ref tier\tSpeaker A\t{n}.2\t{n}.9\t{text}"),
        ("Nummer\tSprache\tSatz\n", "{n}\teng\t{text}"),
        ("id\tsentence\ttranslation\n", "{n}\t{text}\tse on ihan toista kieltä"),
        ("id,speaker,line\n", '{n},A,"{quoted}"'),
        ("id,speaker,text,date\n", '{n},A,"{quoted}",1 May 2020'),
        ("", '"utterance";"S1";00:00:{n:02}.200;"{quoted}"'),
    ],
)
def test_sentences_are_found_in_any_column(saved, header, row):
    rows = (row.format(n=n, text=s, quoted=s.replace('"', '""')) for n, s in enumerate(SENTENCES))
    assert counts(saved(header + "\n".join(rows))) == counts(saved("\n".join(SENTENCES)))


@pytest.mark.parametrize(
    "text",
    [
        "kala\t7\ta fish of any kind\ntalo\t2\ta house or a farm\n",
        "word\tcount\tsentence\nkala\t7\tse on kala\ntalo\t2\tse on talo\n",
        "text,count\nkala,7\ntalo,2\n",
    ],
)
def test_a_gloss_or_an_example_beside_a_count_is_not_the_text(saved, text):
    assert counts(saved(text)) == {"kala": 7, "talo": 2}


@pytest.mark.parametrize("times", ["00:00:0{0}.0\t00:00:0{0}.5", "{0}000\t{0}500"])
def test_a_tier_of_single_words_is_found_by_its_times(saved, times):
    rows = (f"words\tA\t{times.format(n)}\t{word}\n" for n, word in enumerate(["kala", "ui"] * 2))
    assert counts(saved("Tier\tWho\tFrom\tTo\tWhat\n" + "".join(rows))) == {"kala": 2, "ui": 2}


def test_prose_with_commas_is_no_table(saved):
    text = "Text, said she\nis good, he said\nor not, maybe\n"
    assert counts(saved(text)) == Counter(text.replace(",", "").split())


def test_a_range_of_conllu_is_one_token_and_an_empty_node_none(saved):
    rows = ["1\tCats", "2-3\tcannot", "2\tcan", "3\tnot", "4\tfly", "4.1\tfly", "5\t."]
    sentence = "# text = Cats cannot fly.\n" + "".join(row + "\t_" * 8 + "\n" for row in rows)
    assert counts(saved(sentence)) == {"Cats": 1, "cannot": 1, "fly": 1}
    plain = "1\tWe" + "\t_" * 8 + "\n2\tcan" + "\t_" * 8 + "\n"
    many = counts(saved(f"{sentence}\n{plain}\n" * 2000))
    assert many == dict.fromkeys(["Cats", "cannot", "fly", "We", "can"], 2000)


@pytest.mark.parametrize("pack", [bytes, bz2.compress, lzma.compress])
def test_wikiextractor_gives_its_text_alone_however_it_is_packed(saved, pack):
    words = ["Cat", "Cats", "chase", "boxes", "dogs"]
    assert counts(saved(pack(WIKI.encode()))) == dict.fromkeys(words, 1)
    assert counts(saved(pack(WIKI.encode() * 2000) * 2)) == dict.fromkeys(words, 4000)


@pytest.mark.parametrize(("pack", "kind"), [(bz2.compress, "bzip2"), (lzma.compress, "xz")])
def test_a_damaged_archive_is_an_error(saved, faults, pack, kind):
    data = pack(WIKI.encode())
    assert read_text(saved(data)) == WIKI
    for damaged in data[:-9], data[:30] + b"garbage" + data[30:]:
        assert f"the {kind} archive is damaged" in faults(counts, saved(damaged))[0][1]


def test_json_lines_give_their_field_text(saved):
    short = {"id": "1", "title": "Kala", "text": "Kala\nPäivässä kalaa.\ntalossa"}
    long = {"text": '&lt;a href="x"&gt;pää&lt;/a&gt;\n' * 9000, "url": "kala"}
    found = counts(saved("\n".join(map(json.dumps, [short, long, {"text": ""}]))))
    assert found == {"Kala": 1, "Päivässä": 1, "kalaa": 1, "talossa": 1, "pää": 9000}
    assert counts(saved(json.dumps([short, long], indent=2))) == found


@pytest.mark.parametrize("line", ['{"text": "cut sh', '{"title": "Kala"}', '{"text": 1}'])
def test_a_json_line_without_text_is_an_error_there(saved, faults, line):
    assert [number for number, _ in faults(counts, saved(f'{{"text": "a"}}\n{line}\n'))] == [2]


@pytest.mark.parametrize(
    "text",
    [
        f"word,count\n{FREQUENCIES}Total,18864\n",
        f"word,count\nTOTAL,18864\n{FREQUENCIES}",
        f"{FREQUENCIES}\nYhteensä,18864\n,\n",
        f"{FREQUENCIES}Grand Total,20000\n".replace(",", "\t"),
        f"{FREQUENCIES}total,18864\n".replace(",", " "),
    ],
)
def test_a_total_is_no_word(saved, text):
    listed = {word: int(n) for word, n in (line.split(",") for line in FREQUENCIES.split())}
    assert counts(saved(text)) == listed
    assert {row.word: row.count for row in read_queue(saved(text))} == listed


def test_a_total_may_have_a_note_below_it(saved):
    assert "Total" not in counts(saved(f"{FREQUENCIES}Total,18864\n\nPreliminary\n"))


@pytest.mark.parametrize(("word", "count"), [("total", 20000), ("Total", 9), ("the", 18864)])
def test_a_word_that_only_looks_like_a_total_is_counted(saved, word, count):
    assert counts(saved(f"{FREQUENCIES}{word},{count}\n"))[word] == count


def test_each_file_of_a_folder_is_read_in_its_own_way(saved, tmp_path):
    (tmp_path / "AA").mkdir()
    (tmp_path / "AA" / "loop").symlink_to(tmp_path)
    saved(bz2.compress(WIKI.encode()), "AA/wiki_00.bz2")
    saved("dogs pää".encode("utf-16"), "a.txt")
    saved("dogs\t5\ncats\t2\n", "b.tsv")
    for name in ".hidden", "a.txt~", "empty":
        saved("" if name == "empty" else "spare", name)
    pdf, skipped, steps = saved(b"%PDF-1.4 spare", "scan.pdf"), [], []
    found = counts(tmp_path, skipped=skipped, progress=lambda *step: steps.append(step))
    assert (found["dogs"], found["pää"], found["spare"], skipped) == (7, 1, 0, [pdf])
    assert steps == sorted(steps)


def test_a_folder_changes_with_any_of_its_files(saved, tmp_path):
    first, states = saved("cat", "a.txt"), []
    for change in lambda: None, lambda: saved("dog", "b"), lambda: saved("cats", "b"), first.unlink:
        change()
        states.append(corpus_state(str(tmp_path)))
    assert len(set(states)) == 4
    assert corpus_state(str(tmp_path)) == states[-1]


def test_the_index_of_a_folder_follows_its_files(toy, tmp_path_factory):
    folder = tmp_path_factory.mktemp("texts")
    (folder / "a.txt").write_text("one two")
    assert toy.coverage(folder).tokens == 2
    (folder / "b.txt").write_text("three")
    assert toy.coverage(folder).tokens == 3
    (folder / "a.txt").unlink()
    assert toy.coverage(folder).tokens == 1
