"""From a log to its futures: the learned fan of rates, and the rules that it must obey."""

from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from domain.data import FailureLog
from domain.outlook.predictor.bins import Floats
from domain.outlook.predictor.constants import PACKED
from domain.outlook.predictor.draws import AHEAD, luck, normal_share
from domain.outlook.predictor.features import Portrait, portray
from domain.outlook.predictor.future import Direction, Future
from domain.outlook.predictor.network import Panel, fan, pieces, unpacked
from domain.outlook.predictor.past_rate import PastRate

SURE = 0.9  # the chance at which a rate is called falling, or rising
CALM = (0.42, 0.7)  # the last quarter over the busiest: has calmed, has not
# Taken from the log rates of a real log that has calmed. It is set so that, with whole projects
# left out, later failures pass the 95% bound on all that remain about one time in twenty.
FAR_CALMING = np.interp(AHEAD, (3, 6, 12, 25, 60), (0, 0.3, 0.6, 1, 1.5))
LASTING_SHARE = 0.25  # of the futures of a log that has not calmed may keep their rate for ever
MOST_TO_COME = 60  # times the failures seen; a future with more has no end
FADING = 3.0  # at last, the rate of a future that ends goes as time ** -FADING
_SOON, _AGE, _LATER = np.searchsorted(AHEAD, (0.5, 1, 3))


def predict(log: FailureLog) -> Future:
    """All the work that depends on the log alone. Raises DataError if no time was observed."""
    return foresee(portray(log), log.end, _shipped())


def foresee(portrait: Portrait, age: float, panel: Panel) -> Future:
    past, signal = portrait.past, panel.standard(portrait.features[None])
    shares = panel.shares(signal)
    spread = fan(panel.outputs(signal, shares)[0])
    levels = spread.levels(past.ahead, np.array(portrait.recent), _pieces())
    levels = np.clip(_kept_rising(levels, past), -60, 15) + portrait.mean
    restless = float(np.interp(portrait.calm, CALM, (0, 1)))
    levels -= (1 - restless) * (1 - shares[0, -1]) * FAR_CALMING[:, None]
    lasting = _lasting(levels, restless)
    levels[_LATER:, lasting] = levels[_LATER, lasting]
    fading = np.where(lasting, 0.0, FADING)
    batch = float(spread.batch) * min(portrait.scale, 10)
    future = Future(age, levels, fading, batch, past.falling, _trend(past, levels), portrait)
    endless = future.expected(np.inf) > MOST_TO_COME * (portrait.fine.failures + 1) * portrait.scale
    return replace(future, fading=np.where(endless, np.minimum(fading, 1), fading))


@cache
def _shipped() -> Panel:
    return unpacked(PACKED)


@cache
def _pieces() -> Floats:
    return pieces(luck())


def _kept_rising(levels: Floats, past: PastRate) -> Floats:
    """While a rate is rising, the middle future does not fall within one more length of the log.

    Most real rises do end, but nothing in the log says when. The outer futures hardly move.
    """
    rising = np.interp(1 - past.falling, (SURE - 0.1, SURE), (0, 1))
    if not rising:
        return levels
    middle = np.median(levels, axis=1, keepdims=True)
    lift = rising * np.maximum(middle[0] - middle, 0) * (AHEAD[_AGE] >= AHEAD)[:, None]
    lower = levels + lift * np.clip(1 + luck() / 1.5, 0, 1)
    upper = np.maximum(levels, middle + lift + 0.3 * (levels - middle))
    return np.where(luck() < 0, lower, upper)


def _lasting(levels: Floats, restless: float) -> NDArray[np.bool_]:
    """The futures that never calm down: the busiest, if the log shows no sign of doing so."""
    busiest = normal_share(luck()[_LATER]) > 1 - LASTING_SHARE * restless
    return np.asarray(busiest & (levels[_LATER] > np.median(levels[0]) - np.log(3)))


def _trend(past: PastRate, levels: Floats) -> Direction:
    if past.falling >= SURE and np.median(levels[_SOON]) < np.median(levels[0]):
        return "falling"
    if past.falling <= 1 - SURE:
        return "rising"
    # Slopes are per length of the log: 1 is a change of a fifth in a fifth of it.
    return "flat" if abs(past.slope) + past.slope_doubt < 1 else "unknown"
