"""What the method takes."""

from domain.core.contract import POSITIVE, DataInput, Input, Kind, Model, UsualRequirement
from domain.core.data import FailureCounts
from domain.core.timescale import Measure
from domain.methods.secondary.result import SecondaryPresenter
from domain.presenting.presenter import computed_by

MODEL = Model(
    id="secondary",
    title="Secondary defects",
    purpose="How far counts scatter about their trend, which one paper reads as bad fixes.",
    formula="secondary = sum of round(n_i - n*(t_i)); n* is the quadratic trend, lowered by sigma",
    assumptions=(
        "The periods are equal in length and in test effort, and there are at least four.",
        "Defects are fixed as they are found, and the counts fall along a parabola.",
        "Fixes add one standard deviation of the counts to the trend at first, and none at last.",
        "Whatever lies above the corrected trend is secondary, chance scatter included.",
    ),
    inputs=(
        Input(
            "period",
            "Period",
            "the length of the periods to count in, such as 2 weeks",
            Kind.NUMBER,
            POSITIVE,
            required=False,
            measure=Measure.DURATION,
            blank="as logged",
        ),
    ),
    compute=computed_by(SecondaryPresenter),
    data=DataInput(
        "defects found in each period, or the time of each",
        ("counts", "times"),
        example=FailureCounts(
            tuple(map(float, range(1, 13))), (24, 19, 21, 14, 12, 13, 7, 8, 4, 5, 2, 2)
        ),
        example_name="Made-up counts",
    ),
    usual_requirements=(
        UsualRequirement("A trend that explains at least {} of the variation", "r_squared >= {}"),
    ),
)
