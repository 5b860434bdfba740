import os
import time
from functools import partial

import pytest

from lexguess import LexguessError
from lexguess.faults import Origin
from lexguess.fst.child import fork_each, run_isolated

PLACE = Origin("twolc/rules.twolc")


def test_a_child_returns_its_result():
    assert run_isolated(partial(max, 1, 2), 60, PLACE, "the rules") == 2


def test_an_abort_costs_one_error():
    with pytest.raises(LexguessError, match="twolc: HFST stopped while compiling the rules"):
        run_isolated(os.abort, 60, PLACE, "the rules")


@pytest.mark.parametrize(
    "job", [partial(time.sleep, 3600), partial(fork_each, [partial(time.sleep, 3600)])]
)
def test_the_time_limit_ends_a_child_and_its_forks(job):
    with pytest.raises(LexguessError, match="raise the setting time_limit"):
        run_isolated(job, 1, PLACE, "the rules")


def test_the_setting_is_the_limit(toy, append):
    append("lexguess.toml", "time_limit = 0.001")
    append("twolc/rules.twolc", '"Mine" k:l => _ a ;')
    with pytest.raises(LexguessError, match=r"more than the limit of 0\.001 seconds"):
        toy.build()


def test_a_fatal_end_is_blamed_on_the_unfinished_row():
    script = """if True:
        import os
        from lexguess.faults import Origin
        from lexguess.fst.child import working_on
        with working_on(Origin("csv/patterns.csv", 2), "this definition"):
            pass
        with working_on(Origin("csv/patterns.csv", 3), "this pattern"):
            os.write(2, b"no memory")
            os.abort()
    """
    wanted = r"csv/patterns.csv:3: HFST stopped while compiling this pattern \(no memory\)"
    with pytest.raises(LexguessError, match=wanted):
        run_isolated(partial(exec, script, {}), 60, PLACE, "the patterns")


def test_a_job_that_aborts_leaves_the_others_to_run(tmp_path):
    jobs = [os.abort, os.abort, (tmp_path / "done").touch]
    run_isolated(partial(fork_each, jobs), 60, PLACE, "the rules")
    assert (tmp_path / "done").exists()
