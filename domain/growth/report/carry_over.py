"""A fit's confidence intervals, as the input ranges of the matching interval model."""

import math
from collections.abc import Callable
from functools import partial

from domain.contract import Progress
from domain.growth.arrays import Array
from domain.growth.curves.law import Paths
from domain.growth.inference.best_fit import Fit
from domain.growth.inference.profile_region import Bounded, explore
from domain.growth.study import Study
from domain.printing import number, percent
from domain.result import CarryOver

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
_WEIGHTS = ("p1", "p2")


def carry_overs(study: Study, progress: Progress) -> tuple[list[CarryOver], list[str]]:
    """Those that can be made, and a note on those that cannot."""
    made, refused = [], []
    confidence = study.question.confidence
    for source, targets in _TARGETS.items():
        fit = study.fitted(source)
        tick = partial(progress, 0.9, f"Bounding {source}")
        found = _intervals(study, fit, tick) if fit else {}
        if not fit or _obstacle(found):
            why = f"{source} sets no limit on {_obstacle(found)}" if fit else f"no {source} fit"
            refused.append(f"{' or '.join(targets)} ({why})")
            continue
        typed = {name: _typed(estimate) for name, estimate in found.items()}
        basis = f"{percent(confidence)} confidence intervals of the {source} fit"
        for model, inputs in targets.items():
            filled = {k: v.format(t=repr(study.history.end), **typed) for k, v in inputs.items()}
            if model == "dynamics" and found["b"].high >= 0.99:
                filled["step"] = number(0.1 / found["b"].high, 1)  # it needs rate * step < 1
            made.append(CarryOver(model, filled, basis))
    return made, [f"Nothing carries over to {'; '.join(refused)}."] if refused else []


def _intervals(study: Study, fit: Fit, tick: Callable[[], None]) -> dict[str, Bounded]:
    def quantities(paths: Paths) -> dict[str, Array]:
        found = paths.parameters()
        if fit.law.id == "goel-okumoto":
            found["first_mttf"] = 1 / (found["a"] * found["b"])
        return found

    if study.planner and study.planner.fit is fit and len(fit.law.axes) > 1:
        return {name: study.planner.region.estimates[name] for name in quantities(fit.paths)}
    confidence = study.question.confidence
    return explore(fit, confidence, quantities, tick, lambda got: bool(_obstacle(got))).estimates


def _obstacle(found: dict[str, Bounded]) -> str:
    """The first quantity whose interval an interval model cannot take."""
    for name, estimate in found.items():
        if not (math.isfinite(estimate.high) and (estimate.low > 0 or name in _WEIGHTS)):
            return name
    return ""


def _typed(estimate: Bounded) -> str:
    return f"{number(estimate.low, 5, 'down')}..{number(estimate.high, 5, 'up')}"
