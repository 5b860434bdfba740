"""What `adopt` finds in a grammar, and what it refuses."""

import json
import subprocess
import sys
import tomllib

import pytest

from lexguess import LexguessError, Project


def settings(project):
    return tomllib.loads((project.folder / "lexguess.toml").read_text(encoding="utf-8"))


def forms(project, entry, **options):
    return [form.form for form in project.inflect(entry, **options).forms]


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_open_lexicons_and_the_signs_are_detected(giella, apertium):
    grammar = settings(giella)["grammar"]
    assert grammar["lexc"][0] == "../src/root.lexc"
    assert (grammar["lexicons"], grammar["delete"]) == (["Noun", "Verb"], ["#", ">"])
    assert grammar["boundary"] == "#"
    grammar = settings(apertium)["grammar"]
    assert (grammar["lexicons"], grammar["delete"]) == (["Nouns", "Names", "Verbs"], [])
    assert grammar["marks"] == ["Dir/LR"]


def test_entries_are_grouped_by_class_and_by_how_the_lemma_maps_to_the_stem(apertium):
    rows = (apertium.folder / "csv/patterns.csv").read_text(encoding="utf-8").splitlines()
    assert [row for row in rows if row.startswith("N1")] == [
        "N1,N1,<SmallWord>,,park:park and 3 more",
        "N1,N1,<SmallWord k:{K}>,,balak:bala{K} and 2 more",
    ]


def test_loops_and_marked_lines_stay_out_of_the_core_table(giella, apertium):
    assert forms(giella, "rappa:rappa N_EVEN") == ["rappa", "rapan", "rapast", "rapak"]
    assert "rappastajastam" in forms(giella, "rappa:rappa N_EVEN", all=True)
    assert forms(apertium, "gel:gel V-TV") == ["gel", "geldem"]
    assert forms(apertium, "Bora:Bora NP") == ["Bora", "Boraa", "Borada"]
    assert "Borata" in forms(apertium, "Bora:Bora NP", all=True)


def test_the_settings_change_the_core_table(apertium, edit):
    edit(apertium.folder / "lexguess.toml", "<v>(<tv>|<imp>|<past>)*", "<v><tv>(<caus>)?<past>")
    assert forms(apertium, "gel:gel V-TV") == ["geldem", "gelterdem"]


def test_the_settings_name_the_symbols_to_delete(giella, edit):
    edit(giella.folder / "lexguess.toml", 'delete = ["#", ">"]', 'delete = ["#"]')
    assert giella.generate("kappa+N+Sg+Gen") == ["kapa>n"]


def test_a_pattern_that_the_user_takes_out_is_no_longer_guessed(apertium, edit):
    assert apertium.guess("tabaga")[0].entry == "tabak:taba{K} N1"
    edit(apertium.folder / "csv/patterns.csv", "N1,N1,<SmallWord k:", "!N1,N1,<SmallWord k:")
    assert apertium.guess("tabaga")[0].entry == "tabag:tabag N1"


def test_the_command_changes_no_file_of_the_grammar_and_takes_named_lexicons(source, run):
    before = snapshot(source)
    files = ["root.lexc", *sorted(source.glob("*/*.lexc"))]
    options = "--rules", "phonology.xfscript", "--lexicon", "Verb", "-o", "../new", "--json"
    done = run(source, "adopt", "--lexc", *files, *options)
    assert json.loads(done.stdout)["lexicons"] == {"Verb": 4}
    assert 'root.lexc:13: warning: no sublexicon is called "Abbreviation"' in done.stderr
    project = Project(source.parent / "new")
    assert {candidate.entry.split()[-1] for candidate in project.guess("rapan")} == {"V_EVEN"}
    assert project.analyze("kapan") == ["kappa+N+Sg+Gen"]
    assert snapshot(source) == before


@pytest.mark.parametrize("kind", ["xfst", "compiled twolc", "compiled xfst"])
def test_each_kind_of_rules_gives_the_same_guesses(kind, giella, source, request):
    rules = source / "phonology.xfscript"
    if kind == "compiled twolc":
        rules = source / "rules.hfst"
        request.getfixturevalue("hfst_tool")("hfst-twolc", source / "phonology.twolc", "-o", rules)
    elif kind == "compiled xfst":
        script, rules = rules.read_text(), source / "rules.hfst"
        request.getfixturevalue("hfst_tool")("hfst-xfst", stdin=f"{script}save stack {rules}\n")
    project = Project.adopt(source.parent / "new", [source], [rules])
    assert project.analyze("salaloten") == giella.analyze("salaloten") != []
    for word in ("rapam", "temes"):
        assert project.guess(word, top=2) == giella.guess(word, top=2)


def test_a_grammar_needs_no_rules_and_may_have_prefixes_and_tags_in_its_entries(tmp_path):
    (tmp_path / "my.lexc").write_text(
        "Multichar_Symbols [N] [PL] [DEF] @P.D.ON@ @D.D@\n"
        "LEXICON Root\nStems ;\n@P.D.ON@[DEF]:@P.D.ON@al Stems ;\n"
        "LEXICON Stems\nbab[N]:bab Number ;\ndar[N]:dar Number ;\nrab[N]:rab Number ;\n"
        "LEXICON Number\n# ;\n@D.D@[PL]:@D.D@ar # ;\n"
    )
    project = Project.adopt(tmp_path / "new", [tmp_path / "my.lexc"])
    assert project.guess(["albad", "badar"])[0].entry == "bad[N]:bad Number"
    assert sorted(forms(project, "bad[N]:bad Number")) == ["albad", "bad", "badar"]


def test_files_of_one_replace_rule_each_apply_in_their_order(source):
    rules = [source / "weak.regex", source / "clean.regex"]
    rules[0].write_text("p p -> p || _ a %^WG ;\n")
    rules[1].write_text("# The trigger has done its work.\n%^WG -> 0 ;\n")
    project = Project.adopt(source.parent / "new", [source], rules)
    assert project.generate("kappa+N+Sg+Gen") == ["kapan"]


def test_a_few_capitalised_words_give_their_class_a_weighted_pattern(tmp_path):
    words = ["Ada", *(f"{a}a{b}" for a in "bdgk" for b in "lmnr")]
    lines = "".join(f"{word} N ;\n" for word in words)
    (tmp_path / "my.lexc").write_text(f"LEXICON Root\n{lines}LEXICON N\n+N:0 # ;\n+N+Pl:s # ;\n")
    project = Project.adopt(tmp_path / "new", [tmp_path / "my.lexc"])
    assert "N,N,<CapitalWord> 2.8,,Ada:Ada" in (project.folder / "csv/patterns.csv").read_text()
    found = [candidate.entry for candidate in project.guess("Amals")]
    assert found.index("amal:amal N") < found.index("Amal:Amal N")


def test_the_project_follows_the_grammar(giella, edit):
    source = giella.folder.parent / "src"
    assert giella.analyze("rapan") == []
    edit(source / "stems/nouns.lexc", "kappa:kappa", "rappa:rappa")
    edit(source / "affixes/nouns.lexc", "%>st", "%>sse")
    assert giella.analyze("rapasse") == ["rappa+N+Sg+Ine"]
    assert giella.guess("rapasse")[0].known
    edit(source / "phonology.twolc", "n p t", "n t")
    assert giella.generate("rappa+N+Sg+Gen") == ["rappan"]


def test_a_new_class_is_reported_and_learnt_by_adopting_again(apertium, edit, run):
    lines = "LEXICON N3\n%<n%>%<pl%>: CASES ;\nLEXICON Nouns\nal N3 ;\nbel N3 ;\nkil N3 ;\n"
    edit(apertium.folder.parent / "src/toy.lexc", "LEXICON Nouns\n", lines)
    (warning,) = apertium.check()
    assert 'no pattern leads to the class "N3"' in warning.message
    old = (apertium.folder / "csv/patterns.csv").read_text()
    assert run(apertium, "adopt", "--again").returncode == 0
    assert "sel:sel N3" in [candidate.entry for candidate in apertium.guess("selde")]
    assert (apertium.folder / "csv/patterns.csv.old").read_text() == old


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("stems/verbs.lexc", '"go" ;', "", r'verbs.lexc:3: a ";" is missing'),
        ("phonology.twolc", "(Vow)", "(Vow", r"phonology.twolc:\d"),
        ("root.lexc", "Noun ;\nVerb ;", "", r"root.lexc: there is no entry in"),
    ],
)
def test_a_faulty_grammar_is_refused_at_its_line_and_leaves_no_folder(
    source, edit, name, old, new, message
):
    edit(source / name, old, new)
    with pytest.raises(LexguessError, match=message):
        Project.adopt(source.parent / "new", [source], [source / "phonology.twolc"])
    assert not (source.parent / "new").exists()


def test_wrong_names_and_mixed_rules_are_refused(source):
    folder, rules = source.parent / "new", sorted(source.glob("phonology.*"))
    with pytest.raises(LexguessError, match=r'called "Nouns"\. Did you mean "Noun"'):
        Project.adopt(folder, [source], lexicons=["Nouns"])
    with pytest.raises(LexguessError, match=r"nouns\.lexc: there is no such file"):
        Project.adopt(folder, [source / "nouns.lexc"])
    with pytest.raises(LexguessError, match="must all be two-level rules"):
        Project.adopt(folder, [source], rules)


def test_the_folder_of_a_killed_adoption_is_refused(source):
    folder = source.parent / "project"
    script = (
        "import os; from lexguess import Project; from lexguess.operations import adoption\n"
        "adoption.detect_settings = lambda sources: os._exit(9)\n"
        "Project.adopt('../project', '.', 'phonology.twolc')"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=source).returncode == 9
    with pytest.raises(LexguessError, match="has not finished this project"):
        Project(folder)
    doit = subprocess.run([sys.executable, "-m", "doit"], cwd=folder, capture_output=True)
    assert doit.returncode
    assert b"has not finished this project" in doit.stderr


def test_a_folder_with_files_is_left_alone(source):
    before = snapshot(source)
    with pytest.raises(LexguessError):
        Project.adopt(source, [source])
    assert snapshot(source) == before


def test_a_file_that_has_moved_is_named_in_the_settings(giella):
    (giella.folder.parent / "src/stems/verbs.lexc").unlink()
    with pytest.raises(LexguessError, match=r"lexguess.toml:\d+: lexc: there is no file .*verbs"):
        giella.guess("rapam")


def test_the_tags_that_entries_carry_are_guessed_by_their_share_and_stay_in_the_core(tmp_path):
    (tmp_path / "my.lexc").write_text(
        "Multichar_Symbols +V +TV +IV +Inf +Sg1 +Foc/ge X2\nLEXICON Root\n"
        "mahtit+V+TV:mahti V ;\nlohkat+V+TV:lohka V ;\nsahtit+V+TV:sahti V ;\nohtit+V+IV:ohti V ;\n"
        "LEXICON V\n+Inf:t K ;\n+Sg1:X2n K ;\nLEXICON K\n# ;\n+Foc/ge:ge # ;\n"
    )
    (tmp_path / "my.xfscript").write_text("regex [h t -> d || _ ? X2] .o. [X2 -> 0] ;\n")
    project = Project.adopt(tmp_path / "new", [tmp_path / "my.lexc"], [tmp_path / "my.xfscript"])
    assert project.check() == []
    assert forms(project, "kihtat+V+IV:kihta V") == ["kihtat", "kidan"]
    first, second = project.guess("kihtat", lemma=True)
    assert (first.entry, second.entry) == ("kihtat+V+TV:kihta V", "kihtat+V+IV:kihta V")
    assert second.weight - first.weight > 1.09  # One verb in four is intransitive.


def test_a_name_may_begin_with_a_capital_that_the_grammar_lacks(apertium):
    assert apertium.guess("Moskovada")[0].entry == "Moskova:Moskova NP"


@pytest.mark.parametrize("zero", ["0", "%0"])
def test_zeros_inside_symbols_and_flags_survive(tmp_path, zero):
    text = (
        "Multichar_Symbols +N +v10 +100 X00 @P.A.0@ @R.A.0@\nLEXICON Root\nkala:kalaX00 N ;\n"
        "LEXICON N\n@P.A.0@+N:@P.A.0@ K ;\nLEXICON K\n+v10: # ;\n@R.A.0@+100:@R.A.0@n # ;\n"
    )
    (tmp_path / "my.lexc").write_text(text.replace("0", zero))
    project = Project.adopt(tmp_path / "new", [tmp_path / "my.lexc"])
    assert project.analyze("kala") == ["kala+N+v10"]
    assert project.analyze("kalan") == ["kala+N+100"]
    assert project.ask("lakan", lambda form: form.form in ("laka", "lakan"), save=True)
    assert "laka:lakaX00 N ;" in (project.folder / "lexc/accepted.lexc").read_text()


def test_a_name_that_the_rules_do_not_declare_is_a_warning_unless_the_lexc_has_it(
    source, edit, tmp_path
):
    edit(source / "root.lexc", "+N +V", "WEAK +N +V")
    edit(source / "phonology.twolc", "(Vow) %^WG: ;", "(Vow) [%^WG: | WEAK | FEEBLE] ;")
    project = Project.adopt(tmp_path / "project", source, source / "phonology.twolc")
    (fault,) = (fault for fault in project.check() if fault.file.endswith("phonology.twolc"))
    assert (fault.line, fault.level) == (7, "warning")
    assert '"FEEBLE"' in fault.message
