"""Finds per period beside what the effort explains; the running total; the effects."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from domain.core.digits import number
from domain.core.plots import Band, Bars, Mark, Plot, Series
from domain.core.value import RangeKind
from domain.methods.effort.analysis import EffortStudy
from domain.methods.effort.effects import EffortEffect
from domain.numerics.arrays import Floats, thinned
from domain.numerics.sampling import central_interval
from domain.presenting.numbers import percent

_MOST_POINTS = 400
_MOST_AHEAD = 20


def plots(study: EffortStudy, effects: list[EffortEffect]) -> Iterator[Plot | Bars]:
    yield _per_period(study)
    yield _total(study)
    if gains := tuple((f"+{number(e.step)} {e.name}", e.gain[0]) for e in effects if e.gain[0] > 0):
        yield Bars("effects", "Effects", "How much more an average period would find", gains, "%")


def _per_period(study: EffortStudy) -> Plot:
    # A long log is averaged in blocks: picking periods would show their noise and lose their sum.
    starts = np.arange(0, study.log.periods, study.log.periods // _MOST_POINTS + 1)
    sizes = np.diff(starts, append=study.log.periods)
    ends = np.array(study.data.ends)[starts + sizes - 1]
    found, fitted = (
        np.add.reduceat(x, starts) / sizes for x in (study.log.counts, study.best.expected())
    )
    steps, ahead = _ahead(study)
    # A bar covers the period that ends at its x, so the line and the band take the middles.
    ahead = ahead - study.period / 2
    middles = ends - np.diff(ends, prepend=0.0) / 2
    line = np.append(middles, ahead), np.append(fitted, study.expected[steps])
    before = np.column_stack([np.zeros(len(study.exposure)), study.exposure])
    spread = study.spread
    finds = [spread.finds(before[:, i + 1] - before[:, i], before[:, i]) for i in steps]
    band = _band(study, ahead, finds, float(fitted[-1]), 0)
    series = _series("found", ends, found, "bars"), _series("expected", *line, "line")
    return _plot(study, "periods", "Per period", series, band)


def _total(study: EffortStudy) -> Plot:
    ends, found = np.array(study.data.ends), study.log.found
    steps, ahead = _ahead(study)
    sums = (np.cumsum(x) for x in (study.log.counts, study.best.expected()))
    past, seen, fitted = (thinned(x, _MOST_POINTS) for x in (ends, *sums))
    line = np.append(past, ahead), np.append(fitted, found + np.cumsum(study.expected)[steps])
    finds = [study.spread.finds(study.exposure[:, step]) for step in steps]
    series = _series("found", past, seen, "points"), _series("expected", *line, "line")
    return _plot(study, "total", "Total", series, _band(study, ahead, finds, found, found))


def _ahead(study: EffortStudy) -> tuple[list[int], Floats]:
    """Some of the plan's periods, and when each ends."""
    steps = thinned(np.arange(float(len(study.expected))), _MOST_AHEAD)
    return steps.astype(int).tolist(), study.data.end + study.period * (steps + 1)


def _band(study: EffortStudy, x: Floats, finds: list[Floats], start: float, base: float) -> Band:
    low, _, high = zip(*(central_interval(base + one, study.level) for one in finds), strict=True)
    label, times = f"{percent(study.level)} range", (study.data.end, *x.tolist())
    return Band(label, times, (start, *low), (start, *high), RangeKind.PREDICTION)


def _series(label: str, x: Floats, y: Floats, style: Literal["line", "points", "bars"]) -> Series:
    return Series(label, tuple(x.tolist()), tuple(y.tolist()), style)


def _plot(
    study: EffortStudy, name: str, title: str, series: tuple[Series, ...], band: Band
) -> Plot:
    now, calendar = (Mark("now", "x", study.data.end),), study.data.calendar
    return Plot(name, title, study.context.unit, "defects", series, (band,), False, now, calendar)
