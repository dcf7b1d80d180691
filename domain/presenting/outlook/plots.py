"""A log and its forecast on one axis of time: per period, and as a running total."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from domain.core.plots import Band, Mark, Plot, Series
from domain.core.timescale import day_in_words
from domain.forecast import History
from domain.numerics.arrays import Floats
from domain.numerics.sampling import sample_median
from domain.presenting.numbers import amount
from domain.presenting.outlook.periods import Extent, near_extent, periods_of, whole_extent
from domain.presenting.outlook.question import Question
from domain.presenting.plots import bars, line, on_calendar, points, range_band, since

_AHEAD_POINTS = 16
_PAST_POINTS = 120
_LONGEST_NAME = 9  # of a period, in the title of a tab


def near_and_whole(question: Question, draw: Callable[[Extent], Plot]) -> Plot:
    """The latest part of the log, with all of it at hand if there is more."""
    near = near_extent(question)
    if near.past == question.history.age:
        return draw(near)
    return replace(draw(near), whole=draw(whole_extent(question)))


def per_period_plot(
    question: Question, extent: Extent, curve: Callable[[float], Series] | None = None
) -> Plot:
    """With a method's own `curve`, which is told the length of a period."""
    history, paths = question.history, question.paths
    edges, period, name = periods_of(question, extent)
    heights = np.diff(history.total(edges))
    if history.log.kind == "counts":
        heights *= period / np.diff(edges)

    steps = min(math.ceil(extent.future / period), _AHEAD_POINTS)
    aheads = np.linspace(0, extent.future, max(steps, 2) + 1)
    # Each point is for the period around it, as each bar is.
    starts = np.maximum(aheads - period / 2, 0).tolist()
    counts = (paths.failures(start + period) - paths.failures(start) for start in starts)
    _, ranges = median_and_band(question, history.now + aheads, counts)
    # The median of whole counts moves in steps. The mean behind them is the smoother guide.
    means = [sample_median(paths.expected(at + period) - paths.expected(at)) for at in starts]

    marks = [Mark("jump", "x", one.time) for one in question.forecast.jumps if one.time > edges[0]]
    if question.target_rate:
        marks.append(Mark("target", "y", question.target_rate * period))
    series = [bars("found", edges[1:], heights), line("expected", ranges.x, means)]
    if curve:
        series.append(since(curve(period), float(edges[0])))
    title = f"Per {name}" if len(name) <= _LONGEST_NAME else "Per period"
    plot = Plot("rate", title, "", f"{question.say.nouns} per {name}", tuple(series), (ranges,))
    return with_now(question, plot, marks)


def total_plot(question: Question, extent: Extent, limit: int | None = None) -> Plot:
    """`limit` is a number of further failures to mark."""
    history = question.history
    times = past_times(history, extent)
    aheads = np.linspace(0, extent.future, _AHEAD_POINTS + 1)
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


def past_times(history: History, extent: Extent) -> Floats:
    """Where the log has something to show, and its ends."""
    start = max(history.now - extent.past, history.start)
    times = history.known_times[history.known_times >= start]
    if len(times) > _PAST_POINTS:
        times = np.linspace(start, history.now, _PAST_POINTS)
    return np.unique(np.concatenate(([start], times, [history.now])))


def with_now(question: Question, plot: Plot, marks: Iterable[Mark] = ()) -> Plot:
    """On the log's axis, with now, release day and the horizon marked before the other `marks`."""
    now, day, end = question.history.now, question.history.day, plot.bands[0].x[-1]
    first = [Mark("now", "x", now)]
    if question.history.days_to_release == 0:
        first = [Mark("release", "x", now)]
    elif day is not None and plot.series[0].x[0] <= day <= end:
        first.append(Mark("release", "x", day))
    if now + 1.05 * question.horizon < end and question.horizon != question.wait_for_release:
        first.append(Mark(_horizon_label(question), "x", now + question.horizon))
    return on_time_axis(question, replace(plot, marks=(*first, *marks)))


def _horizon_label(question: Question) -> str:
    """As the main sentence has it, in short: "21 Mar", or "+500"."""
    say = question.say
    if say.calendar and question.horizon >= question.history.one_day:
        return day_in_words(say.calendar.last_day(say.now + question.horizon)).rpartition(" ")[0]
    return f"+{amount(question.horizon, 3)}"


def on_time_axis(question: Question, plot: Plot) -> Plot:
    plot = replace(plot, x_label=question.context.time_unit or "time")
    return on_calendar(plot, question.say.calendar)
