"""The figures, tables and plots of the curve for ranges of F0 and A, beside the data if any."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.core.contract import Arguments, Context
from domain.core.data import FailureLog
from domain.core.digits import as_decimal, number
from domain.core.errors import InputError
from domain.core.plots import Mark, Plot
from domain.core.result import Column, Result
from domain.core.value import Value
from domain.intervals.interval import Interval
from domain.methods.dynamics import formulas
from domain.methods.dynamics.analysis import Questions
from domain.methods.dynamics.comparison import Comparison, Curves, kth_plot
from domain.methods.dynamics.deviations import deviations
from domain.methods.dynamics.fit import Observed
from domain.presenting.formulas.values import guaranteed


def questions_of(f0: Interval, a: Interval, arguments: Arguments, context: Context) -> Questions:
    log: FailureLog | None = arguments["data"]
    time: Interval = arguments["t"] or Interval(as_decimal(log.end) if log else 0)
    return Questions(f0, a, time, _step(a, arguments), context)


def curve_result(questions: Questions, arguments: Arguments, wait: Value | None) -> Result:
    """With no words yet. `wait` is the time to the target."""
    f0, a, step, context = questions.f0, questions.a, questions.step, questions.context
    log: FailureLog | None = arguments["data"]
    left, *at_time = questions.at_time()
    values = [
        left,
        replace(guaranteed("f0", "Initial defects", f0, Interval(f0.centre)), headline=True),
        replace(guaranteed("a", "Find rate", a, Interval(a.centre)), unit=context.per_unit),
        *([wait] if wait else []),
        *([questions.time_until(arguments["left"])] if arguments["left"] else []),
        *(questions.kth_times(arguments["k"]) if arguments["k"] else []),
    ]
    curves = Curves(float(f0.centre), float(a.centre), float(step.centre) if step else None)
    reach = min(max(float(questions.t.hi), 1.25 * log.end if log else 3 / curves.a), 1e308)
    counts, times = curves.compare(observed_in(log, context) if log else None, reach)
    tables = []
    if context.tables:
        tables.append(counts.table("found", "Defects found by time", Column("t", "Time")))
        tables.append(times.table("times", "Time of each defect", Column("k", "Defect")))
    slow = "Discrete time is left out, as the find rate is 1 or more. Give a shorter Step."
    return Result(
        (*values, *at_time, *deviations(counts, times, context)),
        tables=tuple(tables),
        plots=tuple(_plots(questions, curves, counts, times, reach, log)) if context.plots else (),
        warnings=() if step else (slow,),
        notes=() if f0.whole else ("The discrete count takes F0 as a whole number.",),
        defaults={} if arguments["step"] else {"step": context.duration(1)},
    )


def observed_in(log: FailureLog, context: Context) -> Observed:
    return context.memo.get(("cumulative", log), lambda: Observed.of(log))


def _step(a: Interval, arguments: Arguments) -> Interval | None:
    """Δt, or `None` where the default does not suit a fitted rate."""
    step = Interval(as_decimal(arguments["step"] or 1))
    if (a * step).hi < 1:
        return step
    if arguments["step"] or arguments["a"]:
        limit = number((1 / a).lo, rounding="down")
        raise InputError(f"discrete time needs a * step < 1: give a step below {limit}", "step")
    return None


def _plots(
    questions: Questions,
    curves: Curves,
    counts: Comparison,
    times: Comparison,
    reach: float,
    log: FailureLog | None,
) -> Iterator[Plot]:
    def in_time(plot: Plot) -> Plot:
        if log is None:
            return plot
        x_label = "date" if log.calendar else unit
        now = Mark("now", "x", log.end)
        return replace(plot, x_label=x_label, marks=(now,), calendar=log.calendar)

    f0, a, unit = questions.f0, questions.a, questions.context.unit
    found = questions.estimate(formulas.found).plot("Found", (unit, "found"), 2, 0, reach)
    x = found.series[0].x
    series = curves.found_by(np.array(x)).series() + counts.points()
    yield in_time(replace(found, series=series, bands=found.bands or (curves.scatter(x),)))
    fastest, slowest = (Curves(float(n), float(r), None) for n, r in ((f0.hi, a.hi), (f0.lo, a.lo)))
    yield kth_plot(times, (fastest, slowest) if found.bands else None, unit)
    left = questions.estimate(formulas.remaining)
    yield in_time(left.plot("Remaining", (unit, "defects"), 2, 0, reach))
