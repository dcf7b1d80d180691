"""Find one's way: the palette, the search and the help, all made from the real bindings."""

from collections.abc import Iterable
from dataclasses import replace

from textual.binding import Binding, BindingType

from domain.catalogue import CATALOGUE, find_model
from sessions.document.session import Session
from tui.actions.context import ActionContext
from tui.actions.files import begin_example, example_items
from tui.dialogs.questions import PageDialog, Picker
from tui.state.workspace import OVERVIEW, Place
from tui.terminal.glyphs import spelt_out
from tui.views.help import help_lines
from tui.widgets.form import Form
from tui.widgets.lines import Page
from tui.widgets.list_page import ListPage
from tui.widgets.menu import Item
from tui.widgets.plot_pane import PlotPane
from tui.widgets.sidebar import Sidebar
from tui.widgets.status_bars import key_name


async def palette(context: ActionContext) -> None:
    commands = (command for group in context.commands.values() for command in group)
    items = [
        Item(command, command.title, _keys(command.keys), also=command.also) for command in commands
    ]
    items += [*example_items("Example: "), *_places(context)]
    chosen = await context.ask(Picker("Commands", items))
    if isinstance(chosen, Session):
        await begin_example(context, chosen)
    elif isinstance(chosen, Place):
        context.go(chosen)
    elif pending := chosen.action(context):
        await pending


async def find(context: ActionContext) -> None:
    context.go(await context.ask(Picker("Find", _places(context))))


async def show_help(context: ActionContext) -> None:
    model = result = None
    if context.on_view:
        model = find_model(context.on_view.model)
        result = context.last_result(context.on_view)
    if model and context.appearance.ascii:
        model = replace(model, formula=spelt_out(model.formula))
    keys = {"Keys: moving about": _explained([*Sidebar.BINDINGS, *Form.BINDINGS])}
    for title, group in context.commands.items():
        keys[f"Keys: {title.lower()}"] = [(_keys(c.keys) or "(palette)", c.title) for c in group]
    keys["Keys: in the details and the plot"] = _explained([*Page.BINDINGS, *PlotPane.BINDINGS])
    keys["Keys: in the parts and the releases"] = _explained(ListPage.BINDINGS)
    await context.ask(
        PageDialog("Help", lambda width, _: list(help_lines(model, result, keys, width)))
    )


def _places(context: ActionContext) -> list[Item]:
    items = []
    for calculation in context.workspace.session.calculations:
        items.append(
            Item(Place("calculation", calculation.name), calculation.name, "in this session")
        )
    for entry in CATALOGUE:
        items.append(Item(Place("model", entry.id), entry.title, entry.group, also=entry.id))
    return [*items, Item(OVERVIEW, "Overview")]


def _keys(keys: str) -> str:
    return "  ".join(key_name(key) for key in keys.split(",") if key)


def _explained(bindings: Iterable[BindingType]) -> list[tuple[str, str]]:
    return [(_keys(b.key), b.tooltip) for b in bindings if isinstance(b, Binding) and b.tooltip]
