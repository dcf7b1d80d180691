"""A range over the curves, as a value that says what it covers and what checks it."""

import math
from dataclasses import replace

from domain.core.value import Covers, RangeKind, Value
from domain.curves.profile_likelihood import Bounded
from domain.methods.growth.analysis import Study
from domain.methods.growth.titles import title
from domain.presenting.outlook.outlook import POOR_FIT

NO_ESTIMATE = "no estimate"
NOT_KNOWN = Bounded(math.nan, 0.0, math.inf)
_NEXT_TO_NONE = 1e-3  # a lower bound of 2e-21 failures reads better as 0
_OVER_CURVES = (Covers.CHANCE, Covers.SCATTER, Covers.MODEL_CHOICE)


def as_value(
    study: Study, name: str, label: str, found: Bounded, unit: str = "", beyond: str = NO_ESTIMATE
) -> Value:
    """`beyond` is said in place of an infinite estimate."""
    finite = math.isfinite(found.value)
    failures = found.low * (study.observed.end if unit == study.context.per_unit else 1)
    negligible = is_automatic(study) and unit != study.context.unit and failures < _NEXT_TO_NONE
    return Value(
        name,
        label,
        found.value if finite else None,
        0.0 if negligible else found.low,
        found.high,
        RangeKind.CONFIDENCE,
        study.plan.confidence,
        unit=unit,
        text="" if finite else beyond if found.value > 0 else NO_ESTIMATE,
        remark=_basis(study),
        covers=_OVER_CURVES if is_automatic(study) else (Covers.CHANCE,),
        doubts=(POOR_FIT,) if study.fits_poorly else (),
    )


def checked(
    study: Study, name: str, label: str, found: Bounded, unit: str = "", beyond: str = NO_ESTIMATE
) -> Value:
    """The same, in step with the outlook and checked against it."""
    check = study.plan.check(name)
    value = as_value(study, name, label, in_step(study, found, check), unit, beyond)
    return replace(value, cross_checks=(check,))


def in_step(study: Study, found: Bounded, check: Value) -> Bounded:
    """Each estimate within the other's range, or the answer would contradict its own forecast."""
    if not is_automatic(study) or check.ends is None:
        return found
    middle, (least, most) = math.inf if check.value is None else check.value, check.ends
    value = min(max(found.value, least), most)
    return Bounded(value, min(found.low, middle), max(found.high, middle))


def is_automatic(study: Study) -> bool:
    return study.fit is not None and study.plan.model is None


def _basis(study: Study) -> str:
    if not study.fit:
        return "at a constant rate"
    return "by the curves" if is_automatic(study) else f"by {title(study.fit)}"
