"""Run a model on typed text: the one way in for the app, the commands and Python programs."""

from collections.abc import Mapping
from dataclasses import replace

from domain.contract import SCOPE, Arguments, Context, Model
from domain.data import FailureData
from domain.errors import DataError, InputError, UndefinedError, suggestion
from domain.inputs.field_reader import FieldReader, Scope
from domain.models.catalogue import get_model
from domain.result import Bars, Plot, Result

_DATA_NAMES = {"times": "failure times", "counts": "counts per period", "stages": "test stages"}


def run(
    model: str | Model,
    inputs: Mapping[str, object] | None = None,
    *,
    data: FailureData | None = None,
    scope: Scope | None = None,
    context: Context | None = None,
) -> Result:
    """Calculate one result. Inputs are text as a user types it, or plain numbers.

    Raises `InputError`, which names the first input at fault.
    """
    model = get_model(model) if isinstance(model, str) else model
    typed = {name: str(value) for name, value in (inputs or {}).items()}
    arguments, warnings, errors = read_arguments(model, typed, data, scope or {})
    if errors:
        raise errors[0]
    return compute(model, arguments, warnings, context or Context())


def read_arguments(
    model: Model, typed: Mapping[str, str], data: FailureData | None, scope: Scope
) -> tuple[Arguments, list[str], list[InputError]]:
    """The arguments, warnings on how they were read, and an error for each input at fault."""
    specs = model.inputs_for(typed)
    names = [spec.name for spec in specs]
    arguments: dict[str, object] = {"data": data, SCOPE: scope}
    warnings: list[str] = []
    errors = []
    blank = [name for name in names if not typed.get(name, "").strip()]
    for name in typed:
        if name in names:
            continue
        if not model.more_inputs:
            hint = suggestion(name, names) or f" It takes {', '.join(names) or 'only data'}."
            errors.append(InputError(f"{model.id} has no such input.{hint}", name))
        # A formula's variables come and go as it is typed, so a spare one is no mistake, unless it
        # looks meant for a name that would now quietly take the session's value.
        elif hint := suggestion(name, scope.keys() & blank, likeness=0.7):
            errors.append(InputError(f"is not in the formula.{hint}", name))
    for spec in specs:
        text = typed.get(spec.name, "")
        text = text if text.strip() else spec.default
        try:
            if not text and spec.required:
                raise InputError(f"is required: {spec.meaning}", spec.name)
            arguments[spec.name] = FieldReader(spec, scope, warnings).read(text) if text else None
        except InputError as error:
            errors.append(error)
    if problem := _data_problem(model, data):
        errors.append(InputError(problem, "data"))
    return arguments, warnings, errors


def compute(model: Model, arguments: Arguments, warnings: list[str], context: Context) -> Result:
    try:
        result = model.compute(arguments, context)
    except DataError as error:
        raise InputError(str(error), "data") from None
    except UndefinedError as error:
        raise InputError(str(error)) from None
    labels = {spec.name: spec.label for spec in model.inputs}
    plots = tuple(_labelled(plot, labels) for plot in result.plots)
    return replace(result, plots=plots, warnings=(*warnings, *result.warnings))


def _labelled(plot: Plot | Bars, labels: Mapping[str, str]) -> Plot | Bars:
    """A bar that stands for an input is named as its field is."""
    if isinstance(plot, Plot):
        return plot
    return replace(plot, bars=tuple((labels.get(name, name), size) for name, size in plot.bars))


def _data_problem(model: Model, data: FailureData | None) -> str:
    if model.data is None:
        return "" if data is None else f"{model.id} takes no data"
    if data is None:
        return f"is required: {model.data.meaning}" if model.data.required else ""
    if data.kind in model.data.kinds:
        return ""
    wanted = " or ".join(_DATA_NAMES[kind] for kind in model.data.kinds)
    return f"{model.id} needs {wanted}, but the data are {_DATA_NAMES[data.kind]}"
