"""How hard a range search tries."""

from dataclasses import dataclass

BUDGET = 20_000_000
TIGHT_TOLERANCE = 0.005  # at each end, so that a range is at most 1% wider than the true one


@dataclass(frozen=True)
class SearchEffort:
    """A step is one interval operation in one box: counting steps makes results repeat exactly."""

    operations: int = 20  # in one evaluation of the formula, roughly
    budget: int = BUDGET
    tolerance: float = 0.001  # aimed for at each end, as a share of the true width
    relative: bool = False  # an end near zero gets more care, so the reciprocal is tight too


USUAL = SearchEffort()
