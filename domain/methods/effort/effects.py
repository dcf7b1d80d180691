"""Which kind of effort finds defects: each column's coefficient, and what it means in finds."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from domain.methods.effort.fits import EffortFit
from domain.methods.effort.posterior import t_quantile


class Finding(StrEnum):
    MORE = "finds defects"
    FEWER = "goes with fewer"
    UNCLEAR = "unclear"


@dataclass(frozen=True)
class Effect:
    column: int
    name: str
    coefficient: tuple[float, float, float]  # per unit of the effort: estimate, low and high
    step: float  # a round amount, near the column's standard deviation
    gain: tuple[float, float, float]  # % more finds with a step more than in an average period

    @property
    def finding(self) -> Finding:
        _, low, high = self.coefficient
        if low > 0:
            return Finding.MORE
        if high < 0:
            return Finding.FEWER
        return Finding.UNCLEAR


def effects_of(fit: EffortFit, level: float) -> list[Effect]:
    """Wald's intervals, allowing for scatter. The surest finder comes first."""
    eigenvalues, axes = np.linalg.eigh(fit.curvature)
    errors = np.sqrt(fit.scatter * axes**2 @ (1 / np.maximum(np.abs(eigenvalues), 1e-12)))
    margins = t_quantile(fit, level) * errors
    found = [_effect(fit, column, float(margins[column + 1])) for column in fit.columns]
    return sorted(found, key=lambda effect: -effect.gain[1])


def _effect(fit: EffortFit, column: int, margin: float) -> Effect:
    spread = float(fit.log.spreads[column])
    slopes = (fit.coefficients[column + 1] + np.array([0, -margin, margin])) / spread
    step = float(f"{spread:.0e}")
    with np.errstate(all="ignore"):
        found = fit.hazard.chances(fit.coefficients[0] + np.append(0.0, slopes * step)).found
        gains = 100 * np.expm1(found[1:] - found[0])
    name = fit.log.names[column]
    return Effect(column, name, tuple(slopes.tolist()), step, tuple(gains.tolist()))
