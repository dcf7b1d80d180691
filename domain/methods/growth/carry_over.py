"""A fit's confidence intervals, as the input ranges of the matching interval model."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np

from domain.core.digits import number
from domain.core.result import CarryOver
from domain.core.value import Doubt
from domain.curves.families.growth_model import Curves
from domain.curves.profile_likelihood import Bounded, likelihood_drop, profile_region
from domain.methods.growth.analysis import Analysis
from domain.methods.growth.sentences import CURVE_TITLES
from domain.methods.growth.values import cross_check
from domain.numerics.arrays import Floats
from domain.presenting.doubts import POOR_FIT
from domain.presenting.numbers import level_text
from domain.presenting.outlook.outlook import Outlook

# For each fit, the interval models that it fills: their inputs, from the names of its quantities.
_TARGETS = {
    "goel-okumoto": {
        "musa": {"b0": "{a}", "t0": "{first_mttf}", "c": "1", "t": "{t}"},
        "dynamics": {"f0": "{a}", "a": "{b}", "t": "{t}"},
    },
    "delayed-s": {"s-shaped": {"a": "{a}", "b": "{b}", "t": "{t}"}},
    "hyperexponential": {
        "hyperexponential": {"a": "{a}", "p": "{p1}; {p2}", "b": "{b1}; {b2}", "t": "{t}"}
    },
    "laprie": {"laprie": {"p1": "{p1}", "p2": "{p2}", "xi1": "{xi1}", "xi2": "{xi2}", "t": "{t}"}},
}
# What each interval model makes of those quantities.
_FORMULAS: dict[str, dict[str, Callable[[SimpleNamespace], Floats]]] = {
    "musa": {"intensity": lambda x: np.exp(-x.t / (x.a * x.first_mttf)) / x.first_mttf},
    "dynamics": {
        "intensity": lambda x: x.a * x.b * np.exp(-x.b * x.t),
        "remaining": lambda x: x.a * np.exp(-x.b * x.t),
    },
    "s-shaped": {"intensity": lambda x: x.a * x.b**2 * x.t * np.exp(-x.b * x.t)},
    "hyperexponential": {
        "intensity": lambda x: (
            x.a * (x.p1 * x.b1 * np.exp(-x.b1 * x.t) + x.p2 * x.b2 * np.exp(-x.b2 * x.t))
        )
    },
    "laprie": {
        "intensity": lambda x: (
            x.xi2 + (x.xi1 - x.xi2) / (1 + x.p2 / x.p1 * np.exp((x.xi1 - x.xi2) * x.t))
        )
    },
}
_TRIED = 5  # points across each range
_WEIGHTS = ("p1", "p2")
_NOT_BORNE_OUT = Doubt(
    "outlook-disagrees",
    "the outlook of that log allows more failures than the fitted curve does",
    POOR_FIT.remedy,
)


def offers(analysis: Analysis, outlook: Outlook) -> tuple[CarryOver, ...]:
    def make() -> Iterator[CarryOver]:
        for source, found in _intervals(analysis).items():
            if found and not _unbounded(found):
                for target in _TARGETS[source]:
                    yield _offer(analysis, outlook, source, target, found)

    key = ("carry-overs", analysis.settings.confidence, analysis.context.time_unit)
    return analysis.fits.memo.get(key, lambda: tuple(make()))


def refusals(analysis: Analysis) -> Iterator[str]:
    """A note on the curves that cannot be carried over."""
    refused = []
    for source, found in _intervals(analysis).items():
        if not found:
            refused.append(f"{CURVE_TITLES[source]} (no fit)")
        elif _unbounded(found):
            refused.append(f"{CURVE_TITLES[source]} (no limit on {_unbounded(found)})")
    if refused:
        yield f"These curves cannot be carried over to a formula: {', '.join(refused)}."


def _offer(
    analysis: Analysis, outlook: Outlook, source: str, target: str, found: dict[str, Bounded]
) -> CarryOver:
    typed = {
        name: f"{number(one.low, 5, 'down')}..{number(one.high, 5, 'up')}"
        for name, one in found.items()
    }
    typed["t"] = repr(analysis.observed.end)
    inputs = {name: text.format(**typed) for name, text in _TARGETS[source][target].items()}
    if target == "dynamics" and found["b"].high >= 0.99:
        inputs["step"] = number(0.1 / found["b"].high, 1)  # it needs rate * step < 1
    fit, doubts = analysis.fits.fitted(source), []
    if fit and analysis.fits.fits_poorly(fit):
        doubts.append(POOR_FIT)
    if not _is_borne_out(analysis, outlook, target, found):
        doubts.append(_NOT_BORNE_OUT)
    doubts += outlook.check.rate().doubts
    basis = f"{level_text(analysis.settings.confidence)} confidence intervals of the {source} fit"
    return CarryOver(target, inputs, basis, tuple(doubts))


def _is_borne_out(
    analysis: Analysis, outlook: Outlook, target: str, found: dict[str, Bounded]
) -> bool:
    """Will the interval model allow as high a rate, and as many defects, as the outlook does?"""
    grids = np.meshgrid(*(np.linspace(one.low, one.high, _TRIED) for one in found.values()))
    box = SimpleNamespace(t=analysis.observed.end, **dict(zip(found, grids, strict=True)))
    for name, formula in _FORMULAS[target].items():
        highest = np.fmax.reduce(formula(box).ravel())
        if not highest >= (cross_check(outlook, analysis.settings, name).high or 0):
            return False
    return True


def _intervals(analysis: Analysis) -> dict[str, dict[str, Bounded]]:
    """Of each source's quantities. A source with no fit has none."""
    confidence = analysis.settings.confidence

    def of(source: str) -> dict[str, Bounded]:
        fit = analysis.fits.fitted(source)
        if fit is None:
            return {}
        tick = partial(analysis.context.progress, 0.9, f"Bounding {source}")
        region = profile_region(
            fit,
            likelihood_drop(confidence),
            partial(_quantities, source),
            tick,
            enough=lambda found: bool(_unbounded(found)),
        )
        return region.estimates

    key = ("intervals to carry over", confidence)
    return analysis.fits.memo.get(key, lambda: {source: of(source) for source in _TARGETS})


def _quantities(source: str, curves: Curves) -> dict[str, Floats]:
    found = curves.parameters()
    if source == "goel-okumoto":
        found["first_mttf"] = 1 / (found["a"] * found["b"])
    return found


def _unbounded(found: dict[str, Bounded]) -> str:
    """The first quantity whose interval an interval model cannot take."""
    for name, estimate in found.items():
        if not (math.isfinite(estimate.high) and (estimate.low > 0 or name in _WEIGHTS)):
            return name
    return ""
