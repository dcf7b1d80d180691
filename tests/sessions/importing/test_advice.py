"""Whatever a message offers has been tried, and says what it gives."""

import copy
import pickle

import pytest

from sessions.importing import Ambiguous, ReadError, ReadOptions, read_text
from sessions.importing.remarks import Advice, Remark
from tests.sessions.importing.logs import read


def refusal(text, **options):
    with pytest.raises(ReadError) as caught:
        read(text, **options)
    return caught.value


@pytest.mark.parametrize(
    "text",
    [
        "3 / 33 / 146 / 227",
        "a,b,c / 1,9,5 / 2,4,3 / 3,7,4 / 4,1,1",
        "Week,A,B / 1,1,3 / 2,4,5 / 3,6,9 / 4,9,12",
        "Failure,Hours / 1,8 / 2,13 / 3,10 / 4,3 / 5,6 / 6,2",
        "Created / 03/04/25 / 05/04/25",
        "Key,Closed / A-1,2024-03-01 / A-2,2024-03-02",
        "IF / 3 / 1,234",
    ],
)
def test_each_offer_works_and_gives_what_it_says(text):
    error = refusal(text)
    assert error.advice
    for advice in error.advice:
        data = read_text(text.replace(" / ", "\n"), advice.applied_to(ReadOptions())).data
        assert advice.outcome.startswith(f"{data.failures} failure")
        assert advice.worded() in str(error)


def test_an_answer_that_cannot_work_is_not_offered_and_the_question_says_why():
    error = refusal("Day,UI bugs,API bugs / 1,1,5 / 2,x,3 / 3,4,0")
    assert [value for value, _ in error.choices] == ["API bugs"]
    assert 'in row 3, column "UI bugs" holds "x"' in error.question


def test_nothing_is_asked_where_every_answer_is_the_same():
    assert read("a,b,Bugs / 1,1.0,5 / 2,2.0,3 / 3,3.0,4").data.counts == (5, 3, 4)


@pytest.mark.parametrize(
    ("text", "row", "value"),
    [
        ("FT / 3 / 33 / 14 / 227 / 342", 4, 14),
        ("FT / 3 / 33 / 146 / 2270 / 342 / 351", 5, 2270),
        ("FT / 900 / 33 / 146 / 227", 2, 900),
        ("FT / 10 / 20 / 30 / 400 / 50", 5, 400),
        ("Week,Bugs / 1,5 / 2,4 / 30,1 / 4,7 / 5,3", 4, 30),
        ("Day,Faults / 1,4 / 2,9 / 3,15 / 4,19 / 5,24 / 6,2 / 7,27 / 8,28 / 9,30", 7, 2),
    ],
)
def test_a_slip_is_named_at_its_own_row_and_no_flag_hides_it(text, row, value):
    error = refusal(text)
    assert (error.row, error.advice) == (row, ())
    assert f"The {value} here looks like a slip" in str(error)


@pytest.mark.parametrize(
    ("text", "failures"),
    [
        ("Log,Week,Bugs / A,1,5 / A,2,4 / A,3,1 / B,1,7 / B,2,1", (10, 8)),
        ("Week,Log,Cumulative / 1,A,3 / 1,B,1 / 2,A,6 / 2,B,2 / 3,A,9 / 3,B,4", (9, 4)),
        ("Log,FN,IF / A,1,5 / A,2,9 / A,3,2 / B,1,4 / B,2,40", (3, 2)),
        ("Log,FT / A,5 / A,9 / A,20 / B,4 / B,40", (3, 2)),
        ("Log,time,fault / A,1,3 / A,2,2 / A,3,1 / B,1,5 / B,2,2 / B,3,0", (6, 7)),
        (
            "Log,Date,Total / A,2024-03-01,3 / A,2024-03-02,5 / B,2024-04-01,1 / B,2024-04-02,4",
            (5, 4),
        ),
    ],
)
def test_stacked_logs_are_a_question(text, failures):
    error = refusal(text)
    assert isinstance(error, Ambiguous)
    assert [advice.value for advice in error.advice] == ["Log=A", "Log=B"]
    assert tuple(read(text, where=a.value).data.failures for a in error.advice) == failures


def test_stacked_logs_with_no_label_are_not_offered_as_one():
    error = refusal("Week,Bugs / 1,5 / 2,4 / 3,1 / 1,7 / 2,3 / 3,1")
    assert (error.row, error.advice) == (5, ())
    assert "another log" in str(error)


def test_weeks_that_start_again_each_year_are_one_log():
    assert read("Year,Week,Bugs / 2023,51,5 / 2023,52,4 / 2024,1,1 / 2024,2,7").data.end == 4


def test_only_real_doubt_is_a_doubt():
    harmless = read("FT / 227 / 146 / 33 / 3", end=200)
    assert (len(harmless.warnings), harmless.doubts) == (2, ())
    guessed = read("3 / 30 / 113 / 81")
    assert guessed.doubts == guessed.warnings != ()


def test_advice_can_be_worded_for_any_place():
    remark = Remark("Set ", Advice("end"), ".", advice=[Advice("where", "Type=A b", "2 failures")])
    assert remark == "Set --end. Try --where 'Type=A b' (2 failures)."
    worded = remark.worded(lambda option, value: f"[{option}]{value}")
    assert worded == "Set [end]. Try [where]Type=A b (2 failures)."
    assert copy.deepcopy(remark).advice == remark.advice
    error = refusal("3 / 33 / 146 / 227")
    assert "--" not in error.worded(lambda option, value: value)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)
