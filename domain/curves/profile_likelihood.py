"""Profile-likelihood bounds.

The profile interval of a quantity is its range over the region of parameters whose log-likelihood
is within chi²(1)/2 of the best. One search of that region serves every quantity. It assumes no
shape, since real regions are bent, split in parts, and often open towards a limit.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import erfinv

from domain.curves.families.growth_model import Curves
from domain.curves.fitting import Fit
from domain.numerics.arrays import Floats, quietly
from domain.numerics.trust_region import MOST_STEPS, differentiated, maximise_in_box

Quantities = Callable[[Curves], dict[str, Floats]]

_ELITE = 8  # points kept for each end of each quantity
_TRIALS = (0, 8, 12, 16)  # new points for each end in a round, by the number of axes
_ROUNDS = (0, 10, 20, 28)
_KEPT = 600  # points from which the boundary is picked
_WAITS = np.append(0.0, np.geomspace(0.02, 50, 24))
_PAST = np.array([0.03, 0.1, 0.25, 0.5, 0.75])


@dataclass(frozen=True)
class Bounded:
    """An estimate and its interval."""

    value: float
    low: float
    high: float

    @staticmethod
    def of(column: Floats) -> Bounded:
        value, low, high = (float(part[0]) for part in envelope(column))
        # A parameter can be 0/0 all over a tiny region at a limit: nothing bounds it then.
        if np.isnan(low):
            return Bounded(value, -np.inf, np.inf)
        return Bounded(value, low, high)

    def scaled(self, factor: float, plus: float = 0.0) -> Bounded:
        return Bounded(*(plus + factor * part for part in (self.value, self.low, self.high)))


@dataclass(frozen=True, eq=False)
class Region:
    """A likelihood region, and the profile intervals that were read from it."""

    estimates: dict[str, Bounded]
    boundary: Curves  # the best fit, then the points that gave the bounds


def envelope(values: Floats) -> tuple[Floats, Floats, Floats]:
    """The estimate and both bounds of whatever was computed on a boundary."""
    return values[0], np.fmin.reduce(values), np.fmax.reduce(values)


def level_ratios(slack: Floats, failures: float) -> tuple[Floats, Floats]:
    """How far down and up the level may go for this loss of log-likelihood: n·(r - 1 - ln r)."""
    loss = np.maximum(slack, 1e-300) / failures
    y = np.stack([-np.sqrt(2 * loss) - loss, np.log1p(np.sqrt(2 * loss) + loss)])
    for _ in range(5):
        y -= np.where(loss > 1e-14, (np.expm1(y) - y - loss) / np.expm1(y), 0)
    return np.exp(y[0]), np.exp(y[1])


def likelihood_drop(confidence: float) -> float:
    """Half of the chi-square quantile with one degree of freedom."""
    return float(erfinv(confidence)) ** 2


@quietly
def profile_region(
    fit: Fit,
    drop: float,
    quantities: Quantities,
    tick: Callable[[], None] = lambda: None,
    enough: Callable[[dict[str, Bounded]], bool] | None = None,
    effort: float = 1.0,
) -> Region:
    """Bound each quantity, a column that must rise or fall with the level of the curve.

    The region holds all within `drop` of the best log-likelihood. The bounds only widen as the
    search goes on; it stops at the first ones if they are `enough`.
    """
    search = _RegionSearch(fit, drop, quantities)
    size = len(fit.model.axes)
    # The seed is fixed, so that the same input always gives the same output.
    random = np.random.default_rng(0)
    seeds = search.seeds(random, round(effort * MOST_STEPS))
    scores = search.scores(seeds)
    points = np.broadcast_to(seeds, (len(scores), *seeds.shape))
    inside = seeds[(scores > -np.inf).any(axis=0)]
    visited = [inside]
    points, scores = _fittest(points, scores)
    if enough:
        first = search.region(points[:, 0], inside)
        if enough(first.estimates):
            return first
    for turn in range(round(effort * _ROUNDS[size])):
        tick()
        trials = _trials(points, scores, inside - fit.x, 0.75**turn, random).clip(*fit.model.box)
        found = search.scores(trials)
        visited.append(trials[(found > -np.inf).any(axis=0)])
        shared = np.broadcast_to(trials, (len(scores), *trials.shape))
        points, scores = _fittest(np.hstack([points, shared]), np.hstack([scores, found]))
    every = np.vstack(visited)
    return search.region(points[:, 0], every[:: 1 + len(every) // round(effort * _KEPT)])


class _RegionSearch:
    def __init__(self, fit: Fit, drop: float, quantities: Quantities) -> None:
        self.fit, self.drop, self.quantities = fit, drop, quantities
        self.sample = fit.samples.fine
        self.function = partial(fit.model.log_likelihood, self.sample)
        rounding = 1e-7 + 1e-13 * self.sample.failures
        self.least = float(self.function(fit.x)[0]) - max(drop, rounding)

    def curves(self, x: Floats, slack: Floats | None = None, with_best: bool = False) -> Curves:
        """Each point at its lowest level, then each at its highest."""
        if slack is None:
            slack = self.function(x) - self.least
        ratio = np.concatenate(level_ratios(slack, self.sample.failures))
        x = np.vstack([x, x])
        if with_best:
            x, ratio = np.vstack([self.fit.x, x]), np.append(1.0, ratio)
        return self.fit.model.curves(self.sample, x, ratio[:, None])

    def region(self, extremes: Floats, inside: Floats) -> Region:
        """Its boundary has the points that are extreme at any time, so no question needs more."""
        points = np.vstack([extremes, inside])
        curves, waits = self.curves(points), _WAITS * self.sample.end
        rates = np.hstack([curves.rate_ahead(waits), curves.rate(_PAST * self.sample.end)])
        ends = [np.argmax(np.nan_to_num(side * rates, nan=-np.inf), axis=0) for side in (1, -1)]
        outer = points[np.concatenate(ends) % len(points)]
        boundary = self.curves(np.unique(np.vstack([extremes, outer]), axis=0), with_best=True)
        estimates = {name: Bounded.of(x) for name, x in self.quantities(boundary).items()}
        return Region(estimates, boundary)

    def scores(self, x: Floats) -> Floats:
        """A row for each end of each quantity: the higher the further out; -inf outside."""
        slack = self.function(x) - self.least
        inside = slack >= 0
        values = np.hstack(list(self.quantities(self.curves(x[inside], slack[inside])).values())).T
        lower, upper = np.hsplit(values, 2)
        found = np.vstack([-np.fmin(lower, upper), np.fmax(lower, upper)])
        scores = np.full((len(found), len(x)), -np.inf)
        scores[:, inside] = np.fmax(found, -np.finfo(float).max)
        return scores

    def seeds(self, random: np.random.Generator, steps: int) -> Floats:
        """Points about each peak, and about the best point on each side of the box."""
        fit, size = self.fit, len(self.fit.model.axes)
        low, high = fit.model.box
        own = np.tile(np.eye(size, dtype=bool), (2, 1))
        sides = np.where(own, np.repeat([low, high], size, axis=0), fit.x)
        starts = np.vstack([sides, fit.others])
        held = np.vstack([own, np.zeros(fit.others.shape, bool)])
        # Whether a side is inside the region decides whether a bound is open.
        ends, values, _ = maximise_in_box(self.function, starts, (low, high), 1e-4, held, steps)
        centres = np.vstack([fit.x, ends[values >= self.least]])
        centres = centres[np.sort(np.unique(centres.round(2), axis=0, return_index=True)[1])]
        peaks = differentiated(self.function, centres, np.full(centres.shape, 1e-5), (low, high))
        eigenvalues, axes = np.linalg.eigh(peaks.curvature)
        reach = np.sqrt(2 * self.drop / np.maximum(np.abs(eigenvalues), 0.3))
        moves = random.normal(size=(len(centres), 40 * size**2 // len(centres) + 12, size))
        moves *= random.uniform(0, 1.3, (*moves.shape[:2], 1))
        about = centres[:, None] + (moves * reach[:, None]) @ axes.swapaxes(1, 2)
        return np.vstack([centres, about.reshape(-1, size).clip(low, high)])


def _fittest(points: Floats, scores: Floats) -> tuple[Floats, Floats]:
    rows = np.arange(len(scores))[:, None]
    best = np.argsort(-scores, axis=1, kind="stable")[:, :_ELITE]
    return points[rows, best], scores[rows, best]


def _trials(
    points: Floats, scores: Floats, spread: Floats, reach: float, random: np.random.Generator
) -> Floats:
    """Differential evolution: the differences among the best points follow the region's shape."""
    points = points[scores[:, 0] < np.inf]  # an open end is final
    ends, _, size = points.shape
    shape = (ends, _TRIALS[size])
    rows = np.arange(ends)[:, None]
    best = points[:, :1]
    one, two, three = (points[rows, random.integers(_ELITE, size=shape)] for _ in range(3))
    onward, across, wild = random.uniform(size=(3, *shape, 1))
    jitter = spread[random.integers(len(spread), size=shape)] * random.normal(size=(*shape, 1))
    moves = 2 * onward**2 * (best - one) + 1.2 * across * (two - three) + reach * wild**3 * jitter
    trials: Floats = (best + moves).reshape(-1, size)
    return trials
