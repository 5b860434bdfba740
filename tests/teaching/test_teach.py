"""`teach` in learned, written and adopted projects."""

import shutil
from contextlib import chdir
from pathlib import Path

import pytest

from lexguess import LexguessError, Project

NOUN = "N;NOM,N;GEN,N;INE"
TESTS = Path(__file__).parents[1]


def forms(project, entry):
    return [form for _, form in project.inflect(entry).forms]


def best(project, lemma):
    return forms(project, project.guess(lemma, lemma=True)[0].entry)


def test_a_table_that_a_class_gives_is_an_ordinary_entry(german, tables, command):
    (line,) = command(german, "teach", tables("fragen,,,gefragt"), "--json").objects
    assert (line["lemma"], line["new_class"], line["exceptions"]) == ("fragen", False, [])
    assert line["filled"] == [
        {"tags": "+V+PRS+3+SG", "form": "fragt"},
        {"tags": "+V+PST+3+SG", "form": "fragte"},
    ]
    assert forms(german, line["entry"]) == ["fragen", "fragt", "fragte", "gefragt"]


def test_a_learned_grammar_grows_and_guesses_the_next_word_of_the_kind(german, tables, lexicon):
    before = lexicon(german)
    rows = "schreiben,schreibt,schrieb,geschrieben", "treiben,treibt,trieb,getrieben"
    assert [taught.new_class for taught in german.teach(tables(*rows))] == [True, False]
    assert best(german, "bleiben") == ["bleiben", "bleibt", "blieb", "geblieben"]
    assert german.analyze("geschrieben") == ["schreiben+V+PTCP"]
    assert {lemma: own for lemma, own in lexicon(german).items() if lemma in before} == before
    assert german.check() == []


def test_a_new_part_of_speech_and_a_new_cell_are_no_different(german, tables):
    german.teach(tables("Baum,Bäume", header="N;SG,N;PL"))
    german.teach(tables("fragen,fragst", header="V;NFIN,V;PRS;2;SG"))
    assert best(german, "Traum") == ["Traum", "Träume"]
    assert german.generate("fragen+V+PRS+2+SG") == ["fragst"]
    assert german.generate("fragen+V+PTCP") == ["gefragt"]
    assert "tragst" in best(german, "tragen")


def test_a_word_whose_forms_share_too_little_is_listed(german, tables):
    (taught,) = german.teach(tables("tun,macht,kam,erledigt"))
    assert taught.entry == "tun #v"
    assert german.analyze("kam") == ["tun+V+PST+3+SG"]


def test_a_table_replaces_its_lemma_unless_it_is_a_homonym(german, tables):
    german.teach(tables("machen,macht,mochte,gemacht", "sein,ist,war,gewest"))
    assert german.generate("machen+V+PST+3+SG") == ["mochte"]
    assert german.analyze("gewesen") == []
    assert [entry.gloss for entry in german.entries(["machen", "sein"])] == ["make", "be"]
    german.teach(tables("machen,macht,machte,gemacht"), homonym=True)
    assert sorted(german.generate("machen+V+PST+3+SG")) == ["machte", "mochte"]


def test_a_mistaken_class_goes_with_its_last_word(german, tables):
    german.teach(tables("reden,redet,redetx,geredet"))
    german.teach(tables("reden,redet,redete,geredet"))
    assert all("badetx" not in forms(german, c.entry) for c in german.guess("baden", lemma=True))


def test_a_written_project_takes_the_nearest_entry_with_exceptions(toy, tables, hfst_tool):
    (taught,) = toy.teach(tables("salku,salvun,salussa", header=NOUN))
    assert (taught.entry, taught.new_class) == ("sal{kØ}u /n", False)
    assert toy.generate("salku+N+GEN") == ["salvun"]
    assert toy.analyze("salun") == []
    assert not any(candidate.known for candidate in toy.guess("salun"))
    assert toy.guess("salvun")[0].known
    assert toy.guess("talun", tags="+N")[0].lemma in ("talu", "talku")
    assert [(e.lemma, e.exceptions) for e in toy.entries(exceptions=True)] == [
        ("salku", (("+N+GEN", "salvun"),))
    ]
    toy.build()
    found = hfst_tool("hfst-lookup", "-q", toy.folder / "build/analyzer.fst", stdin="salvun\nsalun")
    assert "salku+N+GEN" in found.stdout.split("\n")[0]
    assert "salun+?" in found.stdout


def test_an_exception_spares_a_homonym_with_the_same_form(toy, tables):
    toy.teach(tables("alku,alun,alkussa", header=NOUN), homonym=True)
    assert sorted(toy.generate("alku+N+INE")) == ["alkussa", "alussa"]


def test_kangasala_keeps_its_adessive_in_finnish(finnish, tmp_path, tables, hfst_tool):
    project = Project.init(tmp_path / "fi", "finnish")
    shutil.copytree(
        finnish.folder / "build",
        project.folder / "build",
        ignore=shutil.ignore_patterns("benchmarks"),
        dirs_exist_ok=True,
    )
    project.teach(tables("Kangasala,Kangasalla", header="N;SG;NOM,N;SG;ADE"))
    assert project.generate("Kangasala+N+SG+GEN") == ["Kangasalan"]
    assert project.analyze("Kangasallakin")
    # The free compound of "kangas" and "ala" has these forms, but the name has not.
    assert project.analyze("Kangasalalla") == ["kangas#ala+N+SG+ADE"]
    assert project.analyze("Kangasalallakin") == ["kangas#ala+N+SG+ADE+KIN"]
    generator = project.folder / "build/generator.fst"
    found = hfst_tool("hfst-lookup", "-q", generator, stdin="Kangasala+N+SG+ADE\n").stdout.split()
    assert found[1::3] == ["Kangasalla"]


@pytest.mark.parametrize(
    ("name", "rules"), [("giella", "phonology.twolc"), ("apertium", "toy.twol")]
)
def test_an_adopted_grammar_gets_exceptions_and_is_not_touched(
    name, rules, tmp_path, tables, files
):
    with chdir(shutil.copytree(TESTS / "adopting" / name, tmp_path / "src")):
        project = Project.adopt(tmp_path / "project", ["."], [rules])
    own = {path: path.read_bytes() for path in (tmp_path / "src").rglob("*") if path.is_file()}
    entry = project.entries()[0]
    *_, (tags, old) = project.inflect(entry.entry).forms
    (analysis,) = [found for found in project.analyze(old) if found.endswith(tags)]
    path = tmp_path / "t.tsv"
    path.write_text(f"lemma\tform\tfeatures\n{entry.lemma}\t{old}x\t{tags}\n", encoding="utf-8")
    project.teach(path)
    assert project.generate(analysis) == [f"{old}x"]
    assert analysis not in project.analyze(old)
    best = project.guess(f"{old}x")[0]
    assert (best.entry, best.known) == (entry.entry, True)
    assert all(path.read_bytes() == content for path, content in own.items())
    with pytest.raises(LexguessError, match="the adopted grammar's own"):
        project.remove(entry.entry)


def test_a_project_learned_by_the_release_is_taught_and_learned_again(tmp_path, tables, lexicon):
    released = TESTS / "compatibility/format-1/learned/project"
    project = Project(shutil.copytree(released, tmp_path / "project"))
    header = "V;NFIN,V;PRS;1;SG,V;PRS;3;SG,V;PST;3;SG,V;PTCP"
    assert project.teach(tables("helfen,helfe,hilft,half,geholfen", header=header))[0].new_class
    before = lexicon(project)
    assert project.learn_again().carried == sum(map(len, before.values()))
    assert lexicon(project) == before
    assert (project.folder / "replaced-1/csv/affixes.csv").exists()


def test_a_faulty_table_is_an_error_at_its_line_and_nothing_is_taught(german, tables, files):
    before = files(german)
    with pytest.raises(LexguessError, match=r"tables\.csv:3: "):
        german.teach(tables("fragen,fragt,fragte,gefragt", f"{'a' * 300},b,c,d"))
    assert files(german) == before


def test_a_faulty_exception_is_an_error_at_its_line(toy, write, faults):
    write({"csv/taught-exceptions.csv": "ENTRY,TAGS,FORM\nkala /n,GEN,x\nkala /n,+N+GEN,\n"})
    assert [fault.split(": ")[0] for fault in faults()] == [
        "csv/taught-exceptions.csv:2",
        "csv/taught-exceptions.csv:3",
    ]
    write({"csv/taught-exceptions.csv": "ENTRY,TAGS,FORM\nkola /n,+N+GEN,x\n"})
    assert "not in the lexicon" in faults()[0]


def test_a_new_phrase_inflects_its_head_and_keeps_the_rest(german, tables):
    german.teach(tables("wohnen bei,wohnt bei,,"))
    german.teach(tables("fragen nach,,,"))
    assert german.generate("wohnen bei+V+PST+3+SG") == ["wohnte bei"]
    assert german.generate("fragen nach+V+PRS+3+SG") == ["fragt nach"]
