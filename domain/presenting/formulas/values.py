"""Guaranteed ranges as the values of a result."""

import math
from dataclasses import replace
from decimal import Decimal

from domain.core.digits import bounds, number
from domain.core.errors import UndefinedError
from domain.core.result import Result
from domain.core.value import RangeKind, Value
from domain.intervals.expressions.literals import LARGEST
from domain.intervals.interval import Interval
from domain.presenting.formulas.methods_table import MethodsTable


def guaranteed(
    name: str, label: str, interval: Interval, at_centres: Interval, tight: bool = True
) -> Value:
    if abs(interval).hi > LARGEST:
        raise UndefinedError(f"overflow: {name} passes 1.8e308")
    low, high = interval.floats()
    # A result of exactly 0, such as 1/3 - 1/3, comes out as a sliver around it.
    value = 0.0 if 0 in at_centres else float(at_centres.centre)
    return Value(
        name,
        label,
        min(max(value, low), high),
        low,
        high,
        RangeKind.GUARANTEED,
        remark="" if tight else "may be wide",
        loose=not tight,
        interval=interval,
    )


def reciprocal(of: Value, name: str, label: str) -> Value:
    """One over a value of 0 or more. It has no upper bound where the value reaches 0."""
    assert of.interval is not None and of.value is not None
    lo, hi = of.interval.lo, of.interval.hi
    centre = 1 / of.value if of.value else math.inf
    least = Decimal("1e-308")
    if lo > least:
        inverse = guaranteed(name, label, 1 / of.interval, Interval(0))
        assert inverse.low is not None and inverse.high is not None
        inverse = replace(inverse, value=min(max(centre, inverse.low), inverse.high))
    else:
        low = (1 / Interval(max(hi, least))).floats()[0] if hi else math.inf
        inverse = Value(name, label, centre, low, math.inf, RangeKind.GUARANTEED)
    return replace(inverse, remark=of.remark, loose=of.loose)


def before_peak(result: Result, peak: Interval) -> Result:
    """A low rate that has yet to rise meets no limit: judge the rate and MTTF up to the peak."""
    now, label = result["intensity"], "the peak still to come"
    assert now.interval is not None
    reach = Interval(now.interval.lo, min(max(peak.hi, now.interval.hi), LARGEST))
    highest = guaranteed("intensity", label, reach, now.interval)
    checks = {"intensity": highest, "mttf": reciprocal(highest, "mttf", label)}
    values = (
        replace(v, cross_checks=(replace(checks[v.name], unit=v.unit),)) if v.name in checks else v
        for v in result.values
    )
    return replace(result, values=tuple(values))


def span(value: Value, digits: int = 3) -> str:
    """A guaranteed range for a sentence: "21.1 to 39.8", or one number where it is exact."""
    assert value.interval is not None
    if value.interval.is_thin:
        return number(value.value)
    return bounds(value.interval.lo, value.interval.hi, digits).replace("..", "to")


def finished(result: Result) -> Result:
    """Give a value the published range of its `methods` table, and warn of loose ranges."""
    beside = {t.about: t.beside for t in result.tables if isinstance(t, MethodsTable)}
    values = (replace(v, beside=beside[v.name]) if v.name in beside else v for v in result.values)
    result = replace(result, values=tuple(values))
    if not all(beside.values()):
        note = "The centre-radius method gives no range here: one pass leaves its domain."
        result = replace(result, notes=(*result.notes, note))
    if wide := [value.label for value in result.values if value.loose]:
        return result.warning(
            f"The range of {' and '.join(wide)} holds, but may be wide. The search used up its "
            "work budget or met the limit of the arithmetic."
        )
    return result
