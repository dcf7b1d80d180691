"""Accept, reject or keep testing, and how many more failure-free tests would give accept."""

import math
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from domain.core.data.columns import MAX_COUNT
from domain.methods.staged.stages import Evidence, Stage, StageEstimate, Weight, eased_risk
from domain.numerics.bisection import least_count
from domain.numerics.exact_bounds import Beta, exact_lower

BUDGET = 400  # runs of numbers examined in proving that no smaller one will do


class Acceptance(StrEnum):
    ACCEPT = "accept"
    REJECT = "reject"
    KEEP_TESTING = "keep testing"


class Needed(NamedTuple):
    enough: int  # so many more tests give accept, and one fewer does not
    at_least: int  # no smaller number gives accept; equals `enough` unless the budget ran out


def judge(estimate: StageEstimate, alone: StageEstimate, required: float) -> Acceptance:
    """The published bound must reach it, and so must that of the current stage `alone`."""
    if min(estimate.low, alone.low) >= required:
        return Acceptance.ACCEPT
    if estimate.high < required:
        return Acceptance.REJECT
    return Acceptance.KEEP_TESTING


def passes_to_accept(now: Evidence, choice: Weight, risk: float, required: float) -> Needed | None:
    """The fewest passes to add to the current stage for accept; `None` if none was found."""
    passed, failed, eased = now.current.passed, now.current.failed, eased_risk(risk)
    # Each pass raises the current stage's own bound, so the other search can start from here.
    first = least_count(
        lambda more: exact_lower(passed + more, failed, eased) >= required,
        MAX_COUNT - now.current.tests,
    )
    if first is None:
        return None
    start = now.after(first, choice) if first else now
    rest = passes_needed(start, choice, risk, required)
    if rest is None:
        return None
    return Needed(first + rest.enough, first + rest.at_least)


def passes_needed(
    now: Evidence, choice: Weight, risk: float, required: float, budget: int = BUDGET
) -> Needed | None:
    """The fewest passes that lift the published bound to `required`; `None` if none was found.

    The weight moves as tests are added, so the lower bound can fall as well as rise. Bisection
    finds a number that is enough; branch and bound then rules out the smaller ones.
    """
    search = _Search(now, choice, risk, required)
    if search.accepts(0):
        return Needed(0, 0)
    enough = least_count(search.accepts, MAX_COUNT - now.current.tests)
    if enough is None:
        return None
    runs = search.steady_runs(1, enough - 1)
    for _ in range(budget):
        if not runs:
            break
        first, last = runs.pop()
        if not search.may_accept(first, last):
            continue
        if first == last:
            return Needed(first, first)
        middle = (first + last) // 2
        runs += [(middle + 1, last), (first, middle)]
    if runs:  # the budget ran out
        return Needed(enough, runs[-1][0])
    return Needed(enough, enough)


class _Search:
    def __init__(self, now: Evidence, choice: Weight, risk: float, required: float) -> None:
        self.earlier, self.current = now.earlier, now.current
        self.choice, self.risk, self.required = choice, risk, required
        self.seen = {0: now}

    def after(self, more: int) -> Evidence:
        if more not in self.seen:
            self.seen[more] = self.seen[0].after(more, self.choice)
        return self.seen[more]

    def accepts(self, more: int) -> bool:
        return self.after(more).lower_bound(self.risk) >= self.required

    def steady_runs(self, first: int, last: int) -> list[tuple[int, int]]:
        """Runs in which K1 only rises or only falls, the later run first.

        K1 rises while the current stage is the worse one, and falls from there on.
        """
        turn = first
        if self.earlier.failed:
            level = Fraction(self.current.failed * self.earlier.tests, self.earlier.failed)
            turn = math.ceil(level) - self.current.tests
        runs = (max(first, turn), last), (first, min(last, turn - 1))
        return [(start, end) for start, end in runs if start <= end]

    def may_accept(self, first: int, last: int) -> bool:
        """False only if no number of a steady run gives accept; exact for a run of one."""
        start, end = self.after(first), self.after(last)
        light, heavy = sorted((start.weight, end.weight))
        if self.choice == "K3" and start.likeness and end.likeness:
            low, high = sorted((start.likeness.k1, end.likeness.k1))
            if low < Fraction(1, 2) < high:
                heavy = Fraction(1)
        if self.earlier.scaled(light) == self.earlier.scaled(heavy):
            return self.accepts(last)  # under one prior, each pass raises the bound
        prior = _most_favourable_prior(self.earlier, light, heavy)
        best = Beta(prior.alpha + end.current.passed, prior.beta + end.current.failed)
        return best.lower(self.risk) >= self.required


def _most_favourable_prior(earlier: Stage, light: Fraction, heavy: Fraction) -> Beta:
    """An alpha no smaller, and a beta no larger, than any weight between the two gives."""
    least, most = earlier.scaled(light), earlier.scaled(heavy)
    # d* >= K d and n* < K n + 1 bound the failed share p; 1 - m = p + (1/2 - p) / (√n* + 1).
    share = max(least.failed / most.tests, earlier.failed / earlier.tests * (1 - 1 / least.tests))
    unreliability = min(share + (0.5 - share) / (math.sqrt(s.tests) + 1) for s in (least, most))

    def strength(stage: Stage, passed: int) -> float:  # grows with each count
        root = math.sqrt(stage.tests)
        return 4 * passed * stage.failed / max(passed + stage.failed, 1) + 2 * root

    weakest = strength(least, math.floor(light * earlier.passed))
    strongest = strength(most, math.ceil(heavy * earlier.passed))
    return Beta((1 - unreliability) * strongest, unreliability * weakest)
