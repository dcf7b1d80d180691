"""The first day on which limits on open bugs would hold together."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from domain.core.contract import Condition, Timing
from domain.core.value import Value, name_and_part
from domain.forecast import Forecast, nearest_round
from domain.methods.outlook.part_values import asked_value, figure_of
from domain.presenting.grammar import joined
from domain.presenting.numbers import level_text, likelihood
from domain.presenting.outlook.question import Question

_TRIED = 20  # days, ever further apart. The first that holds is then narrowed down
_WEEK, _SATURDAY = 5, 5  # working days, and a number of datetime's
_FARTHEST = 365  # steps: nobody plans a release by a forecast of its bugs for longer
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
    search = question.forecast.memo.get(
        (*key, others), lambda: _DateSearch(question, conditions, figures)
    )
    timing, whens = search.timing, {figures[one.name].when for one in conditions}
    return replace(timing, says=joined(timing.says, search.on_release_day(unless_among=whens)))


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
        self._planned = question.wait_for_release
        farthest = int(min(question.whole.forecast.in_sight / self._step, _FARTHEST))
        self._days = [0, *filter(self._is_working_day, range(1, farthest + 1))]
        places = np.geomspace(1, len(self._days), _TRIED).round().astype(int) - 1
        self._tried = sorted(set(places.tolist()))
        self._at = cache(self._prospect)

    @cached_property
    def timing(self) -> Timing:
        level = self._question.level
        likely = self._first(lambda prospect: prospect.chance >= level)
        passes = None if likely is None else self._first(lambda prospect: prospect.passes)
        waits = (None if steps is None else self._wait(steps) for steps in (likely, passes))
        return Timing(self._sentence(likely, passes), *waits)

    def on_release_day(self, unless_among: Collection[str]) -> str:
        """Nothing where that is the time that the verdict is already for."""
        if not self._planned:
            return ""
        when = replace(self._question, horizon=self._planned).at_horizon
        if when in unless_among or self._on_the_day.is_doubted:
            return ""
        chance = likelihood(self._on_the_day.chance)
        return f"On release day, {when.removeprefix('on ')}: {chance} likely."

    @cached_property
    def _on_the_day(self) -> _Prospect:
        return self._after(self._planned or 0.0)

    def _is_working_day(self, steps: int) -> bool:
        """A quiet weekend lowers the count, but nobody would ship on it."""
        say = self._question.say
        if not (say.calendar and self._question.forecast.has_quiet_weekends):
            return True
        return say.calendar.last_day(say.now + steps * self._step).weekday() < _SATURDAY

    def _first(self, holds: Callable[[_Prospect], bool]) -> int | None:
        """It looks no further than the forecast is free of doubt."""

        def holds_on(place: int) -> bool:
            prospect = self._at(self._days[place])
            return holds(prospect) and not prospect.is_doubted

        for before, place in pairwise((-1, *self._tried)):
            if self._at(self._days[place]).is_doubted:
                break
            if holds_on(place):
                found = bisect_left(range(place), True, before + 1, key=holds_on)
                # The chance goes up and down with the day of the week.
                return self._days[next(filter(holds_on, range(max(found - _WEEK, 0), found + 1)))]
        return None

    def _prospect(self, steps: int) -> _Prospect:
        return self._after(self._wait(steps))

    def _forecast_for(self, wait: float) -> Forecast:
        """To ship later than planned moves release day, and the rise in reports that follows it."""
        forecast = self._question.forecast
        is_later = self._planned is not None and self._planned < wait - 1e-9 * self._step
        if not (is_later and forecast.is_near_release):
            return forecast
        return forecast.postponed(self._question.say.now + wait - self._step)

    def _after(self, wait: float) -> _Prospect:
        question = self._question
        question.context.progress(0.5, "Looking for the first date")
        then = replace(question, forecast=self._forecast_for(wait), horizon=wait)
        together, passes, is_doubted = np.ones(1, bool), True, False
        for condition in self._conditions:
            value, limit = self._value(condition.name, then), condition.limit or 0
            for one in (value, *value.cross_checks):
                low, high = one.ends or (-math.inf, math.inf)
                samples = np.array(one.outcomes or (low, high)[condition.at_most])
                together = together & (samples <= limit if condition.at_most else samples >= limit)
                passes &= high <= limit if condition.at_most else low >= limit
                is_doubted |= bool(one.doubts)
        chance = float(together.mean())
        return _Prospect(chance, passes and chance >= question.level, is_doubted)

    def _value(self, name: str, question: Question) -> Value:
        figure, part = name_and_part(name)
        if figure not in ("open", "forecast"):
            return self._figures[name]
        if figure == "forecast":  # another day must not excuse the bugs that follow it
            horizon = max(question.horizon, self._question.horizon)
            question = replace(self._question, horizon=horizon)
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
        say = self._question.say
        is_out = self._planned is None and self._question.whole.history.day is not None
        if passes == 0 and is_out:
            return f"The limits hold now, {say.at(say.now)}."
        if passes == 0:
            return f"It passes if you ship now, {say.at(say.now)}."
        if passes is not None and likely is not None:
            first = f"Ship {self._when(passes)}, when it first passes"
            if is_out:
                first = f"It first passes {self._when(passes)}"
            if likely == passes:
                return f"{first}."
            return f"{first} ({level} likely {self._when(likely, 'from')})."
        tried = (self._days[place] for place in self._tried)
        sound = list(takewhile(lambda steps: not self._at(steps).is_doubted, tried))
        if len(sound) < 2:
            return ""
        until = say.within(self._wait(sound[-1]))
        if likely is not None:
            return f"{level} likely {self._when(likely, 'from')}, but no day {until} passes."
        best = max(self._at(steps).chance for steps in sound)
        return f"Waiting will not do: it is at best {likelihood(best)} likely {until}."
