"""What the method takes."""

from domain.core.contract import (
    NOT_NEGATIVE,
    PROBABILITY,
    DataInput,
    Input,
    Kind,
    Limits,
    Model,
    UsualRequirement,
)
from domain.core.timescale import Measure
from domain.inputs.shared import TIMES, UNTIL
from domain.methods.demonstration.result import DemonstrationPresenter
from domain.presenting.presenter import computed_by, settled_by

MODEL = Model(
    id="demonstration",
    title="Demonstration",
    purpose="How long a soak test must run to show an MTTF, what it has shown, and when to stop.",
    formula=(
        "MTTF >= 2 T / χ²(confidence; 2 r + 2), for r failures in a fixed time T\n"
        "accept if T >= γ m (r ln γ + L) / (γ - 1); reject if T <= γ m (r ln γ - L) / (γ - 1)\n"
        "m = MTTF to show, γ = Good build, L = ln(confidence / (1 - confidence))"
    ),
    assumptions=(
        "One unchanged build is tested, under the load that it will meet in use.",
        "Failures come at a constant rate, or each run has the same chance to fail.",
        "The lower bound needs a length of test that was fixed beforehand. The verdict does not.",
    ),
    inputs=(
        Input(
            "mttf",
            "MTTF to show",
            "the least mean time to failure that will do: 500 hours",
            Kind.NUMBER,
            TIMES,
            example="500",
            required=False,
            measure=Measure.DURATION,
            blank="no goal",
        ),
        Input(
            "time",
            "Time run",
            "how long the test has run, over all machines",
            Kind.NUMBER,
            Limits(at_least=0, at_most=1e100),
            example="2500",
            required=False,
            measure=Measure.DURATION,
            blank="not started",
        ),
        Input(
            "failures",
            "Failures",
            "failures so far; or, before the test, how many to allow",
            Kind.COUNT,
            NOT_NEGATIVE,
            example="2",
            required=False,
            blank="0",
        ),
        Input(
            "confidence",
            "Confidence",
            "how sure the result must be; each risk is 1 minus this",
            Kind.NUMBER,
            Limits(above=0.5, below=1),  # at a half, the accept and the reject line meet
            required=False,
            default="0.9",
        ),
        Input(
            "ratio",
            "Good build",
            "a build that fails so many times less often should pass",
            Kind.NUMBER,
            Limits(at_least=1.001, at_most=1000),
            required=False,
            default="2",
            rare=True,
            answer="pass_chance",
        ),
        Input(
            "reliability",
            "Reliability",
            "in place of an MTTF: the least share of runs that must pass",
            Kind.NUMBER,
            PROBABILITY,
            required=False,
            rare=True,
            blank="not by runs",
        ),
        Input(
            "runs",
            "Runs",
            "in place of a time: how many pass/fail runs there have been",
            Kind.COUNT,
            NOT_NEGATIVE,
            required=False,
            rare=True,
            blank="not by runs",
        ),
        UNTIL,
    ),
    compute=computed_by(DemonstrationPresenter),
    data=DataInput(
        "the test's failure log, or its pass/fail runs, in place of typed figures",
        ("times", "counts", "stages"),
        required=False,
    ),
    usual_requirements=(
        UsualRequirement("Accepted by the sequential test", "verdict == accept"),
        UsualRequirement("A fixed test shows an MTTF of at least {}", "mttf_lower >= {}"),
        UsualRequirement("A test that takes at most {}", "time_needed <= {}"),
    ),
    settle=settled_by(DemonstrationPresenter),
)
