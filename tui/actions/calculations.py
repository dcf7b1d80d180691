"""Add, rename, duplicate, reorder, delete, annotate and link calculations."""

from dataclasses import replace

from domain.catalogue import CATALOGUE, get_model
from domain.intervals.expressions.parser import link
from domain.presenting.figure_text import figure_text
from sessions.document import edits
from sessions.document.links import affected
from sessions.document.session import Calculation
from sessions.evaluation.carry_over import carried_over
from sessions.evaluation.linked_values import has_finite_range
from tui.actions.context import ActionContext
from tui.dialogs.questions import Picker, Prompt
from tui.state.workspace import OVERVIEW, Place
from tui.views.fields import INPUT
from tui.widgets.menu import Item


async def add(context: ActionContext) -> None:
    workspace = context.workspace
    if workspace.place.kind != "model":
        items = [Item(Place("model", entry.id), entry.title, entry.group) for entry in CATALOGUE]
        context.go(await context.ask(Picker("Add a calculation", items)))
    workspace.edit("add a calculation")
    context.changed()
    context.show_message(f"Added {workspace.place.name}.")


async def rename(context: ActionContext) -> None:
    old = _selected(context).name
    session = context.workspace.session
    prompt = Prompt(
        "Rename", "Links to it follow.", old, lambda new: edits.rename(session, old, new)
    )
    new = await context.ask(prompt)
    context.workspace.change(
        edits.rename(session, old, new), f"rename {old}", place=Place("calculation", new)
    )
    context.changed()


async def duplicate(context: ActionContext) -> None:
    session, copy = edits.duplicate(context.workspace.session, _selected(context))
    context.workspace.change(session, "duplicate", place=Place("calculation", copy.name))
    context.changed()


async def delete(context: ActionContext) -> None:
    name = _selected(context).name
    session = context.workspace.session
    names = [calculation.name for calculation in session.calculations]
    others = [other for other in names if other != name]
    place = OVERVIEW
    if others:
        place = Place("calculation", others[min(names.index(name), len(others) - 1)])
    broken = sorted(affected(session, [name], []) - {name})
    context.workspace.change(edits.delete(session, name), f"delete {name}", place=place)
    context.changed()
    message = f"Deleted {name}; u brings it back."
    if broken:
        message += f" {', '.join(broken)} linked to it."
    context.show_message(message, "warning")


async def move_up(context: ActionContext) -> None:
    _move(context, -1)


async def move_down(context: ActionContext) -> None:
    _move(context, 1)


async def edit_title(context: ActionContext) -> None:
    context.go(OVERVIEW)
    context.panes.edit_field("title")


async def edit_notes(context: ActionContext) -> None:
    from tui.dialogs.notes import NotesEditor  # Textual's text area is slow to load

    workspace, calculation = context.workspace, context.on_view

    def keep(text: str) -> None:
        if calculation:
            workspace.edit("edit notes", "notes", notes=text)
        else:
            workspace.change(replace(workspace.session, notes=text), "edit notes", "notes")
        context.changed()

    workspace.history.end_run()
    if calculation:
        await context.ask(NotesEditor(f"Notes on {calculation.name}", calculation.notes, keep))
    else:
        await context.ask(NotesEditor("Notes on the session", workspace.session.notes, keep))


async def link_input(context: ActionContext) -> None:
    field = context.panes.focused_field
    session = context.workspace.session
    calculation = context.on_view
    if calculation is None or field is None or not field.key.startswith(INPUT):
        raise context.refusal("Go to an input first: Tab.")
    circular = affected(session, [calculation.name], [])
    items = [Item(name, name, text) for name, text in session.variables.items()]
    for other in session.calculations:
        result = context.last_result(other)
        if result is None or other.name in circular:
            continue
        for value in filter(has_finite_range, result.values):
            name = link(other.name, value.name)
            items.append(Item(name, name, figure_text(value).amount))
    if not items:
        raise context.refusal("There is no other result or variable in this session to link to.")
    chosen = await context.ask(Picker(f"Link {field.label} to", items))
    context.workspace.history.end_run()
    context.panes.type_into_field(chosen)


async def carry_over(context: ActionContext) -> None:
    source = context.on_view
    if source is None:
        raise context.refusal("Choose a calculation first.")
    session = context.session_on_view
    result = await context.in_background(
        "Calculating", lambda progress: context.evaluator(session, progress).outcome(source).result
    )
    if result is None or not result.carry_overs:
        raise context.refusal("This result has nothing to carry over to another model.")
    offers = result.carry_overs
    items = [Item(offer, get_model(offer.model).title, offer.basis) for offer in offers]
    offer = offers[0]
    if len(offers) > 1:
        offer = await context.ask(Picker("Carry it over to", items))
    session = edits.put_calculation(session, source)  # the new one may link to it
    new = carried_over(session, source, offer)
    context.workspace.put(session, new, "carry over")
    context.changed()
    context.show_message(f"Added {new.name}.")


def _move(context: ActionContext, by: int) -> None:
    context.workspace.change(
        edits.move(context.workspace.session, _selected(context).name, by), "reorder"
    )
    context.changed()


def _selected(context: ActionContext) -> Calculation:
    if calculation := context.workspace.selected:
        return calculation
    raise context.refusal("Choose one of the session's calculations first.")
