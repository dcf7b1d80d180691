"""All of an outlook that the horizon, the confidence and the targets leave unchanged."""

from collections.abc import Sequence
from functools import cached_property

from domain.contract import Context
from domain.data import FailureLog, known_at
from domain.outlook.backlog.open_bugs import OpenBugs
from domain.outlook.backlog.tickets import tickets_of
from domain.outlook.futures import Draws, Futures
from domain.outlook.oddities import Oddities, oddities_of
from domain.outlook.predictor import Future, predict
from domain.outlook.subject import Subject, subject_of
from domain.outlook.track_record import TrackRecord


class Prospect:
    """Each part is worked out when it is first asked for, and then kept."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.own: Future = predict(subject.log)  # from these failures alone
        self.futures = self._informed(self.own, subject.now)
        self.record = TrackRecord(subject, self._futures_at)
        self.learned_from = 0
        self._after_quiet: dict[float, Futures] = {}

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
            self._after_quiet[wait] = self._futures_at(self.subject.now + wait)
        return self._after_quiet[wait]

    def _futures_at(self, time: float) -> Futures:
        return self._informed(predict(self.subject.log_at(time)), time)

    def _informed(self, own: Future, time: float) -> Futures:
        return own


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
