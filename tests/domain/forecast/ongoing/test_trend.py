"""A living project's trend is history, with its dates."""

import re

import numpy as np
import pytest

from domain import FailureTimes
from domain.core.result import Tone
from domain.core.timescale import Calendar
from tests.domain.forecast.made_up import ask, commits, living


def last_days(log, days):
    start = log.end - days
    times = [time - start for time in log.times if time > start]
    return FailureTimes(times, days, Calendar(log.calendar.moment(start)))


def test_an_earlier_year_is_named_beside_the_rate_now():
    result = ask(commits(living([3] * 366 + [0.5] * 182)))
    said = re.fullmatch(
        r"(\d+) fixes a month since 1 Jan 2025; (\d+) a month in 2024\.", result.summary[1]
    )
    assert [int(rate) for rate in said.groups()] == pytest.approx([15, 91], rel=0.25)
    assert (result.tone, result.badge) == (Tone.PLAIN, "ongoing")


@pytest.mark.parametrize(("later", "word"), [(0.5, "falling"), (9, "rising")])
def test_a_recent_change_is_dated(later, word):
    result = ask(commits(living([3] * 517 + [later] * 60)))  # it changes on 1 June 2025
    assert result["trend"].text == word
    assert re.search(r"\b((29|30|31) May|[1-4] Jun) 2025", result.summary[1])


@pytest.mark.parametrize("seed", range(12))
def test_old_history_does_not_change_the_word_and_green_needs_a_lower_forecast(seed):
    monthly = np.exp(np.random.default_rng(seed).normal(0, 0.4, 40).cumsum().clip(-2, 2))
    log = living(np.repeat(monthly, 30), seed)
    whole, trimmed = (ask(commits(one), horizon=91) for one in (log, last_days(log, 364)))
    assert whole["trend"].text == trimmed["trend"].text
    if whole.tone is Tone.GOOD:
        assert whole["forecast"].value < sum(time > log.end - 91 for time in log.times)
    assert not re.search("down from.*no clear trend", " ".join(whole.summary))


def test_a_fall_that_is_not_expected_to_last_is_not_green():
    result = ask(commits(living([2] * 800 + [0.3] * 100)))
    assert result["trend"].text == "falling" and result.tone is not Tone.GOOD


def test_a_steady_rate_is_seldom_called_a_change():
    words = [ask(living(np.full(300, 1.0), seed))["trend"].text for seed in range(40)]
    assert words.count("falling") + words.count("rising") <= 4


def test_a_short_lull_is_no_fall_and_an_old_one_is_no_rise():
    for rates in ([1.5] * 300 + [0.1] * 15, [1.5] * 300 + [0.1] * 15 + [1.5] * 167):
        assert ask(commits(living(rates)))["trend"].text == "flat"


def test_an_earlier_fall_does_not_hide_last_weeks_surge():
    result = ask(commits(living([6] * 400 + [0.5] * 110 + [5] * 7)))
    assert result["trend"].text == "rising" and result.tone is not Tone.GOOD


def test_a_bulk_import_is_not_told_as_a_rate():
    rates = np.full(400, 0.5)
    rates[394] = 300
    rate = int(ask(living(rates)).summary[1].split()[0])
    assert rate == pytest.approx(15, rel=0.25)
