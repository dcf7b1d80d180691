"""The outlook split into parts. Expected values are counted here, or known from the simulation."""

from dataclasses import replace

import numpy as np
import pytest

from domain import Context, InputError, run
from domain.core.data import by_gravity, is_unrated
from tests.domain.forecast.made_up import ask, labelled, project, zipf

STEADY = np.full(365, 6.0)
LOG = labelled(STEADY, zipf(30))
NO_PLOTS = Context(plots=False)


def split(log=LOG, **inputs):
    return run("outlook", {"horizon": "13 weeks", **inputs}, data=log, context=NO_PLOTS)


def rows(log=LOG, **inputs):
    return {row["part"]: row for row in split(log, **inputs).table("parts").records()}


def test_a_log_with_components_is_split_with_no_input_and_the_top_three_are_named():
    result = split()
    *named, other = result.table("parts").records()
    trouble = [row["open_now"] + row["forecast"] for row in named]
    assert trouble == sorted(trouble, reverse=True) and other["part"] == "other"
    assert result.news_of_tables == [f"Most trouble: c1, c2 and {named[2]['part']}."]


def test_the_first_answer_does_not_wait_for_parts():
    bare = ask(replace(LOG, components=None, severities=None), horizon=91)
    assert ask(LOG, horizon=91).values == bare.values


@pytest.mark.parametrize(
    ("by", "labels"), [("component", "components"), ("severity", "severities")]
)
def test_counts_are_those_of_the_log(by, labels):
    found = rows(by=by)
    times, closed, names = map(np.array, (LOG.times, LOG.closed, getattr(LOG, labels)))
    for name in found.keys() - {"other"}:
        assert found[name]["open_now"] == np.sum((names == name) & np.isinf(closed))
        assert found[name]["recent"] == np.sum((names == name) & (times > LOG.end - 28))
    assert sum(row["open_now"] for row in found.values()) == np.isinf(closed).sum()


def with_closings(log):
    closed = np.add(log.times, 20)
    return replace(log, closed=np.where(closed > log.end, np.inf, closed))


@pytest.mark.parametrize(
    ("log", "by"),
    [
        (LOG, "component"),
        (LOG, "severity"),
        (labelled(STEADY, {"nearly all": 0.98, "rare": 0.02}, seed=1), "component"),
        (labelled(20 * np.exp(-np.arange(150) / 60), zipf(8), seed=2), "component"),
        (LOG.grouped(7), "component"),
        (with_closings(project(age=30)[0]), "release"),
    ],
)
def test_parts_agree_with_the_whole(log, by):
    result = split(log, by=by)
    for name in ("forecast", "open"):
        records = result.table("parts").records()
        assert max(row[f"{name}_high"] for row in records) <= result[name].high
        middles = sum(row[name] for row in records)
        assert middles == pytest.approx(result[name].value, rel=0.12, abs=3)


def test_ranges_hold_the_true_means():
    found, shares = rows(), zipf(30)
    for name in found.keys() - {"other"}:
        assert found[name]["forecast_low"] <= 91 * 6 * shares[name] <= found[name]["forecast_high"]


def test_each_severity_has_its_own_pace_of_closing():
    """By Little's law, a severity's open bugs are its rate times their mean life."""
    found = rows(by="severity")
    assert list(found) == ["Blocker", "Critical", "Major", "Minor"]
    assert found["Blocker"]["open"] <= 1 and found["Blocker"]["open_high"] <= 4  # 6 * 0.05 * 2
    assert found["Minor"]["open_low"] <= 6 * 0.5 * 40 <= found["Minor"]["open_high"]


def test_a_small_part_that_surges_is_marked_and_leads():
    log = labelled(STEADY, zipf(30), surge={"c25": 0.8})
    first, *others = split(log).table("parts").records()
    assert (first["part"], first["marked"]) == ("c25", "above forecast")
    assert not any(row["marked"] for row in others)
    assert first["forecast_high"] >= 0.8 * 91  # the surge may go on
    assert split(log).news_of_tables[0].startswith("Watch c25: ")


@pytest.mark.parametrize("burst", [1, 3])
def test_chance_alone_seldom_marks_a_part(burst):
    logs = (labelled(STEADY[:250], zipf(40), seed, burst=burst) for seed in range(30))
    marked = [
        any(row["marked"] for row in rows(replace(log, closed=None)).values()) for log in logs
    ]
    assert sum(marked) <= 3


def test_a_narrowed_outlook_has_the_figures_of_its_row_and_lists_its_bugs():
    row, result = rows()["c2"], split(part="C2")
    for name in ("forecast", "open"):
        assert result[name].ends == (row[f"{name}_low"], row[f"{name}_high"])
    assert result.summary[0].startswith("c2: ")
    listed = [bug for bug in result.table("bugs").records() if bug["state"] == "open"]
    assert len(listed) == row["open_now"]
    assert [bug["severity"] for bug in listed] == by_gravity(bug["severity"] for bug in listed)


def test_a_part_of_a_part_is_within_both():
    of_c1, of_all = rows(part="c1"), rows(by="severity")
    for name, row in of_c1.items():
        assert row["forecast_high"] <= min(
            of_all[name]["forecast_high"], rows()["c1"]["forecast_high"]
        )
        assert row["open_high"] <= of_all[name]["open_high"]
    assert split(part="c1; Minor")["open"].high == of_c1["Minor"]["open_high"]


def test_every_row_leads_to_an_outlook_of_its_own_bugs():
    blank = replace(LOG, components=[name * (name != "c4") for name in LOG.components])
    table = split(blank).table("parts")
    assert [row[0] for row in table.rows[-2:]] == ["other", "(none)"]
    for row, inputs in zip(table.records(), table.listing.leads_to, strict=True):
        assert ask(blank, **inputs)["open_now"].value == row["open_now"]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"by": "release"}, "by: this log does not give each bug a release"),
        ({"part": "Blockr"}, 'Did you mean "Blocker"'),
        ({"part": "Trivial"}, "Its severities are Blocker, Critical, Major, Minor"),
        ({"part": "c1; c2"}, "this is about component c1"),
    ],
)
def test_what_the_log_lacks_is_an_error(inputs, words):
    with pytest.raises(InputError, match=words):
        split(**inputs)


@pytest.mark.parametrize(
    "order",
    [
        "Blocker Critical Major Minor Trivial",
        "Highest High Medium Low Lowest None",
        "P0 P1 P2 P10",
        "Immediate Urgent High Normal Low",
        "1-Critical 2-High 3-Medium 4-Low",
        "P1-Must P2-High P3-Later",
        "4-Critical 3-High 2-Soon 1-Low",
        "S1 S2 S3 Untriaged",
    ],
)
def test_severities_are_in_their_order_of_gravity(order):
    assert by_gravity(sorted(order.split(), reverse=True)) == order.split()


def test_labels_that_give_no_severity():
    unrated = "|--|None|N/A|Unrated|Not Prioritized|Needs triage|No priority|priority: unknown|TBD"
    assert all(map(is_unrated, unrated.split("|")))
    assert not any(map(is_unrated, ("P1", "Not urgent", "!!!", "Minor", "triage-bot", "Normal")))


def test_a_part_of_a_log_of_few_periods_has_its_past_forecasts_cut_where_they_end():
    result = split(LOG.grouped(91.25), part="c1")
    own = np.array(LOG.times)[np.array(LOG.components) == "c1"]
    counts, _ = np.histogram(own, 91.25 * np.arange(1, 5))
    assert [row["came"] for row in result.table("past_forecasts").records()] == counts.tolist()
