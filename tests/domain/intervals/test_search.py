import itertools
import random
from fractions import Fraction

import pytest

from domain import Context, InputError, Interval, run
from domain.intervals.search.budget import SearchEffort
from domain.intervals.search.range_search import search
from tests.domain.intervals.oracle import FUNCTIONS, between, exact, holds


def calculate(expression, **variables):
    inputs = {"expression": expression, **variables}
    return run("calculator", inputs, context=Context(plots=False, tables=False))


@pytest.mark.parametrize(
    ("expression", "x", "low", "high"),
    [
        ("x - x", "0..1", 0, 0),
        ("x*(1-x)", "0..1", 0, 0.25),
        ("x^3 - x", "-1..1", -2 / 27**0.5, 2 / 27**0.5),
        ("abs(x) - x/2", "-1..3", 0, 1.5),
        ("min(x, 1-x)", "0..1", 0, 0.5),
        ("x/(1+x^2)", "-10..10", -0.5, 0.5),
        ("1/(x*x - x + 1)", "0..1", 1, 4 / 3),  # one pass would divide by zero
        ("sqrt(x - x^2)", "0..1", 0, 0.5),  # one pass would take the root of a negative
        ("x^x", "0.1..2", 0.6922006275553464, 4),
        ("(x - 1e300) * (1e-300 * x)", "0..1e300", -0.25e300, 0),
    ],
)
def test_ranges_are_at_most_one_percent_too_wide(expression, x, low, high):
    value = calculate(expression, x=x)["result"]
    assert value.low <= low and high <= value.high
    assert value.high - value.low <= 1.01 * (high - low)
    assert not value.remark


def test_past_its_budget_the_range_still_holds_and_says_that_it_may_be_wide():
    def camel(x, y):
        return 4 * x**2 - x**4 * 21 / 10 + x**6 / 3 + x * y - 4 * y**2 + 4 * y**4

    box = [Interval(-2, 2), Interval(-1, 1)]
    hasty, patient = search(camel, box, SearchEffort(budget=1)), search(camel, box)
    assert patient.tight and not hasty.tight
    assert hasty.lo < patient.lo <= Fraction("-1.0316284534")
    assert patient.lo > -1.04
    assert search(camel, box) == patient


@pytest.mark.parametrize(
    ("expression", "x"),
    [
        ("exp(ln(x)) - x", "1..2"),
        ("(x-1) * (2e-31 - (x-1)) * 1e62", "1..1.0000000000000000000000000000002"),
    ],
)
def test_a_wide_range_is_announced(expression, x):
    result = calculate(expression, x=x)
    assert result["result"].low <= 0 <= result["result"].high
    assert "may be wide" in result.warnings[0]


def random_formula(chance, depth):
    """Its text, and the same formula in Arb."""
    if depth == 0:
        leaf = chance.choice(["x", "x", "y", "y", "0.1", "2"])
        return leaf, lambda point: point[leaf] if leaf in point else exact(leaf)
    (a, f), (b, g) = (
        random_formula(chance, depth - 1),
        random_formula(chance, chance.randrange(depth)),
    )
    name = chance.choice([*"++--***/", "^2", "^3", "^1.5", *FUNCTIONS])
    if name in ("min", "max"):
        return f"{name}({a}, {b})", lambda p: FUNCTIONS[name](f(p), g(p))
    if name in FUNCTIONS:
        return f"{name}({a})", lambda p: FUNCTIONS[name](f(p))
    if name[0] == "^":
        return f"({a}){name}", lambda p: f(p) ** exact(name[1:])
    method = {"+": "__add__", "-": "__sub__", "*": "__mul__", "/": "__truediv__"}[name]
    return f"({a} {name} {b})", lambda p: getattr(f(p), method)(g(p))


@pytest.mark.parametrize("seed", range(8))
def test_no_value_of_a_random_formula_lies_outside_its_range(seed):
    chance, checked = random.Random(seed), 0
    for _ in range(30):
        text, truth = random_formula(chance, chance.choice([2, 3, 4]))
        box = {name: sorted(Fraction(chance.randint(-10, 30), 10) for _ in "lh") for name in "xy"}
        try:
            value = calculate(
                text, **{n: f"{float(lo)}..{float(hi)}" for n, (lo, hi) in box.items()}
            )["result"]
        except InputError:
            continue
        for shares in itertools.product([Fraction(i, 10) for i in range(11)], repeat=2):
            at = truth({n: between(*box[n], s) for n, s in zip("xy", shares, strict=True)})
            if at.is_finite():
                checked += 1
                assert holds(value.low, value.high, at), (text, box)
    assert checked > 1000
