"""All of a model's typed inputs and its data, as checked arguments."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from domain.core.contract import SCOPE, TIMESCALE, Arguments, Input, Model
from domain.core.data import FailureLog, ModelData, known_at
from domain.core.errors import DataError, InputError, suggestion
from domain.core.timescale import Measure, Timescale, known_unit
from domain.inputs.field_reader import FieldReader, Scope
from domain.inputs.typed_times import unit_typed

UNTIL = "until"
"""An input of this name cuts the log short, so a time ahead counts from there."""

_DATA_NAMES = {
    "times": "failure times",
    "counts": "counts per period",
    "stages": "test stages",
    "code": "counts of source code",
}


def read_arguments(
    model: Model, typed: Mapping[str, str], data: ModelData | None, scope: Scope, unit: str = ""
) -> tuple[Arguments, list[str], list[InputError]]:
    """The arguments, warnings on how they were read, and an error for each input at fault."""
    try:
        typed = model.named(typed)
    except InputError as error:
        return {}, [], [error]
    specs = model.inputs_for(typed)
    errors = _unknown_inputs(model, specs, typed, scope)
    arguments: dict[str, object] = {"data": data, SCOPE: scope}
    warnings: list[str] = []
    timescale = _timescale(specs, typed, data, unit)
    until_first = sorted(specs, key=lambda spec: spec.name != UNTIL)
    for spec in until_first:
        text = typed.get(spec.name, "")
        if not text.strip():
            text = spec.default
        try:
            argument = None
            if text:
                argument = FieldReader(spec, scope, warnings, timescale).read(text)
            elif spec.required:
                raise InputError(f"is required: {spec.meaning}", spec.name)
            arguments[spec.name] = argument
            if spec.name == UNTIL and isinstance(argument, float):
                timescale = _cut(timescale, data, argument)
        except InputError as error:
            errors.append(error)
    problem = _data_problem(model, data)
    if problem:
        errors.append(InputError(problem, "data"))
    return arguments | {TIMESCALE: timescale}, warnings, errors


def _unknown_inputs(
    model: Model, specs: Sequence[Input], typed: Mapping[str, str], scope: Scope
) -> list[InputError]:
    names = [spec.name for spec in specs]
    blank = [name for name in names if not typed.get(name, "").strip()]
    errors = []
    for name in typed:
        if name in names:
            continue
        if not model.more_inputs:
            hint = suggestion(name, [*names, *(spec.alias for spec in specs)])
            hint = hint or f" It takes {', '.join(names) or 'only data'}."
            errors.append(InputError(f"{model.id} has no such input.{hint}", name))
        # A formula's variables come and go as it is typed, so a spare one is no mistake, unless it
        # looks meant for a name that would now quietly take the session's value.
        elif hint := suggestion(name, scope.keys() & blank, likeness=0.7):
            errors.append(InputError(f"is not in the formula.{hint}", name))
    return errors


def _timescale(
    specs: Sequence[Input], typed: Mapping[str, str], data: ModelData | None, unit: str
) -> Timescale:
    if isinstance(data, FailureLog):
        # A dated log knows its unit, and a label that names another would misstate every figure.
        if data.calendar and (not unit or known_unit(unit)):
            unit = data.calendar.unit
        return Timescale(unit, data.calendar, data.end)
    texts = [typed.get(spec.name, "").strip() for spec in specs if spec.measure is not Measure.NONE]
    units = [unit_typed(text) for text in texts if text not in ("", "0")]
    # A bare number among them could be in any unit, so none is taken for granted then.
    if not unit and units and all(units):
        unit = units[0]
    return Timescale(unit)


def _cut(timescale: Timescale, data: ModelData | None, until: float) -> Timescale:
    if not isinstance(data, FailureLog):
        return timescale
    if data.kind == "times":
        return replace(timescale, now=min(until, data.end))
    try:
        now = known_at(data, until).end
    except DataError as error:
        raise InputError(str(error), UNTIL) from None
    return replace(timescale, now=now)


def _data_problem(model: Model, data: ModelData | None) -> str:
    if data is None:
        if model.data and model.data.required:
            return f"is required: {model.data.meaning}"
        return ""
    if model.data is None:
        return f"{model.id} takes no data"
    if data.kind in model.data.kinds:
        return ""
    wanted = " or ".join(_DATA_NAMES[kind] for kind in model.data.kinds)
    return f"{model.id} needs {wanted}, but the data are {_DATA_NAMES[data.kind]}"
