"""Run a model: the one way in for the app, the commands and Python programs."""

from collections.abc import Mapping
from dataclasses import replace

from domain.catalogue import get_model
from domain.core.contract import TIMESCALE, Arguments, Context, Model
from domain.core.data import ModelData
from domain.core.errors import DataError, InputError, UndefinedError, expect
from domain.core.plots import Bars, Plot
from domain.core.result import Result, Table
from domain.core.timescale import Measure
from domain.core.value import Covers, Doubt, RangeKind, Value
from domain.inputs.arguments import read_arguments
from domain.inputs.field_reader import Scope
from domain.inputs.python_values import as_typed
from domain.intervals.interval import Interval

_LOW_CONFIDENCE = Doubt(
    "low-confidence",
    "a range at so low a confidence misses more often than it holds",
    "Raise the confidence, say to 90%.",
)
_IMPLIED = {
    RangeKind.GUARANTEED: (Covers.INPUTS,),
    RangeKind.CONDITIONAL: (Covers.INPUTS,),
    RangeKind.CONFIDENCE: (Covers.CHANCE,),
    RangeKind.CREDIBLE: (Covers.CHANCE,),
    RangeKind.PREDICTION: (Covers.CHANCE,),
}


def run(
    model: str | Model,
    inputs: Mapping[str, object] | None = None,
    *,
    data: ModelData | None = None,
    scope: Scope | None = None,
    context: Context | None = None,
) -> Result:
    """Calculate one result. Inputs are text as a user types it, or numbers, lists and dates.

    Raises `InputError`, which names the first input at fault.
    """
    expect(model, str | Model, "model", "a model's id")
    expect(data, ModelData | None, "data", "FailureTimes, FailureCounts or Stages")
    expect(context, Context | None, "context", "a Context")
    expect(scope, Mapping | None, "scope", "a mapping from names to intervals")
    for name, interval in (scope or {}).items():
        expect(interval, Interval, f"{name} in scope", "an Interval")
    if isinstance(model, str):
        model = get_model(model)
    if inputs is None:
        inputs = {}
    context = context or Context()
    typed = as_typed(model, inputs)
    arguments, warnings, errors = read_arguments(model, typed, data, scope or {}, context.time_unit)
    if errors:
        raise errors[0]
    return compute(model, arguments, warnings, context)


def compute(model: Model, arguments: Arguments, warnings: list[str], context: Context) -> Result:
    context = in_unit_of(arguments, context)
    try:
        result = model.compute(arguments, context)
    except DataError as error:
        raise InputError(str(error), "data") from None
    except UndefinedError as error:
        raise InputError(str(error)) from None
    labels = {spec.name: spec.label for spec in model.inputs}
    return replace(
        result,
        values=tuple(_completed(value, context) for value in result.values),
        plots=tuple(_labelled_plot(plot, labels) for plot in result.plots),
        tables=tuple(_labelled_table(table, labels) for table in result.tables),
        warnings=(*warnings, *result.warnings),
    )


def in_unit_of(arguments: Arguments, context: Context) -> Context:
    """The unit may have come from the log's calendar, or with the inputs themselves."""
    return replace(context, time_unit=arguments[TIMESCALE].unit)


def _completed(value: Value, context: Context) -> Value:
    """With what follows from its kind and unit, so that no model has to repeat it."""
    if value.level is not None and value.level < 0.5:
        value = value.doubted(_LOW_CONFIDENCE)
    measures = {context.unit: Measure.DURATION, context.per_unit: Measure.RATE}
    return replace(
        value,
        covers=value.covers or _IMPLIED.get(value.kind, ()),
        measure=value.measure or measures.get(value.unit, Measure.NONE),
    )


def _labelled_plot(plot: Plot | Bars, labels: Mapping[str, str]) -> Plot | Bars:
    """A bar that stands for an input is named as its field is."""
    if isinstance(plot, Plot):
        return plot
    return replace(plot, bars=tuple((labels.get(name, name), size) for name, size in plot.bars))


def _labelled_table(table: Table, labels: Mapping[str, str]) -> Table:
    """A cell in a column of inputs is shown as its field is named. Programs still get the name."""
    columns = []
    for column in table.columns:
        if column.key == "input":
            column = replace(column, shown={**labels, **column.shown})
        columns.append(column)
    return replace(table, columns=tuple(columns))
