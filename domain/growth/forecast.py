"""The failures to come, as a mixture of negative binomial counts.

Its parts are the rate of late, the rate over a longer past, and the fitted curves. Real logs leave
a curve more often than they follow it, so the curves count only as far as they have earned it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc

from domain.growth.arrays import Array, quietly
from domain.growth.curves import one_class
from domain.growth.inference.best_fit import Fit, NoFit, fit, ranked
from domain.growth.inference.fit_test import POOR_FIT, goodness
from domain.growth.inference.sample import Samples
from domain.growth.log_arrays import LogArrays

# One curve of each kind: concave, S-shaped twice, of either shape, and without end.
PANEL = (
    one_class.GOEL_OKUMOTO,
    one_class.DELAYED_S,
    one_class.INFLECTION_S,
    one_class.WEIBULL,
    one_class.MUSA_OKUMOTO,
)
_SLICES = 200
_BLOCKS = 8
_CURVE_SHARE = 0.25  # of the forecast, for curves that fit a long log well
_HALF_SHARE_AT = 100  # failures
_POOR_SHARE = 0.15  # of that share, left to curves that fit poorly
_MOST_RISE = 1.5  # a curve may foresee this multiple of the recent rate at most
_MOST_CLUMPING = 2.0


@dataclass(frozen=True)
class Tuning:
    """The constants that were fitted to public logs. The back-test benchmark fits them again."""

    decline: float = 0.8  # the rate to come, over the rate of late
    short_memory: float = 0.08  # as shares of the time observed
    long_memory: float = 0.45
    drift: float = 0.15  # the relative variance of the rate to come
    bursts: float = 0.5  # how much of the past scatter recurs


TUNING = Tuning()


@dataclass(frozen=True)
class Forecast:
    median: int
    low: int
    high: int


@dataclass(frozen=True, eq=False)
class Mixture:
    weights: Array
    means: Array
    sizes: Array

    def chance_of_at_most(self, counts: Array) -> Array:
        parts = betainc(self.sizes, counts[:, None] + 1, self.sizes / (self.sizes + self.means))
        chances: Array = parts @ self.weights
        return chances

    def interval(self, confidence: float) -> Forecast:
        chances = np.array([0.5, (1 - confidence) / 2, min((1 + confidence) / 2, 1 - 1e-14)])
        low, high = np.full(3, -1.0), np.full(3, np.ceil(4 * self.means.max()))
        while (self.chance_of_at_most(high) < chances).any():
            high = 2 * high + 1
        for _ in range(int(high[0] + 1).bit_length()):
            middle = np.ceil((low + high) / 2)
            enough = self.chance_of_at_most(middle) >= chances
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return Forecast(*(int(count) for count in high))


@dataclass(frozen=True, eq=False)
class Forecaster:
    """What a log says of its future, for any horizon."""

    end: float
    slices: Array  # the failures in equal slices of the time observed
    scatter: float  # of neighbouring blocks of the log; about 1 for a steady Poisson process
    fits: tuple[Fit, ...]
    shares: Array  # of the forecast, for each fit

    @staticmethod
    @quietly
    def of(samples: Samples, known: Sequence[Fit | NoFit] | None = None) -> Forecaster:
        """`known` spares fitting the panel again."""
        history = samples.history
        found = history.found_by(np.linspace(0, history.end, _SLICES + 1)[1:])
        scatter = _scatter(history)
        tried = [fit(law, samples) for law in PANEL] if known is None else known
        fits = ranked([one for one in tried if one.law in PANEL])
        shares = np.zeros(0)
        if fits:
            # Bursts exaggerate differences in AIC by about the scatter.
            weights = np.exp([(fits[0].aic - one.aic) / (2 * scatter) for one in fits])
            test = goodness(fits[0])
            earned = min(max(test.p_value / POOR_FIT if test else 0, _POOR_SHARE), 1)
            n = history.failures
            shares = _CURVE_SHARE * earned * n / (n + _HALF_SHARE_AT) * weights / weights.sum()
        return Forecaster(history.end, np.diff(found, prepend=0.0), scatter, tuple(fits), shares)

    @quietly
    def mixture(self, horizon: float, tuning: Tuning = TUNING) -> Mixture:
        reach = horizon / self.end
        ages = 1 - (np.arange(_SLICES) + 0.5) / _SLICES
        memory = np.exp(-ages / np.array([[tuning.short_memory], [tuning.long_memory]]))
        # Half a failure is Jeffreys' prior: a quiet spell does not prove a rate of 0.
        recent = (memory @ self.slices + 0.5) / memory.mean(axis=1) * reach
        foreseen = np.array([one.expected_within(horizon) for one in self.fits])
        foreseen = np.minimum(foreseen + 0.25 * min(1, 3 * reach), _MOST_RISE * recent.max())
        means = np.maximum(tuning.decline * np.append(recent, foreseen), 1e-12)
        clumping = np.minimum(tuning.bursts * self.scatter / means, _MOST_CLUMPING)
        sizes = 1 / (tuning.drift * np.sqrt(1 + reach) + clumping)
        rest = (1 - self.shares.sum()) / 2
        return Mixture(np.append([rest, rest], self.shares), means, sizes)

    def forecast(self, horizon: float, confidence: float) -> Forecast:
        return self.mixture(horizon).interval(confidence)


def _scatter(history: LogArrays) -> float:
    """Chi-square of each block against its neighbour, drawn towards 1 by two imagined pairs."""
    ends = history.block_ends(_BLOCKS)
    counts = np.diff(history.found_by(ends), prepend=0.0)
    lengths = np.diff(ends, prepend=0.0) / history.end
    both, share = counts[1:] + counts[:-1], lengths[1:] / (lengths[1:] + lengths[:-1])
    terms = (counts[1:] - both * share) ** 2 / (both * share * (1 - share))
    terms = terms[np.isfinite(terms)]
    return float((terms.sum() + 2) / (len(terms) + 2))
