import itertools
import random
import zipfile
from xml.etree import ElementTree

import pandas as pd
import pytest

from benchmarks.speller_judges import Hunspell, Ospell
from lexguess import LexguessError
from lexguess.exporting import affix_classes, hunspell
from lexguess.exporting.packages import language_tag
from lexguess.exporting.respelling import Respelling
from lexguess.exporting.words import Words
from lexguess.grammar.entries import Form
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.settings import Spelling
from lexguess.project import workspace_of
from lexguess.workers import unmetered

CASES = "N;NOM N;GEN"


@pytest.fixture
def dictionary_of(english, spellers, tmp_path):
    """Write the Hunspell dictionary of some lists of forms. Return it, and its number of stems."""

    def write(tables):
        listed = [(f"w{n}", Form("+N", form)) for n, forms in enumerate(tables) for form in forms]
        inflector = workspace_of(english).grammar.inflector
        words = Words(Lexemes(), inflector, listed, False, None, unmetered)
        made = hunspell.Hunspell(words, Respelling(Spelling(), ()))
        (tmp_path / "made.aff").write_text(made.aff_text(), encoding="utf-8")
        (tmp_path / "made.dic").write_text(made.dic_text(), encoding="utf-8")
        return Hunspell(tmp_path / "made"), int(made.dic_text().split()[0])

    return write


def strings(longest):
    return ["".join(x) for n in range(longest + 1) for x in itertools.product("abä", repeat=n)]


@pytest.mark.parametrize(("most_suffixes", "most_flags"), [(300, 65_000), (5, 65_000), (5, 20)])
@pytest.mark.parametrize("seed", range(4))
def test_hunspell_accepts_just_the_forms_of_random_tables_among_all_strings(
    seed, most_suffixes, most_flags, dictionary_of, monkeypatch
):
    monkeypatch.setattr(affix_classes, "_MOST_SUFFIXES", most_suffixes)
    monkeypatch.setattr(hunspell, "MOST_FLAGS", most_flags)
    chance, tables = random.Random(seed), []
    for stem in chance.sample(strings(3)[4:], 12):
        prefixes = chance.choice([[""], ["", "b"], chance.sample(strings(2), 6)])
        sizes = (chance.choice([1, 3, 25]) for _ in prefixes)
        ends = (chance.sample(strings(3), size) for size in sizes)
        tables.append(
            [p + stem + end for p, own in zip(prefixes, ends, strict=True) for end in own]
        )
    speller, _ = dictionary_of(tables)
    every = set(strings(8)[1:])
    assert every - speller.flagged(every) == set().union(*tables)


def test_a_word_with_many_prefixes_is_one_stem(dictionary_of):
    prefixes = [person + tense for person in ("ni", "u", "a", "tu") for tense in ("na", "li", "ta")]
    speller, stems = dictionary_of([[p + x for p in prefixes] for x in ("soma", "pika", "lala")])
    assert stems == 3
    assert speller.flagged(["ninasoma", "tutalala", "soma", "nisoma"]) == {"soma", "nisoma"}


def test_signs_that_mean_something_to_hunspell_are_no_trouble(dictionary_of):
    tables = [["mp", "mp0", "mp10"], ["km/h", "km/h:n"], ["no hables", "hables"], ["EU", "EU:n"]]
    speller, _ = dictionary_of([*tables, ["e-mail", "e-mails"], ["esim."], ["#tag", "a\\"]])
    right = [form for table in tables for form in table] + ["e-mails", "esim.", "no, hables!"]
    assert speller.flagged(right) == set()
    assert speller.flagged(["mp1", "mail", "no-hables", "esim"]) == {
        "mp1",
        "mail",
        "no-hables",
        "esim",
    }


def test_vowel_signs_and_joiners_are_parts_of_a_word(dictionary_of):
    speller, _ = dictionary_of([["लड़का", "लड़कों"], ["می\u200cروم", "می\u200cروی"]])
    assert speller.flagged(["लड़कों", "می\u200cروی", "लड़की", "روی"]) == {"लड़की", "روی"}


def test_any_apostrophe_stands_for_the_lexicons_own(learned, spellers):
    project = learned(CASES, "м’яч м’яча", "б’ял б’яла", "дим дима")
    for speller in spellers(project):
        assert speller.flagged(["м’яча", "м'яча", "мʼяча", "мяча"]) == {"мяча"}
        assert speller.suggestions(["мяча"])[0][0] == "м’яча"


def test_the_dotted_capital_goes_with_the_dotted_letter(learned, spellers):
    speller, _ = spellers(learned(CASES, "ırk ırkın", "il ilin", "kız kızın"))
    assert speller.flagged(["Irkın", "İlin", "Ilin"]) == {"Ilin"}


def test_the_spellers_follow_the_settings_for_spelling(learned, spellers):
    project = learned(CASES, "ёж ежа\u0301", "бе\u0301рег бе\u0301рега", "ле\u0301с ле\u0301са")
    settings = '[spelling]\nignore = ["\\u0301"]\nsame = [["е", "ё"]]\n'
    (project.folder / "lexguess.toml").write_text(settings, encoding="utf-8")
    wrong = {"бёрег", "бере\u0301г"}
    for speller in spellers(project):
        assert speller.flagged(["ёж", "еж", "ежа", "ежа\u0301", "берега", *wrong]) == wrong


def test_all_forms_reach_hunspell_only_on_request_but_zhfst_always(english, spellers):
    words = ["cities", "children", "unkindness"]
    assert [s.flagged(words) for s in spellers(english)] == [{"unkindness"}, set()]
    assert [s.flagged([*words, "uncity"]) for s in spellers(english, all=True)] == [{"uncity"}] * 2


def test_zhfst_mends_two_edits_and_letters_that_the_lexicon_lacks(toy, spellers):
    offers = spellers(toy)[1].suggestions(["klaasa", "kalaж", "kaжla", "kesa", "Kesän"])
    assert "kalassa" in offers[0]
    assert "kalan" in offers[1]
    assert [some[0] for some in offers[2:]] == ["kala", "kesä", "kesän"]


@pytest.mark.parametrize("common", ["kala", "kalan"])
def test_a_corpus_puts_its_common_words_first(common, toy, spellers, tmp_path):
    corpus = pd.Series(["kala", "kalan", "kalas", *[common] * 5]).value_counts()
    toy.export("zhfst", tmp_path / "toy.zhfst", corpus=corpus)
    speller = Ospell(tmp_path / "toy.zhfst")
    assert speller.suggestions(["kalam"])[0][0] == common
    assert speller.flagged(["kalas", "alku"]) == {"kalas"}


def test_a_loop_stays_in_zhfst_and_out_of_the_lists(toy, write, spellers):
    root = "LEXICON Root\nal+N+NOM:al # ;\nk Loop ;\n"
    write({"lexc/loop.lexc": root + "LEXICON Loop\nr Loop ;\n+N:0 # ;"})
    flagged = [speller.flagged(["al", "k", "krrr"]) for speller in spellers(toy, all=True)]
    assert flagged == [{"krrr"}, set()]


def test_an_extension_holds_the_dictionary_under_its_language(toy, tmp_path):
    toy.export("hunspell", tmp_path / "R&D <1>.oxt", language="sje_se")
    toy.export("hunspell", tmp_path / "plain.dic")
    with zipfile.ZipFile(tmp_path / "R&D <1>.oxt") as archive:
        for ending in "aff", "dic":
            assert archive.read(f"sje-SE.{ending}") == (tmp_path / f"plain.{ending}").read_bytes()
        settings, description, manifest = (
            ElementTree.fromstring(archive.read(name))
            for name in ("dictionaries.xcu", "description.xml", "META-INF/manifest.xml")
        )
        # LibreOffice refuses a type such as xs:string unless its prefix is declared.
        events = ElementTree.iterparse(archive.open("dictionaries.xcu"), ["start-ns"])
        assert {prefix for _, (prefix, _) in events} == {"oor", "xs"}
    values = [value.text for value in settings.iter("value")]
    assert values == ["%origin%/sje-SE.aff %origin%/sje-SE.dic", "DICT_SPELL", "sje-SE"]
    assert "R&D <1>" in "".join(description.itertext())
    assert "dictionaries.xcu" in manifest[0].attrib.values()


def test_a_language_tag_gets_its_usual_spelling_and_a_name_is_refused():
    assert language_tag("SR-latn-rs-x-ab") == "sr-Latn-RS-x-ab"
    with pytest.raises(LexguessError, match="is no language tag"):
        language_tag("Finnish")
