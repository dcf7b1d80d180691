"""The named figures of a fit of effort. The outlook checks each one that is about the future."""

import math
from dataclasses import replace

from domain.core.value import Covers, RangeKind, Value
from domain.methods.effort.analysis import EffortStudy
from domain.numerics.sampling import central_interval
from domain.presenting.numbers import between, counted, percent, whole
from domain.presenting.outlook import values as outlook_values
from domain.presenting.outlook.second_opinion import as_cross_check

_RECORD = (Covers.RECORD,)
_NO_TOTAL = "cannot say"


def estimates(study: EffortStudy) -> tuple[Value, Value, Value]:
    """The forecast, the defects left, and the total."""
    forecast = replace(
        _forecast(study), cross_checks=(as_cross_check(outlook_values.forecast(study.outlook)),)
    )
    remaining = _remaining(study, as_cross_check(outlook_values.remaining(study.outlook)))
    total = replace(_plus(remaining, study.log.found), name="total", label="Defects in all")
    return forecast, remaining, replace(total, headline=False, says="")


def record(study: EffortStudy) -> tuple[Value, ...]:
    best = study.best
    columns = "; ".join(study.log.named(best.columns)) or "none"
    return (
        Value("covariates", "Effort columns", None, text=columns),
        Value("link", "Link", None, text=best.link),
        Value("failures", "Found so far", study.data.failures, covers=_RECORD),
        Value("log_likelihood", "Log-likelihood", best.log_likelihood, covers=_RECORD),
        Value("aic", "AIC", best.aic, covers=_RECORD),
    )


def plan_length(study: EffortStudy, periods: int, more: str = "") -> str:
    """ "3 weeks" where a period is one unit of time, and otherwise "3 periods"."""
    by_unit = study.period == 1 and study.context.time_unit
    length = study.context.duration(periods) if by_unit else counted(periods, "period")
    return length.replace(" ", f" {more} ", 1) if more else length


def _forecast(study: EffortStudy) -> Value:
    mean = float(study.expected.sum())
    low, _, high = central_interval(study.finds, study.level)
    low, high = min(low, math.floor(mean)), max(high, math.ceil(mean))
    count = f"About {whole(mean)} more" if mean >= 0.5 else "Probably no more"
    effort = "this plan" if study.plan.given else "usual effort"
    length = plan_length(study, len(study.plan.efforts))
    return replace(
        _ranged(study, "forecast", f"Found in {length}", mean, low, high),
        kind=RangeKind.PREDICTION,
        outcomes=tuple(study.finds.tolist()),
        says=f"{count} in {length} of {effort} ({between(low, high)}, {_sure(study)}).",
    )


def _remaining(study: EffortStudy, outlook: Value) -> Value:
    total, (low, high) = study.best.total, study.spread.left_between(study.level)
    left = None if total is None else max(total - study.log.found, 0)
    if left is not None:
        low, high = min(low, math.floor(left)), max(high, math.ceil(left))
    if left is None or high == math.inf:
        says = "This log cannot say how many defects are left."
    else:
        says = f"By this fit, {between(low, high)} defects are left ({_sure(study)})"
        if (most := outlook.high or 0) > high:
            allowed = f"allows {whole(most)}" if most < math.inf else "sets no limit"
            says += f"; the outlook {allowed}"
        says += "."
    value = _ranged(study, "remaining", "Defects left", left, low, high)
    return replace(value, text="" if total else _NO_TOTAL, cross_checks=(outlook,), says=says)


def _ranged(
    study: EffortStudy, name: str, label: str, figure: float | None, low: float, high: float
) -> Value:
    covers = Covers.CHANCE, Covers.SCATTER
    kind = RangeKind.CONFIDENCE
    return Value(name, label, figure, low, high, kind, study.level, headline=True, covers=covers)


def _plus(value: Value, found: float) -> Value:
    figure, low, high = (
        None if x is None else x + found for x in (value.value, value.low, value.high)
    )
    return replace(
        value,
        value=figure,
        low=low,
        high=high,
        outcomes=tuple(x + found for x in value.outcomes),
        cross_checks=tuple(_plus(check, found) for check in value.cross_checks),
    )


def _sure(study: EffortStudy) -> str:
    return f"{percent(study.level)} sure"
