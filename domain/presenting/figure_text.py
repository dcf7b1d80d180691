"""A value as text, the same on the screen, in the commands and in reports."""

import math
from typing import TYPE_CHECKING, NamedTuple

from domain.core.digits import DIGITS, Real, bounds, number
from domain.core.value import Covers, RangeKind, Value
from domain.presenting.grammar import joined
from domain.presenting.numbers import centre_radius, level_text, sure

if TYPE_CHECKING:  # the app's first screen loads this module, and has no result
    from domain.core.result import Result

_NO_RANGE = "an estimate with no range"
_STATISTICAL_DIGITS = 3
_OF_A_FORMULA = (RangeKind.GUARANTEED, RangeKind.CONDITIONAL)


class FigureText(NamedTuple):
    label: str
    main: str  # "28.1" or "accept"; for a formula, its range: "0.02513 .. 0.04732"
    range: str = ""  # goes in brackets after it: "10.6 .. 312"; or a radius, as "20%"
    unit: str = ""
    promise: str = ""  # "90% sure if the model holds"

    @property
    def bracket(self) -> str:
        if self.range:
            return f"({self.range})"
        return ""

    @property
    def amount(self) -> str:
        """ "28.1 (10.6 .. 312)"."""
        return joined(self.main, self.bracket)

    @property
    def with_unit(self) -> str:
        return joined(self.amount, self.unit)


def figure_text(value: Value, as_centre: bool = False, joiner: str = "..") -> FigureText:
    """`as_centre` writes a range as centre and radius. Otherwise `joiner` parts its ends."""
    main, bracketed = _main_and_range(value, as_centre, joiner)
    only_words = value.text and (value.is_only_words or value.low in (None, math.inf))
    unit = "" if only_words else value.unit
    return FigureText(value.label, main, bracketed, unit, promise(value))


def with_unit(value: Value) -> str:
    return figure_text(value).with_unit


def headline(result: "Result") -> str:
    """The result on one line."""
    return "; ".join(f"{value.label} {with_unit(value)}" for value in result.headlines[:2])


def is_shown(value: Value) -> bool:
    """A value that is merely absent, such as a deviation where there are no data, is left out."""
    return value.headline or bool(value.text) or (value.value, value.low) != (None, None)


def promise(value: Value) -> str:
    """How sure the range is, in everyday words, and the value's remark."""
    if value.withheld:
        return ""
    return joined(bare_promise(value), value.remark, by="; ")


def bare_promise(value: Value) -> str:
    if value.published:
        return "as published"
    if not range_name(value):
        return ""
    if value.kind is RangeKind.GUARANTEED:
        # The guarantee is of the arithmetic. Whether the formula fits the program, it cannot say.
        if value.interval and value.interval.is_thin:
            return "by the formula"
        return "the formula's guaranteed range"
    if value.kind is RangeKind.CONDITIONAL:
        return "if the ranges behind it hold"
    if value.kind is RangeKind.ESTIMATE:
        return range_name(value)
    if not value.level:
        return ""
    if value.kind is RangeKind.CONFIDENCE and Covers.MODEL_CHOICE not in value.covers:
        return f"{sure(value.level)} if the model holds"
    return sure(value.level)


def range_name(value: Value) -> str:
    """What kind of range it is: "guaranteed range", "90% confidence interval"."""
    if value.is_only_words or value.kind is RangeKind.NONE:
        return ""
    if value.kind is RangeKind.ESTIMATE:
        return "an estimate" if value.cross_checks else _NO_RANGE
    if value.kind in _OF_A_FORMULA:
        return f"{value.kind} range"
    kind = f"{level_text(value.level)} {value.kind}" if value.level else value.kind
    if value.low is None:
        return f"{kind} bound"
    if value.one_sided:
        return f"{kind} bounds, each one-sided"
    return f"{kind} interval"


def range_tag(value: Value) -> str:
    """The kind of range in a word, for where there is room for no more."""
    if not range_name(value):
        return ""
    if value.level:
        return level_text(value.level)
    return value.kind.value


def ends_text(low: Real, high: Real, digits: int, as_centre: bool, joiner: str = "..") -> str:
    """A range by itself: "8 .. 12", or "10 +- 2 (20%)"."""
    return FigureText("", *_range(low, high, digits, as_centre, joiner)).amount


def _main_and_range(value: Value, as_centre: bool, joiner: str) -> tuple[str, str]:
    low, high = value.low, value.high
    if low is None or high is None or value.withheld:
        return value.text or number(value.value, rounding=value.rounding), ""
    if value.interval:
        return _range(value.interval.lo, value.interval.hi, DIGITS, as_centre, joiner)
    if low == math.inf or (value.text and value.is_only_words):
        return value.text or "unbounded", ""
    if value.kind in _OF_A_FORMULA:
        return _range(low, high, DIGITS, as_centre, joiner)
    digits = _STATISTICAL_DIGITS
    if low == high == value.value:
        return value.text or number(low, digits), ""
    if high - low > abs(high) / 10:  # too wide for a further digit to tell
        low, high = float(number(low, digits, "down")), float(number(high, digits, "up"))
    return value.text or number(value.value, digits), ends_text(
        low, high, digits, as_centre, joiner
    )


def _range(low: Real, high: Real, digits: int, as_centre: bool, joiner: str) -> tuple[str, str]:
    if high == math.inf and low > -math.inf:
        return f"{number(low, digits, 'down')} or more", ""
    if as_centre and low > -math.inf:
        return centre_radius(low, high, digits)
    return bounds(low, high, digits, joiner), ""
