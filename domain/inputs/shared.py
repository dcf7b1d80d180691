"""The inputs that several methods take."""

from domain.core.contract import NOT_NEGATIVE, POSITIVE, PROBABILITY, Arguments, Input, Kind, Limits
from domain.core.errors import InputError
from domain.core.timescale import Measure
from domain.intervals.interval import Interval

TIMES = Limits(at_least=1e-100, at_most=1e100)  # so that rates and their squares stay finite
PART_COLUMNS = ("component", "severity", "release")  # what a log can be split by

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
DEVELOPMENT = Input(
    "development",
    "Development",
    "ongoing while the code still changes; stopped gives a total to come",
    Kind.CHOICE,
    required=False,
    choices=("ongoing", "stopped"),
    rare=True,
    blank="by the log",
)

TARGET_INPUTS = (
    Input(
        "target_intensity",
        "Target rate",
        "a rate such as 2 a week; gives the testing time to reach it",
        Kind.RANGE,
        POSITIVE,
        required=False,
        measure=Measure.RATE,
        blank="no target",
        answer="time_to_target",
    ),
    Input(
        "target_mttf",
        "Target MTTF",
        "mean time to failure to reach, in place of a target rate",
        Kind.RANGE,
        POSITIVE,
        required=False,
        measure=Measure.DURATION,
        rare=True,
        blank="no target",
        answer="time_to_target",
    ),
)


def read_target(arguments: Arguments) -> Interval | None:
    """The target rate, from either of TARGET_INPUTS."""
    intensity: Interval | None = arguments["target_intensity"]
    mttf: Interval | None = arguments["target_mttf"]
    if intensity and mttf:
        raise InputError("give a target rate or a target MTTF, not both", "target_mttf")
    if mttf:
        return 1 / mttf
    return intensity


def time_input(example: str) -> Input:
    meaning = "testing time at which to estimate, such as 200 or 3 weeks"
    return Input("t", "Time", meaning, Kind.RANGE, NOT_NEGATIVE, example, measure=Measure.DURATION)
