"""Releases: which one is meant, their dates, and what the earlier ones teach."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from domain import Calendar, FailureTimes, InputError
from tests.domain.forecast.made_up import MONDAY, ask, in_full, project


def typed_dates(log, between="; "):
    return between.join(f"{name}={MONDAY.last_day(day)}" for name, day in log.release_dates)


@pytest.mark.parametrize("age", [-20, 0, 30])
def test_ranges_hold_before_on_and_after_release_day(age):
    held = 0
    for seed in range(15):
        log, later = project(seed, age=age)
        forecast = ask(log, release="1.6", horizon=90)["forecast"]
        held += forecast.low <= (later <= 90).sum() <= forecast.high
    assert held >= 12


@pytest.mark.parametrize("field", [6, 600])
def test_the_level_is_the_projects_own(field):
    forecast = ask(project(field=field)[0], release="1.6", horizon=90)["forecast"]
    assert forecast.value == pytest.approx(field * (1 - np.exp(-90 / 80)), rel=0.5)


def test_alike_releases_give_a_narrower_range_than_unlike_ones_or_none():
    def width(**kind):
        forecast = ask(project(**kind)[0], release="latest", horizon=90)["forecast"]
        return np.log1p(forecast.high) - np.log1p(forecast.low)

    assert width(spread=0.05) < width(spread=0.9)
    assert width(spread=0.05) < width(releases=1) / 2


@pytest.mark.parametrize("between", ["; ", ", ", ","])
def test_typed_dates_do_what_the_datas_do(between):
    log = project()[0]
    typed = ask(replace(log, release_dates=()), release="V1.6", released=typed_dates(log, between))
    assert typed.values == ask(log, release="1.6").values


def test_a_blank_release_is_the_whole_log_and_says_so():
    log = project()[0]
    result = ask(log)
    assert result["failures"].value == log.failures
    assert result.summary[0].startswith("All releases") and "1.6" in result.notes[0]


def test_typed_dates_with_a_blank_release_mean_the_latest():
    log = project()[0]
    for released in (typed_dates(log), str(MONDAY.last_day(log.end))):
        result = ask(log, released=released)
        assert result.defaults["release"] == "1.6" and result.summary[0].startswith("1.6: ")


def test_without_dates_it_works_and_says_what_they_would_add():
    log = project(dated=False)[0]
    result = in_full(log, release="1.6")
    assert result["failures"].value == log.releases.count("1.6")
    assert "Ship dates" in result.warnings[-1] and len(result.table("releases").rows) == 7


def test_bugs_in_the_field_are_those_seen_and_those_to_come():
    log = project(age=40)[0]
    seen = sum(
        t > log.end - 40 and r == "1.6" for t, r in zip(log.times, log.releases, strict=True)
    )
    result = ask(log, release="1.6", horizon=50)
    assert result["in_field"].value == seen + result["forecast"].value
    assert "First 90 days" in result["in_field"].label


def test_releases_are_set_side_by_side_at_the_same_age():
    times = [5, 9, 15, 35, 45, 60, 95, 105, 110]
    names = ["a"] * 6 + ["b"] * 3
    log = FailureTimes(times, 120, MONDAY, None, names, release_dates={"a": 10, "b": 100})
    table = in_full(log, release="b").table("releases")
    assert table.chosen == 1
    assert table.rows == (
        ("a", "11 Jan 2024", 2, 3, 2, 4, None, 6),
        ("b", "10 Apr 2024", 1, 3, None, None, None, 3),
    )


def test_a_release_with_no_bug_yet_is_forecast_from_the_others():
    log = project()[0]
    result = ask(log, release="2.0", released=f"2.0={MONDAY.last_day(log.end + 150)}")
    assert result["in_field"].low < 40 < result["in_field"].high
    assert any("marked 2.0" in warning for warning in result.warnings)


def test_later_bugs_do_not_leak_into_an_earlier_day():
    early, late = project()[0], project(age=60)[0]
    assert ask(late, release="1.6", until=early.end).values == ask(early, release="1.6").values


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"release": "1.66"}, 'Did you mean "1.6"'),
        ({"released": "1.6="}, "has no date"),
        ({"released": "1.6"}, "type a date"),
        ({"released": "1.6=2026-02-30"}, "1.6: there is no date"),
        ({"released": "2026-01-01; 2026-02-01"}, "name each date"),
        ({"released": "1.6=2026-01-01; v1.6=2026-02-01"}, "two dates"),
    ],
)
def test_bad_releases_are_explained(inputs, words):
    with pytest.raises(InputError, match=words):
        ask(project()[0], **inputs)


@pytest.mark.parametrize("age", [89.7, 364.7])
def test_the_last_hours_of_a_window_are_like_the_first_of_the_next(age):
    def forecast(age):
        times = [day + 0.5 for day in range(int(100 + age))]
        log = FailureTimes(times, 100 + age, Calendar(datetime(2024, 1, 1)))
        return ask(log, released="2024-04-10", horizon=30)["forecast"].value

    assert forecast(age) == pytest.approx(forecast(age + 0.6), rel=0.2)
