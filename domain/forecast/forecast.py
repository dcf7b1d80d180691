"""All of an outlook that the horizon, the confidence and the targets leave unchanged."""

from collections.abc import Sequence
from functools import cached_property

from domain.core.contract import Context
from domain.core.data import FailureLog, known_at
from domain.forecast.anomalies import Anomalies, anomalies_of
from domain.forecast.backlog.lifetimes import lifetimes_of
from domain.forecast.backlog.open_bugs import OpenBugs
from domain.forecast.backtest import Backtest
from domain.forecast.field.prediction import in_the_field, is_recent
from domain.forecast.field.windows import seen_windows
from domain.forecast.history import History, history_of
from domain.forecast.predictor import Future, predict
from domain.forecast.sample_paths import SamplePaths
from domain.forecast.work_week import CalendarPaths, work_week
from domain.numerics.arrays import Floats


class Forecast:
    """Each part is worked out when it is first asked for, and then kept."""

    def __init__(self, history: History) -> None:
        self.history = history
        self.week = work_week(history)
        self.own, self.paths = self._made_at(history.now)  # `own` is from these failures alone
        self.record = Backtest(history, lambda time: self._made_at(time)[1])
        self._after_quiet: dict[float, SamplePaths] = {}

    @cached_property
    def learned_from(self) -> int:
        """How many other releases the futures rest on."""
        history = self.history
        return seen_windows(history, history.now).others if is_recent(history, history.now) else 0

    @cached_property
    def jumps(self) -> list[tuple[float, float, float]]:
        """In order: the time on the whole log's axis, the rate before, and the rate after."""
        week, start = self.week, self.history.start
        return [
            (start + float(week.time(time) if week else time), before, after)
            for time, before, after in sorted(self.own.jumps)
        ]

    @cached_property
    def remaining(self) -> Floats:
        return self.paths.failures(float("inf"))

    @cached_property
    def backlog(self) -> OpenBugs | None:
        lifetimes = lifetimes_of(self.history)
        return OpenBugs(lifetimes, self.paths) if lifetimes else None

    @cached_property
    def anomalies(self) -> Anomalies:
        return anomalies_of(self.history)

    def after_quiet(self, wait: float) -> SamplePaths:
        """The futures as they would be after this long with no failure."""
        if wait not in self._after_quiet:
            self._after_quiet[wait] = self._made_at(self.history.now + wait)[1]
        return self._after_quiet[wait]

    def _made_at(self, time: float) -> tuple[Future, SamplePaths]:
        log, week = self.history.log_at(time), self.week
        own = predict(week.in_working_time(log) if week else log)
        timed = CalendarPaths(own, week, log.end) if week else own
        return own, in_the_field(timed, self.history, time, jumps=own.jumps)


def forecast_of(
    log: FailureLog,
    context: Context,
    until: float | None = None,
    release: str = "",
    dates: Sequence[tuple[str, float]] = (),
) -> Forecast:
    def make() -> Forecast:
        known = log if until is None else known_at(log, until)
        return Forecast(history_of(known, release, dates, context.time_unit))

    key = ("outlook", log, until, release, tuple(dates), context.time_unit)
    return context.memo.get(key, make)
