"""A clock that runs slowly over Christmas and New Year, so that they do not read as a lull."""

from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, datetime

import numpy as np

from domain.core.timescale import Calendar
from domain.forecast.calendar_paths import Clock, EvenClock
from domain.forecast.history import History
from domain.forecast.work_week import WorkWeek
from domain.numerics.arrays import Floats
from domain.numerics.binning import usual_period

_FIRST_DAY, _DAY_AFTER = 23, 4  # of December, and of January
_YEARS = 10  # back and ahead
_AROUND = 42  # days on each side, which show the usual rate of that winter
_LONGEST_PERIOD = 14  # days: longer periods hide the dip

# The pace of other projects in those days. Those that rest at weekends rest more then too.
_USUAL_PACE, _USUAL_PACE_WITH_WEEKENDS = 0.6, 0.4
_PRIOR_YEARS = 1.5  # that pace counts for as much as so many busy years of the log's own
_CHANCE_OF_NO_DIP = 0.2  # before the log has shown a year of its own
_BUSY_YEAR = 10  # failures expected in those days: a year with so many counts for half


@dataclass(frozen=True, eq=False)
class YearEnd:
    week: Clock
    pace: float  # in the dip, as a share of the usual
    chance_of_no_dip: float  # not every team has these holidays
    own_years: int  # those of the log that it was learned from
    dips: Floats  # the start and the end of each

    def work(self, time: Floats | float) -> Floats:
        work = self.week.work(time)
        edges, lost = self._lost_by_edge()
        return np.asarray(work - np.interp(work, edges, lost))

    def time(self, work: Floats | float) -> Floats:
        edges, lost = self._lost_by_edge()
        return self.week.time(work + np.interp(work, edges - lost, lost))

    def overlaps(self, start: float, stop: float) -> bool:
        return bool(np.any((self.dips[:, 0] < stop) & (self.dips[:, 1] > start)))

    def _lost_by_edge(self) -> tuple[Floats, Floats]:
        """The edges of the dips on the week's clock, and the working time lost by each."""
        edges = self.week.work(self.dips)
        lost_in_each = (1 - self.pace) * (edges - edges[:, :1])
        return edges.ravel(), np.cumsum(lost_in_each.ravel())


def year_end(history: History, week: WorkWeek | None) -> YearEnd | None:
    """`None` where the log cannot place those days."""
    calendar = history.whole.calendar
    if not calendar or usual_period(history.log) > _LONGEST_PERIOD * history.one_day:
        return None
    this_year = calendar.moment(history.now).year
    if not MINYEAR + _YEARS <= this_year <= MAXYEAR - _YEARS:
        return None
    years = range(this_year - _YEARS, this_year + _YEARS)
    dips = np.array([_dip(calendar, year) for year in years]) - history.start
    clock = week or EvenClock()
    seen, usual = _seen_and_usual(history, clock, dips)
    prior = _USUAL_PACE_WITH_WEEKENDS if week else _USUAL_PACE
    weights = usual / (usual + _BUSY_YEAR)
    years_in_all = float(weights.sum()) + _PRIOR_YEARS
    pace = (float(weights @ (seen / usual)) + _PRIOR_YEARS * prior) / years_in_all
    no_dip = _CHANCE_OF_NO_DIP * _PRIOR_YEARS / years_in_all
    return YearEnd(clock, min(pace, 1.0), no_dip, len(seen), dips)


def _dip(calendar: Calendar, year: int) -> tuple[float, float]:
    first, after = datetime(year, 12, _FIRST_DAY), datetime(year + 1, 1, _DAY_AFTER)
    return calendar.time(first), calendar.time(after)


def _seen_and_usual(history: History, week: Clock, dips: Floats) -> tuple[Floats, Floats]:
    """The failures of each dip that the log covers, and as many as the weeks around it suggest."""
    around = _AROUND * history.one_day
    starts, stops = dips[(dips[:, 0] > 0) & (dips[:, 1] < history.age)].T
    edges = np.array([starts - around, starts, stops, stops + around]).clip(0, history.age)
    before, seen, after = np.diff(history.total(history.start + edges), axis=0)
    time_before, time_within, time_after = np.diff(week.work(edges), axis=0)
    usual = (before + after) / (time_before + time_after) * time_within
    return seen[usual > 0], usual[usual > 0]
