"""All of an outlook that the horizon, the confidence and the targets leave unchanged."""

from collections.abc import Sequence
from functools import cached_property

from domain.contract import Context
from domain.data import FailureLog, known_at
from domain.outlook.backlog.open_bugs import OpenBugs
from domain.outlook.backlog.tickets import tickets_of
from domain.outlook.field.field_forecast import in_the_field, is_recent
from domain.outlook.field.windows import seen_windows
from domain.outlook.futures import Draws, Futures
from domain.outlook.predictor import Future, predict
from domain.outlook.record.oddities import Oddities, oddities_of
from domain.outlook.record.subject import Subject, subject_of
from domain.outlook.record.work_week import WeeklyFutures, work_week
from domain.outlook.track_record import TrackRecord


class Prospect:
    """Each part is worked out when it is first asked for, and then kept."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.week = work_week(subject)
        self.own, self.futures = self._made_at(subject.now)  # `own` is from these failures alone
        self.record = TrackRecord(subject, lambda time: self._made_at(time)[1])
        self._after_quiet: dict[float, Futures] = {}

    @cached_property
    def learned_from(self) -> int:
        """How many other releases the futures rest on."""
        subject = self.subject
        return seen_windows(subject, subject.now).others if is_recent(subject, subject.now) else 0

    @cached_property
    def jumps(self) -> list[tuple[float, float, float]]:
        """In order: the time on the whole log's axis, the rate before, and the rate after."""
        week, start = self.week, self.subject.start
        return [
            (start + float(week.time(time) if week else time), before, after)
            for time, before, after in sorted(self.own.jumps)
        ]

    @cached_property
    def remaining(self) -> Draws:
        return self.futures.failures(float("inf"))

    @cached_property
    def backlog(self) -> OpenBugs | None:
        tickets = tickets_of(self.subject)
        return OpenBugs(tickets, self.futures) if tickets else None

    @cached_property
    def oddities(self) -> Oddities:
        return oddities_of(self.subject)

    def after_quiet(self, wait: float) -> Futures:
        """The futures as they would be after this long with no failure."""
        if wait not in self._after_quiet:
            self._after_quiet[wait] = self._made_at(self.subject.now + wait)[1]
        return self._after_quiet[wait]

    def _made_at(self, time: float) -> tuple[Future, Futures]:
        log, week = self.subject.log_at(time), self.week
        own = predict(week.in_working_time(log) if week else log)
        timed = WeeklyFutures(own, week, log.end) if week else own
        return own, in_the_field(timed, self.subject, time, jumps=own.jumps)


def prospect_of(
    log: FailureLog,
    context: Context,
    until: float | None = None,
    release: str = "",
    dates: Sequence[tuple[str, float]] = (),
) -> Prospect:
    def make() -> Prospect:
        known = log if until is None else known_at(log, until)
        return Prospect(subject_of(known, release, dates, context.time_unit))

    key = ("outlook", log, until, release, tuple(dates), context.time_unit)
    return context.memo.get(key, make)
