"""Free compounds, derivations and numbers, on the toy grammar."""

import shutil

import pytest

from benchmarks.speller_judges import Ospell
from lexguess import Project

TABLE = "csv/word-formation.csv"
HEADER = "KIND,FROM,TAGS,FORM,SUFFIX,FEAT,WEIGHT,STYLE\n"
FREE = {
    "lexguess.toml": '[compounds]\nfree = true\nnever_joined = ["aa"]\n',
    TABLE: HEADER
    + "first,,N+NOM,<?+ (0:%-)>,,,,\n"
    + "first,,N+GEN,,,,1,\n"
    + "first,,V+INF,,,,,odd\n"
    + "first,Numbers,NOM,<?+ 0:%->,,,,\n"
    + "last,,N*,,,,,\n"
    + "word,Numbers,,,,,,\n"
    + "derived,,V+1SG,<?+ n:0>,ri /n,DER,,\n",
    "lexc/numbers.lexc": (
        "LEXICON Numbers\n1 More ;\n2 More ;\n"
        "LEXICON More\nNumbers ;\n+NUM+NOM:0 # ;\n+NUM+GEN:%:n # ;\n"
    ),
    "csv/more-headwords.csv": "headword,class\nkesäkala,1\nmurua,V02\nmururi,1\n",
}


@pytest.fixture(scope="module")
def _built_free(_built_toy, tmp_path_factory):
    folder = shutil.copytree(_built_toy, tmp_path_factory.mktemp("free"), dirs_exist_ok=True)
    (folder / "lexc").mkdir(exist_ok=True)
    for name, text in FREE.items():
        (folder / name).write_text(text, encoding="utf-8")
    Project(folder).build()
    return folder


@pytest.fixture
def toy(_built_free, tmp_path):
    return Project(shutil.copytree(_built_free, tmp_path / "free"))


def test_first_parts_stand_as_written_and_the_last_as_its_lemma(toy):
    assert toy.analyze("alunkalassa") == ["alun#kala+N+INE"]
    assert toy.generate("kalan#alku+N+GEN") == ["kalanalun"]


def test_each_part_has_its_own_harmony(toy):
    assert toy.analyze("kalakesässä") == ["kala#kesä+N+INE"]
    assert toy.analyze("kalakesässa") == []


@pytest.mark.parametrize("word", ["kalassakala", "kalasanon", "sanoakala", "kala-", "kala1"])
def test_only_the_forms_that_a_row_names_are_parts(toy, word):
    assert toy.analyze(word) == []


def test_letters_that_never_meet_need_a_hyphen(toy):
    assert toy.analyze("kala-alku") == ["kala-#alku+N+NOM"]
    assert toy.analyze("kalaalku") == []


def test_a_listed_word_comes_first_and_fewer_parts_before_more(toy):
    assert toy.analyze("kesäkala") == ["kesäkala+N+NOM", "kesä#kala+N+NOM"]
    assert toy.analyze("kesäkalakesä") == ["kesäkala#kesä+N+NOM", "kesä#kala#kesä+N+NOM"]


def test_a_derived_word_has_its_own_lemma_and_compounds(toy):
    assert toy.analyze("sanorin") == ["sanori+N+GEN+DER"]
    assert toy.analyze("kalasanori") == ["kala#sanori+N+NOM+DER"]
    assert toy.analyze("sanorikala") == ["sanori#kala+N+NOM"]


def test_a_listed_lemma_is_not_derived_too(toy):
    assert toy.analyze("mururi") == ["mururi+N+NOM"]


def test_the_words_of_a_sublexicon_stand_alone_and_as_first_parts(toy):
    assert toy.analyze("121:n") == ["121+NUM+GEN"]
    assert toy.analyze("12-kalan") == ["12-#kala+N+GEN"]


def test_a_row_with_a_style_needs_it(toy, write):
    write({"lexguess.toml": 'styles = ["odd"]\n' + FREE["lexguess.toml"]})
    assert toy.analyze("sanoakala") == ["sanoa#kala+N+NOM"]


def test_a_row_takes_only_the_lemmas_that_it_names(toy, write):
    rows = "first,<? ? l ?>,N+GEN,,,\nlast,<k ?+>,N*,,,\nderived,<s ?+>,V+1SG,<?+ n:0>,ri /n,DER\n"
    write({TABLE: "KIND,LEMMA,TAGS,FORM,SUFFIX,FEAT\n" + rows, "lexc/numbers.lexc": None})
    assert toy.analyze("kalankesässä") == ["kalan#kesä+N+INE"]
    assert toy.analyze("alunkesä") == toy.analyze("kalanalku") == []
    # A derived word passes, whatever its lemma.
    assert toy.analyze("sanorinsanori") == ["sanorin#sanori+N+NOM+DER"]


@pytest.mark.parametrize(
    ("lemma", "message"),
    [("<Voo+>", "LEMMA: "), ("<?+ n:0>", "LEMMA: it only chooses"), ("<a - a>", "matches nothing")],
)
def test_a_faulty_lemma_is_named_by_its_line(write, faults, lemma, message):
    write({TABLE: f"KIND,LEMMA\nfirst,\nlast,{lemma}\n", "lexc/numbers.lexc": None})
    (fault,) = [fault for fault in faults() if fault.startswith(f"{TABLE}:3: ")]
    assert message in fault


def test_without_the_setting_the_table_does_nothing(toy, write):
    write({"lexguess.toml": "[compounds]\n"})
    assert [toy.analyze(word) for word in ("kalakesä", "12", "sanori")] == [[], [], []]
    assert toy.analyze("kesäkala") == ["kesäkala+N+NOM"]


def test_plain_hfst_lookup_gives_the_compounds(toy, hfst_tool):
    found = hfst_tool("hfst-lookup", "-q", toy.folder / "build/analyzer.fst", stdin="alunkala\n")
    assert found.stdout.split() == ["alunkala", "alun#kala+N+NOM", "101.000000"]


def test_a_free_compound_is_still_offered_an_entry(toy, tmp_path):
    first = toy.guess("kalanalku", top=1)[0]
    assert (str(first.entry), first.known) == ("kalanal{kØ}u /n", False)
    corpus = tmp_path / "text.txt"
    corpus.write_text("kalanalku kalanalun kalanalussa kala kalan kalassa\n" * 30, "utf-8")
    assert [one.lemma for one in toy.harvest(corpus, min_score=0)] == ["kalanalku"]
    assert toy.coverage(corpus).unknown == ()


def test_a_new_entry_compounds_at_once(toy, write):
    write({"lexc/new.lexc": "LEXICON Root\nmeri /n ;\n"})
    assert toy.analyze("kalamerissä") == ["kala#meri+N+INE"]
    assert toy.generate("meri#kala+N+GEN") == ["merikalan"]


def test_the_zhfst_speller_knows_the_free_words(toy, tmp_path):
    if not shutil.which("hfst-ospell"):
        pytest.skip("hfst-ospell is not installed (Debian: hfst-ospell)")
    (tmp_path / "text.txt").write_text("kala kalan", encoding="utf-8")
    toy.export("zhfst", tmp_path / "toy.zhfst", corpus=tmp_path / "text.txt")
    words = ["kala", "alunkalassa", "sanorin", "12:n", "kalaalku"]
    assert Ospell(tmp_path / "toy.zhfst").flagged(words) == {"kalaalku"}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("frist,,N+NOM", 'KIND: "frist" is none of first, last, derived, word. Did you mean'),
        ("first,,N+NOMM", "TAGS: no word has the tag +NOMM. Did you mean"),
        ("first,Numbres", 'FROM: no sublexicon is called "Numbres". Did you mean'),
        ("first,,,<Voo+>", "FORM: "),
        ("first,,,<?+> 2", 'FORM: the "<" is not closed'),
        ("first,,,,ri /n", "SUFFIX: only a row of the kind derived has one"),
        ("derived,,V+1SG,,ri /n", "FEAT: a derived word needs a tag"),
        ("derived,,V+1SG,,ri /x,DER", "SUFFIX: no entry class is called"),
        ("word", "FROM: name the LEXICON"),
        ("last,,N*,<?+ n:0>", "FORM: a row of the kind last only chooses forms"),
    ],
)
def test_a_faulty_row_is_named_by_its_line(append, faults, row, message):
    append(TABLE, row)
    (fault,) = faults()
    assert fault.startswith(f"{TABLE}:9: ")
    assert message in fault


def test_the_setting_needs_its_table(write, faults):
    write({TABLE: None, "lexc/numbers.lexc": None})
    (fault,) = faults()
    assert fault.startswith("lexguess.toml:1: ")
    assert "free needs a table in csv/ whose name ends in word-formation.csv" in fault


def test_the_table_may_be_saved_as_a_spreadsheet_saves_it(toy, write):
    write({TABLE: FREE[TABLE].replace(",", ";").replace("\n", "\r\n").encode("utf-16")})
    assert toy.analyze("alunsanori") == ["alun#sanori+N+NOM+DER"]
