"""Each shape of log, under the headers that people write."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.core.data import FailureCounts, FailureTimes, Stages
from sessions.importing import Ambiguous, ReadError, read_file, read_text, to_csv
from tests.sessions.importing.logs import read

TIMES = FailureTimes((3, 33, 146, 227), 227)
TAIL = FailureTimes((3, 33, 146, 227), 300)
COUNTS = FailureCounts((1, 2, 3, 4), (5, 3, 0, 2))
UNEQUAL = FailureCounts((2.5, 4, 8, 9), (5, 3, 0, 2))
STAGES = Stages((60, 40), (2, 1))


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("FN,IF,FT / 1,3,3 / 2,30,33 / 3,113,146 / 4,81,227", TIMES),
        ("FT,Note,FN / 3,a,1 / 33,,2 / 146,b,3 / 227,,4", TIMES),
        ("if / 3 / 30 / 113 / 81", TIMES),
        ("Time / 3 / 33 / 146 / 227", TIMES),
        ("Time between failures / 3 / 30 / 113 / 81", TIMES),
        ("Time to failure / 3 / 30 / 113 / 81", TIMES),
        ("inter_failure_time / 3 / 30 / 113 / 81", TIMES),
        ("Failure,Time / 1,3 / 2,33 / 3,146 / 4,227", TIMES),
        ("Failures,Hours / 1,3 / 2,33 / 3,146 / 4,227", TIMES),
        ("Failure No.,Gap,Cumulative time / 1,3,3 / 2,30,33 / 3,113,146 / 4,81,227", TIMES),
        ("Bug ID,Failure time (h),Severity / 17,3,1 / 21,33,3 / 22,146,1 / 40,227,2", TIMES),
        ("№;Время отказа, ч / 1;3 / 2;33 / 3;146 / 4;227", TIMES),
        ("Час між відмовами / 3 / 30 / 113 / 81", TIMES),
        ("time,fault,indicator / 3,0,1 / 30,0,1 / 113,0,1 / 81,0,1 / 73,0,0", TAIL),
        ("time,indicator / 3,1 / 30,1 / 13,0 / 100,1 / 81,1 / 73,0", TAIL),
        ("FN,IF,FT / 1,3,3 / 2,30,33 / 3,113,146 / 4,81,227 / end,73,300", TAIL),
        ("FT,Note / 3, / 33, / 146, / 227, / 300,End of test", TAIL),
        ("Hours,Censored / 3,0 / 33,0 / 146,0 / 227,0 / 300,1", TAIL),
        ("Gap,Failure / 3,1 / 30,1 / 113,1 / 81,1 / 73,0", TAIL),
        ("T,FC,CFC / 1,5,5 / 2,3,8 / 3,0,8 / 4,2,10", COUNTS),
        ("CFC,T / 5,1 / 8,2 / 8,3 / 10,4", COUNTS),
        ("FC / 5 / 3 / 0 / 2", COUNTS),
        ("T,CFC / 0,0 / 1,5 / 2,8 / 3,8 / 4,10", COUNTS),
        ("time,fault / 1,5 / 1,3 / 1,0 / 1,2", COUNTS),
        ("time,fault,indicator / 1,5,0 / 1,3,0 / 1,0,0 / 1,2,0", COUNTS),
        ("time,fault / 2.5,5 / 1.5,3 / 4,0 / 1,2", UNEQUAL),
        ("time,fault / 2.5,5 / 4,3 / 8,0 / 9,2", UNEQUAL),
        ("Duration,Failures / 2.5,5 / 1.5,3 / 4,0 / 1,2", UNEQUAL),
        ("Start,End,Failures / 0,2.5,5 / 2.5,4,3 / 4,8,0 / 8,9,2", UNEQUAL),
        ("Cumulative test hours,Cumulative failures / 2.5,5 / 4,8 / 8,8 / 9,10", UNEQUAL),
        ("Week,Defects found,Defects fixed,Open / 1,5,1,4 / 2,3,2,5 / 3,0,4,1 / 4,2,1,2", COUNTS),
        ("Week,Total bugs / 1,5 / 2,8 / 3,8 / 4,10", COUNTS),
        ("Week #,# of bugs,Bugs to date / 1,5,5 / 2,3,8 / 3,0,8 / 4,2,10", COUNTS),
        ("Week,Test hours,Tests run,Defects / 1,40,9,5 / 2,35,9,3 / 3,9,9,0 / 4,40,9,2", COUNTS),
        ("Week,Critical,Minor,Total / 1,1,4,5 / 2,2,1,3 / 3,0,0,0 / 4,1,1,2", COUNTS),
        ("Sprint,Bugs / Sprint 1,5 / Sprint 2,3 / Sprint 3,0 / Sprint 4,2", COUNTS),
        ("Week,Bugs / 1,5 / 2,3 / 3,0 / 4,2 / ,10", COUNTS),
        ("Week,Bugs / -,- / 1,5 / 2,3 / 3,0 / 4,2", COUNTS),
        ("Sprint,Bugs / Sprint 1 (setup),5 / Sprint 2,3 / Sprint 3,0 / Sprint 4,2", COUNTS),
        ("t,N(t) / 1,5 / 2,8 / 3,8 / 4,10", COUNTS),
        ("Interval,Count / 1,5 / 2,3 / 3,0 / 4,2", COUNTS),
        ("Неделя;Найдено ошибок;Исправлено / 1;5;1 / 2;3;1 / 3;0;1 / 4;2;1", COUNTS),
        ("День;Всего дефектов / 1;5 / 2;8 / 3;8 / 4;10", COUNTS),
        ("Тиждень;Кількість помилок / 1;5 / 2;3 / 3;0 / 4;2", COUNTS),
        ("Місяць;Усього відмов / січень;5 / лютий;8 / березень;8 / квітень;10", COUNTS),
        ("Week,1,2,3,4 / Defects,5,3,0,2", COUNTS),
        ('{"T": [1, 2, 3, 4], "FC": [5, 3, 0, 2]}', COUNTS),
        ('[["T", "FC"], [1, 5], [2, 3], [3, 0], [4, 2]]', COUNTS),
        ('{"kind": "times", "times": [3, 33, 146, 227], "end": 300}', TAIL),
        ("tests,failures / 60,2 / 40,1", STAGES),
        ("Stage,Passed,Failed / alpha,58,2 / beta,39,1", STAGES),
        ("Build,Total,Passed,Failed / 1,60,58,2 / 2,40,39,1", STAGES),
        ("Этап;Число испытаний;Число отказов / 1;60;2 / 2;40;1", STAGES),
    ],
)
def test_named_columns_need_no_option_and_raise_no_warning(text, data):
    reading = read(text)
    assert (reading.data, reading.warnings) == (data, ())


@pytest.mark.parametrize(
    ("text", "data", "warning"),
    [
        ("3 / 30 / 113 / 81", TIMES, "between failures"),
        ("3, 30, 113, 81", TIMES, "between failures"),
        ("Module,Bugs / a,5 / b,3 / c,0 / d,2", COUNTS, "No column holds the time"),
        ("SYS1,3,30,113,81", TIMES, "between failures"),
        ("Time,Result / 3,fail / 33,pass / 146,fail / 227,fail", TIMES, "Result!=pass"),
        ("3 30 113 81", TIMES, "between failures"),
        ("[3, 30, 113, 81]", TIMES, "between failures"),
        ("Failure data of project X / 3 / 30 / 113 / 81", TIMES, "between failures"),
        ("1,5 0,5 2", FailureTimes((1.5, 2, 4), 4), "between failures"),
        ("1,5 / 2,3 / 3,0 / 4,2", COUNTS, "each period"),
        ("Week 1,5 / Week 2,3 / Week 3,0 / Week 4,2", COUNTS, "column 2"),
        ("Astea;Akatsak / 1;5 / 2;3 / 3;0 / 4;2", COUNTS, "each period"),
        ("Week,Payments / 1,5 / 2,3 / 3,0 / 4,2", COUNTS, "Payments"),
        ("FT / 227 / 146 / 33 / 3", TIMES, "newest"),
        ("FN,IF / 4,81 / 3,113 / 2,30 / 1,3", TIMES, "newest"),
        ("Week,Total bugs / 4,10 / 3,8 / 2,8 / 1,5", COUNTS, "newest"),
        ("Week,Bugs / 0,5 / 1,3 / 2,0 / 3,2", COUNTS, "time 0"),
        ("Week,Bugs / 51,5 / 52,3 / 1,0 / 2,2", COUNTS, "from 51"),
        ("Year,Bugs / 2019,5 / 2020,3 / 2021,0 / 2022,2", COUNTS, "from 2019"),
        ("Month,Bugs / Nov,5 / Dec,3 / Jan,0 / Feb,2", COUNTS, "from 11"),
        ("Release,Bugs / 1.8,5 / 1.9,3 / 1.10,0 / 2.0,2", COUNTS, "equal length"),
        ("Week,Bugs / 1,5 / 2,3 / 3,0 / 4,2 / 5, / 6,", COUNTS, "2 rows (6-7)"),
        ("Week,Bugs / 1,5 / 2,3 / 3,0 / 4,2 / Total,11", COUNTS, "row 6 is 11"),
        ("Week,Bugs / 1,2 / 1,3 / 2,3 / 3,0 / 4,2", COUNTS, "row 3"),
        ("T,FC,CFC / 1,5,5 / 2,3,8 / 3,0,9 / 4,2,11", COUNTS, "disagree in row 4"),
        ("FN,IF,FT / 1,3,3 / 2,31,33 / 3,113,146 / 4,81,227", TIMES, "disagree in row 3"),
        ("FN,FT / 1,3 / 2,33 / 4,146 / 5,227", TIMES, "row 4"),
        ("FN,FT / 1,3 / 2,33 / 3,146 / 4,227 / ,300", TAIL, "row 6"),
        ("time,fault,indicator / 1,4,1 / 1,2,0 / 0,0,1 / 1,0,0 / 1,1,1", COUNTS, "mixes"),
        ("Week,Bugs / 1,1 / 2,4 / 3,6", FailureCounts((1, 2, 3), (1, 4, 6)), "never fall"),
    ],
)
def test_a_reading_that_rests_on_a_judgement_warns(text, data, warning):
    reading = read(text)
    assert reading.data == data
    assert warning in " ".join(reading.warnings)


@pytest.mark.parametrize(
    ("text", "option", "value", "data"),
    [
        ("3 / 33 / 146 / 227", "shape", "times", TIMES),
        ("5 / 8 / 8 / 10", "shape", "cumulative", COUNTS),
        ("5 / 3 / 0 / 2", "shape", "counts", COUNTS),
        ("1 5 / 2 8 / 3 8 / 4 10", "shape", "cumulative", COUNTS),
        ("1 3 3 / 2 30 33 / 3 113 146 / 4 81 227", "shape", "gaps", TIMES),
        ("stage,n,d / 1,60,2 / 2,40,1", "shape", "stages", STAGES),
        ("Failures / 3 / 30 / 113 / 81", "shape", "gaps", TIMES),
        ("Failures / 3 / 33 / 146 / 227", "shape", "times", TIMES),
        ("Hours,Failures / 1,5 / 1,3 / 1,0 / 1,2", "shape", "lengths", COUNTS),
        ("60 2 / 40 1", "shape", "stages", STAGES),
        ("Day,Tests,Failures / 1,60,2 / 2,40,1", "shape", "stages", STAGES),
        ("Fault,Time / 1,3 / 2,33 / 3,146 / 4,227", "shape", "times", TIMES),
        (
            "Day,UI bugs,API bugs / 1,1,5 / 2,0,3 / 3,4,0 / 4,1,2",
            "count_column",
            "API bugs",
            COUNTS,
        ),
        (
            "t,found / 1,3 / 2,9 / 3,13 / 4,16 / 5,23 / 6,28",
            "shape",
            "cumulative",
            FailureCounts((1, 2, 3, 4, 5, 6), (3, 6, 4, 3, 7, 5)),
        ),
    ],
)
def test_an_ambiguous_log_asks_and_the_answer_settles_it(text, option, value, data):
    with pytest.raises(Ambiguous) as caught:
        read(text)
    error = caught.value
    assert error.option == option
    assert value in dict(error.choices)
    assert "--" not in error.question
    assert f"--{option.replace('_', '-')}" in str(error)
    assert error.preview.rows
    assert read(text, **{option: value}).data == data


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("FT / 3 / 33 / 20 / 227", "row 4: time goes backwards"),
        ("Time,Failures / 2,5 / 1,3 / 4,0", "row 3: time goes backwards"),
        ("Title /  / T,FC / 1,5 / 2,-3", "row 5: .* negative"),
        ("IF / 3 / -30", "row 3: .* negative"),
        ("T,CFC / 1,5 / 2,8 / 3,7", "row 4: the running total .* falls"),
        ("T,FC,CFC / 1,5,5 / 2,3,8 / 3,1,7", "row 4: the running total .* falls"),
        ("T,FC / 1,5 / 2,many / 3,1", 'row 3: .*"many"'),
        ("T,FC / 1,5 / 2, / 3,1", "row 3: .* empty"),
        ("T,FC / 1,5 / 2,2.5", "row 3: .* whole"),
        ("T,FC / 1,1e30", "row 2: .* 1e15"),
        ("T,FC / 1,5 / #N/A,3 / 3,1", "row 3"),
        ("IF / n/a / 3 / 4", "row 2"),
        ("IF / 3 / 4 / oops", "row 4"),
        ("IF / 3 / nan", "row 3"),
        ("about 3 / 30 / 113 / 81", "row 1"),
        ("#DIV/0! / 30 / 113 / 81", "row 1"),
        ("n/a,30,113,81", "column 1: .*n/a"),
        ("IF / 3 / inf", "row 3"),
        ("IF / 3 / 1_0", "row 3"),
        ("IF / 3 / 12²", "row 3"),
        ("IF / 1e308 / 1e308", "row 3"),
        ("3 / 30 / failures / 113 / 81", "row 3"),
        ("T,FC / 1,5 / 2,1,200 / 3,1", "row 3: it has 3 cells"),
        ("T FC CFC / 1 5 5 / 2 8 / 3 1 9", "row 3: it has 2 cells"),
        ("Week,Bugs / Week 1,5 / Day 2,1 / Week 3,1", "row 3"),
        ("time,fault,indicator / 3,0,1 / 4,0,2", "row 3: .* 0 or 1"),
        ("tests,failures / 60,2 / 4,5", "row 3: 5 failures in only 4"),
        ("Week / 1 / 2 / 3", "no column counts"),
        ("T,FC", "no rows"),
        ("", "empty"),
        ("Name,City / Ann,Kyiv", "no "),
    ],
)
def test_a_bad_log_is_refused_with_its_row(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)


def test_a_missing_period_is_one_longer_period():
    reading = read("T,CFC / 200,3 / 400,9 / 600,13 / 1000,16 / 1200,23")
    assert reading.data == FailureCounts((200, 400, 600, 1000, 1200), (3, 6, 4, 3, 7))
    assert "missing before row 5" in " ".join(reading.explanation)


def test_columns_rounded_apart_do_not_disagree():
    assert read("IF,FT / 0.3,0.3 / 0.3,0.7 / 0.3,1.0").warnings == ()


def test_gaps_add_up_as_decimals():
    assert read("IF / 0.1 / 0.2 / 0.4").data.times == (0.1, 0.3, 0.7)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("T,FC / 1,5", ""),
        ("Week,Bugs / 1,5", "weeks"),
        ("Period,Bugs / Sprint 1,5 / Sprint 2,1", "sprints"),
        ("Failure time (s) / 4", "seconds"),
        ("Время, ч / 1,5 / 2,5", "hours"),
        ("FN,FT / ,hours / 1,3", "hours"),
        ("Time between failures / 1:30:00 / 26:00:00", "hours"),
    ],
)
def test_the_unit_comes_from_the_file(text, unit):
    assert read(text).time_unit == unit


@pytest.mark.parametrize(
    ("text", "options", "data"),
    [
        ("FT / 3 / 33 / 146 / 227", {"end": "300"}, TAIL),
        ("FT / 1 / 13 / 43 / 156 / 237 / 400", {"start": "10", "end": "310"}, TAIL),
        ("T,FC / 1,5 / 2,3", {"end": "5"}, FailureCounts((1, 2, 5), (5, 3, 0))),
        ("T,FC / 1,5 / 2,3 / 3,1 / 4,9", {"start": "1", "end": "3"}, FailureCounts((1, 2), (3, 1))),
        ("Week,Bugs / 3,5 / 4,3", {"end": "6"}, FailureCounts((1, 2, 4), (5, 3, 0))),
        ("Week,Bugs / 3,5 / 4,3", {"start": "0"}, FailureCounts((3, 4), (5, 3))),
        ("Hours,Bugs / 2.5,5 / 1.5,3 / 4,0 / 1,2", {"shape": "lengths"}, UNEQUAL),
        (
            "a,b,c / 9,1,5 / 7,2,3 / 8,3,0 / 1,4,2",
            {"time_column": "B", "count_column": "3"},
            COUNTS,
        ),
        ("T,FC,CFC / 1,5,5 / 2,9,8 / 3,0,8 / 4,2,10", {"count_column": "CFC"}, COUNTS),
        ("IF,Kind / 3,a / 10,b / 20,a / 113,a / 81,a", {"where": ("Kind=a",)}, TIMES),
        ("x,y / 2,60 / 1,40", {"tests_column": "y", "count_column": "x"}, STAGES),
    ],
)
def test_options(text, options, data):
    assert read(text, **options).data == data


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"end": "1.5"}, "inside a period"),
        ({"end": "2024-03-01"}, "must be a time"),
        ({"start": "9"}, "after the start"),
        ({"per": "week"}, "needs a column of dates"),
        ({"shape": "round"}, "--shape is one of"),
        ({"count_column": "Bugz"}, 'Did you mean "Bugs"'),
        ({"where": ("Bugs",)}, "COLUMN=VALUE"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(options, message):
    with pytest.raises(ReadError, match=message):
        read("Week,Bugs / 1,5 / 2,3", **options)


def test_every_public_log_reads_with_its_own_total(public_logs):
    logs = [*public_logs.glob("musa-*.csv"), *public_logs.glob("sfrat-*.csv")]
    assert logs
    for path in logs:
        rows = list(csv.DictReader(path.read_text().splitlines()))
        if "time" in rows[0]:
            failures = sum(int(row["fault"]) + int(row.get("indicator", 0)) for row in rows)
            end = sum(float(row["time"]) for row in rows)
        else:
            failures = int(rows[-1].get("CFC") or rows[-1]["FN"])
            end = float(rows[-1].get("T") or rows[-1]["FT"])
        reading = read_file(path)
        assert (reading.data.failures, reading.data.end, reading.warnings) == (failures, end, ())


_times = (
    st.floats(0, 1e12)
    | st.integers(0, 5000).map(float)
    | st.integers(0, 9999).map(lambda n: n / 1000)
)


@st.composite
def _data(draw):
    times = sorted(draw(st.lists(_times, min_size=1, max_size=12)))
    counts = st.lists(st.integers(0, 3) | st.integers(0, 10**6), min_size=12, max_size=12)
    ends = tuple(sorted({time for time in times if time} or {1.0}))
    failed = tuple(draw(counts)[: len(ends)])
    tests = tuple(a + b + 1 for a, b in zip(failed, draw(counts), strict=False))
    choices = [
        FailureTimes(tuple(times), times[-1]),
        FailureTimes(tuple(times[:-1]), times[-1]),
        FailureCounts(ends, failed),
        Stages(tests, failed),
    ]
    return draw(st.sampled_from(choices))


@given(_data())
def test_exported_data_read_back_the_same(data):
    assert read_text(to_csv(data)).data == data


def test_keys_and_dates_do_not_displace_a_named_time_or_count():
    rows = " / A-1,2024-03-01,3 / A-2,2024-03-02,33"
    assert read("ID,Date,FT" + rows).data.times == (3, 33)
    assert read("ID,Date,UI bugs" + rows).data.counts == (3, 33)
