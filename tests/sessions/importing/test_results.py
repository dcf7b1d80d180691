"""One pass/fail result a row, read as stages."""

import pytest

from domain.core.data import Stages
from sessions.importing import Ambiguous, ReadError
from tests.sessions.importing.logs import read

ONE = Stages((3,), (1,))
TWO = Stages((2, 1), (1, 0))


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("pass / fail / pass", ONE),
        ("Result / PASS / FAIL / skipped / Passed.", ONE),
        ("Run,Outcome / 1,ok / 2,error / 3,ok", ONE),
        ("Test,Passed / a,true / b,false / c,true", ONE),
        ("Test,Build,Result,Duration / a,7,pass,3.2 / b,7,fail,1.1 / a,8,pass,5", TWO),
        ("Stage,Test,Success / alpha,a,1 / alpha,b,0 / beta,a,1", TWO),
        ("When,Result / 2024-03-02 09:00,ok / 2024-03-01 10:00,ok / 2024-03-01 11:00,failed", TWO),
    ],
)
def test_results_are_stages(text, data):
    reading = read(text)
    assert (reading.data, reading.warnings) == (data, ())


def test_ones_under_failed_are_results_when_asked():
    assert read("Case,Failed / 1,0 / 2,1 / 3,0", shape="stages").data == ONE


def test_only_the_failed_runs_of_a_dated_log_are_a_log_of_failures():
    text = "When,Status / 2024-03-01 06:00,failed / 2024-03-01 10:00,ok / 2024-03-02 12:00,failed"
    assert read(text, where="Status=failed").data.times == (0.25, 1.5)


def test_a_result_that_is_not_known_is_refused():
    with pytest.raises(ReadError, match=r"row 4: .*maybe"):
        read("Result / pass / pass / maybe / fail / pass / pass")


def test_results_beside_dates_may_belong_to_a_list_of_bugs():
    assert read("Date,Retest / 2024-03-01,ok / 2024-03-02,ok").data.failures == 2
    with pytest.raises(Ambiguous, match="--shape stages"):
        read("Date,Retest / 2024-03-01,ok / 2024-03-02,failed")
