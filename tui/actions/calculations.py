"""Add, rename, duplicate, reorder, delete, annotate and link calculations."""

from dataclasses import replace

from domain.intervals.expressions.parser import link
from domain.models.catalogue import CATALOGUE, get_model
from domain.result import CarryOver
from sessions import wording
from sessions.document import edits
from sessions.document.links import affected
from sessions.document.session import Calculation
from sessions.evaluation.linked_values import has_finite_range
from tui.dialogs.questions import Picker, Prompt
from tui.state.workspace import OVERVIEW, Place
from tui.views.fields import INPUT
from tui.widgets.menu import Item
from tui.workbench.screen import Workbench


async def add(bench: Workbench) -> None:
    workspace = bench.workspace
    if workspace.place.kind != "model":
        items = [Item(Place("model", entry.id), entry.title, entry.group) for entry in CATALOGUE]
        bench.go(await bench.runner.ask(Picker("Add a calculation", items)))
    workspace.edit("add a calculation")
    bench.changed()
    bench.say(f"Added {workspace.place.name}.")


async def rename(bench: Workbench) -> None:
    old = _selected(bench).name
    session = bench.workspace.session
    prompt = Prompt(
        "Rename", "Links to it follow.", old, lambda new: edits.rename(session, old, new)
    )
    new = await bench.runner.ask(prompt)
    bench.answers.forget(new)
    bench.workspace.change(
        edits.rename(session, old, new), f"rename {old}", place=Place("calculation", new)
    )
    bench.changed()


async def duplicate(bench: Workbench) -> None:
    session, copy = edits.duplicate(bench.workspace.session, _selected(bench))
    bench.workspace.change(session, "duplicate", place=Place("calculation", copy.name))
    bench.changed()


async def delete(bench: Workbench) -> None:
    name, session = _selected(bench).name, bench.workspace.session
    others = [c.name for c in session.calculations if c.name != name]
    position = min([c.name for c in session.calculations].index(name), len(others) - 1)
    place = Place("calculation", others[position]) if others else OVERVIEW
    broken = sorted(affected(session, [name], []) - {name})
    bench.workspace.change(edits.delete(session, name), f"delete {name}", place=place)
    bench.answers.forget(name)
    bench.changed()
    linked = f" {', '.join(broken)} linked to it." if broken else ""
    bench.say(f"Deleted {name}; u brings it back.{linked}", "warning")


async def move_up(bench: Workbench) -> None:
    _move(bench, -1)


async def move_down(bench: Workbench) -> None:
    _move(bench, 1)


async def set_requirement(bench: Workbench) -> None:
    if bench.view.calculation is None:
        raise bench.refusal("Choose a calculation first.")
    form = bench.panes.form
    bench.panes.focus_on("form")
    form.go_to([field.key for field in form.fields].index("requirement"))


async def edit_title(bench: Workbench) -> None:
    bench.go(OVERVIEW)
    bench.panes.focus_on("form")
    bench.panes.form.go_to(0)


async def edit_notes(bench: Workbench) -> None:
    from tui.dialogs.notes import NotesEditor  # Textual's text area is slow to load

    workspace, calculation = bench.workspace, bench.view.calculation

    def keep(text: str) -> None:
        if calculation:
            workspace.edit("edit notes", "notes", notes=text)
        else:
            workspace.change(replace(workspace.session, notes=text), "edit notes", "notes")
        bench.changed()

    workspace.history.end_run()
    title = f"Notes on {calculation.name if calculation else 'the session'}"
    await bench.runner.ask(NotesEditor(title, (calculation or workspace.session).notes, keep))


async def link_input(bench: Workbench) -> None:
    form, session, calculation = bench.panes.form, bench.workspace.session, bench.view.calculation
    if (
        calculation is None
        or bench.panes.focus_is_on != "form"
        or not form.active.key.startswith(INPUT)
    ):
        raise bench.refusal("Go to an input first: Tab.")
    circular = affected(session, [calculation.name], [])
    items = [Item(name, name, text) for name, text in session.variables.items()]
    for other in session.calculations:
        if other.name not in circular and (result := bench.answers.last_good(other)):
            values = filter(has_finite_range, result.values)
            items += [
                Item(name := link(other.name, v.name), name, wording.figure(v)) for v in values
            ]
    if not items:
        raise bench.refusal("There is no other result or variable in this session to link to.")
    chosen = await bench.runner.ask(Picker(f"Link {form.active.label} to", items))
    bench.workspace.history.end_run()
    form.input.replace(chosen, *form.input.selection)


async def carry_over(bench: Workbench) -> None:
    source = bench.view.calculation
    assessment = bench.answers.current(bench.view.session, source) if source else None
    offers = assessment.result.carry_overs if assessment and assessment.result else ()
    if source is None or not offers:
        raise bench.refusal(
            "Only a growth fit with finite intervals can be carried over; see its notes."
        )
    items = [Item(offer, get_model(offer.model).title, offer.basis) for offer in offers]
    offer: CarryOver = await bench.runner.ask(Picker("Carry the fit over to", items))
    session = bench.workspace.session
    name = edits.free_name(f"{get_model(offer.model).title} from fit", session.calculations)
    new = Calculation(
        name,
        offer.model,
        dict(offer.inputs),
        basis=f"{offer.basis} ({source.name}, data {source.data})",
        time_unit=bench.view.session.time_unit_of(source),
        doubts="\n".join(doubt.text for doubt in offer.doubts),
    )
    bench.workspace.put(session, new, "carry over")
    bench.changed()


def _move(bench: Workbench, by: int) -> None:
    bench.workspace.change(
        edits.move(bench.workspace.session, _selected(bench).name, by), "reorder"
    )
    bench.changed()


def _selected(bench: Workbench) -> Calculation:
    if calculation := bench.workspace.selected:
        return calculation
    raise bench.refusal("Choose one of the session's calculations first.")
