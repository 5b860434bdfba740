"""Apertium's monodix, with lttoolbox as the judge."""

import json
import re
import shutil
from contextlib import chdir
from pathlib import Path

import pytest
from click.testing import CliRunner

from benchmarks.monodix import lt_analyses
from lexguess import LexguessError, Project
from lexguess.cli import lexguess
from lexguess.dix.reader import read_dix

TOY = (Path(__file__).parent / "toy.dix").read_text(encoding="utf-8")
needs_lttoolbox = pytest.mark.skipif(not shutil.which("lt-comp"), reason="needs lttoolbox-dev")


@pytest.fixture(scope="module")
def _checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("monodix")
    (folder / "apertium-xxx.xxx.dix").write_text(TOY, encoding="utf-8")
    with chdir(folder):
        Project.adopt("project", checkout=".").build()
    return folder


@pytest.fixture
def project(_checkout, tmp_path):
    return Project(shutil.copytree(_checkout, tmp_path / "xxx") / "project")


@pytest.fixture
def dix(project):
    return project.folder.parent / "apertium-xxx.xxx.dix"


def run(project, *arguments, stdin=None):
    result = CliRunner().invoke(lexguess, ["-C", *map(str, (project.folder, *arguments))], stdin)
    assert result.exit_code == 0, (result.output, result.exception)
    return result.stdout


def wait(project, *lines):
    (project.folder / "lexc/new.lexc").write_text("\n".join([*lines, ""]), encoding="utf-8")


@needs_lttoolbox
def test_the_analyses_are_those_of_lt_proc(project, dix):
    words = "cats babies babys babyz colors colours bake'em baketh unkind unred uncat of o hens"
    words = [*words.split(), "wakes up", "ice caps", "Rome", "10", "7.50", "4th", "04"]
    expected = lt_analyses(dix, dix.parent, words)
    assert {word: set(project.analyze(word)) for word in words} == expected
    assert sum(map(bool, expected.values())) == 14


def test_generation_and_tables_obey_the_restrictions(project):
    assert project.generate("baby<n><pl>") == ["babies"]
    assert project.generate("of<pr>") == ["o"]
    assert project.generate("colour<n><sg>") == []
    assert [form for _, form in project.inflect("like bak/e__vblex").forms] == [
        "like",
        "likes",
        "liked",
    ]
    assert ("<vblex><inf>+they<prn>", "like'em") in project.inflect(
        "like bak/e__vblex", all=True
    ).forms


def test_a_guess_is_an_entry_for_programs_and_an_element_for_people(project):
    assert project.guess("cities")[0].entry == "city:cit bab/y__n"
    assert project.analyze("cities", guess=True)[0] == "city<n><pl>"
    assert "self:sel wol/f__n" in [candidate.entry for candidate in project.guess("selves")]
    element = '<e lm="true"><par n="un"/><i>true</i><par n="kind__adj"/></e>'
    assert element in run(project, "guess", "untrue", "--tags", "<neg>")
    assert project.inflect(element).entry == "true:true kind__adj"
    assert [form for _, form in project.inflect("true ~+kind__adj").forms] == ["true"]
    with pytest.raises(LexguessError, match='"city" does not fit wol/f__n'):
        project.inflect("city wol/f__n")


def test_an_accepted_entry_is_known_at_once_with_its_own_prefixes_only(project):
    wait(project, "true:true kind__adj ;", "city:cit bab/y__n ;", "gone no__such ;")
    assert project.analyze("untrue") == ["un<neg>+true<adj>"]
    assert (project.analyze("citys"), project.analyze("uncity")) == (["city<n><pl>"], [])
    assert project.generate("city<n><pl>") == ["cities"]
    assert any("no__such" in fault.message for fault in project.check())


def test_a_harvest_is_elements_to_paste_but_lexc_in_the_project(project, tmp_path):
    (corpus := tmp_path / "text.txt").write_text("city cities cat cats dog dogs\n" * 9)
    for name in tmp_path / "new.xml", project.folder / "lexc/new.lexc":
        run(project, "harvest", corpus, "--min-score", "0", "-o", name)
    pasted = (tmp_path / "new.xml").read_text()
    assert '<e lm="city"><i>cit</i><par n="bab/y__n"/></e> <!-- city ' in pasted
    assert project.analyze("cities") == ["city<n><pl>"]
    assert json.loads(run(project, "coverage", corpus, "--json"))["unknown"] == []


def test_the_other_commands_work(project, dix, tmp_path):
    (listed := tmp_path / "list.csv").write_text("headword,class\nlady,bab/y__n\nox,bab/y__n\n")
    assert '<e lm="lady"><i>lad</i><par n="bab/y__n"/></e>' in run(project, "convert", listed)
    assert project.explain("babies").paths[0].rows[-1].line == 20
    assert project.explain("city:cit bab/y__n", tags="<n><pl>").paths[0].form == "cities"
    assert json.loads(run(project, "evaluate", dix, "--json"))
    assert project.ask("cities", lambda form: form.form in ("city", "cities"), save=True)
    assert json.loads(run(project, "adopt", "--again", "--json"))["lexicons"] == {
        "main": 14,
        "final": 1,
    }
    run(project, "export", "forms", "-o", tmp_path / "forms.tsv")
    rows = {"city\tcities\tn;pl", "kind\tunkind\tun;neg;adj", "wake up\twakes up\tvblex;p3"}
    assert rows < set((tmp_path / "forms.tsv").read_text().splitlines())
    assert '"<vblex>" = "Verb"' in (project.folder / "lexguess.toml").read_text()


@needs_lttoolbox
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_apply_only_adds_lines_in_the_layout_of_their_neighbours(project, dix, end):
    dix.write_bytes(TOY.replace("\n", end).encode())
    new = [
        "fly:fl bab/y__n ; ! fly 'a--b'",
        "cow cat__n ;",
        "like bak/e__vblex ;",
        "hot kind__adj ;",
    ]
    wait(project, *new)
    assert [entry.line for entry in project.apply()] == [52, 54, 63, 69]
    expected = TOY
    for before, line in {
        '    <e lm="dog">': '    <e lm="cow">      <i>cow</i><par n="cat__n" /></e>',
        '    <e lm="ice cap">': '    <e lm="fly">      <i>fl</i><par n="bab/y__n" /></e>'
        " <!-- fly 'a- -b' -->",
        '    <e lm="wake up">': '    <e lm="like">\n      <i>lik</i>\n'
        '      <par n="bak/e__vblex"/>\n    </e>',
        '    <e lm="kind">': '    <e lm="hot"><par n="un"/><i>hot</i><par n="kind__adj"/></e>',
    }.items():
        expected = expected.replace(before, f"{line}\n{before}")
    assert dix.read_bytes().decode() == expected.replace("\n", end)
    assert all(lt_analyses(dix, dix.parent, ["flies", "cows", "liked", "unhot"]).values())


@needs_lttoolbox
def test_a_word_with_exceptions_gets_a_paradigm_of_its_own(project, dix, tmp_path):
    (tables := tmp_path / "t.csv").write_text(
        "lemma,n;sg,n;pl,vblex;inf,vblex;past,gloss\n"
        "mouse,mouse,mice,,,pest\nlouse,louse,lice,,,\ncat,cat,catten,,,\n"
    )
    project.teach(tables)
    tables.write_text("go\tgo\t<vblex><inf>\ngo\twent\t<vblex><past>\ngo\tgoes\t<vblex><p3>\n")
    project.teach(tables)
    run(project, "ask", "and", stdin=":uninflected\n")
    run(project, "adopt", "--again")
    assert [one.entry for one in project.apply()] == [
        "louse:l l/ouse__n",
        "mouse:m l/ouse__n",
        "go: /go__vblex",
    ]
    words = ["mice", "mouses", "lice", "went", "cats"]
    expected = [{"mouse<n><pl>"}, set(), {"louse<n><pl>"}, {"go<vblex><past>"}, {"cat<n><pl>"}]
    assert list(lt_analyses(dix, dix.parent, words).values()) == expected
    assert [set(project.analyze(word)) for word in words[:4]] == expected[:4]
    assert [one.lemma for one in project.entries() if one.exceptions] == ["cat", "and"]
    assert [(one.entry, one.gloss) for one in project.entries("mouse")] == [
        ("mouse:m l/ouse__n", "pest")
    ]


def test_people_see_elements_in_lists_and_dialogues(project):
    element = '<e lm="city"><i>cit</i><par n="bab/y__n"/></e>'
    assert element in run(project, "ask", "cities", stdin="city\n")
    for command in ["entries", "city"], ["inflect", element], ["remove", element]:
        assert element in run(project, *command)
    assert project.analyze("cities") == []


def test_a_paradigm_with_millions_of_clitic_forms_is_a_class_like_any_other(tmp_path):
    slots = "".join(
        f'<pardef n="c{n}"><e><i/></e>'
        + "".join(f'<e><p><l>{x}</l><r><j/>{x}<s n="prn"/></r></p></e>' for x in "abcdefghijk")
        + "</pardef>"
        for n in range(6)
    )
    chain = "".join(f'<par n="c{n}"/>' for n in range(6))
    text = TOY.replace("<pardefs>", f"<pardefs>{slots}").replace('<par n="clitic"/>', chain)
    (dix := tmp_path / "x.dix").write_text(text, encoding="utf-8")
    project = Project.adopt(tmp_path / "p", dix=dix)
    assert project.analyze("bakeab") == ["bake<vblex><inf>+a<prn>+b<prn>"]
    assert "like:lik bak/e__vblex" in [one.entry for one in project.guess("likeabcd")]
    assert len(project.inflect("like bak/e__vblex").forms) == 3


def test_grow_saves_a_word_and_shows_its_element(project, tmp_path):
    (corpus := tmp_path / "text.txt").write_text("city cities cat cats\n" * 9)
    assert '<e lm="city"><i>cit</i>' in run(project, "grow", corpus, stdin="y\n")
    assert project.analyze("cities") == ["city<n><pl>"]


def test_a_dictionary_without_an_alphabet_takes_letters_that_its_few_words_lack(tmp_path):
    (dix := tmp_path / "x.dix").write_text(re.sub("<alphabet>.*", "<alphabet/>", TOY), "utf-8")
    guesses = Project.adopt(tmp_path / "p", dix=dix).guess("jaxes")
    assert "jaxe:jax bak/e__vblex" in [one.entry for one in guesses]


def test_apply_writes_into_a_file_of_one_line_in_its_declared_encoding(tmp_path):
    text = " ".join(TOY.replace("UTF-8", "ISO-8859-2").replace("é", "č").split())
    (dix := tmp_path / "x.dix").write_bytes(text.encode("iso-8859-2"))
    project = Project.adopt(tmp_path / "p", dix=dix)
    wait(project, "čж&:čж& cat__n ;")
    project.apply()
    new = '<e lm="č&#1078;&amp;"><i>č&#1078;&amp;</i><par n="cat__n"/></e></section>'
    assert dix.read_bytes().decode("iso-8859-2") == text.replace("</section>", new, 1)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ('<i>dog</i><par n="cat__n"', '<i>dog</i><par n="cat_n"', 52, 'Did you mean "cat__n"'),
        ('<s n="past"/>', '<s n="pst"/>', 36, 'declares the tag "pst"'),
        ("<i>pon</i>", "pon", 54, "stands outside"),
        ("<i>pon</i>", "<l>pon</l>", 54, "<l> cannot stand inside <e>"),
        ("|th)", "|th", 44, "is not closed"),
        ('<par n="number"/>', '<par n="cat__n"/>', 16, "refers to itself"),
        ("<i>pon</i>", "<i>pon", 54, "not well formed"),
        ("<dictionary>", '<!DOCTYPE d [<!ENTITY a "b">]><dictionary>', 2, "entities are not"),
    ],
)
def test_a_fault_is_reported_at_its_line(tmp_path, old, new, line, message):
    (dix := tmp_path / "x.dix").write_text(TOY.replace(old, new), encoding="utf-8")
    faults = []
    try:
        read_dix(dix, None, faults)
    except LexguessError as error:
        faults = error.faults
    assert [(fault.line, message in fault.message) for fault in faults] == [(line, True)]


@pytest.mark.parametrize(
    ("flag", "name", "text", "message"),
    [
        ("--lexc", "g.dix", TOY, "Name it with --dix"),
        ("--lexc", "g.xml", TOY, "Name it with --dix"),
        ("--dix", "g.lexc", "LEXICON Root\na # ;\n", "Name it with --lexc"),
        ("--lexc", "g.txt", "PATTERNS\nStem\n\nLEXICON Stem\ncat\n", "this is lexd"),
        ("--dix", "g.metadix", TOY, "this is a metadix"),
        ("--dix", "g.dix", TOY.replace("<i>dog", "<i><prm/>"), "this is a metadix"),
        ("--dix", "g.dix", TOY.replace("</i>", '<s n="n"/></i>'), "a bilingual dictionary"),
        ("--lexc", "g.dic", "2\ncat/S\ndog/S\n", "Hunspell"),
        ("--rules", "g.aff", "SFX S Y 1\nSFX S 0 s .\n", "Hunspell"),
        ("--", "g.lexd", "PATTERNS\n", "this is lexd"),
    ],
    ids=range(10),
)
def test_another_format_is_named_in_one_line(tmp_path, flag, name, text, message):
    (path := tmp_path / name).write_text(text, encoding="utf-8")
    result = CliRunner().invoke(lexguess, ["adopt", "-o", str(tmp_path / "p"), flag, str(path)])
    (line,) = [line for line in result.stderr.splitlines() if not line.endswith("…")]
    assert (result.exit_code, message in line, (tmp_path / "p").exists()) == (1, True, False)
