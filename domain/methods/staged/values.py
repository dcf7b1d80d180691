"""The published figures, each held against what the current build has shown by itself."""

from dataclasses import replace

from domain.core.value import Covers, RangeKind, Value
from domain.methods.staged.analysis import StagedStudy
from domain.methods.staged.stages import WEIGHTS, StageEstimate

_ALONE = "the current stage alone"
_LEANS = "the published estimate leans toward a half"


def values(study: StagedStudy) -> tuple[Value, ...]:
    now = study.now
    kind = RangeKind.CREDIBLE if now.prior else RangeKind.CONFIDENCE
    reliability = _published(study, "reliability", "Reliability", study.estimate, kind)
    lower = _one_end(reliability, "lower_bound", "Lower bound", upper=False)
    upper = _one_end(reliability, "upper_bound", "Upper bound", upper=True)
    own = _one_end(_alone(study), "current_bound", "Shown by this build", upper=False)
    if now.prior is None:  # the bounds are then Clopper-Pearson's, which no publication owns
        lower, upper, reliability = (
            replace(one, published=False, cross_checks=()) for one in (lower, upper, reliability)
        )
    # The lower of the two is the figure to sign, so it leads.
    leads = study.alone.low < study.estimate.low
    inside = study.estimate.low <= study.estimate.value <= study.estimate.high
    return (
        *(replace(one, headline=True) for one in ((own, lower) if leads else (lower,))),
        replace(reliability, headline=inside, remark="" if inside else _LEANS),
        *_decision(study),
        *(() if leads else (own,)),
        upper,
        _published(study, "weighted", "Weighted estimate", study.weighted),
        _published(study, "pooled", "Pooled estimate", study.pooled),
        Value("minimax", "Minimax estimate", now.minimax, kind=RangeKind.ESTIMATE, published=True),
        *(_likeness(study, name) for name in WEIGHTS),
    )


def _alone(study: StagedStudy) -> Value:
    level = study.own_confidence
    return Value("", _ALONE, *study.alone, RangeKind.CONFIDENCE, level, one_sided=True)


def _published(
    study: StagedStudy,
    name: str,
    label: str,
    estimate: StageEstimate,
    kind: RangeKind = RangeKind.CONFIDENCE,
) -> Value:
    value = Value(name, label, *estimate, kind, study.confidence, one_sided=True, published=True)
    return replace(value, cross_checks=(_alone(study),) if study.now.earlier.tests else ())


def _one_end(of: Value, name: str, label: str, upper: bool) -> Value:
    return replace(
        of,
        name=name,
        label=label,
        value=of.high if upper else of.low,
        low=None,
        high=None,
        rounding="up" if upper else "down",
        cross_checks=tuple(_one_end(one, name, one.label, upper) for one in of.cross_checks),
    )


def _likeness(study: StagedStudy, name: str) -> Value:
    alike = study.now.likeness
    figure = float(alike.weight(name)) if alike else None
    return Value(name.lower(), name, figure, covers=(Covers.RECORD,), published=True)


def _decision(study: StagedStudy) -> tuple[Value, ...]:
    if study.verdict is None:
        return ()
    needed = study.needed
    return (
        Value("verdict", "Verdict", None, text=study.verdict.value, headline=True),
        Value(
            "tests_needed",
            "Failure-free tests needed",
            needed.enough if needed else None,
            text="" if needed else "out of reach",
            remark="fewer may do" if needed and needed.at_least < needed.enough else "",
            rounding="up",
            covers=(Covers.RECORD,),
        ),
    )
