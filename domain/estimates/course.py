"""The answer of a model of time: intensity, MTTF and failures at a time, and their curves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from domain.contract import NOT_NEGATIVE, Arguments, Context, Input, Kind
from domain.estimates.estimate import Estimate
from domain.estimates.target import read_target, time_to_target
from domain.estimates.values import finished, reciprocal, span
from domain.intervals.interval import Interval
from domain.intervals.number import Formula
from domain.intervals.search.budget import SearchEffort
from domain.plots import Bars, Plot
from domain.printing import number
from domain.result import Result, Table, Value


def time_input(example: str) -> Input:
    meaning = "testing time at which to estimate"
    return Input("t", "Time", meaning, Kind.RANGE, NOT_NEGATIVE, example)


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

    def answer(self, arguments: Arguments, context: Context) -> Result:
        time: Interval = arguments["t"]
        inputs = [*self.parameters, ("t", time)]
        effort = SearchEffort(operations=4 * len(inputs))
        rate = Estimate(self.intensity, inputs, replace(effort, relative=True))
        found = self.failures and Estimate(self.failures, inputs, effort)

        intensity = rate.value("intensity", "Intensity at t", context.per_unit, headline=True)
        mttf = replace(reciprocal(intensity, "mttf", "MTTF"), unit=context.unit, headline=True)
        values = [intensity, mttf]
        if found and not context.headlines_only:
            values.append(found.value("failures", "Failures by t"))
        summary = [_in_words(mttf, context)]
        scale = min(max(float(self.scale.centre), 1e-290), 1e290)
        reach = 2 * float(time.centre) or 3 * scale
        if target := read_target(arguments):
            ceiling = replace(rate, formula=self.ceiling or self.intensity)
            wait, words = time_to_target(ceiling, target, scale, self.floor, context)
            values.insert(2, wait)
            summary.insert(0, words)
            reach = max([reach, *(1.2 * x for x in (wait.low, wait.high) if x and x < math.inf)])

        tables: tuple[Table, ...] = ()
        plots: tuple[Plot | Bars, ...] = ()
        if context.tables:
            tables, plots = rate.drivers(intensity)
        methods = replace(rate, formula=self.published or self.intensity).methods(intensity)
        if context.plots:
            curves = [(rate, "Intensity", f"failures {context.per_unit}")]
            curves += [(found, "Failures", "failures")] if found else []
            plots = (
                *(
                    curve.plot(title, (context.unit, label), len(inputs) - 1, 0, reach)
                    for curve, title, label in curves
                ),
                *plots,
            )
        return finished(Result(tuple(values), tuple(summary), (methods, *tables), plots))


def _in_words(mttf: Value, context: Context) -> str:
    if mttf.low == math.inf:
        return "At this time the model expects no failures."
    if mttf.high == math.inf:
        least = number(mttf.low, 3, "down")
        return f"At least {least} {context.unit} pass between failures on average."
    return f"A failure every {span(mttf)} {context.unit} on average."
