"""Add, rename, duplicate, reorder, delete, annotate and link calculations."""

from dataclasses import replace

from domain.intervals.expressions.parser import link
from domain.models.catalogue import CATALOGUE, get_model
from sessions import wording
from sessions.document import edits
from sessions.document.links import affected
from sessions.document.session import Calculation
from sessions.evaluation.carry_over import carried_over
from sessions.evaluation.linked_values import has_finite_range
from tui.actions.desk import Desk
from tui.dialogs.questions import Picker, Prompt
from tui.state.workspace import OVERVIEW, Place
from tui.views.fields import INPUT
from tui.widgets.menu import Item


async def add(desk: Desk) -> None:
    workspace = desk.workspace
    if workspace.place.kind != "model":
        items = [Item(Place("model", entry.id), entry.title, entry.group) for entry in CATALOGUE]
        desk.go(await desk.ask(Picker("Add a calculation", items)))
    workspace.edit("add a calculation")
    desk.changed()
    desk.say(f"Added {workspace.place.name}.")


async def rename(desk: Desk) -> None:
    old = _selected(desk).name
    session = desk.workspace.session
    prompt = Prompt(
        "Rename", "Links to it follow.", old, lambda new: edits.rename(session, old, new)
    )
    new = await desk.ask(prompt)
    desk.workspace.change(
        edits.rename(session, old, new), f"rename {old}", place=Place("calculation", new)
    )
    desk.changed()


async def duplicate(desk: Desk) -> None:
    session, copy = edits.duplicate(desk.workspace.session, _selected(desk))
    desk.workspace.change(session, "duplicate", place=Place("calculation", copy.name))
    desk.changed()


async def delete(desk: Desk) -> None:
    name, session = _selected(desk).name, desk.workspace.session
    others = [c.name for c in session.calculations if c.name != name]
    position = min([c.name for c in session.calculations].index(name), len(others) - 1)
    place = Place("calculation", others[position]) if others else OVERVIEW
    broken = sorted(affected(session, [name], []) - {name})
    desk.workspace.change(edits.delete(session, name), f"delete {name}", place=place)
    desk.changed()
    linked = f" {', '.join(broken)} linked to it." if broken else ""
    desk.say(f"Deleted {name}; u brings it back.{linked}", "warning")


async def move_up(desk: Desk) -> None:
    _move(desk, -1)


async def move_down(desk: Desk) -> None:
    _move(desk, 1)


async def edit_title(desk: Desk) -> None:
    desk.go(OVERVIEW)
    desk.panes.edit_field("title")


async def edit_notes(desk: Desk) -> None:
    from tui.dialogs.notes import NotesEditor  # Textual's text area is slow to load

    workspace, calculation = desk.workspace, desk.on_view

    def keep(text: str) -> None:
        if calculation:
            workspace.edit("edit notes", "notes", notes=text)
        else:
            workspace.change(replace(workspace.session, notes=text), "edit notes", "notes")
        desk.changed()

    workspace.history.end_run()
    title = f"Notes on {calculation.name if calculation else 'the session'}"
    await desk.ask(NotesEditor(title, (calculation or workspace.session).notes, keep))


async def link_input(desk: Desk) -> None:
    field, session, calculation = desk.panes.field_in_hand, desk.workspace.session, desk.on_view
    if calculation is None or field is None or not field.key.startswith(INPUT):
        raise desk.refusal("Go to an input first: Tab.")
    circular = affected(session, [calculation.name], [])
    items = [Item(name, name, text) for name, text in session.variables.items()]
    for other in session.calculations:
        if other.name not in circular and (result := desk.last_result(other)):
            values = filter(has_finite_range, result.values)
            items += [
                Item(name := link(other.name, v.name), name, wording.figure(v)) for v in values
            ]
    if not items:
        raise desk.refusal("There is no other result or variable in this session to link to.")
    chosen = await desk.ask(Picker(f"Link {field.label} to", items))
    desk.workspace.history.end_run()
    desk.panes.type_into_field(chosen)


async def carry_over(desk: Desk) -> None:
    source = desk.on_view
    if source is None:
        raise desk.refusal("Choose a calculation first.")
    session = desk.session_on_view
    result = await desk.working(
        "Calculating", lambda progress: desk.evaluator(session, progress).outcome(source).result
    )
    offers = result.carry_overs if result else ()
    if not offers:
        raise desk.refusal("This result has nothing to carry over to another model.")
    items = [Item(offer, get_model(offer.model).title, offer.basis) for offer in offers]
    offer = await desk.ask(Picker("Carry it over to", items)) if items[1:] else offers[0]
    session = edits.put_calculation(session, source)  # the new one may link to it
    new = carried_over(session, source, offer)
    desk.workspace.put(session, new, "carry over")
    desk.changed()
    desk.say(f"Added {new.name}.")


def _move(desk: Desk, by: int) -> None:
    desk.workspace.change(edits.move(desk.workspace.session, _selected(desk).name, by), "reorder")
    desk.changed()


def _selected(desk: Desk) -> Calculation:
    if calculation := desk.workspace.selected:
        return calculation
    raise desk.refusal("Choose one of the session's calculations first.")
