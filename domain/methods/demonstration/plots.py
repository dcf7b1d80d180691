"""Musa's chart, the chance to pass, and what can be claimed."""

import math
from dataclasses import replace
from itertools import accumulate

from domain.core.plots import Mark, Plot, Series
from domain.methods.demonstration.analysis import Analysis
from domain.methods.demonstration.sequential import Ruling, WaldLines
from domain.presenting.plots import line, points, with_series

_STEPS = 60
_MOST_POINTS = 200


def chart(analysis: Analysis, lines: WaldLines, unit: str) -> Plot:
    """Failures against the length of the test: under the lower line is accept."""
    length, decision = analysis.length, analysis.decision
    if decision and decision.ruling is not Ruling.CONTINUE:  # the lines' starts are enough
        reach = 1.1 * max(length or 0, lines.accept_from(1))
        _, highest = lines.failures_at(0)
    else:
        reach = 1.1 * max(length or 0, lines.accept_from(analysis.failures + 1))
        _, highest = lines.failures_at(reach)
    top = 1.3 * max(analysis.failures, highest) + 1
    x = [reach * step / _STEPS for step in range(_STEPS + 1)]
    accept, reject = zip(*map(lines.failures_at, x), strict=True)

    def visible(failures: float) -> float:
        return failures if 0 <= failures <= top else math.nan

    series = (
        line("reject over", x, map(visible, reject)),
        line("accept under", x, map(visible, accept)),
    )
    plot = Plot("chart", "Chart", unit, "failures", series)
    if length is None:
        return plot
    plot = with_series(plot, _progress(analysis, length))
    if analysis.log and decision and decision.length < length:
        return replace(plot, marks=(Mark("decided", "x", decision.length),))
    return plot


def chance_to_pass(analysis: Analysis, goal: float, quality: str) -> Plot:
    """The operating characteristic of the fixed test."""
    measure, allowed = analysis.measure, analysis.failures
    length, _ = analysis.plan(allowed)
    good = measure.better(goal, analysis.ratio)
    worst, best = max(measure.better(goal, 0.5), 0), measure.better(good, 2)
    x = [worst + (best - worst) * step / _STEPS for step in range(_STEPS + 1)]
    curve = line("fixed test", x, [100 * measure.pass_chance(one, length, allowed) for one in x])
    marks = Mark("to show", "x", goal), Mark("good", "x", good)
    return Plot("pass", "Chance to pass", f"true {quality}", "%", (curve,), marks=marks)


def claims(analysis: Analysis, length: float, quality: str) -> Plot:
    """The lower bound at each level of confidence."""
    levels = range(50, 100)
    lows = [analysis.measure.bounds(length, analysis.failures, 1 - x / 100)[0] for x in levels]
    marks = (Mark("chosen", "x", 100 * analysis.confidence),)
    return Plot(
        "claims", "Claims", "% sure", quality, (line("at least", levels, lows),), marks=marks
    )


def _progress(analysis: Analysis, length: float) -> Series:
    """The failures by each of some times, and last by now."""
    log, seen = analysis.log, []
    if log and log.kind == "times":
        picks = range(0, log.failures, log.failures // _MOST_POINTS + 1)
        seen = [(log.times[index], index + 1) for index in picks]
    elif log and log.kind == "counts":
        totals = list(zip(log.ends, accumulate(log.counts), strict=True))
        seen = totals[: -1 : len(totals) // _MOST_POINTS + 1]
    x, y = zip(*seen, (length, analysis.failures), strict=True)
    return points("test", x, y)
