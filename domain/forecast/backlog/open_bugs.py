"""The open bugs in each sample path: those that stay open, and new ones that are not closed."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from domain.forecast.backlog.hazard import ClosingConstants, ClosingHazard, closing_hazard
from domain.forecast.backlog.lifetimes import Lifetimes
from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats
from domain.numerics.sampling import (
    binomial_quantile,
    capped_by_rank,
    normal_draws,
    normal_scores_of,
)

_AGE_GROUPS = 24
# Normal scores of the pace of closing. Each path lies between two of them.
_SCORE_GRID = np.linspace(-4, 4, 17)
_STEPS = np.array([0, 0.2, 0.4, 0.6, 0.75, 0.87, 0.95, 1])  # finer where bugs are youngest
_AHEAD = np.concatenate(([0.0], np.geomspace(0.004, 10, 44)))  # multiples of the log's length
_COMMON_PACE = 0.6  # the correlation of a part's pace of closing with the whole's


class PartOf(NamedTuple):
    """Where the bugs are a part of others."""

    whole: "OpenBugs"
    seed: int  # of the part's own draws
    wider: "OpenBugs | None" = None  # others that include them


class OpenBugs:
    def __init__(
        self,
        lifetimes: Lifetimes,
        paths: SamplePaths,
        constants: ClosingConstants | None = None,
        working_time: Callable[[float], float] = float,
        part_of: PartOf | None = None,
    ) -> None:
        """`working_time` gives that within a horizon, in which bugs are closed."""
        self._working_time = working_time
        constants = constants or ClosingConstants()
        self.lifetimes, self._paths = lifetimes, paths
        self._length = lifetimes.now - lifetimes.start
        self._whole: OpenBugs | None = part_of.whole if part_of else None
        self._ceilings: list[OpenBugs] = []
        if part_of:
            self._ceilings = [one for one in (part_of.whole, part_of.wider) if one]
        prior = self._whole._hazard if self._whole else None
        self._hazard: ClosingHazard = closing_hazard(lifetimes, constants, prior)
        self._latest: tuple[float, Floats] | None = None
        waiting = np.isinf(lifetimes.closed)
        self.now = round(float(lifetimes.weights[waiting].sum()))
        self._ages, self._sizes = _age_groups(
            lifetimes.now - lifetimes.found[waiting], lifetimes.weights[waiting]
        )
        self._draws = normal_draws(3, len(paths.rate()), part_of.seed if part_of else 11)
        self._scores: Floats = self._pace_scores(constants)
        spread = np.sqrt(constants.log_pace_sd**2 + 1 / (self._hazard.evidence + 0.7))
        change_of_load = _change_of_load(lifetimes, paths, constants)
        centre = constants.log_pace_mean + constants.load_elasticity * change_of_load
        # Heavy tails: a team may stop closing bugs, or clear them all out in a week.
        self._speeds = np.exp(centre + spread * np.sinh(_SCORE_GRID / 2) * 1.8)

    def at(self, horizon: float) -> Floats:
        """How many are open this long after the end of the log."""
        if horizon <= 0:
            return np.full(len(self._scores), float(self.now))
        latest = self._latest  # each part asks its whole about the same horizon
        if latest is None or latest[0] != horizon:
            samples = self._open_after(horizon)
            for ceiling in self._ceilings:
                samples = capped_by_rank(samples, ceiling.at(horizon))
            latest = self._latest = horizon, samples
        return latest[1]

    def time_to(self, target: float) -> Floats:
        """How long until they are first at or under the target; inf if that is not in sight."""
        if self.now <= target:
            return np.zeros(len(self._scores))
        under = self._open_by_time <= target
        step, paths = np.maximum(under.argmax(axis=0), 1), np.arange(len(self._scores))
        before, after = self._open_by_time[step - 1, paths], self._open_by_time[step, paths]
        share = (before - target - 0.5) / np.maximum(before - after, 1)
        ahead = _AHEAD[step - 1] + share * np.diff(_AHEAD)[step - 1]
        return np.where(under.any(axis=0), ahead * self._length, np.inf)

    @cached_property
    def _open_by_time(self) -> Floats:
        return np.array([self.at(ahead * self._length) for ahead in _AHEAD])

    def _pace_scores(self, constants: ClosingConstants) -> Floats:
        """Each path has its own pace of closing, which may go with how many bugs it brings."""
        if self._whole:
            other, correlation = self._whole._scores, _COMMON_PACE
        else:
            other = normal_scores_of(self._paths.expected(self._length / 2))
            correlation = constants.load_correlation
        return np.asarray(correlation * other + np.sqrt(1 - correlation**2) * self._draws[0])

    def _open_after(self, horizon: float) -> Floats:
        return self._still_open(horizon) + self._newly_open(horizon)

    def _still_open(self, horizon: float) -> Floats:
        hazards = self._hazard.between(self._ages, self._ages + self._working_time(horizon))
        stay = np.exp(-self._speeds[:, None] * hazards)
        share = np.interp(self._scores, _SCORE_GRID, stay @ self._sizes / max(self.now, 1))
        return binomial_quantile(np.full(len(share), float(self.now)), share, self._draws[1])

    def _newly_open(self, horizon: float) -> Floats:
        new = np.diff([self._paths.expected(horizon * step) for step in _STEPS], axis=0)
        within = _STEPS[:-1, None] + np.diff(_STEPS)[:, None] * np.array([1, 3, 5]) / 6
        hazards = self._hazard.between(0.0, self._working_time(horizon) * (1 - within))
        stay = np.exp(-hazards[..., None] * self._speeds).mean(axis=1)
        staying = [np.interp(self._scores, _SCORE_GRID, by_pace) for by_pace in stay]
        kept = sum(count * share for count, share in zip(new, staying, strict=True))
        share = np.clip(kept / np.maximum(new.sum(axis=0), 1e-300), 0, 1)
        return binomial_quantile(self._paths.failures(horizon), share, self._draws[2])


def _change_of_load(lifetimes: Lifetimes, paths: SamplePaths, constants: ClosingConstants) -> float:
    """The log of the new bugs expected, over those of as long a time before now."""
    time = 2 * constants.memory * (lifetimes.now - lifetimes.start)
    before = float(lifetimes.weights[lifetimes.found >= lifetimes.now - time].sum())
    after = float(np.median(paths.expected(time)))
    return float(np.clip(np.log((after + 1) / (before + 1)), -2, 0))


def _age_groups(ages: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The mean age and the size of a few groups, so that a long log costs no more."""
    groups = ages.argsort(kind="stable").argsort() * _AGE_GROUPS // max(len(ages), 1)
    sizes = np.bincount(groups, weights).astype(float)
    return np.bincount(groups, weights * ages)[sizes > 0] / sizes[sizes > 0], sizes[sizes > 0]
