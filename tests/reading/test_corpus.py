import gzip
import sys
from collections import Counter

import pytest

from lexguess.reading.corpus import read_corpus


def counts(source, alphabet="", **options):
    total = Counter()
    for word, count in read_corpus(str(source), alphabet, **options):
        total[word] += count
    return total


def test_running_text_is_split_into_words_with_their_case(saved):
    text = "»Pää, pa\u0308a\u0308 ja pää!» 1893 — ka\u00adla\nhttps://example.org/a a@example.org"
    assert counts(saved(text)) == {"Pää": 1, "pää": 2, "ja": 1, "kala": 1}


def test_signs_join_words_only_if_the_alphabet_has_them(saved):
    path = saved("linja\u2011auto 'vaa’an' EU:n: 1800-luku Pori–Oulu")
    assert list(counts(path, "-':")) == [
        "linja-auto",
        "vaa'an",
        "EU:n",
        "1800-luku",
        "Pori",
        "Oulu",
    ]
    assert list(counts(path))[:6] == ["linja", "auto", "vaa", "an", "EU", "n"]


def test_a_letter_outside_the_alphabet_does_not_cut_a_word(saved):
    assert counts(saved("crêpe ма\u0304ть"), "crpe") == {"crêpe": 1, "ма\u0304ть": 1}


def test_a_damaged_word_is_left_out_whole(saved):
    assert counts(saved("pää ".encode() + b"k\xe4velee ja")) == {"pää": 1, "ja": 1}


@pytest.mark.parametrize(
    "text",
    [
        '1200\tja\n90\t"\n35\tpää\n2\tword\n',
        "ja\t1200\npää\t35\nword\t2\nunseen\t0\n",
        "   1200 ja\n     90 ,\n     35 pää\n      2 word\n",
        '"ja"\t"1200"\n"pää"\t"35"\n"word"\t"2"\n',
        "ja 1200\npää 35\nword 2",
        "ja 1 200\npää 35\nword 2",
        'word,count\nja,"1,200"\n",",90\npää,35\nword,2\n',
        "My list\n\nSana;Määrä\nja;1\u00a0200\npää;35\nword;2\n",
        "1\tja\t1200\n2\tpää\t35\n3\tword\t2\n",
        "lemma\tform\tyear\tfreq\nx\tja\t1999\t1200\nx\tpää\t1990\t35\nx\tword\t2005\t2\n",
        "ja\t0.012\npää\t3.5e-4\nword\t0.00002\n",
    ],
)
def test_every_layout_of_a_frequency_list_gives_the_counts(saved, text):
    assert counts(saved(text)) == {"ja": 1200, "pää": 35, "word": 2}


def test_a_word_list_counts_each_line_once(saved):
    assert counts(saved("word\npää\n12\npää\n")) == {"word": 1, "pää": 2}


def test_numbered_sentences_are_running_text(saved):
    text = "7\tse on hyvä kala\n12\tse ei ole kala\n"
    assert counts(saved(text))["kala"] == counts(saved(text.replace("\t", " ")))["kala"] == 2


def test_only_the_forms_of_a_tagged_corpus_are_words(saved):
    assert counts(saved("kalan\tkala\tNOUN\nui\tuida\tVERB\n")) == {"kalan": 1, "ui": 1}
    conll = (
        "# text = kalan ui\n1\tkalan\tkala\tN\t_\t_\t2\tx\t_\t_\n2\tui\tuida\tV\t_\t_\t0\tx\t_\t_\n"
    )
    assert counts(saved(conll)) == {"kalan": 1, "ui": 1}


@pytest.mark.parametrize("gap", ["\n", " ", "，"])
def test_no_word_is_cut_where_a_long_corpus_is(saved, gap):
    assert counts(saved(f"päivää{gap}" * 50_000)) == {"päivää": 50_000}


def test_an_endless_word_is_dropped(saved):
    assert counts(saved("alku " + "a" * 400_007 + " loppu")) == {"alku": 1, "loppu": 1}


def test_progress_runs_through_a_gzipped_list(saved):
    path, seen = saved(gzip.compress("3\tpää\r\n".encode("utf-16-le") * 50_000)), []
    assert counts(path, progress=lambda *step: seen.append(step)) == {"pää": 150_000}
    assert seen == sorted(seen)
    assert seen[-1] == (path.stat().st_size,) * 2


def test_the_rarest_word_of_wordfreq_counts_one():
    pytest.importorskip("wordfreq")
    found = counts("wordfreq:vi")
    assert min(found.values()) == 1
    assert found["là"] > 10_000


def test_an_unknown_language_never_gets_a_neighbours_list(faults):
    pytest.importorskip("wordfreq")
    assert 'no list for "fin". Did you mean "fi"?' in faults(counts, "wordfreq:fin")[0][1]


def test_a_missing_package_is_named(faults, monkeypatch):
    monkeypatch.setitem(sys.modules, "wordfreq", None)
    assert "pip install wordfreq" in faults(counts, "wordfreq:fi")[0][1]
