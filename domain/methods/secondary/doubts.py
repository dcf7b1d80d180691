"""Where the method does not suit the counts, and what it took for granted."""

from collections.abc import Iterator

from domain.core.contract import Context
from domain.core.digits import number
from domain.methods.secondary.analysis import TrendFit
from domain.methods.secondary.periods import DEFAULT_PERIODS, Periods

_POOR_FIT = 0.7  # of R squared


def warnings(fit: TrendFit, periods: Periods, guessed: bool) -> Iterator[str]:
    """`guessed`: failure times were counted in periods that nobody chose."""
    yield from _fit_warnings(fit, periods)
    yield from _period_warnings(periods)
    if guessed:
        yield (
            f"No period was given, so the failure times were counted in {DEFAULT_PERIODS} equal "
            "periods. The answer depends on that choice: give the length of your cycle of fixes."
        )


def notes(fit: TrendFit, periods: Periods, context: Context, overflowed: bool) -> Iterator[str]:
    yield f"{len(periods.ends)} periods of {context.duration(periods.length)}."
    if _is_calendar(periods):
        yield _start_remark(periods)
    if fit.correction and fit.correction.capped:
        yield (
            f"In {fit.correction.capped} of them the corrected trend is so far below 0 that the "
            "secondary defects are capped at the number found."
        )
    if fit.correction and fit.sigma:
        yield (
            "Even smoothly falling counts yield secondary defects, and in simulated logs the share "
            "does not follow the true one. Only the history of the fixes can show it."
        )
    if overflowed:
        yield (
            "In this unit of time some coefficients are too large or too small to hold. "
            "The counts of secondary defects do not depend on the unit."
        )


def _fit_warnings(fit: TrendFit, periods: Periods) -> Iterator[str]:
    found = sum(periods.counts)
    if fit.correction is None:
        if found:
            yield (
                "The counts must start high: try longer periods. Here the trend starts at "
                f"{number(float(fit.trend.c))}, not above their standard deviation of "
                f"{number(fit.sigma)}."
            )
        return
    if 2 * sum(fit.correction.secondary) > found:
        yield "More than half of the defects are labelled secondary. That says the log is noisy."
    if fit.explained is None:
        yield (
            "The counts do not vary, so the method sees no secondary defects. That does not show "
            "that there are none: the counts are not falling."
        )
        return
    if fit.explained < _POOR_FIT:
        yield (
            "The trend fits poorly. It explains "
            f"{number(100 * fit.explained, 2, 'down')}% of how the counts vary."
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
