"""Poisson models: from a curve's rate and its integral, the likelihood and every prediction."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from domain.curves.families.growth_model import Curves, GrowthModel
from domain.curves.sample import Sample
from domain.numerics.arrays import Floats

Formula = Callable[..., Floats]


@dataclass(frozen=True, eq=False)
class Scale:
    """What turns a shape into the usual parameters."""

    total: Floats
    level: Floats  # the factor of the rate, in scaled time
    unit: float


@dataclass(frozen=True, eq=False)
class PoissonModel(GrowthModel):
    """A non-homogeneous Poisson process. Each formula takes the shape as its later arguments."""

    log_rate: Formula  # of times; up to a constant
    log_steps: Formula  # of edges: the rate's integral from each to the next, the same constant
    usual: Callable[..., dict[str, Floats]]  # of a Scale

    def _log_likelihood(self, sample: Sample, x: Floats) -> Floats:
        shape, n, rows = self.shape(x), sample.failures, sample.rows
        if sample.grouped:
            steps = self.log_steps(sample.edges, *shape)
            # Dividing by the steps' own sum keeps rounding from ever raising the likelihood.
            top = steps.max(axis=1, keepdims=True)
            whole = (top + np.log(np.exp(steps - top).sum(axis=1, keepdims=True)))[:, 0]
            busy = rows.weights > 0
            counts = rows.weights[busy]
            seen = (steps[:, busy] - np.log(counts)) @ counts + n
        else:
            whole = self.log_steps(np.array([0, sample.end]), *shape)[:, 0]
            seen = self.log_rate(rows.at, *shape) @ rows.weights
        if self.free_level:
            return np.asarray(seen + n * (math.log(n) - 1 - whole))
        return np.asarray(seen - np.exp(whole))

    def curves(self, sample: Sample, x: Floats, ratio: Floats | float = 1.0) -> PoissonCurves:
        shape = self.shape(x)
        whole = self.log_steps(np.array([0, sample.end]), *shape)
        level = np.zeros_like(whole)
        if self.free_level:
            level = np.log(sample.failures * ratio) - whole
        return PoissonCurves(self, sample, x, shape, level)


@dataclass(eq=False)
class PoissonCurves(Curves):
    model: PoissonModel
    sample: Sample
    x: Floats
    shape: list[Floats]
    log_level: Floats

    def between(self, starts: Floats | float, ends: Floats) -> Floats:
        edges = np.empty((*np.broadcast_shapes(np.shape(starts), ends.shape), 2))
        edges[..., 0], edges[..., 1] = starts, ends
        steps = self.model.log_steps(edges, *(part[..., None] for part in self.shape))[..., 0]
        # Far out in a tail both edges underflow, and their difference is undefined: it is 0.
        return np.fmax(np.exp(self.log_level + steps), 0)

    def mean(self, times: Floats) -> Floats:
        return self.between(0.0, times)

    def rate(self, times: Floats) -> Floats:
        return np.fmax(np.exp(self.log_level + self.model.log_rate(times, *self.shape)), 0)

    def ahead(self, waits: Floats) -> Floats:
        return self.between(self.sample.end, self.sample.end + waits)

    def rate_ahead(self, waits: Floats) -> Floats:
        return self.rate(self.sample.end + waits)

    def hazard(self, waits: Floats, mission: float) -> Floats:
        starts = self.sample.end + waits
        # A mission too short to move the clock still has a risk.
        brief = mission < 1e-7 * starts
        return np.where(brief, mission * self.rate(starts), self.between(starts, starts + mission))

    def total(self) -> Floats:
        return self.mean(np.array([self.sample.end])) + self.remaining()

    def parameters(self) -> dict[str, Floats]:
        scale = Scale(self.total(), np.exp(self.log_level), self.sample.unit)
        return self.model.usual(scale, *self.model.exact_shape(self.x))
