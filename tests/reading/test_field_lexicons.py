import csv
import json
import shutil

import pytest

from lexguess.grammar.settings import Settings
from lexguess.grammar.word_classes import word_class_kind, word_class_tag
from lexguess.reading.corpus import read_corpus
from lexguess.reading.headwords import read_headwords
from lexguess.reading.queues import read_queue

LIFT = """<?xml version="1.0" encoding="UTF-8"?>
<!-- exported -->
<lift version="0.13">
<header><fields><field tag="x"><form lang="en"><text>no word</text></form></field></fields></header>
<entry id="a"><lexical-unit><form lang="en-fonipa"><text>frɒg</text></form>
  <form lang="en"><text>fr<span>o</span>g</text></form></lexical-unit>
  <variant><form lang="en"><text>frogge</text></form></variant>
  <sense><grammatical-info value="Noun"><trait name="Noun-infl-class" value="1"/></grammatical-info>
    <gloss lang="en"><text>amphibian</text></gloss><gloss lang="fi"><text>sammakko</text></gloss>
    <reversal><grammatical-info value="Verb"/></reversal>
    <example><form lang="en"><text>A frog.</text></form></example></sense>
  <sense><gloss lang="en"><text>part of a hoof</text></gloss></sense></entry>
<entry><lexical-unit><form lang="en"><text>jum</text></form></lexical-unit>
  <citation><form lang="en"><text>jump</text></form></citation>
  <sense><grammatical-info value="Verb"/><gloss lang="en"><text>leap</text></gloss></sense>
  <sense><grammatical-info value="Noun"/>
    <definition><form lang="en"><text>a leap</text></form></definition></sense></entry>
<entry><lexical-unit><form lang="en"><text>s</text></form></lexical-unit>
  <trait name="morph-type" value="suffix"/></entry>
<entry dateDeleted="2020"><lexical-unit><form lang="en"><text>gone</text></form></lexical-unit>
</entry></lift>
"""
TOOLBOX = r"""\_sh v3.0  400  MDF 4.0

\lx frog
\ps Noun
\pd 1
\sn 1
\gn sammakko
\ge amphibian
\xv A frog.
\sn 2
\ge part_of a
hoof

\lx jum
\lc jump
\ps Verb
\ge leap
\ps Noun
\de a leap

\lx -s
\ps sfx
"""
BOTH = pytest.mark.parametrize("text", [LIFT, TOOLBOX], ids=["lift", "toolbox"])


@pytest.fixture
def project(english, tmp_path):
    return shutil.copytree(english.folder, tmp_path / "p")


@BOTH
def test_a_dictionary_gives_each_word_in_each_part_of_speech(saved, text):
    assert [(row.word, row.pos, row.gloss) for row in read_queue(saved(text))] == [
        ("frog", "Noun", "amphibian; part of a hoof"),
        ("jump", "Verb", "leap"),
        ("jump", "Noun", "a leap"),
    ]
    assert list(read_corpus(str(saved(text)), "")) == [("frog", 1), ("jump", 1)]


@BOTH
def test_a_dictionary_is_a_headword_list_with_its_classes(saved, faults, text):
    listed = [(one.word, one.code, one.pos) for one in read_headwords(saved(text))]
    assert listed == [("frog", "1", "noun"), ("jump", "", "verb"), ("jump", "", "noun")]
    other = saved(text.replace("Noun-infl-class", "decl").replace("\\pd", "\\decl"))
    assert [read_headwords(other, class_column=c)[0].code for c in (None, "decl")] == ["", "1"]
    assert 'no entry has a field "dec"' in faults(read_headwords, other, class_column="dec")[0][1]


def test_a_broken_or_empty_dictionary_is_an_error(saved, faults):
    assert faults(read_queue, saved(LIFT.replace("</variant>", "")))[0][0] == 12
    assert faults(read_queue, saved("\\lx frog\n\\lx jump \\ps v\n"))[0][0] == 2
    for empty in "<lift/>", "\\_sh v3.0\n\\tx A frog.\n":
        assert "the dictionary has no words" in faults(read_queue, saved(empty))[0][1]


@pytest.mark.parametrize(
    ("label", "tag"),
    [
        *[(label, "+N") for label in ("n", "N.", "Noun", "plural noun", "substantiivi")],
        *[(label, "<vblex>") for label in ("v", "vt", "v.tr.", "Transitive verb")],
        ("Ideophone", "+IDEO"),
        *[(label, None) for label in ("", "adv", "n, v", "interjection")],
    ],
)
def test_a_part_of_speech_finds_the_tag_that_the_grammar_has_for_it(label, tag):
    names = {"+IDEO": "ideophone", "+PL": "plural"}
    settings = Settings(tag_names=names, parts_of_speech={"/n": ("substantiivi",)})
    assert word_class_tag(label, {"+N", "<vblex>", "+IDEO", "+PL"}, settings) == tag
    assert word_class_kind(label, settings) == ("/n" if tag == "+N" else None)


def test_a_harvest_keeps_to_the_part_of_speech_and_shows_the_gloss(saved, run, project):
    lemmas = saved("\\lx frog\n\\ps V\n\\ge undo\n\\lx blick\n\\ps N\n\\ge thing\n", "x.sfm")
    corpus, review = saved("frogs blicked blicking", "text.txt"), project / "review.csv"
    arguments = "harvest", corpus, "--lemmas", lemmas, "--review", review
    done = run(project, *arguments, "-o", "out.lexc", "--json")
    found = {row["lemma"]: row for row in map(json.loads, done.stdout.splitlines())}
    assert (found["frog"]["gloss"], found["blick"]["forms"]) == ("undo", [])
    assert "! blick 'thing' " in (project / "out.lexc").read_text()
    review.write_text(review.read_text().replace("undo", "unravel"))
    run(project, *arguments)
    rows = csv.DictReader(review.read_text().splitlines())
    assert {row["lemma"]: row["gloss"] for row in rows} == {"frog": "unravel", "blick": "thing"}


def test_a_queue_saves_each_part_of_speech_with_its_gloss(saved, run, project):
    queue = saved(LIFT.replace("jump", "blick"), "x.lift")
    run(project, "ask", "--queue", queue, stdin=":accept\n" * 3)
    lines = (project / "lexc" / "accepted.lexc").read_text().splitlines()
    assert sorted(line.partition(" ; ! ")[2] for line in lines if " ; ! " in line) == [
        "blick 'a leap'",
        "blick 'leap'",
        "frog 'amphibian; part of a hoof'",
    ]
