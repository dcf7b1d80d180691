"""Reliability stage by stage, and how likely each reliability is."""

from collections.abc import Iterator

from domain.core.plots import Band, Mark, Plot, Series
from domain.methods.staged.analysis import StagedStudy
from domain.methods.staged.stages import StageEstimate
from domain.numerics.exact_bounds import BELOW_ONE, Beta

_POINTS = 200


def plots(study: StagedStudy, estimates: list[StageEstimate]) -> Iterator[Plot]:
    """`estimates` holds one for each stage."""
    if (prior := study.now.prior) and (posterior := study.now.posterior):
        curves = (_density("earlier stages", prior), _density("all stages", posterior))
        marks = () if study.required is None else (Mark("required", "x", study.required),)
        yield Plot("posterior", "How likely", "reliability", "how likely", curves, marks=marks)
    yield _by_stage(study, estimates)


def _by_stage(study: StagedStudy, estimates: list[StageEstimate]) -> Plot:
    count = len(estimates)
    shown = sorted({round(i * (count - 1) / (_POINTS - 1)) for i in range(_POINTS)})
    x = tuple(i + 1.0 for i in shown)
    values, lows, highs = zip(*(estimates[i] for i in shown), strict=True)
    stages = (study.history[i].current for i in shown)
    series = (
        Series("published estimate", x, values, "line" if count > 1 else "points"),
        Series("share passed", x, tuple(one.passed / one.tests for one in stages), "points"),
    )
    marks = () if study.required is None else (Mark("required", "y", study.required),)
    band = Band("bounds", x, lows, highs)
    return Plot("stages", "By stage", "stage", "reliability", series, (band,), marks=marks)


def _density(label: str, beta: Beta) -> Series:
    """Each curve has its own grid and a peak of 1, as one can be a thousand times narrower."""
    low, high, steps = beta.lower(0.001), beta.upper(0.001), _POINTS // 2
    middles = (low + (high - low) * (i + 0.5) / steps for i in range(steps))
    x = tuple(sorted({min(middle, BELOW_ONE) for middle in middles}))
    return Series(label, x, beta.relative_density(x))
