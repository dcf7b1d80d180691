"""What the method takes."""

from domain.core.contract import (
    NOT_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    Input,
    Kind,
    Model,
    UsualRequirement,
)
from domain.methods.mills.result import MillsPresenter
from domain.presenting.presenter import computed_by, settled_by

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
            "how sure the bound on the defects must be",
            Kind.NUMBER,
            PROBABILITY,
            required=False,
            default="0.95",
            rare=True,
        ),
    ),
    compute=computed_by(MillsPresenter),
    usual_requirements=(UsualRequirement("At most {} defects left", "remaining <= {}"),),
    settle=settled_by(MillsPresenter),
)
