import math
import random
from fractions import Fraction
from itertools import product

import pytest
from flint import arb, ctx

from domain.numerics.hypergeometric import TOLERANCE, Draw, exact_tail, tail


def by_definition(a, b, c, d):
    ways = sum(math.comb(a + b, a + i) * math.comb(c + d, c - i) for i in range(min(b, c) + 1))
    return Fraction(ways, math.comb(a + b + c + d, a + c))


def by_arb(a, b, c, d):
    """The tail from past the mean, term by term in 200 bits."""
    with ctx.workprec(200):
        log = sum(arb(n + 1).lgamma() for n in (a + b, c + d, a + c, b + d))
        log -= sum(arb(n + 1).lgamma() for n in (a, b, c, d, a + b + c + d))
        term = total = log.exp()
        for i in range(min(b, c)):
            term = term * ((b - i) * (c - i)) / ((a + i + 1) * (d + i + 1))
            total += term
            if term < total * 1e-20:
                break
        return float(total)


def assert_close(draw):
    truth = by_definition(*draw)
    assert exact_tail(draw) == truth
    assert abs(tail(draw) - truth) <= Fraction(TOLERANCE) * min(truth, 1 - truth)


def test_every_small_draw():
    for cells in product(range(6), repeat=4):
        assert_close(Draw(*cells))


def test_random_draws():
    rng = random.Random(1)
    for _ in range(200):
        assert_close(Draw(*(rng.randrange(rng.choice((5, 30, 150))) for _ in range(4))))


@pytest.mark.parametrize("sigmas", [0, 0.5, 2, 6, 20])
@pytest.mark.parametrize(
    "cells",
    [
        (500_000, 500_000, 500_000, 500_000),
        (10**6, 10**6, 10**6, 10**6 + 9),
        (1_000, 999_000, 1_000, 999_000),
        (450_000, 10**15, 450_000, 10**15),  # just short of where integrating starts
        (251_000, 10**9, 251 * 10**9, 10**15),  # just past it, and skewed
        (10**7, 3 * 10**7, 10**8, 3 * 10**8),
    ],
)
def test_large_draws_keep_their_digits(cells, sigmas):
    shift = 1 + round(sigmas / math.sqrt(sum(1 / n for n in cells)))
    a, b, c, d = (n + sign * shift for n, sign in zip(cells, (1, -1, -1, 1), strict=True))
    truth = pytest.approx(by_arb(a, b, c, d), rel=TOLERANCE, abs=0)
    assert float(tail(Draw(a, b, c, d))) == truth
    assert float(1 - tail(Draw(c + 1, d - 1, a - 1, b + 1))) == truth


def test_a_half_is_exact_at_any_size():
    assert tail(Draw(400_001, 599_999, 400_000, 600_000)) == Fraction(1, 2)
    assert exact_tail(Draw(400_001, 400_000, 599_999, 600_000)) == Fraction(1, 2)


def test_a_chance_too_small_for_a_float_is_still_not_zero():
    assert 0 < tail(Draw(10**6, 0, 0, 10**6)) < 1e-300
    assert 0 < 1 - tail(Draw(1, 10**6, 10**6, 1)) < 1e-300
