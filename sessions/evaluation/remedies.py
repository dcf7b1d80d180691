"""What would settle a condition: the model's own advice, or the input to pin down."""

from domain.core.contract import Arguments, Condition, Context, Model
from domain.core.digits import as_decimal
from domain.core.errors import InputError
from domain.core.value import Covers, Value
from domain.intervals.interval import Interval
from domain.runner import compute, in_unit_of
from sessions.evaluation.requirements import compare
from sessions.evaluation.verdict import Status

_MOST_TRIED = 12


def remedy(
    model: Model,
    arguments: Arguments,
    labels: dict[str, str],
    context: Context,
    condition: Condition,
    value: Value,
) -> str:
    """A sentence, or nothing. `labels` names the inputs as the screen does."""
    own = ""
    try:
        if model.settle:
            own = model.settle(arguments, in_unit_of(arguments, context), condition)
        pinned = _input_to_pin(model, arguments, labels, context, condition, value)
    except InputError:
        return ""
    if own and pinned:
        return f"{own.rstrip('.')}; or {pinned[0].lower()}{pinned[1:]}"
    return own or pinned


def _input_to_pin(
    model: Model,
    arguments: Arguments,
    labels: dict[str, str],
    context: Context,
    condition: Condition,
    value: Value,
) -> str:
    if condition.limit is None or value.covers != (Covers.INPUTS,) or value.cross_checks:
        return ""
    sign = "<=" if condition.at_most else ">="
    limit = Interval(as_decimal(condition.limit))
    if compare(value, sign, limit) is not Status.UNDECIDED:
        return ""
    narrowed = {name: _centre(arguments.get(name)) for name in labels}
    ranged = [name for name in labels if narrowed[name] != arguments.get(name)][:_MOST_TRIED]
    trials = {
        name: compute(model, {**arguments, name: narrowed[name]}, [], context)[value.name]
        for name in ranged
    }
    if not trials:
        return ""
    name = min(trials, key=lambda name: _width(trials[name]))
    status = compare(trials[name], sign, limit)
    if status is Status.UNDECIDED:
        return f'Pin down "{labels[name]}" first: it widens the range most.'
    return f'Pin down "{labels[name]}": at its midpoint this is {status}.'


def _centre(argument: object) -> object:
    if isinstance(argument, tuple):
        return tuple(map(_centre, argument))
    if isinstance(argument, Interval) and not argument.is_thin:
        return Interval(argument.centre)
    return argument


def _width(value: Value) -> float:
    if value.ends is None:
        return float("inf")
    low, high = value.ends
    return high - low
