"""The two curves with two classes. Their likelihoods have many peaks, so each picks its starts."""

import math

import numpy as np
from scipy.special import expit

from domain.curves.families import integrals
from domain.curves.families.poisson import PoissonModel, Scale
from domain.curves.families.shape_axes import ShapeAxis, from_zero
from domain.curves.sample import Sample, Samples
from domain.numerics.arrays import Floats, decay_integral, softplus, widths

_SLOW = from_zero((0, 0.25, 0.6, 1.1, 1.8, 2.8, 4.5, 8))
_FASTER = from_zero((), top=1e15)
_ODDS = from_zero((0.003, 0.015, 0.06, 0.25, 1, 4, 25), 0.01, top=1e9)


def _speeds(sample: Sample, slowest: float, most: int) -> Floats:
    """Rates for the fast class, up to one that ends with the very first failure."""
    fastest = min(max(1.5 / sample.first, 10 * slowest), 1e14)
    return np.geomspace(slowest, fastest, min(most, 2 + int(math.log(fastest / slowest))))


def _best_of_each(curve: PoissonModel, sample: Sample, groups: Floats) -> Floats:
    values = curve.log_likelihood(sample, groups.reshape(-1, 3)).reshape(len(groups), -1)
    best: Floats = groups[np.arange(len(groups)), values.argmax(axis=1)]
    return best


class _Hyperexponential(PoissonModel):
    def starts(self, samples: Samples) -> Floats:
        """One class alone, then the best point of a grid for each speed of the fast class."""
        speeds = np.log1p(_speeds(samples.fine, 2.0, 12))
        grid = np.stack(np.meshgrid(speeds, _SLOW.grid, _ODDS.grid, indexing="ij"), axis=-1)
        found = _best_of_each(self, samples.coarse, grid.reshape(len(speeds), -1, 3))
        return np.vstack([[0, found[-1, 1], 0], found])


def _head_start(d: Floats, b: Floats, odds: Floats) -> Floats:
    """The fast class's rate at time 0, over the slow class's."""
    return odds * decay_integral(b, 1.0) / decay_integral(b + d, 1.0)


def _two_class_steps(e: Floats, d: Floats, b: Floats, odds: Floats) -> Floats:
    slow = integrals.exponential(e, b)
    fast = integrals.exponential(e, b + d)
    return slow + np.log1p(_head_start(d, b, odds) * np.exp(fast - slow))


def _two_classes(s: Scale, d: Floats, b: Floats, odds: Floats) -> dict[str, Floats]:
    ratio = odds * np.expm1(-b) / np.expm1(-b - d)
    p1, p2 = 1 / (1 + 1 / ratio), 1 / (1 + ratio)
    return {"a": s.total, "p1": p1, "p2": p2, "b1": (b + d) / s.unit, "b2": b / s.unit}


# The slow class has rate b, the fast one b + d; `odds` are those of a failure seen being fast.
HYPEREXPONENTIAL = _Hyperexponential(
    "hyperexponential",
    (_FASTER, _SLOW, _ODDS),
    lambda u, d, b, odds: np.log1p(_head_start(d, b, odds) * np.exp(-d * u)) - b * u,
    _two_class_steps,
    _two_classes,
)


class _Laprie(PoissonModel):
    """The rate falls from xi + d to xi about the time `turn`, within a few failures."""

    @property
    def free_level(self) -> bool:
        return False

    def starts(self, samples: Samples) -> Floats:
        """A constant rate, then the likeliest sudden drops, then a gradual fall at each speed."""
        sample, drops = samples.fine, samples.drops
        n, end = sample.failures, sample.end
        late = (n - drops.weights) / (end - drops.at)
        fall = drops.weights / drops.at - late
        sudden = self._point(fall, late, drops.at)
        found = [np.array([[0, math.log1p(n / end), 0]])]
        found.append(sudden[np.argsort(-self.log_likelihood(sample, sudden), kind="stable")[:8]])
        if sample.grouped:
            # A drop inside a period makes a peak of its own, on either side of the best edge.
            edges = sample.edges
            row = np.searchsorted(edges, drops.at[:2]).clip(1, len(edges) - 1)
            for beside in (edges[row - 1], edges[np.minimum(row + 1, len(edges) - 1)]):
                found.append(self._point(fall[:2], late[:2], (edges[row] + beside) / 2))
        d, odds = np.meshgrid(_speeds(sample, 0.7, 10), (-3, -1.5, 0, 1.5, 4), indexing="ij")
        rest = np.maximum(n - softplus(odds) + softplus(odds - d * end), 0) / end
        return np.vstack([*found, _best_of_each(self, sample, self._point(d, rest, odds / d))])

    def _point(self, d: Floats, xi: Floats, turn: Floats) -> Floats:
        point = np.stack([np.log1p(d), np.log1p(xi), np.arcsinh(turn / _MOMENT)], axis=-1)
        return point.clip(*self.box)


def _laprie_steps(e: Floats, d: Floats, xi: Floats, turn: Floats) -> Floats:
    steady = np.where(xi > 0, xi * widths(e), 0)
    return np.log(steady - widths(softplus(d * (turn - e))))


def _laprie_usual(s: Scale, d: Floats, xi: Floats, turn: Floats) -> dict[str, Floats]:
    odds = d * turn
    return {"p1": expit(odds), "p2": expit(-odds), "xi1": (xi + d) / s.unit, "xi2": xi / s.unit}


_MOMENT = 1e-3
_TURN = ShapeAxis(lambda x: _MOMENT * np.sinh(x), -12.0, 12.0, (), (-math.inf, math.inf))

LAPRIE = _Laprie(
    "laprie",
    (from_zero((), top=1e25), from_zero((), top=1e25, floor=0.0), _TURN),
    lambda u, d, xi, turn: np.log(xi + d / (1 + np.exp(d * (u - turn)))),
    _laprie_steps,
    _laprie_usual,
)
