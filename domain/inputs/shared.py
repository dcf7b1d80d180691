"""The inputs that the models of a failure log share."""

from domain.core.contract import PROBABILITY, Input, Kind, Limits
from domain.core.timescale import Measure

TIMES = Limits(at_least=1e-100, at_most=1e100)  # so that rates and their squares stay finite

HORIZON = Input(
    "horizon",
    "Forecast to",
    "how far to look ahead: a date, or a time such as 6 weeks",
    Kind.NUMBER,
    TIMES,
    required=False,
    measure=Measure.AHEAD,
    blank="a round time",
)
CONFIDENCE = Input(
    "confidence",
    "Confidence",
    "how sure every range should be",
    Kind.NUMBER,
    PROBABILITY,
    required=False,
    default="0.9",
    rare=True,
)
UNTIL = Input(
    "until",
    "Data until",
    "use only what was known at this date or time",
    Kind.NUMBER,
    TIMES,
    required=False,
    measure=Measure.MOMENT,
    rare=True,
    blank="whole log",
)
