"""From a log to its futures: the learned fan of rates, and the rules that it must obey."""

from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from domain.core.data import FailureLog
from domain.forecast.predictor.constants import PACKED
from domain.forecast.predictor.draws import AHEAD, luck, normal_share
from domain.forecast.predictor.features import Portrait, portray
from domain.forecast.predictor.future import Direction, Prediction
from domain.forecast.predictor.network import RECURRING, Panel, fan, pieces, unpacked
from domain.forecast.predictor.past_rate import PastRate
from domain.numerics.arrays import Floats

SURE = 0.9  # the chance at which a rate is called falling, or rising
CALM = (0.42, 0.7)  # the last quarter over the busiest: has calmed, has not
# Taken from the log rates of a real log that has calmed. It is set so that, with whole projects
# left out, later failures pass the 95% bound on all that remain about one time in twenty.
FAR_CALMING = np.interp(AHEAD, (3, 6, 12, 25, 60), (0, 0.55, 1.15, 1.9, 2.75))
# No silence proves that the last failure has come: this log rate of strays is always added.
STRAY = np.log(0.08) - 2 * np.log1p(AHEAD)
LASTING_SHARE = 0.25  # of the futures of a log that has not calmed may keep their rate for ever
MOST_TO_COME = 60  # times the failures seen; a future with more has no end
FADING = 3.0  # at last, the rate of a future that ends goes as time ** -FADING
_LATER = int(np.searchsorted(AHEAD, 3))


def predict(log: FailureLog) -> Prediction:
    """All the work that depends on the log alone. Raises DataError if no time was observed."""
    return foresee(portray(log), log.end, _shipped())


def foresee(portrait: Portrait, age: float, panel: Panel) -> Prediction:
    past, signal = portrait.past, panel.standard(portrait.features[None])
    shares = panel.shares(signal)
    spread = fan(panel.outputs(signal, shares)[0])
    levels = spread.levels(past.ahead, np.array(portrait.recent), _pieces())
    trend = _trend(portrait)
    levels = np.minimum(_with_trend(_in_reach(levels, past), past, trend), 15) + portrait.mean
    restless = float(np.interp(portrait.calm, CALM, (0, 1)))
    levels = _far_ahead(levels, 1 - restless, 1 - shares[0, -1])
    levels = np.logaddexp(levels, STRAY[:, None] + luck())
    lasting = _lasting(levels, restless)
    levels[_LATER:, lasting] = levels[_LATER, lasting]
    fading = np.where(lasting, 0.0, FADING)
    batch = RECURRING * portrait.clumping * portrait.scale + 0.001
    future = Prediction(age, levels, fading, batch, past.falling, trend, portrait)
    endless = future.expected(np.inf) > MOST_TO_COME * (portrait.fine.failures + 1) * portrait.scale
    return replace(future, fading=np.where(endless, np.minimum(fading, 1), fading))


@cache
def _shipped() -> Panel:
    return unpacked(PACKED)


@cache
def _pieces() -> Floats:
    return pieces(luck())


def _in_reach(levels: Floats, past: PastRate) -> Floats:
    """A late surge or lull may pass, but at least one future in ten takes it for real."""
    low, high = np.quantile(levels, (0.1, 0.9), axis=1)
    # A rise that rests on few failures may well be steeper than it looks.
    steeper = (AHEAD > 0) * max(0.0, 0.5 - past.falling) * past.doubt
    reach = np.minimum(past.ahead + steeper, past.ahead[0] + 0.2)
    short = (AHEAD <= 0.2) * np.maximum(reach - high, 0)
    over = (AHEAD == 0) * np.maximum(low - past.ahead - past.doubt / 2, 0)
    side = np.clip(luck() / 1.28, -1, 1)
    return np.asarray(levels + side * np.where(side > 0, short[:, None], over[:, None]))


def _far_ahead(levels: Floats, calmed: float, real: float) -> Floats:
    """Far ahead, a real log that has calmed goes on calming, and a clean curve does not rise."""
    sinking = np.vstack([levels[:_LATER], np.minimum.accumulate(levels[_LATER:])])
    drop = real * FAR_CALMING[:, None] + (1 - real) * (levels - sinking)
    return np.asarray(levels - calmed * drop)


def _with_trend(levels: Floats, past: PastRate, trend: Direction) -> Floats:
    """The middle future does not turn against a clear trend within one more length of the log.

    Most real trends do end, but nothing in the log says when. The outer futures hardly move.
    """
    chance = 1 if trend == "falling" else max(past.falling, 1 - past.falling)
    sure = np.interp(chance, (SURE - 0.1, SURE), (0, 1))
    if not sure:
        return levels
    # A fall is a rise upside down.
    sign = -1 if past.falling > 0.5 else 1
    levels, scores = sign * levels, sign * luck()
    middle = np.median(levels, axis=1, keepdims=True)
    lift = sure * np.maximum(middle[0] - middle, 0) * (AHEAD <= 1)[:, None]
    behind = levels + lift * np.clip(1 + scores / 1.5, 0, 1)
    before = np.maximum(levels, middle + lift + 0.3 * (levels - middle))
    return np.asarray(sign * np.where(scores < 0, behind, before))


def _lasting(levels: Floats, restless: float) -> NDArray[np.bool_]:
    """The futures that never calm down: the busiest, if the log shows no sign of doing so."""
    busiest = normal_share(luck()[_LATER]) > 1 - LASTING_SHARE * restless
    return np.asarray(busiest & (levels[_LATER] > np.median(levels[0]) - np.log(3)))


def _trend(portrait: Portrait) -> Direction:
    past = portrait.past
    if max(past.falling, 1 - past.falling) >= SURE:
        return "falling" if past.falling > 0.5 else "rising"
    # Slopes are per length of the log: 1 is a change of a fifth in a fifth of it.
    if abs(past.slope) + past.slope_doubt < 1:
        return "flat"
    # A log that has all but died away leaves too few failures to show its slope.
    return "falling" if portrait.calm < 0.15 and past.falling > 0.51 else "unknown"
