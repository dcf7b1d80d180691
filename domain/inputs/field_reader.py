"""Turn the text of one input into a checked argument."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from domain.core.contract import LIST_KINDS, Input, Kind, Limits
from domain.core.data.columns import MAX_COUNT
from domain.core.digits import as_decimal, number
from domain.core.errors import InputError, suggestion
from domain.core.timescale import Measure, Timescale
from domain.inputs.typed_times import read_time
from domain.intervals.expressions.evaluator import Evaluation
from domain.intervals.expressions.literals import UNSIGNED, read_range, split_list
from domain.intervals.expressions.parser import MAX_LENGTH, parse
from domain.intervals.interval import Interval

Scope = Mapping[str, Interval]
"""The ranges of the variables and links that an expression may name."""

RANGE_FORMS = "10, 10 +- 2, 10 +- 5% or 8..12"

_DASHED_PAIR = re.compile(rf"({UNSIGNED})\s*[-–]\s*({UNSIGNED})")
_PERCENT = re.compile(r"([0-9.,]+)\s*%")
_LOOKS_LIKE_A_FORMULA = re.compile(r"[=*^(\"]|\w\.[^\W\d]")
_TIME_FORMS = {
    Measure.DURATION: ", or a time such as 3 weeks or 8h",
    Measure.MOMENT: ", a time such as 3 weeks, or a date such as 2027-03-31",
    Measure.AHEAD: ", a time such as 3 weeks, or a date such as 2027-03-31",
    Measure.RATE: ", or a rate such as 2 a week",
}
_SMALLEST = Decimal("1e-300")


@dataclass(frozen=True)
class FieldReader:
    """Reads one input, and gathers what the user should know about how it was read."""

    spec: Input
    scope: Scope
    warnings: list[str]
    timescale: Timescale = field(default_factory=Timescale)

    def read(self, text: str) -> object:
        """The argument, of the type that `Kind` lists. Raises `InputError` naming the input."""
        try:
            if self.spec.kind is Kind.EXPRESSION:
                return parse(text)
            if self.spec.kind is Kind.TEXT:
                return text.strip()
            if self.spec.kind in LIST_KINDS:
                return self._list(text)
            return self._item(text, self.spec.kind)
        except InputError as error:
            raise InputError(error.reason, self.spec.name, error.column) from None

    def _list(self, text: str) -> tuple[object, ...]:
        kind = LIST_KINDS[self.spec.kind]
        if kind is Kind.CHOICE:
            text = text.replace(",", ";")
        items = split_list(text)
        if len(items) > 1 and not items[-1]:
            items.pop()
        values = []
        for position, item in enumerate(items, 1):
            try:
                if not item:
                    raise InputError("is empty")
                values.append(self._item(item, kind))
            except InputError as error:
                reason = error.reason.rstrip(".")
                if len(items) > 1:
                    reason = f"item {position}: {reason}"
                if re.search(r"\d[, ]+\d", item):
                    reason += ". Separate the items with ;"
                raise InputError(reason) from None
        return tuple(values)

    def _item(self, text: str, kind: Kind) -> object:
        text = text.strip()
        choices = self.spec.choices
        for choice in choices:
            if choice.lower() == text.lower():
                return choice
        if kind is Kind.CHOICE:
            hint = suggestion(text, choices) or f" Choose from {', '.join(choices)}."
            raise InputError(f'"{text[:40]}" is not a choice.{hint}')
        value = self._range(text)
        _check_limits(value, self.spec.limits)
        if kind is Kind.RANGE:
            return value
        if not value.is_thin:
            raise InputError(f"needs one number, not the range {value}")
        if kind is Kind.NUMBER:
            rounded = float(value.centre)
            _check_limits(Interval(as_decimal(rounded)), self.spec.limits)  # 0.99...9 becomes 1
            return rounded
        if value.whole is None or re.fullmatch(r"\d+,\d+", text):
            raise InputError(f"needs a whole number, not {text[:40]}")
        if abs(value.whole) > MAX_COUNT:
            raise InputError("must be at most 1e15")
        return value.whole

    def _range(self, text: str) -> Interval:
        if len(text) > MAX_LENGTH:
            raise InputError(f"too long: the limit is {MAX_LENGTH:,} characters")
        limits = self.spec.limits
        is_share = 1 in (limits.at_most, limits.below)
        percent = _PERCENT.fullmatch(text)
        if is_share and percent:
            value = read_range(percent[1])
            if value:
                return value / 100
        value = read_range(text) or read_time(text, self.spec.measure, self.timescale, self.scope)
        if value:
            return value
        if pair := _DASHED_PAIR.fullmatch(text):
            low, high = sorted(pair.groups(), key=float)
            raise InputError(f"type {low}..{high} for a range, or ({text}) to subtract")
        return self._expression_range(text)

    def _expression_range(self, text: str) -> Interval:
        try:
            expression = parse(text)
        except InputError:
            if _LOOKS_LIKE_A_FORMULA.search(text):
                raise
            forms = RANGE_FORMS if self.spec.kind in (Kind.RANGE, Kind.RANGES) else "a number"
            forms += _TIME_FORMS.get(self.spec.measure, "")
            raise InputError(f'cannot read "{text[:40]}": type {forms}') from None
        evaluation = Evaluation(expression, self.scope)
        self.warnings.extend(f"{self.spec.name}: {warning}" for warning in expression.warnings)
        if not evaluation.tight:
            self.warnings.append(f"The range of {self.spec.name} may be wider than need be.")
        return evaluation.range


def describe_limits(limits: Limits) -> str:
    """The valid range in words: "above 0 and at most 1"."""
    ends = {
        "at least": limits.at_least,
        "above": limits.above,
        "at most": limits.at_most,
        "below": limits.below,
    }
    return " and ".join(
        f"{word} {number(end, 15)}" for word, end in ends.items() if end is not None
    )


def _check_limits(value: Interval, limits: Limits) -> None:
    if not (
        (limits.at_least is None or value.lo >= as_decimal(limits.at_least))
        and (limits.above is None or value.lo > as_decimal(limits.above))
        and (limits.at_most is None or value.hi <= as_decimal(limits.at_most))
        and (limits.below is None or value.hi < as_decimal(limits.below))
    ):
        given = f"not {value}" if value.is_thin else f"but the range is {value}"
        raise InputError(f"must be {describe_limits(limits)}, {given}")
    if limits.above == 0 and value.lo < _SMALLEST:
        raise InputError("is too small: the least is 1e-300")
