"""The sentences that several methods say. Each is worded here, once."""

import math

from domain.core.digits import Real, number
from domain.core.value import Value
from domain.presenting.grammar import joined
from domain.presenting.numbers import sure, whole
from domain.presenting.times import TimeFormat

MOST_SENTENCES = 4  # of a summary: the screen has room for no more
FEW_FAILURES = 5  # fewer give only a bound on the rate


def about_more(count: float) -> str:
    if round(count) == 0:
        return "Probably no more"
    return f"About {whole(count)} more"


def bracketed(*parts: str) -> str:
    """A range and its promise: "(5 to 33, 90% sure)"."""
    return f"({joined(*parts, by=', ')})"


def sure_if_the_curve_holds(level: float) -> str:
    return f"{sure(level)} if the curve holds"


def cannot_say(what: str) -> str:
    return f"This log cannot say {what}."


LEFT_UNKNOWN = cannot_say("how many defects are left")


def outlook_allows(check: Value) -> str:
    """The outlook's upper bound, beside another method's."""
    if check.high == math.inf:
        return "The outlook sets no upper limit."
    return f"The outlook allows up to {whole(check.high or 0)}."


def testing_needed(total: Real, more: Real, unit: str, proviso: str = "") -> str:
    total_text, more_text = number(total, rounding="up"), number(more, rounding="up")
    needed = f"Testing for {total_text} {unit} in all, or {more_text} more, would settle it"
    return f"{joined(needed, proviso, by=', ')}."


def rate_under(say: TimeFormat, failures: float, time: float, rate: float) -> str:
    """For a log with too few failures to give more than a bound. It has no full stop."""
    seen = say.count(failures) if failures else f"No {say.nouns}"
    return f"{seen} in {say.length(time)}: the rate is under {say.rate(rate)}"
