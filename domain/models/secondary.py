"""Secondary defects: those that fixes bring in, judged from the counts per period."""

import math
from collections.abc import Iterator
from fractions import Fraction

from domain.contract import POSITIVE, Arguments, Context, DataInput, Input, Kind, Model
from domain.data import FailureCounts
from domain.plots import Plot, Series
from domain.printing import number, percent
from domain.provenance import RangeKind
from domain.result import Column, Result, Table, Value
from domain.secondary.corrected_trend import Parabola, TrendFit, fit_trend
from domain.secondary.equal_periods import DEFAULT_PERIODS, Periods, equal_periods

_POOR_FIT = 0.7  # of R squared
_POINTS = 200
_CURVE_STEPS = 60


def _compute(arguments: Arguments, context: Context) -> Result:
    log, period = arguments["data"], arguments.get("period")
    periods = equal_periods(log, period)
    fit = fit_trend(periods.counts)
    corrected = fit.correction.curve if fit.correction else None
    coefficients = (
        *_coefficients(fit.trend, periods, "Trend", ""),
        *_coefficients(corrected, periods, "Corrected", "1"),
    )
    warnings = [*_fit_warnings(fit, periods), *_period_warnings(periods)]
    if log.kind == "times" and period is None:
        warnings.append(
            f"No period was given, so the failure times were counted in {DEFAULT_PERIODS} equal "
            "periods. The answer depends on that choice: give the length of your cycle of fixes."
        )
    notes = list(_notes(fit, periods, context))
    if any(value.text for value in coefficients):
        notes.append(
            "In this unit of time some coefficients are too large or too small to hold. "
            "The counts of secondary defects do not depend on the unit."
        )
    return Result(
        values=(
            *_answer(fit, sum(periods.counts)),
            Value("sigma", "Standard deviation", fit.sigma),
            Value("r_squared", "Trend fit, R squared", fit.explained),
            *coefficients,
        ),
        summary=_summary(fit, sum(periods.counts)),
        tables=(_table(fit, periods),),
        plots=(_plot(fit, periods, context),) if context.plots else (),
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _answer(fit: TrendFit, found: int) -> tuple[Value, ...]:
    secondary = sum(fit.correction.secondary) if fit.correction else None
    share = None if secondary is None else secondary / found
    text = "" if fit.correction else "does not apply"
    return (
        Value(
            "secondary",
            "Secondary defects",
            secondary,
            kind=RangeKind.ESTIMATE,
            text=text,
            headline=True,
        ),
        Value(
            "share",
            "Share of those found",
            share,
            kind=RangeKind.ESTIMATE,
            text=text,
            headline=True,
        ),
        Value("found", "Defects found", found),
    )


def _summary(fit: TrendFit, found: int) -> tuple[str, ...]:
    if not found:
        return ("The method does not apply: no defects were found.",)
    if fit.correction is None:
        return ("The method does not apply to these counts.", "Their trend starts too low.")
    secondary = sum(fit.correction.secondary)
    return (
        f"An estimated {secondary} of {found} defects ({percent(secondary / found, 3)}) "
        "came from fixes.",
        "This is a rough guide: the method gives no range.",
    )


def _coefficients(
    curve: Parabola | None, periods: Periods, label: str, suffix: str
) -> Iterator[Value]:
    first, last = (Fraction(repr(float(periods.ends[i]))) for i in (0, -1))
    in_time = curve.moved(first, (last - first) / (len(periods.ends) - 1)) if curve else None
    for letter in "abc":
        name = letter + suffix
        exact = getattr(in_time, letter, None)
        if exact and not 1e-307 < abs(exact) < 1e308:
            yield Value(name, f"{label} {name}", None, text="out of range")
        else:
            yield Value(name, f"{label} {name}", None if exact is None else float(exact))


def _fit_warnings(fit: TrendFit, periods: Periods) -> Iterator[str]:
    found = sum(periods.counts)
    if fit.correction is None:
        if found:
            yield (
                f"The method does not apply: the trend starts at {number(float(fit.trend.c))}, not "
                f"above the standard deviation {number(fit.sigma)}, so the corrected trend has no "
                "positive start. It needs counts that start high: try longer periods."
            )
        return
    if 2 * sum(fit.correction.secondary) > found:
        yield (
            "More than half of the defects are labelled secondary. The method reads all scatter "
            "as secondary defects, so on a noisy log this share is likely too high."
        )
    if fit.explained is None:
        yield (
            "The counts do not vary, so the method sees no secondary defects. That does not show "
            "that there are none: the counts are not falling."
        )
        return
    if fit.explained < _POOR_FIT:
        yield (
            f"The trend fits poorly: R squared is {number(fit.explained, 2, 'down')}, below "
            f"{_POOR_FIT}. The answer reflects scatter more than fixes."
        )
    if fit.trend.at(len(periods.counts) - 1) >= fit.trend.c:
        yield "The trend ends no lower than it starts. The method is meant for falling counts."


def _is_calendar(periods: Periods) -> bool:
    """Whether the time before the first period is too long to have been part of it."""
    return periods.start >= periods.ends[-1] - periods.start


def _start_remark(periods: Periods) -> str:
    return (
        "The periods end at equal steps, so the first is taken to start at "
        f"{number(periods.start, 12)}, not at 0."
    )


def _period_warnings(periods: Periods) -> Iterator[str]:
    if periods.start and not _is_calendar(periods):
        yield f"{_start_remark(periods)} If it really is longer than the rest, remove it."
    if periods.left_out is not None:
        yield (
            f"The time after {number(periods.ends[-1], 12)} is less than a whole period and is "
            f"left out, with {periods.left_out} of the {sum(periods.counts) + periods.left_out} "
            "defects."
        )


def _notes(fit: TrendFit, periods: Periods, context: Context) -> Iterator[str]:
    yield f"{len(periods.ends)} periods of length {number(periods.length, 6)} ({context.unit})."
    if _is_calendar(periods):
        yield _start_remark(periods)
    if fit.correction and fit.correction.capped:
        yield (
            f"In {fit.correction.capped} of them the corrected trend is so far below 0 that the "
            "secondary defects are capped at the number found."
        )
    if fit.correction and fit.sigma:
        yield (
            "The standard deviation includes the fall of the trend itself, so even smoothly "
            "falling counts yield secondary defects. Check against the history of the fixes."
        )


def _table(fit: TrendFit, periods: Periods) -> Table:
    k, correction = len(periods.ends), fit.correction
    blank = (None,) * k
    keys = ("period", "end", "found", "trend", "corrected", "secondary")
    rows = zip(
        range(1, k + 1),
        periods.ends,
        periods.counts,
        fit.trend.values(k),
        correction.curve.values(k) if correction else blank,
        correction.secondary if correction else blank,
        strict=True,
    )
    return Table("periods", "By period", tuple(Column(c, c.title()) for c in keys), tuple(rows))


def _plot(fit: TrendFit, periods: Periods, context: Context) -> Plot:
    k = len(periods.ends)
    stride = math.ceil(k / _POINTS)
    label = "found" if stride == 1 else f"found (1 period in {stride})"
    found = tuple(map(float, periods.counts[::stride]))
    series = [Series(label, periods.ends[::stride], found, "points")]
    places = [Fraction(i * (k - 1), _CURVE_STEPS) for i in range(_CURVE_STEPS + 1)]
    x = tuple(periods.ends[0] + float(place) * periods.length for place in places)
    curves = {"trend": fit.trend} | ({"corrected": fit.correction.curve} if fit.correction else {})
    for name, curve in curves.items():
        series.append(Series(name, x, tuple(float(curve.at(place)) for place in places)))
    return Plot("trend", "Trend", context.unit, "defects per period", tuple(series))


MODEL = Model(
    id="secondary",
    title="Secondary defects",
    purpose="How many of the defects found were brought in by fixes, from counts per period.",
    formula="secondary = sum of round(n_i - n*(t_i)); n* is the quadratic trend, lowered by sigma",
    assumptions=(
        "The periods are equal in length and in test effort, and there are at least four.",
        "Defects are fixed as they are found, and the counts fall along a parabola.",
        "Fixes add one standard deviation of the counts to the trend at first, and none at last.",
        "Whatever lies above the corrected trend is secondary, chance scatter included.",
    ),
    inputs=(
        Input(
            "period",
            "Period",
            "Length of the periods in which to count failure times, or to regroup counts",
            Kind.NUMBER,
            POSITIVE,
            required=False,
        ),
    ),
    compute=_compute,
    data=DataInput(
        "Defects found in each period, or the time of each",
        ("counts", "times"),
        example=FailureCounts(
            tuple(map(float, range(1, 13))), (24, 19, 21, 14, 12, 13, 7, 8, 4, 5, 2, 2)
        ),
        example_name="Made-up counts",
    ),
)
