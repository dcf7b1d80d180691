"""What stops a sign-off, what does not, and what would settle one."""

import re

import numpy as np
import pytest

from domain import FailureCounts, FailureTimes
from sessions import Calculation, DataSet, Session, assess
from tests.domain.forecast.made_up import ask, decay, in_full, poisson_counts, project, tracker

STAIRS = poisson_counts([5] * 24 + [n for n in (25, 150, 1000, 7000) for _ in range(4)])


def verdict(log, requirement, **inputs):
    calculation = Calculation("One", "outlook", inputs, "Log", requirement=requirement)
    session = Session(data_sets=[DataSet.of("Log", log)], calculations=[calculation])
    return assess(session)[0].verdict


@pytest.mark.parametrize(
    ("log", "requirement", "inputs"),
    [
        (decay(), "forecast <= 30; intensity <= 5", {"horizon": 8}),
        (decay(3000), "remaining <= 3000", {}),
        (FailureTimes([], 1000), "forecast <= 5", {"horizon": 100}),
        (FailureTimes([3, 20, 70], 1000), "forecast <= 10", {"horizon": 100}),
        (tracker()[0], "open <= 150", {"horizon": 30}),
        (project()[0], "in_field <= 200", {"release": "latest"}),
    ],
)
def test_sound_cases_pass(log, requirement, inputs):
    assert verdict(log, requirement, **inputs).status == "met"


@pytest.mark.parametrize(
    ("log", "inputs", "cause"),
    [
        (STAIRS, {}, "overrun"),
        (FailureTimes([5] * 50 + [9], 100), {}, "bulk-entry"),
        (FailureCounts([1, 2], [30, 2]), {}, "few-periods"),
        (FailureTimes([3], 100), {"horizon": 200}, "few-failures"),
        (poisson_counts([20] * 20), {"horizon": 500}, "far-ahead"),
        (decay(), {"confidence": 0.9999}, "untested-level"),
    ],
)
def test_a_figure_in_doubt_is_never_met(log, inputs, cause):
    found = verdict(log, "forecast <= 1e12", **inputs)
    assert found.status == "undecided" and cause in [doubt.cause for doubt in found.doubts]
    assert ask(log, **inputs).warnings


def test_doubts_do_not_hang_on_whether_plots_are_drawn():
    assert ask(STAIRS).values == in_full(STAIRS).values


def test_past_forecasts_know_nothing_of_what_came_later():
    log = decay()
    for row in in_full(log).table("past_forecasts").records()[::3]:
        made, until = int(row["made"]), int(row["until"])
        then = ask(FailureCounts(log.ends[:made], log.counts[:made]), horizon=until - made)
        assert (row["low"], row["high"]) == then["forecast"].ends
        assert row["came"] == sum(log.counts[made:until])


def test_the_quiet_time_that_is_advised_settles_it():
    log = decay()
    limit = ask(log, horizon=8)["forecast"].high - 3
    found = verdict(log, f"forecast <= {limit}", horizon=8)
    assert found.status == "undecided" and 0.3 < found.chance < 0.96
    wait = int(re.search(r"Another (\d+)", found.remedy)[1])
    longer = FailureCounts(np.arange(1, 41 + wait), (*log.counts, *[0] * wait))
    assert verdict(longer, f"forecast <= {limit}", horizon=8).status == "met"


def test_a_lull_that_earlier_releases_came_out_of_is_not_signed_on():
    log = project(dated=False, field=2000, age=-1)[0]
    found = verdict(log, "forecast <= 1e6", release="1.6", horizon=30)
    assert [doubt.cause for doubt in found.doubts] == ["earlier-releases"]
    calm = project(dated=False, field=0, age=30)[0]
    assert verdict(calm, "forecast <= 1e6", release="1.6", horizon=30).status == "met"


def marked(releases):
    """A bug a day, all closed at once, in a log that goes on for 200 days."""
    times = [day + 0.5 for day in range(len(releases))]
    return FailureTimes(times, 200, None, times, releases, release_dates={"1": 0, "2": 40})


@pytest.mark.parametrize("requirement", ["forecast <= 500", "open_now <= 0", "failures <= 50"])
@pytest.mark.parametrize(
    ("releases", "cause"),
    [
        (["1"] * 40 + ["2", "2", ""] * 10, None),
        (["1"] * 40, "empty-release"),
        (["1"] * 40 + ["", "", "2"] * 10, "unmarked-bugs"),
        (["1"] * 40 + ["2"] * 30 + [""] * 9, "unmarked-bugs"),
    ],
    ids=range(4),
)
def test_a_release_is_not_clean_for_want_of_labels(releases, cause, requirement):
    found = verdict(marked(releases), requirement, release="2", horizon=10)
    assert [doubt.cause for doubt in found.doubts] == [cause] * bool(cause)
    assert (found.status == "met") == (cause is None)
