import math
import random
from fractions import Fraction
from itertools import pairwise, product

import pytest
from scipy import stats

from domain import Context, InputError, RangeKind, Stages, run
from domain.methods.staged.model import MODEL


def staged(tests, failures, **inputs):
    return run(MODEL, {"tests": tests, "failures": failures, **inputs})


def steps(result):
    return {row["quantity"]: row["value"] for row in result.table("derivation").records()}


def says(lines, words):
    return any(words in line for line in lines)


def by_the_book(n1, d1, n2, d2):
    """K3 in fractions, and steps 2 to 5 as published."""
    (a, x), (b, _) = sorted([(n1, d1), (n2, d2)], key=lambda s: -Fraction(s[1], s[0]))
    d = d1 + d2
    ways = sum(math.comb(a, r) * math.comb(b, d - r) for r in range(x, min(d, a) + 1))
    k1 = Fraction(ways, math.comb(n1 + n2, d))
    k = 1 if d in (0, n1 + n2) else 2 * min(k1, 1 - k1)
    return from_the_weight(k, n1, d1, n2, d2)


def from_the_weight(k, n1, d1, n2, d2):
    n, d = math.ceil(k * n1), math.ceil(k * d1)
    m = (n - d + n**0.5 / 2) / (n + n**0.5)
    s = m * (1 - m) * 4 * (n**0.5 + 1) ** 2 - 1
    return n, d, stats.beta(m * s + n2 - d2, (1 - m) * s + d2)


# fmt: off
REFERENCE = [
    ("60; 60", "2; 1", "0.256", (16, 1), (0.5, 1, 0.85, 0.961498, 0.891787, 0.981200, 0.975)),
    ("60; 60", "2; 1", "", (60, 2), (0.5, 1, 0.913309, 0.963792, 0.901411, 0.975, 0.975)),
    ("200; 100", "12; 1", "", (15, 1),
     (0.0355434, 0.0710868, 0.844408, 0.975008, 0.929245, 0.987630, 0.956667)),
    ("100; 50", "1; 4", "", (9, 1),
     (0.0425097, 0.0850195, 0.791667, 0.899409, 0.791445, 0.923968, 0.966667)),
    ("100; 5", "10; 0", "", (80, 8),
     (0.600043, 0.799914, 0.859776, 0.873340, 0.747524, 0.923818, 0.904762)),
    ("300; 200", "0; 0", "", (300, 0), (1, 1, 0.972708, 0.995971, 0.981014, 1, 1)),
]
# fmt: on


@pytest.mark.parametrize(("tests", "failures", "weight", "equivalent", "figures"), REFERENCE)
def test_reference_values(tests, failures, weight, equivalent, figures):
    result = staged(tests, failures, weight=weight)
    names = ("k1", "k3", "minimax", "reliability", "lower_bound", "weighted", "pooled")
    assert [result[name].value for name in names] == pytest.approx(figures, abs=5e-7)
    assert result["k2"].value == pytest.approx(1 - figures[0], abs=5e-7)
    assert (steps(result)["n*"], steps(result)["d*"]) == equivalent


def test_the_example_leads_with_the_figure_to_sign():
    result = run("staged", {spec.name: spec.example for spec in MODEL.inputs})
    assert [value.name for value in result.headlines] == ["lower_bound", "reliability", "verdict"]
    assert result.values[0].name == "lower_bound"
    assert result.values[0].kind is RangeKind.CREDIBLE
    assert result.summary[0].startswith("Keep testing")
    assert says(result.summary, "at least 0.9014, at 99% confidence")
    assert len(result.summary[0]) <= 75
    assert not result.warnings


def test_small_stages_agree_with_rational_arithmetic():
    rng = random.Random(4)
    for _ in range(250):
        n1, n2 = rng.randint(1, 25), rng.randint(1, 25)
        d1, d2 = (min(n, rng.randint(0, rng.choice((2, 25)))) for n in (n1, n2))
        n, d, posterior = by_the_book(n1, d1, n2, d2)
        result = staged(f"{n1}; {n2}", f"{d1}; {d2}")
        assert (steps(result)["n*"], steps(result)["d*"]) == (n, d)
        assert result["reliability"].value == pytest.approx(posterior.mean())
        assert result["lower_bound"].value == pytest.approx(posterior.ppf(0.01))
        assert result["upper_bound"].value == pytest.approx(posterior.ppf(0.99))


@pytest.mark.parametrize(("d1", "d2"), [(12, 7), (1_050, 1_000), (400_900, 400_000)])
def test_a_million_tests_a_stage(d1, d2):
    n = 10**6
    k1 = stats.hypergeom.sf(d1 - 1, 2 * n, n, d1 + d2)
    *equivalent, posterior = from_the_weight(2 * k1, n, d1, n, d2)
    result = staged(f"{n}; {n}", f"{d1}; {d2}")
    assert result["k1"].value == pytest.approx(k1, rel=1e-8)
    assert [steps(result)["n*"], steps(result)["d*"]] == equivalent
    assert 1 - result["lower_bound"].value == pytest.approx(1 - posterior.ppf(0.01), rel=1e-8)


def test_noise_tips_no_ceiling_and_no_floor():
    assert math.ceil(0.07 * 100) == 8
    assert steps(staged("100; 50", "3; 1", weight="0.07"))["n*"] == 7
    assert math.floor(0.58 * 100 + 1) == 58
    weighted = staged("100; 1", "0; 0", weight="0.58")["weighted"]
    assert weighted.low == pytest.approx(0.01 ** (1 / 59))
    half = staged("1000000; 1000000", "300001; 300000")
    assert (half["k1"].value, half["k3"].value, steps(half)["n*"]) == (0.5, 1, 10**6)


def test_a_weight_too_small_for_a_float_still_rounds_up():
    result = staged("1000000; 1000000", "500000; 0")
    assert (steps(result)["n*"], steps(result)["d*"]) == (1, 1)


@pytest.mark.parametrize(("weight", "n"), [("K1", 8), ("K2", 193), ("K3", 15), ("1", 200)])
def test_the_choice_of_weight(weight, n):
    assert steps(staged("200; 100", "12; 1", weight=weight))["n*"] == n


def test_the_older_estimates_have_clopper_pearson_bounds():
    result = staged("60; 60", "2; 1", weight="0.256", confidence="0.9")
    rows = {row[0]: row[1:] for row in result.table("estimates").rows}
    assert list(rows) == ["Bayesian", "weighted", "pooled"]
    for name, tests, share in (("weighted", 75, 0.9812), ("pooled", 120, 0.975)):
        passed, failed = tests * share, tests * (1 - share)
        low, high = stats.beta.ppf(0.1, passed, failed + 1), stats.beta.ppf(0.9, passed + 1, failed)
        assert rows[name] == pytest.approx((share, low, high))
        assert (result[name].value, result[name].low, result[name].high) == rows[name]


@pytest.mark.parametrize("inputs", [("100", "0", ""), ("50; 100", "9; 0", "0")])
def test_without_earlier_evidence_there_is_no_prior(inputs):
    result = staged(*inputs[:2], weight=inputs[2])
    assert result["reliability"].value == result["minimax"].value == pytest.approx(105 / 110)
    assert result["lower_bound"].value == pytest.approx(0.01 ** (1 / 100))
    assert result["lower_bound"].kind is RangeKind.CONFIDENCE
    assert says(result.notes, "no prior")
    assert says(result.notes, "outside the bounds")


@pytest.mark.parametrize(("failures", "words"), [("0; 0", "failed"), ("30; 20", "passed")])
def test_stages_that_agree_perfectly_count_in_full(failures, words):
    result = staged("30; 20", failures)
    assert result["k3"].value == 1
    assert says(result.notes, f"No test {words}")


@pytest.mark.parametrize("weight", ["K1", "K2", "K3", "1e-300"])
@pytest.mark.parametrize("confidence", ["0.5", "0.999999999999999"])
def test_extreme_stages_give_ordered_bounds_and_never_a_reliability_of_one(weight, confidence):
    top = 10**15
    for n1, d1, n2, d2 in [(1, 0, 1, 1), (1, 1, 1, 1), (top, 0, top, 0), (top, top, top, top)]:
        result = staged(f"{n1}; {n2}", f"{d1}; {d2}", weight=weight, confidence=confidence)
        assert 0 < result["reliability"].value < 1
        assert 0 <= result["lower_bound"].value < 1
        assert result["lower_bound"].value <= result["upper_bound"].value + 1e-15
        assert all(math.isfinite(y) for p in result.plots for s in p.series for y in s.y)


def test_each_stage_is_judged_against_the_sum_of_those_before():
    rows = staged("120; 80; 100", "9; 3; 1").table("stages").records()
    assert rows[0]["weight"] is None
    assert rows[1]["low"] == pytest.approx(by_the_book(120, 9, 80, 3)[2].ppf(0.01))
    assert (rows[2]["reliability"], rows[2]["low"]) == pytest.approx((0.975008, 0.929245), abs=5e-7)


def test_hundreds_of_stages_from_a_data_set():
    data = Stages((1000,) * 500, tuple(i % 4 for i in range(500)))
    result = run(MODEL, data=data)
    assert result["lower_bound"] == staged("499000; 1000", "747; 3")["lower_bound"]
    assert len(result.table("stages").rows) == 500
    assert [plot.name for plot in result.plots] == ["posterior", "stages"]
    curve = result.plots[1].series[0]
    assert (len(curve.x), curve.x[-1], curve.y[-1]) == (200, 500, result["reliability"].value)
    assert run(MODEL, data=data, context=Context(plots=False)).plots == ()


def test_the_plot_shows_the_prior_and_the_posterior():
    prior, posterior = staged("60; 60", "2; 1").plots[0].series
    density = by_the_book(60, 2, 60, 1)[2].pdf(posterior.x)
    assert posterior.y == pytest.approx(density / density.max())
    assert prior.x[0] < posterior.x[0]
    assert all(a < b for a, b in pairwise(prior.x))


@pytest.mark.parametrize(
    ("required", "verdict"), [("0.9", "accept"), ("0.95", "keep testing"), ("0.999", "reject")]
)
def test_verdicts(required, verdict):
    result = staged("60; 60", "2; 1", required=required)
    assert result["verdict"].text == verdict
    assert result.summary[0].lower().startswith(verdict)
    assert (result["tests_needed"].value == 0) == (verdict == "accept")


def test_tests_needed_is_the_least_number_that_gives_accept():
    needed = staged("60; 60", "2; 1", required="0.95")["tests_needed"]
    bounds = [by_the_book(60, 2, 60 + more, 1)[2].ppf(0.01) for more in range(needed.value + 1)]
    assert max(bounds[:-1]) < 0.95 <= bounds[-1]
    assert not needed.remark


def test_tests_needed_for_one_clean_stage_is_the_success_run():
    needed = staged("100", "0", required="0.999")["tests_needed"].value
    assert 100 + needed == math.ceil(math.log(0.01) / math.log(0.999))


@pytest.mark.parametrize(("d", "required"), [(10, "0.99999"), (400_000, "0.5995")])
def test_tests_needed_is_true_at_a_million_tests(d, required):
    def after(more):
        return staged(f"1000000; {10**6 + more}", f"{d}; {d + 5}", required=required)

    result = after(0)
    needed = result["tests_needed"]
    assert after(needed.value)["verdict"].text == "accept"
    assert after(needed.value - 1)["verdict"].text != "accept"
    assert bool(needed.remark) == says(result.notes, "work limit")


def test_a_target_out_of_reach_is_said_to_be():
    needed = staged("100", "50", required="0.999999999999999")["tests_needed"]
    assert (needed.value, needed.text) == (None, "out of reach")


@pytest.mark.parametrize(
    ("tests", "failures", "inputs", "words"),
    [
        ("100; 100", "0; 30", {}, "one passed test"),
        ("100; 100", "30; 0", {}, "one failed test"),
        ("200; 100", "2; 1", {}, "is a tie"),
        ("60; 60", "1; 1", {}, "K1 is above 1/2"),
        ("1; 1000", "0; 0", {}, "at most 0.9954 "),
        ("1; 1000", "0; 0", {"required": "0.996"}, "higher than the tests support"),
        ("1000000; 1", "0; 0", {}, "rests mostly on the earlier stages"),
        ("1000; 100", "1; 10", {"weight": "K2"}, "differ by more than chance"),
        ("300; 200", "0; 0", {"required": "0.99999"}, "rejection comes from the method"),
    ],
)
def test_warnings(tests, failures, inputs, words):
    assert says(staged(tests, failures, **inputs).warnings, words)


def test_a_small_stage_that_got_worse_is_overrated_but_not_silently():
    # The chance of failure rose from 1% to 10%, so a lower bound above 0.9 is wrong.
    wrong = silent = 0
    for d1, d2 in product(range(30), range(4)):
        result = staged("1000; 20", f"{d1}; {d2}")
        if result["lower_bound"].value > 0.9:
            chance = stats.binom.pmf(d1, 1000, 0.01) * stats.binom.pmf(d2, 20, 0.1)
            wrong += chance
            silent += chance * (not says(result.warnings, "rests mostly"))
    assert wrong == pytest.approx(0.17, abs=0.005)
    assert silent == 0


@pytest.mark.parametrize("stages", [("200; 100", "12; 1"), ("300; 200", "0; 0"), ("50", "2")])
def test_ordinary_stages_draw_no_warning(stages):
    assert staged(*stages).warnings == ()


@pytest.mark.parametrize(
    ("inputs", "field", "words"),
    [
        ({}, "tests", "missing"),
        ({"failures": "1"}, "tests", "missing"),
        ({"tests": "5"}, "failures", "missing"),
        ({"tests": "5; 5", "failures": "1"}, "failures", "one for each stage"),
        ({"tests": "5; 5", "failures": "1; 6"}, "failures", "stage 2 has 6 failures"),
        ({"tests": "5; 0", "failures": "1; 0"}, "tests", "1"),
        ({"tests": "5", "failures": "1", "weight": "1.5"}, "weight", "1"),
        ({"tests": "5", "failures": "1", "confidence": "0.01"}, "confidence", "0.5"),
        ({"tests": "5", "failures": "1", "required": "1"}, "required", "1"),
    ],
)
def test_bad_input_names_its_field(inputs, field, words):
    with pytest.raises(InputError, match=words) as caught:
        run(MODEL, inputs)
    assert caught.value.field == field


def test_lists_and_data_together_are_refused():
    with pytest.raises(InputError, match="both"):
        run(MODEL, {"tests": "5", "failures": "1"}, data=Stages((5,), (1,)))
