"""What real grammars have and small ones lack, each shown on a grammar of a few lines."""

import json
import os

import pytest

from lexguess import LexguessError, Project
from lexguess.adopting.relatives import Relatives
from lexguess.grammar.entries import Entry
from lexguess.guessing.scoring import scripted_questions
from lexguess.project import workspace_of

NUMBER = "LEXICON N\n+N+Sg: # ;\n+N+Pl:t # ;\n"


def nouns(*lines, symbols="", root="", classes=NUMBER):
    head = f"Multichar_Symbols +N +Sg +Pl {symbols}\nLEXICON Root\nNouns ;\n{root}"
    return f"{head}{classes}LEXICON Nouns\n" + "".join(f"{line} ;\n" for line in lines)


@pytest.fixture
def adopt(tmp_path):
    """Adopt the text of a LEXC file, with rule files given by their suffixes."""

    def call(lexc, analyzer=None, **rules):
        for suffix, text in {"lexc": lexc, **rules}.items():
            (tmp_path / f"g.{suffix}").write_text(text, encoding="utf-8")
        files = [tmp_path / f"g.{suffix}" for suffix in rules]
        return Project.adopt(tmp_path / "p", tmp_path / "g.lexc", files, analyzer=analyzer)

    return call


@pytest.fixture
def report(run, tmp_path):
    """Adopt the text of a LEXC file on the command line, and return what that prints as JSON."""

    def call(lexc, *options):
        (tmp_path / "g.lexc").write_text(lexc, encoding="utf-8")
        done = run(tmp_path, "adopt", "--lexc", "g.lexc", "-o", "p", "--json", *options)
        return json.loads(done.stdout)

    return call


def best(project, word, **options):
    return project.guess(word, **options)[0].entry


def accepted(run, project, word, *answers):
    """Settle a word, and return the line that is saved."""
    run(project, "ask", word, stdin="".join(f"{answer}\n" for answer in answers))
    return (project.folder / "lexc/accepted.lexc").read_text(encoding="utf-8").splitlines()[-1]


ANY_WORD = "Foreign ;\nLEXICON Foreign\n<[a|k|l|o|t|u|p]+> N ;"


def test_a_line_for_one_direction_serves_only_that(adopt):
    lexc = nouns("kala N", "puu N", root=f"{ANY_WORD} ! Dir/RL\n") + "kala:kalla N ; ! Dir/LR\n"
    project = adopt(lexc)
    assert project.analyze("talot") == []
    assert project.generate("talo+N+Pl") == ["talot"]
    assert project.analyze("kallat") == ["kala+N+Pl"]
    assert project.generate("kala+N+Pl") == ["kalat"]


def test_guess_as_json_waits_for_no_analyzer(adopt, run):
    project = adopt(nouns("kala N", "talo N", root="ja+N:ja # ;\n"))
    before = run(project, "guess", "--json", "kalat", "ja")
    assert [json.loads(line)["known"] for line in before.stdout.splitlines()] == [True, False]
    assert "lexguess build" in before.stderr
    assert not (project.folder / "build/work/analyzer.fst").exists()
    project.build()
    assert json.loads(run(project, "guess", "--json", "ja").stdout)["known"]


def test_adopt_warns_of_a_line_that_matches_any_word(report):
    (warning,) = report(nouns("kala N", "talo N", root=f"{ANY_WORD}\n"))["warnings"]
    assert warning["line"] == 6
    assert "matches almost any word" in warning["message"]
    assert "grammar.analyzer" in warning["message"]


def test_rules_for_the_analysis_side_remove_paths_and_their_marks(adopt, run):
    project = adopt(
        "Multichar_Symbols %<v%> %<sg%> %<pl%> %[%-pl%] %[%+pl%] %>\n"
        "LEXICON Root\nVerbs ;\n%[%-pl%]:mi%> Verbs ;\n"
        "LEXICON V\n%<v%>%<sg%>:%>a # ;\n%<v%>%<pl%>%[%+pl%]:%>u # ;\n"
        "LEXICON Verbs\nsal V ;\nlum V ;\nmis V ;\n",
        twol='Alphabet a i l m s u %>:0 ;\nRules\n"boundary"\n%>:0 <=> _ ;\n',
        twoc="Alphabet %[%-pl%]:0 %[%+pl%]:0 ;\nRules\n"
        '"prefix"\n%[%-pl%]:0 => _ :* %[%+pl%]:0 ;\n"plural"\n%[%+pl%]:0 => %[%-pl%]:0 :* _ ;\n',
    )
    assert list(map(project.analyze, ["misala", "misalu", "salu"])) == [[], ["sal<v><pl>"], []]
    assert set(project.inflect("sum V").forms) == {("<v><sg>", "suma"), ("<v><pl>", "misumu")}
    accepted(run, project, "misumu", "suma")
    assert list(map(project.analyze, ["misumu", "sumu"])) == [["sum<v><pl>"], []]
    assert project.generate("sum<v><pl>") == ["misumu"]


def test_the_grammars_own_analyzer_decides_what_is_known(adopt, hfst_tool, run, tmp_path):
    (tmp_path / "own.lexc").write_text(nouns("kala N", "tupa N"))
    hfst_tool("hfst-lexc", tmp_path / "own.lexc", "-o", tmp_path / "own.gen")
    hfst_tool("hfst-invert", tmp_path / "own.gen", "-o", tmp_path / "own.hfst")
    hfst_tool("hfst-fst2fst", "-O", tmp_path / "own.hfst", "-o", tmp_path / "own.hfstol")
    project = adopt(nouns("kala N", "talo N"), tmp_path / "own.hfstol")
    assert list(map(project.analyze, ["tupat", "talot"])) == [["tupa+N+Pl"], []]
    accepted(run, project, "puut", "puu")
    assert project.analyze("puut") == ["puu+N+Pl"]
    os.utime(tmp_path / "own.hfstol", (0, 0))
    assert "this analyzer is older than g.lexc" in str(project.check())


def test_an_analyzer_that_is_no_transducer_is_refused(adopt, tmp_path):
    (tmp_path / "xxx.automorf.bin").write_bytes(b"LTTB\0\0\0")
    with pytest.raises(LexguessError, match=r"automorf\.bin: this is no transducer of HFST"):
        adopt(nouns("kala N"), tmp_path / "xxx.automorf.bin")
    assert not (tmp_path / "p").exists()


def test_adopt_guesses_hidden_entries_back_and_names_the_classes_that_are_alike(report):
    lines = [f"{a}a{b}o {name}" for a in "klmps" for b, name in zip("klmp", "NNNM", strict=True)]
    found = report(nouns(*lines, classes=f"{NUMBER}LEXICON M\nN ;\n"))
    ((score,), (warning,)) = found["scores"], found["warnings"]
    assert (score["lexicon"], score["words"], score["lemma_first"]) == ("Nouns", 3, 1)
    assert "no table tells M from the class N" in warning["message"]
    assert "the setting core" in warning["message"]


def test_adopt_warns_of_an_empty_table(report):
    dead = "LEXICON M\n@R.g.m@+N+Sg:@R.g.m@ # ;\n"
    found = report(nouns("kala N", "talo M", symbols="@R.g.m@", classes=NUMBER + dead))
    assert 'the class "M" has an empty table' in found["warnings"][0]["message"]


def test_a_large_table_keeps_the_cell_that_tells_two_classes_apart(adopt):
    owners, cases = [f"+Px{n}" for n in range(7)], [f"+C{n}" for n in range(20)]
    classes = (
        "LEXICON A\n+N: Owner ;\n+N+Pl:ler Owner ;\nLEXICON B\n+N: Owner ;\n+N+Pl:at Owner ;\n"
    )
    classes += "LEXICON Owner\nCase ;\n" + "".join(f"{tag}:im Case ;\n" for tag in owners)
    classes += "LEXICON Case\n" + "".join(f"{t}:{'e' * n} # ;\n" for n, t in enumerate(cases))
    symbols = " ".join(owners + cases)
    project = adopt(nouns("ev A", "kel A", "ilim B", symbols=symbols, classes=classes))
    assert {x.entry for x in project.guess("kelim", lemma=True)} == {
        "kelim:kelim A",
        "kelim:kelim B",
    }
    forms = project.inflect("kelim A").forms
    assert ("+N+Pl+C0", "kelimler") in forms
    assert len(forms) < 100


def test_verbs_behind_many_flagged_prefixes_have_tables(adopt):
    slots = {"w": "x", "x": "y", "y": "z", "z": "Verbs"}
    flags = [f"@P.{slot}.{vowel}@" for slot in slots for vowel in "aeiou"]
    prefixes = "".join(
        f"LEXICON {slot}\n@P.{slot}.a@ {then} ;\n"
        + "".join(f"@P.{slot}.{v}@:@P.{slot}.{v}@k{v} {then} ;\n" for v in "eiou")
        for slot, then in slots.items()
    )
    verbs = "LEXICON V1\n+V+Prs: # ;\n+V+Pst:li # ;\nLEXICON V2\n+V+Prs: # ;\n+V+Pst:su # ;\n"
    verbs += "LEXICON Verbs\nlapa V1 ;\nmelo V1 ;\nlesa V2 ;\n"
    symbols = " ".join(["+V +Prs +Pst", *flags])
    project = adopt(nouns("pala N", symbols=symbols, root=f"w ;\n{prefixes}{verbs}"))
    assert ("+V+Pst", "pesusu") in project.inflect("pesu V2").forms
    # This one begins like three prefixes.
    found = project.guess("kekikopa", lemma=True, tags="+V")
    assert {x.entry for x in found} == {"kekikopa:kekikopa V1", "kekikopa:kekikopa V2"}


def test_a_guess_has_the_flag_that_its_form_needs(adopt):
    classes = "LEXICON N\n+N+Sg: # ;\n@R.g.m@+N+Pl:@R.g.m@im # ;\n@R.g.f@+N+Pl:@R.g.f@ot # ;\n"
    lines = [f"@P.g.{g}@{stem} N" for g, stem in zip("mmf", ["sal", "mot", "kos"], strict=True)]
    project = adopt(nouns(*lines, symbols="@P.g.m@ @P.g.f@ @R.g.m@ @R.g.f@", classes=classes))
    assert best(project, ["kalim", "kal"]) == "@P.g.m@kal:@P.g.m@kal N"
    assert best(project, ["kalot", "kal"]) == "@P.g.f@kal:@P.g.f@kal N"


def test_a_class_may_cite_its_words_with_either_of_two_prefixes(adopt):
    owners = "Owner ;\nLEXICON Owner\n@P.p.1@:@P.p.1@ni Parts ;\n@P.p.X@:@P.p.X@mi Parts ;\n"
    owners += "LEXICON D\n@R.p.1@+N+Px1:@R.p.1@ # ;\n@R.p.X@+N+PxX:@R.p.X@ # ;\nLEXICON Parts\n"
    lemmas = ["miskat", "mispit", "misit", "mitok", "mikot", "nitan", "nistes"]
    owners += "".join(f"{lemma}:{lemma[2:]} D ;\n" for lemma in lemmas)
    project = adopt(
        nouns("kala N", root=owners, symbols="+Px1 +PxX @P.p.1@ @P.p.X@ @R.p.1@ @R.p.X@")
    )
    assert best(project, "mikas", lemma=True, tags="+PxX") == "mikas:kas D"
    assert best(project, "nikas", lemma=True, tags="+Px1") == "nikas:kas D"


def test_a_noun_whose_flag_bars_the_singular_is_cited_in_the_plural(adopt):
    classes = "LEXICON N\n@D.n.pl@+N+Sg:@D.n.pl@ # ;\n+N+Pl:t # ;\n"
    lines = [f"{stem} N" for stem in ["kala", "talo", "puu", "suo"]]
    lines += [f"@P.n.pl@{stem}t:@P.n.pl@{stem} N" for stem in ["housu", "sakse"]]
    project = adopt(nouns(*lines, symbols="@P.n.pl@ @D.n.pl@", classes=classes))
    assert best(project, "kasvot", wrong=["kasvo"], tags="+Pl") == "@P.n.pl@kasvot:@P.n.pl@kasvo N"


def test_questions_reach_an_entry_that_a_quick_guess_passes_over(adopt):
    names = [a + b for a in "bcdfghjklm" for b in "aeiouy"]
    classes = "".join(f"LEXICON {name}\n+N+Sg: # ;\n+N+Pl:{name} # ;\n" for name in names)
    project = adopt(nouns(*(f"tor{name}s {name}" for name in names), classes=classes))
    guesser = workspace_of(project).guesser
    proposed = {guess.entry for guess in guesser.guess(["kalas"])}
    entry = next(e for name in names if (e := Entry("kalas:kalas", name)) not in proposed)
    result, _ = scripted_questions(guesser, "kalas", guesser.inflector.table(entry))
    assert result.entry == entry


def test_a_word_s_base_and_its_derivatives_tell_of_its_class():
    words = {"öl": "iv", "öldür": "tv", "dön": "iv", "döndür": "tv", "gül": "iv"}
    words |= {"sev": "tv", "sevil": "iv", "ezil": "iv"}
    relatives = Relatives(list(words), list(words.values()))
    assert relatives.by_base("güldür", "tv", 0.5) > 0 > relatives.by_base("güldür", "iv", 0.5)
    assert relatives.by_derivatives("ez", "tv") > 0 > relatives.by_derivatives("ez", "iv")
    assert relatives.by_base("koş", "tv", 0.5) == relatives.by_derivatives("koş", "tv") == 0


def test_a_first_part_must_be_a_word_and_the_boundary_is_written_as_in_the_grammar(adopt, run):
    simple = ["lokki", "talo", "kala", "bussi", "puu"]
    compounds = [f"{a}{b}:{a}#{b} N" for a in ("talo", "kala") for b in ("lokki", "bussi")]
    project = adopt(nouns(*(f"{word}:{word} N" for word in simple), *compounds))
    assert best(project, "blokki", lemma=True) == "blokki:blokki N"
    line = accepted(run, project, "puulokkit", "puulokki")
    assert line.startswith("puulokki:puu#lokki N ;")


def test_a_line_takes_what_its_model_words_agree_on_and_marks_what_they_cannot_say(adopt, run):
    stems = {"kala": "Ani", "sala": "Obj", "pala": "Obj", "vala": "Act"}
    lines = [f'@P.c.y@{s}+Sem/{sem}:@P.c.y@{s} N "weight: 2"' for s, sem in stems.items()]
    project = adopt(nouns(*lines, symbols="@P.c.y@ +Sem/Ani +Sem/Obj +Sem/Act"))
    line = '@P.c.y@mala:@P.c.y@mala N "weight: 2" ; ! TODO: add +Sem/…'
    assert accepted(run, project, "malat", "mala") == f"{line} ! mala"
    project.apply()
    assert line in (project.folder.parent / "g.lexc").read_text(encoding="utf-8").splitlines()


def test_an_entry_that_would_correct_a_line_says_so(adopt, run):
    project = adopt(nouns("kala N", "talo M", classes=f"{NUMBER}LEXICON M\n+N+Sg: # ;\n"))
    assert "would correct g.lexc:11, talo:talo M" in run(project, "guess", "talot").stdout


def test_a_compound_that_is_only_put_together_is_harvested_on_request(giella, tmp_path):
    corpus = tmp_path / "words.txt"
    corpus.write_text("kappalotte kappaloten kappalotest kappalotek\n" * 5)
    assert not giella.harvest(corpus, min_score=0)
    found = giella.harvest(corpus, min_score=0, compounds=True)
    assert found[0].entry == "kappalotte:kappa#lotte N_EVEN"


def test_tags_are_named_by_the_grammars_comments(adopt):
    lexc = nouns("kala N").replace("+Sg +Pl ", "\n+Sg ! Singular\n+Pl !!= * **@CODE@** Plural", 1)
    settings = (adopt(lexc).folder / "lexguess.toml").read_text(encoding="utf-8")
    assert '"+Sg" = "Singular"\n"+Pl" = "Plural"' in settings
