"""A new phrase inflects its head and keeps the rest. The tables are model-written."""

import pytest

from lexguess import LexguessError, Project

VERBS = """\
V;NFIN,V;PRS;1;SG,V;PST;3;SG
ajaa,ajan,ajoi
ottaa,otan,otti
sanoa,sanon,sanoi
puhua,puhun,puhui
ottaa huomioon,otan huomioon,otti huomioon
"""


@pytest.fixture(scope="module")
def verbs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("phrases")
    (folder / "verbs.csv").write_text(VERBS, encoding="utf-8")
    return Project.learn(folder / "out", folder / "verbs.csv")


def first_table(project, word, lemma=False):
    entry = project.guess(word, lemma=lemma)[0].entry
    return [form for _, form in project.inflect(entry).forms]


def test_a_known_head_keeps_its_class(verbs):
    forms = ["ajaa karille", "ajan karille", "ajoi karille"]
    assert first_table(verbs, "ajaa karille", lemma=True) == forms
    assert first_table(verbs, "ajoi karille") == forms


def test_a_new_head_is_guessed_before_several_words(verbs):
    assert first_table(verbs, "katsoa ylös päin", lemma=True)[2] == "katsoi ylös päin"


def test_a_saved_phrase_is_in_the_built_transducers(verbs):
    (verbs.folder / "lexc").mkdir(exist_ok=True)
    (verbs.folder / "lexc/own.lexc").write_text("sano{%#}% irti sanoa/v ;\n", encoding="utf-8")
    verbs.build()
    assert verbs.generate("sanoa irti+V+PST+3+SG") == ["sanoi irti"]
    assert verbs.generate("sanoa+V+PST+3+SG") == ["sanoi"]


def test_a_mark_inside_a_word_is_refused(verbs):
    with pytest.raises(LexguessError, match="between a stem and a space"):
        verbs.inflect("aj{#}karille ajaa/v")


def test_phrases_that_inflect_at_their_end_teach_that(learn):
    rows = (f"{x} kardan,{x} kardam,{x} kard\n" for x in ("kar", "fekr", "baz"))
    project, _ = learn("V;NFIN,V;1,V;3\ndidan,didam,did\n" + "".join(rows))
    assert first_table(project, "neshan dadan", lemma=True)[1] == "neshan dadam"
