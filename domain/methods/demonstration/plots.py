"""Musa's chart, the chance to pass, what can be claimed, and the table of plans."""

import math
from collections.abc import Iterator
from itertools import accumulate

from domain.core.plots import Mark, Plot, Series
from domain.core.result import Column, Table
from domain.methods.demonstration.analysis import Campaign
from domain.methods.demonstration.sequential import Ruling, WaldLines

_STEPS = 60
_MOST_POINTS = 200
_PLANS = 11


def plots(test: Campaign) -> Iterator[Plot]:
    if test.lines and test.length is not None:
        yield _chart(test, test.lines)
    if test.goal is not None:
        yield _chance_to_pass(test, test.goal)
    if test.lines and test.length is None:
        yield _chart(test, test.lines)
    if test.length is not None:
        yield _claims(test, test.length)


def plan_table(test: Campaign, lines: WaldLines) -> Table:
    name = test.measure.length
    columns = (
        Column("failures", "Failures"),
        Column(f"{name}_needed", "Fixed test", "up"),
        Column("pass_chance", "Good passes"),
        Column(f"accept_{name}", "Accept from", "up"),
        Column(f"reject_{name}", "Reject until", "down"),
    )
    allowed = sorted({*range(_PLANS), test.failures})
    rows = tuple((n, *test.plan(n), lines.accept_from(n), lines.reject_until(n)) for n in allowed)
    note = (
        f"In {test.measure.unit}. Either fix one row's test beforehand (a good build passes it "
        "with the chance shown), or watch the test and stop at the accept or the reject figure."
    )
    return Table("plan", "Plans", columns, rows, allowed.index(test.failures), note)


def _chart(test: Campaign, lines: WaldLines) -> Plot:
    """Failures against the length of the test: under the lower line is accept."""
    decided = test.decision and test.decision.ruling is not Ruling.CONTINUE
    ahead = lines.accept_from(1 if decided else test.failures + 1)
    reach = 1.1 * max(test.length or 0, ahead)
    top = 1.3 * max(test.failures, lines.failures_at(0 if decided else reach)[1]) + 1
    x = tuple(reach * step / _STEPS for step in range(_STEPS + 1))
    accept, reject = (
        tuple(y if 0 <= y <= top else math.nan for y in line)
        for line in zip(*map(lines.failures_at, x), strict=True)
    )
    series = [Series("reject over", x, reject), Series("accept under", x, accept)]
    marks = []
    if test.length is not None:
        series.append(Series("test", *_path(test, test.length), "points"))
        if test.log and test.decision and test.decision.length < test.length:
            marks.append(Mark("decided", "x", test.decision.length))
    return Plot("chart", "Chart", test.measure.unit, "failures", tuple(series), marks=tuple(marks))


def _path(test: Campaign, length: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The failures by each of some times, and last by now."""
    log, points = test.log, [(length, float(test.failures))]
    if log and log.kind == "times":
        picks = range(0, log.failures, log.failures // _MOST_POINTS + 1)
        points[:0] = [(log.times[i], i + 1.0) for i in picks]
    elif log and log.kind == "counts":
        totals = list(zip(log.ends, map(float, accumulate(log.counts)), strict=True))
        points[:0] = totals[: -1 : len(totals) // _MOST_POINTS + 1]
    x, y = zip(*points, strict=True)
    return x, y


def _chance_to_pass(test: Campaign, goal: float) -> Plot:
    by, (length, _) = test.measure, test.plan(test.failures)
    good = by.better(goal, test.ratio)
    worst, best = max(by.better(goal, 0.5), 0), by.better(good, 2)
    x = tuple(worst + (best - worst) * step / _STEPS for step in range(_STEPS + 1))
    y = tuple(100 * by.pass_chance(quality, length, test.failures) for quality in x)
    marks = Mark("to show", "x", goal), Mark("good", "x", good)
    label = f"true {_with_unit(test)}"
    return Plot("pass", "Chance to pass", label, "%", (Series("fixed test", x, y),), marks=marks)


def _claims(test: Campaign, length: float) -> Plot:
    x = tuple(map(float, range(50, 100)))
    y = tuple(test.measure.bounds(length, test.failures, 1 - sure / 100)[0] for sure in x)
    marks = (Mark("chosen", "x", 100 * test.confidence),)
    series = (Series("at least", x, y),)
    return Plot("claims", "Claims", "% sure", _with_unit(test), series, marks=marks)


def _with_unit(test: Campaign) -> str:
    by = test.measure
    return f"{by.quality_label}, {by.quality_unit}" if by.quality_unit else by.quality
