"""The command line's contract: input, output, exit status."""

import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from lexguess.cli import lexguess


def objects(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("name", lexguess.list_commands(None))
def test_the_help_of_each_command_has_an_example(name):
    text = CliRunner().invoke(lexguess, [name, "--help"]).output
    assert f" {name}" in text.partition("Example")[2]


def test_words_come_from_standard_input_and_keep_their_order(toy, run):
    done = run(toy, "analyze", "--json", stdin="\ufeffalun\r\n\nmuu\nKalassa\n")
    assert objects(done) == [
        {"word": "alun", "analyses": ["alku+N+GEN"]},
        {"word": "muu", "analyses": []},
        {"word": "Kalassa", "analyses": ["kala+N+INE"]},
    ]
    assert (done.returncode, done.stderr) == (0, "")


def test_generate_and_inflect_print_their_fields(toy, run):
    done = run(toy, "generate", "--json", "alku+N+GEN")
    assert objects(done) == [{"analysis": "alku+N+GEN", "forms": ["alun"]}]
    (table,) = objects(run(toy, "inflect", "--json", "puhu /v"))
    assert (table["entry"], table["lemma"]) == ("puhu /v", "puhua")
    assert table["forms"][1] == {"tags": "+V+1SG", "form": "puhun"}


def test_a_refused_word_does_not_stop_the_others(toy, run):
    done = run(toy, "analyze", "--json", stdin=f"{'a' * 10_000}\nka\0la\nalun\n")
    assert objects(done)[-1]["analyses"] == ["alku+N+GEN"]
    assert "standard input:1: " in done.stderr
    assert "200" in done.stderr
    assert done.returncode == 1


@pytest.mark.parametrize("command", ["analyze", "guess"])
def test_a_foreign_character_is_named(toy, run, command):
    done = run(toy, command, "k\u0430la")
    assert "U+0430" in done.stderr
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["inflect", "sano /w"], 1, 'no entry class is called "/w"'),
        (["inflect", "sano"], 1, "is not an entry"),
        (["inflect", "ha{k0}u /n"], 1, 'Did you mean "{kØ}"?'),
        (["convert", "missing.csv"], 1, "missing.csv: "),
        (["init", ".", "--from", "english"], 1, "has files in it already"),
        (["init", "new", "--from", "finnish", "--style", "archiac"], 1, 'Did you mean "archaic"?'),
        (["-C", "csv", "build"], 1, "this is no project"),
        (["analyse", "kala"], 2, "No such command"),
        (["analyze", "--jsno"], 2, "No such option"),
    ],
)
def test_the_exit_status_tells_bad_data_from_a_wrong_call(toy, run, arguments, status, message):
    done = run(toy, *arguments)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr


def test_check_prints_faults_as_json(toy, append, run):
    append("csv/affixes.csv", ",Persn,t")
    done = run(toy, "check", "--json")
    (fault,) = objects(done)
    assert fault.pop("message").startswith("NEXT: ")
    assert fault == {"file": "csv/affixes.csv", "line": 10, "level": "error"}
    assert done.returncode == 1


def test_the_project_is_named_or_the_nearest_above(toy, run, tmp_path):
    assert "alku+N+GEN" in run(toy.folder / "csv", "analyze", "alun").stdout
    assert "alku+N+GEN" in run(tmp_path, "-C", toy.folder, "analyze", "alun").stdout


def test_output_is_utf8_in_any_locale(toy, run):
    plain = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    assert "kesä+N+GEN" in run(toy, "analyze", "kesän", env=plain).stdout


@pytest.mark.parametrize("command", ["analyze", "guess"])
def test_a_closed_pipe_ends_quietly(toy, tmp_path, command):
    (tmp_path / "words").write_text("alun\n" * 100_000)
    with (
        (tmp_path / "words").open() as words,
        subprocess.Popen(
            [sys.executable, "-m", "lexguess", command],
            cwd=toy.folder,
            stdin=words,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        ) as process,
    ):
        assert b"alun" in process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@pytest.mark.parametrize("command", ["analyze", "guess"])
def test_a_program_gets_each_answer_before_it_sends_the_next_word(toy, command):
    arguments = [sys.executable, "-m", "lexguess", command, "--json"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(arguments, cwd=toy.folder, **pipes) as process:
        for word in ("alun", "kesän"):
            print(word, file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["word"] == word


def test_the_english_template_follows_its_model(english):
    assert english.analyze("impossibilities") == ["NEG+possible+ity+Noun+Plural"]
    assert english.generate("NEG+possible+ity+Noun+Plural") == ["impossibilities"]
    assert "blorf /v" in [candidate.entry for candidate in english.guess("blorfing")]
    assert english.check() == []


def test_an_unknown_encoding_is_refused_though_the_words_are_arguments():
    done = CliRunner().invoke(lexguess, ["analyze", "kala", "--encoding", "latin-99"])
    assert done.exit_code == 1
    assert '--encoding: no encoding is called "latin-99"' in done.output
