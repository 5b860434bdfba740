"""The toy word `salku` is `salku /n`, `sal{kØ}u /n`, or a verb without its ending."""

import json
import os
import pty
import select
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from lexguess.grammar.entries import Entry
from lexguess.guessing.answers import Answer
from lexguess.guessing.dialogue import Dialogue, Setting
from lexguess.guessing.scoring import scripted_questions
from lexguess.project import workspace_of

PLAIN, GRADED = "salku /n", "sal{kØ}u /n"
COMMAND = [sys.executable, "-m", "lexguess", "ask"]


def entries(turn):
    return [candidate["entry"] for candidate in turn["candidates"]]


@pytest.mark.parametrize(
    ("answer", "entry"),
    [("salun", GRADED), ("+salkun", PLAIN), ("-salun", PLAIN), (" SALUN\r", GRADED)],
)
def test_a_right_or_a_wrong_form_settles_the_word(ask, saved, answer, entry):
    assert ask("salku", answers=[answer]).objects[-1] == {"result": entry}
    assert saved() == [entry]


@pytest.mark.parametrize("entry", [PLAIN, GRADED])
def test_a_program_that_answers_each_turn_reaches_its_entry(toy, entry):
    right = toy.inflect(entry).forms
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([*COMMAND, "salku", "--json"], cwd=toy.folder, **pipes) as process:
        while "result" not in (turn := json.loads(process.stdout.readline())):
            assert list(turn) == ["candidates", "question", "message", "none"]
            assert turn["candidates"][0].keys() >= {"entry", "lemma", "weight", "known"}
            question = turn["question"]["tags"], turn["question"]["form"]
            print("y" if question in right else "n", file=process.stdin, flush=True)
    assert (turn, process.returncode) == ({"result": entry}, 0)
    assert toy.analyze("salku") == ["salku+N+NOM"]


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ("-salku", "the word itself"),
        ("", "Answer y, n or ?"),
        ("2", ":pick 2"),
        ("a" * 10_000, "limit of 200"),
        ("sal\0un", "U+0000"),
        (":pick 3", "from 1 to 2"),
        (":pick ²", "from 1 to 2"),
        (":form 1", ":forms"),
        (":undo", "no answer to undo"),
        (":skp", '":skip"'),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_a_refused_answer_repeats_the_turn_with_its_reason(ask, answer, reason):
    _, first, second, last = ask("salku", answers=["", answer, "salun"]).objects
    assert reason in second["message"]
    assert second | {"message": None} == first | {"message": None}
    assert last == {"result": GRADED}


def test_a_refusal_names_the_answer_that_it_contradicts(ask):
    turns = ask("salkun", answers=["-salkumme", "salkumme"]).objects
    assert 'contradicts the answer that "salkumme" is wrong' in turns[2]["message"]


def test_a_form_unlike_the_word_waits_while_the_turn_is_repeated(ask):
    first, second, third, _ = ask("salku", answers=["kesän", "salun"]).objects
    assert 'No entry gives both "salku" and "kesän"' in second["message"]
    assert second | {"message": None} == first
    assert {"salun", "kesän"} <= {form["form"] for form in third["forms"]}
    assert ask("salku", answers=["kesän", "-kesän", "salun"]).results == [GRADED]


def test_a_letter_of_another_script_is_named(ask):
    assert "U+0430" in ask("salku", answers=["sаlun"]).objects[1]["message"]


def test_dont_know_brings_another_question_until_none_is_left(ask):
    *turns, last = ask("salku", answers=["?"] * 4 + ["y", ":pick 2"]).objects
    assert len({turn["question"]["form"] for turn in turns[:4]}) == 4
    assert turns[4]["question"] is None
    assert "No question is open" in turns[5]["message"]
    assert last == {"result": entries(turns[5])[1]}


def test_undo_brings_back_the_turn_before(ask):
    first, second, third, _ = ask("salku", answers=["?", ":undo"]).objects
    assert first == third != second


def test_undo_at_the_next_word_takes_back_the_saved_entry(ask, saved):
    done = ask(answers=["salku", "salun", "pelko", ":undo", "salkun", "pelon"])
    assert done.results == [GRADED, PLAIN, "pel{kØ}o /n"]
    assert saved() == [PLAIN, "pel{kØ}o /n"]


@pytest.mark.parametrize("answers", [[], ["?"], [":skip"], [":quit"]])
def test_an_unfinished_word_saves_nothing(ask, toy, answers):
    done = ask("salku", answers=answers)
    assert (done.results, done.exit_code) == ([None], 0)
    assert not (toy.folder / "lexc").exists()
    assert not (toy.folder / "review").exists()


def test_no_save_only_prints(ask, saved):
    assert ask("salku", "--no-save", answers=["salun"]).results == [GRADED]
    assert saved() == []


def test_an_entry_is_saved_once_and_one_of_the_headwords_never(ask, saved):
    for _ in range(2):
        assert ask("salku", "alku", answers=["salun", "alun"]).results == [GRADED, "al{kØ}u /n"]
    assert saved() == [GRADED]


def test_principal_parts_show_each_candidate_to_pick_from(ask):
    first, parts, last = ask("salku", answers=[":parts", ":pick 2"]).objects
    shown = {e: [f["form"] for f in p] for e, p in zip(entries(first), parts["parts"], strict=True)}
    assert shown == {PLAIN: ["salkun"], GRADED: ["salun"]}
    assert last == {"result": entries(first)[1]}


def test_choosing_a_telling_form_marks_those_above_it_wrong(ask, write):
    # An entry with one more variant has all the forms of the plain one: no yes tells them apart.
    write({"csv/more-affixes.csv": "ID,NEXT,MPHON,FEAT\nwide/n,Case,,N\n,#,ten,N GEN\n"})
    write({"csv/more-patterns.csv": "CONT,ICLASS,MPHON\nwide/n,2,<Start u>\n"})
    forms = [form["form"] for form in ask("salku", answers=[":forms"]).objects[1]["forms"]]
    assert forms[-1] == "salkun"
    assert "salkuten" in forms
    assert ask("salku", answers=[":forms", f":form {len(forms)}"]).results == [PLAIN]


def test_hints_can_settle_a_word_without_a_question(ask):
    assert ask("sulaa", "--lemma", "--tags", "+V").objects == [{"result": "sula /v"}]


def test_a_word_without_candidates_is_no_error_but_a_refused_one_is(ask):
    done = ask("kаla")
    assert (done.results, done.exit_code) == ([None], 0)
    assert "U+0430" in done.stderr
    done = ask("a" * 300, "salku", answers=["salun"])
    assert (done.results, done.exit_code) == ([None, GRADED], 1)


def test_a_decisive_corpus_needs_no_question(ask, write, toy):
    write({"words.txt": "salku salun salussa kala kalan kalassa alku alun\n" * 5})
    assert ask("salku", "--corpus", toy.folder / "words.txt").objects == [{"result": GRADED}]
    assert "question" in ask("pelko", "--corpus", toy.folder / "words.txt").objects[0]


@pytest.mark.parametrize(
    ("common", "tags"), [("kalan alun", "+N+GEN"), ("kalassa alussa", "+N+INE")]
)
def test_the_question_is_about_a_cell_that_is_common_in_the_corpus(ask, write, toy, common, tags):
    write({"words.txt": "kala alku kesä\n" + f"{common}\n" * 50})
    turn = ask("pelko", "--corpus", toy.folder / "words.txt").objects[0]
    assert turn["question"]["tags"] == tags


def test_outside_a_project_nothing_is_saved_in_the_cache(ask, toy, saved, monkeypatch):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda _: toy.folder.parent)
    done = ask("salku", answers=["salun"])
    assert (done.results, saved()) == ([GRADED], [])
    assert "lexguess init" in done.stderr


def test_a_terminal_shows_the_question_and_ctrl_c_ends_quietly(toy, saved):
    screen, terminal = pty.openpty()

    def take_terminal():
        os.login_tty(terminal)
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # A background job ignores it.

    def wait_for(text):
        seen = b""
        while text not in seen:
            assert select.select([screen], [], [], 60)[0], seen
            seen += os.read(screen, 4096)

    process = subprocess.Popen(COMMAND, cwd=toy.folder, preexec_fn=take_terminal)
    try:
        for prompt, line in [(b"Word: ", b"salku\n"), (b"[y/n/?]", b"salun\n")]:
            wait_for(prompt)
            os.write(screen, line)
        wait_for(b"Word: ")
        # Python's line editor misses a signal that comes just as it starts to wait.
        for _ in range(30):
            os.write(screen, b"\x03")
            with suppress(subprocess.TimeoutExpired):
                process.wait(2)
                break
    finally:
        process.kill()
        os.close(screen)
        os.close(terminal)
    assert (process.wait(), saved()) == (130, [GRADED])


def test_the_scripted_speaker_counts_its_questions(toy):
    workspace = workspace_of(toy)
    table = workspace.grammar.inflector.table(Entry.parse(GRADED))
    result, questions = scripted_questions(workspace.guesser, "salku", table)
    assert (str(result.entry), questions) == (GRADED, 1)


def test_a_function_can_be_the_speaker_and_saves_only_when_told(toy, saved):
    right = toy.inflect(GRADED).forms
    assert toy.ask("salku", lambda form: form in right).entry == GRADED
    assert toy.ask("salku", lambda _: None, save=True) is None
    assert saved() == []
    toy.ask("salku", lambda form: form in right, save=True)
    assert saved() == [GRADED]


def test_a_candidate_too_unlikely_to_be_checked_comes_back_when_the_others_fail(toy, monkeypatch):
    monkeypatch.setattr("lexguess.guessing.dialogue._WIDTHS", (1, 0))
    monkeypatch.setattr("lexguess.guessing.dialogue._NEGLIGIBLE", 1e9)
    guesser = workspace_of(toy).guesser
    dialogue = Dialogue(guesser, "salku", Setting())
    first, second = guesser.guess(["salku"])
    assert [guess.entry for guess in dialogue.turn.candidates] == [first.entry]
    dialogue.answer(Answer((guesser.inflector.table(second.entry)[1],)))
    assert dialogue.result.entry == second.entry


def test_a_question_that_only_its_tags_decide_says_so(ask, write):
    write({"csv/more-affixes.csv": "ID,NEXT,MPHON,FEAT\n/a,Case,,A\n"})
    write({"csv/more-patterns.csv": "CONT,ICLASS,MPHON\n/a,2,<Start o>\n"})
    assert "Is talo right as N, NOM?" in ask("talo", as_json=False).stdout


def test_the_papers_answers_settle_brassata(ask, archaic_finnish):
    done = ask(
        "brassata", "--no-save", answers=["brassasin", "-brassajaa"], project=archaic_finnish
    )
    _, second, last = done.objects
    assert (len(second["candidates"]), last) == (2, {"result": "brassa sala-A/v"})


def test_finnish_questions_name_the_form_in_words(ask, finnish):
    text = ask("brassata", "--no-save", "--tags", "+V", project=finnish, as_json=False).stdout
    assert "right (verb, " in text
