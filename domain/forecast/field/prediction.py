"""From a release's own paths, and its project's other releases, to its paths in the field."""

from collections.abc import Iterable

import numpy as np

from domain.forecast.field.constants import AGES, OLDEST, ReleaseConstants
from domain.forecast.field.gaussian_process import WARP_DAYS, Posterior, posterior_of, warped_age
from domain.forecast.field.paths import FieldPaths
from domain.forecast.field.windows import Windows, coming_windows, counts_of_others, seen_windows
from domain.forecast.history import History
from domain.forecast.predictor import Jump
from domain.forecast.sample_paths import SamplePaths
from domain.numerics.arrays import Floats
from domain.numerics.sampling import even_share, normal_draws, normal_scores_of

_LONGEST = 1e7  # days. On a longer axis, single days are lost in rounding
_PARTS = 8  # of each window, so that the rate runs smoothly
_SLOPE_SPREAD = 1.2  # bugs may come early or late in a window: the spread of the log rate's slope
_SMOOTH_WEIGHT = 4  # of that smooth course against another release's, in bugs
_CORRELATION = 0.5  # a path that is busy before release day tends to be so after it
# A jump long after release day is nothing that other releases can speak for.
_SETTLING_DAYS = 45
_LEAST_OWN_SHARE = 0.6  # of the paths then follow its own log


def is_near_release(history: History, time: float) -> bool:
    """Is its day of release known, and still of any bearing?"""
    if history.day is None or history.now > _LONGEST * history.one_day:
        return False
    return -_LONGEST < (time - history.day) / history.one_day < OLDEST


def in_the_field(
    own: SamplePaths,
    history: History,
    time: float,
    constants: ReleaseConstants | None = None,
    jumps: Iterable[Jump] = (),
) -> SamplePaths:
    """`own` and `jumps` are those of the release's own log, as it stood at that time."""
    if history.day is None or not is_near_release(history, time):
        return own
    constants = constants or ReleaseConstants()
    one_day = history.one_day
    age = time - history.day
    if abs(age) <= 1e-6 * one_day:  # rounding must not put release day on either side of now
        age = 0.0
    settled = history.day - history.start + _SETTLING_DAYS * one_day
    jumped = any(jump.time > settled and jump.after > jump.before for jump in jumps)
    coming = coming_windows(age / one_day)
    seen = seen_windows(history, time)
    posterior = posterior_of(seen, coming, constants)
    busy = normal_scores_of(own.expected(max(-age, 30 * one_day)))
    levels = _sampled_log_rates(posterior, busy, constants.sd_scale)
    ages, rates = _smoothed(coming, levels)
    first = ages[: _PARTS + 1]
    others = counts_of_others(history, time, first)
    rates[:_PARTS] = _spread_as_others(rates[:_PARTS], np.diff(first), others)
    edges = ages * one_day - age
    edges[0] = max(-age, 0.0)
    # The less there is to learn from, the sooner the release's own log takes over.
    handover = constants.handover * (seen.others + 1) / (seen.others + 3)
    served = max(age, 0.0) / one_day
    share = served**2 / (served**2 + handover**2)
    if jumped:
        share = max(share, _LEAST_OWN_SHARE)
    switched = ~even_share(len(busy), share)
    return FieldPaths(own, switched, edges, rates / one_day, _decay_exponents(coming, levels), age)


def _sampled_log_rates(posterior: Posterior, busy: Floats, sd_scale: float) -> Floats:
    """Log rates, windows by paths."""
    count, windows = len(busy), posterior.means.shape[1]
    normal = normal_draws(len(AGES), count, seed=12)[:windows].copy()
    normal[0] = _CORRELATION * busy + np.sqrt(1 - _CORRELATION**2) * normal[0]
    settings = np.searchsorted(np.cumsum(posterior.weights)[:-1], (np.arange(count) + 0.5) / count)
    spread = np.einsum("fij,jf->if", posterior.factors[settings], normal)
    return np.asarray(posterior.means[settings].T + sd_scale * spread)


def _smoothed(windows: Windows, levels: Floats) -> tuple[Floats, Floats]:
    """Finer ages, and rates between them that keep each window's total."""
    ticks = np.linspace(warped_age(windows.start), warped_age(windows.stop), _PARTS + 1).T
    parts, middles = (ticks[:, 1:] + ticks[:, :-1]) / 2, ticks.mean(axis=1)
    blend = np.array([np.interp(parts, middles, one) for one in np.eye(len(middles))])
    tilts = normal_draws(len(AGES), levels.shape[1], seed=13)[: len(middles), None]
    leaning = _SLOPE_SPREAD * (parts - middles[:, None])[..., None] * tilts
    rates = np.exp(np.tensordot(blend, levels, (0, 0)) + leaning)
    ages = WARP_DAYS * np.expm1(ticks)
    shares = np.diff(ages) / (windows.stop - windows.start)[:, None]
    rates *= (np.exp(levels) / (rates * shares[..., None]).sum(axis=1))[:, None]
    return np.append(ages[:, :-1], ages[-1, -1]), rates.reshape(-1, levels.shape[1])


def _spread_as_others(rates: Floats, days: Floats, others: Floats) -> Floats:
    """The same total in the first window, spread over it as one of the other releases' was."""
    expected = rates * days[:, None]
    total = expected.sum(axis=0)
    # One share of the paths follows none of them, as this release may be unlike all.
    models = np.vstack([others, np.zeros(len(days))])
    padded = np.pad(models, ((0, 0), (1, 1)), mode="edge")
    blurred = 0.7 * models + 0.15 * (padded[:, :-2] + padded[:, 2:])
    shapes = blurred[np.arange(len(total)) % len(models)].T + _SMOOTH_WEIGHT * expected / total
    return np.asarray(shapes / shapes.sum(axis=0) * total / days[:, None])


def _decay_exponents(windows: Windows, levels: Floats) -> Floats:
    """A path goes on as its last years went. One that hardly fades has no end."""
    ages = np.log((windows.start + windows.stop) / 2)[-3:]
    return np.asarray(np.maximum((levels[-len(ages)] - levels[-1]) / np.ptp(ages), 0.0))
