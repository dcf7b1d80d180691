"""What the method takes."""

from datetime import datetime

from domain.core.contract import (
    Arguments,
    Context,
    DataInput,
    Input,
    Kind,
    Model,
    UsualRequirement,
)
from domain.core.data import FailureCounts
from domain.core.timescale import Calendar
from domain.inputs.shared import CONFIDENCE, UNTIL
from domain.presenting.presenter import Presenter, computed_by, settled_by

_FOUND = (9, 17, 21, 8, 16, 12, 3, 13, 9, 10, 3, 8, 4, 6, 5, 0)
_EFFORTS = {
    "Test hours": (20, 40, 55, 25, 50, 45, 10, 60, 50, 65, 30, 60, 45, 60, 65, 5),
    "Reviews": (3, 1, 4, 5, 2, 0, 3, 4, 1, 2, 5, 3, 0, 4, 2, 3),
}


def _presenter(arguments: Arguments, context: Context) -> Presenter:
    """Imported on first use: listing the inputs must not load numpy."""
    from domain.methods.effort.result import EffortPresenter

    return EffortPresenter(arguments, context)


MODEL = Model(
    id="effort",
    title="Test effort",
    purpose="Which kind of effort finds defects, and what a plan of further effort would find.",
    formula=(
        "h_i = link^-1(b0 + β x_i), the chance that period i finds a defect that is left\n"
        "expected finds = ω h_i Π(k < i) (1 - h_k)"
    ),
    assumptions=(
        "The number of defects is fixed: fixes and new code add none.",
        "Each defect that is left is as easy to find as another.",
        "Effort works as it did in the log. A period with none still finds a little.",
    ),
    inputs=(
        Input(
            "plan",
            "Plan",
            "effort to come: hours=40 40 20, or hours=40 for 3 periods",
            Kind.TEXT,
            required=False,
            blank="as usual",
        ),
        Input(
            "covariates",
            "Effort columns",
            "the log's columns to use, separated by ; or all, or none",
            Kind.TEXT,
            required=False,
            blank="the best",
        ),
        Input(
            "link",
            "Link",
            "logit, probit, or cloglog (C-SFRAT's geometric model)",
            Kind.CHOICE,
            required=False,
            choices=("logit", "probit", "cloglog"),
            rare=True,
            blank="the best",
        ),
        CONFIDENCE,
        UNTIL,
    ),
    compute=computed_by(_presenter),
    data=DataInput(
        "failures counted per period, with columns of effort such as test hours",
        ("counts",),
        needs_efforts=True,
        example=FailureCounts(
            range(1, len(_FOUND) + 1),
            _FOUND,
            Calendar(datetime(2026, 8, 31), "weeks"),
            efforts=_EFFORTS,
        ),
        example_name="Made-up effort log",
    ),
    usual_requirements=(
        UsualRequirement("At most {} more defects under the plan", "forecast <= {}"),
        UsualRequirement("At most {} defects left", "remaining <= {}"),
    ),
    settle=settled_by(_presenter),
)
