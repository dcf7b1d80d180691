"""The best fit for given columns and a link, at a finite total or at the limit without one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.methods.effort.design import Columns, EffortLog
from domain.methods.effort.likelihood import Maxima, maxima_from
from domain.methods.effort.links import LINKS, HazardLink
from domain.numerics.arrays import Floats, Mask

_STARTS = np.array([0.6, 0.97])  # shares of the total that a search begins by taking as found
_ENDLESS = 1e-4  # a total so many times what was found is no estimate of anything
_NO_BETTER = 1e-6

# As the total grows, every link tends to a mean of exp(b0 + β·x) with no decline. A logit so low
# that nothing is used up stands for that.
_LIMIT_LINK = "logit"
_LIMIT_SCORE = -100.0


@dataclass(frozen=True, eq=False)
class EffortFit:
    log: EffortLog
    columns: Columns
    link: str
    at_limit: bool
    coefficients: Floats  # on `log.rows`; 0 for a column that is left out
    curvature: Floats
    log_likelihood: float
    share_found: float

    @property
    def hazard(self) -> HazardLink:
        if self.at_limit:
            return LINKS[_LIMIT_LINK]
        return LINKS[self.link]

    @property
    def parameters(self) -> int:
        return len(self.columns) + 2

    @property
    def aic(self) -> float:
        return 2 * (self.parameters - self.log_likelihood)

    @property
    def spare_periods(self) -> int:
        return self.log.periods - self.parameters

    @property
    def total(self) -> float | None:
        """ω, or `None` where the log sets no limit to it."""
        if self.share_found > _ENDLESS:
            return self.log.found / self.share_found
        return None

    @cached_property
    def scatter(self) -> float:
        """The variance of the counts about the fit, as a multiple of that of chance alone."""
        means = self.expected()
        misfit = np.sum((self.log.counts - means) ** 2 / np.maximum(means, 0.1))
        return max(float(misfit) / self.spare_periods, 1.0)

    def expected(self, plan: Floats | None = None) -> Floats:
        """The finds in each period of the log, or in each of a plan of efforts that follows it."""
        if plan is None:
            return self._means(self.log.rows)
        return self._means(np.vstack([self.log.rows, self.log.scaled(plan)]))[self.log.periods :]

    def at_average_effort(self) -> Floats:
        """What each period would have found, with the defects that were left by then."""
        own = np.maximum(self._chance(self.log.efforts), 1e-300)
        return np.asarray(self.expected() / own * self._chance(self.log.means[None, :]))

    def _means(self, rows: Floats) -> Floats:
        with np.errstate(all="ignore"):
            chances = self.hazard.chances(rows @ self.coefficients)
        survived = np.append(0.0, np.cumsum(chances.missed[:-1]))
        return np.asarray(self.log.found / self.share_found * np.exp(chances.found + survived))

    def _chance(self, efforts: Floats) -> Floats:
        """That a defect which is left is found in a period, for each row of efforts."""
        with np.errstate(all="ignore"):
            return np.exp(self.hazard.chances(self.log.scaled(efforts) @ self.coefficients).found)


def fit_all(log: EffortLog, sets: Sequence[Columns], links: Sequence[str]) -> list[EffortFit]:
    """One fit for each link and set of columns, but only one where the links make no difference."""
    free = free_in(log, sets)
    held = free.copy()
    held[:, 0] = False
    limits = maxima_from(
        log, LINKS[_LIMIT_LINK], _level(log, np.full(len(sets), _LIMIT_SCORE)), held
    )
    fits: dict[tuple[Columns, str], EffortFit] = {}
    for link in links:
        scores = LINKS[link].score(-np.expm1(np.log1p(-_STARTS) / log.periods))
        starts = _level(log, np.tile(scores, len(sets)))
        maxima = maxima_from(log, LINKS[link], starts, free.repeat(len(scores), axis=0))
        for index, columns in enumerate(sets):
            tries = range(index * len(scores), (index + 1) * len(scores))
            best = max(tries, key=maxima.value.__getitem__)
            at_limit = bool(maxima.value[best] < limits.value[index] + _NO_BETTER)
            if at_limit:
                fits.setdefault((columns, ""), _fit(log, columns, link, at_limit, limits, index))
            else:
                key = (columns, link) if columns else (columns, "")
                fits.setdefault(key, _fit(log, columns, link, at_limit, maxima, best))
    return list(fits.values())


def free_in(log: EffortLog, sets: Sequence[Columns]) -> Mask:
    """For each set, the coefficients that it lets move."""
    places = range(len(log.names))
    return np.array([[True, *(place in columns for place in places)] for columns in sets])


def level_start(log: EffortLog, link: HazardLink, left: Floats) -> Floats:
    """Coefficients under which effort does nothing, and about so many defects are left."""
    survival = np.log((left + 0.5) / (left + 0.5 + log.found))
    return _level(log, link.score(-np.expm1(survival / log.periods)))


def _level(log: EffortLog, scores: Floats) -> Floats:
    return np.column_stack([scores, np.zeros((len(scores), len(log.names)))])


def _fit(
    log: EffortLog, columns: Columns, link: str, at_limit: bool, maxima: Maxima, row: int
) -> EffortFit:
    return EffortFit(
        log,
        columns,
        link,
        at_limit,
        maxima.x[row],
        maxima.curvature[row],
        float(maxima.value[row]) + log.constant_term,
        -math.expm1(maxima.log_survival[row]),
    )
