"""Edit a data set, a model's lists or the session's variables as a table."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from domain.errors import DataError, InputError
from domain.inputs.arguments import read_arguments
from domain.intervals.expressions.literals import split_list
from domain.intervals.expressions.parser import FUNCTIONS, NAME
from domain.models.catalogue import get_model
from sessions.document import data_sources, edits
from sessions.document.data_set import COLUMNS, DataSet
from sessions.document.links import names_in
from tui.dialogs.table_editor import EditedTable, TableEditor
from tui.views.text import Span
from tui.workbench.screen import Workbench

_MOST_CHECKED_LIVE = 20_000  # characters
_EDITED = "The rows were edited after they were read."
_HOW = "Type over a cell, or paste rows."


async def edit_table(bench: Workbench) -> None:
    calculation = bench.view.calculation
    if calculation is None:
        await edit_variables(bench)
        return
    model = get_model(calculation.model)
    if data_set := bench.view.session.data_set(calculation.data):
        await edit_data_set(bench, data_set)
    elif model.table_inputs:
        await _edit_lists(bench, model.table_inputs)
    elif model.data:
        from tui.actions.data_sets import new_table

        await new_table(bench)
    else:
        raise bench.refusal(f"{model.title} has no table to edit.")


async def edit_data_set(bench: Workbench, data_set: DataSet) -> None:
    workspace = bench.workspace
    if data_set.kind not in COLUMNS:
        raise DataError(data_set.describe())

    def current() -> DataSet:
        return bench.view.session.data_set(data_set.name) or data_set

    def put(changed: DataSet, run: object) -> None:
        session, calculation = workspace.view()
        if calculation and calculation.data == changed.name:  # a preview joins the session
            workspace.put(edits.put_data_set(session, changed), calculation, "edit data", run)
        else:
            workspace.change(edits.put_data_set(workspace.session, changed), "edit data", run)
        bench.changed()

    def write(rows: list[str], cell: object) -> None:
        text = "\n".join(rows).rstrip()
        notes = current().notes
        if current().source and not notes.endswith(_EDITED):
            notes = f"{notes}\n{_EDITED}".lstrip()
        put(replace(current(), rows=text and text + "\n", notes=notes), cell)

    def status() -> Span:
        if len(current().rows) > _MOST_CHECKED_LIVE or not current().rows:
            return _HOW, "muted"
        try:
            current().data  # noqa: B018 (raises what is wrong)
        except DataError as error:
            return str(error), "bad"
        return f"{current().describe()}. {_HOW}", "muted"

    columns, travel = COLUMNS[data_set.kind], _travel(bench)
    sheet = EditedTable(
        data_set.name, columns, ";", lambda: current().lines, write, status, travel, True
    )
    pasted = await bench.runner.ask(TableEditor(sheet))
    from tui.actions.imports import read_pasted

    reading, options = await read_pasted(bench, pasted)
    put(data_sources.filled(current(), reading, None, options), None)


async def edit_variables(bench: Workbench) -> None:
    workspace = bench.workspace
    problem = ""

    def write(rows: list[str], cell: object) -> None:
        nonlocal problem
        variables: dict[str, str] = {}
        problem = ""
        for row, (name, text) in enumerate(_cells(rows, 2), 1):
            if name in variables or (text and not name):  # kept under a name that shows the fault
                problem, name = f"row {row}: needs a name of its own", f"{name}?{row}"
            elif name and (not re.fullmatch(NAME, name) or name in FUNCTIONS):
                problem = f"row {row}: a name is letters, digits and _, and not a function's"
            if name:
                variables[name] = text
        workspace.change(replace(workspace.session, variables=variables), "edit variables", cell)
        bench.changed()

    def read() -> list[str]:
        return [f"{name}\t{text}" for name, text in workspace.session.variables.items()]

    def status() -> Span:
        usual = "Any input can use these by name. A value is a number, a range or a formula."
        return (problem, "bad") if problem else (usual, "muted")

    sheet = EditedTable("Variables", ("Name", "Value"), "\t", read, write, status, _travel(bench))
    before = workspace.session.variables
    try:
        await bench.runner.ask(TableEditor(sheet))
    finally:
        _follow_renames(bench, before)


def _follow_renames(bench: Workbench, before: Mapping[str, str]) -> None:
    """A name that went, and a new one in its row with the same value, are a rename."""
    session = bench.workspace.session
    after = session.variables
    for old, new in zip(before, after, strict=False):
        if (
            old not in after
            and new not in before
            and before[old] == after[new]
            and re.fullmatch(NAME, new)
        ):
            session = edits.follow_variable(session, old, new)
    bench.workspace.change(session, "follow the renamed variables")
    bench.changed()


async def _edit_lists(bench: Workbench, names: Sequence[str]) -> None:
    calculation = bench.view.calculation
    assert calculation is not None
    model = get_model(calculation.model)

    def inputs() -> dict[str, str]:
        return dict((bench.view.calculation or calculation).inputs)

    def read() -> list[str]:
        lists = (split_list(text) if (text := inputs().get(name)) else [] for name in names)
        return ["\t".join(row) for row in zip_longest(*lists, fillvalue="")]

    def write(rows: list[str], cell: object) -> None:
        table = _cells(rows, len(names))
        lists = {
            name: "; ".join(row[i] for row in table).rstrip("; ") for i, name in enumerate(names)
        }
        changed = {name: text for name, text in (inputs() | lists).items() if text}
        bench.workspace.edit("edit the table", cell, inputs=changed)
        bench.changed()

    def status() -> Span:
        typed = inputs()
        errors: list[InputError] = read_arguments(model, typed, None, {})[2]
        # Names are the session's to resolve, and the form reports on those.
        own = (e for e in errors if e.field in names and not names_in(typed.get(e.field, "")))
        return next(((str(error), "bad") for error in own), (_HOW, "muted"))

    labels = [spec.label for name in names for spec in model.inputs if spec.name == name]
    await bench.runner.ask(
        TableEditor(EditedTable(model.title, labels, "\t", read, write, status, _travel(bench)))
    )


def _cells(rows: Sequence[str], width: int) -> list[list[str]]:
    return [[cell.strip() for cell in (row + "\t" * width).split("\t")[:width]] for row in rows]


def _travel(bench: Workbench) -> Callable[[bool], None]:
    """Undo and redo that stop at the edits made in this editor."""
    history = bench.workspace.history
    history.end_run()
    floor, undone = history.session, 0

    def travel(back: bool) -> None:
        nonlocal undone
        if history.session is not floor if back else undone:
            undone += 1 if back else -1
            bench.action_travel(back)

    return travel
