"""How fast bugs are closed, by how long they have been open."""

from dataclasses import dataclass

import numpy as np

from domain.forecast.backlog.constants import ClosingConstants
from domain.forecast.backlog.lifetimes import Lifetimes
from domain.numerics.arrays import Floats

# Ages, as multiples of the log's length. Each band is twice as wide as the one before.
_AGES = np.concatenate(([0.0], 2.0 ** np.arange(-8, 24)))


@dataclass(frozen=True, eq=False)
class ClosingHazard:
    ages: Floats
    hazards: Floats  # added up to each age: a bug is still open with the chance exp(-this)
    evidence: float  # the closings that it rests on, the older counting for less

    def between(self, younger: Floats | float, older: Floats) -> Floats:
        before, after = (np.interp(age, self.ages, self.hazards) for age in (younger, older))
        return np.asarray(after - before)


def closing_hazard(lifetimes: Lifetimes, constants: ClosingConstants) -> ClosingHazard:
    """Closings over time at risk in each band of age, drawn towards a pace that slows with age."""
    length = lifetimes.now - lifetimes.start
    ages, memory = _AGES * length, constants.memory * length
    middles = (ages[:-1] + ages[1:]) / 2 / length
    usual = constants.pace * (middles + constants.onset) ** -constants.slowing / length
    evidence = 0.0
    for source, recall in (
        (lifetimes.project, max(memory, lifetimes.now / 4)),
        (lifetimes, memory),
    ):
        if source is not None:
            closings, exposure = _tally(source, ages, recall)
            usual = usual * (closings.sum() + 1) / (usual @ exposure + 1)
            usual = (closings + constants.pull) / (exposure + constants.pull / usual)
            evidence = min(evidence, constants.pull) + float(closings.sum())
    return ClosingHazard(ages, np.concatenate(([0.0], np.cumsum(usual * np.diff(ages)))), evidence)


def _tally(lifetimes: Lifetimes, ages: Floats, memory: float) -> tuple[Floats, Floats]:
    """Closings and time at risk in each band, both fading with how long ago they were."""
    found, now = lifetimes.found, lifetimes.now
    last, shut = np.minimum(lifetimes.closed, now), np.isfinite(lifetimes.closed)
    bands = np.searchsorted(ages, (last - found)[shut], side="right") - 1
    recent = lifetimes.weights * np.exp((last - now) / memory)
    closings = np.bincount(np.minimum(bands, len(ages) - 2), recent[shut], len(ages) - 1)
    reach = np.searchsorted(ages, now) + 1
    risk = [
        lifetimes.weights @ np.exp((np.minimum(found + age, last) - now) / memory)
        for age in ages[:reach]
    ]
    exposure = np.zeros(len(ages) - 1)
    exposure[: len(risk) - 1] = memory * np.diff(risk)
    return closings.astype(float), exposure
