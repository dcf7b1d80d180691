"""Finds per period beside what the effort explains; the running total; the effects."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.core.digits import number
from domain.core.plots import Band, Bars, Mark, Plot
from domain.methods.effort.analysis import Analysis
from domain.numerics.arrays import Floats, thinned
from domain.numerics.binning import block_lasts, block_sums
from domain.numerics.sampling import central_interval
from domain.presenting.plots import bars, line, on_calendar, points, range_band

_MOST_POINTS = 400
_MOST_AHEAD = 20


def per_period(analysis: Analysis, unit: str) -> Plot:
    # A long log is averaged in blocks: picking periods would show their noise and lose their sum.
    log = analysis.log
    size = log.periods // _MOST_POINTS + 1
    sizes = block_sums(np.ones(log.periods), size)
    ends = block_lasts(np.array(analysis.data.ends), size)
    found = block_sums(log.counts, size) / sizes
    fitted = block_sums(analysis.best.expected(), size) / sizes
    # A bar covers the period that ends at its x, so the line and the band take the middles.
    steps, ahead = _ahead(analysis)
    ahead = ahead - analysis.period / 2
    middles = ends - np.diff(ends, prepend=0.0) / 2
    means = line("expected", [*middles, *ahead], [*fitted, *analysis.expected[steps]])
    before = np.column_stack([np.zeros(len(analysis.exposure)), analysis.exposure])
    finds = [analysis.posterior.finds(before[:, i + 1] - before[:, i], before[:, i]) for i in steps]
    ranges = _band(analysis, float(fitted[-1]), ahead, finds)
    series = bars("found", ends, found), means
    return _with_now(analysis, Plot("periods", "Per period", unit, "defects", series, (ranges,)))


def total(analysis: Analysis, unit: str) -> Plot:
    found = analysis.log.found
    ends = thinned(np.array(analysis.data.ends), _MOST_POINTS)
    seen = thinned(np.cumsum(analysis.log.counts), _MOST_POINTS)
    fitted = thinned(np.cumsum(analysis.best.expected()), _MOST_POINTS)
    steps, ahead = _ahead(analysis)
    planned = found + np.cumsum(analysis.expected)[steps]
    series = points("found", ends, seen), line("expected", [*ends, *ahead], [*fitted, *planned])
    totals = [found + analysis.posterior.finds(analysis.exposure[:, step]) for step in steps]
    ranges = _band(analysis, found, ahead, totals)
    return _with_now(analysis, Plot("total", "Total", unit, "defects", series, (ranges,)))


def effects(analysis: Analysis) -> Iterator[Bars]:
    helpful = [effect for effect in analysis.effects if effect.gain[0] > 0]
    if helpful:
        gains = tuple((f"+{number(one.step)} {one.name}", one.gain[0]) for one in helpful)
        yield Bars("effects", "Effects", "How much more an average period would find", gains, "%")


def _ahead(analysis: Analysis) -> tuple[list[int], Floats]:
    """Some of the plan's periods, and when each ends."""
    steps = thinned(np.arange(float(len(analysis.expected))), _MOST_AHEAD)
    return steps.astype(int).tolist(), analysis.data.end + analysis.period * (steps + 1)


def _band(analysis: Analysis, start: float, times: Floats, samples: list[Floats]) -> Band:
    """It opens from `start`, at the end of the log."""
    low, _, high = zip(*(central_interval(one, analysis.level) for one in samples), strict=True)
    return range_band(analysis.level, (analysis.data.end, *times), (start, *low), (start, *high))


def _with_now(analysis: Analysis, plot: Plot) -> Plot:
    marked = replace(plot, marks=(Mark("now", "x", analysis.data.end),))
    return on_calendar(marked, analysis.data.calendar)
