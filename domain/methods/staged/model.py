"""What the method takes."""

from domain.core.contract import (
    NOT_NEGATIVE,
    PROBABILITY,
    SHARE,
    DataInput,
    Input,
    Kind,
    Limits,
    Model,
    UsualRequirement,
)
from domain.methods.staged.result import StagedPresenter
from domain.methods.staged.stages import WEIGHTS
from domain.presenting.presenter import computed_by, settled_by

MODEL = Model(
    id="staged",
    title="Staged tests",
    purpose="The chance that a run succeeds, from pass/fail tests in one or more stages.",
    formula="R = (alpha + n2 - d2) / (alpha + beta + n2), with a beta prior from earlier stages",
    assumptions=(
        "Tests are independent, and drawn from the way the software will be used.",
        "The chance of failure is constant within a stage; the last stage is the current one.",
        "Earlier stages are summed into one, which counts as far as it looks like the current one.",
        "To accept, the current stage must also pass alone, at twice the stated risk.",
        "The number of tests was fixed before their outcomes were seen.",
    ),
    inputs=(
        Input(
            "tests",
            "Tests",
            "Tests run in each stage, the oldest first",
            Kind.COUNTS,
            Limits(at_least=1),
            example="60; 60",
            required=False,
        ),
        Input(
            "failures",
            "Failures",
            "Tests that failed in each stage",
            Kind.COUNTS,
            NOT_NEGATIVE,
            example="2; 1",
            required=False,
        ),
        Input(
            "confidence",
            "Confidence",
            "How sure each bound must be",
            Kind.NUMBER,
            Limits(at_least=0.5, below=1),  # under a half, the two bounds would change places
            example="0.99",
            required=False,
            default="0.99",
        ),
        Input(
            "weight",
            "Weight",
            "How far earlier stages count: 0 to 1, or K1, K2 or K3",
            Kind.NUMBER,
            SHARE,
            required=False,
            default="K3",
            choices=WEIGHTS,
            rare=True,
        ),
        Input(
            "required",
            "Required",
            "The reliability to be shown, for a verdict",
            Kind.NUMBER,
            PROBABILITY,
            example="0.95",
            required=False,
            blank="no verdict",
        ),
    ),
    compute=computed_by(StagedPresenter),
    revision=2,
    usual_requirements=(
        UsualRequirement("Reliability of at least {}", "reliability >= {}"),
        UsualRequirement("The verdict is accept", "verdict == accept"),
    ),
    settle=settled_by(StagedPresenter),
    data=DataInput(
        "Tests and failures by stage, in place of the lists", ("stages",), required=False
    ),
    table_inputs=("tests", "failures"),
)
