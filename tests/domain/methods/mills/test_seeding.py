import math
from fractions import Fraction
from itertools import product

import pytest
from scipy import stats

from domain.methods.mills.analysis import most_defects


def chance(defects, own_found, seeded, seeded_found):
    finds = own_found + seeded_found
    ways = sum(
        math.comb(seeded, r) * math.comb(defects, finds - r)
        for r in range(seeded_found, min(seeded, finds) + 1)
    )
    return Fraction(ways, math.comb(defects + seeded, finds))


def assert_is_the_largest(own_found, seeded, seeded_found, confidence):
    most = int(most_defects(own_found, seeded, seeded_found, float(confidence)))
    risk = 1 - Fraction(confidence)
    assert most >= own_found
    assert chance(most, own_found, seeded, seeded_found) > risk
    assert chance(most + 1, own_found, seeded, seeded_found) <= risk


@pytest.mark.parametrize("confidence", ["0.1", "0.5", "0.75", "0.8", "0.9", "0.95", "0.99"])
def test_small_counts_agree_with_rational_arithmetic(confidence):
    for own_found, seeded in product(range(6), range(1, 7)):
        for seeded_found in range(1, seeded + 1):
            assert_is_the_largest(own_found, seeded, seeded_found, confidence)


@pytest.mark.parametrize(
    "counts", [(20, 50, 40), (300, 400, 150), (7, 10**9, 3), (0, 10**12, 1), (12, 10**6, 40)]
)
def test_larger_counts_agree_with_rational_arithmetic(counts):
    assert_is_the_largest(*counts, "0.95")


def test_a_chance_equal_to_the_risk_is_not_above_it():
    # One seeded defect, found first: the chance is 1 / (N + 1).
    assert most_defects(0, 1, 1, 0.9) == 8
    assert most_defects(0, 1, 1, 0.95) == 18
    # The one seeded defect is among a billion and one finds: (1e9 + 1) / (N + 1).
    assert most_defects(10**9, 1, 1, 0.9) == 10 * (10**9 + 1) - 2


@pytest.mark.parametrize("size", [10**9, 10**15])
def test_huge_counts_approach_the_normal_limit(size):
    # Half of the seeded defects were found, so N is near 2 size, with variance 4 size.
    excess = most_defects(size, 2 * size, size, 0.95) - 2 * size
    assert excess == pytest.approx(stats.norm.ppf(0.95) * 2 * math.sqrt(size), rel=1e-4)


def test_no_seeded_defect_found_gives_no_bound():
    assert most_defects(5, 10, 0, 0.9) == math.inf


def test_impossible_counts_are_refused():
    with pytest.raises(ValueError, match="seeded_found <= seeded"):
        most_defects(5, 10, 11, 0.9)
