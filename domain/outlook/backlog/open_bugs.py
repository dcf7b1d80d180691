"""The open bugs in each future: those open now that stay so, and new ones that are not closed."""

from functools import cached_property

import numpy as np

from domain.outlook.backlog.closing import closing_pace
from domain.outlook.backlog.constants import ClosingConstants
from domain.outlook.backlog.tickets import Tickets
from domain.outlook.futures import Draws, Futures
from domain.outlook.luck import normal_luck, scores_of

_AGE_GROUPS = 24
_PACES = np.linspace(-4, 4, 17)  # standard scores; each future lies between two of them
_STEPS = np.array([0, 0.2, 0.4, 0.6, 0.75, 0.87, 0.95, 1])  # finer where bugs are youngest
_AHEAD = np.concatenate(([0.0], np.geomspace(0.004, 10, 44)))  # multiples of the log's length


class OpenBugs:
    def __init__(
        self, tickets: Tickets, futures: Futures, constants: ClosingConstants | None = None
    ) -> None:
        constants = constants or ClosingConstants()
        self.tickets, self._futures = tickets, futures
        self._length = tickets.now - tickets.start
        self._pace = closing_pace(tickets, constants)
        waiting = np.isinf(tickets.closed)
        self.now = round(float(tickets.weights[waiting].sum()))
        self.closed = round(float(tickets.weights[~waiting].sum()))
        self._ages, self._sizes = _grouped(
            tickets.now - tickets.found[waiting], tickets.weights[waiting]
        )
        busy, tie = scores_of(futures.expected(self._length / 2)), constants.keeping_up
        self._luck = normal_luck(3, len(busy), seed=11)
        self._scores = tie * busy + np.sqrt(1 - tie**2) * self._luck[0]
        spread = np.sqrt(constants.drift**2 + 1 / (self._pace.evidence + 0.7))
        centre = constants.bias + constants.following * _change_of_load(tickets, futures, constants)
        # Heavy tails: a team may stop closing bugs, or clear them all out in a week.
        self._speeds = np.exp(centre + spread * np.sinh(_PACES / 2) * 1.8)

    def at(self, horizon: float) -> Draws:
        """How many are open this long after the end of the log."""
        if horizon <= 0:
            return np.full(len(self._scores), float(self.now))
        return self._still_open(horizon) + self._newly_open(horizon)

    def time_to(self, target: float) -> Draws:
        """How long until they are first at or under the target; inf if that is not in sight."""
        if self.now <= target:
            return np.zeros(len(self._scores))
        under = self._course <= target
        step, futures = np.maximum(under.argmax(axis=0), 1), np.arange(len(self._scores))
        before, after = self._course[step - 1, futures], self._course[step, futures]
        share = (before - target - 0.5) / np.maximum(before - after, 1)
        ahead = _AHEAD[step - 1] + share * np.diff(_AHEAD)[step - 1]
        return np.where(under.any(axis=0), ahead * self._length, np.inf)

    @cached_property
    def _course(self) -> Draws:
        return np.array([self.at(ahead * self._length) for ahead in _AHEAD])

    def _still_open(self, horizon: float) -> Draws:
        stay = np.exp(-self._speeds[:, None] * self._pace.between(self._ages, self._ages + horizon))
        share = np.interp(self._scores, _PACES, stay @ self._sizes / max(self.now, 1))
        return _binomial(np.full(len(share), float(self.now)), share, self._luck[1])

    def _newly_open(self, horizon: float) -> Draws:
        new = np.diff([self._futures.expected(horizon * step) for step in _STEPS], axis=0)
        within = _STEPS[:-1, None] + np.diff(_STEPS)[:, None] * np.array([1, 3, 5]) / 6
        hazards = self._pace.between(0.0, horizon * (1 - within))
        stay = np.exp(-hazards[..., None] * self._speeds).mean(axis=1)
        kept = sum(n * np.interp(self._scores, _PACES, s) for n, s in zip(new, stay, strict=True))
        share = np.clip(kept / np.maximum(new.sum(axis=0), 1e-300), 0, 1)
        return _binomial(self._futures.failures(horizon), share, self._luck[2])


def _change_of_load(tickets: Tickets, futures: Futures, constants: ClosingConstants) -> float:
    """The log of the new bugs expected, over those of as long a time before now."""
    time = 2 * constants.memory * (tickets.now - tickets.start)
    before = float(tickets.weights[tickets.found >= tickets.now - time].sum())
    after = float(np.median(futures.expected(time)))
    return float(np.clip(np.log((after + 1) / (before + 1)), -2, 0))


def _grouped(ages: Draws, weights: Draws) -> tuple[Draws, Draws]:
    """The mean age and the size of a few groups, so that a long log costs no more."""
    groups = ages.argsort(kind="stable").argsort() * _AGE_GROUPS // max(len(ages), 1)
    sizes = np.bincount(groups, weights).astype(float)
    return np.bincount(groups, weights * ages)[sizes > 0] / sizes[sizes > 0], sizes[sizes > 0]


def _binomial(count: Draws, share: Draws, score: Draws) -> Draws:
    """The quantile at a normal score, by the Cornish-Fisher expansion."""
    spread = np.sqrt(count * np.clip(share * (1 - share), 0, None))
    skew = (1 - 2 * share) * (score**2 - 1) / 6 * np.minimum(3 * spread, 1)
    return np.asarray(np.clip(np.round(count * share + spread * score + skew), 0, count) + 0.0)
