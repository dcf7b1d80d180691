"""One question to a log with effort: the fits that it needs, its plan, and what that would find."""

from dataclasses import dataclass
from functools import cached_property

from domain.core.contract import TIMESCALE, Arguments, Context
from domain.core.data import FailureCounts, known_at
from domain.core.errors import DataError
from domain.forecast.forecast import forecast_of
from domain.methods.effort.design import Columns, EffortLog
from domain.methods.effort.fits import EffortFit
from domain.methods.effort.links import LINKS
from domain.methods.effort.plan import EffortPlan, read_plan
from domain.methods.effort.posterior import EffortSpread, spread_of
from domain.methods.effort.selection import LEAST_PERIODS, ranked_fits, told_columns
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period
from domain.presenting.outlook.question import Question

_LARGEST = 1e100


@dataclass(frozen=True, eq=False)
class EffortStudy:
    data: FailureCounts
    told: Columns | None
    ranked: list[EffortFit]
    spread: EffortSpread
    plan: EffortPlan
    level: float
    context: Context

    @property
    def best(self) -> EffortFit:
        return self.ranked[0]

    @property
    def log(self) -> EffortLog:
        return self.best.log

    @property
    def period(self) -> float:
        return usual_period(self.data)

    @cached_property
    def outlook(self) -> Question:
        """The same question, put to the counts alone."""
        horizon = len(self.plan.efforts) * self.period
        return Question(forecast_of(self.data, self.context), self.context, horizon, self.level)

    @cached_property
    def expected(self) -> Floats:
        """The finds in each period of the plan."""
        return self.best.expected(self.plan.efforts)

    @cached_property
    def exposure(self) -> Floats:
        return self.spread.exposure(self.plan.efforts)

    @cached_property
    def finds(self) -> Floats:
        """Equally likely finds of the whole plan."""
        return self.spread.finds(self.exposure[:, -1])


def study_of(arguments: Arguments, context: Context) -> EffortStudy:
    whole, until, link, memo = (
        arguments["data"],
        arguments["until"],
        arguments["link"],
        context.memo,
    )
    data, log = memo.get(("effort log", whole, until), lambda: _usable(whole, until))
    told = told_columns(log, arguments["covariates"]) if arguments["covariates"] else None
    order = (0,) if len(log.names) == 1 else told
    plan = read_plan(arguments["plan"], log, order, arguments[TIMESCALE], usual_period(data))

    def fitted() -> tuple[list[EffortFit], EffortSpread]:
        ranked = ranked_fits(log, told, [link] if link else list(LINKS), context.progress)
        context.progress(0.9, "Working out the ranges")
        return ranked, spread_of(ranked)

    ranked, spread = memo.get(("effort fits", data, told, link), fitted)
    return EffortStudy(data, told, ranked, spread, plan, arguments["confidence"], context)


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
