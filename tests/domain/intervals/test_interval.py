import json
import operator
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from domain import Interval
from domain.core.digits import bounds
from domain.core.digits import number as printed
from domain.core.errors import UndefinedError
from domain.intervals import number
from domain.intervals.array import IntervalArray
from domain.presenting.numbers import centre_radius
from tests.domain.intervals.oracle import FUNCTIONS, between, holds

ends = st.one_of(
    st.floats(-1e3, 1e3),
    st.floats(allow_nan=False, allow_infinity=False),
    st.integers(-3, 3).map(float),
)
intervals = st.tuples(ends, ends).map(lambda pair: Interval(*sorted(pair)))
shares = st.one_of(st.sampled_from([0, 1]), st.fractions(0, 1))

UNARY = {
    name: (getattr(number, name, abs), FUNCTIONS[name]) for name in FUNCTIONS if name[0] != "m"
}
UNARY |= {f"^{n}": (lambda x, n=n: x**n,) * 2 for n in (-3, -2, 0, 1, 2, 3, 8)}
BINARY = {
    op.__name__: (op, op) for op in (operator.add, operator.sub, operator.mul, operator.truediv)
}
BINARY |= {"min": (number.minimum, FUNCTIONS["min"]), "max": (number.maximum, FUNCTIONS["max"])}
BINARY["pow"] = operator.pow, operator.pow


def check(ours, oracle, operands, at):
    try:
        result = ours(*operands)
    except UndefinedError:
        return
    assume(all(x == 0 or abs(x.adjusted()) < 5000 for x in (result.lo, result.hi)))
    truth = oracle(*(between(x.lo, x.hi, share) for x, share in zip(operands, at, strict=True)))
    assume(truth.is_finite())
    assert holds(result.lo, result.hi, truth)
    assert holds(*result.floats(), truth)
    if ours is operator.pow and operands[0].lo < 0:
        return  # arrays take a whole power as an int
    with np.errstate(all="ignore"):
        many = ours(
            *(IntervalArray(np.array([float(x.lo)]), np.array([float(x.hi)])) for x in operands)
        )
    assert holds(float(many.lo[0]), float(many.hi[0]), truth)


@pytest.mark.parametrize("name", UNARY)
@settings(max_examples=120)
@given(intervals, shares)
def test_functions_hold_arbs_value(name, x, share):
    check(*UNARY[name], [x], [share])


@pytest.mark.parametrize("name", BINARY)
@settings(max_examples=150)
@given(intervals, intervals, shares, shares)
def test_operations_hold_arbs_value(name, x, y, s, t):
    check(*BINARY[name], [x, y], [s, t])


@pytest.mark.parametrize("name", ["exp", "ln", "log2", "log10"])
def test_numpys_vectorised_functions_stay_within_the_allowance(name):
    x = np.random.default_rng(1).uniform(0, 700, 2000) ** np.tile([1, -1], 1000)
    result = getattr(IntervalArray(x, x), name)()
    assert all(
        holds(lo, hi, FUNCTIONS[name](between(point, point, 0)))
        for point, lo, hi in zip(x.tolist(), result.lo.tolist(), result.hi.tolist(), strict=True)
    )


def test_what_is_exact_stays_exact():
    assert Interval("0.1") + Interval("0.2") == Interval("0.3")
    assert Interval(4) ** Interval("0.5") == Interval(8).log2() - 1 == Interval(2)
    assert Interval(-2, 3) ** 2 == Interval(0, 9)
    assert Interval(-2, 3) * Interval(-5, 4) == Interval(-15, 12)


@pytest.mark.parametrize(
    ("operation", "cause"),
    [
        (lambda: 1 / Interval(-1, 1), "holds zero"),
        (lambda: Interval(0, 1).ln(), "reaches zero"),
        (lambda: Interval(-1, 1).sqrt(), "below zero"),
        (lambda: Interval(-1, 1) ** 0.5, "whole power"),
        (lambda: Interval(0, 1) ** -2, "holds zero"),
        (lambda: Interval("1e30").exp(), "overflow"),
    ],
)
def test_what_is_undefined_says_why(operation, cause):
    with pytest.raises(UndefinedError, match=cause):
        operation()


@given(st.decimals(allow_nan=False, allow_infinity=False))
def test_floats_hold_a_decimal_in_binary_and_as_json_prints_them(x):
    low, high = Interval(x).floats()
    assert Fraction(low) <= Fraction(x) <= Fraction(high)
    low, high = json.loads(json.dumps([low, high]), parse_float=Decimal)
    assert low <= x <= high


@settings(max_examples=300)
@given(intervals)
def test_printed_ranges_round_outward(x):
    low, _, high = bounds(x.lo, x.hi).partition(" .. ")
    assert Decimal(low) <= x.lo and x.hi <= Decimal(high or low)
    centre, _, radius = centre_radius(x.lo, x.hi)[0].partition(" +- ")
    centre, radius = Fraction(centre), Fraction(radius or 0)
    assert centre - radius <= Fraction(x.lo) and Fraction(x.hi) <= centre + radius


def test_printing():
    assert str(Interval(1) / 3) == "0.333333 .. 0.333334"
    assert centre_radius(8, 12) == ("10 +- 2", "20%")
    assert printed(0.9999996) == "0.9999996"
    assert [printed(x) for x in (80.786, 123456.7, 1.5e-300)] == ["80.79", "123457", "1.5e-300"]
