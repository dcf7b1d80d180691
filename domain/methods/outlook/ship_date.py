"""The first day on which limits on open bugs would hold together."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from domain.core.contract import Condition, Timing
from domain.core.value import Value, name_and_part
from domain.forecast import nearest_round
from domain.methods.outlook.part_values import asked_value, figure_of
from domain.presenting.grammar import joined
from domain.presenting.numbers import level_text, likelihood
from domain.presenting.outlook.question import Question

_GROWTH = 1.3  # of each wait that is tried, over the one before
_FARTHEST = 730  # steps
_STEPS_IN_LOG = 200  # where it has no days
_BY_HORIZON = ("chance", "in_field")  # these would change with the day, and are not followed


class _Prospect(NamedTuple):
    chance: float  # of all the conditions together
    passes: bool
    is_doubted: bool


def ship_date(
    question: Question, conditions: Sequence[Condition], figures: Mapping[str, Value]
) -> Timing | None:
    """`None` unless there is a most on open bugs: only they get fewer by waiting."""
    kinds = [name_and_part(one.name)[0] for one in conditions]
    if not any(kind == "open" and one.at_most for kind, one in zip(kinds, conditions, strict=True)):
        return None
    if any(one.limit is None or one.name in _BY_HORIZON for one in conditions):
        return None
    # Limits on open bugs alone have one date, whatever horizon is being typed.
    horizon = question.horizon if set(kinds) - {"open", "open_now", "recent"} else None
    key = ("ship date", *conditions, question.level, horizon, question.target_rate)
    others = tuple(figures[one.name].ends for one in conditions if horizon)
    return question.forecast.memo.get(
        (*key, others), lambda: _DateSearch(question, conditions, figures).timing()
    )


class _DateSearch:
    """Over whole days from the end of the log. A log with no dates has round steps."""

    def __init__(
        self, question: Question, conditions: Sequence[Condition], figures: Mapping[str, Value]
    ) -> None:
        self._question, self._conditions, self._figures = question, conditions, figures
        history = question.whole.history
        self._step = history.one_day
        if not question.say.calendar:
            self._step = nearest_round(history.age / _STEPS_IN_LOG)
        last = min(question.whole.forecast.in_sight / self._step, _FARTHEST)
        powers = np.arange(math.ceil(math.log(max(last, 1), _GROWTH)) + 1)
        self._grid = sorted({0, *np.minimum(_GROWTH**powers, last).astype(int).tolist()})
        self._at = cache(self._prospect)

    def timing(self) -> Timing:
        level = self._question.level
        likely = self._first(lambda prospect: prospect.chance >= level)
        passes = None if likely is None else self._first(lambda prospect: prospect.passes)
        says = joined(self._sentence(likely, passes), self._on_release_day())
        waits = (None if steps is None else self._wait(steps) for steps in (likely, passes))
        return Timing(says, *waits)

    def _first(self, holds: Callable[[_Prospect], bool]) -> int | None:
        """It looks no further than the forecast is free of doubt."""
        before = -1
        for steps in self._grid:
            if self._at(steps).is_doubted:
                break
            if holds(self._at(steps)):
                between = range(before + 1, steps + 1)
                return between[bisect_left(between, True, key=lambda k: holds(self._at(k)))]
            before = steps
        return None

    def _prospect(self, steps: int) -> _Prospect:
        return self._after(self._wait(steps))

    def _after(self, wait: float) -> _Prospect:
        question = self._question
        question.context.progress(0.5, "Looking for the first date")
        together, passes, is_doubted = np.ones(1, bool), True, False
        for condition in self._conditions:
            value, limit = self._value(condition.name, wait), condition.limit or 0
            for one in (value, *value.cross_checks):
                low, high = one.ends or (-math.inf, math.inf)
                samples = np.array(one.outcomes or (low, high)[condition.at_most])
                together = together & (samples <= limit if condition.at_most else samples >= limit)
                passes &= high <= limit if condition.at_most else low >= limit
                is_doubted |= bool(one.doubts)
        chance = float(together.mean())
        return _Prospect(chance, passes and chance >= question.level, is_doubted)

    def _value(self, name: str, wait: float) -> Value:
        figure, part = name_and_part(name)
        if figure not in ("open", "forecast"):
            return self._figures[name]
        if figure == "forecast":  # an earlier day must not excuse the bugs that follow it
            wait = max(wait, self._question.horizon)
        question = replace(self._question, horizon=wait)
        return asked_value(question, name) if part else figure_of(question, figure)

    def _wait(self, steps: int) -> float:
        """To the end of that day, as a typed date is read."""
        say = self._question.say
        if not steps:
            return 0.0
        return say.end_of_day(say.now + steps * self._step) - say.now

    def _when(self, steps: int, before_a_date: str = "on") -> str:
        say = self._question.say
        if say.calendar:
            return f"{before_a_date} {say.moment(say.now + self._wait(steps))}"
        return say.after(self._wait(steps))

    def _sentence(self, likely: int | None, passes: int | None) -> str:
        level = level_text(self._question.level)
        if passes == 0:
            say = self._question.say
            return f"It passes if you ship now, {say.at(say.now)}."
        if passes is not None and likely is not None:
            first = f"Ship {self._when(passes)}, when it first passes"
            if likely == passes:
                return f"{first}."
            return f"{first}; {level} likely {self._when(likely, 'from')}."
        sound = [steps for steps in self._grid if not self._at(steps).is_doubted] or [0]
        if likely is not None:
            return f"It is {level} likely {self._when(likely, 'from')}, but no day in sight passes."
        best = max(sound, key=lambda steps: round(self._at(steps).chance, 2))
        chance = self._at(best).chance
        if chance < 0.01:
            return "Waiting will not get it met."
        return (
            f"No day in sight is {level} likely: at best {likelihood(chance)}, {self._when(best)}."
        )

    def _on_release_day(self) -> str:
        history, say = self._question.history, self._question.say
        if history.day is None or (history.days_to_release or 0) <= 0:
            return ""
        prospect = self._after(history.day - history.now)
        if prospect.is_doubted:
            return ""
        return f"On release day, {say.moment(history.day)}: {likelihood(prospect.chance)} likely."
