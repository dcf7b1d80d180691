"""The hazard of a bug's being closed, by how long it has been open."""

from dataclasses import dataclass

import numpy as np

from domain.forecast.backlog.lifetimes import Lifetimes
from domain.numerics.arrays import Floats


@dataclass(frozen=True)
class ClosingConstants:
    """Times are multiples of the log's length.

    `python -m tests.training.backlog FOLDER --fit` fits all but `prior_hazard` and `onset`.
    """

    prior_hazard: float = 0.5  # closings per open bug, before the log has shown any
    onset: float = 0.03  # the age from which closing slows
    decay_exponent: float = 0.8  # the pace then goes as age ** -decay_exponent
    prior_weight: float = 3.0  # the weight of that prior in each band of age, in closings
    memory: float = 0.25  # a closing this long ago counts for 1/e
    log_pace_sd: float = 0.5  # the spread of the log of the future pace
    log_pace_mean: float = -0.15  # its mean
    # As new bugs dry up the team moves on: the pace falls by this power.
    load_elasticity: float = 0.15
    load_correlation: float = 0.0  # the correlation of that pace with the number of new bugs


# Ages, as multiples of the log's length. Each band is twice as wide as the one before.
_AGES = np.concatenate(([0.0], 2.0 ** np.arange(-8, 24)))
# In closings. It is slight, as blockers may be closed thirty times as fast as the rest.
_PART_LEVEL_WEIGHT = 0.1


@dataclass(frozen=True, eq=False)
class ClosingHazard:
    ages: Floats
    cumulative: Floats  # up to each age: a bug is still open with the chance exp(-this)
    evidence: float  # the closings that it rests on, the older counting for less

    def between(self, younger: Floats | float, older: Floats) -> Floats:
        before, after = (np.interp(age, self.ages, self.cumulative) for age in (younger, older))
        return np.asarray(after - before)


def closing_hazard(
    lifetimes: Lifetimes, constants: ClosingConstants, whole: ClosingHazard | None = None
) -> ClosingHazard:
    """Closings over time at risk in each band of age, shrunk towards a hazard that falls with age.

    The project's other releases are the prior of this one, and the `whole` that of a part.
    """
    length = lifetimes.now - lifetimes.start
    ages, memory = _AGES * length, constants.memory * length
    middles = (ages[:-1] + ages[1:]) / 2 / length
    decay = (middles + constants.onset) ** -constants.decay_exponent
    hazard = constants.prior_hazard * decay / length
    level_weight = 1.0
    if whole:
        hazard, level_weight = np.diff(whole.cumulative) / np.diff(ages), _PART_LEVEL_WEIGHT
    evidence = 0.0
    sources = [(lifetimes, memory)]
    if lifetimes.project:
        sources.insert(0, (lifetimes.project, max(memory, lifetimes.now / 4)))
    for source, recall in sources:
        closings, exposure = _closings_and_exposure(source, ages, recall)
        # First the level of the whole hazard is updated, and then each band.
        hazard = hazard * (closings.sum() + level_weight) / (hazard @ exposure + level_weight)
        hazard = (closings + constants.prior_weight) / (exposure + constants.prior_weight / hazard)
        evidence = min(evidence, constants.prior_weight) + float(closings.sum())
    # No bug has been seen at these ages, and nothing suggests that closing picks up there.
    oldest = int(np.flatnonzero(exposure > 0).max(initial=0))
    hazard[oldest:] = np.minimum(hazard[oldest:], hazard[oldest])
    return ClosingHazard(ages, np.concatenate(([0.0], np.cumsum(hazard * np.diff(ages)))), evidence)


def _closings_and_exposure(
    lifetimes: Lifetimes, ages: Floats, memory: float
) -> tuple[Floats, Floats]:
    """Closings and time at risk in each band, both fading with how long ago they were."""
    found, now = lifetimes.found, lifetimes.now
    last, is_closed = np.minimum(lifetimes.closed, now), np.isfinite(lifetimes.closed)
    bands = np.searchsorted(ages, (last - found)[is_closed], side="right") - 1
    recent = lifetimes.weights * np.exp((last - now) / memory)
    closings = np.bincount(np.minimum(bands, len(ages) - 2), recent[is_closed], len(ages) - 1)
    reach = np.searchsorted(ages, now) + 1
    risk = [
        lifetimes.weights @ np.exp((np.minimum(found + age, last) - now) / memory)
        for age in ages[:reach]
    ]
    exposure = np.zeros(len(ages) - 1)
    exposure[: len(risk) - 1] = memory * np.diff(risk)
    return closings.astype(float), exposure
