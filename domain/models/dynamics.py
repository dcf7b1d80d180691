"""Dynamics of defects, with F0 and A given or fitted."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.contract import (
    NOT_NEGATIVE,
    POSITIVE,
    Arguments,
    Context,
    DataInput,
    Input,
    Kind,
    Model,
)
from domain.data import FailureCounts, FailureLog
from domain.dynamics import formulas
from domain.dynamics.comparison import Comparison, Curves, kth_plot
from domain.dynamics.fit import NoDecay, Observed, least_squares
from domain.dynamics.questions import Questions
from domain.errors import InputError
from domain.estimates.target import TARGET_INPUTS, read_target, time_to_target
from domain.estimates.values import finished, guaranteed, span
from domain.intervals.interval import Interval
from domain.plots import Plot
from domain.printing import as_decimal, bounds, number, percent
from domain.provenance import RangeKind
from domain.result import Column, Result, Value

CONFIDENCE = 0.9

PUBLISHED_SERIES = FailureCounts(
    tuple(float(t) for t in range(200, 3201, 200) if t != 2200),
    (3, 6, 4, 3, 7, 5, 3, 4, 2, 3, 3, 1, 5, 2, 2),
)


def compute(arguments: Arguments, context: Context) -> Result:
    f0, a, log = arguments["f0"], arguments["a"], arguments["data"]
    if f0 and a:
        return finished(_answer(f0, a, arguments, context))
    if f0 or a or not log:
        reason = "is required: give both f0 and a, or leave both blank and give data to fit"
        raise InputError(reason, "a" if f0 else "f0")
    try:
        f0, a = (Interval(as_decimal(x)) for x in least_squares(Observed.of(log)))
    except NoDecay as limit:
        return _no_fit(log, str(limit), context)
    return _as_fitted(_answer(f0, a, arguments, context), log, arguments, context)


def _answer(f0: Interval, a: Interval, arguments: Arguments, context: Context) -> Result:
    log: FailureLog | None = arguments["data"]
    time: Interval = arguments["t"] or Interval(as_decimal(log.end) if log else 0)
    step = _step(a, arguments)
    questions = Questions(f0, a, time, step, context)
    left, *at_time = questions.at_time()
    values = [
        replace(guaranteed("f0", "Initial defects F0", f0, Interval(f0.centre)), headline=True),
        replace(guaranteed("a", "Rate A", a, Interval(a.centre)), unit=context.per_unit),
        left,
    ]
    summary = [f"{span(left)} defects remain at t = {time}."]
    if target := read_target(arguments):
        rate = questions.estimate(formulas.intensity)
        wait, words = time_to_target(rate, target, float((1 / a).centre), None, context)
        values.append(wait)
        summary.insert(0, words)
    if arguments["left"]:
        values.append(questions.time_until(arguments["left"]))
    if arguments["k"]:
        values += questions.kth_times(arguments["k"])

    curves = Curves(float(f0.centre), float(a.centre), float(step.centre) if step else None)
    reach = min(max(float(time.hi), 1.25 * log.end if log else 3 / curves.a), 1e308)
    counts, times = curves.compare(Observed.of(log) if log else None, reach)
    remaining = questions.estimate(formulas.remaining)
    tables, bars = remaining.drivers(left) if context.tables else ((), ())
    return Result(
        (*values, *_deviations(counts, times, context), *at_time),
        tuple(summary),
        (
            counts.table("found", "Defects found by time", Column("t", "Time")),
            times.table("times", "Time of the k-th defect", Column("k", "Defect")),
            remaining.methods(left),
            *tables,
        ),
        (*_plots(questions, curves, counts, times, reach), *bars) if context.plots else (),
        tuple(_warnings(f0, step, log)),
        () if f0.whole else ("The discrete count takes F0 as a whole number.",),
    )


def _step(a: Interval, arguments: Arguments) -> Interval | None:
    """Δt, or `None` where the default does not suit a fitted rate."""
    step = Interval(as_decimal(arguments["step"] or 1))
    if (a * step).hi < 1:
        return step
    if arguments["step"] or arguments["a"]:
        limit = number((1 / a).lo, rounding="down")
        raise InputError(f"discrete time needs a * step < 1: give a step below {limit}", "step")
    return None


def _warnings(f0: Interval, step: Interval | None, log: FailureLog | None) -> Iterator[str]:
    if step is None:
        yield "Discrete time is left out, as A is 1 or more: give a step below 1/A."
    if log and f0.hi < log.failures:
        yield f"F0 is below the {log.failures} defects already found: the model does not fit."


def _deviations(counts: Comparison, times: Comparison, context: Context) -> Iterator[Value]:
    for name, label, table, unit in (
        ("max_deviation", "Largest deviation", counts, "defects"),
        ("max_time_deviation", "Largest time deviation", times, context.unit),
    ):
        for suffix, modelled in (("", table.continuous), ("_discrete", table.discrete)):
            largest = table.largest_deviation(modelled)
            yield Value(name + suffix, label + suffix.replace("_", ", "), largest, unit=unit)
    with np.errstate(over="ignore"):
        squares = float(np.square(counts.continuous - counts.observed).sum())
    yield Value("sum_of_squares", "Sum of squares", None if np.isnan(squares) else squares)


def _plots(
    questions: Questions, curves: Curves, counts: Comparison, times: Comparison, reach: float
) -> Iterator[Plot]:
    f0, a, unit = questions.f0, questions.a, questions.context.unit
    found = questions.estimate(formulas.found).plot("Found", (unit, "defects found"), 2, 0, reach)
    x = found.series[0].x
    series = curves.found_by(np.array(x)).series() + counts.points()
    yield replace(found, series=series, bands=found.bands or (curves.scatter(x),))
    fastest, slowest = (Curves(float(n), float(r), None) for n, r in ((f0.hi, a.hi), (f0.lo, a.lo)))
    yield kth_plot(times, (fastest, slowest) if found.bands else None, unit)
    yield questions.estimate(formulas.remaining).plot("Remaining", (unit, "defects"), 2, 0, reach)


def _as_fitted(result: Result, log: FailureLog, arguments: Arguments, context: Context) -> Result:
    """A fit guarantees nothing: its figures get confidence intervals, or no range at all."""
    from domain.growth import goel_okumoto_bounds  # the same curve, and slow to load

    limits = goel_okumoto_bounds(log, CONFIDENCE)
    total = result["f0"].value or 0
    # A total below what was found refutes the curve, and with it every interval that rests on it.
    ranges = (
        {}
        if total < log.failures
        else {
            "f0": (max(limits.total[0], log.failures), limits.total[1]),
            "a": limits.rate,
            **({} if arguments["t"] else {"remaining": limits.remaining}),
        }
    )
    if any(not low <= (result[name].value or 0) <= high for name, (low, high) in ranges.items()):
        result = result.warning(
            "Least squares and likelihood disagree, so the intervals are stretched to hold both. "
            "The curve suits these data poorly: see Growth fit."
        )

    def estimate(value: Value) -> Value:
        if value.kind is not RangeKind.GUARANTEED:
            return value
        bare = value.as_estimate()
        if value.name not in ranges or value.value is None:
            return bare
        low, high = ranges[value.name]
        low, high = min(low, value.value), max(high, value.value)
        return replace(bare, low=low, high=high, kind=RangeKind.CONFIDENCE, level=CONFIDENCE)

    result = replace(result, values=tuple(map(estimate, result.values)))
    f0, left = result["f0"], result["remaining"]
    summary = [
        f"The fit gives F0 = {number(f0.value)} defects; about {number(left.value, 3)} remain."
    ]
    if left.low is not None and left.high is not None:
        span_text = bounds(left.low, left.high, 2).replace(".. inf", "or more").replace("..", "to")
        summary.append(f"If the model holds, {span_text} remain ({percent(CONFIDENCE)} sure).")
    if not ranges:
        summary = [
            f"The curve does not fit: F0 = {number(f0.value)}, yet {log.failures} were found."
        ]
    if read_target(arguments):
        wait = number(result["time_to_target"].value)
        summary.append(f"The fitted curve meets the target after {wait} {context.unit}.")
    note = (
        "Estimates are by least squares; the intervals are by profile likelihood on the same "
        "curve. A figure with no range is the fitted curve's alone: Growth fit bounds those."
    )
    return replace(
        result,
        summary=tuple(summary),
        tables=tuple(table for table in result.tables if table.name in ("found", "times")),
        notes=(note, *result.notes),
    )


def _no_fit(log: FailureLog, finding: str, context: Context) -> Result:
    observed = Observed.of(log)
    points = Curves(1, 1, None).found_by(observed.times, observed.found).points()
    labels = {"f0": "Initial defects F0", "a": "Rate A", "remaining": "Remaining at t"}
    values = [
        Value(*pair, None, text="no finite estimate", headline=True) for pair in labels.items()
    ]
    return Result(
        (*values, Value("max_deviation", "Largest deviation", None)),
        (finding,),
        plots=(Plot("found", "Found", context.unit, "defects found", points),),
        warnings=("The model does not fit these data. Growth fit tries 18 curves on them.",),
    )


def _optional(name: str, label: str, meaning: str, kind: Kind = Kind.RANGE) -> Input:
    return Input(
        name, label, meaning, kind, NOT_NEGATIVE if name == "t" else POSITIVE, required=False
    )


MODEL = Model(
    id="dynamics",
    title="Defect dynamics",
    purpose="Defects that remain, and when the next are found, from a series or known rates.",
    formula=(
        "continuous      f(t) = F0 exp(-A t)\n"
        "discrete time   f(k) = F0 (1 - A Δt)^k\n"
        "discrete count  t(k) = (1/A) Σ 1/(F0 - i), i = 0..k-1"
    ),
    assumptions=(
        "Defects are found at a rate proportional to how many remain, and fixes add none.",
        "Testing effort is steady over time.",
        "With F0 and A blank, both are fitted by least squares on the cumulative counts.",
    ),
    inputs=(
        _optional("f0", "Initial F0", "F0, the defects at the start; blank to fit it"),
        _optional(
            "a", "Rate A", "A, the share of the defects found per unit of time; blank to fit"
        ),
        _optional("t", "Time", "time at which to estimate; if blank, the end of the data, or 0"),
        _optional("step", "Step", "the step of discrete time; 1 if blank", Kind.NUMBER),
        _optional("k", "Defect number", "k: gives the time of the k-th defect", Kind.COUNT),
        _optional("left", "Until remain", "gives the time until only this many defects remain"),
        *TARGET_INPUTS,
    ),
    compute=compute,
    data=DataInput(
        "defects found over time, to fit or to compare with",
        ("counts", "times"),
        required=False,
        example=PUBLISHED_SERIES,
        example_name="Maevsky's series",
    ),
)
