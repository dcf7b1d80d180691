import math
import random
import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize
from scipy.stats import hypergeom

from domain import CATALOGUE, Context, InputError, get_model, run
from tests.domain.verdicts import judged

QUICK = Context(plots=False, tables=False)
MUSA = {"b0": "100+-10%", "t0": "10+-2", "c": "5+-10%", "t": "200+-5%"}
HYPER = {"a": "100+-5%", "p": "0.7+-3%; 0.3+-3%", "b": "0.05+-20%; 0.2+-10%", "t": "20+-2%"}
LAPRIE = {"p1": "0.6+-10%", "p2": "0.4+-10%", "xi1": "0.1+-10%", "xi2": "0.01+-10%", "t": "20+-5%"}
S_SHAPED = {"a": "100+-10%", "b": "0.1+-20%", "t": "10+-20%"}
LENGTH = {"operators": "20+-2", "operands": "50+-5"}

REFERENCE_CASES = [
    ("halstead", {"volume": "10000+-10%", "e_critical": "3000+-500"}, "errors", 2.571429, 4.4, 1),
    ("program-length", LENGTH, "length", 322.1920, 416.0823, None),
    ("program-length", LENGTH, "volume", 1925.832, 2607.499, None),
    ("musa", MUSA, "intensity", 0.02513213, 0.04731005, 2.2),
    ("hyperexponential", HYPER, "intensity", 1.206447, 1.592421, 3.8),
    ("laprie", LAPRIE, "intensity", 0.02195681, 0.03391846, 3.0),
    ("s-shaped", S_SHAPED, "intensity", 2.429763, 4.856009, 3.7),
]


@pytest.mark.parametrize(("model", "inputs", "name", "low", "high", "one_pass"), REFERENCE_CASES)
def test_reference_ranges(model, inputs, name, low, high, one_pass):
    result = run(model, inputs)
    value = result[name]
    assert value.low <= low * (1 + 5e-7) and high * (1 - 5e-7) <= value.high  # seven digits
    assert value.high - value.low <= 1.01 * (high - low)
    if one_pass:
        ours, published = result.table("methods").records()
        assert (ours["method"], published["method"]) == ("guaranteed", "centre-radius")
        assert (published["high"] - published["low"]) / (high - low) == approx(one_pass, abs=0.05)


def hyper(a, p1, p2, p3, b1, b2, b3, t):
    return a * sum(p * b * math.exp(-b * t) for p, b in ((p1, b1), (p2, b2), (p3, b3)))


def laprie(p1, p2, xi1, xi2, t):
    w1, w2 = (p * math.exp((min(xi1, xi2) - xi) * t) for p, xi in ((p1, xi1), (p2, xi2)))
    return (w1 * xi1 + w2 * xi2) / (w1 + w2)


# The formulas written out again, with the centres about which random boxes are drawn.
ORACLES = {
    "musa": (
        {"b0": 100, "t0": 10, "c": 5, "t": 200},
        {
            "intensity": lambda b0, t0, c, t: math.exp(-c * t / (b0 * t0)) / t0,
            "mttf": lambda b0, t0, c, t: math.exp(c * t / (b0 * t0)) * t0,
            "failures": lambda b0, t0, c, t: -b0 * math.expm1(-c * t / (b0 * t0)),
        },
    ),
    "s-shaped": (
        {"a": 100, "b": 0.1, "t": 10},
        {
            "intensity": lambda a, b, t: a * b * b * t * math.exp(-b * t),
            "failures": lambda a, b, t: a * (1 - (1 + b * t) * math.exp(-b * t)),
        },
    ),
    "laprie": ({"p1": 0.6, "p2": 0.4, "xi1": 0.1, "xi2": 0.05, "t": 30}, {"intensity": laprie}),
    "hyperexponential": (
        {"a": 100, "p1": 0.5, "p2": 0.3, "p3": 0.2, "b1": 0.04, "b2": 0.05, "b3": 0.07, "t": 20},
        {"intensity": hyper},
    ),
}


def extremes(formula, box, chance):
    def best(sign):
        def at(shares):
            return sign * math.log(
                formula(*(lo + s * (hi - lo) for s, (lo, hi) in zip(shares, box, strict=True)))
            )

        starts = sorted(
            ([chance.choice([0, 1, chance.random()]) for _ in box] for _ in range(200)), key=at
        )
        return math.exp(
            sign * min(minimize(at, s, bounds=[(0, 1)] * len(box)).fun for s in starts[:6])
        )

    return best(1), best(-1)


@pytest.mark.parametrize("model", ORACLES)
@pytest.mark.parametrize("seed", range(6))
def test_ranges_are_tight_with_radii_up_to_forty_percent(model, seed):
    chance = random.Random(seed)
    centres, formulas = ORACLES[model]
    box = {}
    for name, usual in centres.items():
        centre, radius = (
            usual * 2 ** chance.uniform(-1, 1),
            0.4 if seed < 3 else chance.uniform(0, 0.4),
        )
        box[name] = centre * (1 - radius), centre * (1 + radius)
    inputs = {name: f"{lo!r}..{hi!r}" for name, (lo, hi) in box.items()}
    if model == "hyperexponential":
        for name in "pb":
            inputs[name] = "; ".join(inputs.pop(f"{name}{i}") for i in "123")
    result = run(model, inputs, context=QUICK)
    for name, formula in formulas.items():
        low, high = extremes(formula, list(box.values()), chance)
        value = result[name]
        assert value.low <= low * (1 + 1e-12) and high * (1 - 1e-12) <= value.high
        assert value.high - value.low <= 1.01 * (high - low)


@pytest.mark.parametrize("t", ["1e5", "1e9 +- 40%", "1e300"])
def test_laprie_tends_to_its_lower_rate(t):
    value = run("laprie", LAPRIE | {"t": t})["intensity"]
    assert (value.low, value.value, value.high) == approx((0.009, 0.01, 0.011))
    overlapping = run("laprie", LAPRIE | {"xi1": "0.008..0.0105", "t": t}, context=QUICK)[
        "intensity"
    ]
    assert (overlapping.low, overlapping.high) == approx((0.008, 0.0105), abs=2e-5)


def test_laprie_with_one_class_is_that_class():
    result = run("laprie", {"p1": 1, "p2": 0, "xi1": 0.1, "xi2": 0.01, "t": 1e6, "target_mttf": 20})
    assert result["intensity"].value == result["floor"].value == approx(0.1)
    assert result["time_to_target"].text == "never"


def test_time_to_target_matches_the_closed_form():
    """t = -(B0 T0 / C) ln(z T0), whose extremes over T0 lie at its ends here."""
    for target in ({"target_intensity": "0.01"}, {"target_mttf": "100"}):
        wait = run("musa", MUSA | target)["time_to_target"]
        earliest, surely = 90 * 8 / 5.5 * -math.log(0.08), 110 * 12 / 4.5 * -math.log(0.12)
        assert earliest * 0.999 <= wait.low <= earliest and surely <= wait.high <= surely * 1.001
        assert wait.value == approx(200 * math.log(10), rel=1e-4)


def test_an_s_shaped_target_counts_only_once_it_stays_met():
    result = run("s-shaped", {"a": 100, "b": 0.1, "t": 0, "target_intensity": 1})
    assert result["intensity"].high == 0
    crossing = brentq(lambda t: t * math.exp(-0.1 * t) - 1, 10, 100)
    assert (
        result["time_to_target"].low
        <= crossing
        <= result["time_to_target"].high
        < crossing * 1.0001
    )
    above_the_peak = run("s-shaped", S_SHAPED | {"target_intensity": 5})["time_to_target"]
    assert above_the_peak.high == 0


@pytest.mark.parametrize(
    ("target", "words"),
    [("0.005", "never met"), ("0.009", "never met"), ("0.01", "may never"), ("0.02", "takes")],
)
def test_lapries_floor_decides_whether_a_target_is_met(target, words):
    assert words in run("laprie", LAPRIE | {"target_intensity": target}).summary[0]


def test_drivers_rank_what_an_exact_input_would_gain():
    rows = (
        run("halstead", {"volume": "9000..11000", "e_critical": "2500..3500"})
        .table("drivers")
        .records()
    )
    whole = 11000 / 2500 - 9000 / 3500
    assert [(row["input"], row["narrower_percent"]) for row in rows] == [
        ("e_critical", approx(100 * (1 - 2000 / 3000 / whole), abs=0.1)),
        ("volume", approx(100 * (1 - (4 - 10000 / 3500) / whole), abs=0.1)),
    ]


def test_a_band_is_the_tight_range_at_each_time():
    band = run("s-shaped", {"a": 100, "b": "0.05..0.2", "t": 10}).plots[0].bands[0]
    b = np.linspace(0.05, 0.2, 2001)
    for t, low, high in zip(band.x, band.low, band.high, strict=True):
        truth = 100 * b * b * t * np.exp(-b * t)
        assert low <= truth.min() and truth.max() <= high
        assert high - low <= 1.01 * np.ptp(truth) + 1e-12


def test_times_and_rates_take_their_units():
    typed = MUSA | {"t0": "8h..12h", "t": "3 weeks", "target_intensity": "2 a week"}
    result = run("musa", typed, context=QUICK)
    plain = run("musa", MUSA | {"t": 504, "target_intensity": "2 / 168"}, context=QUICK)
    assert result["mttf"].unit == "hours"
    for name in ("intensity", "time_to_target"):
        assert result[name].ends == approx(plain[name].ends)


@pytest.mark.parametrize(
    ("target", "tone"), [("0.005", "bad"), ("0.02", "unsure"), ("0.05", "good")]
)
def test_a_target_leads_the_answer_and_sets_its_tone(target, tone):
    result = run("laprie", LAPRIE | {"target_intensity": target}, context=QUICK)
    assert (result.tone, result.summary[0]) == (tone, result.headlines[0].says)


@pytest.mark.parametrize("requirement", ["intensity <= 0.01", "mttf >= 100"])
def test_the_testing_time_that_it_asks_for_does_settle_it(requirement):
    time = re.search(r"Testing for (\S+)", judged("musa", requirement, **MUSA).remedy)[1]
    assert float(time) == approx(110 * 12 / 4.5 * -math.log(0.12), rel=2e-3)
    assert judged("musa", requirement, **MUSA | {"t": time}).status == "met"


def test_a_rate_that_has_yet_to_peak_is_judged_at_its_peak():
    early = {"a": "100", "b": "0.1", "t": "0.1"}  # 0.099 now, and 10 / e at the peak
    for requirement in ("intensity <= 3.6", "mttf >= 1"):
        assert judged("s-shaped", requirement, **early).status == "undecided"
    assert judged("s-shaped", "intensity <= 3.7", **early).status == "met"


def test_drivers_are_shown_by_their_labels_and_keep_their_names():
    table = run("hyperexponential", HYPER).table("drivers")
    shown = {row[0]: table.columns[0].shown[row[0]] for row in table.rows}
    assert (shown["a"], shown["b2"], shown["t"]) == ("Total failures", "Rates (2)", "Time")


def test_the_published_range_goes_to_the_value_that_it_is_about():
    result = run("program-length", {"operators": 1, "operands": 1})  # both values are 0
    assert [value.name for value in result.values if value.beside] == ["length"]
    result = run("musa", MUSA | {"target_mttf": 100}, context=QUICK)
    assert [value.name for value in result.values if value.beside] == ["intensity"]


def test_mills():
    result = run("mills", {"own_found": 20, "seeded": 50, "seeded_found": 40})
    assert (result["defects"].low, result["defects"].high, result["remaining"].value) == (25, 25, 5)
    most = int(result["upper_bound"].value)
    assert hypergeom.sf(39, most + 50, 50, 60) > 0.05 >= hypergeom.sf(39, most + 51, 50, 60)


def test_weights_that_cannot_sum_to_one_are_noted():
    assert not run("hyperexponential", HYPER, context=QUICK).warnings
    assert "cannot sum to 1" in run("hyperexponential", HYPER | {"p": "0.5; 0.3"}).warnings[0]
    verdict = judged("hyperexponential", "intensity <= 9", **HYPER | {"p": "0.5; 0.3"})
    assert verdict.status == "undecided"


@pytest.mark.parametrize(
    ("model", "inputs", "field", "words"),
    [
        ("musa", MUSA | {"t0": "1 +- 2"}, "t0", "above 0"),
        ("musa", MUSA | {"t": ""}, "t", "required"),
        ("musa", MUSA | {"bo": "1"}, "bo", "no such input"),
        ("musa", MUSA | {"target_mttf": "1", "target_intensity": "1"}, "target_mttf", "not both"),
        ("mills", {"own_found": 2, "seeded": 5, "seeded_found": 6}, "seeded_found", "more than"),
        ("mills", {"own_found": 2, "seeded": 5, "seeded_found": 0}, "seeded_found", "above 0"),
        ("hyperexponential", HYPER | {"b": "0.1"}, "b", "each weight"),
        ("hyperexponential", HYPER | {"b": "0.1;; 2"}, "b", "item 2"),
        ("laprie", LAPRIE | {"p1": "0", "p2": "0"}, "p2", "both"),
    ],
)
def test_bad_inputs_are_named(model, inputs, field, words):
    with pytest.raises(InputError, match=words) as error:
        run(model, inputs)
    assert error.value.field == field


@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry.id)
def test_every_model_keeps_the_contract(entry):
    model = get_model(entry.id)
    assert (model.id, model.title) == (entry.id, entry.title)
    assert (
        model.formula and model.assumptions and all(len(spec.label) <= 15 for spec in model.inputs)
    )
    result = run(model, model.example(), data=model.data and model.data.example)
    assert result.headlines and result.plots


@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry.id)
def test_extreme_inputs_give_a_result_or_an_input_error(entry):
    model, chance = get_model(entry.id), random.Random(0)
    texts = [
        "0",
        "1",
        "1e-300",
        "1e308",
        "1e-300..1e300",
        "0..1",
        "1e15",
        "-1",
        "0.5",
        "1e-17..1e-16",
    ]
    for _ in range(4 if entry.id == "growth" else 25):
        inputs = model.example()
        for spec in chance.sample(model.inputs_for(inputs), min(2, len(model.inputs))):
            inputs[spec.name] = chance.choice(texts)
        try:
            result = run(model, inputs, data=model.data and model.data.example)
        except InputError as error:
            assert error.reason
        else:
            assert all(v.low <= v.high for v in result.values if v.low is not None), inputs
