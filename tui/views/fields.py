"""The fields of the form: a calculation's, or the session's own."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from domain.errors import InputError
from domain.models.catalogue import find_model
from sessions.document.session import Calculation, Session

if TYPE_CHECKING:
    from domain.contract import Input
    from sessions.evaluation.assessment import Assessment

INPUT = "input:"
"""Starts the key of a field that is an input of the model."""


class Field(NamedTuple):
    key: str
    label: str
    text: str
    hint: str
    placeholder: str = ""
    error: str = ""
    opens: bool = False  # Enter opens an editor or a list; nothing is typed here


def session_fields(session: Session) -> list[Field]:
    return [
        Field("title", "Title", session.title, "The title of this assessment", "untitled"),
        Field(
            "time_unit",
            "Time unit",
            session.time_unit,
            "A label, such as hours or days",
            "time units",
        ),
        Field("notes", "Notes", session.notes, "Enter edits the notes", "none", opens=True),
        Field(
            "variables",
            "Variables",
            ", ".join(session.variables),
            "Enter edits the variables, which any input can use by name",
            "none",
            opens=True,
        ),
    ]


def calculation_fields(calculation: Calculation, assessment: Assessment | None) -> list[Field]:
    errors = (
        {error.field: _in_words(error) for error in assessment.outcome.errors} if assessment else {}
    )
    verdict = assessment.verdict if assessment else None
    result = assessment.result if assessment else None
    name = result.headlines[0].name if result else "NAME"
    return [
        *_model_fields(calculation, errors),
        Field(
            "requirement",
            "Requirement",
            calculation.requirement,
            f"Such as {name} <= 10, judged on the whole range. F1 lists the names",
            "none",
            verdict.reason if verdict and verdict.status == "invalid" else "",
        ),
        Field("notes", "Notes", calculation.notes, "Enter edits the notes", "none", opens=True),
    ]


def _model_fields(calculation: Calculation, errors: dict[str, str]) -> Iterator[Field]:
    model = find_model(calculation.model)
    if model is None:
        return
    specs = model.inputs_for(calculation.inputs)
    # A misspelt input of a hand-written file gets the first field, so that it can be cleared.
    for name, text in calculation.inputs.items():
        if name in errors and all(spec.name != name for spec in specs):
            yield Field(INPUT + name, name, text, "Clear this field", "", errors[name])
    if model.data or calculation.data:
        hint = "Enter edits, imports or chooses the data"
        yield Field("data", "Data", calculation.data, hint, "none", errors.get("data", ""), True)
    for spec in specs:
        text = calculation.inputs.get(spec.name, "")
        blank = spec.default or ("" if spec.required or spec not in model.inputs else "optional")
        yield Field(
            INPUT + spec.name, spec.label, text, _hint(spec), blank, errors.get(spec.name, "")
        )
        if model.table_inputs[-1:] == (spec.name,):
            yield Field(
                "table", "As a table", "", "Enter edits these lists as a table", "Enter", opens=True
            )
    if calculation.time_unit:
        hint = "A label for this calculation alone; if blank, its data's or the session's"
        yield Field("time_unit", "Time unit", calculation.time_unit, hint)
    if calculation.basis:
        hint = "The statistical intervals that the inputs came from; clear it if they no longer do"
        yield Field("basis", "Rests on", calculation.basis, hint)


def _hint(spec: Input) -> str:
    named = spec.meaning.lower().startswith((f"{spec.name},", f"{spec.name} ("))
    return spec.meaning if named else f"{spec.name}: {spec.meaning}"


def _in_words(error: InputError) -> str:
    return error.reason if error.column is None else f"column {error.column}: {error.reason}"
