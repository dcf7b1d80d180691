"""Mills: the program's own defects, from the share of seeded ones that testing found."""

from dataclasses import replace

from domain.contract import (
    NOT_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    Arguments,
    Context,
    Input,
    Kind,
    Model,
)
from domain.errors import InputError
from domain.estimates.estimate import Estimate
from domain.estimates.values import finished, span
from domain.intervals.interval import Interval
from domain.intervals.number import N, maximum
from domain.printing import number, percent
from domain.provenance import RangeKind
from domain.result import Result, Value
from domain.seeding.defect_bounds import most_defects

_COUNTS = ("own_found", "seeded", "seeded_found")
_LARGEST_COUNT = 10**15


def defects(own_found: N, seeded: N, seeded_found: N) -> N:
    return own_found * seeded / seeded_found


def remaining(own_found: N, seeded: N, seeded_found: N) -> N:
    return own_found * maximum(seeded / seeded_found - 1, 0)


def compute(arguments: Arguments, context: Context) -> Result:
    seeded, seeded_found = arguments["seeded"], arguments["seeded_found"]
    if seeded_found.centre > seeded.centre:
        raise InputError(f"cannot be more than the {seeded} seeded", "seeded_found")
    estimate = Estimate(defects, [(name, arguments[name]) for name in _COUNTS])
    total = estimate.value("defects", "Own defects", headline=True)
    left = replace(estimate, formula=remaining).value("remaining", "Remaining", headline=True)
    bounds, bound_words = _confidence_bounds(estimate.box, arguments["confidence"])
    warnings = []
    if seeded_found.hi > seeded.lo:
        warnings.append(
            "The ranges allow more seeded defects to be found than were seeded, "
            "so the least total is too low."
        )
    tables, bars = estimate.drivers(total) if context.tables else ((), ())
    axes = "seeded defects found", "own defects"
    start, end = float(seeded_found.lo) / 2, float(seeded.hi)
    curves = [estimate.plot("Defects", axes, 2, start, end)] if context.plots else []
    return finished(
        Result(
            (total, left, *bounds),
            (f"About {span(total)} own defects; {span(left)} still to find.", bound_words),
            (estimate.methods(total), *tables),
            (*curves, *bars),
            tuple(warnings),
            ("The guaranteed range covers the inputs' ranges, not the luck of which were found.",),
        )
    )


def _confidence_bounds(box: list[Interval], confidence: float) -> tuple[tuple[Value, ...], str]:
    counts = [x.whole for x in box if x.whole is not None and x.whole <= _LARGEST_COUNT]
    if len(counts) < len(box):
        return (), "Exact whole counts would also give a confidence bound."
    own_found, seeded, seeded_found = counts
    most = most_defects(own_found, seeded, seeded_found, confidence)
    level = percent(confidence)
    bound = Value("", "", None, kind=RangeKind.CONFIDENCE, level=confidence, rounding="up")
    bounds = (
        replace(bound, name="upper_bound", label="Own defects, at most", value=most, headline=True),
        replace(bound, name="most_remaining", label="Remaining, at most", value=most - own_found),
    )
    return bounds, f"With {level} confidence there are at most {number(most, rounding='up')}."


MODEL = Model(
    id="mills",
    title="Mills seeding",
    purpose="Defects left, from how many seeded ones testing found.",
    formula="N = own_found * seeded / seeded_found\nremaining = N - own_found",
    assumptions=(
        "Seeded defects are as hard to find as the program's own.",
        "Testers do not know where the seeded defects are.",
        "The upper bound is hypergeometric: every defect had the same chance to be found.",
    ),
    inputs=(
        Input(
            "own_found",
            "Own found",
            "the program's own defects that testing found",
            Kind.RANGE,
            NOT_NEGATIVE,
            "20",
        ),
        Input("seeded", "Seeded", "defects put in on purpose", Kind.RANGE, POSITIVE, "50"),
        Input(
            "seeded_found",
            "Seeded found",
            "seeded defects that testing found",
            Kind.RANGE,
            POSITIVE,
            "40",
        ),
        Input(
            "confidence",
            "Confidence",
            "confidence of the upper bound, which needs exact counts",
            Kind.NUMBER,
            PROBABILITY,
            required=False,
            default="0.95",
        ),
    ),
    compute=compute,
)
