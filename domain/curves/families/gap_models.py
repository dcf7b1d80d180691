"""Models of the gaps between failures: the rate is constant until a fix lowers it."""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, gammaincinv

from domain.curves.families.growth_model import FARTHEST, Curves, GrowthModel
from domain.curves.families.shape_axes import TINY, from_zero, share
from domain.curves.sample import Sample
from domain.numerics.arrays import Floats, decay_integral


@dataclass(eq=False)
class GapCurves(Curves):
    sample: Sample
    shape: Floats
    first_rate: Floats

    @staticmethod
    @abstractmethod
    def fraction(found: Floats, shape: Floats, n: float) -> Floats:
        """The rate once this share of the n failures is found, over the first rate."""

    @abstractmethod
    def _mean(self, rate: Floats, waits: Floats) -> Floats:
        """Failures expected within each wait, from a moment with this rate."""

    @abstractmethod
    def _rate(self, rate: Floats, waits: Floats) -> Floats: ...

    @property
    def last_rate(self) -> Floats:
        return self.first_rate * self.fraction(np.ones(1), self.shape, self.sample.failures)

    def mean(self, times: Floats) -> Floats:
        return self._mean(self.first_rate, times)

    def rate(self, times: Floats) -> Floats:
        return self._rate(self.first_rate, times)

    def ahead(self, waits: Floats) -> Floats:
        return self._mean(self.last_rate, waits)

    def rate_ahead(self, waits: Floats) -> Floats:
        return self._rate(self.last_rate, waits)

    def hazard(self, waits: Floats, mission: float) -> Floats:
        return self.rate_ahead(waits) * mission

    def total(self) -> Floats:
        return self.sample.failures + self.remaining()

    def exposure(self, exact: Sample, times: Floats) -> Floats:
        rates = self.first_rate * self.fraction(exact.gaps.at, self.shape, exact.failures)
        knots = np.append(exact.edges, exact.end)
        spent = np.cumsum(rates * exact.gaps.weights, axis=1)
        return np.array([np.interp(times, knots, np.append(0.0, row)) for row in spent])

    def _near(self, waits: Floats) -> Floats:
        return np.where(waits <= FARTHEST * self.sample.end, waits, np.inf)


class _JelinskiMoranda(GapCurves):
    """At shape y, (remaining + 1)/(N + 1) is (n + 1)^-y: N is infinite at 0, and n at 1."""

    @staticmethod
    def left(shape: Floats, n: float) -> Floats:
        left = n / np.expm1((shape + TINY) * math.log1p(n)) - 1
        return np.where(shape < 1, np.maximum(left, 0), 0)

    @staticmethod
    def fraction(found: Floats, shape: Floats, n: float) -> Floats:
        left = _JelinskiMoranda.left(shape, n)
        return (left + n * (1 - found)) / (left + n)

    @property
    def phi(self) -> Floats:
        return self.first_rate / (
            self.left(self.shape, self.sample.failures) + self.sample.failures
        )

    def _mean(self, rate: Floats, waits: Floats) -> Floats:
        return rate * decay_integral(self.phi, waits)

    def _rate(self, rate: Floats, waits: Floats) -> Floats:
        return rate * np.exp(-self.phi * waits)

    def parameters(self) -> dict[str, Floats]:
        return {"N": self.total(), "phi": np.where(self.shape > 0, self.phi, 0) / self.sample.unit}

    def wait_for(self, more: Floats, chance: Floats) -> Floats:
        # Each defect is found after its own exponential wait, so this is an order statistic.
        left = self.left(self.shape, self.sample.failures)
        few = -np.log1p(-betaincinv(more, np.minimum(left, 1e12) - more + 1, chance)) / self.phi
        return self._near(np.where(left < 1e12, few, gammaincinv(more, chance) / self.last_rate))


class _Geometric(GapCurves):
    """The shape is -n·ln(phi). Its mean is that of the smooth curve with the same rates."""

    @staticmethod
    def fraction(found: Floats, shape: Floats, n: float) -> Floats:
        return np.exp(-shape * found)

    @property
    def fall(self) -> Floats:
        return self.shape / self.sample.failures

    def _mean(self, rate: Floats, waits: Floats) -> Floats:
        return np.log1p(self.fall * rate * waits) / self.fall

    def _rate(self, rate: Floats, waits: Floats) -> Floats:
        return rate / (1 + self.fall * rate * waits)

    def parameters(self) -> dict[str, Floats]:
        return {"D": self.first_rate / self.sample.unit, "phi": np.exp(-self.fall)}

    def wait_for(self, more: Floats, chance: Floats) -> Floats:
        # A sum of exponential gaps, as the gamma variable of the same mean and variance.
        mean, variance = (np.expm1(p * self.fall * more) / np.expm1(p * self.fall) for p in (1, 2))
        waits = gammaincinv(mean**2 / variance, chance) * variance / mean / self.last_rate
        return self._near(waits)


@dataclass(frozen=True, eq=False)
class GapModel(GrowthModel):
    kind: type[GapCurves]

    def _exposure(self, sample: Sample, shape: Floats) -> Floats:
        return self.kind.fraction(sample.gaps.at, shape, sample.failures) @ sample.gaps.weights

    def _log_likelihood(self, sample: Sample, x: Floats) -> Floats:
        (shape,), n = self.shape(x), sample.failures
        seen = np.log(self.kind.fraction(sample.ranks.at, shape, n)) @ sample.ranks.weights
        result: Floats = seen + n * (np.log(n / self._exposure(sample, shape)) - 1)
        return result

    def curves(self, sample: Sample, x: Floats, ratio: Floats | float = 1.0) -> GapCurves:
        (shape,) = self.shape(x)
        first_rate = ratio * sample.failures / self._exposure(sample, shape)[:, None]
        return self.kind(sample, shape, first_rate)


JELINSKI_MORANDA = GapModel(
    "jelinski-moranda", (share((0, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.85, 1)),), _JelinskiMoranda
)
GEOMETRIC = GapModel("geometric", (from_zero((0, 0.3, 1, 2, 4, 8, 16), top=300),), _Geometric)
