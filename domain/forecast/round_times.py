"""Lengths of time that a person would choose."""

import math

from domain.core.data import FailureLog
from domain.core.timescale import SECONDS
from domain.numerics.binning import usual_period

_HOUR = 1 / 24
_HORIZONS = (_HOUR, 8 * _HOUR, 1, 2, 7, 14, 30, 90, 180, 365)  # days
_SHARE_AHEAD = 0.2


def nearest_round(amount: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = math.floor(math.log10(amount))
    return _nearest(amount, [float(f"{digit}e{power}") for digit in (1, 2, 5, 10)])


def _nearest(amount: float, among: list[float]) -> float:
    return min(among, key=lambda one: abs(math.log(one / amount)))


def default_horizon(log: FailureLog, age: float | None = None) -> float:
    """A round time near a fifth of the log's length, or of `age`, and at least one period."""
    period = usual_period(log)
    wanted = max(_SHARE_AHEAD * (age or log.end), period, 1e-300)
    unit = log.calendar.unit if log.calendar else ""
    if unit in ("months", "quarters", "years"):
        months = SECONDS[unit] // SECONDS["months"]
        return _nearest(wanted, [count / months for count in (1, 3, 6, 12)])
    if unit == "weeks":
        return _nearest(wanted, [1.0, 2.0, 4.0, 8.0, 13.0, 26.0, 52.0])
    if unit and wanted * SECONDS[unit] > SECONDS["hours"] / 2:
        return _nearest(wanted, [days * SECONDS["days"] / SECONDS[unit] for days in _HORIZONS])
    horizon = nearest_round(wanted)
    if horizon < period:
        return nearest_round(2 * horizon)
    return horizon
