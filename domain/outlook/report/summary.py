"""The answer in a few sentences."""

from collections.abc import Mapping

import numpy as np

from domain.outlook.enquiry import Enquiry
from domain.outlook.phrasing import amount
from domain.outlook.predictor import span
from domain.outlook.report.doubts import FEW
from domain.printing import percent
from domain.result import Tone, Value

_MOST_SENTENCES = 4
_WORTH_SAYING = 1.4  # a change of rate by this factor
_NEWS = {
    "falling": (Tone.GOOD, "falling"),
    "flat": (Tone.PLAIN, "flat"),
    "rising": (Tone.BAD, "rising"),
    "unknown": (Tone.UNSURE, "no clear trend"),
}


def summary(enquiry: Enquiry, values: Mapping[str, Value]) -> tuple[str, ...]:
    """The forecast, then what was asked for, then the rest as room allows."""

    def says(*names: str) -> list[str]:
        return [values[name].says for name in names if name in values]

    asked = says("chance", "time_to_intensity", "time_to_open")
    field = says("in_field") if (enquiry.subject.days_to_release or 0) > 0 else []
    first, *rest = says("forecast")
    rest += [*asked, *field, rate_in_words(enquiry), *_pick_up(enquiry), *_jump(enquiry)]
    rest += says("open", "remaining")
    return (_named(enquiry, first), *rest[: _MOST_SENTENCES - 1])


def news(enquiry: Enquiry, forecast: Value) -> tuple[Tone, str]:
    if not enquiry.subject.failures:
        return Tone.UNSURE, f"no {enquiry.say.nouns} yet"
    if enquiry.subject.failures < FEW:
        return Tone.UNSURE, "few data"
    days = enquiry.subject.days_to_release
    if days is not None and days >= 0 and enquiry.prospect.own.trend != "rising":
        # A quiet end to testing is no promise of a quiet release.
        return (
            Tone.UNSURE if forecast.doubts else Tone.PLAIN,
            "before release" if days else "release day",
        )
    tone, badge = _NEWS[enquiry.prospect.own.trend]
    return Tone.UNSURE if forecast.doubts and tone is not Tone.BAD else tone, badge


def jump_in_words(enquiry: Enquiry, jump: tuple[float, float, float]) -> str:
    time, before, after = jump
    length, per = enquiry.say.per(max(before, after) / 3)
    change = f"from {amount(before * length)} to {amount(after * length)} {per}"
    when = enquiry.say.moment(time)
    return f"The rate {'jumped' if after > before else 'dropped'} {change} around {when}."


def _named(enquiry: Enquiry, sentence: str) -> str:
    """With the release in front, where the log has several."""
    subject = enquiry.subject
    if len(subject.releases if subject.release else subject.labelled) < 2:
        return sentence
    name = subject.release.name if subject.release else "All releases"
    named = f"{name}: {sentence[0].lower()}{sentence[1:]}"
    short = named.replace(f"more {enquiry.say.nouns} ", "more ")
    return next((one for one in (named, short) if len(one) <= 75), sentence)


def rate_in_words(enquiry: Enquiry) -> str:
    say, subject, own = enquiry.say, enquiry.subject, enquiry.prospect.own
    _, now, high = span(enquiry.prospect.futures.rate(), enquiry.level)
    if subject.failures < FEW:
        seen = say.count(subject.failures) if subject.failures else f"No {say.nouns}"
        bound = f"the rate is under {say.rate(high)} ({percent(enquiry.level)} sure)"
        return f"{seen} in {say.length(subject.age)}: {bound}."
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


def _jump(enquiry: Enquiry) -> list[str]:
    """Only one in the later half of the log is still news."""
    middle = enquiry.subject.now - enquiry.subject.age / 2
    return [jump_in_words(enquiry, one) for one in enquiry.prospect.jumps[-1:] if one[0] > middle]


def _pick_up(enquiry: Enquiry) -> list[str]:
    """Why a quiet log may have a large forecast."""
    subject, futures = enquiry.subject, enquiry.prospect.futures
    if subject.day is None or (subject.days_to_release or 0) < 0:
        return []
    wait, month = max(subject.day - subject.now, 0.0), 30 * subject.one_day
    after = span(futures.expected(wait + month) - futures.expected(wait), 0.5)[1] / month
    if after <= _WORTH_SAYING * span(futures.rate(), 0.5)[1]:
        return []
    source = "Other releases" if enquiry.prospect.learned_from else "Other projects"
    return [f"{source} suggest a rise to about {enquiry.say.rate(after)} after release day."]
