"""The log and its forecast: per period, in total, as open bugs, and past forecasts."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from domain.core.plots import Band, Mark, Plot, Series
from domain.core.value import RangeKind
from domain.forecast.backlog.open_bugs import OpenBugs
from domain.numerics.arrays import Floats
from domain.numerics.sampling import central_interval
from domain.presenting.numbers import percent
from domain.presenting.outlook.periods import periods_of
from domain.presenting.outlook.question import Question

_AHEAD_POINTS = 16
_PAST_POINTS = 120


def plots(question: Question) -> Iterator[Plot]:
    yield per_period_plot(question)
    yield total_plot(question)
    if backlog := question.prospect.backlog:
        yield _open(question, backlog)
    if question.prospect.record.forecasts:
        yield past_plot(question)


def per_period_plot(question: Question) -> Plot:
    history, paths = question.history, question.prospect.paths
    edges, period, name = periods_of(history, question.say, question.horizon)
    heights = np.diff(history.total(edges))
    if history.log.kind == "counts":
        heights *= period / np.diff(edges)

    def count(ahead: float) -> Floats:
        start = max(ahead - period, 0.0)
        return paths.failures(start + period) - paths.failures(start)

    steps = min(math.ceil(question.horizon / period), _AHEAD_POINTS)
    aheads = np.linspace(0, question.horizon, max(steps, 2) + 1)
    _, band = _forecast(question, aheads, count)
    # The middle of whole counts moves in steps. The rate behind them is the smoother guide.
    rates = (central_interval(paths.rate(ahead), 0.5)[1] * period for ahead in aheads)
    line = Series("expected", band.x, _floats(rates))
    marks = [Mark("jump", "x", jump[0]) for jump in question.prospect.jumps if jump[0] > edges[0]]
    if question.target_rate:
        marks.append(Mark("target", "y", question.target_rate * period))
    bars = Series("found", _floats(edges[1:]), _floats(heights), "bars")
    label = f"{question.say.nouns} per {name}"
    title = f"Per {name}" if len(name) <= 9 else "Per period"
    return _plot(question, "rate", title, label, (bars, line), band, marks)


def total_plot(question: Question) -> Plot:
    history, paths = question.history, question.prospect.paths
    times = _past_times(question)
    seen = Series("found", _floats(times), _floats(history.total(times)), "points")
    aheads = np.linspace(0, question.horizon, _AHEAD_POINTS + 1)
    line, band = _forecast(question, aheads, lambda x: history.failures + paths.failures(x))
    marks = (
        [] if question.limit is None else [Mark("limit", "y", history.failures + question.limit)]
    )
    label = f"{question.say.nouns} in all"
    return _plot(question, "total", "Total", label, (seen, line), band, marks)


def _open(question: Question, backlog: OpenBugs) -> Plot:
    times = _past_times(question)
    seen = Series("open", _floats(times), _floats(backlog.lifetimes.open_at(times)), "points")
    line, band = _forecast(question, np.linspace(0, question.horizon, 11), backlog.at)
    marks = [] if question.target_open is None else [Mark("target", "y", question.target_open)]
    return _plot(question, "open", "Open bugs", "open bugs", (seen, line), band, marks)


def past_plot(question: Question) -> Plot:
    past, say = question.prospect.record.forecasts, question.say
    x = _floats(one.until for one in past)
    low, middle, high = zip(
        *(central_interval(one.outcomes, question.level) for one in past), strict=True
    )
    came = Series("came", x, _floats(one.came for one in past), "points")
    return Plot(
        "past_forecasts",
        "Past forecasts",
        _x_label(question),
        f"{say.nouns} in each stretch",
        (came, Series("forecast", x, middle)),
        (Band(f"{percent(question.level)} range", x, low, high, RangeKind.PREDICTION),),
        calendar=say.calendar,
    )


def _forecast(
    question: Question, aheads: Floats, outcomes: Callable[[float], Floats]
) -> tuple[Series, Band]:
    x = _floats(question.history.now + aheads)
    spans = (central_interval(outcomes(float(ahead)), question.level) for ahead in aheads)
    low, middle, high = zip(*spans, strict=True)
    band = Band(f"{percent(question.level)} range", x, low, high, RangeKind.PREDICTION)
    return Series("expected", x, middle), band


def _plot(
    question: Question,
    name: str,
    title: str,
    y_label: str,
    series: tuple[Series, ...],
    band: Band,
    marks: list[Mark],
) -> Plot:
    history = question.history
    day, now = history.day, Mark("now", "x", history.now)
    if history.days_to_release == 0:
        now = Mark("release", "x", history.now)
    elif day is not None and series[0].x[0] <= day <= history.now + question.horizon:
        marks = [Mark("release", "x", day), *marks]
    x_label, calendar = _x_label(question), question.say.calendar
    return Plot(name, title, x_label, y_label, series, (band,), False, (now, *marks), calendar)


def _past_times(question: Question) -> Floats:
    """Where the log has something to show, and its end."""
    history = question.history
    times = history.marks[0]
    if len(times) > _PAST_POINTS:
        times = np.linspace(history.start, history.now, _PAST_POINTS)
    return np.unique(np.concatenate(([history.start], times, [history.now])))


def _x_label(question: Question) -> str:
    return "date" if question.say.calendar else question.context.time_unit or "time"


def _floats(numbers: Iterable[float]) -> tuple[float, ...]:
    return tuple(map(float, numbers))
