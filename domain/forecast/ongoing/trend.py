"""A living project's trend is history: the latest clear change in its rate.

The direction is read from the last half year alone, so older history cannot change it.
"""

from collections.abc import Iterator
from datetime import datetime
from itertools import starmap

import numpy as np

from domain.forecast.anomalies import anomalies_of
from domain.forecast.history import History
from domain.forecast.ongoing.change_point import LastHalfYear
from domain.forecast.ongoing.recent_counts import RecentCounts
from domain.forecast.predictor import Direction
from domain.forecast.trend import WORTH_SAYING, Stretch, Trend

_SHORTEST_YEAR = 91  # days: less of a year does not speak for it


def trend_of(history: History, recent: RecentCounts) -> Trend:
    latest, anomalies = LastHalfYear(recent), anomalies_of(history)

    def ago(steps: int) -> float:
        return history.snapped(max(history.now - steps * recent.step * recent.day, history.start))

    def stretch(start: float, stop: float) -> Stretch:
        """Without a bulk import, which the forecast leaves out too."""
        count = float(history.total(stop) - history.total(start))
        if start < anomalies.bulk_time <= stop:
            count = max(count - anomalies.bulk, 0.0)
        return Stretch(start, stop, count / (stop - start))

    if change := latest.change():
        start, when = ago(change.steps_ago + change.steps_before), ago(change.steps_ago)
        direction: Direction = "falling" if change.after < change.before else "rising"
        return Trend(direction, stretch(when, history.now), stretch(start, when))

    window = stretch(ago(latest.steps), history.now)
    # With enough failures, a change worth saying between the two halves would have shown.
    error = 2 * np.sqrt(latest.dispersion / (latest.counts.sum() + 0.5))
    is_flat = latest.steps > 1 and error < np.log(WORTH_SAYING)
    years = starmap(stretch, _earlier_years(history, window.start))
    unlike = next((year for year in years if _differ(year, window, latest)), None)
    return Trend("flat" if is_flat else "unknown", window, unlike)


def _differ(one: Stretch, other: Stretch, latest: LastHalfYear) -> bool:
    lengths = np.array([one.stop - one.start, other.stop - other.start])
    return latest.differ(lengths * (one.rate, other.rate), lengths)


def _earlier_years(history: History, stop: float) -> Iterator[tuple[float, float]]:
    """As much of each calendar year as the log has before `stop`, the latest first."""
    calendar = history.whole.calendar
    if not calendar:
        return
    for year in range(calendar.last_day(stop).year, calendar.moment(history.start).year - 1, -1):
        start = max(calendar.time(datetime(year, 1, 1)), history.start)
        if stop - start >= _SHORTEST_YEAR * history.one_day:
            yield start, stop
        stop = start
