"""The trend as a sentence. It is history, so it gives its dates."""

from domain.forecast import Stretch
from domain.presenting.grammar import quantity
from domain.presenting.outlook.question import Question
from domain.presenting.times import RateUnit, TimeFormat


def trend_sentence(question: Question, rate_now: str, per: RateUnit) -> str:
    """`rate_now` is as "3 a week now"."""
    say, (direction, recent, earlier) = question.say, question.forecast.trend
    if recent:
        return _two_stretches(say, recent, earlier, per)
    if earlier:
        change = "down" if direction == "falling" else "up"
        rate_now += f", {change} from {per.amount(earlier.rate)}"
        if say.calendar:
            rate_now += f" {say.around(earlier.start, earlier.stop)}"
    if direction == "falling":
        return f"{say.nouns.capitalize()} are getting rarer: {rate_now}."
    if direction == "unknown":
        return f"The rate is {rate_now}, with no clear trend at present."
    return f"The rate is {direction}: {rate_now}."


def _two_stretches(say: TimeFormat, recent: Stretch, earlier: Stretch | None, per: RateUnit) -> str:
    """ "13 bugs a month since 2 Mar 2026; 52 a month in 2011."."""
    now = f"No {say.nouns}"
    if recent.rate:
        now = f"{quantity(per.amount(recent.rate), say.noun, say.nouns)} {per.name}"
    now += f" {say.since(recent.start)}"
    if earlier is None:
        return f"{now}."
    then = per.text(earlier.rate) if earlier.rate else "none"
    return f"{now}; {then} {say.during(earlier.start, earlier.stop)}."
