"""Requirements such as `open[Blocker] <= 0`: their chances, their date, and no wrong pass."""

from dataclasses import replace

import numpy as np
import pytest

from domain import Context, run
from domain.core.errors import Cancelled
from sessions import Calculation, DataSet, Session, assess
from sessions.document.links import with_variable_renamed
from sessions.evaluation.assessment import assess_one
from sessions.evaluation.cache import Cache
from sessions.evaluation.comparisons import comparisons
from sessions.evaluation.evaluator import Evaluator
from sessions.evaluation.verdict import Status
from sessions.importing import read_file
from sessions.storage.toml_reader import loads
from sessions.storage.toml_writer import dumps
from tests.domain.forecast.made_up import labelled, zipf
from tests.domain.verdicts import judged
from tests.terminal import ROOT

LOG = labelled(np.full(365, 6.0), zipf(6))
EXAMPLE = read_file(ROOT / "sessions" / "examples" / "simulated-bugs.csv").data
LIMITS = "open[Blocker] <= 0; open[Critical] <= 3"


def value(name, log=LOG, **inputs):
    context = Context(plots=False, tables=False, asked=(name,))
    return run("outlook", {"horizon": "28", **inputs}, data=log, context=context)[name]


def verdict(requirement, log=LOG, **inputs):
    return judged("outlook", requirement, log, **{"horizon": "28", **inputs})


def of_release(requirement, log=EXAMPLE, **inputs):
    return judged("outlook", requirement, log, release="4.2", **inputs)


def relabelled(log, column, label, rows):
    labels = np.array(getattr(log, column), object)
    labels[rows] = label
    return replace(log, **{column: labels})


def open_rows(log, severity):
    return np.flatnonzero(np.isinf(log.closed) & (np.array(log.severities) == severity))


def session_of(requirement, log=EXAMPLE, **inputs):
    calculation = Calculation("It", "outlook", inputs, "Log", requirement=requirement)
    return Session(data_sets=(DataSet.of("Log", log),), calculations=(calculation,))


@pytest.mark.parametrize(
    "name", ["open[Critical]", "forecast[c2]", "open_now[Major]", "recent[Minor]"]
)
def test_a_limit_is_met_only_by_the_whole_range(name):
    _, high = value(name).ends
    assert verdict(f"{name} <= {high}").status is Status.MET
    assert verdict(f"{name} <= {high - 1}").status is not Status.MET


def test_the_chance_of_all_limits_is_counted_on_the_same_futures():
    limits = {"open[Critical]": 7, "open[Major]": 36, "forecast[c1]": 70}
    holds = [np.array(value(name).outcomes) <= most for name, most in limits.items()]
    found = verdict("; ".join(f"{name} <= {most}" for name, most in limits.items()))
    assert [limit.chance for limit in found.limits] == [one.mean() for one in holds]
    assert found.chance == np.all(holds, axis=0).mean() < min(map(np.mean, holds))


def test_limits_that_each_just_pass_do_not_pass_together():
    names = [f"{figure}[c{n}]" for figure in ("forecast", "open") for n in range(1, 7)]
    found = verdict("; ".join(f"{name} <= {value(name).high}" for name in names))
    assert {limit.status for limit in found.limits} == {Status.MET}
    assert found.status is Status.UNDECIDED and found.chance < 0.9


def test_a_failed_count_leaves_no_chance():
    found = verdict("open_now[Minor] <= 0; open[Blocker] <= 50")
    assert (found.status, found.chance) == (Status.NOT_MET, 0)


@pytest.mark.parametrize(
    ("requirement", "words"),
    [
        ("open[Bloker] <= 99", 'Did you mean "Blocker"?'),
        ("open[P1] <= 99", "Its severities are Blocker, Critical"),
        ("open[other] <= 999", 'marked "other"'),
        ("open[] <= 99", "name a part"),
        ("intensity[c1] <= 99", "They have forecast, open"),
        ("forecast <= 9999; open[x] <= 99", 'marked "x"'),
    ],
)
def test_a_label_that_the_log_lacks_is_never_met(requirement, words):
    found = verdict(requirement)
    assert found.status is Status.INVALID and words in found.why


def test_other_models_and_logs_have_no_parts():
    assert judged("growth", "forecast[c1] <= 9999", LOG).status is Status.INVALID
    assert verdict("open[Blocker] <= 9", replace(LOG, closed=None)).status is Status.INVALID


def test_a_label_of_two_columns_must_be_told_apart():
    log = replace(LOG, components=[name.replace("c1", "Major") for name in LOG.components])
    assert "severity=Major" in verdict("open[Major] <= 999", log).why
    assert verdict("open[severity=Major] <= 999", log).status is Status.MET


@pytest.mark.parametrize("label", ["Search and Index", "a; b", "[ui]", "área/x", "1 - High"])
def test_any_label_can_stand_in_the_brackets(label):
    first, second = comparisons(f"open[{label}] <= 0 and forecast [ {label} ] < 3")
    assert (first.part, second.part, second.limit) == (label, label, "3")


def test_renaming_a_variable_leaves_a_label_alone():
    assert with_variable_renamed("open[api] <= api", "api", "most") == "open[api] <= most"


@pytest.mark.parametrize("label", ["", "Needs triage", "Unrated"])
@pytest.mark.parametrize("figure", ["open_now", "open"])
def test_an_open_bug_with_no_severity_may_be_a_blocker(figure, label):
    log = relabelled(LOG, "severities", label, open_rows(LOG, "Minor")[-9:])
    requirement = f"{figure}[Blocker] <= {value(f'{figure}[Blocker]', log).ends[1]}"
    found = verdict(requirement, log)
    assert found.status is Status.UNDECIDED and "severity to 9 open bugs" in found.remedy


def test_a_component_is_not_quiet_because_nobody_fills_it_in_any_more():
    log = relabelled(EXAMPLE, "components", "", np.array(EXAMPLE.releases) == "4.2")
    for requirement in ("forecast[storage] <= 10", "open_now[storage] <= 0"):
        assert of_release(requirement, log).status is Status.UNDECIDED
    assert of_release("intensity <= 9", log, part="storage").status is Status.UNDECIDED


@pytest.mark.parametrize("release", ["", "4.1"])
def test_a_new_blocker_counts_though_it_is_not_marked_with_the_release(release):
    log = relabelled(EXAMPLE, "releases", release, open_rows(EXAMPLE, "Blocker"))
    assert value("open_now[Blocker]", log, release="4.2").value == 0
    assert of_release("open_now[Blocker] <= 0", log).status is Status.UNDECIDED


def test_a_doubt_on_the_data_holds_a_part_back_too():
    session = session_of("open[Blocker] <= 99")
    doubted = replace(session.data_sets[0], doubts="The export is cut short.")
    (found,) = assess(replace(session, data_sets=(doubted,)))
    assert found.verdict.status is Status.UNDECIDED and found.verdict.timing is None


@pytest.mark.parametrize("inputs", [{}, {"horizon": "2027-03-01"}])
def test_a_blocker_that_is_open_on_release_day_fails_whatever_the_horizon(inputs):
    inputs = {**inputs, "released": "2026-12-19"}
    assert of_release("open[Blocker] <= 0", **inputs).status is Status.UNDECIDED
    assert of_release("open <= 0", part="Blocker", **inputs).status is Status.UNDECIDED


@pytest.mark.parametrize("inputs", [{}, {"development": "ongoing"}])
@pytest.mark.parametrize("planned", ["2026-12-19", "2027-01-22"])
def test_the_ship_date_passes_and_the_first_date_reaches_the_confidence(planned, inputs):
    requirement = "open[Blocker] <= 0; open[Critical] <= 5"
    timing = of_release(requirement, released=planned, **inputs).timing
    likely, passes = (
        str(EXAMPLE.calendar.last_day(EXAMPLE.end + wait))
        for wait in (timing.likely, timing.passes)
    )
    assert "2026-12-18" < likely <= passes
    assert of_release(requirement, released=passes, **inputs).status is Status.MET
    assert of_release(requirement, released=likely, **inputs).chance >= 0.895


def test_no_date_is_promised_where_bugs_keep_coming():
    timing = verdict("open[Minor] <= 5").timing
    assert (timing.likely, timing.passes) == (None, None) and "Waiting will not do" in timing.says


def test_a_cancelled_request_leaves_nothing_that_cancels_the_next():
    cache, is_over = Cache(), False

    def progress(*_):
        if is_over:
            raise Cancelled

    first, second = (session_of(LIMITS, release="4.2", **x) for x in ({}, {"horizon": "21"}))
    assess_one(Evaluator(first, cache, progress), first.calculations[0])
    is_over = True
    found = assess_one(Evaluator(second, cache), second.calculations[0])
    assert "On release day, 22 Jan 2027" in found.verdict.timing.says


@pytest.mark.parametrize(
    "inputs", [{}, {"release": "4.1"}, {"release": "4.2", "released": "2027-09-01"}]
)
def test_each_row_of_the_board_has_its_releases_own_verdict(inputs):
    requirement = "open[Minor] <= 12"
    (found,) = assess(session_of(requirement, **inputs))
    board = found.result.table("board").records()
    assert [row["release"] for row in board] == ["4.2", "4.1", "4.0", "3.8", "3.7", "3.6"]
    for row in board[:3]:
        dates = {"released": "4.2=2027-09-01"} if "released" in inputs else {}
        own = judged("outlook", requirement, EXAMPLE, release=row["release"], **dates)
        assert (row["verdict"], row["chance"]) == (own.status, own.chance)


def test_the_board_sets_a_release_beside_the_earlier_ones_at_its_age():
    times, names = np.array(EXAMPLE.times), np.array(EXAMPLE.releases)
    days = dict(EXAMPLE.release_dates)
    age = EXAMPLE.end - days.pop("4.2")
    earlier = [np.sum((names == name) & (times <= day + age)) for name, day in days.items()]
    newest = run("outlook", data=EXAMPLE).table("board").records()[0]
    assert (newest["released"], newest["found"]) == ("22 Jan 2027", np.sum(names == "4.2"))
    assert newest["usual"] == np.median(earlier)


@pytest.mark.parametrize(
    ("requirement", "inputs"), [(LIMITS, {}), ("", {"by": "severity"}), ("", {"part": "Minor"})]
)
def test_an_older_release_is_not_left_to_misread_them(requirement, inputs):
    session = session_of(requirement, replace(LOG, components=None), **inputs)
    assert dumps(session).startswith("format = 3") and loads(dumps(session))[0] == session


def test_a_component_that_never_had_a_blocker_can_still_be_asked_about_them():
    is_of_c6 = np.array(LOG.components) == "c6"
    log = relabelled(LOG, "severities", "Minor", is_of_c6)
    assert verdict("open_now[Blocker] <= 0", log, part="c6").status is Status.MET
