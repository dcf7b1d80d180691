"""The posterior of the defects that are left, and of what further effort would find.

With the number left held, the counts are binomial and the likelihood has one maximum. So each of
the best few models is fitted over a grid of that number, and every range is read from those fits.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, stdtrit

from domain.methods.effort.design import EffortLog
from domain.methods.effort.fits import EffortFit, free_in, level_start
from domain.methods.effort.likelihood import maxima_from
from domain.methods.effort.links import LINKS
from domain.numerics.arrays import Floats, Indices
from domain.numerics.sampling import central_interval

_GRID = 90
_FARTHEST = 1e4  # times the failures found
_MOST_MODELS = 6
_NEAR = 4.0  # in AIC
_DRAWS = 4000


@dataclass(frozen=True, eq=False)
class Posterior:
    fits: Sequence[EffortFit]  # the best, and those close to it
    grid: Floats  # numbers of defects left
    support: Floats  # for each of them: the log-likelihood under its highest, allowing for scatter
    # Equally likely draws:
    model: Indices
    left: Floats
    coefficients: Floats

    def left_between(self, level: float) -> tuple[float, float]:
        """Of the defects still to find: it holds the draws' range, so no forecast exceeds it."""
        fewest, _, most = central_interval(self.left, level)
        low, high = self._profile_interval(level)
        return min(low, fewest), max(high, most)

    def _profile_interval(self, level: float) -> tuple[float, float]:
        room = self.support + t_quantile(self.fits[0], level) ** 2 / 2
        first, last = np.flatnonzero(room >= 0)[[0, -1]]
        low = 0
        if first:
            low = math.floor(self._crossing(room, first - 1, first))
        if last == len(room) - 1 or self.fits[0].total is None:
            return low, math.inf
        return low, math.ceil(self._crossing(room, last + 1, last))

    def exposure(self, plan: Floats) -> Floats:
        """Draws by periods: minus the log chance that a defect survives the plan so far."""
        rows, exposure = self.fits[0].log.scaled(plan), np.empty((len(self.left), len(plan)))
        for index, fit in enumerate(self.fits):
            mine = self.model == index
            with np.errstate(all="ignore"):
                exposure[mine] = -LINKS[fit.link].chances(self.coefficients[mine] @ rows.T).missed
        return np.cumsum(exposure, axis=1)

    def finds(self, exposure: Floats, after: Floats | float = 0.0) -> Floats:
        """Whole defects found in each draw, with the log's own scatter, `after` other exposure."""
        random, excess = np.random.default_rng(1), self.fits[0].scatter - 1
        survived = np.exp(-after)
        if excess > 0:
            shape = np.maximum(-self.left * survived * np.expm1(-exposure) / excess, 0.05)
            exposure = exposure * np.maximum(random.gamma(shape), 1e-300) / shape
        chance = -survived * np.expm1(-exposure)
        return random.binomial(self.left.astype(np.int64), chance).astype(float)

    def _crossing(self, room: Floats, outside: int, inside: int) -> float:
        ends = [outside, inside]
        return round(math.expm1(np.interp(0, room[ends], np.log1p(self.grid[ends]))), 6)


def t_quantile(fit: EffortFit, level: float) -> float:
    """Student's quantile, as the scatter is itself estimated."""
    return -float(stdtrit(fit.spare_periods, (1 - level) / 2))


def posterior_of(ranked: Sequence[EffortFit]) -> Posterior:
    best, log = ranked[0], ranked[0].log
    fits = [fit for fit in ranked[:_MOST_MODELS] if fit.aic <= best.aic + _NEAR * best.scatter]
    grid = _grid(log, best)
    ways = gammaln(log.found + grid + 1) - gammaln(grid + 1)
    free = free_in(log, [fit.columns for fit in fits])
    maxima = [
        maxima_from(log, link, level_start(log, link, grid), np.tile(moving, (len(grid), 1)), grid)
        for link, moving in zip((LINKS[fit.link] for fit in fits), free, strict=True)
    ]
    scores = np.array([(one.value + ways) / best.scatter for one in maxima])
    scores -= np.array([[fit.parameters] for fit in fits])
    scores -= scores.max()
    # Before the log is seen, any share of the defects is as likely to have been found as another.
    weights = np.cumsum(np.exp(scores) * np.gradient(grid) / (log.found + grid) ** 2)
    cells = np.searchsorted(weights, (np.arange(_DRAWS) + 0.5) / _DRAWS * weights[-1])
    model, place = np.divmod(cells, len(grid))
    centres = np.concatenate([one.x for one in maxima])[cells]
    errors = _errors(np.concatenate([one.curvature for one in maxima]), cells, best) * free[model]
    return Posterior(fits, grid, scores.max(axis=0), model, grid[place], centres + errors)


def _grid(log: EffortLog, best: EffortFit) -> Floats:
    """Finer about the estimate, as a large log leaves only a narrow range there."""
    grid = np.geomspace(1, min(_FARTHEST * log.found, 1e18), _GRID) - 1
    if best.total is not None:
        left = best.total - log.found
        steps = np.sinh(np.linspace(-4.5, 4.5, _GRID // 2)) * math.sqrt(left + 1) / 2
        grid = np.append(grid, np.clip(left + steps, 0, grid[-1]))
    return np.unique(grid.round())


def _errors(curvatures: Floats, cells: Indices, best: EffortFit) -> Floats:
    """Draws of the coefficients about their best, from the curvature there."""
    random, size = np.random.default_rng(0), curvatures.shape[1]
    # The ridge holds a coefficient that the log leaves free to within a few standard deviations.
    ridge = 0.1 + 1e-10 * np.abs(curvatures).max(axis=(1, 2), keepdims=True)
    roots = np.linalg.inv(np.linalg.cholesky(curvatures + ridge * np.eye(size)))
    spare = max(best.spare_periods, 3)
    normal = random.standard_normal((len(cells), 1, size))
    widths = np.sqrt(best.scatter * spare / random.chisquare(spare, (len(cells), 1)))
    return np.asarray((normal @ roots[cells])[:, 0] * widths)
