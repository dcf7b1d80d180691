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
    named = model.named(inputs) if model else inputs
    specs = model.inputs if model else ()
    lists = {spec.name for spec in specs if spec.kind in (*LIST_KINDS, Kind.TEXT)}
    return {
        name: "; ".join(as_text(item, name) for item in items(value, name))
        if name in lists and _is_sequence(value)
        else as_text(value, name)
        for name, value in named.items()
    }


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
        unit = next((u for u in ("days", "hours") if seconds % SECONDS[u] == 0), "seconds")
        return f"{seconds / SECONDS[unit]:.15g} {unit}"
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
