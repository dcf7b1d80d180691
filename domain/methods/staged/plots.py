"""Reliability stage by stage, and how likely each reliability is."""

from collections.abc import Iterator

from domain.core.plots import Plot, Series
from domain.methods.staged.analysis import Analysis
from domain.numerics.exact_bounds import BELOW_ONE, Beta
from domain.presenting.plots import band, line, marks_at, points

_POINTS = 200


def densities(analysis: Analysis) -> Iterator[Plot]:
    prior, posterior = analysis.now.prior, analysis.now.posterior
    if prior and posterior:
        curves = (_density("earlier stages", prior), _density("all stages", posterior))
        marks = marks_at("required", "x", analysis.required)
        yield Plot("posterior", "How likely", "reliability", "how likely", curves, marks=marks)


def by_stage(analysis: Analysis) -> Plot:
    count = len(analysis.history)
    shown = sorted({round(i * (count - 1) / (_POINTS - 1)) for i in range(_POINTS)})
    x = [index + 1 for index in shown]
    values, lows, highs = zip(*(analysis.estimates[index] for index in shown), strict=True)
    stages = [analysis.history[index].current for index in shown]
    draw = line if count > 1 else points
    series = (
        draw("published estimate", x, values),
        points("share passed", x, [stage.passed / stage.tests for stage in stages]),
    )
    bands, marks = (band("bounds", x, lows, highs),), marks_at("required", "y", analysis.required)
    return Plot("stages", "By stage", "stage", "reliability", series, bands, marks=marks)


def _density(label: str, beta: Beta) -> Series:
    """Each curve has its own grid and a peak of 1, as one can be a thousand times narrower."""
    low, high, steps = beta.lower(0.001), beta.upper(0.001), _POINTS // 2
    middles = (low + (high - low) * (i + 0.5) / steps for i in range(steps))
    x = tuple(sorted({min(middle, BELOW_ONE) for middle in middles}))
    return line(label, x, beta.relative_density(x))
