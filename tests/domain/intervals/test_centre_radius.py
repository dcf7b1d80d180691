import math

import pytest
from pytest import approx

from domain import CentreRadius
from domain.intervals.centre_radius import series_exp, series_ln


def pair(x):
    return x.centre, x.radius


def test_the_published_rules():
    a, b = CentreRadius(10, 2), CentreRadius(5, 1)
    assert pair(a + b) == (15, 3)
    assert pair(a - b) == (5, 3)
    assert pair(a * b) == (52, 20)
    assert pair(a / b) == approx((52 / 24, 20 / 24))
    assert pair(a**3) == (1120, 608)


def test_other_signs_follow_the_endpoints():
    x = CentreRadius.spanning(-2, 3)
    assert pair(x * CentreRadius.spanning(-5, 4)) == (-1.5, 13.5)
    assert pair(x**2) == (4.5, 4.5)
    assert pair(CentreRadius(-3, 1) ** 3) == (-36, 28)
    assert pair(1 / CentreRadius(-3, 1)) == approx((-0.375, 0.125))


@pytest.mark.parametrize("x", [1e-300, 0.3, 1, 1.4, 2, 5, 10, 50, 1e300])
def test_the_logarithm_series_holds_far_from_one(x):
    assert series_ln(x) == approx(math.log(x), abs=1e-9)


@pytest.mark.parametrize("x", [-100, -16, -3, -1, -0.1, 0, 0.5, 16])
def test_the_exponential_series_holds_for_large_arguments(x):
    assert series_exp(x) == approx(math.exp(x), rel=2e-6 * max(1, abs(x)))


def test_the_series_is_the_published_one_and_not_the_library_function():
    terms = 1, 0.2499986842, 0.0312575832, 0.0025913712, 0.0001715620, 0.0000054302, 0.0000006906
    assert series_exp(-0.5) == approx(sum(a / 2**k for k, a in enumerate(terms)) ** -4, rel=1e-14)
