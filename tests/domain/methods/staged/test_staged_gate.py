import re
from fractions import Fraction
from itertools import product

import pytest
from scipy import stats

from domain import run
from domain.methods.staged.stages import Stage
from tests.benchmarks.campaigns.staged_risk import (
    chances_to_accept,
    risk_of_testing_until_it_passes,
)
from tests.domain.verdicts import judged

FIGURES = ("reliability", "lower_bound", "weighted", "pooled")


def test_one_test_of_this_build_is_not_accepted_and_the_published_bound_stays():
    inputs = {"tests": "100000; 1", "failures": "0; 0", "required": "0.99"}
    result = run("staged", inputs)
    assert result["verdict"].text == "keep testing"
    assert result["lower_bound"].value > 0.99 and result["lower_bound"].published
    assert result.headlines[0].value == pytest.approx(0.02)
    assert result["tests_needed"].value == 389  # 0.99 ** 390 is the first power under 2%
    assert "7.6%" in result.summary[-1] and "sequential test" in result.summary[-1]
    verdict = judged("staged", "verdict == accept", **inputs)
    assert verdict.status != "met" and "389 more tests" in verdict.reason


@pytest.mark.parametrize("name", FIGURES)
@pytest.mark.parametrize("inputs", [{}, {"weight": "0"}, {"weight": "1", "required": "0.01"}])
def test_no_figure_is_met_on_earlier_builds_alone(name, inputs):
    verdict = judged("staged", f"{name} >= 0.9", tests="100000; 1", failures="0; 0", **inputs)
    assert verdict.status != "met"


@pytest.mark.parametrize("name", (*FIGURES, "current_bound"))
def test_the_tests_that_it_asks_for_do_settle_it(name):
    def after(more):
        return judged("staged", f"{name} >= 0.98", tests=f"1000; {100 + more}", failures="2; 1")

    assert after(0).status != "met"
    more = int(re.match(r"\d+", after(0).remedy)[0])
    assert (after(more).status, after(more - 1).status == "met") == ("met", False)


@pytest.mark.parametrize("stages", [("1000", "1"), ("500; 1000", "3; 1")])
def test_a_sound_build_passes(stages):
    requirement = "; ".join(["verdict == accept", *(f"{name} >= 0.98" for name in FIGURES)])
    verdict = judged("staged", requirement, tests=stages[0], failures=stages[1], required="0.98")
    assert verdict.status == "met"


def test_this_builds_bound_is_clopper_pearsons_at_twice_the_risk():
    own = run("staged", {"tests": "1000; 100", "failures": "2; 1"})["current_bound"]
    assert (own.value, own.level) == pytest.approx((stats.beta.ppf(0.02, 99, 2), 0.98))


def test_a_build_just_too_poor_is_accepted_at_no_more_than_twice_the_risk():
    earlier = Stage(1, 0), Stage(100, 1), Stage(100_000, 0)
    cases = product(earlier, (1, 20, 77, 150), ("K2", "K3", Fraction(0), Fraction(1)))
    ours, published = zip(*(chances_to_accept(*case, 0.99, 0.95) for case in cases), strict=True)
    assert 0.01 < max(ours) <= 0.02 and max(published) > 0.9


def test_the_risk_quoted_for_testing_until_it_passes():
    assert risk_of_testing_until_it_passes(0.95, 0.01, 90) == pytest.approx(0.95**90)
    assert round(risk_of_testing_until_it_passes(0.95, 0.01, 2000), 3) == 0.076
