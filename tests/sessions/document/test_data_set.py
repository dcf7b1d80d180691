import math
from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.core.data import CodeCounts, FailureCounts, FailureTimes, Stages
from domain.core.errors import DataError, FaultcastError
from domain.core.memo import same
from domain.core.timescale import SECONDS, Calendar
from sessions import DataSet, Session
from sessions.document.data_filter import label_counts
from sessions.document.data_set import unfiltered
from sessions.document.rows.cells import join_row, split_row
from sessions.storage.toml_reader import loads
from sessions.storage.toml_writer import dumps

MARCH = Calendar(datetime(2026, 3, 2))
labels = st.text("a;\"'\\ \n\r\t\u2028é#", max_size=5) | st.sampled_from(["0.10", "'''", ""])
starts = st.datetimes(datetime(1990, 1, 1), datetime(2040, 1, 1)) | st.just(MARCH.start)
calendars = st.none() | st.builds(Calendar, starts, st.sampled_from(list(SECONDS)))

code_counts = labels.map(lambda file: CodeCounts([file], [9], [7], [3], [2]))


def column(values, rows):
    return st.lists(values, min_size=rows, max_size=rows)


@st.composite
def failure_times(draw):
    calendar = draw(calendars)
    time = st.floats(0, 50) | st.integers(0, 100).map(lambda n: n / 2)
    if calendar:
        time |= st.integers(0, 50).map(lambda s: calendar.time(calendar.start + timedelta(0, s)))
    times = sorted(draw(st.lists(time, max_size=4)))
    waits = draw(st.none() | column(time | st.just(math.inf), len(times)))
    return FailureTimes(
        times,
        max(times, default=0) + draw(time),
        calendar,
        None if waits is None else [t + wait for t, wait in zip(times, waits, strict=True)],
        *(draw(st.none() | column(labels, len(times))) for _ in range(3)),
        draw(st.dictionaries(labels, time | st.floats(-50, 0), max_size=2)),
    )


@st.composite
def failure_counts(draw):
    bugs = draw(failure_times())
    if bugs.end and draw(st.booleans()):
        return replace(bugs.grouped(draw(st.sampled_from([1, 7, 2.5]))), bugs=bugs)
    ends = sorted(draw(st.sets(st.floats(0.1, 50) | st.integers(1, 9), min_size=1, max_size=4)))
    counts, amounts = column(st.integers(0, 9), len(ends)), column(st.floats(-9, 1e20), len(ends))
    efforts = draw(st.dictionaries(labels | st.just("fixed"), amounts, max_size=2))
    fixed, kept = draw(st.none() | counts), draw(st.sampled_from([None, bugs]))
    return FailureCounts(ends, draw(counts), bugs.calendar, fixed, efforts, kept)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(failure_times() | failure_counts() | st.just(Stages([5, 9], [1, 0])) | code_counts)
def test_all_that_a_log_knows_survives_a_session_file(data):
    session = Session(data_sets=[DataSet.of("log", data)])
    text = dumps(session)
    read, notices = loads(text)
    assert (read, notices) == (session, ())
    assert same(read.data_sets[0].data, data)
    assert dumps(read) == text


@settings(max_examples=100, derandomize=True)
@given(st.lists(labels, min_size=1, max_size=4))
def test_any_text_stays_in_its_cell(cells):
    row = join_row(cells)
    assert split_row(row, len(cells)) == cells and len(row.splitlines()) <= 1


BUGS = FailureTimes(
    [0.5, 1.375, 8.5],
    14,
    MARCH,
    [2.5, math.inf, 9.75],
    ["0.10", "0.1", ""],
    ["Bug", "Task; small", "Bug"],
    ["High", "Low", "Low"],
    {"0.1": -1, "0.10": 7},
)


def test_dated_failures_are_written_as_dates():
    data_set = DataSet.of("log", BUGS)
    assert data_set.lines == [
        "2026-03-02; 2026-03-04; 0.10; Bug; High",
        '2026-03-03 09:00; ; 0.1; "Task; small"; Low',
        "2026-03-10; 2026-03-11 18:00; ; Bug; Low",
    ]
    assert (data_set.start, data_set.end, data_set.time_unit) == (
        "2026-03-02",
        "2026-03-15",
        "days",
    )
    assert data_set.release_dates == {"0.1": "2026-03-01", "0.10": "2026-03-09"}
    assert repr(data_set) == "<DataSet 'log': 3 failures in 14 days, 2 Mar 2026 to 15 Mar 2026>"


def test_counts_follow_an_edit_of_the_bugs_behind_them():
    data_set = DataSet.of("log", BUGS.grouped(7))
    assert data_set.data.counts == (2, 1)
    assert replace(data_set, rows=data_set.rows + "3 Mar 2026\n").data.counts == (3, 1)


def test_another_unit_converts_a_dated_log():
    assert replace(DataSet.of("log", BUGS), time_unit="h").data.times == (12, 33, 204)


def test_dates_typed_into_a_new_table_make_a_calendar():
    times = DataSet("typed", "times", "2026-03-04\n2026-03-02 06:00\n").data
    assert times == FailureTimes([0.25, 2.5], 2.5, MARCH)
    counts = DataSet("typed", "counts", "2026-03-08; 4\n2026-03-15; 2\n").data
    assert counts == FailureCounts([7, 14], [4, 2], MARCH)


def test_a_bug_can_be_closed_on_the_day_that_it_was_found():
    log = DataSet("typed", "times", "2026-03-02 18:00; 2026-03-02", columns=["closed"]).data
    assert log.closed == log.times == (0.75,)


@pytest.mark.parametrize("data", [BUGS, BUGS.grouped(7), replace(BUGS.grouped(7), fixed=[1, 1])])
def test_a_filter_keeps_the_rows_and_the_time_observed(data):
    data_set = replace(DataSet.of("log", data), only={"type": ["Bug"], "severity": ["High"]})
    assert (data_set.data.failures, data_set.data.end) == (1, 14)
    assert getattr(data_set.data, "fixed", None) in (None, (1, 0))
    assert label_counts(unfiltered(data_set), "type") == [("Bug", 2), ("Task; small", 1)]
    assert data_set.describe().endswith("; only type Bug, severity High")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rows": "2026-03-01"}, "row 1, found: 2026-03-01 is before the start .* 2026-03-02"),
        ({"rows": "2026-03-03\n2026-04-01"}, "row 2: comes after the end .* 2026-03-15"),
        ({"rows": "2026-02-30"}, "row 1, found: there is no date"),
        ({"rows": "5 March"}, "needs its year"),
        ({"rows": "soon"}, '"soon" is not a date'),
        ({"rows": "2026-03-05; 2026-03-04"}, "row 1: closed on 2026-03-04, before it was found"),
        ({"rows": "1\n2026-03-04", "start": ""}, "row 2.*this log has no dates"),
        ({"time_unit": "builds"}, 'cannot be counted in "builds"'),
        ({"start": "12"}, "start: .* not a date"),
        ({"period": "0"}, "period"),
        ({"columns": ("owner",)}, 'column "owner"'),
        ({"efforts": ("hours",)}, "cannot have efforts"),
        ({"only": {"type": ("Epic",)}}, "the filter leaves no failure: type Epic"),
        ({"only": {"owner": ("me",)}}, "only type and severity"),
    ],
)
def test_a_mistake_is_named(change, message):
    with pytest.raises(DataError, match=message):
        _ = replace(DataSet.of("log", BUGS), **change).data


@pytest.mark.parametrize(
    "call",
    [
        lambda: DataSet(3),
        lambda: DataSet("d", rows=[[1, 2]]),
        lambda: DataSet("d", end=None),
        lambda: DataSet("d", options="x"),
        lambda: DataSet("d", columns="closed"),
        lambda: DataSet("d", only={"type": "Bug"}),
        lambda: DataSet.of("d", [1, 2]),
        lambda: DataSet("d", "counts", "1; 1e999").data,
        lambda: DataSet("d", "counts", "9999-12-31; 1", start="2026-01-01").data,
        lambda: DataSet("d", "counts", "0001-01-01; 1\n2026-01-01; 1").data,
    ],
)
def test_every_error_of_a_caller_is_a_faultcast_error(call):
    with pytest.raises(FaultcastError):
        call()
