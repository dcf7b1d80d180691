"""A forecast's figures as values, and the news that they are."""

import math
from dataclasses import replace

from domain.core.result import Tone
from domain.core.value import Covers, RangeKind, Value
from domain.numerics.arrays import Floats
from domain.presenting.grammar import uncapitalised
from domain.presenting.numbers import between, sure, whole
from domain.presenting.outlook.development import NO_TOTAL, NO_TOTAL_TEXT, no_total
from domain.presenting.outlook.doubts import forecast_doubts
from domain.presenting.outlook.question import Question
from domain.presenting.presenter import News
from domain.presenting.sentences import FEW_FAILURES, about_more, bracketed, cannot_say
from domain.presenting.values import NO_END, finite, or_words

_COVERS = (Covers.CHANCE, Covers.SCATTER, Covers.MODEL_CHOICE, Covers.CHANGE)
_ONE_LINE = 75  # characters, at 80 columns
_TRENDS = {
    "falling": News(Tone.GOOD, "falling"),
    "flat": News(Tone.PLAIN, "flat"),
    "rising": News(Tone.BAD, "rising"),
    "unknown": News(Tone.UNSURE, "no clear trend"),
}


def predicted(
    question: Question, name: str, label: str, samples: Floats, reach: float, endless: str = NO_END
) -> Value:
    """From a number for each sample path. `reach` is how far ahead it looks."""
    low, middle, high = question.interval(samples)
    value = Value(
        name,
        label,
        middle,
        low,
        high,
        RangeKind.PREDICTION,
        question.level,
        headline=True,
        covers=_COVERS,
        doubts=forecast_doubts(question, reach),
        outcomes=tuple(samples.tolist()),
        about=question.about,
    )
    return or_words(value, endless)


def reach_of(question: Question, waits: Floats) -> float:
    """A range of waits looks as far as its late end. One with no end promises nothing there."""
    return finite(question.upper_bound(waits)) or 0.0


def count_range(value: Value) -> str:
    """ "(5 to 33, 90% sure)"."""
    assert value.low is not None and value.high is not None and value.level
    if not value.high:
        return bracketed(sure(value.level))
    return bracketed(between(value.low, value.high), sure(value.level))


def failures_ahead(question: Question, title: str = "") -> Value:
    """Its sentence opens with the `title`, and drops the noun to stay on one line."""
    say, when = question.say, question.say.within(question.horizon)
    label = f"{say.nouns.capitalize()} {when}"
    value = predicted(question, "forecast", label, question.failures, question.horizon)
    count = about_more(value.value or 0) if value.high else "No more"
    noun = say.noun if value.value == 1 else say.nouns
    wordings = [f"{count} {noun} {when}", f"{count} {when}"]
    if title:
        wordings = [f"{title}: {uncapitalised(one)}" for one in wordings]
    for wording in wordings:
        says = f"{wording} {count_range(value)}."
        if len(says) <= _ONE_LINE:
            break
    return replace(value, says=says, when=when)


def failures_remaining(question: Question) -> Value:
    say, forecast, history = question.say, question.forecast, question.history
    label = f"All {say.nouns} still to come"
    if forecast.is_ongoing:
        value = predicted(
            question, "remaining", label, forecast.remaining, 0.0, endless=NO_TOTAL_TEXT
        )
        return replace(value, low=0.0, doubts=(NO_TOTAL,), says=no_total(question))
    value = predicted(question, "remaining", label, forecast.remaining, math.inf)
    if value.low == math.inf:
        # No log can prove that failures will never end. What is sure is the forecast's own floor.
        far = forecast.paths.failures(max(question.horizon, 10 * history.age))
        value = replace(value, low=question.interval(far)[0])
    if history.failures < FEW_FAILURES and not forecast.learned_from:
        value = replace(value, high=math.inf)
    if value.value is not None and value.high != math.inf:
        total = f"{about_more(value.value)} in all {count_range(value)}"
        return replace(value, says=f"{total}, with development stopped.")
    unknown = f"how many {say.nouns} are left in all"
    if value.low:
        unknown += f": at least {whole(value.low)}"
    return unsaid(value, unknown)


def unsaid(value: Value, unknown: str) -> Value:
    """Where the log cannot say, a middle figure would read as if it could."""
    return replace(value, value=None, text=value.text or "cannot say", says=cannot_say(unknown))


def forecast_news(question: Question) -> News:
    history, forecast = question.history, question.forecast
    if not history.failures:
        return News(Tone.UNSURE, f"no {question.say.nouns} yet")
    if history.failures < FEW_FAILURES:
        return News(Tone.UNSURE, "few data")
    trend, days = forecast.trend.direction, history.days_to_release
    news = _TRENDS[trend]
    # A colour speaks of what is to come, so the forecast must bear the trend out.
    if forecast.is_ongoing and (trend == "flat" or trend != forecast.next_quarter):
        news = News(Tone.UNSURE if trend == "rising" else Tone.PLAIN, "ongoing")
    elif trend == "falling" and forecast.next_quarter != "falling":
        news = News(Tone.PLAIN, "fewer lately")
    if trend == "rising":
        return news
    if days == 0:
        news = News(Tone.PLAIN, "release day")
    elif days and days > 0:  # a quiet end to testing is no promise of a quiet release
        news = News(Tone.PLAIN, "before release")
    if forecast_doubts(question, question.horizon):
        return News(Tone.UNSURE, news.badge)
    return news
