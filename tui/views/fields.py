"""The fields of the form: a calculation's, or the session's own."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from domain.catalogue import find_model
from domain.core.errors import InputError
from domain.presenting.grammar import as_heading
from sessions.document.session import Calculation, Session

if TYPE_CHECKING:
    from domain.core.contract import Input, Model
    from domain.core.result import Result
    from sessions.evaluation.assessment import Assessment
    from sessions.evaluation.verdict import Verdict

INPUT = "input:"
"""Starts the key of a field that is an input of the model."""

_FORMS = {
    "duration": "3 weeks, 8h",
    "moment": "2027-03-31, 3 weeks",
    "time ahead": "3 weeks, 2027-03-31",
    "rate": "2 a week",
}
_PICKED_HINTS = {
    "release": "Enter chooses the release to look at",
    "released": "Enter lists the releases, to give each its date",
    "by": "Enter chooses what the Parts view is split by",
    "part": "Enter chooses one component or severity to look at",
}


class Field(NamedTuple):
    key: str
    label: str
    text: str
    hint: str
    placeholder: str = ""  # what a blank stands for
    error: str = ""
    opens: bool = False  # Enter opens an editor or a list; nothing is typed here
    rare: bool = False  # folded away while it is blank
    words: str = ""  # shown in place of the text, except while that is edited
    items: str = ""  # the kind of each, where it holds a list
    last: bool = False  # it follows even the rare ones
    answer: str = ""  # the name of the value that it asks for


def session_fields(session: Session) -> list[Field]:
    unit_hint = "The unit of times that name none, such as hours or days"
    variables = ", ".join(session.variables)
    variables_hint = "Enter edits the variables, which any input can use by name"
    return [
        Field(
            "title", "Title", session.title, "The title of this assessment", placeholder="untitled"
        ),
        Field("time_unit", "Time unit", session.time_unit, unit_hint, placeholder="time units"),
        _notes(session.notes),
        Field("variables", "Variables", variables, variables_hint, placeholder="none", opens=True),
    ]


def calculation_fields(
    calculation: Calculation,
    assessment: Assessment | None,
    last_good: Result | None,
    columns: Collection[str],
) -> list[Field]:
    """`columns` are those of its data. They, and no result, decide which fields Tab comes to."""
    errors = {}
    verdict = None
    if assessment:
        errors = {error.field: _in_words(error) for error in assessment.outcome.errors}
        verdict = assessment.verdict
    model = find_model(calculation.model)
    fields: list[Field] = []
    if model:
        defaults = last_good.defaults if last_good else {}
        fields += _model_fields(model, calculation, errors, defaults, columns)
    fields.append(_requirement(model, calculation.requirement, verdict, last_good))
    fields.append(_notes(calculation.notes)._replace(rare=True))
    return fields


def input_labels(calculation: Calculation) -> dict[str, str]:
    """By the inputs' names."""
    model = find_model(calculation.model)
    if model is None:
        return {}
    return {spec.name: spec.label for spec in model.inputs_for(calculation.inputs)}


def _notes(text: str) -> Field:
    return Field("notes", "Notes", text, "Enter edits the notes", placeholder="none", opens=True)


def _requirement(
    model: Model | None, text: str, verdict: Verdict | None, result: Result | None
) -> Field:
    name = "NAME"
    if result:
        name = (result.headlines or result.values)[0].name
    hint = f"Esc m offers the usual ones in words. Or type one: {name} <= 10"
    field = Field("requirement", "Must meet", text, hint, placeholder="not set", last=True)
    if verdict and verdict.status == "invalid":
        return field._replace(error=verdict.why)
    if text and result:
        from sessions.evaluation.comparisons import in_words

        return field._replace(words=in_words(text, model, result))
    return field


def _model_fields(
    model: Model,
    calculation: Calculation,
    errors: Mapping[str, str],
    defaults: Mapping[str, str],
    columns: Collection[str],
) -> Iterator[Field]:
    specs = model.inputs_for(calculation.inputs)
    # A misspelt input of a hand-written file gets the first field, so that it can be cleared.
    for name, text in calculation.inputs.items():
        if name in errors and all(spec.name != name for spec in specs):
            yield Field(INPUT + name, name, text, "Clear this field", error=errors[name])
    if model.data or calculation.data:
        hint = "Enter edits, imports or chooses the data"
        error = errors.get("data", "")
        yield Field(
            "data", "Data", calculation.data, hint, placeholder="none", error=error, opens=True
        )
    for spec in specs:
        blank = ""
        if not spec.required:
            blank = defaults.get(spec.name) or spec.blank or spec.default
        field = _input_field(spec, calculation.inputs.get(spec.name, ""), blank)
        if not blank and not spec.required and spec in model.inputs:
            field = field._replace(placeholder="not set")
        is_picked = any(name in columns for name in spec.picked_from)
        if is_picked:
            field = field._replace(hint=_PICKED_HINTS[spec.name], opens=True)
        if field.text or is_picked or not spec.needs_labels:
            yield field._replace(error=errors.get(spec.name, ""))
    if model.table_inputs:
        hint = "Enter edits the lists as the columns of a table"
        yield Field("table", "As a table", "", hint, placeholder="edit", opens=True, rare=True)
    if calculation.time_unit:
        hint = "The unit for this calculation alone; if blank, its data's or the session's"
        yield Field("time_unit", "Time unit", calculation.time_unit, hint)
    if calculation.basis:
        hint = "The statistical ranges that the inputs came from; clear it if they no longer do"
        yield Field("basis", "Rests on", calculation.basis, hint)


def _input_field(spec: Input, text: str, blank: str) -> Field:
    from domain.core.contract import LIST_KINDS

    hint = as_heading(spec.meaning)
    if spec.choices and not all(choice in hint for choice in spec.choices):
        hint += f": {', '.join(spec.choices)}"
    elif spec.measure in _FORMS and not any(map(str.isdigit, hint)):
        hint += f" ({_FORMS[spec.measure]})"
    if blank:
        hint += f". Blank: {blank}"
    items = LIST_KINDS.get(spec.kind, "")
    return Field(
        INPUT + spec.name,
        spec.label,
        text,
        hint,
        placeholder=blank,
        rare=spec.rare,
        items=items,
        answer=spec.answer,
    )


def pasted_list(field: Field, text: str) -> str | None:
    """A column or a row from a spreadsheet, as the list that the field takes; or `None`."""
    cells = [line.strip() for line in text.strip().split("\n") if line.strip()]
    if len(cells) == 1:  # a row
        cells = cells[0].split("\t")
    # Between whole numbers, a comma separates two columns. In a range it is the decimal mark.
    separators = "\t;" if field.items == "range" else "\t;,"
    if not field.items or len(cells) < 2 or any(s in cell for cell in cells for s in separators):
        return None
    if field.items != "choice" and not any(map(str.isdigit, cells[0])):
        heading, *cells = cells
        if "," in heading:
            return None
    return "; ".join(cell.strip() for cell in cells)


def _in_words(error: InputError) -> str:
    if error.column is None:
        return error.reason
    return f"character {error.column}: {error.reason}"
