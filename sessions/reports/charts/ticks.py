"""Evenly spaced ticks at round numbers, or at round dates."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import count, takewhile

from domain.core.digits import as_decimal, number
from domain.core.timescale import MONTH_NAMES, SECONDS, Calendar, day_in_words
from sessions.reports.charts.axes import Axis

_MOST_TICKS = 24
_SPARE = 0.6  # ticks go on past each end by this share, for a frame that is larger than the axis
_FACTORS = {"1": 0.0, "2": 0.0, "2.5": 0.5, "3": 1.0, "4": 0.6, "5": 0.0}  # and how odd each is
_MINUTE, _HOUR, _DAY, _MONTH = (SECONDS[unit] for unit in ("minutes", "hours", "days", "months"))
_CLOCK_STEPS = (
    *(n * _MINUTE for n in (1, 2, 5, 10, 15, 30)),
    *(n * _HOUR for n in (1, 2, 3, 6, 12)),
    *(n * _DAY for n in (1, 2, 3, 7, 14)),
)
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200)
_A_MONDAY = datetime(2001, 1, 1)


@dataclass(frozen=True)
class TickSet:
    """One way to tick an axis. Places are shares of the axis, and some lie beyond its ends."""

    ticks: tuple[tuple[float, str], ...]
    gap: float  # between ticks; 0 where they cannot be even
    oddness: float = 0.0  # from 0, for steps of 1, 2 and 5, to 1

    @property
    def inside(self) -> list[tuple[float, str]]:
        return [tick for tick in self.ticks if -1e-9 <= tick[0] <= 1 + 1e-9]


def tick_sets(axis: Axis) -> list[TickSet]:
    """From the finest to the coarsest. There is always one."""
    if axis.calendar:
        dated = list(_dated(axis, axis.calendar))
        if dated:
            return dated
    if axis.log and axis.high > 30 * axis.low:
        return list(_powers(axis))
    if axis.log:
        return list(_within_a_decade(axis))
    steps = _multiples(axis.low, axis.high, axis.whole)
    return [_even(axis, values, oddness) for values, oddness in steps]


def round_ticks(axis: Axis, most: int) -> list[tuple[float, str]]:
    """Up to `most` ticks for a drawing that has no cells to keep to."""
    choices = [tick_set.inside for tick_set in tick_sets(axis) if not tick_set.oddness]
    several = [ticks for ticks in choices if len(ticks) > 1] or choices
    for ticks in several:
        if len(ticks) <= most:
            return ticks
    return several[-1]


def x_caption(axis: Axis, label: str) -> str:
    """For a calendar, the dates that it spans: its ticks may leave the year out."""
    if not axis.calendar:
        return label
    first = axis.calendar.moment(axis.low).date()
    last = axis.calendar.last_day(axis.high)
    if last <= first:
        return day_in_words(first)
    return f"{day_in_words(first)} to {day_in_words(last)}"


def _multiples(low: float, high: float, whole: bool) -> Iterator[tuple[list[Decimal], float]]:
    start, end = as_decimal(low), as_decimal(high)
    size = end - start
    spare = size * as_decimal(_SPARE)
    for power in range(size.adjusted() - 2, size.adjusted() + 1):
        for factor, oddness in _FACTORS.items():
            step = Decimal(factor).scaleb(power)
            if size / _MOST_TICKS <= step <= size and not (whole and step != int(step)):
                first = math.ceil((start - spare) / step)
                last = math.floor((end + spare) / step)
                values = (step * multiple for multiple in range(first, last + 1))
                yield [v for v in values if v >= 0 or start < 0], oddness


def _even(axis: Axis, values: list[Decimal], oddness: float) -> TickSet:
    values = [value for value in values if math.isfinite(value)]
    ticks = tuple((axis.share(float(value)), _label(value)) for value in values)
    return TickSet(ticks, _gap(ticks), oddness)


def _gap(ticks: tuple[tuple[float, str], ...]) -> float:
    if len(ticks) < 2:
        return 0
    return (ticks[-1][0] - ticks[0][0]) / (len(ticks) - 1)


def _powers(axis: Axis) -> Iterator[TickSet]:
    for powers, oddness in _multiples(math.log10(axis.low), math.log10(axis.high), whole=True):
        values = [Decimal(10) ** int(power) for power in powers if abs(power) < 308]
        yield _even(axis, values, oddness)


def _within_a_decade(axis: Axis) -> Iterator[TickSet]:
    """Doubling is even on a log scale. Less than two doublings leave only plain round numbers."""
    if axis.high >= 4 * axis.low:
        least = as_decimal(axis.low)
        unit = Decimal(1).scaleb(least.adjusted())
        first = max(unit * factor for factor in (1, 2, 5) if unit * factor <= least)
        for times in (2, 4):
            yield _even(axis, [first * times**n for n in range(8)], oddness=0)
        return
    for values, oddness in _multiples(axis.low, axis.high, whole=False):
        ticks = _even(axis, [v for v in values if v > 0], oddness=0).ticks
        yield TickSet(ticks, gap=0, oddness=oddness)


def _label(value: Decimal) -> str:
    if value and value.adjusted() >= 6 and len(value.normalize().as_tuple().digits) <= 3:
        return f"{value.normalize():e}".replace("+", "")
    return number(value, 15)


def _dated(axis: Axis, calendar: Calendar) -> Iterator[TickSet]:
    start, end, last = (calendar.moment(axis.at(share)) for share in (0, 1, 1 + _SPARE))
    if start.year < 100 or last.year > 9000:
        return
    seconds = (end - start).total_seconds()
    steps = [(step, _by_clock(start, step)) for step in _CLOCK_STEPS]
    steps += [(months * _MONTH, _by_months(start, months)) for months in _MONTH_STEPS]
    for step, moments in steps:
        if seconds / _MOST_TICKS <= step <= seconds:
            shown = [m for m in takewhile(lambda m: m <= last, moments) if m >= start]
            ticks = tuple((axis.share(calendar.time(m)), _date_label(m, step)) for m in shown)
            oddness = 0.5 if step == 3 * _DAY else 0.0
            yield TickSet(ticks, _gap(ticks), oddness)


def _by_clock(start: datetime, seconds: int) -> Iterator[datetime]:
    step = timedelta(seconds=seconds)
    return (_A_MONDAY + n * step for n in count((start - _A_MONDAY) // step))


def _by_months(start: datetime, months: int) -> Iterator[datetime]:
    first = (start.year * 12 + start.month - 1) // months * months
    return (datetime(max(n // 12, 1), n % 12 + 1, 1) for n in count(first, months))


def _date_label(moment: datetime, step: int) -> str:
    month = MONTH_NAMES[moment.month - 1][:3]
    if step >= _MONTH and moment.month == 1:
        return str(moment.year)
    if step >= _MONTH:
        return month
    if moment.hour or moment.minute:
        return f"{moment:%H:%M}"
    return f"{moment.day} {month}"
