"""A learned project gives back its tables, whatever they are like."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexguess import Project
from lexguess.learning import affixes, rules
from lexguess.operations.learning import learn_project
from lexguess.reading.writing import csv_text

KINDS = {
    "prefixes that replace the lemma's": "N;SG,N;PL\nkitabu,vitabu\nmtoto,watoto\nmti,miti\n",
    "a root with vowel patterns": "V;PST,V;PRS,V;PTCP\nkiteb,jikteb,miktub\nqatel,joqtol,maqtul\n",
    "variants, gaps and several words": """\
V;NFIN,V;PST,V;NEG
dream,dreamt / dreamed,do not dream
walk,,do not walk
walk out,walked out,-
""",
    "homonyms": "N;SG,N;PL\nBank,Bänke\nBank,Banken\n",
    "signs that mean something to HFST": """\
N;SG,N;PL
a0b,a%bs
END,ENDs!
Øl,Øl's
x{y},x{y}s
a:b,a<b>#
ε-δ,ε+δ
""",
    "combining marks and other scripts": "N;SG,N;PL\nłį́į́ʼ,łį́ʼké\nсон,сны\nكتاب,كتب\n猫,猫たち\n",
}


def test_stem_changes_circumfixes_and_a_listed_word_come_back(
    german, german_tables, assert_given_back
):
    assert_given_back(german, german_tables)
    assert german.analyze("gesungen") == ["singen+V+PTCP"]
    assert german.analyze("gewar") == german.analyze("gebesucht") == []


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_table_comes_back(kind, learn, tmp_path, assert_given_back):
    project, _ = learn(KINDS[kind])
    assert_given_back(project, tmp_path / "tables.csv")


def test_the_layout_for_large_grammars_gives_the_same_forms(
    german_tables, tmp_path, monkeypatch, assert_given_back
):
    monkeypatch.setattr(rules, "_OWN_RULES", 0)
    monkeypatch.setattr(affixes, "_NAMED_PREFIXES", 0)
    monkeypatch.setattr(affixes, "_FLAT_ROWS", 0)
    project = Project.learn(tmp_path, german_tables)
    assert "The changes that {^2} calls for" in (tmp_path / "twolc/rules.twolc").read_text(
        encoding="utf-8"
    )
    assert "R.GROUP.1 R.PREFIX.1" in (tmp_path / "csv/affixes.csv").read_text(encoding="utf-8")
    assert_given_back(project, german_tables)


_PIECE = st.text("abi", max_size=2)
_WORD = st.tuples(
    st.text("abik", min_size=1, max_size=3),
    st.text("abit", max_size=2),
    st.lists(st.tuples(_PIECE, _PIECE, _PIECE), min_size=3, max_size=3),
)


@settings(max_examples=3)
@given(words=st.lists(_WORD, min_size=12, max_size=12, unique_by=lambda word: word[:2]))
def test_random_tables_come_back(words, tmp_path_factory, assert_given_back):
    folder = tmp_path_factory.mktemp("random")
    rows = [[f"{a}{x}{b}{y}{c}" for a, b, c in forms] for x, y, forms in words]
    (folder / "t.csv").write_text(csv_text(["N;SG", "N;DU", "N;PL"], rows), encoding="utf-8")
    assert_given_back(Project.learn(folder / "out", folder / "t.csv"), folder / "t.csv")


@pytest.mark.parametrize("name", ["unimorph/mlt.tsv.gz", "wiktionary/de-nouns.train.tsv.gz"])
def test_published_tables_come_back(name, data, tmp_path, assert_given_back):
    summary = learn_project(data / name, tmp_path, False, False, None)
    assert len(summary.listed) < 0.02 * summary.tables
    assert_given_back(Project(tmp_path), data / name)
