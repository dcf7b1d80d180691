"""What a value's range promises, what it rests on, and what puts it in doubt."""

from dataclasses import dataclass
from enum import StrEnum


class RangeKind(StrEnum):
    """What the bounds of a value promise."""

    NONE = "none"
    GUARANTEED = "guaranteed"  # holds every value that the formula takes over the input ranges
    CONFIDENCE = "confidence"  # frequentist; holds only if the model does
    CREDIBLE = "credible"  # Bayesian; holds only if the prior does
    PREDICTION = "prediction"  # for something yet to be observed
    CONDITIONAL = "conditional"  # guaranteed only if the statistical inputs behind it hold
    ESTIMATE = "estimate"  # uncertain, by an amount that its own range does not bound


class Covers(StrEnum):
    """What a figure's range allows for. Whatever is not named, it does not."""

    RECORD = "the data as recorded"  # a count or a statistic of them: nothing is estimated
    INPUTS = "the ranges of the inputs"
    CHANCE = "chance in the data"
    SCATTER = "scatter beyond chance"
    MODEL_CHOICE = "the choice of curve"
    CHANGE = "changes of rate"


@dataclass(frozen=True)
class Doubt:
    """A reason not to sign on a value. A requirement on such a value is never met."""

    cause: str  # for programs: "poor-fit"
    text: str  # a clause, to follow "but": "the curve fits this log poorly"
    remedy: str = ""  # a sentence that says what would lift it
    spares_record: bool = False  # it leaves a count or a statistic of the data standing


@dataclass(frozen=True)
class Basis:
    """A statistical range that was used as an input."""

    words: str  # "Fit.remaining (90% confidence interval)"
    kind: RangeKind = RangeKind.CONFIDENCE
