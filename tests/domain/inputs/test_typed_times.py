from datetime import date, datetime, timedelta

import pytest
from pytest import approx

from domain import Calendar, Context, FailureCounts, FailureTimes, InputError, Interval, Model, run
from domain.core.contract import ANY, DataInput, Input, Kind
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.core.value import Value


def echo(arguments, context):
    def value(name):
        x = arguments[name]
        ends = x.floats() if isinstance(x, Interval) else (x, x)
        return Value(name, name, ends[0], *ends, unit=context.unit)

    return Result(tuple(value(spec.name) for spec in ECHO.inputs if arguments[spec.name]))


def field(name, label, measure, kind=Kind.NUMBER):
    return Input(name, label, "", kind, ANY, required=False, measure=measure)


ECHO = Model(
    *("echo", "", "", "", ()),
    (
        field("span", "Time to run", Measure.DURATION, Kind.RANGE),
        field("rate", "Rate", Measure.RATE, Kind.RANGE),
        field("horizon", "Forecast to", Measure.AHEAD),
        field("until", "Until", Measure.MOMENT),
        field("count", "Count", Measure.NONE),
    ),
    echo,
    DataInput("", ("times", "counts"), required=False),
)
DATED = FailureTimes([1, 5], 31, Calendar(datetime(2026, 12, 1)))  # it ends with the year
HOURS = Context("hours")


@pytest.mark.parametrize(
    ("name", "text", "low", "high"),
    [
        ("span", "3 weeks", 504, 504),
        ("span", "8h", 8, 8),
        ("span", "90 min", 1.5, 1.5),
        ("span", "1h 30min", 1.5, 1.5),
        ("span", "a day", 24, 24),
        ("span", "2..3 days", 48, 72),
        ("span", "12h..1d", 12, 24),
        ("span", "1 day +- 50%", 12, 36),
        ("span", "10 +- 2 days", 192, 288),
        ("span", "1 day +- 2h", 22, 26),
        ("span", "1e3 h", 1000, 1000),
        ("span", timedelta(days=2), 48, 48),
        ("rate", "2 a week", 2 / 168, 2 / 168),
        ("rate", "3 bugs per day", 0.125, 0.125),
        ("rate", "1/h", 1, 1),
        ("rate", "1 in 500 hours", 0.002, 0.002),
        ("rate", "1..2 every 2 days", 1 / 48, 1 / 24),
    ],
)
def test_a_time_is_turned_into_the_unit(name, text, low, high):
    assert run(ECHO, {name: text}, context=HOURS)[name].ends == approx((low, high))


@pytest.mark.parametrize(
    "text",
    ["2027-03-31", "31 Mar 2027", "March 31", "31/03/2027", "3/31/2027", date(2027, 3, 31), "90d"],
)
def test_a_date_ahead_counts_its_whole_day(text):
    assert run(ECHO, {"horizon": text}, data=DATED)["horizon"].value == 31 + 28 + 31


def test_a_date_ahead_counts_from_where_the_log_is_cut():
    result = run(ECHO, {"horizon": "2026-12-31", "until": "10 Dec"}, data=DATED)
    assert (result["until"].value, result["horizon"].value) == (10, 21)


def test_months_are_the_calendars_own():
    log = FailureCounts([1, 2], [3, 4], Calendar(datetime(2024, 1, 1), "months"))
    assert run(ECHO, {"horizon": "2024-05-31"}, data=log)["horizon"].value == 3
    assert log.calendar.last_day(2) == date(2024, 2, 29)


def test_times_that_all_name_a_unit_need_no_other():
    result = run(ECHO, {"span": "2 days", "rate": "1 an hour"})
    assert (result["span"].unit, result["rate"].value) == ("days", approx(24))


def test_a_variable_is_not_taken_for_a_unit():
    assert run(ECHO, {"rate": "2/h"}, scope={"h": Interval(8)})["rate"].value == 0.25


@pytest.mark.parametrize(
    ("inputs", "data", "unit", "message"),
    [
        ({"count": "2026-12-31"}, None, "", "is a date, but this needs a number"),
        ({"span": "2026-12-31"}, DATED, "", "is a date, but this needs a time"),
        ({"horizon": "2026-12-31"}, FailureTimes([1], 2), "days", "this log has no calendar"),
        ({"horizon": "3 weeks"}, FailureTimes([1], 2), "", "unit of time is not known"),
        ({"horizon": "3 weeks"}, FailureTimes([1], 2), "sprints", "cannot be turned into sprints"),
        ({"span": "3 weeks", "rate": "2"}, None, "", "the unit of the other times"),
        ({"horizon": "2026-12-31"}, DATED, "", "after the end of the log, 31 Dec 2026"),
        ({"horizon": "2027-02-30"}, DATED, "", "there is no date"),
        ({"horizon": "03/04/2027"}, DATED, "", "2027-03-04 or 2027-04-03"),
        ({"span": "3m"}, None, "days", "minutes or months"),
        ({"span": "2 a week"}, None, "days", "is a rate"),
        ({"rate": "2 weeks"}, None, "days", "is a time"),
        ({"rate": "2 in 0 days"}, None, "days", "above 0"),
        ({"span": 1, "time_to_run": 2}, None, "", "span: is given twice"),
    ],
)
def test_a_time_that_cannot_be_placed_is_refused(inputs, data, unit, message):
    with pytest.raises(InputError, match=message):
        run(ECHO, inputs, data=data, context=Context(unit))


def test_an_input_is_also_taken_by_its_name_on_screen():
    assert run(ECHO, {"Time to run": 2, "forecast-to": 3}).keys() == ("span", "horizon")


def test_a_date_in_a_formula_is_not_subtracted_in_silence():
    assert "no dates" in run("calculator", {"expression": "2026-12-31 + 1"}).warnings[0]
