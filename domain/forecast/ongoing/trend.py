"""A living project's trend is history: the latest clear change in its rate.

The direction is read from the last half year alone, so older history cannot change it.
"""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from domain.forecast.history import History
from domain.forecast.ongoing.recent_counts import RecentCounts, neighbour_scatter
from domain.forecast.trend import WORTH_SAYING, Stretch, Trend
from domain.numerics.arrays import Floats
from domain.numerics.binning import block_sums

_WINDOW = 182  # days
_LEAST_STEPS = 6  # of the window, where periods are long
_SHORTEST_SIDE = 14  # days on each side of a change
_SHORTEST_YEAR = 91  # days: less of a year does not speak for it
# A likelihood ratio statistic. The best of all splits of a steady log passes it 1 time in 25.
_CLEAR = 9.0


def trend_of(history: History, recent: RecentCounts) -> Trend:
    steps = min(max(recent.steps_in(_WINDOW), _LEAST_STEPS), len(recent.counts))
    counts, exposure = recent.counts[:steps], recent.exposure[:steps]
    dispersion = _dispersion(counts, exposure, recent.steps_in(7))
    step = recent.step * recent.day
    start = max(history.now - steps * step, history.start)

    shortest = min(recent.steps_in(_SHORTEST_SIDE), max(steps // 4, 1))
    splits = np.arange(shortest, steps - shortest + 1)
    later, later_time = counts.cumsum()[splits - 1], exposure.cumsum()[splits - 1]
    earlier, earlier_time = counts.sum() - later, exposure.sum() - later_time
    evidence = _evidence_of_change(later, later_time, earlier, earlier_time) / dispersion
    if evidence.max(initial=0) >= _CLEAR:
        best = evidence.argmax()
        change = history.snapped(history.now - splits[best] * step)
        fell = later[best] / later_time[best] < earlier[best] / earlier_time[best]
        stretches = _stretch(history, change, history.now), _stretch(history, start, change)
        return Trend("falling" if fell else "rising", *stretches)

    window = _stretch(history, history.snapped(start), history.now)
    # With enough failures, a change worth saying between the two halves would have shown.
    error = 2 * np.sqrt(dispersion / (counts.sum() + 0.5))
    is_flat = len(splits) > 0 and error < np.log(WORTH_SAYING)
    years = _earlier_years(history, window.start)
    unlike = next((year for year in years if _differ(year, window, dispersion)), None)
    return Trend("flat" if is_flat else "unknown", window, unlike)


def _stretch(history: History, start: float, stop: float) -> Stretch:
    return Stretch(start, stop, float(history.total(stop) - history.total(start)) / (stop - start))


def _dispersion(counts: Floats, exposure: Floats, week: int) -> float:
    """Variance over mean of weekly counts. Neighbours are compared, so a change adds little."""
    squares, by_chance = neighbour_scatter(block_sums(counts, week), block_sums(exposure, week))
    return max(float((squares.sum() + 2) / (by_chance.sum() + 2)), 1.0)


def _evidence_of_change(one: Floats, one_time: Floats, other: Floats, other_time: Floats) -> Floats:
    """Twice the log likelihood ratio of two Poisson rates to one. 0 for a small change."""
    one_rate, other_rate = (one + 1e-9) / one_time, (other + 1e-9) / other_time
    common = (one + other + 2e-9) / (one_time + other_time)
    ratio = one * np.log(one_rate / common) + other * np.log(other_rate / common)
    return np.where(np.abs(np.log(one_rate / other_rate)) > np.log(WORTH_SAYING), 2 * ratio, 0.0)


def _differ(one: Stretch, other: Stretch, dispersion: float) -> bool:
    lengths = np.array([one.stop - one.start, other.stop - other.start])
    counts = lengths * (one.rate, other.rate)
    evidence = _evidence_of_change(counts[0], lengths[0], counts[1], lengths[1])
    return bool(evidence >= _CLEAR * dispersion)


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
