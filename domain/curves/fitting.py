"""Maximum likelihood, and what kind of maximum was found."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import partial

import numpy as np

from domain.curves.families import gap_models, one_class, two_classes
from domain.curves.families.growth_model import Curves, GrowthModel
from domain.curves.sample import Sample, Samples
from domain.numerics.arrays import Floats, Mask, quietly
from domain.numerics.trust_region import maximise_in_box

MODELS: tuple[GrowthModel, ...] = (
    one_class.GOEL_OKUMOTO,
    one_class.DELAYED_S,
    one_class.GAMMA,
    one_class.PARETO,
    one_class.TRUNCATED_NORMAL,
    one_class.INFLECTION_S,
    one_class.GUMBEL_MAX,
    one_class.GOMPERTZ,
    one_class.LOG_NORMAL,
    one_class.LOG_LOGISTIC,
    one_class.FRECHET,
    one_class.WEIBULL,
    one_class.MUSA_OKUMOTO,
    one_class.POWER_LAW,
    two_classes.HYPEREXPONENTIAL,
    two_classes.LAPRIE,
    gap_models.JELINSKI_MORANDA,
    gap_models.GEOMETRIC,
)
_INFINITE_FAILURE_MODELS = (
    one_class.MUSA_OKUMOTO,
    one_class.POWER_LAW,
    two_classes.LAPRIE,
    gap_models.GEOMETRIC,
)


class FitStatus(StrEnum):
    CONVERGED = "converged"
    BOUNDARY = "boundary"  # a parameter is at an end of its range, and the total is finite
    LIMIT = "limit"  # the total, or the factor a, grows without bound
    FAILED = "failed"
    SKIPPED = "not applicable"


@dataclass(frozen=True, eq=False)
class Fit:
    model: GrowthModel
    samples: Samples
    status: FitStatus
    x: Floats  # one row
    others: Floats  # where the other searches ended
    log_likelihood: float
    remaining: float

    @property
    def aic(self) -> float:
        return 2 * self.model.size - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return self.model.size * math.log(self.samples.exact.failures) - 2 * self.log_likelihood

    @property
    def curves(self) -> Curves:
        return self.model.curves(self.samples.fine, self.x)

    @quietly
    def expected_within(self, horizon: float) -> float:
        """Failures after the end of the log. The horizon is in the log's own unit."""
        return float(self.curves.ahead(np.array([horizon / self.samples.fine.unit]))[0, 0])


@dataclass(frozen=True)
class NoFit:
    model: GrowthModel
    status: FitStatus
    reason: str


@quietly
def fit(model: GrowthModel, samples: Samples) -> Fit | NoFit:
    """The best of the searches from the model's own starts, or the reason why there is none."""
    sample, observed = samples.fine, samples.observed
    if sample.grouped and isinstance(model, gap_models.GapModel):
        return NoFit(model, FitStatus.SKIPPED, "needs failure times")
    if sample.failures < model.size:
        return NoFit(model, FitStatus.FAILED, f"needs {model.size} failures")
    if sample.grouped and len(observed.times) < model.size:
        return NoFit(model, FitStatus.FAILED, f"needs {model.size} periods")
    if not sample.rows.at.any():
        return NoFit(model, FitStatus.FAILED, "every failure is at time 0")
    starts = model.starts(samples)
    if not len(starts) and _has_failure_at_zero(sample):
        return NoFit(model, FitStatus.FAILED, "undefined at time 0")
    if not len(starts):
        return NoFit(model, FitStatus.FAILED, "no likelihood")
    tolerance = 1e-9 + 2e-14 * sample.failures  # rounding grows with the length of the sum
    ends, values, settled = _local_maxima(model, sample, starts, tolerance)
    # Of equal peaks the first wins: a curve lists its simplest start first.
    best = int(np.argmax(values >= values.max() - 100 * tolerance))
    x = _snapped(model, samples, ends[best], values[best] - 100 * tolerance)
    exact = float(model.log_likelihood(samples.exact, x)[0]) + samples.constant
    if not math.isfinite(values[best] + exact) or _collapsed(model, samples, x, values[best]):
        return NoFit(model, FitStatus.FAILED, "no maximum: the curve collapses to a step")
    if not settled[best]:
        return NoFit(model, FitStatus.FAILED, "the search did not settle")
    remaining = float(model.curves(sample, x).remaining()[0, 0])
    return Fit(model, samples, _status(model, x, remaining), x, ends, exact, remaining)


def ranked(fits: Sequence[Fit | NoFit]) -> list[Fit]:
    """The fits by AIC. Ties, which limits make common, stay in the order of the catalogue."""
    left = [one for one in fits if isinstance(one, Fit)]
    order = []
    while left:
        least = min(one.aic for one in left)
        order.append(next(one for one in left if one.aic <= least + 1e-5))
        left.remove(order[-1])
    return order


def _local_maxima(
    model: GrowthModel, sample: Sample, starts: Floats, tolerance: float
) -> tuple[Floats, Floats, Mask]:
    search = partial(maximise_in_box, partial(model.log_likelihood, sample), starts, model.box)
    ends, values, settled = search(tolerance)
    top = values.argmax()
    runs_away = _has_failure_at_zero(sample) and not settled[top]
    if not sample.grouped and (runs_away or _at_artificial_bound(model, ends)[top]):
        # The likelihood of times is unbounded at a spike, which has crowded out any true peak.
        ends, values, settled = search(tolerance, held=np.zeros(starts.shape, bool))
        values[_at_artificial_bound(model, ends) | ~settled] = -np.inf
    return ends, values, settled


def _has_failure_at_zero(sample: Sample) -> bool:
    return bool(sample.rows.at.min() == 0)


def _status(model: GrowthModel, x: Floats, remaining: float) -> FitStatus:
    low, high = model.box
    on_edge = ((x <= low) | (x >= high)).any()
    if math.isfinite(remaining) and on_edge:
        return FitStatus.BOUNDARY
    if math.isfinite(remaining) or (model in _INFINITE_FAILURE_MODELS and not on_edge):
        return FitStatus.CONVERGED
    return FitStatus.LIMIT


def _at_artificial_bound(model: GrowthModel, x: Floats) -> Mask:
    """At an end of an axis that only bounds the search, and is no limit of the curve."""
    low, high = model.box
    limits = np.array([axis.limits for axis in model.axes])
    reached: Mask = (((x <= low) & ~limits[:, 0]) | ((x >= high) & ~limits[:, 1])).any(axis=1)
    return reached


def _snapped(model: GrowthModel, samples: Samples, x: Floats, enough: float) -> Floats:
    """Move a coordinate to the end of its axis where that fits as well: the data do not fix it."""
    # Counts can be at their best at any end, as when a class is over within the first period.
    grouped, axes = samples.fine.grouped, list(enumerate(model.axes))
    open_ends = [(i, axis.low) for i, axis in axes if axis.limits[0] or grouped]
    open_ends += [(i, axis.high) for i, axis in axes if axis.limits[1] or grouped]
    while True:
        ends = [(i, end) for i, end in open_ends if model.axes[i].low < x[i] < model.axes[i].high]
        if not ends:
            break
        trials = np.array([[*x[:i], end, *x[i + 1 :]] for i, end in ends])
        good = model.log_likelihood(samples.fine, trials) >= enough
        if not good.any():
            break
        x = trials[good.argmax()]
    return x[None]


def _collapsed(model: GrowthModel, samples: Samples, x: Floats, value: float) -> bool:
    """Whether the curve only nears the counts by piling all failures on one instant."""
    counts = samples.fine.rows.weights
    busy = np.count_nonzero(counts)
    if not samples.fine.grouped or busy == len(counts):
        return False
    if busy < model.size and value > -1e-3:  # a perfect fit, with parameters to spare
        return True
    return bool(busy == 1 and _at_artificial_bound(model, x)[0])
