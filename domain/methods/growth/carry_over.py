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
from domain.curves.fitting import Fit
from domain.curves.profile_likelihood import Bounded, likelihood_drop, profile_region
from domain.methods.growth.analysis import Study
from domain.methods.growth.titles import CURVE_TITLES
from domain.numerics.arrays import Floats
from domain.presenting.numbers import percent
from domain.presenting.outlook.outlook import POOR_FIT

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


def carry_overs(study: Study) -> tuple[tuple[CarryOver, ...], tuple[str, ...]]:
    """Those that can be made, and a note on those that cannot."""
    return study.fits.memo.get(("carry-overs", study.plan.confidence), lambda: _all(study))


def _all(study: Study) -> tuple[tuple[CarryOver, ...], tuple[str, ...]]:
    made: list[CarryOver] = []
    refused = []
    for source in _TARGETS:
        fit = study.fits.fitted(source)
        found = _intervals(study, fit) if fit else {}
        if fit and not _obstacle(found):
            made += _offers(study, fit, found)
        else:
            why = f"no limit on {_obstacle(found)}" if fit else "no fit"
            refused.append(f"{CURVE_TITLES[source]} ({why})")
    note = f"These curves cannot be carried over to a formula: {', '.join(refused)}."
    return tuple(made), (note,) if refused else ()


def _offers(study: Study, fit: Fit, found: dict[str, Bounded]) -> Iterator[CarryOver]:
    typed = {name: _typed(estimate) for name, estimate in found.items()}
    basis = f"{percent(study.plan.confidence)} confidence intervals of the {fit.model.id} fit"
    for model, inputs in _TARGETS[fit.model.id].items():
        filled = {k: v.format(t=repr(study.observed.end), **typed) for k, v in inputs.items()}
        if model == "dynamics" and found["b"].high >= 0.99:
            filled["step"] = number(0.1 / found["b"].high, 1)  # it needs rate * step < 1
        doubts = [POOR_FIT] if study.fits.fits_poorly(fit) else []
        doubts += [] if _is_borne_out(study, model, found) else [_NOT_BORNE_OUT]
        doubts += study.plan.check("intensity").doubts
        yield CarryOver(model, filled, basis, tuple(doubts))


def _is_borne_out(study: Study, model: str, found: dict[str, Bounded]) -> bool:
    """Will the interval model allow as high a rate, and as many defects, as the outlook does?"""
    grids = np.meshgrid(*(np.linspace(one.low, one.high, _TRIED) for one in found.values()))
    box = SimpleNamespace(t=study.observed.end, **dict(zip(found, grids, strict=True)))
    return all(
        np.fmax.reduce(formula(box).ravel()) >= (study.plan.check(name).high or 0)
        for name, formula in _FORMULAS[model].items()
    )


def _intervals(study: Study, fit: Fit) -> dict[str, Bounded]:
    def quantities(paths: Curves) -> dict[str, Floats]:
        found = paths.parameters()
        if fit.model.id == "goel-okumoto":
            found["first_mttf"] = 1 / (found["a"] * found["b"])
        return found

    tick = partial(study.context.progress, 0.9, f"Bounding {fit.model.id}")
    drop = likelihood_drop(study.plan.confidence)
    return profile_region(fit, drop, quantities, tick, lambda got: bool(_obstacle(got))).estimates


def _obstacle(found: dict[str, Bounded]) -> str:
    """The first quantity whose interval an interval model cannot take."""
    for name, estimate in found.items():
        if not (math.isfinite(estimate.high) and (estimate.low > 0 or name in _WEIGHTS)):
            return name
    return ""


def _typed(estimate: Bounded) -> str:
    return f"{number(estimate.low, 5, 'down')}..{number(estimate.high, 5, 'up')}"
