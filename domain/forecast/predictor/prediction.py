"""The predictor's answer for one log: its sample paths, and what it found of the past rate."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from domain.forecast.predictor.features import Features
from domain.forecast.predictor.jumps import Jump, find_jumps
from domain.forecast.predictor.rate_paths import RatePaths
from domain.numerics.arrays import Floats
from domain.numerics.sampling import sample_median

Direction: TypeAlias = Literal["falling", "flat", "rising", "unknown"]

_BLENDED_SHARE = 0.15  # of the log: over this last part, the past rate bends to meet the rate now

# Set on simulated logs, so that a 90% range of the wait holds. The trainer's report shows how well.
_SHORTENING_POWER = 1.25
_LONGEST_SHORTENED = 3  # lengths of the log. The median wait may be endless, and cannot serve then


@dataclass(frozen=True, eq=False)
class Prediction(RatePaths):
    """Its span is the length of the log."""

    trend: Direction
    features: Features

    @cached_property
    def jumps(self) -> tuple[Jump, ...]:
        """Each clear jump in the past rate, oldest first."""
        rate_unit = self.features.scale / self.span
        return tuple(
            Jump(jump.time * self.span, jump.before * rate_unit, jump.after * rate_unit)
            for jump in find_jumps(self.features.despiked)
        )

    @cached_property
    def past_rates(self) -> Floats:
        """The smoothed rate in each coarse bin, without lone spikes, then the median rate now."""
        past = self.features.past
        times = np.append(past.bins.middles, 1.0)
        rates = np.append(past.means / past.bins.widths, past.rate_now)
        rates *= self.features.scale / self.span
        blend = np.clip(1 - (1 - times) / _BLENDED_SHARE, 0, 1)
        rates *= (sample_median(self.rate()) / rates[-1]) ** blend
        return rates


def calibrated_waits(waits: Floats, age: float) -> Floats:
    """Waits for a lower rate, with the short ones shortened: it comes early more often than drawn.

    Their order, the median, the long ones and which are 0 all stay as they are.
    """
    pivot = min(sample_median(waits), _LONGEST_SHORTENED * age)
    if not pivot:
        return waits
    share_of_pivot = np.minimum(waits, pivot) / pivot
    return np.asarray(waits * share_of_pivot**_SHORTENING_POWER)
