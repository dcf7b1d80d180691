"""A log and its forecast on one axis of time: per period, and as a running total."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from domain.core.plots import Band, Mark, Plot, Series
from domain.forecast import History
from domain.numerics.arrays import Floats
from domain.numerics.sampling import sample_median
from domain.presenting.outlook.periods import periods_of
from domain.presenting.outlook.question import Question
from domain.presenting.plots import bars, line, on_calendar, points, range_band

_AHEAD_POINTS = 16
_PAST_POINTS = 120
_LONGEST_NAME = 9  # of a period, in the title of a tab


def per_period_plot(question: Question) -> Plot:
    history, paths = question.history, question.paths
    edges, period, name = periods_of(question)
    heights = np.diff(history.total(edges))
    if history.log.kind == "counts":
        heights *= period / np.diff(edges)

    def in_period(ahead: float) -> Floats:
        start = max(ahead - period, 0.0)
        return paths.failures(start + period) - paths.failures(start)

    steps = min(math.ceil(question.horizon / period), _AHEAD_POINTS)
    aheads = np.linspace(0, question.horizon, max(steps, 2) + 1)
    _, ranges = median_and_band(question, history.now + aheads, map(in_period, aheads.tolist()))
    # The median of whole counts moves in steps. The rate behind them is the smoother guide.
    rates = [sample_median(paths.rate(ahead)) * period for ahead in aheads]
    marks = [Mark("jump", "x", one.time) for one in question.forecast.jumps if one.time > edges[0]]
    if question.target_rate:
        marks.append(Mark("target", "y", question.target_rate * period))
    series = bars("found", edges[1:], heights), line("expected", ranges.x, rates)
    title = f"Per {name}" if len(name) <= _LONGEST_NAME else "Per period"
    plot = Plot("rate", title, "", f"{question.say.nouns} per {name}", series, (ranges,))
    return with_now(question, plot, marks)


def total_plot(question: Question, limit: int | None = None) -> Plot:
    """`limit` is a number of further failures to mark."""
    history = question.history
    times = past_times(history)
    aheads = np.linspace(0, question.horizon, _AHEAD_POINTS + 1)
    totals = [history.failures + question.paths.failures(ahead) for ahead in aheads.tolist()]
    middle, ranges = median_and_band(question, history.now + aheads, totals)
    series = points("found", times, history.total(times)), middle
    plot = Plot("total", "Total", "", f"{question.say.nouns} in all", series, (ranges,))
    if limit is None:
        return with_now(question, plot)
    return with_now(question, plot, [Mark("limit", "y", history.failures + limit)])


def median_and_band(
    question: Question, x: Iterable[float], samples: Iterable[Floats]
) -> tuple[Series, Band]:
    """Of the samples at each x."""
    low, middle, high = zip(*map(question.interval, samples), strict=True)
    ranges = range_band(question.level, x, low, high)
    return line("expected", ranges.x, middle), ranges


def past_times(history: History) -> Floats:
    """Where the log has something to show, and its ends."""
    times = history.known_times
    if len(times) > _PAST_POINTS:
        times = np.linspace(history.start, history.now, _PAST_POINTS)
    return np.unique(np.concatenate(([history.start], times, [history.now])))


def with_now(question: Question, plot: Plot, marks: Iterable[Mark] = ()) -> Plot:
    """On the log's axis, with now and the day of release marked before the other `marks`."""
    now, day = question.history.now, question.history.day
    first = [Mark("now", "x", now)]
    if question.history.days_to_release == 0:
        first = [Mark("release", "x", now)]
    elif day is not None and plot.series[0].x[0] <= day <= now + question.horizon:
        first.append(Mark("release", "x", day))
    return on_time_axis(question, replace(plot, marks=(*first, *marks)))


def on_time_axis(question: Question, plot: Plot) -> Plot:
    plot = replace(plot, x_label=question.context.time_unit or "time")
    return on_calendar(plot, question.say.calendar)
