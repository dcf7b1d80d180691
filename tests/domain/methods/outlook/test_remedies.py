"""Advice on a requirement can be followed, and then works."""

import re
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from sessions.evaluation.verdict import Status
from tests.domain.forecast.made_up import ask, commits, living, project, tracker
from tests.domain.verdicts import judged

STEADY = living(np.full(500, 0.3))
DATE = r"(\d+ \w+ \d{4})"


def verdict(requirement, log=STEADY, **inputs):
    return judged("outlook", requirement, log, **{"horizon": "13 weeks"} | inputs)


def typed(day):
    return datetime.strptime(day, "%d %b %Y").date().isoformat()


def test_the_limit_that_is_offered_is_the_tightest_that_passes():
    limit = int(re.search(r"At most (\d+) would pass", verdict("forecast <= 5").remedy)[1])
    assert verdict(f"forecast <= {limit}").status is Status.MET
    assert verdict(f"forecast <= {limit - 1}").status is Status.UNDECIDED


@pytest.mark.parametrize("sign", ["<", "<="])
@pytest.mark.parametrize("limit", [12, 20, 30])
def test_the_date_that_is_offered_passes(sign, limit):
    requirement = f"forecast {sign} {limit}"
    day = re.search(f"a forecast to {DATE}", verdict(requirement).remedy)[1]
    assert verdict(requirement, horizon=typed(day)).status is Status.MET


def test_the_rate_that_is_offered_passes():
    rate = re.search("At most (.*) would pass", verdict("intensity <= 1 a week").remedy)[1]
    assert verdict(f"intensity <= {rate}").status is Status.MET


def test_the_first_date_with_few_enough_open_passes():
    log = living(6 * np.exp(-np.arange(120) / 30))
    log = replace(log, closed=[x if x < log.end else np.inf for x in np.add(log.times, 45)])
    limit = f"open <= {ask(log)['open_now'].value - 1:.0f}"
    day = re.search(f"not before {DATE}", verdict(limit, log, horizon="28").advice)[1]
    assert verdict(limit, log, horizon=typed(day)).status is Status.MET


def test_no_quiet_is_asked_for_that_will_not_come():
    assert "with no new" not in verdict("forecast <= 20").remedy


@pytest.mark.parametrize("seed", range(4))
def test_no_quiet_outlasts_the_day_of_release_which_is_named(seed):
    found = verdict("in_field <= 30", project(seed, age=-34)[0], release="1.6")
    assert found.why.startswith("Release 1.6, ") and "would pass" in found.remedy
    assert all(int(days) < 34 for days in re.findall(r"Another (\d+) days", found.remedy))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "requirement",
    ["forecast < 0", "intensity <= 0", "time_to_intensity <= 30", "open <= 1", "time_to_open <= 9"],
)
def test_a_living_project_is_not_told_to_test_more(requirement):
    found = verdict(requirement, tracker()[0], target_intensity="0.1", target_open="1")
    assert found.status is not Status.MET and found.remedy and "testing" not in found.remedy


@pytest.mark.filterwarnings("error")
def test_a_total_with_no_bound_gets_no_limit_to_try():
    found = verdict("remaining <= 5", development="stopped")
    assert found.status is not Status.MET and "would pass" not in found.remedy


def test_a_saved_requirement_may_name_fixes_as_failures():
    assert verdict("failures_seen >= 1", commits(STEADY)).status is Status.MET
