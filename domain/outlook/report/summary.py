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
    wait = (enquiry.subject.day or 0.0) - enquiry.subject.now
    field = says("in_field") if wait > enquiry.subject.one_day else []
    first, *rest = says("forecast")
    rest += [*asked, *field, rate_in_words(enquiry), *_jump(enquiry), *says("open", "remaining")]
    return (_named(enquiry, first), *rest[: _MOST_SENTENCES - 1])


def news(enquiry: Enquiry, forecast: Value) -> tuple[Tone, str]:
    if not enquiry.subject.failures:
        return Tone.UNSURE, f"no {enquiry.say.nouns} yet"
    if enquiry.subject.failures < FEW:
        return Tone.UNSURE, "few data"
    tone, badge = _NEWS[enquiry.prospect.own.trend]
    return Tone.UNSURE if forecast.doubts and tone is not Tone.BAD else tone, badge


def jump_in_words(enquiry: Enquiry, jump: tuple[float, float, float]) -> str:
    time, before, after = jump
    length, per = enquiry.say.per(max(before, after) / 3)
    change = f"from {amount(before * length)} to {amount(after * length)} {per}"
    when = enquiry.say.moment(enquiry.subject.start + time)
    return f"The rate {'jumped' if after > before else 'dropped'} {change} around {when}."


def _named(enquiry: Enquiry, sentence: str) -> str:
    """With the release in front, where the log has others."""
    release = enquiry.subject.release
    if release is None or len(enquiry.subject.releases) < 2:
        return sentence
    named = f"{release.name}: {sentence[0].lower()}{sentence[1:]}"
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
    jumps = [jump for jump in enquiry.prospect.own.jumps if jump[0] > enquiry.subject.age / 2]
    return [jump_in_words(enquiry, max(jumps))] if jumps else []
