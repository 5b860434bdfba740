import os
import signal
import subprocess
import sys
from contextlib import closing
from itertools import count, islice

import pytest

from lexguess import LexguessError
from lexguess.workers import Background, Pool

# Each worker says that it has begun, and then never ends. All hold standard output open.
STUCK = """
import os, signal, sys
from lexguess import workers

def work(item):
    os.write(1, b"begun\\n")
    signal.pause()

signal.signal(signal.SIGINT, signal.default_int_handler)
workers.cores = lambda: 2
try:
    list(workers.in_parallel(work, [1, 2], workers.unmetered, ""))
except KeyboardInterrupt:
    sys.exit(130)
"""


def results(work, items):
    with closing(Pool(work, 2)) as pool:
        return list(pool.map(items))


def test_a_result_waits_for_an_earlier_slower_one():
    reader, writer = os.pipe()
    steps = [lambda: os.read(reader, 1), lambda: b"b", lambda: os.write(writer, b"a")]
    assert results(lambda number: steps[number](), range(3)) == [b"a", b"b", 1]


def test_a_job_in_the_background_gives_its_result_or_its_error_when_asked():
    reader, writer = os.pipe()
    job = Background(lambda: os.read(reader, 1))
    assert not job.is_done()
    os.write(writer, b"a")
    assert job.result() == b"a"
    with pytest.raises(ZeroDivisionError):
        Background(lambda: 1 / 0).result()


def test_an_endless_input_is_read_only_a_little_ahead():
    items = count()
    with closing(Pool(str, 2)) as pool:
        assert list(islice(pool.map(items), 3)) == ["0", "1", "2"]
    assert next(items) < 20


def test_an_error_in_a_worker_is_raised_in_the_parent():
    def refuse(word):
        raise LexguessError(f"{word} is refused.")

    with pytest.raises(LexguessError, match="a is refused"):
        results(refuse, "ab")


def test_the_work_is_done_even_if_the_system_refuses_to_fork(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert results(str.upper, "ab") == ["A", "B"]


@pytest.mark.parametrize(
    ("kill", "sent", "status"), [(os.kill, signal.SIGKILL, -9), (os.killpg, signal.SIGINT, 130)]
)
def test_busy_workers_end_quietly_with_a_killed_or_interrupted_parent(kill, sent, status):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    parent = subprocess.Popen([sys.executable, "-c", STUCK], start_new_session=True, **pipes)
    assert parent.stdout.read(12) == b"begun\nbegun\n"
    kill(parent.pid, sent)
    assert parent.communicate(timeout=60) == (b"", b"")
    assert parent.returncode == status
