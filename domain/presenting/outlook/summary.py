"""The answer in a few sentences."""

from collections.abc import Mapping

import numpy as np

from domain.core.result import Tone
from domain.core.value import Value
from domain.numerics.sampling import central_interval
from domain.presenting.numbers import amount, percent
from domain.presenting.outlook.doubts import FEW
from domain.presenting.outlook.question import Question

_MOST_SENTENCES = 4
_WORTH_SAYING = 1.4  # a change of rate by this factor
_NEWS = {
    "falling": (Tone.GOOD, "falling"),
    "flat": (Tone.PLAIN, "flat"),
    "rising": (Tone.BAD, "rising"),
    "unknown": (Tone.UNSURE, "no clear trend"),
}


def summary(question: Question, values: Mapping[str, Value]) -> tuple[str, ...]:
    """The forecast, then what was asked for, then the rest as room allows."""

    def says(*names: str) -> list[str]:
        return [values[name].says for name in names if name in values]

    asked = says("chance", "time_to_intensity", "time_to_open")
    field = says("in_field") if (question.history.days_to_release or 0) > 0 else []
    first, *rest = says("forecast")
    rest += [*asked, *field, rate_in_words(question), *_pick_up(question), *_jump(question)]
    rest += says("open", "remaining")
    return (_named(question, first), *rest[: _MOST_SENTENCES - 1])


def news(question: Question, forecast: Value) -> tuple[Tone, str]:
    if not question.history.failures:
        return Tone.UNSURE, f"no {question.say.nouns} yet"
    if question.history.failures < FEW:
        return Tone.UNSURE, "few data"
    days = question.history.days_to_release
    if days is not None and days >= 0 and question.prospect.own.trend != "rising":
        # A quiet end to testing is no promise of a quiet release.
        return (
            Tone.UNSURE if forecast.doubts else Tone.PLAIN,
            "before release" if days else "release day",
        )
    tone, badge = _NEWS[question.prospect.own.trend]
    return Tone.UNSURE if forecast.doubts and tone is not Tone.BAD else tone, badge


def jump_in_words(question: Question, jump: tuple[float, float, float]) -> str:
    time, before, after = jump
    length, per = question.say.per(max(before, after) / 3)
    change = f"from {amount(before * length)} to {amount(after * length)} {per}"
    when = question.say.moment(time)
    return f"The rate {'jumped' if after > before else 'dropped'} {change} around {when}."


def _named(question: Question, sentence: str) -> str:
    """With the release in front, where the log has several."""
    history = question.history
    if len(history.releases if history.release else history.labelled) < 2:
        return sentence
    name = history.release.name if history.release else "All releases"
    named = f"{name}: {sentence[0].lower()}{sentence[1:]}"
    short = named.replace(f"more {question.say.nouns} ", "more ")
    return next((one for one in (named, short) if len(one) <= 75), sentence)


def rate_in_words(question: Question) -> str:
    say, history, own = question.say, question.history, question.prospect.own
    _, now, high = central_interval(question.prospect.paths.rate(), question.level)
    if history.failures < FEW:
        seen = say.count(history.failures) if history.failures else f"No {say.nouns}"
        bound = f"the rate is under {say.rate(high)} ({percent(question.level)} sure)"
        return f"{seen} in {say.length(history.age)}: {bound}."
    length, per = say.per(max(now, high / 20))
    rate = f"{amount(now * length)} {per} now"
    past = np.array(own.smoothed[1])
    earlier = [float(part.mean()) for part in np.array_split(past, min(len(past), 8))]
    if own.trend == "rising":
        since = f", up from {amount(min(earlier) * length)}"
        return f"The rate is rising: {rate}{since * (now > _WORTH_SAYING * min(earlier))}."
    since = f", down from {amount(max(earlier) * length)}" * (max(earlier) > _WORTH_SAYING * now)
    if own.trend == "falling":
        return f"{say.nouns.capitalize()} are getting rarer: {rate}{since}."
    if own.trend == "flat":
        return f"The rate is flat: {rate}{since}."
    return f"About {rate}{since}, with no clear trend at present."


def _jump(question: Question) -> list[str]:
    """Only one in the later half of the log is still news."""
    middle = question.history.now - question.history.age / 2
    return [jump_in_words(question, one) for one in question.prospect.jumps[-1:] if one[0] > middle]


def _pick_up(question: Question) -> list[str]:
    """Why a quiet log may have a large forecast."""
    history, paths = question.history, question.prospect.paths
    if history.day is None or (history.days_to_release or 0) < 0:
        return []
    wait, month = max(history.day - history.now, 0.0), 30 * history.one_day
    after = central_interval(paths.expected(wait + month) - paths.expected(wait), 0.5)[1] / month
    if after <= _WORTH_SAYING * central_interval(paths.rate(), 0.5)[1]:
        return []
    source = "Other releases" if question.prospect.learned_from else "Other projects"
    return [f"{source} suggest a rise to about {question.say.rate(after)} after release day."]
