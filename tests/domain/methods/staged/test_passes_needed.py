import random
from fractions import Fraction
from itertools import pairwise

import pytest

from domain.methods.staged.stages import Stage, weigh
from domain.methods.staged.verdict import Needed, passes_needed


def bound(earlier, current, choice, more):
    return weigh(earlier, current + Stage(more, 0), choice).lower_bound(0.01)


@pytest.mark.parametrize("choice", ["K1", "K2", "K3", Fraction(3, 10), Fraction(0)])
def test_it_is_the_least_number_that_trying_each_finds(choice):
    rng = random.Random(str(choice))
    for _ in range(25):
        sizes = rng.randint(1, rng.choice((30, 3000))), rng.randint(1, 60)
        share = rng.choice((0.03, 0.3, 1))
        earlier, current = (Stage(n, round(n * share * rng.random())) for n in sizes)
        bounds = [bound(earlier, current, choice, more) for more in range(80)]
        # The peaks of a bound that rises and falls are the targets most easily missed.
        peaks = [b for b, after in pairwise(bounds) if b > after]
        for required in (*peaks[:3], rng.choice(bounds)):
            least = next(more for more, b in enumerate(bounds) if b >= required)
            found = passes_needed(weigh(earlier, current, choice), choice, 0.01, required)
            assert found == Needed(least, least)


def test_a_spent_budget_still_gives_a_number_that_is_enough():
    earlier, current = Stage(1000, 100), Stage(100, 20)
    now = weigh(earlier, current, "K3")
    found = passes_needed(now, "K3", 0.01, 0.85, budget=2)
    assert found.at_least < found.enough
    assert found.at_least <= passes_needed(now, "K3", 0.01, 0.85).enough <= found.enough
    assert bound(earlier, current, "K3", found.enough) >= 0.85
    assert bound(earlier, current, "K3", found.enough - 1) < 0.85
