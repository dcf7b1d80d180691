"""The outlook's own plots: open bugs, and past forecasts."""

from dataclasses import replace

import numpy as np

from domain.core.plots import Plot
from domain.forecast import OpenBugs
from domain.presenting.outlook.periods import Extent
from domain.presenting.outlook.plots import median_and_band, on_time_axis, past_times, with_now
from domain.presenting.outlook.question import Question
from domain.presenting.plots import marks_at, points

_AHEAD_POINTS = 10


def open_bugs(question: Question, extent: Extent, backlog: OpenBugs, target: int | None) -> Plot:
    times = past_times(question.history, extent)
    aheads = np.linspace(0, extent.future, _AHEAD_POINTS + 1)
    samples = map(backlog.at, aheads.tolist())
    middle, ranges = median_and_band(question, question.history.now + aheads, samples)
    series = points("open", times, backlog.lifetimes.open_at(times)), middle
    plot = Plot("open", "Open bugs", "", "open bugs", series, (ranges,))
    return with_now(question, plot, marks_at("target", "y", target))


def past_forecasts(question: Question) -> Plot:
    past = question.forecast.backtest.forecasts
    ends = [one.until for one in past]
    middle, ranges = median_and_band(question, ends, [one.outcomes for one in past])
    series = points("came", ends, [one.came for one in past]), replace(middle, label="forecast")
    y_label = f"{question.say.nouns} in each stretch"
    plot = Plot("past_forecasts", "Past forecasts", "", y_label, series, (ranges,))
    return on_time_axis(question, plot)
