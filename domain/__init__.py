"""Faultcast's mathematics. It touches no file, terminal, clock or environment."""

from typing import TYPE_CHECKING

from domain.lazy import lazy_names

if TYPE_CHECKING:
    from domain.contract import Context, Model
    from domain.data import FailureCounts, FailureTimes, Stages
    from domain.errors import FaultcastError, InputError
    from domain.intervals.centre_radius import CentreRadius
    from domain.intervals.interval import Interval
    from domain.models.catalogue import CATALOGUE, get_model
    from domain.provenance import RangeKind
    from domain.result import Result, Value
    from domain.runner import run
    from domain.timescale import Calendar
else:
    __getattr__, __dir__ = lazy_names(
        __name__,
        {
            "Context": "contract",
            "Model": "contract",
            "FailureCounts": "data",
            "FailureTimes": "data",
            "Stages": "data",
            "FaultcastError": "errors",
            "InputError": "errors",
            "CentreRadius": "intervals.centre_radius",
            "Interval": "intervals.interval",
            "CATALOGUE": "models.catalogue",
            "get_model": "models.catalogue",
            "RangeKind": "provenance",
            "Calendar": "timescale",
            "Result": "result",
            "Value": "result",
            "run": "runner",
        },
    )

__all__ = [
    "CATALOGUE",
    "Calendar",
    "CentreRadius",
    "Context",
    "FailureCounts",
    "FailureTimes",
    "FaultcastError",
    "InputError",
    "Interval",
    "Model",
    "RangeKind",
    "Result",
    "Stages",
    "Value",
    "get_model",
    "run",
]
