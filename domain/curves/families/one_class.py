"""The Poisson curves of one class of defects. Each declares its axes, rate and integral.

`u` is scaled time and `e` holds edges. The shape parameters are not always the usual ones: they
are chosen so that each limit of the curve is an end of an axis.
"""

import numpy as np

from domain.curves.families import integrals
from domain.curves.families.poisson import PoissonModel, Scale
from domain.curves.families.shape_axes import TINY, from_zero, positive, share, signed
from domain.numerics.arrays import Floats, decay_integral, log_gap, softplus, widths

_RATES = (0, 0.3, 0.8, 1.6, 3, 5, 9, 16, 40, 150)
_POWERS = (0.1, 0.25, 0.45, 0.7, 1, 1.4, 2, 3, 5, 10, 30)
_SLOPES = (-300, -80, -30, -12, -5, -2, -0.7, 0, 0.7, 2, 5, 15)
_RATE = from_zero(_RATES)
_POWER = positive(_POWERS)
_SMALL = 1e-10  # as near to 0 as the special functions stay precise
_TWO = np.array(2.0)


def _located(s: Scale, mu: Floats, spread: Floats) -> dict[str, Floats]:
    return {"a": s.total, "mu": mu * s.unit, "s": spread * s.unit}


def _log_located(s: Scale, mu: Floats, spread: Floats) -> dict[str, Floats]:
    return {"a": s.total, "mu": mu + np.log(s.unit), "s": spread}


GOEL_OKUMOTO = PoissonModel(
    "goel-okumoto",
    (_RATE,),
    lambda u, b: -b * u,
    integrals.exponential,
    lambda s, b: {"a": s.total, "b": b / s.unit},
)

DELAYED_S = PoissonModel(
    "delayed-s",
    (from_zero(_RATES, floor=_SMALL),),
    lambda u, b: np.log(u) - b * u,
    lambda e, b: integrals.gamma(e, _TWO, b),
    lambda s, b: {"a": s.total, "b": b / s.unit},
)

GAMMA = PoissonModel(
    "gamma",
    (positive((0.2, 0.5, 0.9, 1.5, 3, 8, 30)), from_zero((0, 0.7, 2, 5, 14, 50), floor=_SMALL)),
    lambda u, k, b: (k - 1) * np.log(u) - b * u,
    integrals.gamma,
    lambda s, k, b: {"a": s.total, "k": k, "b": b / s.unit},
)

# g = 1/c and r = k/c: Goel-Okumoto at g = 0, Musa-Okumoto at r = 0.
PARETO = PoissonModel(
    "pareto",
    (
        from_zero((0, 0.5, 1.5, 4, 10, 30, 100, 1e3, 1e4, 1e6), top=1e30),
        from_zero(_RATES, top=1e30),
    ),
    lambda u, g, r: -(r / g + 1) * np.log1p(g * u),
    lambda e, g, r: integrals.exponential(np.log1p(g * e) / g, r),
    lambda s, g, r: {"a": s.total, "k": r / g, "c": s.unit / g},
)

TRUNCATED_NORMAL = PoissonModel(
    "truncated-normal",
    (signed(_SLOPES), from_zero((0, 1.5, 4, 10, 25, 60, 160, 500), top=1e7, floor=_SMALL)),
    lambda u, b, q: -u * (b + q * u / 2),
    integrals.bell,
    lambda s, b, q: _located(s, -b / q, q**-0.5),
)


def _log_odds(b: Floats, w: Floats) -> Floats:
    """mu/s of a logistic curve whose mean height over the busy period is 1 - w."""
    return b * w + np.log(np.expm1(-b * w) / np.expm1(-b * (1 - w)))


def _inflection_odds(b: Floats, w: Floats) -> Floats:
    return _log_odds(b, np.minimum(w + TINY, 1 - 1e-15))


def _inflection_steps(e: Floats, b: Floats, w: Floats) -> Floats:
    damping = softplus(_inflection_odds(b, w) - b * e)
    return integrals.exponential(e, b) - damping[..., 1:] - damping[..., :-1]


# Goel-Okumoto at w = 0, a rate that rises exponentially at w = 1.
INFLECTION_S = PoissonModel(
    "inflection-s",
    (from_zero((0.1, *_RATES[1:]), top=1e5), share((0, 0.1, 0.25, 0.4, 0.5, 0.6, 0.75, 0.9, 1))),
    lambda u, b, w: -b * u - 2 * softplus(_inflection_odds(b, w) - b * u),
    _inflection_steps,
    lambda s, b, w: _located(s, _log_odds(b, w) / b, 1 / b),
)


def _gumbel_log_cdf(u: Floats, b: Floats, r: Floats) -> Floats:
    """Less its value at u = 1, which grows without bound as b tends to 0."""
    return np.sign(u - 1) * r * np.exp(-b * np.minimum(u, 1)) * decay_integral(b, np.abs(u - 1))


def _gumbel_steps(e: Floats, b: Floats, r: Floats) -> Floats:
    span = integrals.exponential(e, b)
    rise = np.maximum(r * np.exp(span), TINY)
    return _gumbel_log_cdf(e[..., 1:], b, r) + span + np.log(-np.expm1(-rise) / rise)


# r = b·e^(mu/s): Goel-Okumoto at r = 0, a rate that rises exponentially at b = 0.
GUMBEL_MAX = PoissonModel(
    "gumbel-max",
    (_RATE, from_zero((0, 0.4, 1, 2, 4, 8, 20, 60, 300, 1e4, 1e7, 1e15), top=1e250)),
    lambda u, b, r: _gumbel_log_cdf(u, b, r) - b * u,
    _gumbel_steps,
    lambda s, b, r: _located(s, np.log(r / b) / b, 1 / b),
)


def _gompertz_clock(u: Floats, b: Floats) -> Floats:
    return np.exp(b * (u - 1)) * decay_integral(b, u)


def _gompertz_steps(e: Floats, b: Floats, r: Floats) -> Floats:
    span = np.log(decay_integral(b, widths(e))) + b * (e[..., 1:] - 1)
    fall = np.maximum(r * np.exp(span), TINY)
    spent = np.where(fall > TINY, np.log(-np.expm1(-fall) / r), span)
    return spent - r * _gompertz_clock(e[..., :-1], b)


# r is the hazard at u = 1: Goel-Okumoto at b = 0, a rate that rises exponentially at r = 0.
GOMPERTZ = PoissonModel(
    "gompertz",
    (from_zero(_RATES, top=1e5), _RATE),
    lambda u, b, r: b * (u - 1) - r * _gompertz_clock(u, b),
    _gompertz_steps,
    lambda s, b, r: _located(s, 1 - np.log(r / b) / b, 1 / b),
)

# Each curve in ln t becomes the power law where its second parameter is 0.
LOG_NORMAL = PoissonModel(
    "log-normal",
    (
        signed((-2, -1, -0.6, -0.3, -0.1, 0.15, 0.5, 1, 2, 4, 10, 30)),
        from_zero((0, 0.03, 0.1, 0.25, 0.6, 1.5, 4, 12, 50), 0.05, top=1e7, floor=_SMALL),
    ),
    lambda u, b, q: -np.log(u) * (b + 1 + q * np.log(u) / 2),
    lambda e, b, q: integrals.bell(np.log(e), b, q),
    lambda s, b, q: _log_located(s, -b / q, q**-0.5),
)


def _log_logistic_steps(e: Floats, k: Floats, r: Floats) -> Floats:
    z = k * np.log(e)
    odds = z + np.log(r)
    below = -softplus(-odds[..., 1:]) - np.log(r)
    return below + np.log(-np.expm1(-widths(z))) - softplus(odds[..., :-1])


LOG_LOGISTIC = PoissonModel(
    "log-logistic",
    (_POWER, from_zero((0, 0.3, 1, 2.5, 6, 15, 50, 300, 1e4), top=1e250)),
    lambda u, k, r: np.log(k) + (k - 1) * np.log(u) - 2 * np.log1p(r * u**k),
    _log_logistic_steps,
    lambda s, k, r: _log_located(s, -np.log(r) / k, 1 / k),
)


def _frechet_steps(e: Floats, r: Floats, k: Floats) -> Floats:
    below = r * decay_integral(k, np.log(e))
    rise = r * np.exp(integrals.exponential(np.log(e), k))
    rise = np.where(e[..., :-1] > 0, rise, np.inf)
    return below[..., 1:] + np.log(-np.expm1(-rise))


FRECHET = PoissonModel(
    "frechet",
    (
        positive((0.003, 0.02, 0.07, 0.18, 0.35, 0.6, 1, 1.7, 3, 8), bottom=1e-200),
        from_zero((0, 0.05, 0.12, 0.25, 0.5, 0.9, 1.6, 3, 8), 0.1, top=1e5),
    ),
    lambda u, r, k: np.log(r) + r * decay_integral(k, np.log(u)) - (k + 1) * np.log(u),
    _frechet_steps,
    lambda s, r, k: _log_located(s, np.log(r / k) / k, 1 / k),
)


def _power_steps(e: Floats, k: Floats) -> Floats:
    z = k * np.log(e)
    return log_gap(z[..., 1:], z[..., :-1])


def _weibull_steps(e: Floats, k: Floats, r: Floats) -> Floats:
    span = _power_steps(e, k)
    fall = r * np.exp(span)
    return np.where(fall > TINY, np.log(-np.expm1(-fall) / r), span) - r * e[..., :-1] ** k


WEIBULL = PoissonModel(
    "weibull",
    (_POWER, from_zero(_RATES[:-2])),
    lambda u, k, r: np.log(k) + (k - 1) * np.log(u) - r * u**k,
    _weibull_steps,
    lambda s, k, r: _log_located(s, -np.log(r) / k, 1 / k),
)

MUSA_OKUMOTO = PoissonModel(
    "musa-okumoto",
    (from_zero((0, 0.3, 1, 3, 10, 30, 100, 1e3, 1e4, 1e6, 1e9), top=1e100),),
    lambda u, b: -np.log1p(b * u),
    lambda e, b: np.log(np.log1p(b * widths(e) / (1 + b * e[..., :-1])) / b),
    lambda s, b: {"a": s.level / b, "b": b / s.unit},
)

POWER_LAW = PoissonModel(
    "power-law",
    (_POWER,),
    lambda u, b: np.log(b) + (b - 1) * np.log(u),
    _power_steps,
    lambda s, b: {"a": s.level / s.unit**b, "b": b},
)
