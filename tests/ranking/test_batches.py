import json
import subprocess
import sys

# The workers start at once, as they do after the first moments of a long input.
PROGRAM = """
import os, sys, click
from lexguess.cli import batches
from lexguess.faults import LexguessError

batches._SECONDS_ALONE = batches._PREPARED_ALONE = 0
batches.cores = lambda: 2

def answer(word):
    if word == "bad":
        raise LexguessError("it is refused.")
    if word == "fatal":
        os._exit(9)
    sys.stdout.write(f'["{word}", {os.getpid()}]\\n')

click.command()(lambda: batches.answer_each([], None, answer))()
"""
WORDS = [f"w{number}" for number in range(3000)]


def answered(words):
    command = [sys.executable, "-c", PROGRAM]
    text = "\n".join(words)
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False)


def test_several_processes_answer_in_the_order_of_the_input():
    words, processes = zip(*map(json.loads, answered(WORDS).stdout.splitlines()), strict=True)
    assert list(words) == WORDS
    assert len(set(processes)) > 1


def test_a_word_that_a_worker_refuses_is_reported_at_its_line():
    done = answered([*WORDS[:20], "bad", *WORDS[20:]])
    assert (done.returncode, done.stderr) == (1, "standard input:21: it is refused.\n")
    assert len(done.stdout.splitlines()) == len(WORDS)


def test_a_worker_that_dies_fails_the_command():
    done = answered(["fatal", *WORDS])
    assert done.returncode == 1
    assert "a worker process was stopped" in done.stderr


def test_a_pipe_gets_each_answer_before_its_next_line_after_the_workers_have_started():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", PROGRAM], text=True, **pipes) as program:
        for words in WORDS[:100], ["one"], ["two"]:
            print(*words, sep="\n", file=program.stdin, flush=True)
            assert [json.loads(program.stdout.readline())[0] for _ in words] == words
