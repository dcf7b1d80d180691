import numpy as np
import pytest

from domain.forecast.ongoing.local_level import local_level
from domain.forecast.ongoing.recent_counts import RecentCounts


def of_weeks(counts):
    return local_level(RecentCounts(1, 7, np.array(counts[::-1], float), np.full(len(counts), 7)))


def test_it_finds_the_dispersion_of_a_level_that_stays():
    level, smoothing, dispersion = of_weeks(np.random.default_rng(0).negative_binomial(2, 0.1, 200))
    assert level == pytest.approx(18, rel=0.2) and smoothing < 0.06
    assert dispersion == pytest.approx(1 / 2, rel=0.25)


def test_it_follows_a_level_that_moves():
    random, level, counts = np.random.default_rng(0), 60, []
    for _ in range(200):
        counts.append(random.poisson(level))
        level += 0.3 * (counts[-1] - level)
    found = of_weeks(counts)
    assert found.level == pytest.approx(level, rel=0.05) and found.dispersion < 0.03
    assert found.smoothing == pytest.approx(0.3, abs=0.1)
