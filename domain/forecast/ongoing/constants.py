"""What is fitted to living projects. `python -m tests.training.ongoing FOLDER` prints it."""

from dataclasses import dataclass
from typing import NamedTuple


class Term(NamedTuple):
    """One feature's effects, per unit of it. A pair is for a week ahead, and for half a year."""

    seen: tuple[float, float, float]  # in the fit: its lowest, mean and highest value
    shift: tuple[float, float]  # on the median of the log rate
    scale: tuple[float, float]  # on the log of its scale
    skew: float  # added to that above the median, and taken from it below


@dataclass(frozen=True, eq=False)
class OngoingConstants:
    # For a log with mean features, at 4, 28, 101, 336 and 672 days ahead.
    shifts: tuple[float, ...]
    log_scales: tuple[float, ...]
    log_slopes: tuple[float, ...]  # of the shape, in each segment of a normal draw
    terms: dict[str, Term]


SHIPPED = OngoingConstants(
    shifts=(-0.04, 0.04, 0.07, 0.03, -0.07),
    log_scales=(-0.65, -0.63, -0.63, -0.35, -0.15),
    log_slopes=(1.05, 0.1, 0.35, -0.59, 0.06, 0.31),
    terms={
        "log_weekly_rate": Term((-2.11, 0.8, 4.48), (-0.01, -0.06), (-0.07, -0.35), 0.0),
        "log_1_over_8_week_ewma": Term((-0.8, -0.02, 0.84), (0.21, 0.0), (0.0, 0.0), 0.0),
        "log_26_over_8_week_ewma": Term((-0.69, 0.03, 0.9), (0.55, 0.86), (0.0, 0.0), 0.0),
        "log_104_over_8_week_ewma": Term((-1.42, 0.06, 1.61), (-0.08, -0.38), (0.0, 0.0), 0.0),
        "log_104_over_8_if_short": Term((-0.24, 0.02, 0.23), (-1.26, 0.86), (0.0, 0.0), 0.0),
        "log_evenness_of_8_weeks": Term((-0.21, 0.01, 0.31), (0.34, 0.24), (0.0, 0.0), 0.0),
        "log_level_over_8_week_ewma": Term((-2.58, -0.02, 1.07), (0.42, 0.29), (0.0, 0.0), 0.0),
        "size_of_last_weeks_change": Term((0.0, 0.19, 0.93), (0.0, 0.0), (0.34, 0.29), 0.0),
        "rise_over_104_week_ewma": Term((0.0, 0.07, 1.42), (0.0, 0.0), (0.13, 0.68), 0.42),
        "poisson_error_of_8_weeks": Term((0.05, 0.32, 1.0), (0.0, 0.0), (0.23, -0.26), 0.0),
        "log_variance_of_a_week": Term((-2.42, -0.05, 2.39), (0.0, 0.0), (0.33, 0.06), 0.0),
        "log_variance_of_the_level": Term((-7.01, -4.52, 0.52), (0.0, 0.0), (0.1, 0.14), 0.0),
        "shortness": Term((0.04, 0.34, 0.86), (0.0, 0.0), (0.77, 0.77), 0.0),
    },
)
