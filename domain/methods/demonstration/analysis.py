"""One demonstration test as the inputs give it: what it must show, and how far it has got."""

from dataclasses import dataclass
from functools import cached_property

from domain.core.contract import Arguments, Context
from domain.core.data import FailureData, FailureLog, known_at
from domain.core.errors import InputError
from domain.core.memo import Memo
from domain.methods.demonstration.measures import ByRuns, ByTime, TestMeasure
from domain.methods.demonstration.sequential import Decision, Ruling, WaldLines
from domain.numerics.exact_bounds import complement


@dataclass(frozen=True)
class Analysis:
    """It has a goal, a length, or both."""

    measure: TestMeasure
    goal: float | None  # the least acceptable quality
    length: float | None  # so far; `None` while it is only planned
    failures: int  # so far, or allowed
    confidence: float
    ratio: float
    log: FailureLog | None
    memo: Memo

    @cached_property
    def risk(self) -> float:
        return float(complement(self.confidence))

    @cached_property
    def lines(self) -> WaldLines | None:
        if self.goal is None:
            return None
        return WaldLines.of(self.measure, self.goal, self.ratio, self.risk)

    @cached_property
    def decision(self) -> Decision | None:
        lines, log = self.lines, self.log
        if lines is None or self.length is None:
            return None
        if log is None:
            return lines.decide(self.length, self.failures)
        key = "decision", log, self.goal, self.ratio, self.risk
        return self.memo.get(key, lambda: lines.follow(log))

    @cached_property
    def bounds(self) -> tuple[float, float]:
        return self.measure.bounds(self.length or 0, self.failures, self.risk)

    @property
    def is_overturned(self) -> bool:
        """Was it accepted, while its log as a whole would be rejected?"""
        if not (self.log and self.lines and self.decision):
            return False
        latest = self.lines.decide(self.log.end, self.log.failures)
        return (self.decision.ruling, latest.ruling) == (Ruling.ACCEPT, Ruling.REJECT)

    @property
    def unsteadiness(self) -> str | None:
        """How the rate of its log changes, if it does."""
        log = self.log
        if log is None:
            return None
        from domain.methods.demonstration.steadiness import unsteadiness  # loads numpy

        return self.memo.get(("unsteadiness", log), lambda: unsteadiness(log))

    @property
    def still_to_run(self) -> float:
        """With no further failure, until the sequential test accepts."""
        assert self.lines and self.decision
        return self.lines.accept_from(self.decision.failures) - self.decision.length

    def plan(self, allowed: int) -> tuple[float, float]:
        """The length of a test fixed beforehand, and the chance that a good build passes it."""
        assert self.goal is not None
        length = self.measure.needed(self.goal, allowed, self.risk)
        good = self.measure.better(self.goal, self.ratio)
        return length, self.measure.pass_chance(good, length, allowed)


def analyse(arguments: Arguments, context: Context) -> Analysis:
    data = arguments["data"]
    measure = _measure(arguments)
    goal, length = arguments[measure.quality], arguments[measure.length]
    failures, log = arguments["failures"] or 0, None
    if data is not None:
        for name in (measure.length, "failures"):
            if arguments[name] is not None:
                raise InputError("the data set gives this: clear it, or drop the data", name)
        length, failures, log = _record(data, arguments["until"], context.memo)
    if log is None and arguments["until"] is not None:
        raise InputError("cuts a failure log short, but there is none", "until")
    if goal is None and length is None:
        raise InputError("missing: give the MTTF to show, or the time that it has run", "mttf")
    if length is not None and length < measure.shortest(failures):
        raise InputError(f"cannot be more than the {length} runs", "failures")
    settings = arguments["confidence"], arguments["ratio"]
    return Analysis(measure, goal, length, failures, *settings, log, context.memo)


def _measure(arguments: Arguments) -> TestMeasure:
    data = arguments["data"]
    timed = [name for name in ("mttf", "time") if arguments[name] is not None]
    counted = [name for name in ("reliability", "runs") if arguments[name] is not None]
    if data is not None and data.kind == "stages":
        if timed:
            raise InputError("the data are pass/fail runs: give Reliability instead", timed[0])
        return ByRuns()
    if counted and data is not None:
        raise InputError("is for pass/fail runs, but the data are a failure log", counted[0])
    if counted and timed:
        raise InputError("is for pass/fail runs: clear MTTF to show and Time run", counted[0])
    if counted:
        return ByRuns()
    return ByTime()


def _record(
    data: FailureData, until: float | None, memo: Memo
) -> tuple[float, int, FailureLog | None]:
    if data.kind == "stages":  # the earlier ones tested other builds
        return data.tests[-1], data.failed[-1], None
    log = data
    if until:
        log = memo.get(("known at", data, until), lambda: known_at(data, until))
    if not log.end:
        raise InputError("the log covers no time: say when the test ended", "data")
    return log.end, log.failures, log
