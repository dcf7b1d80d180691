"""Go through a log's parts and releases, and narrow the screen to one of them."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from domain.catalogue import get_model
from domain.core.errors import InputError
from domain.core.result import Listing, Result, Table
from domain.inputs.release_dates import ALL
from sessions.document.data_sources import opening_inputs
from sessions.document.edits import with_inputs
from sessions.document.session import Calculation, Session
from sessions.evaluation.comparisons import comparisons
from sessions.evaluation.outcome import TABLES
from tui.actions.context import ActionContext
from tui.dialogs.questions import Picker
from tui.dialogs.row_list import RowList
from tui.widgets.menu import Item


async def show_parts(context: ActionContext) -> None:
    """Where they are already in focus, split by the next column."""
    result = await context.drawn_result()
    columns = [choice.text for choice in result.choices.get("by", ())] if result else []
    if not (result and columns):
        raise context.refusal("Parts need the outlook of a log with components or severities.")
    table = _table(result, "parts")
    chosen = context.panes.chosen_row
    if table is None:
        _look_at(context, {"by": columns[0]}, "split into parts")
    elif chosen and chosen[0].name == "parts":
        now = table.shown.columns[0].label.lower()
        following = columns[(columns.index(now) + 1) % len(columns)]
        _look_at(context, {"by": following}, f"split by {following}")
    await _show(context, "parts")


async def show_board(context: ActionContext) -> None:
    if not await _show(context, "board"):
        raise context.refusal("The board needs the outlook of a log with several releases.")


async def open_row(context: ActionContext) -> None:
    """List what is behind the chosen row, if anything is; then narrow the screen to it."""
    listing, inputs = await _chosen(context)
    if listing.by_way_of:
        result = await _result_with(context, inputs)
        await context.ask(RowList(result.table(listing.by_way_of)))
    _narrow(context, inputs)


async def narrow_to_row(context: ActionContext) -> None:
    _, inputs = await _chosen(context)
    _narrow(context, inputs)


async def pick_input(context: ActionContext, name: str) -> None:
    """From what the log has, whatever is typed there now."""
    calculation = _calculation(context)
    inputs = get_model(calculation.model).inputs
    (label,) = (spec.label for spec in inputs if spec.name == name)
    # A part of one release may be none of the next, so it must not stand in the way of the list.
    cleared = {name: "", "by": ""} | ({"part": ""} if name == "release" else {})
    choices = (await _result_with(context, cleared)).choices.get(name, ())
    items = [Item(choice.text, choice.label, choice.aside) for choice in choices]
    if name == "by" or not items:  # there is always a way to clear it
        items.append(Item("", "Not set"))
    now = calculation.inputs.get(name, "")
    chosen = await context.ask(Picker(label, items, now))
    _look_at(context, {name: chosen}, f"choose {name}", is_edit=True)


def for_release_day(session: Session, calculation: Calculation) -> Calculation:
    """With no horizon, limits on a release's open parts are for its day. So the horizon that the
    app filled in for the whole log goes, where they are all that is required."""
    data_set, inputs = session.data_set(calculation.data), calculation.inputs
    if data_set is None or inputs.get("release", ALL) == ALL:
        return calculation
    with suppress(InputError):
        clauses = comparisons(calculation.requirement)
        opening = opening_inputs(calculation.model, data_set)
        is_filled_in = inputs.get("horizon") == opening.get("horizon")
        if is_filled_in and all(clause.part and clause.name == "open" for clause in clauses):
            return with_inputs(calculation, {"horizon": ""})
    return calculation


def _narrow(context: ActionContext, inputs: Mapping[str, str]) -> None:
    about = next(iter(inputs.values()))
    _look_at(context, inputs, f"narrow to {about}")
    context.panes.show_view("")
    context.show_message(f"This is now about {about} alone. u goes back.")


async def _chosen(context: ActionContext) -> tuple[Listing, Mapping[str, str]]:
    await context.drawn_result()
    chosen = context.panes.chosen_row
    if chosen:
        table, row = chosen
        if table.listing and table.listing.leads_to and table.listing.leads_to[row]:
            return table.listing, table.listing.leads_to[row]
    raise context.refusal("There is nothing more behind this row.")


async def _show(context: ActionContext, name: str) -> bool:
    result = await context.drawn_result()
    table = _table(result, name) if result else None
    if table and table.listing:
        context.panes.show_view(table.listing.tab)
    return table is not None


async def _result_with(context: ActionContext, inputs: Mapping[str, str]) -> Result:
    session = context.session_on_view
    calculation = replace(with_inputs(_calculation(context), inputs), requirement="")
    outcome = await context.in_background(
        "Calculating", lambda p: context.evaluator(session, p).outcome(calculation, TABLES)
    )
    if outcome.result is None:
        raise InputError(f"Mend the inputs first. {outcome.errors[0]}")
    return outcome.result


def _look_at(
    context: ActionContext, inputs: Mapping[str, str], action: str, is_edit: bool = False
) -> None:
    changed = for_release_day(context.session_on_view, with_inputs(_calculation(context), inputs))
    with context.workspace.only_looking(even_if_saved=not is_edit):
        context.workspace.edit(action, inputs=changed.inputs)
    context.changed()


def _table(result: Result, name: str) -> Table | None:
    return next((table for table in result.tables if table.name == name), None)


def _calculation(context: ActionContext) -> Calculation:
    assert context.on_view is not None
    return context.on_view
