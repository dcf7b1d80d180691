"""How many defects a program may hold, judged by the share of seeded defects that was found."""

import math
from fractions import Fraction

from domain.numerics.bisection import least_count
from domain.numerics.hypergeometric import TOLERANCE, Draw, exact_tail, tail

_ENDLESS = 10**60  # past any bound that counts of 1e15 can give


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
    risk, hidden = _risk(confidence), seeded - seeded_found
    # The chance is 1 with no defect missed, and falls toward 0 as more are.
    too_many = least_count(
        lambda missed: not _is_plausible(Draw(seeded_found, hidden, own_found, missed), risk),
        _ENDLESS,
    )
    if too_many is None:
        return math.inf
    most = own_found + too_many - 1
    return float(most) if float(most) >= most else math.nextafter(most, math.inf)


def least_missed(own_found: int, seeded: int, seeded_found: int, confidence: float) -> int:
    """The one-sided lower confidence bound on the own defects that are still to find."""
    risk, hidden = _risk(confidence), seeded - seeded_found
    least = least_count(
        lambda missed: _is_plausible(Draw(hidden, seeded_found, missed, own_found), risk), _ENDLESS
    )
    return least or 0


def _risk(confidence: float) -> Fraction:
    return 1 - Fraction(repr(float(confidence)))  # 0.9 is nine tenths


def _is_plausible(draw: Draw, risk: Fraction) -> bool:
    chance = tail(draw)
    if abs(float(chance) - float(risk)) > 2 * TOLERANCE * float(risk):
        return float(chance) > float(risk)
    if abs(chance - risk) > Fraction(TOLERANCE) * min(risk, 1 - risk):
        return chance > risk
    exact = exact_tail(draw)
    return exact is None or exact > risk
