"""The first day on which limits on open bugs would hold together."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import takewhile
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
_WORKING_DAYS = 5  # of a week, from Monday
_FARTHEST = 365  # days: nobody plans a release by a forecast of its bugs for longer
_SHORT_DELAY = 14  # days: a longer wait, for a few points of chance, is not advised
_STEPS_IN_LOG = 200  # which stand for days where it has none
_BY_HORIZON = ("chance", "in_field")  # these would change with the day, and are not followed


class _Prospect(NamedTuple):
    chance: float  # of all the conditions together
    passes: bool
    is_doubted: bool


def ship_date(
    question: Question, conditions: Sequence[Condition], figures: Mapping[str, Value]
) -> Timing | None:
    """`None` unless there is an upper limit on open bugs: only they get fewer by waiting."""
    kinds = [name_and_part(one.name)[0] for one in conditions]
    if not any(kind == "open" and one.at_most for kind, one in zip(kinds, conditions, strict=True)):
        return None
    if any(one.limit is None or one.name in _BY_HORIZON for one in conditions):
        return None
    # Limits on open bugs alone have one date, whatever horizon is being typed.
    pairs = zip(kinds, conditions, strict=True)
    others = tuple(figures[one.name].outcomes for kind, one in pairs if kind != "open")
    horizon = question.horizon if "forecast" in kinds else None
    key = (tuple(conditions), question.level, horizon, others)
    search, memo = _DateSearch(question, conditions, figures), question.forecast.memo
    timing = memo.get(("ship date", *key), search.timing)
    says, planned = timing.says, question.wait_for_release
    if planned is not None:
        day = replace(question, horizon=planned).at_horizon
        if all(figures[one.name].when != day for one in conditions):
            says = joined(says, memo.get(("release day", *key), search.on_release_day))
    return replace(timing, says=says) if says else None


class _DateSearch:
    """Over whole days from the end of the log, of which that day is number 0."""

    def __init__(
        self, question: Question, conditions: Sequence[Condition], figures: Mapping[str, Value]
    ) -> None:
        self._question, self._conditions, self._figures = question, conditions, figures
        self._say, history = question.say, question.whole.history
        self._step = history.one_day
        if not self._say.calendar:
            self._step = nearest_round(history.age / _STEPS_IN_LOG)
        self._planned = question.wait_for_release
        self._on = cache(lambda day: self._prospect(next(self._readings(day)), self._wait(day)))

    def timing(self) -> Timing:
        likely = self._first(lambda day: self._on(day).chance >= self._question.level)
        passes = None if likely is None else self._first(self._passes)
        waits = (None if day is None else self._wait(day) for day in (likely, passes))
        return Timing(self._sentence(likely, passes), *waits)

    def on_release_day(self) -> str:
        assert self._planned is not None
        prospect = self._prospect(self._question.forecast, self._planned)
        if prospect.is_doubted:
            return ""
        day = self._say.moment(self._say.now + self._planned)
        return f"On release day, {day}: {likelihood(prospect.chance)} likely."

    @cached_property
    def _days(self) -> list[int]:
        """A quiet weekend lowers the count, but nobody would ship on it."""
        calendar, forecast = self._say.calendar, self._question.whole.forecast
        later = list(range(1, int(min(forecast.in_sight / self._step, _FARTHEST)) + 1))
        if calendar and forecast.has_quiet_weekends:
            today = calendar.last_day(self._say.now).weekday()
            later = [day for day in later if (today + day) % 7 < _WORKING_DAYS]
        return [0, *later]

    def _tried(self) -> Iterator[int]:
        """Places in `_days`, as far as the forecast is free of doubt."""
        places = np.unique(np.geomspace(1, len(self._days), _TRIED).round().astype(int) - 1)
        return takewhile(lambda place: not self._on(self._days[place]).is_doubted, places.tolist())

    def _first(self, holds: Callable[[int], bool]) -> int | None:
        @cache
        def holds_at(place: int) -> bool:
            return not self._on(self._days[place]).is_doubted and holds(self._days[place])

        before = -1
        for place in self._tried():
            if holds_at(place):
                found = bisect_left(range(place), True, before + 1, key=holds_at)
                # The chance goes up and down with the day of the week.
                week = range(max(found - _WORKING_DAYS, 0), found + 1)
                return self._days[next(filter(holds_at, week))]
            before = place
        return None

    def _passes(self, day: int) -> bool:
        if not self._on(day).passes:
            return False
        _, *others = self._readings(day)
        return all(self._prospect(forecast, self._wait(day)).passes for forecast in others)

    def _readings(self, day: int) -> Iterator[Forecast]:
        """The forecast for shipping on that day, in each way that a user may then ask for it.

        It may be typed as the horizon. Or release day may be moved, and with it the rise in reports
        that follows: to the end of that day in an input, or to its start in the data.
        """
        forecast, wait = self._question.forecast, self._wait(day)
        if self._planned is None or wait <= self._planned or not forecast.is_near_release:
            yield forecast
        if self._planned is not None and wait != self._planned and forecast.is_near_release:
            yield forecast.with_release_on(self._say.now + wait)
            if self._say.calendar:
                yield forecast.with_release_on(self._say.now + wait - self._step)

    def _prospect(self, forecast: Forecast, wait: float) -> _Prospect:
        question = replace(self._question, forecast=forecast, horizon=wait)
        question.context.progress(0.5, "Looking for the first date")
        together, passes, is_doubted = np.ones(1, bool), True, False
        for condition in self._conditions:
            value, limit = self._value(condition.name, question), condition.limit or 0
            for one in (value, *value.cross_checks):
                low, high = one.ends or (-math.inf, math.inf)
                worst = high if condition.at_most else low
                samples = np.array([*one.outcomes, worst])
                holds = samples <= limit if condition.at_most else samples >= limit
                passes &= bool(holds[-1])
                together = together & (holds[:-1] if one.outcomes else holds)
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

    def _wait(self, day: int) -> float:
        """To the end of that day, as a typed date is read."""
        return max(self._say.end_of_day(self._say.now + day * self._step) - self._say.now, 0.0)

    def _moment(self, day: int) -> str:
        return self._say.moment(self._say.now + self._wait(day))

    def _sentence(self, likely: int | None, passes: int | None) -> str:
        if likely is not None and passes == likely:
            return f"{self._advice(likely)}, when it first passes." if likely else self._today()
        if likely is None:
            return self._no_day()
        level = self._question.level
        reached = f"{level_text(level)} likely from {self._moment(likely)}"
        needed = f"pass takes {level_text((1 + level) / 2)}" + " each" * (len(self._conditions) > 1)
        if passes is None:
            return f"It is {reached}. A {needed}, which no day in sight gives."
        if passes - likely > _SHORT_DELAY:
            return f"It is {reached}. A {needed}: not before {self._moment(passes)}."
        return f"{self._advice(passes)}, when it first passes ({reached})."

    def _no_day(self) -> str:
        tried = [self._days[place] for place in self._tried()]
        if len(tried) < 2:
            return ""
        best = likelihood(max(self._on(day).chance for day in tried))
        return f"Waiting will not do: up to {self._moment(tried[-1])} it is at best {best} likely."

    def _today(self) -> str:
        if self._is_out:
            return f"The limits hold now, {self._say.at(self._say.now)}."
        return f"It passes if you ship now, {self._say.at(self._say.now)}."

    def _advice(self, day: int) -> str:
        when = self._say.at(self._say.now + self._wait(day))
        if self._is_out:
            return f"Look again {when}"
        if self._planned is not None and self._wait(day) > self._planned:
            return f"Move the ship date to {self._moment(day)}"
        return f"Ship {when}"

    @property
    def _is_out(self) -> bool:
        return self._planned is None and self._question.whole.history.day is not None
