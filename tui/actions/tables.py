"""Edit a data set, a model's lists or the session's variables as a table."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest

from domain.catalogue import get_model
from domain.core.data import LABELS
from domain.core.errors import Cancelled, DataError
from domain.inputs.arguments import read_arguments
from domain.intervals.expressions.literals import split_list
from domain.intervals.expressions.parser import FUNCTIONS, NAME
from sessions.document import data_sources, edits
from sessions.document.data_set import DataSet, table_of
from sessions.document.links import names_in
from sessions.document.rows.cells import join_row, split_row
from sessions.document.rows.typed_table import COLUMNS
from tui.actions import imports
from tui.actions.context import ActionContext
from tui.dialogs.questions import Picker
from tui.dialogs.table_editor import EditedTable, TableEditor
from tui.views.text import Span
from tui.widgets.menu import Item

_MOST_CHECKED_LIVE = 100_000  # characters
_EDITED = "The rows were edited after they were read."
_BUGS_DROPPED = "The single failures behind the counts went with the edit."
_HOW = "Type over a cell, or paste rows."


async def edit_table(context: ActionContext) -> None:
    calculation = context.on_view
    if calculation is None:
        await edit_variables(context)
        return
    model = get_model(calculation.model)
    if data_set := context.session_on_view.data_set(calculation.data):
        await edit_data_set(context, data_set)
    elif model.table_inputs:
        await _edit_lists(context, model.table_inputs)
    elif model.data:
        await new_table(context)
    else:
        raise context.refusal(f"{model.title} has no table to edit.")


async def new_table(context: ActionContext) -> None:
    calculation, session = context.on_view, context.workspace.session
    assert calculation is not None
    name = edits.free_name("Typed data", session.data_sets)
    kinds = ("cumulative", "counts", "times", "gaps", "stages", "code")
    blanks = (DataSet(name, kind) for kind in kinds)
    items = [
        Item(d, ", ".join(COLUMNS[d.kind]), d.kind) for d in blanks if imports.takes(calculation, d)
    ]
    data_set: DataSet = await context.ask(Picker("What will each row hold?", items))
    session = edits.put_data_set(session, data_set)
    context.workspace.put(session, imports.with_data(context, calculation, data_set), "new table")
    context.changed()
    await edit_data_set(context, data_set)


async def edit_data_set(context: ActionContext, data_set: DataSet) -> None:
    def current() -> DataSet:
        return context.session_on_view.data_set(data_set.name) or data_set

    table = EditedTable(
        data_set.name,
        columns=lambda: table_of(current()).titles,
        read=lambda: current().lines,
        write=lambda rows, cell: put_data(context, _with_rows(current(), rows), cell),
        status=lambda: _status(current(), _HOW),
        history=EditorHistory(context),
        free_text=_free_text(data_set),
    )
    text = await context.ask(TableEditor(table))  # only a paste that needs the reader comes back
    reading, options = await imports.read_pasted(context, text)
    pasted = data_sources.filled(current(), reading, None, options)
    put_data(context, data_sources.with_own_unit(pasted, context.workspace.session), run=None)


def put_data(context: ActionContext, changed: DataSet, run: object) -> None:
    workspace = context.workspace
    session, calculation = workspace.view()
    if calculation and calculation.data == changed.name:  # a preview joins the session
        workspace.put(edits.put_data_set(session, changed), calculation, "edit data", run)
    else:
        workspace.change(edits.put_data_set(workspace.session, changed), "edit data", run)
    context.changed()


def _with_rows(data_set: DataSet, rows: Sequence[str]) -> DataSet:
    text = "\n".join(rows).rstrip()
    if text:
        text += "\n"
    notes = data_set.notes
    if data_set.bugs:  # they would no longer add up to the counts
        data_set = replace(data_set, bugs=None, only={})
        notes += f"\n{_BUGS_DROPPED}"
    if data_set.runs:  # nor would the tests' own records
        data_set = replace(data_set, runs="", outcomes="")
    if data_set.source and not notes.endswith(_EDITED):
        notes += f"\n{_EDITED}"
    return replace(data_set, rows=text, notes=notes.lstrip())


def _free_text(data_set: DataSet) -> list[bool]:
    """For each column, whether it takes any text, as a file's name or a label does."""
    free = [False] * len(COLUMNS[data_set.kind])
    free[0] = data_set.kind == "code"
    free += [name in LABELS for name in data_set.columns]
    width = len(table_of(data_set).titles)
    free += [False] * (width - len(free))
    return free[:width]


def _status(data_set: DataSet, how: str) -> Span:
    if len(data_set.rows) > _MOST_CHECKED_LIVE or not data_set.rows:
        return how, "muted"
    try:
        data_set.data  # noqa: B018 (raises what is wrong)
    except DataError as error:
        return str(error), "bad"
    return f"{data_set.describe()}. {how}", "muted"


async def edit_variables(context: ActionContext) -> None:
    workspace = context.workspace
    problem = ""

    def write(rows: list[str], cell: object) -> None:
        nonlocal problem
        variables: dict[str, str] = {}
        problem = ""
        for row, (name, text) in enumerate(_cells(rows, 2), 1):
            if name in variables or (text and not name):  # kept under a name that shows the fault
                problem = f"row {row}: needs a name of its own"
                name = f"{name}?{row}"
            elif name and (not re.fullmatch(NAME, name) or name in FUNCTIONS):
                problem = f"row {row}: a name is letters, digits and _, and not a function's"
            if name:
                variables[name] = text
        workspace.change(replace(workspace.session, variables=variables), "edit variables", cell)
        context.changed()

    def read() -> list[str]:
        return list(map(join_row, workspace.session.variables.items()))

    def status() -> Span:
        if problem:
            return problem, "bad"
        usual = "Any input can use these by name. A value is a number, a range or a formula."
        return usual, "muted"

    table = EditedTable(
        "Variables", lambda: ("Name", "Value"), read, write, status, EditorHistory(context)
    )
    before = workspace.session.variables
    with suppress(Cancelled):  # Esc is how the editor is closed
        await context.ask(TableEditor(table))
    _follow_renames(context, before)


def _follow_renames(context: ActionContext, before: Mapping[str, str]) -> None:
    """A name that went, and a new one in its row with the same value, are a rename."""
    session = context.workspace.session
    after = session.variables
    for old, new in zip(before, after, strict=False):
        if (
            old not in after
            and new not in before
            and before[old] == after[new]
            and re.fullmatch(NAME, new)
        ):
            session = edits.follow_variable(session, old, new)
    context.workspace.change(session, "follow the renamed variables")
    context.changed()


async def _edit_lists(context: ActionContext, names: Sequence[str]) -> None:
    calculation = context.on_view
    assert calculation is not None
    model = get_model(calculation.model)

    def inputs() -> dict[str, str]:
        return dict((context.on_view or calculation).inputs)

    def read() -> list[str]:
        lists: list[Sequence[str]] = []
        for name in names:
            if text := inputs().get(name):
                lists.append(split_list(text))
            else:
                lists.append(())
        return list(map(join_row, zip_longest(*lists, fillvalue="")))

    def write(rows: list[str], cell: object) -> None:
        table = _cells(rows, len(names))
        lists = {
            name: "; ".join(row[i] for row in table).rstrip("; ") for i, name in enumerate(names)
        }
        changed = {name: text for name, text in (inputs() | lists).items() if text}
        context.workspace.edit("edit the table", cell, inputs=changed)
        context.changed()

    def status() -> Span:
        typed = inputs()
        _, _, errors = read_arguments(model, typed, data=None, scope={})
        # Names are the session's to resolve, and the form reports on those.
        for error in errors:
            if error.field in names and not names_in(typed.get(error.field, "")):
                return str(error), "bad"
        return _HOW, "muted"

    labels = [spec.label for name in names for spec in model.inputs if spec.name == name]
    table = EditedTable(model.title, lambda: labels, read, write, status, EditorHistory(context))
    await context.ask(TableEditor(table))


def _cells(rows: Sequence[str], width: int) -> list[list[str]]:
    return [split_row(row, width) for row in rows]


class EditorHistory:
    """Undo and redo that stop at the edits made in this editor."""

    def __init__(self, context: ActionContext) -> None:
        self._context = context
        self._history = context.workspace.history
        self._history.end_run()
        self._opened_on = self._history.session
        self._undone = 0

    def undo(self) -> None:
        if self._history.session is not self._opened_on:
            self._undone += 1
            self._context.undo()

    def redo(self) -> None:
        if self._undone:
            self._undone -= 1
            self._context.redo()
