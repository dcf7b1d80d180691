"""The answer of a model of time: failure rate, MTTF and failures at a time, and their curves."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from domain.core.contract import (
    NOT_NEGATIVE,
    Arguments,
    Condition,
    Context,
    Input,
    Kind,
    UsualRequirement,
)
from domain.core.digits import as_decimal, number
from domain.core.plots import Mark, Plot
from domain.core.result import Result, Tone
from domain.core.timescale import Measure
from domain.core.value import Value
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.intervals.search.budget import SearchEffort
from domain.presenting.formulas.estimate import Estimate
from domain.presenting.formulas.target import read_target, time_to_target
from domain.presenting.formulas.values import finished, reciprocal, span

RATE_REQUIREMENTS = (
    UsualRequirement("A failure rate of at most {}", "intensity <= {}"),
    UsualRequirement("At least {} between failures", "mttf >= {}"),
)

_SMALLEST_LIMIT = 1e-300


def time_input(example: str) -> Input:
    meaning = "testing time at which to estimate, such as 200 or 3 weeks"
    return Input("t", "Time", meaning, Kind.RANGE, NOT_NEGATIVE, example, measure=Measure.DURATION)


@dataclass(frozen=True)
class Course:
    """How failures run over time. Each formula takes the parameters in order, and then the time."""

    parameters: Sequence[tuple[str, Interval]]
    scale: Interval  # a time over which the intensity changes markedly
    intensity: Formula
    failures: Formula | None = None
    published: Formula | None = None  # the intensity as printed, where it had to be rearranged
    ceiling: Formula | None = None  # the highest intensity from a time on, where it can rise
    floor: Interval | None = None  # an intensity that is approached and never reached
    labels: Mapping[str, str] = field(default_factory=dict)  # as `Estimate.labels`

    def answer(self, arguments: Arguments, context: Context) -> Result:
        time, target = arguments["t"], read_target(arguments)
        rate = self._estimate(self.intensity, time, relative=True)
        intensity = rate.value("intensity", "Failure rate", context.per_unit, headline=True)
        mttf = replace(reciprocal(intensity, "mttf", "MTTF"), unit=context.unit, headline=True)
        wait = self._wait(target, time, context) if target else None
        values = [*filter(None, [wait]), intensity, replace(mttf, says=_in_words(mttf, context))]
        if self.failures and not context.headlines_only:
            values.append(self._estimate(self.failures, time).value("failures", "Failures by then"))
        tables, bars = rate.drivers(intensity) if context.tables else ((), ())
        methods = replace(rate, formula=self.published or self.intensity).methods(intensity)
        curves = self._curves(time, target, wait, context) if context.plots else ()
        tone, badge = _news(wait, time)
        summary = tuple(value.says for value in values if value.says)
        shown = (*tables, methods), (*curves, *bars)
        return finished(Result(tuple(values), summary, *shown, tone=tone, badge=badge))

    def testing_needed(self, target: Interval, time: Interval, context: Context) -> str:
        """A sentence on the time that brings the whole range of the rate down to the target."""
        wait = self._wait(target, time, context)
        assert wait.high is not None
        if wait.low == math.inf:
            return "No amount of testing would meet it."
        if not time.lo < wait.high < math.inf:
            return ""
        whole, more = (number(x, rounding="up") for x in (wait.high, wait.high - float(time.lo)))
        return f"Testing for {whole} {context.unit} in all, or {more} more, would settle it."

    @property
    def _span(self) -> float:
        return min(max(float(self.scale.centre), 1e-290), 1e290)

    def _estimate(self, formula: Formula, time: Interval, relative: bool = False) -> Estimate:
        inputs = [*self.parameters, ("t", time)]
        effort = SearchEffort(operations=4 * len(inputs), relative=relative)
        return Estimate(formula, inputs, effort, labels=self.labels)

    def _wait(self, target: Interval, time: Interval, context: Context) -> Value:
        ceiling = self._estimate(self.ceiling or self.intensity, time, relative=True)
        return time_to_target(ceiling, target, self._span, self.floor, context)[0]

    def _curves(
        self, time: Interval, target: Interval | None, wait: Value | None, context: Context
    ) -> Iterator[Plot]:
        waits = (1.2 * x for x in (wait and wait.ends) or () if x < math.inf)
        sweep = len(self.parameters), 0, max([2 * float(time.centre) or 3 * self._span, *waits])
        then = Mark("time", "x", float(time.centre))
        goal = (Mark("target", "y", float(target.centre)),) if target else ()
        rate = self._estimate(self.intensity, time, relative=True)
        plot = rate.plot("Rate", (context.unit, f"failures {context.per_unit}"), *sweep)
        yield replace(plot, name="intensity", marks=(then, *goal))
        if self.failures:
            found = self._estimate(self.failures, time)
            yield replace(found.plot("Failures", (context.unit, "failures"), *sweep), marks=(then,))


def by_testing(
    course: Callable[[Arguments], Course],
) -> Callable[[Arguments, Context, Condition], str]:
    """A `Model.settle` for limits on the rate and the MTTF."""

    def settle(arguments: Arguments, context: Context, condition: Condition) -> str:
        asked = condition.name, condition.at_most
        if asked not in (("intensity", True), ("mttf", False)) or condition.limit is None:
            return ""
        if not _SMALLEST_LIMIT < condition.limit < 1 / _SMALLEST_LIMIT:
            return ""
        limit = Interval(as_decimal(condition.limit))
        target = limit if condition.at_most else 1 / limit
        return course(arguments).testing_needed(target, arguments["t"], context)

    return settle


def _news(wait: Value | None, time: Interval) -> tuple[Tone, str]:
    if wait is None or wait.ends is None:
        return Tone.PLAIN, ""
    earliest, surely = wait.ends
    if earliest == math.inf:
        return Tone.BAD, "out of reach"
    return (Tone.GOOD, "on target") if surely <= time.lo else (Tone.UNSURE, "keep testing")


def _in_words(mttf: Value, context: Context) -> str:
    if mttf.low == math.inf:
        return "At this time the model expects no failures."
    if mttf.high == math.inf:
        least = number(mttf.low, 3, "down")
        return f"At least {least} {context.unit} pass between failures on average."
    return f"A failure every {span(mttf)} {context.unit} on average."
