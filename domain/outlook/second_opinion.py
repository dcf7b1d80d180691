"""The outlook's figures, for other models to show or to check their own against."""

from dataclasses import replace

from domain.contract import Context
from domain.data import FailureLog
from domain.outlook.enquiry import Enquiry
from domain.outlook.prospect import prospect_of
from domain.outlook.releases.history import ALL
from domain.outlook.report import values
from domain.outlook.round_times import default_horizon
from domain.result import Value


def ask(
    log: FailureLog,
    context: Context,
    confidence: float,
    horizon: float | None = None,
    target_intensity: float | None = None,
    until: float | None = None,
) -> Enquiry:
    """A question about the whole log, which every function of `report` takes."""
    prospect = prospect_of(log, context, until, ALL)
    horizon = horizon or default_horizon(prospect.subject.whole)
    return Enquiry(prospect, context, horizon, confidence, target_rate=target_intensity)


def outlook_values(
    log: FailureLog,
    context: Context,
    confidence: float,
    horizon: float | None = None,
    target_intensity: float | None = None,
    until: float | None = None,
) -> dict[str, Value]:
    """`forecast`, `remaining`, `intensity` and, given a target, `time_to_intensity`.

    They are those of the `outlook` model on the whole log. The fit is kept in `context.memo`.
    """
    enquiry = ask(log, context, confidence, horizon, target_intensity, until)
    found = [values.forecast(enquiry), values.remaining(enquiry), values.intensity(enquiry)]
    if target_intensity:
        found.append(values.time_to_intensity(enquiry))
    return {value.name: value for value in found}


def as_cross_check(value: Value) -> Value:
    return replace(value, label="the outlook", headline=False, says="")
