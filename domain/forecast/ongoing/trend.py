"""A living project's trend is history: the latest clear change in its rate.

The direction is read from the last half year alone, so older history cannot change it.
"""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from domain.forecast.history import History
from domain.forecast.ongoing.change_point import LastHalfYear
from domain.forecast.ongoing.recent_counts import RecentCounts
from domain.forecast.trend import WORTH_SAYING, Stretch, Trend

_SHORTEST_SIDE = 14  # days on each side of a change
_SHORTEST_YEAR = 91  # days: less of a year does not speak for it


def trend_of(history: History, recent: RecentCounts) -> Trend:
    latest, step = LastHalfYear(recent), recent.step * recent.day
    start = max(history.now - latest.steps * step, history.start)
    if change := latest.change(_SHORTEST_SIDE):
        when = history.snapped(history.now - change.steps_ago * step)
        stretches = _stretch(history, when, history.now), _stretch(history, start, when)
        return Trend("falling" if change.after < change.before else "rising", *stretches)

    window = _stretch(history, history.snapped(start), history.now)
    # With enough failures, a change worth saying between the two halves would have shown.
    error = 2 * np.sqrt(latest.dispersion / (latest.counts.sum() + 0.5))
    is_flat = latest.steps > 1 and error < np.log(WORTH_SAYING)
    years = _earlier_years(history, window.start)
    unlike = next((year for year in years if _differ(year, window, latest)), None)
    return Trend("flat" if is_flat else "unknown", window, unlike)


def _stretch(history: History, start: float, stop: float) -> Stretch:
    return Stretch(start, stop, float(history.total(stop) - history.total(start)) / (stop - start))


def _differ(one: Stretch, other: Stretch, latest: LastHalfYear) -> bool:
    lengths = np.array([one.stop - one.start, other.stop - other.start])
    return latest.differ(lengths * (one.rate, other.rate), lengths)


def _earlier_years(history: History, stop: float) -> Iterator[Stretch]:
    """As much of each calendar year as the log has before `stop`, the latest first."""
    calendar = history.whole.calendar
    if not calendar:
        return
    for year in range(calendar.last_day(stop).year, calendar.moment(history.start).year - 1, -1):
        start = max(calendar.time(datetime(year, 1, 1)), history.start)
        if stop - start >= _SHORTEST_YEAR * history.one_day:
            yield _stretch(history, start, stop)
        stop = start
