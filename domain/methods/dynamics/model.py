"""What the method takes."""

from domain.core.contract import (
    NOT_NEGATIVE,
    POSITIVE,
    Arguments,
    Context,
    DataInput,
    Input,
    Kind,
    Model,
    UsualRequirement,
)
from domain.core.data import FailureCounts
from domain.core.errors import InputError
from domain.core.timescale import Measure
from domain.inputs.shared import DEVELOPMENT, TARGET_INPUTS
from domain.methods.dynamics.result_given import GivenPresenter
from domain.numerics.arrays import quietly
from domain.presenting.presenter import Presenter, computed_by, settled_by

PUBLISHED_SERIES = FailureCounts(
    tuple(float(t) for t in range(200, 3201, 200) if t != 2200),
    (3, 6, 4, 3, 7, 5, 3, 4, 2, 3, 3, 1, 5, 2, 2),
)

_INPUTS = (
    Input(
        "f0",
        "Initial defects",
        "F0, the defects at the start",
        Kind.RANGE,
        POSITIVE,
        required=False,
        blank="fitted",
    ),
    Input(
        "a",
        "Find rate",
        "A, the share of those left that is found per unit of time",
        Kind.RANGE,
        POSITIVE,
        required=False,
        measure=Measure.RATE,
        blank="fitted",
    ),
    Input(
        "t",
        "Time",
        "when to estimate: a date, or a time from the start",
        Kind.RANGE,
        NOT_NEGATIVE,
        required=False,
        measure=Measure.MOMENT,
        blank="end of data",
    ),
    *TARGET_INPUTS,
    Input(
        "left",
        "Target left",
        "gives the time until only this many defects are left",
        Kind.RANGE,
        POSITIVE,
        required=False,
        rare=True,
        blank="no target",
        answer="time_until",
    ),
    Input(
        "k",
        "Defect number",
        "gives the time of this defect, counted from the start",
        Kind.COUNT,
        POSITIVE,
        required=False,
        rare=True,
        blank="none",
        answer="kth_time",
    ),
    Input(
        "step",
        "Step",
        "the step of discrete time",
        Kind.NUMBER,
        POSITIVE,
        required=False,
        measure=Measure.DURATION,
        rare=True,
        blank="1",
    ),
    DEVELOPMENT,
)


def _presenter(arguments: Arguments, context: Context) -> Presenter:
    """F0 and A are both given, or both fitted."""
    if arguments["f0"] and arguments["a"]:
        return GivenPresenter(arguments, context)
    if arguments["f0"] or arguments["a"] or not arguments["data"]:
        blank = "a" if arguments["f0"] else "f0"
        reason = "is required: give both f0 and a, or leave both blank and give data to fit"
        raise InputError(reason, blank)
    from domain.methods.dynamics.result_fitted import fitted_presenter  # loads the outlook

    return fitted_presenter(arguments, context)


MODEL = Model(
    id="dynamics",
    title="Defect dynamics",
    purpose="Defects that remain, and when the next are found, from a series or known rates.",
    formula=(
        "continuous      f(t) = F0 exp(-A t)\n"
        "discrete time   f(k) = F0 (1 - A Δt)^k\n"
        "discrete count  t(k) = (1/A) Σ 1/(F0 - i), i = 0..k-1"
    ),
    assumptions=(
        "Defects are found at a rate proportional to how many remain, and fixes add none.",
        "Testing effort is steady over time.",
        "With F0 and A blank, both are fitted by least squares on the cumulative counts.",
    ),
    inputs=_INPUTS,
    compute=quietly(computed_by(_presenter)),
    data=DataInput(
        "defects found over time, to fit or to compare with",
        ("counts", "times"),
        required=False,
        example=PUBLISHED_SERIES,
        example_name="Maevsky's series",
    ),
    revision=3,
    usual_requirements=(
        UsualRequirement("At most {} defects left", "remaining <= {}"),
        UsualRequirement("A failure rate of at most {}", "intensity <= {}"),
    ),
    settle=quietly(settled_by(_presenter)),
)
