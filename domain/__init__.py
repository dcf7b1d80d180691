"""Faultcast's mathematics. It touches no file, terminal, clock or environment."""

from domain.contract import Context, Model
from domain.data import FailureCounts, FailureTimes, Stages
from domain.errors import FaultcastError, InputError
from domain.intervals.centre_radius import CentreRadius
from domain.intervals.interval import Interval
from domain.models.catalogue import CATALOGUE, get_model
from domain.result import RangeKind, Result, Value
from domain.running import run

__all__ = [
    "CATALOGUE",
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
