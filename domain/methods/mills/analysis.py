"""How many defects a program may hold, judged by the share of seeded defects that was found."""

import math
from fractions import Fraction
from typing import NamedTuple

from domain.core.data.columns import MAX_COUNT
from domain.intervals.interval import Interval
from domain.intervals.number import N, maximum
from domain.numerics.bisection import least_count
from domain.numerics.exact_bounds import complement
from domain.numerics.hypergeometric import TOLERANCE, Draw, exact_tail, tail

_ENDLESS = 10**60  # past any bound that counts of 1e15 can give


COUNTS = ("own_found", "seeded", "seeded_found")


class Finds(NamedTuple):
    own_found: int
    seeded: int
    seeded_found: int


def defects(own_found: N, seeded: N, seeded_found: N) -> N:
    return own_found * seeded / seeded_found


def remaining(own_found: N, seeded: N, seeded_found: N) -> N:
    return own_found * maximum(seeded / seeded_found - 1, 0)


def corners_of(box: list[Interval]) -> tuple[Finds, Finds] | None:
    """The whole counts that leave the fewest defects, and the most. `None` if too large."""
    if any(x.hi > MAX_COUNT for x in box):
        return None
    (own_low, own_high), (seeded_low, seeded_high), (found_low, found_high) = (
        (math.floor(x.lo), math.ceil(x.hi)) for x in box
    )
    best = Finds(own_low, max(seeded_low, found_high), found_high)
    return best, Finds(own_high, seeded_high, found_low)


def missed_between(best: Finds, worst: Finds, confidence: float) -> tuple[float, float]:
    """One-sided bounds on the own defects that are still to find."""
    most = most_defects(*worst, confidence) - worst.own_found
    return min(least_missed(*best, confidence), most), most


def most_defects(own_found: int, seeded: int, seeded_found: int, confidence: float) -> float:
    """The one-sided upper confidence bound on the number of the program's own defects.

    It is the largest N for which the chance of finding at least `seeded_found` seeded defects,
    in as many finds, is above 1 - `confidence`; infinite if no seeded defect was found. Where
    counts are too large to settle a near tie exactly, the bound errs upward.
    """
    if not (own_found >= 0 and 0 <= seeded_found <= seeded and 0 < confidence < 1):
        raise ValueError("needs own_found >= 0, 0 <= seeded_found <= seeded, 0 < confidence < 1")
    if seeded_found == 0:
        return math.inf
    risk, hidden = complement(confidence), seeded - seeded_found
    # The chance is 1 with no defect missed, and falls toward 0 as more are.
    too_many = least_count(
        lambda missed: not _is_plausible(Draw(seeded_found, hidden, own_found, missed), risk),
        _ENDLESS,
    )
    if too_many is None:
        return math.inf
    most = own_found + too_many - 1
    if float(most) < most:
        return math.nextafter(most, math.inf)
    return float(most)


def least_missed(own_found: int, seeded: int, seeded_found: int, confidence: float) -> int:
    """The one-sided lower confidence bound on the own defects that are still to find."""
    risk, hidden = complement(confidence), seeded - seeded_found
    least = least_count(
        lambda missed: _is_plausible(Draw(hidden, seeded_found, missed, own_found), risk), _ENDLESS
    )
    return least or 0


def _is_plausible(draw: Draw, risk: Fraction) -> bool:
    chance = tail(draw)
    if abs(float(chance) - float(risk)) > 2 * TOLERANCE * float(risk):
        return float(chance) > float(risk)
    if abs(chance - risk) > Fraction(TOLERANCE) * min(risk, 1 - risk):
        return chance > risk
    exact = exact_tail(draw)
    return exact is None or exact > risk
