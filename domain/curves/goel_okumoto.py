"""The Goel-Okumoto curve's bounds, for programs and for the dynamics of defects."""

import math
from dataclasses import dataclass
from numbers import Real

from domain.core.data import FailureLog
from domain.core.errors import BadValue, expect
from domain.curves.families.growth_model import MOST_UNSEEN
from domain.curves.families.one_class import GOEL_OKUMOTO
from domain.curves.fitting import Fit, fit
from domain.curves.profile_likelihood import likelihood_drop, profile_region
from domain.curves.sample import Samples
from domain.numerics.arrays import quietly
from domain.numerics.binning import CumulativeCounts


@dataclass(frozen=True)
class GoelOkumotoBounds:
    """Each is (low, high), and holds only if the model does. An open end is infinite."""

    total: tuple[float, float]
    rate: tuple[float, float]
    remaining: tuple[float, float]


@quietly
def goel_okumoto_bounds(log: FailureLog, confidence: float) -> GoelOkumotoBounds:
    """Profile-likelihood intervals of a, b and a·e^(-bT) in m(t) = a·(1 - e^(-bt)).

    A log that the curve cannot be fitted to sets no limit: every interval is 0 to infinity.
    """
    expect(log, FailureLog, "log", "FailureTimes or FailureCounts")
    expect(confidence, Real, "confidence", "a number")
    if not 0 < confidence < 1:
        raise BadValue(f"a confidence must lie between 0 and 1, not {confidence}")
    found = None
    if log.end > 0:
        found = fit(GOEL_OKUMOTO, Samples.of(CumulativeCounts.of(log)))
    if not isinstance(found, Fit):
        return GoelOkumotoBounds((0.0, math.inf), (0.0, math.inf), (0.0, math.inf))
    drop = likelihood_drop(confidence)
    region = profile_region(found, drop, lambda p: {**p.parameters(), "left": p.remaining()})
    total, rate, left = (region.estimates[name] for name in ("a", "b", "left"))
    most = float(MOST_UNSEEN * log.failures)  # above it a total counts as infinite
    return GoelOkumotoBounds(
        (min(total.low, most), total.high), (rate.low, rate.high), (min(left.low, most), left.high)
    )
