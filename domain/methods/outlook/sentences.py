"""The outlook's sentences that belong to no one figure."""

import math
from collections.abc import Iterator

import numpy as np

from domain.forecast import History, Jump
from domain.numerics.sampling import sample_median
from domain.presenting.numbers import counted, level_text, sure, whole
from domain.presenting.outlook.question import FARTHEST_HORIZON, Question
from domain.presenting.sentences import (
    COMPARED_PARTS,
    FEW_FAILURES,
    WORTH_SAYING,
    bracketed,
    down_from,
    rate_under,
    trend_sentence,
)


def trend(question: Question) -> str:
    say, history, forecast = question.say, question.history, question.forecast
    _, now, high = question.interval(question.paths.rate())
    if history.failures < FEW_FAILURES:
        bound = rate_under(say, history.failures, history.age, high)
        return f"{bound} {bracketed(sure(question.level))}."
    per = say.unit_for(now, high)
    parts = np.array_split(forecast.past_rates, min(len(forecast.past_rates), COMPARED_PARTS))
    earlier = [float(part.mean()) for part in parts]
    change = ""
    if forecast.trend != "rising":
        change = down_from(max(earlier), now, per)
    elif now > WORTH_SAYING * min(earlier):
        change = f"up from {per.amount(min(earlier))}"
    return trend_sentence(forecast.trend, say.nouns, f"{per.text(now)} now", change)


def jump(question: Question, jump: Jump) -> str:
    per = question.say.unit_for(max(jump.before, jump.after) / 3)
    verb = "jumped" if jump.after > jump.before else "dropped"
    change = f"from {per.amount(jump.before)} to {per.text(jump.after)}"
    return f"The rate {verb} {change} around {question.say.moment(jump.time)}."


def rise_after_release(question: Question) -> Iterator[str]:
    """Why a quiet log may have a large forecast."""
    history, paths = question.history, question.paths
    if history.day is None or (history.days_to_release or 0) < 0:
        return
    wait, month = max(history.day - history.now, 0.0), 30 * history.one_day
    after = sample_median(paths.expected(wait + month) - paths.expected(wait)) / month
    if after > WORTH_SAYING * sample_median(paths.rate()):
        source = "Other releases" if question.forecast.learned_from else "Other projects"
        yield f"{source} suggest a rise to about {question.say.rate(after)} after release day."


def backtest(question: Question) -> Iterator[str]:
    past = question.forecast.backtest.forecasts
    if past:
        made = counted(len(past), f"earlier {level_text(question.level)} forecast")
        yield f"Of {made} on this log, {sum(one.held(question.level) for one in past)} held."


def closings_needed(question: Question, horizon: float, most_open: float) -> str:
    backlog = question.forecast.backlog
    if backlog is None or not 0 <= horizon <= FARTHEST_HORIZON * question.history.now:
        return ""
    excess = question.upper_bound(backlog.at(horizon)) - most_open
    if excess <= 0:
        return ""
    when = question.say.within(horizon)
    return f"To be sure of it, close {whole(math.ceil(excess))} more than usual {when}."


def field_time_needed(history: History) -> str:
    if (history.day or 0.0) < history.now:
        return "The range narrows with each week in the field."
    return "Only time in the field will narrow this much: its first weeks tell the most."
