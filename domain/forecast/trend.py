"""Which way the rate has gone, and the stretches of the log that show it."""

from typing import NamedTuple

from domain.forecast.predictor import Direction

WORTH_SAYING = 1.4  # a change of rate by this factor


class Stretch(NamedTuple):
    """On the axis of the whole log."""

    start: float
    stop: float
    rate: float


class Trend(NamedTuple):
    direction: Direction
    recent: Stretch | None  # `None` where the rate now is set against the earlier one
    earlier: Stretch | None  # `None` where no earlier rate is clearly different
