"""What the method takes."""

from datetime import datetime

from domain.core.contract import (
    NOT_NEGATIVE,
    Arguments,
    Context,
    DataInput,
    Input,
    Kind,
    Model,
    UsualRequirement,
)
from domain.core.data import FailureCounts, FailureLog, ModelData
from domain.core.timescale import Calendar, Measure
from domain.inputs.development import development_of
from domain.inputs.shared import CONFIDENCE, DEVELOPMENT, HORIZON, PART_COLUMNS, TIMES, UNTIL
from domain.presenting.presenter import Presenter, computed_by, settled_by, timed_by

_FOUND = (6, 11, 17, 21, 19, 23, 18, 19, 14, 16, 11, 12, 9, 10, 6, 8, 5, 6, 3, 5, 4, 2, 4, 3)
_FIXED = (2, 5, 9, 14, 15, 17, 19, 17, 18, 15, 16, 13, 13, 11, 10, 8, 9, 6, 6, 5, 4, 5, 3, 3)


def _presenter(arguments: Arguments, context: Context) -> Presenter:
    """Imported on first use: listing the inputs must not load numpy."""
    from domain.methods.outlook.result import OutlookPresenter

    return OutlookPresenter(arguments, context)


def _opening_inputs(data: ModelData) -> dict[str, str]:
    """A living project is asked about its next quarter, however long its history."""
    if isinstance(data, FailureLog) and development_of(data).is_ongoing:
        return {"horizon": "13 weeks"}
    return {}


MODEL = Model(
    id="outlook",
    title="Outlook",
    purpose="How many more bugs will come, and when it will be quiet enough, from a log.",
    formula=(
        "Equally likely futures of the failure rate are drawn from the log.\n"
        "Each figure is the middle one of them, with the range that holds most."
    ),
    assumptions=(
        "Testing or use goes on much as it has, apart from a release whose date is given.",
        "The log is complete up to its end: a quiet spell is taken as good news.",
        "The rate may drift, jump and come in bursts as much as it did in other projects' logs.",
    ),
    inputs=(
        HORIZON,
        Input(
            "limit",
            "At most",
            "so many new bugs; gives the chance of staying within it",
            Kind.COUNT,
            NOT_NEGATIVE,
            required=False,
            rare=True,
            blank="no limit",
            answer="chance",
        ),
        Input(
            "release",
            "Release",
            "the release to look at: its name in the log, latest or all",
            Kind.TEXT,
            required=False,
            blank="whole log",
            picked_from=("release",),
            needs_labels=True,
        ),
        Input(
            "released",
            "Ship dates",
            "the release's date, or several: 4.1=2026-03-02; 4.2=2026-09-30",
            Kind.TEXT,
            required=False,
            blank="no date",
            picked_from=("release",),
        ),
        Input(
            "target_intensity",
            "Target rate",
            "a rate such as 2 a week; gives the time until then",
            Kind.NUMBER,
            TIMES,
            required=False,
            measure=Measure.RATE,
            blank="no target",
            answer="time_to_intensity",
        ),
        Input(
            "by",
            "Split by",
            "gives a row for each component, severity or release",
            Kind.CHOICE,
            required=False,
            choices=PART_COLUMNS,
            rare=True,
            blank="no split",
            answer="parts",
            picked_from=PART_COLUMNS,
            needs_labels=True,
        ),
        Input(
            "part",
            "Only part",
            "the component or severity to look at, or one of each: storage; Blocker",
            Kind.TEXT,
            required=False,
            rare=True,
            blank="all parts",
            picked_from=("component", "severity"),
            needs_labels=True,
        ),
        Input(
            "target_open",
            "Target open",
            "so many open bugs; gives the time until they are that few",
            Kind.COUNT,
            NOT_NEGATIVE,
            required=False,
            rare=True,
            blank="no target",
            answer="time_to_open",
        ),
        CONFIDENCE,
        UNTIL,
        DEVELOPMENT,
    ),
    compute=computed_by(_presenter),
    data=DataInput(
        "a bug tracker's export, failure times, or failures counted per period",
        ("times", "counts"),
        example=FailureCounts(
            range(1, len(_FOUND) + 1), _FOUND, Calendar(datetime(2026, 6, 29), "weeks"), _FIXED
        ),
        example_name="Made-up weekly counts",
    ),
    usual_requirements=(
        UsualRequirement("At most {} more bugs", "forecast <= {}", "At most {} more [] bugs"),
        UsualRequirement("A rate now of at most {}", "intensity <= {}"),
        UsualRequirement("At most {} bugs still to come in all", "remaining <= {}"),
        UsualRequirement("At most {} bugs open by then", "open <= {}", "At most {} [] open"),
        UsualRequirement("At most {} bugs open now", "open_now <= {}", "At most {} [] open now"),
        UsualRequirement("At most {} bugs after release day", "in_field <= {}"),
        UsualRequirement("The target rate reached within {}", "time_to_intensity <= {}"),
    ),
    settle=settled_by(_presenter),
    opening_inputs=_opening_inputs,
    timing=timed_by(_presenter),
    revision=3,
)
