"""What a failure rate with known parameters shows: the rate, MTTF and failures at a time."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from domain.core.contract import (
    Arguments,
    Condition,
    Context,
    UsualRequirement,
)
from domain.core.digits import as_decimal, number
from domain.core.plots import Mark, Plot
from domain.core.result import Result, Tone
from domain.core.value import Value
from domain.inputs.shared import read_target
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.intervals.search.budget import SearchEffort
from domain.intervals.search.crossing import FallingFormula
from domain.presenting.formulas.estimate import Estimate
from domain.presenting.formulas.target import time_to_target
from domain.presenting.formulas.values import range_text, reciprocal
from domain.presenting.presenter import News
from domain.presenting.sentences import testing_needed

RATE_REQUIREMENTS = (
    UsualRequirement("A failure rate of at most {}", "intensity <= {}"),
    UsualRequirement("At least {} between failures", "mttf >= {}"),
)

_SMALLEST_LIMIT = 1e-300


@dataclass(frozen=True)
class RateCurve:
    """How failures run over time. Each formula takes the parameters in order, and then the time."""

    parameters: Sequence[tuple[str, Interval]]
    scale: Interval  # a time over which the intensity changes markedly
    intensity: Formula
    failures: Formula | None = None
    published: Formula | None = None  # the intensity as printed, where it had to be rearranged
    ceiling: Formula | None = None  # the highest intensity from a time on, where it can rise
    floor: Interval | None = None  # an intensity that is approached and never reached
    labels: Mapping[str, str] = field(default_factory=dict)  # as `Estimate.labels`

    def result(self, arguments: Arguments, context: Context) -> Result:
        time, target = arguments["t"], read_target(arguments)
        rate = self._estimate(self.intensity, time, relative=True)
        intensity = rate.value("intensity", "Failure rate", context.per_unit, headline=True)
        mttf = replace(reciprocal(intensity, "mttf", "MTTF"), unit=context.unit, headline=True)
        values = [intensity, replace(mttf, says=_in_words(mttf, context))]
        wait = None
        if target:
            wait = time_to_target(self._ceiling(), target, context)
            values.insert(0, wait)
        if self.failures and not context.headlines_only:
            values.append(self._estimate(self.failures, time).value("failures", "Failures by then"))
        news = _news(wait, time)
        result = Result(
            tuple(values),
            summary=tuple(value.says for value in values if value.says),
            plots=tuple(self._plots(time, target, wait, context)) if context.plots else (),
            tone=news.tone,
            badge=news.badge,
        )
        return rate.explained(result, intensity, context, self.published)

    def testing_needed(self, target: Interval, time: Interval, context: Context) -> str:
        """A sentence on the time that brings the whole range of the rate down to the target."""
        if self._ceiling().earliest(target) == math.inf:
            return "No amount of testing would meet it."
        total = self._ceiling().latest(target)
        if not time.lo < total < math.inf:
            return ""
        return testing_needed(total, total - float(time.lo), context.unit)

    @property
    def _time_scale(self) -> float:
        return min(max(float(self.scale.centre), 1e-290), 1e290)

    def _estimate(self, formula: Formula, time: Interval, relative: bool = False) -> Estimate:
        inputs = [*self.parameters, ("t", time)]
        effort = SearchEffort(operations=4 * len(inputs), relative=relative)
        return Estimate(formula, inputs, effort, labels=self.labels)

    def _ceiling(self) -> FallingFormula:
        highest = self._estimate(self.ceiling or self.intensity, Interval(0), relative=True)
        parameters = [interval for _, interval in self.parameters]
        return FallingFormula(
            highest.formula, parameters, self._time_scale, highest.effort, self.floor
        )

    def _plots(
        self, time: Interval, target: Interval | None, wait: Value | None, context: Context
    ) -> Iterator[Plot]:
        end = 2 * float(time.centre) or 3 * self._time_scale
        then = Mark("time", "x", float(time.centre))
        marks = [then]
        if target and wait and wait.ends:
            end = max([end, *(1.2 * x for x in wait.ends if x < math.inf)])
            marks.append(Mark("target", "y", float(target.centre)))
        sweep = len(self.parameters), 0, end
        rate = self._estimate(self.intensity, time, relative=True)
        plot = rate.plot("Rate", (context.unit, f"failures {context.per_unit}"), *sweep)
        yield replace(plot, name="intensity", marks=tuple(marks))
        if self.failures:
            found = self._estimate(self.failures, time)
            yield replace(found.plot("Failures", (context.unit, "failures"), *sweep), marks=(then,))


def by_testing(
    rate_curve: Callable[[Arguments], RateCurve],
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
        return rate_curve(arguments).testing_needed(target, arguments["t"], context)

    return settle


def _news(wait: Value | None, time: Interval) -> News:
    if wait is None or wait.ends is None:
        return News()
    earliest, surely = wait.ends
    if earliest == math.inf:
        return News(Tone.BAD, "out of reach")
    if surely <= time.lo:
        return News(Tone.GOOD, "on target")
    return News(Tone.UNSURE, "keep testing")


def _in_words(mttf: Value, context: Context) -> str:
    if mttf.low == math.inf:
        return "At this time the model expects no failures."
    if mttf.high == math.inf:
        least = number(mttf.low, 3, "down")
        return f"At least {least} {context.unit} pass between failures on average."
    return f"A failure every {range_text(mttf)} {context.unit} on average."
