"""The kinds of value that several methods give."""

import math
from dataclasses import replace
from typing import Literal

from domain.core.value import Covers, Value

NO_END = "no end in sight"
NO_ESTIMATE = "no estimate"


def recorded(name: str, label: str, figure: float | None, unit: str = "", text: str = "") -> Value:
    """A count or a statistic of the data. It needs no range, as nothing is estimated."""
    return Value(name, label, figure, unit=unit, text=text, covers=(Covers.RECORD,))


def statistic(name: str, label: str, figure: float | None) -> Value:
    """Of a test that may have had too little to go on."""
    if figure is None:
        return recorded(name, label, None, text="too few data")
    return recorded(name, label, figure)


def verdict_value(word: str) -> Value:
    return Value("verdict", "Verdict", None, text=word, headline=True)


def finite(figure: float) -> float | None:
    if math.isfinite(figure):
        return figure
    return None


def or_words(value: Value, words: str) -> Value:
    """With the words in place of an infinite figure. Its range stays."""
    if value.value == math.inf:
        return replace(value, value=None, text=words)
    return value


def one_end(value: Value, name: str, label: str, end: Literal["low", "high"]) -> Value:
    """A bound as a figure of its own, rounded outward. So are its cross-checks."""
    checks = tuple(one_end(check, name, check.label, end) for check in value.cross_checks)
    bound = replace(value, name=name, label=label, low=None, high=None, cross_checks=checks)
    if end == "low":
        return replace(bound, value=value.low, rounding="down")
    return replace(bound, value=value.high, rounding="up")


def shifted(value: Value, by: float) -> Value:
    """With that added to its figure, its range, its outcomes and its cross-checks."""

    def moved(figure: float | None) -> float | None:
        return None if figure is None else figure + by

    return replace(
        value,
        value=moved(value.value),
        low=moved(value.low),
        high=moved(value.high),
        outcomes=tuple(outcome + by for outcome in value.outcomes),
        cross_checks=tuple(shifted(check, by) for check in value.cross_checks),
    )
