"""One question to a log with effort: the fits that it needs, its plan, and what that would find."""

import math
from functools import cached_property
from itertools import combinations

import numpy as np

from domain.core.contract import TIMESCALE, Arguments, Context
from domain.core.data import FailureCounts, known_at
from domain.core.errors import DataError
from domain.methods.effort.design import Columns, EffortLog
from domain.methods.effort.effects import Effect, effects_of
from domain.methods.effort.fits import EffortFit
from domain.methods.effort.links import LINKS
from domain.methods.effort.plan import read_plan, usual_effort
from domain.methods.effort.posterior import Posterior, posterior_of
from domain.methods.effort.selection import LEAST_PERIODS, candidates, named_columns, ranked_fits
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period
from domain.numerics.bisection import least_count
from domain.numerics.sampling import central_interval

_LARGEST = 1e100
_FARTHEST = 5  # times the log's length: no advice looks further
_COLLINEAR = 0.9  # a correlation


class Analysis:
    def __init__(self, arguments: Arguments, context: Context) -> None:
        whole, until, link = arguments["data"], arguments["until"], arguments["link"]
        data, log = context.memo.get(("effort log", whole, until), lambda: _usable(whole, until))
        self.data = data
        self.level: float = arguments["confidence"]
        self.period = usual_period(data)
        self.named: Columns | None = None  # the columns to use, unless they are to be chosen
        if arguments["covariates"]:
            self.named = named_columns(log, arguments["covariates"])
        order = (0,) if len(log.names) == 1 else self.named
        self.plan = read_plan(arguments["plan"], log, order, arguments[TIMESCALE], self.period)

        def fitted() -> tuple[list[EffortFit], Posterior]:
            links = [link] if link else list(LINKS)
            ranked = ranked_fits(log, self.named, links, context.progress)
            context.progress(0.9, "Working out the ranges")
            return ranked, posterior_of(ranked)

        key = ("effort fits", data, self.named, link)
        self.ranked, self.posterior = context.memo.get(key, fitted)
        self.best = self.ranked[0]
        self.log = self.best.log

    @cached_property
    def effects(self) -> list[Effect]:
        return effects_of(self.best, self.level)

    @cached_property
    def expected(self) -> Floats:
        """The finds in each period of the plan."""
        return self.best.expected(self.plan.efforts)

    @cached_property
    def exposure(self) -> Floats:
        return self.posterior.exposure(self.plan.efforts)

    @cached_property
    def finds(self) -> Floats:
        """Equally likely finds of the whole plan."""
        return self.posterior.finds(self.exposure[:, -1])

    def forecast(self) -> tuple[float, float, float]:
        """The mean finds of the plan, and a range that holds it."""
        mean = float(self.expected.sum())
        low, _, high = central_interval(self.finds, self.level)
        return mean, min(low, math.floor(mean)), max(high, math.ceil(mean))

    def remaining(self) -> tuple[float | None, float, float]:
        """The defects left, where the log sets a limit to them, and a range that holds that."""
        low, high = self.posterior.left_between(self.level)
        if self.best.total is None:
            return None, low, high
        left = max(self.best.total - self.log.found, 0)
        return left, min(low, math.floor(left)), max(high, math.ceil(left))

    def periods_until(self, limit: float, of_the_plan: bool) -> int | None:
        """Of the usual effort, until the bound on all that is left, or the plan's, is so low."""
        each = self.posterior.exposure(usual_effort(self.log, 1))[:, 0]
        then = self.exposure[:, -1] if of_the_plan else np.full(len(each), math.inf)

        def will_do(periods: int) -> bool:
            _, _, high = central_interval(self.posterior.finds(then, periods * each), self.level)
            return high <= limit

        return least_count(will_do, _FARTHEST * self.log.periods)

    def collinear_columns(self) -> list[int]:
        """Columns of the fit that move together, and those that could stand in for them."""
        log, used = self.log, self.best.columns
        among = candidates(log) if self.named is None else used
        close = set()
        for pair in combinations(among, 2):
            if abs(log.correlations[pair]) > _COLLINEAR and set(pair) & set(used):
                close |= set(pair)
        if not close and log.independence(used) < 1 - _COLLINEAR:
            return list(used)
        return sorted(close)


def _usable(whole: FailureCounts, until: float | None) -> tuple[FailureCounts, EffortLog]:
    data = known_at(whole, until) if until else whole
    assert data.kind == "counts"
    if not data.efforts:
        raise DataError(
            "this log has no column of effort, such as test hours, beside its counts: add one, or "
            "use Outlook"
        )
    if len(data.counts) < LEAST_PERIODS:
        raise DataError(
            f"too few periods to tell effort from chance: it takes {LEAST_PERIODS}, and this log "
            f"has {len(data.counts)}. Outlook works on fewer"
        )
    if not data.failures:
        raise DataError("no failure was found, so nothing shows which effort finds them")
    for name, column in data.efforts:
        if max(map(abs, column)) > _LARGEST:
            raise DataError(f"{name} has an amount above 1e100")
    return data, EffortLog.of(data)
