"""The continuous, discrete-time and discrete-count forms, over ranges."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from domain.intervals.interval import Interval
from domain.intervals.number import N, exp

_TERMS_SUMMED = 400


def remaining(f0: N, a: N, t: N) -> N:
    return f0 * exp(-(a * t))


def found(f0: N, a: N, t: N) -> N:
    return f0 * (1 - exp(-(a * t)))


def intensity(f0: N, a: N, t: N) -> N:
    return a * remaining(f0, a, t)


def found_in_steps(f0: Interval, a: Interval, t: Interval, step: Interval) -> Interval:
    """Discrete time: F0 (1 - (1 - A Δt)^k) after the k whole steps that fit in t."""
    steps = t / step
    k = Interval(*(end.to_integral_value(ROUND_FLOOR) for end in (steps.lo, steps.hi)))
    return f0 * (1 - (1 - a * step) ** k)


def time_until(f0: Interval, a: Interval, left: Interval) -> Interval:
    """Continuous: -ln(f / F0) / A, and 0 where no more than `left` were ever there."""
    return (f0 / left).maximum(1).ln() / a


def kth_time(f0: Interval, a: Interval, k: int) -> Interval:
    """Continuous: the time at which F0 - k remain. F0 must be above k."""
    return -(1 - k / f0).ln() / a


def whole_total(f0: Interval) -> Interval:
    """The discrete count needs a whole F0: the nearest to one number, or all around a range."""
    if f0.is_thin:
        return Interval(f0.lo.to_integral_value(ROUND_HALF_UP))
    return Interval(f0.lo.to_integral_value(ROUND_FLOOR), f0.hi.to_integral_value(ROUND_CEILING))


def kth_time_by_count(f0: Interval, a: Interval, k: int) -> Interval:
    """Discrete count: (1/A) Σ 1/(F0 - i) for i below k. F0, made whole, is at least k."""
    total = whole_total(f0)
    return Interval(_waits(total.hi, k).lo, _waits(total.lo, k).hi) / a


def _waits(total: Decimal, k: int) -> Interval:
    """The largest terms are summed. The rest lie between the trapezoid and midpoint integrals."""
    last, first = Interval(total), Interval(total) - (k - 1)
    result = sum((1 / (first + i) for i in range(min(k, _TERMS_SUMMED))), Interval(0))
    if k <= _TERMS_SUMMED:
        return result
    first += _TERMS_SUMMED
    trapezoid = (last / first).ln() + (1 / first + 1 / last) / 2
    midpoint = ((last + 0.5) / (first - 0.5)).ln()
    return result + Interval(trapezoid.lo, midpoint.hi)
