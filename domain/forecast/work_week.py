"""A weekly rhythm, and a clock that runs slowly at weekends so that they do not read as a lull."""

from dataclasses import dataclass

import numpy as np

from domain.core.data import FailureCounts, FailureLog, FailureTimes
from domain.forecast.history import History
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period

_DAYS = np.arange(8.0)
_WEEKENDS = ((5, 6), (4, 5))  # Saturday and Sunday, or Friday and Saturday
_SHORTEST, _LONGEST = 12, 100_000  # days
# A weekend day must be quieter than both of these.
_QUIET = 0.5  # of an average day
_CLEAR = 2.5  # standard deviations under the average


@dataclass(frozen=True, eq=False)
class WorkWeek:
    """Both clocks count from the start of the history's log, and agree after every whole week."""

    day: float  # in the log's unit
    phase: float  # days from Monday 00:00 to the start
    worked: Floats  # by each midnight of the week, in days

    def work(self, time: Floats | float) -> Floats:
        days = _converted(self.phase + time / self.day, _DAYS, self.worked)
        return (days - np.interp(self.phase, _DAYS, self.worked)) * self.day

    def time(self, work: Floats | float) -> Floats:
        days = np.interp(self.phase, _DAYS, self.worked) + work / self.day
        return (_converted(days, self.worked, _DAYS) - self.phase) * self.day

    def in_working_time(self, log: FailureLog) -> FailureLog:
        if log.kind == "counts":
            return FailureCounts(self.work(np.array(log.ends)), log.counts)
        times = np.maximum.accumulate(np.maximum(self.work(np.array((*log.times, log.end))), 0))
        return FailureTimes(times[:-1], times[-1])


def work_week(history: History) -> WorkWeek | None:
    """`None` unless weekends are clearly quieter than other days."""
    calendar, day = history.whole.calendar, history.one_day
    if not calendar or calendar.unit in ("months", "quarters", "years"):
        return None
    if usual_period(history.log) > 1.001 * day or not _SHORTEST <= history.age / day <= _LONGEST:
        return None
    start = calendar.moment(history.start)
    phase = start.weekday() + (start.hour + start.minute / 60) / 24
    days = np.arange(np.ceil(phase), np.floor(phase + history.age / day + 1e-6) + 1)
    counts = np.diff(history.total(history.start + (days - phase) * day))
    counts = np.minimum(counts, max(np.quantile(counts, 0.9), 1))  # one bulk entry is no rhythm
    weekends = [np.isin(days[:-1] % 7, pair) for pair in _WEEKENDS]
    which = int(np.argmin([counts[weekend].mean() for weekend in weekends]))
    seen, usual = counts[weekends[which]].sum(), counts.mean() * weekends[which].sum()
    if seen >= min(_QUIET * usual, usual - _CLEAR * np.sqrt(usual)):
        return None
    quiet = max((seen + 0.5) / (usual + 0.5), 0.01)
    paces = np.where(np.isin(_DAYS[:-1], _WEEKENDS[which]), quiet, (7 - 2 * quiet) / 5)
    return WorkWeek(day, phase, np.concatenate(([0.0], np.cumsum(paces))))


def _converted(days: Floats | float, own: Floats, other: Floats) -> Floats:
    """From one clock to the other, in days since a Monday. Infinity stays so."""
    within = np.where(np.isfinite(days), days, 0.0) % 7
    return np.asarray(days - within + np.interp(within, own, other))
