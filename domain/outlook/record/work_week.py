"""A weekly rhythm, and a clock that runs slowly at weekends so that they do not read as a lull."""

from dataclasses import dataclass

import numpy as np

from domain.data import FailureCounts, FailureLog, FailureTimes
from domain.outlook.futures import Draws, Futures
from domain.outlook.record.subject import Subject
from domain.outlook.round_times import usual_period

_DAYS = np.arange(8.0)
_WEEKENDS = ((5, 6), (4, 5))  # Saturday and Sunday, or Friday and Saturday
_SHORTEST, _LONGEST = 12, 100_000  # days
_QUIET = 0.5  # of an average day
_CLEAR = 2.5  # standard deviations


@dataclass(frozen=True, eq=False)
class WorkWeek:
    """Both clocks count from the start of the subject's log, and agree after every whole week."""

    day: float  # in the log's unit
    phase: float  # days from Monday 00:00 to the start
    worked: Draws  # by each midnight of the week, in days

    def work(self, time: Draws | float) -> Draws:
        days = _through(self.phase + time / self.day, _DAYS, self.worked)
        return (days - np.interp(self.phase, _DAYS, self.worked)) * self.day

    def time(self, work: Draws | float) -> Draws:
        days = np.interp(self.phase, _DAYS, self.worked) + work / self.day
        return (_through(days, self.worked, _DAYS) - self.phase) * self.day

    def in_working_time(self, log: FailureLog) -> FailureLog:
        if log.kind == "counts":
            return FailureCounts(self.work(np.array(log.ends)), log.counts)
        times = np.maximum.accumulate(np.maximum(self.work(np.array((*log.times, log.end))), 0))
        return FailureTimes(times[:-1], times[-1])


@dataclass(frozen=True, eq=False)
class WeeklyFutures:
    """Futures in working time, asked in calendar time. A rate is the mean over a week."""

    working: Futures
    week: WorkWeek
    age: float

    def failures(self, horizon: float) -> Draws:
        return self.working.failures(self._work(horizon))

    def expected(self, horizon: float) -> Draws:
        return self.working.expected(self._work(horizon))

    def rate(self, ahead: float = 0.0) -> Draws:
        return self.working.rate(self._work(ahead))

    def time_to_rate(self, target: float) -> Draws:
        waits = self.working.time_to_rate(target)
        later = np.maximum(self.week.time(self.week.work(self.age) + waits) - self.age, 0)
        return np.where(waits > 0, later, 0.0)

    def _work(self, ahead: float) -> float:
        return max(float(self.week.work(self.age + ahead) - self.week.work(self.age)), 0.0)


def work_week(subject: Subject) -> WorkWeek | None:
    """`None` unless weekends are clearly quieter than other days."""
    calendar, day = subject.whole.calendar, subject.one_day
    if not calendar or calendar.unit in ("months", "quarters", "years"):
        return None
    if usual_period(subject.log) > 1.001 * day or not _SHORTEST <= subject.age / day <= _LONGEST:
        return None
    start = calendar.moment(subject.start)
    phase = start.weekday() + (start.hour + start.minute / 60) / 24
    days = np.arange(np.ceil(phase), np.floor(phase + subject.age / day + 1e-6) + 1)
    counts = np.diff(subject.total(subject.start + (days - phase) * day))
    counts = np.minimum(counts, max(np.quantile(counts, 0.9), 1))  # one bulk entry is no rhythm
    offs = [np.isin(days[:-1] % 7, weekend) for weekend in _WEEKENDS]
    which = int(np.argmin([counts[off].mean() for off in offs]))
    seen, usual = counts[offs[which]].sum(), counts.mean() * offs[which].sum()
    if seen >= min(_QUIET * usual, usual - _CLEAR * np.sqrt(usual)):
        return None
    quiet = max((seen + 0.5) / (usual + 0.5), 0.01)
    paces = np.where(np.isin(_DAYS[:-1], _WEEKENDS[which]), quiet, (7 - 2 * quiet) / 5)
    return WorkWeek(day, phase, np.concatenate(([0.0], np.cumsum(paces))))


def _through(days: Draws | float, own: Draws, other: Draws) -> Draws:
    """From one clock to the other, in days since a Monday. Infinity stays so."""
    within = np.where(np.isfinite(days), days, 0.0) % 7
    return np.asarray(days - within + np.interp(within, own, other))
