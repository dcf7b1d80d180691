"""From the model's arguments to its result."""

from collections.abc import Iterator
from fractions import Fraction

from domain.core.contract import Arguments, Context
from domain.core.result import Result, Tone
from domain.core.value import Covers, Doubt, RangeKind, Value
from domain.methods.secondary import remarks
from domain.methods.secondary.periods import Periods, equal_periods
from domain.methods.secondary.trend import Parabola, TrendFit, fit_trend
from domain.methods.secondary.views import period_table, trend_plots
from domain.presenting.numbers import percent

_RECORD = (Covers.RECORD,)
_ONLY_SCATTER = Doubt(
    "scatter-only",
    "it measures scatter about the trend, and is not evidence of bad fixes",
    "Count the bugs that your tracker traces to a fix.",
)


def answer(arguments: Arguments, context: Context) -> Result:
    log, period = arguments["data"], arguments["period"]
    periods = equal_periods(log, period)
    fit, found = fit_trend(periods.counts), sum(periods.counts)
    corrected = fit.correction.curve if fit.correction else None
    coefficients = (
        *_coefficients(fit.trend, periods, "Trend", ""),
        *_coefficients(corrected, periods, "Corrected", "1"),
    )
    summary = _summary(fit, found)
    guessed = log.kind == "times" and period is None
    return Result(
        (
            *_published(fit, found, summary[0]),
            Value("found", "Defects found", found, covers=_RECORD),
            Value("sigma", "Standard deviation", fit.sigma, covers=_RECORD),
            Value("r_squared", "Trend fit, R squared", fit.explained, covers=_RECORD),
            *coefficients,
        ),
        summary,
        (period_table(fit, periods),) if context.tables else (),
        trend_plots(fit, periods, log.calendar, context) if context.plots else (),
        tuple(remarks.warnings(fit, periods, guessed)),
        tuple(remarks.notes(fit, periods, context, any(value.text for value in coefficients))),
        tone=Tone.UNSURE,
        badge="scatter only" if fit.correction else "does not apply",
        defaults={} if period else {"period": context.duration(periods.length)},
    )


def _published(fit: TrendFit, found: int, says: str) -> Iterator[Value]:
    secondary = sum(fit.correction.secondary) if fit.correction else None
    for name, label, figure in (
        ("secondary", "Labelled secondary", secondary),
        ("share", "Share of those found", None if secondary is None else secondary / found),
    ):
        yield Value(
            name,
            label,
            figure,
            kind=RangeKind.ESTIMATE,
            text="" if fit.correction else "does not apply",
            headline=True,
            doubts=(_ONLY_SCATTER,),
            published=True,
            says=says if name == "secondary" else "",
        )


def _summary(fit: TrendFit, found: int) -> tuple[str, ...]:
    if not found:
        return ("The method does not apply: no defects were found.",)
    if fit.correction is None:
        return ("The method does not apply to these counts.", "Their trend starts too low.")
    secondary = sum(fit.correction.secondary)
    part = f"{secondary:,} of {found:,} ({percent(secondary / found, 2)})"
    return (
        f"{part} labelled secondary: scatter, not evidence of bad fixes.",
        "The published method measures how far the counts scatter about their trend.",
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
            figure = None if exact is None else float(exact)
            yield Value(name, f"{label} {name}", figure, covers=_RECORD)
