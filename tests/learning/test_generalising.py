"""What a few tables teach about words that are like none of them. The tables are model-written."""

import csv

import pytest

from lexguess.learning import affixes
from lexguess.learning.grammar import learn_grammar
from lexguess.learning.preparing import prepare_tables
from lexguess.reading.inflection_tables import read_inflection_tables

TURKISH = """\
N;NOM;SG,N;ACC;SG,N;DAT;SG,N;LOC;SG,N;NOM;PL
adam,adamı,adama,adamda,adamlar
zaman,zamanı,zamana,zamanda,zamanlar
alan,alanı,alana,alanda,alanlar
kadın,kadını,kadına,kadında,kadınlar
kız,kızı,kıza,kızda,kızlar
ev,evi,eve,evde,evler
el,eli,ele,elde,eller
dil,dili,dile,dilde,diller
okul,okulu,okula,okulda,okullar
yol,yolu,yola,yolda,yollar
gün,günü,güne,günde,günler
göz,gözü,göze,gözde,gözler
"""
FINNISH = """\
N;NOM;SG,N;GEN;SG,N;INE;SG,N;PRT;SG,N;ESS;SG,N;NOM;PL
talo,talon,talossa,taloa,talona,talot
koulu,koulun,koulussa,koulua,kouluna,koulut
pallo,pallon,pallossa,palloa,pallona,pallot
kukko,kukon,kukossa,kukkoa,kukkona,kukot
lakko,lakon,lakossa,lakkoa,lakkona,lakot
sota,sodan,sodassa,sotaa,sotana,sodat
"""


@pytest.fixture
def grammar(tmp_path):
    """Learn from the text of a file, and write no project."""

    def call(text):
        (tmp_path / "tables.csv").write_text(text, encoding="utf-8")
        tables = read_inflection_tables(tmp_path / "tables.csv")
        return learn_grammar(prepare_tables(tables, complete=False).tables)

    return call


def offered(project, lemma):
    """Return the forms of each candidate of a lemma, the best first."""
    found = project.guess(lemma, lemma=True, top=0)
    return [" ".join(form for _, form in project.inflect(one.entry).forms) for one in found]


def test_harmony_makes_one_class_that_is_right_for_new_words(learn):
    project, summary = learn(TURKISH)
    assert (summary.entry_classes, summary.morphophonemes) == (1, 2)
    assert "Harmony: {ae} is a" in (project.folder / "twolc/rules.twolc").read_text("utf-8")
    assert [offered(project, word)[0] for word in ("kalem", "limon", "üzüm", "hâl")] == [
        "kalem kalemi kaleme kalemde kalemler",
        "limon limonu limona limonda limonlar",
        "üzüm üzümü üzüme üzümde üzümler",
        "hâl hâlı hâla hâlda hâllar",
    ]


def test_a_word_that_breaks_the_harmony_keeps_its_own_vowels(learn, tmp_path, assert_given_back):
    project, summary = learn(TURKISH + "rol,rolü,role,rolde,roller\n")
    assert summary.entry_classes == 2
    assert_given_back(project, tmp_path / "tables.csv")
    assert offered(project, "kol")[0] == "kol kolu kola kolda kollar"


def test_a_spelling_rule_joins_two_sets_of_suffixes(learn):
    stems = {"ы": "рыб ламп карт школ стен роз гор трав", "и": "книг рук мух дорог рек ног щук"}
    rows = (f"{s}а,{s}{end},{s}у\n" for end, own in stems.items() for s in own.split())
    project, summary = learn("N;NOM;SG,N;GEN;SG,N;ACC;SG\n" + "".join(rows))
    assert summary.entry_classes == 1
    assert [offered(project, word)[0].split()[1] for word in ("блоха", "зима")] == ["блохи", "зимы"]


def test_a_repeated_letter_is_one_morphophoneme(grammar):
    rows = (f"{word},{word}{word[-1]}n\n" for word in ["talo", "koulu", "kala", "risti", "nalle"])
    learned = grammar("N;NOM,N;ILL\n" + "".join(rows))
    assert learned.speller.form("levy", learned.classes[0], ("+N+ILL", 0)) == "levyyn"


def test_an_alternation_extends_to_like_letters_and_a_phrase_inflects_its_head(learn):
    project, _ = learn(
        FINNISH + "matto ulos,maton ulos,matossa ulos,mattoa ulos,mattona ulos,matot ulos\n"
    )
    assert "loppu lopun lopussa loppua loppuna loput" in offered(project, "loppu")[:2]
    assert offered(project, "lukko")[0] == "lukko lukon lukossa lukkoa lukkona lukot"
    assert offered(project, "valo ulos")[0].startswith("valo ulos valon ulos valossa ulos")


def test_a_short_stem_is_found_where_the_other_forms_have_it(grammar):
    learned = grammar("V;SG,V;DU,V;PL,V;FUT\nyildeeh,wołdeeh,daałdeeh,yishdah\n")
    assert {text for text, _ in learned.classes[0].prefixes.values()} >= {"woł", "daał"}


def test_homonyms_get_codes_without_numbers(grammar):
    learned = grammar("N;NOM,N;GEN,V;NFIN,V;PRS\nkuusi,kuusen,,\nkuusi,kuuden,,\n,,kuusi,kuusin\n")
    assert {model.code for model in learned.models} == {"kuusi", "kuusi_kuuden", "kuusi_v"}


def test_an_alternation_combines_with_other_prefixes_and_suffixes(german):
    assert "bestinken bestinkt bestank bestunken" in offered(german, "bestinken")


def test_an_alternation_has_one_spelling_whichever_cell_comes_first(grammar):
    learned = grammar("N;NOM,N;GEN,N;PL\nGast,Gastes,Gäste\nLand,Ländes,Lander\n")
    assert [one for one in learned.morphophonemes.variants if "ä" in one] == ["{aä}"]


def test_a_suffix_that_other_words_have_is_no_alternation(grammar):
    learned = grammar(
        "V;NFIN,V;PRS,V;PST;SG,V;PST;PL\nmachen,macht,machte,machten\nreden,redet,redete,redeten\n"
    )
    assert not learned.morphophonemes.variants


def test_every_lemma_gets_a_table_in_each_part_of_speech(learn):
    project, _ = learn(
        "V;NFIN,V;FUT,V;IMP,N;SG,N;PL\nturėti,turėsiu,turėk,,\nmylėti,mylėsiu,mylėk,,\n"
        "norėti,norėsiu,norėk,,\n,,,vynas,vynai\n,,,namas,namai\n"
    )
    for lemma in "gauti", "x", "taksi":
        tables = [project.inflect(one.entry) for one in project.guess(lemma, lemma=True, top=0)]
        assert {tags[:2] for table in tables for tags, _ in table.forms} == {"+V", "+N"}


def test_a_lemma_with_a_new_ending_takes_what_the_classes_do_to_a_shorter_one(learn):
    project, _ = learn("V;NFIN,V;PRS,V;FUT,V;IMP\nturėti,turiu,turėsiu,turėk\n")
    assert offered(project, "gauti")[0].split()[2:] == ["gausiu", "gauk"]


def test_lemmas_that_lack_the_marks_of_their_forms_come_back(learn, tmp_path, assert_given_back):
    tables = {
        "ratio": "ratiō ratiōnis ratiōnem",
        "senator": "senātor senātōris senātōrem",
        "res": "rēs reī rem",
        "vinum": "vīnum vīnī vīnum",
    }
    cells = "N;NOM", "N;GEN", "N;ACC"
    project, _ = learn(
        "".join(
            f"{lemma}\t{form}\t{cell}\n"
            for lemma, forms in tables.items()
            for form, cell in zip(forms.split(), cells, strict=True)
        )
    )
    assert_given_back(project, tmp_path / "tables.csv")
    assert offered(project, "portio")[0] == "portiō portiōnis portiōnem"


def test_sublexicons_and_tags_have_readable_names(learn, monkeypatch):
    monkeypatch.setattr(affixes, "_FLAT_ROWS", 0)
    header = "V;NFIN," + ",".join(f"V;PST;{n};{number}" for number in ("SG", "PL") for n in "123")
    ends = "m", "n", "", "k", "niz", "ler"
    stems = [("gel", "mek", "di"), ("at", "mak", "ti"), ("oku", "r", "ydi"), ("ol", "a", "mi")]
    rows = (",".join([s + base, *(s + past + end for end in ends)]) for s, base, past in stems)
    project, _ = learn("\n".join([header, *rows, ""]))
    with (project.folder / "csv/affixes.csv").open(encoding="utf-8-sig") as file:
        names = [row["ID"] for row in csv.DictReader(file) if row["ID"] and "/" not in row["ID"]]
    assert names
    assert all(name.startswith("Past") and not name[-1].isdigit() for name in names)
    assert '"+PST" = "past"' in (project.folder / "lexguess.toml").read_text("utf-8")
