"""Numbers, lists, dates and intervals from a Python program, as the text that a user would type."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta

from domain.core.contract import LIST_KINDS, Kind, Model
from domain.core.data.columns import items
from domain.core.errors import InputError, WrongType
from domain.core.timescale import SECONDS
from domain.intervals.centre_radius import CentreRadius
from domain.intervals.interval import Interval


def as_typed(model: Model | None, inputs: Mapping[str, object]) -> dict[str, str]:
    """A sequence is a list for an input that takes one. For any other, a pair is a range."""
    if not hasattr(inputs, "items") or not all(isinstance(name, str) for name, _ in inputs.items()):
        raise WrongType(f"inputs must map names to values, not be {repr(inputs)[:40]}")
    lists: set[str] = set()
    if model:
        inputs = model.named(inputs)
        lists = {spec.name for spec in model.inputs if spec.kind in (*LIST_KINDS, Kind.TEXT)}
    typed = {}
    for name, value in inputs.items():
        if name in lists and _is_sequence(value):
            typed[name] = "; ".join(as_text(item, name) for item in items(value, name))
        else:
            typed[name] = as_text(value, name)
    return typed


def as_text(value: object, name: str) -> str:
    if value is None:
        return ""
    if isinstance(value, Interval):
        return f"[{value.lo}; {value.hi}]"
    if isinstance(value, CentreRadius):
        return f"{value.centre} +- {value.radius}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        seconds = value.total_seconds()
        for unit in ("days", "hours"):
            if seconds % SECONDS[unit] == 0:
                return f"{seconds / SECONDS[unit]:.15g} {unit}"
        return f"{seconds:.15g} seconds"
    if isinstance(value, Mapping):
        return "; ".join(f"{key}={as_text(item, name)}" for key, item in value.items())
    if not _is_sequence(value):
        return str(value)
    ends = items(value, name)
    if len(ends) != 2:
        raise InputError(f"takes one number or a (low, high) pair, not {len(ends)} values", name)
    return f"[{ends[0]}; {ends[1]}]"


def _is_sequence(value: object) -> bool:
    plain = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not plain
