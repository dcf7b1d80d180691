"""From a log to its futures."""

import numpy as np

from domain.data import FailureLog
from domain.outlook.predictor.bins import binned
from domain.outlook.predictor.draws import AHEAD, luck
from domain.outlook.predictor.future import Direction, Future
from domain.outlook.predictor.reading import PastRate, read_past


def predict(log: FailureLog) -> Future:
    """All the work that depends on the log alone. Raises DataError if no time was observed."""
    fine, scale = binned(log)
    past = read_past(fine)
    mean = np.log((past.bins.failures + 0.5) * scale)
    drift = (0.25 + 0.5 * np.log(past.scatter)) * np.sqrt(np.log1p(AHEAD))
    spread = np.minimum(np.hypot(past.doubt, drift), 1.5)
    levels = past.ahead[:, None] + spread[:, None] * luck()
    fading = np.where(levels[-1] > np.log(0.25), 0.0, 2.5)
    rates = past.means / past.bins.widths * scale / log.end
    smoothed = tuple((past.bins.middles * log.end).tolist()), tuple(rates.tolist())
    batch = max(past.scatter - 1, 0.01)
    return Future(log.end, levels + mean, fading, batch, past.falling, _trend(past), (), smoothed)


def _trend(past: PastRate) -> Direction:
    if past.falling > 0.85:
        return "falling"
    if past.falling < 0.15:
        return "rising"
    return "flat" if abs(past.slope) + past.slope_doubt < 1 else "unknown"
