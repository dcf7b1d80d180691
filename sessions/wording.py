"""Values in words, the same on the screen, in the commands and in reports."""

import math

from domain.printing import (
    DIGITS,
    bounds,
    centre_radius,
    number,
    percent,
)
from domain.provenance import Covers, RangeKind
from domain.result import Result, Value

NO_RANGE = "an estimate with no range"

_STATISTICAL_DIGITS = 3


def figure(value: Value, as_centre: bool = False) -> str:
    """The number or the range: "0.02513 .. 0.04732", "28.1 (10.6 .. 312)" or "accept"."""
    show = centre_radius if as_centre else bounds
    if value.low is None or value.high is None:
        return value.text or number(value.value, rounding=value.rounding)
    if value.interval:
        return show(value.interval.lo, value.interval.hi)
    is_formula = value.kind in (RangeKind.GUARANTEED, RangeKind.CONDITIONAL)
    digits = DIGITS if is_formula else _STATISTICAL_DIGITS
    low, high = value.low, value.high
    if not is_formula and high - low > abs(high) / 10:  # too wide for a further digit to tell
        low, high = float(number(low, digits, "down")), float(number(high, digits, "up"))
    span = show(low, high, digits)
    if value.low == math.inf:
        return value.text or "unbounded"
    if value.high == math.inf and value.low > -math.inf:
        span = f"{number(value.low, digits, 'down')} or more"
    return span if is_formula else f"{value.text or number(value.value, digits)} ({span})"


def with_unit(value: Value, as_centre: bool = False) -> str:
    worded = value.text and (value.low is None or value.low == math.inf)
    return f"{figure(value, as_centre)} {'' if worded else value.unit}".rstrip()


def range_name(value: Value) -> str:
    """What kind of range it is: "guaranteed range", "90% confidence interval"."""
    if value.value is None and value.low in (None, math.inf):
        return ""  # words alone, such as "does not apply"
    if value.kind in (RangeKind.NONE, RangeKind.ESTIMATE):
        estimate = "an estimate" if value.cross_checks else NO_RANGE
        return estimate if value.kind is RangeKind.ESTIMATE else ""
    if value.kind in (RangeKind.GUARANTEED, RangeKind.CONDITIONAL):
        return f"{value.kind} range"
    level = f"{percent(value.level, 12)} " if value.level else ""
    if value.low is None:
        return f"{level}{value.kind} bound"
    return f"{level}{value.kind} {'bounds, each one-sided' if value.one_sided else 'interval'}"


def range_tag(value: Value) -> str:
    """The kind of range in a word, for where there is room for no more."""
    if not range_name(value):
        return ""
    return percent(value.level, 12) if value.level else value.kind.value


def promise(value: Value) -> str:
    """How sure the range is, in everyday words: "90% sure, if the model holds"."""
    words = ""
    if value.published:
        words = "as published"
    elif not range_name(value):
        pass
    elif value.kind is RangeKind.GUARANTEED:
        # The guarantee is of the arithmetic. Whether the formula fits the program, it cannot say.
        thin = value.interval and value.interval.is_thin
        words = "by the formula" if thin else "the formula's guaranteed range"
    elif value.kind is RangeKind.CONDITIONAL:
        words = "if the ranges behind it hold"
    elif value.kind is RangeKind.ESTIMATE:
        words = "an estimate" if value.cross_checks else NO_RANGE
    elif value.level:
        words = f"{percent(value.level, 12)} sure"
        if value.kind is RangeKind.CONFIDENCE and Covers.MODEL_CHOICE not in value.covers:
            words += " if the model holds"
    return "; ".join(filter(None, (words, value.remark)))


def is_shown(value: Value) -> bool:
    """A value that is merely absent, such as a deviation where there are no data, is left out."""
    return value.headline or bool(value.text) or (value.value, value.low) != (None, None)


def headline(result: Result, as_centre: bool = False) -> str:
    """The result on one line."""
    return "; ".join(f"{v.label} {with_unit(v, as_centre)}" for v in result.headlines[:2])
