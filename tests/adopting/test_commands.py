"""An adopted project answers the commands that any project does, in its grammar's notation."""

import json
import re
import shutil
import subprocess
import sys
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest

from lexguess import LexguessError


def entries(candidates):
    return [candidate.entry for candidate in candidates]


def test_an_inflected_form_gives_entries_in_the_grammars_notation(giella, apertium):
    assert entries(giella.guess(["rapan", "rappa"]))[0] == "rappa:rappa N_EVEN"
    assert entries(giella.guess("temmasn"))[0] == "temes:temm N_ODD"
    assert entries(apertium.guess("tabaga"))[0] == "tabak:taba{K} N1"
    assert entries(apertium.guess("Borada"))[0] == "Bora:Bora NP"


def test_a_lemma_tags_and_wrong_forms_narrow_the_candidates(giella, apertium):
    assert entries(giella.guess("rappat", lemma=True, tags="+V")) == ["rappat:rappa V_EVEN"]
    for tags in ("<v>", "v"):
        assert entries(apertium.guess("gel", lemma=True, tags=tags)) == ["gel:gel V-TV"]
    left = apertium.guess("tabak", lemma=True, tags="<n>", wrong=["tabaga"])
    assert entries(left) == ["tabak:tabak N1"]


def test_an_unknown_word_is_analyzed_by_its_candidates(giella, apertium):
    assert giella.analyze("temmasn", guess=True)[0] == "temes+N+Sg+Gen"
    assert apertium.analyze("tabaga", guess=True)[0] == "tabak<n><dat>"


def test_a_known_word_comes_first(giella):
    best = giella.guess("loten")[0]
    assert (best.entry, best.lemma, best.known) == ("lotte:lotte N_EVEN", "lotte", True)


def test_a_compound_gets_its_boundary_before_a_known_last_part(giella):
    assert entries(giella.guess("tuppemukan"))[0] == "tuppemukka:tuppe#mukka N_EVEN"


def test_a_derived_form_leads_to_its_stem_too(giella):
    assert "rappat:rappa V_EVEN" in entries(giella.guess("rappajast", top=0))


def test_inflect_takes_a_printed_entry_or_a_line_of_the_grammar(apertium):
    table = apertium.inflect("tabak:taba{K} N1")
    assert table.forms[:2] == (("<n><nom>", "tabak"), ("<n><dat>", "tabaga"))
    assert apertium.inflect('tabak:taba%{K%} N1 ; ! "plate"') == table
    with pytest.raises(LexguessError, match='no entry class is called "N11"'):
        apertium.inflect("tabak:tabak N11")


def test_the_analyzer_obeys_flags_and_keeps_closed_classes_and_expressions(giella):
    assert giella.analyze("kappaloten") == ["kappa+N+Cmp#lotte+N+Sg+Gen"]
    assert giella.analyze("kappakappaloten") == []
    assert giella.analyze("ja") == ["ja+CC"]
    assert giella.analyze("2013") == ["2013+Num"]
    assert giella.generate("pelo kappa+N+Pl+Nom") == ["pelo kapak"]


def ask(run, project, word, *answers):
    done = run(project, "ask", word, "--json", stdin="".join(f"{a}\n" for a in answers))
    return json.loads(done.stdout.splitlines()[-1])["result"]


def test_ask_saves_a_line_under_its_lexicon_and_hfst_compiles_it(
    apertium, run, edit, hfst_tool, tmp_path
):
    assert ask(run, apertium, "tabaklar", "tabaga") == "tabak:taba{K} N1"
    assert ask(run, apertium, "geldem", "y", "y") == "gel:gel V-TV"
    saved = (apertium.folder / "lexc/accepted.lexc").read_text()
    assert "LEXICON Nouns\ntabak:taba%{K%} N1 ;" in saved
    assert "LEXICON Verbs\ngel:gel V-TV ;" in saved
    assert apertium.analyze("tabaga") == ["tabak<n><dat>"]

    source = apertium.folder.parent / "src"
    lexicon, rules, whole = (tmp_path / name for name in ("lexicon", "rules", "whole"))
    edit(source / "toy.lexc", "LEXICON Nouns\n", saved[: saved.index("LEXICON Verbs")])
    hfst_tool("hfst-lexc", source / "toy.lexc", "-o", lexicon)
    hfst_tool("hfst-twolc", source / "toy.twol", "-o", rules)
    hfst_tool("hfst-compose-intersect", "-1", lexicon, "-2", rules, "-o", whole)
    assert "\ttabaga\t" in hfst_tool("hfst-lookup", "-q", whole, stdin="tabak<n><dat>\n").stdout


def test_a_saved_entry_compounds_like_the_others(giella, run):
    assert ask(run, giella, "rapast", "rappa", "rapan") == "rappa:rappa N_EVEN"
    assert giella.analyze("rappaloten") == ["rappa+N+Cmp#lotte+N+Sg+Gen"]
    assert giella.analyze("salarapan") == ["sala+N+Cmp#rappa+N+Sg+Gen"]


def test_check_names_the_grammars_own_lines(giella, edit):
    edit(giella.folder.parent / "src/stems/verbs.lexc", "porot:poro", "porot:pora")
    undefined, wrong = map(str, giella.check())
    assert 'src/root.lexc:13: warning: no sublexicon is called "Abbreviation"' in undefined
    assert 'src/stems/verbs.lexc:5: warning: "porot:pora V_EVEN" does not give its lemma' in wrong


def test_check_warns_where_hfst_would_read_a_decomposed_letter(apertium, edit):
    edit(apertium.folder.parent / "src/toy.lexc", "ev:ev N1", "e\u0301v:e\u0301v N1")
    (warning,) = apertium.check()
    assert (warning.line, "composed form" in warning.message) == (34, True)
    assert apertium.analyze("\u00e9v") == ["\u00e9v<n><nom>"]


def test_explain_shows_the_grammars_own_lines(giella):
    (path,) = giella.explain("kapan").paths
    assert any(row.file.endswith("src/stems/nouns.lexc") and row.line == 3 for row in path.rows)


@pytest.mark.parametrize(("query", "result"), [("12", "12+Num"), ("12+Num", "12")])
def test_explain_blames_no_row_for_a_word_of_a_regular_expression(giella, query, result):
    found = giella.explain(query)
    assert found.paths == ()
    assert f'gives "{result}"' in found.problem and "root.lexc:16" in found.problem


def test_explain_says_that_no_stem_fits_though_root_leads_on(giella):
    assert giella.explain("xyz").problem == "No entry has a stem that fits this word."


def test_explain_still_blames_a_row_beside_regular_expressions(giella):
    assert "regular expression" not in giella.explain("kapaxx").problem
    assert "regular expression" not in giella.explain("12+Num", form="13").problem


def test_guess_calls_no_letter_of_a_known_word_strange(giella, run):
    known, unknown = run(giella, "guess", "12"), run(giella, "guess", "19")
    assert "already in the lexicon, as 12+Num" in known.stdout
    assert "no character" not in known.stderr and "no character" in unknown.stderr


CORPUS = "rappa rapan rapast rapak sippat sipam sippa lotte loten ja\n" * 3


def test_a_harvest_stands_under_its_lexicons_and_raises_the_coverage(giella, run, tmp_path):
    (corpus := tmp_path / "corpus.txt").write_text(CORPUS)
    assert giella.coverage(corpus).known_types == 3
    run(giella, "harvest", corpus, "--min-score", "0.1", "-o", "lexc/harvest.lexc")
    saved = (giella.folder / "lexc/harvest.lexc").read_text()
    assert "LEXICON Noun\nrappa:rappa N_EVEN ;" in saved
    assert "LEXICON Verb\nsippat:sippa V_EVEN ;" in saved
    assert giella.coverage(corpus).known_types == 10


def test_evaluate_takes_lexc_under_any_name_and_lemmas_with_classes(apertium, tmp_path):
    own = apertium.evaluate(apertium.folder.parent / "src/toy.lexc")
    assert (own.words, own.hidden) == (11, 11)
    (path := tmp_path / "new.txt").write_text("tabak:taba%{K%} N1 ;\ngel:gel V-TV ;\n")
    assert apertium.evaluate(path).lemma_first == 1
    path.write_text("tabak N1\ngel V-TV\n")
    assert [found.expected for found in apertium.evaluate(path).confusions][:1] == [
        "tabak:tabak N1"
    ]


def test_the_workbench_guesses_and_saves(apertium):
    pytest.importorskip("flask")
    command = [sys.executable, "-m", "lexguess", "-C", apertium.folder, "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r":(\d+)/", server.stdout.readline())[1])

            def post(name, **fields):
                with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as link:
                    kind = {"Content-Type": "application/json"}
                    link.request("POST", f"/api/{name}", json.dumps(fields), kind)
                    return json.load(link.getresponse())

            assert "tabak:taba{K} N1" in post("turn", word="tabaklar", tags="<pl>")["html"]
            assert post("accept", word="tabaklar", entry="tabak:taba{K} N1")["new"]
            # The server answers from its last build while it makes the next one.
            deadline, query = time.monotonic() + 120, {"verb": "analyze", "query": "tabaga"}
            while "tabak&lt;n&gt;&lt;dat&gt;" not in post("lookup", **query)["html"]:
                assert time.monotonic() < deadline
                time.sleep(0.1)
        finally:
            server.kill()
    assert (
        "LEXICON Nouns\ntabak:taba%{K%} N1 ;"
        in (apertium.folder / "lexc/accepted.lexc").read_text()
    )


def test_a_moved_project_builds_from_nothing(giella):
    shutil.rmtree(giella.folder / "build")
    assert giella.analyze("kapan") == ["kappa+N+Sg+Gen"]


def test_convert_takes_lemmas_with_their_classes(giella, run, tmp_path):
    (tmp_path / "list.csv").write_text("lemma,class\nrappa,N_EVEN\nrippa,N_EVN\n")
    done = run(giella, "convert", tmp_path / "list.csv")
    assert "rappa:rappa N_EVEN ;" in done.stdout
    assert 'Did you mean "N_EVEN"?' in done.stderr


def test_convert_keeps_a_gloss_and_a_note(giella, run, tmp_path):
    (tmp_path / "list.csv").write_text("lemma,class,gloss,note\nrappa,N_EVEN,stair,rare\n")
    done = run(giella, "convert", tmp_path / "list.csv")
    assert "rappa:rappa N_EVEN ; ! rappa 'stair' -- rare" in done.stdout
