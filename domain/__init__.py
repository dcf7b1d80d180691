"""Faultcast's mathematics. It touches no terminal, clock or environment, and no user's file."""

from typing import TYPE_CHECKING

from domain.core.lazy import lazy_names

if TYPE_CHECKING:
    from domain.catalogue import CATALOGUE, get_model
    from domain.core.contract import Context, Model
    from domain.core.data import FailureCounts, FailureTimes, Stages
    from domain.core.errors import FaultcastError, InputError
    from domain.core.result import Result
    from domain.core.timescale import Calendar
    from domain.core.value import RangeKind, Value
    from domain.intervals.centre_radius import CentreRadius
    from domain.intervals.interval import Interval
    from domain.runner import run
else:
    __getattr__, __dir__ = lazy_names(
        __name__,
        {
            "Context": "core.contract",
            "Model": "core.contract",
            "FailureCounts": "core.data",
            "FailureTimes": "core.data",
            "Stages": "core.data",
            "FaultcastError": "core.errors",
            "InputError": "core.errors",
            "CentreRadius": "intervals.centre_radius",
            "Interval": "intervals.interval",
            "CATALOGUE": "catalogue",
            "get_model": "catalogue",
            "RangeKind": "core.value",
            "Calendar": "core.timescale",
            "Result": "core.result",
            "Value": "core.value",
            "run": "runner",
        },
    )

# The module paths of earlier releases, such as domain.growth, are files in that folder.
__path__.append(f"{__path__[0]}/compat")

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
