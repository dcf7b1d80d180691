"""Sample paths that know of release day, with the same questions as any others."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.forecast.predictor import poisson_counts
from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats, Mask


@dataclass(frozen=True, eq=False)
class FieldPaths:
    """Each follows the release's own log until release day. Then those that are `switched` follow
    a rate that was learned from other releases, and the rest go on as they were."""

    own: SamplePaths
    switched: Mask
    edges: Floats  # times ahead, from release day or from now, whichever is later
    rates: Floats  # between the edges, by paths
    decay: Floats  # past the last edge, the rate goes as age ** -decay
    age: float  # of the release now; negative before its day

    def failures(self, horizon: float) -> Floats:
        if horizon <= self._wait:
            return self.own.failures(horizon)
        field = poisson_counts(self._in_field(horizon), 2)
        return np.where(self.switched, self._found_before + field, self.own.failures(horizon))

    def expected(self, horizon: float) -> Floats:
        if horizon <= self._wait:
            return self.own.expected(horizon)
        field = self._expected_before + self._in_field(horizon)
        return np.where(self.switched, field, self.own.expected(horizon))

    def rate(self, ahead: float = 0.0) -> Floats:
        if ahead <= -self.age:
            return self.own.rate(ahead)
        step = int(np.searchsorted(self.edges, ahead, side="right")) - 1
        field = self.rates[min(step, len(self.rates) - 1)]
        field = field * max((self.age + ahead) / self._last_age, 1.0) ** -self.decay
        return np.where(self.switched, field, self.own.rate(ahead))

    def time_to_rate(self, target: float) -> Floats:
        own = self.own.time_to_rate(target)
        over = self.rates > target
        last = self.edges[len(over) - over[::-1].argmax(axis=0)]
        with np.errstate(divide="ignore", over="ignore"):
            beyond = self._last_age * (self.rates[-1] / target) ** (1 / self.decay) - self.age
        field = np.where(over.any(axis=0), last, np.minimum(own, self._wait))
        return np.where(self.switched, np.where(over[-1], beyond, field), own)

    @property
    def _wait(self) -> float:
        return float(self.edges[0])

    @property
    def _last_age(self) -> float:
        return self.age + float(self.edges[-1])

    @cached_property
    def _found_before(self) -> Floats:
        if not self._wait:
            return np.zeros(len(self.decay))
        return self.own.failures(self._wait)

    @cached_property
    def _expected_before(self) -> Floats:
        return self.own.expected(self._wait)

    def _in_field(self, horizon: float) -> Floats:
        expected = np.diff(np.minimum(self.edges, horizon)) @ self.rates
        if horizon <= self.edges[-1]:
            return np.asarray(expected)
        power = np.where(self.decay == 1, 1e-12, 1 - self.decay)
        with np.errstate(over="ignore"):
            tail = np.expm1(power * math.log((self.age + horizon) / self._last_age)) / power
        return np.asarray(expected + self.rates[-1] * self._last_age * tail)
