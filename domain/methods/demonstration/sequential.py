"""Wald's sequential test: the two lines of Musa's chart, and the first that a test crosses."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate
from typing import NamedTuple

from domain.core.data import FailureLog
from domain.methods.demonstration.measures import TestMeasure


class Ruling(StrEnum):
    ACCEPT = "accept"
    CONTINUE = "continue"
    REJECT = "reject"


class Decision(NamedTuple):
    ruling: Ruling
    length: float  # of the test, when it was decided or so far
    failures: int


@dataclass(frozen=True)
class WaldLines:
    """Both risks are `risk`: of accepting the goal's quality, and of rejecting the better one."""

    measure: TestMeasure
    per_failure: float
    per_unit: float
    margin: float

    @staticmethod
    def of(measure: TestMeasure, goal: float, ratio: float, risk: float) -> "WaldLines":
        return WaldLines(measure, *measure.weights(goal, ratio), math.log((1 - risk) / risk))

    def accept_from(self, failures: int) -> float:
        length = (failures * self.per_failure + self.margin) / self.per_unit
        return self.measure.reachable(length, "up")

    def reject_until(self, failures: int) -> float | None:
        """`None` where so few failures never reject."""
        length = (failures * self.per_failure - self.margin) / self.per_unit
        last = self.measure.reachable(length, "down")
        if last < self.measure.shortest(failures):
            return None
        return last

    def failures_at(self, length: float) -> tuple[float, float]:
        """Where the accept line and the reject line stand."""
        middle = length * self.per_unit
        return (middle - self.margin) / self.per_failure, (middle + self.margin) / self.per_failure

    def failures_to_reject(self, length: float, failures: int) -> int:
        """How many more it takes, if they come at once."""
        short = (self.failures_at(length)[1] - failures) * self.per_failure
        each = self.per_failure - self.per_unit * self.measure.shortest(1)
        return max(math.ceil(short / each), 1)

    def decide(self, length: float, failures: int) -> Decision:
        """From the totals alone."""
        if length >= self.accept_from(failures):
            return Decision(Ruling.ACCEPT, length, failures)
        until = self.reject_until(failures)
        if until is not None and length <= until:
            return Decision(Ruling.REJECT, length, failures)
        return Decision(Ruling.CONTINUE, length, failures)

    def follow(self, log: FailureLog) -> Decision:
        """The first line crossed decides, whatever came after."""
        for time, failures in checkpoints(log):
            decision = self.decide(time, failures)
            if decision.ruling is Ruling.ACCEPT and _timed(log).kind == "times":
                return decision._replace(length=self.accept_from(failures))
            if decision.ruling is not Ruling.CONTINUE:
                return decision
        return Decision(Ruling.CONTINUE, log.end, log.failures)


def checkpoints(log: FailureLog) -> Iterator[tuple[float, int]]:
    """Times, and the failures by then. Counts do not say what happened within a period."""
    log = _timed(log)
    if log.kind == "counts":
        yield from zip(log.ends, accumulate(log.counts), strict=True)
        return
    for before, time in enumerate(log.times):
        yield math.nextafter(time, 0), before
        yield time, before + 1
    yield log.end, log.failures


def _timed(log: FailureLog) -> FailureLog:
    """The single failures, where counts were made from them."""
    if log.kind == "times" or log.bugs is None:
        return log
    if (log.bugs.failures, log.bugs.end) == (log.failures, log.end):
        return log.bugs
    return log
