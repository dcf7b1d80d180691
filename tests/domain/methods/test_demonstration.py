import math

import pytest
from pytest import approx
from scipy import stats

from domain import FailureCounts, FailureTimes, InputError, Stages, run
from tests.benchmarks.campaigns.demonstration_risk import false_alarms, risks
from tests.domain.verdicts import judged


def demonstrate(data=None, **inputs):
    return run("demonstration", inputs, data=data)


@pytest.mark.parametrize(
    ("inputs", "name", "reference"),
    [
        ({"mttf": "500 hours"}, "time_needed", 1151.2925),
        ({"mttf": 500, "failures": 2}, "time_needed", 2661.1602),
        ({"time": 19520, "failures": 7}, "mttf_lower", 1658.3249),
        ({"mttf": 500}, "accept_time", 2197.2246),
        ({"mttf": 500, "failures": 4}, "accept_time", 4969.8133),
        ({"mttf": 500, "failures": 16}, "accept_time", 13287.579),
        ({"mttf": 500, "failures": 4}, "reject_time", 575.36414),
        ({"mttf": 500, "failures": 16}, "reject_time", 8893.1303),
    ],
)
def test_reference_values(inputs, name, reference):
    assert demonstrate(**inputs)[name].value == approx(reference, rel=1e-7)


def test_the_plan_has_a_row_for_each_number_of_failures():
    table = demonstrate(mttf=500, failures=30, ratio=3).table("plan")
    assert [row[0] for row in table.rows] == [*range(11), 30] and table.chosen == 11
    for row in table.records():
        assert row["time_needed"] == approx(250 * stats.chi2.ppf(0.9, 2 * row["failures"] + 2))
        assert row["pass_chance"] == approx(
            stats.poisson.cdf(row["failures"], row["time_needed"] / 1500)
        )


@pytest.mark.parametrize(
    ("time", "verdict", "tone"),
    [(575, "reject", "bad"), (576, "continue", "unsure"), (4969, "continue", "unsure"),
     (4970, "accept", "good")],
)  # fmt: skip
def test_walds_verdict(time, verdict, tone):
    result = demonstrate(mttf=500, time=time, failures=4)
    assert (result["verdict"].text, result.tone) == (verdict, tone)
    assert result.summary[0].lower().startswith(verdict) and len(result.summary[0]) <= 75


def test_the_way_to_the_next_decision():
    result = demonstrate(mttf="500h", time="1 week", failures=1)
    assert result["time_to_accept"].value == approx(1000 * math.log(18) - 168)
    assert result["failures_to_reject"].value == 3  # 4 reject until 575, and 3 never do


@pytest.mark.parametrize(
    ("times", "end", "verdict", "at"),
    [
        ((100, 200, 300, 400), 9000, "reject", 400),  # the totals would accept
        ((2200, 2300, 2400), 2500, "accept", 2197.2246),  # the totals would continue
        ((2190,), 2500, "continue", None),
        ((), 2200, "accept", 2197.2246),
    ],
)
def test_a_line_crossed_earlier_decides(times, end, verdict, at):
    result = demonstrate(FailureTimes(times, end), mttf=500)
    assert result["verdict"].text == verdict
    assert at is None or result["decided_at"].value == approx(at)


def test_counts_are_checked_at_the_end_of_each_period():
    result = demonstrate(FailureCounts((1000, 2000, 3000, 4000), (0, 0, 1, 3)), mttf=500)
    assert (result["verdict"].text, result["decided_at"].value) == ("accept", 3000)
    cut = demonstrate(FailureCounts((1000, 2000, 3000), (0, 0, 1)), mttf=500, until=2500)
    assert cut["verdict"].text == "continue"


@pytest.mark.parametrize(
    ("counts", "words"),
    [((0, 1, 2, 5, 9), "rising"), ((9, 5, 2, 1, 0), "falling"), ((1, 1, 30, 1, 1), "bursts")],
)
def test_a_rate_that_is_not_constant_meets_nothing(counts, words):
    log = FailureCounts(range(10_000, 60_000, 10_000), counts)
    assert words in demonstrate(log, mttf=500).warnings[0]
    for requirement in ("verdict == accept", "mttf_lower >= 500", "mttf >= 500"):
        assert judged("demonstration", requirement, log, mttf="500").status == "undecided"


def test_an_accept_that_later_failures_overturn_is_in_doubt():
    result = demonstrate(FailureTimes(range(2300, 2320), 4620), mttf=500)
    assert "overturned" in [doubt.cause for doubt in result["verdict"].doubts]
    assert result.tone == "unsure"


def test_a_steady_log_passes():
    log = FailureTimes(range(1500, 19520, 2700), 19520)
    assert (
        judged("demonstration", "verdict == accept; mttf >= 1658", log, mttf="500").status == "met"
    )
    assert false_alarms(20, 300) < 0.1


def test_what_it_asks_for_does_settle_it():
    def verdict(requirement, more=0):
        return judged("demonstration", requirement, mttf="500", time=str(900 + more), failures="2")

    for requirement, more in (("verdict == accept", "2,684"), ("mttf >= 500", "1,762")):
        assert verdict(requirement).remedy.startswith(more)
        assert verdict(requirement, int(more.replace(",", ""))).status == "met"


def test_pass_fail_runs():
    assert demonstrate(reliability="99%")["runs_needed"].value == 230  # ln 0.1 / ln 0.99
    result = demonstrate(reliability=0.99, runs=300, failures=1)
    assert result["reliability_lower"].value == approx(stats.beta.ppf(0.1, 299, 2))
    assert result["pass_chance"].value == approx(stats.binom.cdf(1, 388, 0.005))

    def odds(runs, failures=1):
        return stats.binom.pmf(failures, runs, 0.005) / stats.binom.pmf(failures, runs, 0.01)

    runs, more = result["accept_runs"].value, result["failures_to_reject"].value
    assert odds(runs - 1) < 9 <= odds(runs)
    assert odds(300 + more, 1 + more) <= 1 / 9 < odds(299 + more, more)
    from_data = demonstrate(Stages((9000, 300), (0, 1)), reliability=0.99)
    assert from_data.values == result.values


@pytest.mark.parametrize("by_runs", [False, True])
def test_both_risks_hold(by_runs):
    poor_accepted, good_rejected = risks(by_runs, 0.1, 2, 1500)
    assert 0.07 < poor_accepted < 0.125 and 0.05 < good_rejected < 0.11


@pytest.mark.parametrize(
    ("data", "inputs", "field"),
    [
        (None, {}, "mttf"),
        (None, {"failures": 3}, "mttf"),
        (None, {"mttf": 5, "runs": 3}, "runs"),
        (None, {"runs": 3, "failures": 4}, "failures"),
        (None, {"mttf": 5, "until": 3}, "until"),
        (None, {"mttf": 5, "ratio": 1}, "ratio"),
        (FailureTimes((1,), 2), {"time": 5}, "time"),
        (FailureTimes((1,), 2), {"reliability": 0.9}, "reliability"),
        (FailureTimes((0,), 0), {}, "data"),
        (Stages((5,), (0,)), {"mttf": 5}, "mttf"),
    ],
)
def test_bad_input_names_its_field(data, inputs, field):
    with pytest.raises(InputError) as caught:
        demonstrate(data, **inputs)
    assert caught.value.field == field


@pytest.mark.parametrize("reliability", ["1e-300", "0.5", "0.999999999999999"])
@pytest.mark.parametrize("counts", [(0, 0), (1, 1), (10**15, 0), (10**15, 10**15)])
def test_extreme_runs_give_an_answer(reliability, counts):
    result = demonstrate(reliability=reliability, runs=counts[0], failures=counts[1], ratio=1000)
    assert 0 <= result["reliability"].low <= result["reliability"].high <= 1
