"""How many defects a program may hold, judged by the share of seeded defects that was found."""

import math
from fractions import Fraction

from domain.staged.hypergeometric import TOLERANCE, Draw, exact_tail, tail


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
    risk = 1 - Fraction(repr(float(confidence)))  # 0.9 is nine tenths
    doubt = Fraction(TOLERANCE) * min(risk, 1 - risk)

    def is_plausible(missed: int) -> bool:
        draw = Draw(seeded_found, seeded - seeded_found, own_found, missed)
        chance = tail(draw)
        if abs(chance - risk) > doubt:
            return chance > risk
        exact = exact_tail(draw)
        return exact is None or exact > risk

    # The chance is 1 with no defect missed, and falls toward 0 as more are.
    low, high = 0, 1 + own_found * (seeded - seeded_found) // seeded_found
    while is_plausible(high):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_plausible(middle) else (low, middle)
    most = own_found + low
    return float(most) if float(most) >= most else math.nextafter(most, math.inf)
