"""The log and its forecast: per period, in total, as open bugs, and past forecasts."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from domain.outlook.backlog.open_bugs import OpenBugs
from domain.outlook.enquiry import Enquiry
from domain.outlook.futures import Draws
from domain.outlook.predictor import span
from domain.outlook.report.periods import periods_of
from domain.plots import Band, Mark, Plot, Series
from domain.printing import percent
from domain.provenance import RangeKind

_AHEAD_POINTS = 16
_PAST_POINTS = 120


def plots(enquiry: Enquiry) -> Iterator[Plot]:
    yield per_period_plot(enquiry)
    yield total_plot(enquiry)
    if backlog := enquiry.prospect.backlog:
        yield _open(enquiry, backlog)
    if enquiry.prospect.record.forecasts:
        yield past_plot(enquiry)


def per_period_plot(enquiry: Enquiry) -> Plot:
    subject, futures = enquiry.subject, enquiry.prospect.futures
    edges, period, name = periods_of(subject, enquiry.say, enquiry.horizon)
    heights = np.diff(subject.total(edges))
    if subject.log.kind == "counts":
        heights *= period / np.diff(edges)

    def count(ahead: float) -> Draws:
        start = max(ahead - period, 0.0)
        return futures.failures(start + period) - futures.failures(start)

    steps = min(math.ceil(enquiry.horizon / period), _AHEAD_POINTS)
    aheads = np.linspace(0, enquiry.horizon, max(steps, 2) + 1)
    _, band = _forecast(enquiry, aheads, count)
    # The middle of whole counts moves in steps. The rate behind them is the smoother guide.
    rates = (span(futures.rate(ahead), 0.5)[1] * period for ahead in aheads)
    line = Series("expected", band.x, _floats(rates))
    marks = [Mark("jump", "x", jump[0]) for jump in enquiry.prospect.jumps if jump[0] > edges[0]]
    if enquiry.target_rate:
        marks.append(Mark("target", "y", enquiry.target_rate * period))
    bars = Series("found", _floats(edges[1:]), _floats(heights), "bars")
    label = f"{enquiry.say.nouns} per {name}"
    title = f"Per {name}" if len(name) <= 9 else "Per period"
    return _plot(enquiry, "rate", title, label, (bars, line), band, marks)


def total_plot(enquiry: Enquiry) -> Plot:
    subject, futures = enquiry.subject, enquiry.prospect.futures
    times = _past_times(enquiry)
    seen = Series("found", _floats(times), _floats(subject.total(times)), "points")
    aheads = np.linspace(0, enquiry.horizon, _AHEAD_POINTS + 1)
    line, band = _forecast(enquiry, aheads, lambda x: subject.failures + futures.failures(x))
    marks = [] if enquiry.limit is None else [Mark("limit", "y", subject.failures + enquiry.limit)]
    label = f"{enquiry.say.nouns} in all"
    return _plot(enquiry, "total", "Total", label, (seen, line), band, marks)


def _open(enquiry: Enquiry, backlog: OpenBugs) -> Plot:
    times = _past_times(enquiry)
    seen = Series("open", _floats(times), _floats(backlog.tickets.open_at(times)), "points")
    line, band = _forecast(enquiry, np.linspace(0, enquiry.horizon, 11), backlog.at)
    marks = [] if enquiry.target_open is None else [Mark("target", "y", enquiry.target_open)]
    return _plot(enquiry, "open", "Open bugs", "open bugs", (seen, line), band, marks)


def past_plot(enquiry: Enquiry) -> Plot:
    past, say = enquiry.prospect.record.forecasts, enquiry.say
    x = _floats(one.until for one in past)
    low, middle, high = zip(*(span(one.outcomes, enquiry.level) for one in past), strict=True)
    came = Series("came", x, _floats(one.came for one in past), "points")
    return Plot(
        "past_forecasts",
        "Past forecasts",
        _x_label(enquiry),
        f"{say.nouns} in each stretch",
        (came, Series("forecast", x, middle)),
        (Band(f"{percent(enquiry.level)} range", x, low, high, RangeKind.PREDICTION),),
        calendar=say.calendar,
    )


def _forecast(
    enquiry: Enquiry, aheads: Draws, outcomes: Callable[[float], Draws]
) -> tuple[Series, Band]:
    x = _floats(enquiry.subject.now + aheads)
    spans = (span(outcomes(float(ahead)), enquiry.level) for ahead in aheads)
    low, middle, high = zip(*spans, strict=True)
    band = Band(f"{percent(enquiry.level)} range", x, low, high, RangeKind.PREDICTION)
    return Series("expected", x, middle), band


def _plot(
    enquiry: Enquiry,
    name: str,
    title: str,
    y_label: str,
    series: tuple[Series, ...],
    band: Band,
    marks: list[Mark],
) -> Plot:
    subject = enquiry.subject
    day, now = subject.day, Mark("now", "x", subject.now)
    if subject.days_to_release == 0:
        now = Mark("release", "x", subject.now)
    elif day is not None and series[0].x[0] <= day <= subject.now + enquiry.horizon:
        marks = [Mark("release", "x", day), *marks]
    x_label, calendar = _x_label(enquiry), enquiry.say.calendar
    return Plot(name, title, x_label, y_label, series, (band,), False, (now, *marks), calendar)


def _past_times(enquiry: Enquiry) -> Draws:
    """Where the log has something to show, and its end."""
    subject = enquiry.subject
    times = subject.marks[0]
    if len(times) > _PAST_POINTS:
        times = np.linspace(subject.start, subject.now, _PAST_POINTS)
    return np.unique(np.concatenate(([subject.start], times, [subject.now])))


def _x_label(enquiry: Enquiry) -> str:
    return "date" if enquiry.say.calendar else enquiry.context.time_unit or "time"


def _floats(numbers: Iterable[float]) -> tuple[float, ...]:
    return tuple(map(float, numbers))
