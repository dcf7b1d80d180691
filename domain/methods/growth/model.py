"""What the method takes."""

from domain.core.contract import (
    NOT_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    DataInput,
    Input,
    Kind,
    Limits,
    Model,
    UsualRequirement,
)
from domain.core.data import FailureCounts
from domain.core.timescale import Measure
from domain.curves.fitting import MODELS
from domain.inputs.shared import CONFIDENCE, DEVELOPMENT, HORIZON, TIMES, UNTIL
from domain.methods.growth.analysis import ALIASES
from domain.methods.growth.result import GrowthPresenter
from domain.numerics.arrays import quietly
from domain.presenting.presenter import computed_by, settled_by

_IDS = (*(model.id for model in MODELS), *ALIASES)
_WEEKLY = (21, 25, 17, 19, 13, 16, 9, 11, 10, 5, 8, 4, 6, 3, 2, 4, 1, 2, 2, 1)


def _rare(name: str, label: str, meaning: str, limits: Limits, blank: str, answer: str) -> Input:
    return Input(
        name,
        label,
        meaning,
        Kind.NUMBER,
        limits,
        required=False,
        rare=True,
        blank=blank,
        answer=answer,
    )


def _cost(name: str, label: str, meaning: str, limits: Limits) -> Input:
    meaning += "; give all three costs"
    return _rare(name, label, meaning, limits, "no costs", "release_time")


_INPUTS = (
    HORIZON,
    Input(
        "target_intensity",
        "Target rate",
        "a rate such as 2 a week; gives the time to reach it",
        Kind.NUMBER,
        POSITIVE,
        required=False,
        measure=Measure.RATE,
        blank="no target",
        answer="time_to_intensity",
    ),
    Input(
        "model",
        "Curve",
        "the curve to rely on; best allows for all that fit",
        Kind.CHOICE,
        required=False,
        default="best",
        choices=("best", *_IDS),
        answer="remaining",
    ),
    CONFIDENCE,
    UNTIL,
    DEVELOPMENT,
    Input(
        "overlay",
        "Curves to draw",
        "the curves to draw together, such as weibull; gamma",
        Kind.CHOICES,
        required=False,
        choices=_IDS,
        rare=True,
        blank="the best 3",
    ),
    Input(
        "mission",
        "Mission time",
        "a time such as 8h; gives the chance of no failure in it",
        Kind.NUMBER,
        TIMES,
        required=False,
        measure=Measure.DURATION,
        rare=True,
        blank="the mean gap",
        answer="reliability",
    ),
    _rare(
        "target_reliability",
        "Reliability aim",
        "a chance of a clean mission; gives the time to reach it",
        PROBABILITY,
        "no aim",
        "time_to_reliability",
    ),
    Input(
        "next",
        "Next failures",
        "how many of the next failures to list",
        Kind.COUNT,
        Limits(at_least=1, at_most=100),
        required=False,
        default="5",
        rare=True,
    ),
    Input(
        "failure",
        "Failure number",
        "gives the time of this failure, counted from the start",
        Kind.COUNT,
        Limits(at_least=1, at_most=1e15),
        required=False,
        rare=True,
        blank="none",
        answer="failure_time",
    ),
    _cost("cost_test_fix", "Fix in test", "cost of a fix during testing", NOT_NEGATIVE),
    _cost("cost_field_fix", "Fix in field", "cost of a fix after release", NOT_NEGATIVE),
    _cost("cost_testing", "Testing cost", "cost of one unit of testing time", POSITIVE),
)

MODEL = Model(
    id="growth",
    title="Growth fit",
    purpose="Which growth curves fit a log, and what they say of the rate and the defects left.",
    formula=(
        "failure times  log L = Σ ln λ(t_i) - m(T)\n"
        "counts         log L = Σ (x_i ln Δm_i - ln x_i!) - m(T)\n"
        "for 18 curves m(t), with intensity λ = dm/dt"
    ),
    assumptions=(
        "Testing goes on much as it has: the same effort, and no large new code.",
        "The forecast is the outlook's. The other figures hold only if one of the curves does.",
        "The curves take failures as independent, and each fix as made at once.",
    ),
    inputs=_INPUTS,
    compute=quietly(computed_by(GrowthPresenter)),
    data=DataInput(
        "failure times, or failures counted per period",
        ("times", "counts"),
        example=FailureCounts(range(1, len(_WEEKLY) + 1), _WEEKLY),
        example_name="Made-up weekly counts",
    ),
    revision=3,
    usual_requirements=(
        UsualRequirement("At most {} more failures in the time ahead", "forecast <= {}"),
        UsualRequirement("A rate now of at most {}", "intensity <= {}"),
        UsualRequirement("At most {} defects left", "remaining <= {}"),
        UsualRequirement("At least {} between failures", "mttf >= {}"),
        UsualRequirement(
            "A chance of at least {} of no failure in the mission", "reliability >= {}"
        ),
        UsualRequirement("The target rate reached within {}", "time_to_intensity <= {}"),
    ),
    settle=quietly(settled_by(GrowthPresenter)),
)
