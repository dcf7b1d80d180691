import pytest
from scipy import stats

from domain.numerics.exact_bounds import Beta, exact_lower, exact_upper


@pytest.mark.parametrize(("passed", "failed"), [(59, 1), (5, 5), (1, 30), (999_000, 1_000)])
def test_exact_bounds_leave_the_risk_in_the_binomial_tail(passed, failed):
    low, high = exact_lower(passed, failed, 0.01), exact_upper(passed, failed, 0.01)
    assert stats.binom.sf(passed - 1, passed + failed, low) == pytest.approx(0.01)
    assert stats.binom.cdf(passed, passed + failed, high) == pytest.approx(0.01)


def test_exact_bounds_without_failures_or_without_passes():
    assert exact_lower(300, 0, 0.05) == pytest.approx(0.05 ** (1 / 300), rel=1e-14)
    assert exact_upper(300, 0, 0.05) == 1
    assert exact_lower(0, 300, 0.05) == 0


def test_quantiles_are_right_where_scipys_inverse_misses():
    # So few in so many follow a gamma distribution.
    rare = stats.gamma(1000, scale=1e-9)
    assert 1 - Beta(1e9, 1000).lower(0.01) == pytest.approx(rare.isf(0.01), rel=1e-5)
    assert 1 - Beta(1e9, 1000).upper(0.01) == pytest.approx(rare.ppf(0.01), rel=1e-5)
    assert Beta(1000, 1e9).lower(0.01) == pytest.approx(rare.ppf(0.01), rel=1e-5)


@pytest.mark.parametrize("shape", [(1.5, 0.5), (70.0, 2.8), (9e5, 1e5)])
def test_relative_density(shape):
    xs = tuple(stats.beta.ppf([0.01, 0.3, 0.5, 0.9], *shape))
    density = stats.beta.pdf(xs, *shape)
    assert Beta(*shape).relative_density(xs) == pytest.approx(density / density.max())
