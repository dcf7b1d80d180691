"""A fitted curve's answer in plain words."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from domain.core.contract import Arguments
from domain.core.value import Value
from domain.presenting.numbers import between, percent, whole
from domain.presenting.outlook.question import Question

_ASKED = ("time_to_target", "time_until", "kth_time")
_MOST_SENTENCES = 4


def worded(question: Question, arguments: Arguments, values: Sequence[Value]) -> dict[str, Value]:
    """By name, each main one with its sentence."""
    named = {value.name: value for value in values}
    events = {
        "time_to_target": "The curve reaches the target",
        "time_until": f"The curve is down to {arguments['left']}",
        "kth_time": f"The curve finds defect {arguments['k']}",
    }
    says = {name: _when(question, events[name], named[name]) for name in _ASKED if name in named}
    says["remaining"] = _left(question, arguments, named["remaining"])
    return named | {name: replace(named[name], says=text) for name, text in says.items()}


def summary(question: Question, values: Mapping[str, Value]) -> tuple[str, ...]:
    left, found = values["remaining"], whole(question.history.failures)
    asked = (values[name].says for name in _ASKED if name in values)
    total = f"The curve starts from {whole(values['f0'].value or 0)} defects; {found} are found."
    return (left.says, *asked, _second_opinion(left), total)[:_MOST_SENTENCES]


def _left(question: Question, arguments: Arguments, left: Value) -> str:
    if left.doubts:
        return "The curve fits this log poorly, so it cannot say how many are left."
    about = whole(left.value or 0)
    few = {"0": "Probably none are left", "1": "About 1 defect is left"}
    count = few.get(about, f"About {about} defects are left")
    if left.low is None or left.high is None:
        when = question.say.at(float(arguments["t"].centre))
        return f"{count} {when}, if the curve holds."
    high = math.ceil(left.high) if left.high < math.inf else left.high
    sure = f"{percent(question.level)} sure if the curve holds"
    return f"{count} ({between(math.floor(left.low), high)}, {sure})."


def _second_opinion(left: Value) -> str:
    most = max(check.high or 0.0 for check in left.cross_checks)
    if most == math.inf:
        return "The outlook, which needs no curve, puts no upper limit on it."
    return f"The outlook, which needs no curve, allows up to {whole(most)}."


def _when(question: Question, event: str, value: Value) -> str:
    if value.value is None or value.value == math.inf:
        return f"{event} at no time that it can name."
    wait = value.value - question.history.now
    return f"{event} {question.say.after(wait, 2) if wait > 0 else question.say.at(value.value)}."
