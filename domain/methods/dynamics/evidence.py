"""What a log says of the curve: its parameters, their bounds, and whether it fits at all."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from domain.core.data import FailureLog
from domain.core.value import Covers, Value
from domain.curves.families.one_class import GOEL_OKUMOTO
from domain.curves.fitting import Fit, fit
from domain.curves.goel_okumoto import GoelOkumotoBounds, goel_okumoto_bounds
from domain.curves.goodness_of_fit import GoodnessOfFit, goodness_of_fit, pearson
from domain.curves.sample import Samples
from domain.intervals.interval import Interval
from domain.methods.dynamics.fit import NoDecay, Observed, least_squares
from domain.numerics.binning import CumulativeCounts

CONFIDENCE = 0.9
_TRIED = 9  # points across each range


@dataclass(frozen=True)
class FittedCurve:
    f0: float
    a: float
    bounds: GoelOkumotoBounds  # the same curve, by likelihood
    test: GoodnessOfFit | None


def fitted_curve(log: FailureLog, observed: Observed) -> FittedCurve | NoDecay:
    try:
        f0, a = least_squares(observed)
    except NoDecay as limit:
        return limit
    # The test holds its level only at the likeliest parameters, not at those of least squares.
    likeliest = fit(GOEL_OKUMOTO, Samples.of(CumulativeCounts.of(log)))
    test = goodness_of_fit(likeliest) if isinstance(likeliest, Fit) else None
    return FittedCurve(f0, a, goel_okumoto_bounds(log, CONFIDENCE), test)


def goodness_of_given(log: FailureLog, f0: Interval, a: Interval) -> GoodnessOfFit | None:
    """Of the parameters within the ranges that fit best."""
    samples = Samples.of(CumulativeCounts.of(log))

    def test(total: float, rate: float) -> GoodnessOfFit | None:
        return pearson(samples, lambda ends: -total * np.expm1(-rate * ends), 0)

    tried = (np.linspace(*x.floats(), 1 if x.is_thin else _TRIED).tolist() for x in (f0, a))
    tests = filter(None, (test(*point) for point in product(*tried)))
    return max(tests, key=lambda one: one.p_value, default=None)


def p_value(test: GoodnessOfFit | None) -> Value:
    return Value(
        "p_value",
        "Fit p (poor under 0.05)",
        test.p_value if test else None,
        text="" if test else "too few data",
        covers=(Covers.RECORD,),
    )
