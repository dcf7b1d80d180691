"""Find one's way: the palette, the search and the help, all made from the real bindings."""

from collections.abc import Iterable
from dataclasses import replace

from textual.binding import Binding, BindingType

from domain.models.catalogue import CATALOGUE, find_model
from sessions.document.session import Session
from tui.actions.desk import Desk
from tui.actions.files import begin_example, example_items
from tui.dialogs.questions import PageDialog, Picker
from tui.state.workspace import OVERVIEW, Place
from tui.terminal.glyphs import spelt_out
from tui.views.help import help_lines
from tui.widgets.form import Form
from tui.widgets.lines import Page
from tui.widgets.menu import Item
from tui.widgets.plot_pane import PlotPane
from tui.widgets.sidebar import Sidebar
from tui.widgets.status_bars import key_name


async def palette(desk: Desk) -> None:
    commands = (command for group in desk.commands.values() for command in group)
    items = [
        Item(command, command.title, _keys(command.keys), also=command.also) for command in commands
    ]
    items += [*example_items("Example: "), *_places(desk)]
    chosen = await desk.ask(Picker("Commands", items))
    if isinstance(chosen, Session):
        await begin_example(desk, chosen)
    elif isinstance(chosen, Place):
        desk.go(chosen)
    elif pending := chosen.action(desk):
        await pending


async def find(desk: Desk) -> None:
    desk.go(await desk.ask(Picker("Find", _places(desk))))


async def show_help(desk: Desk) -> None:
    model = find_model(desk.on_view.model) if desk.on_view else None
    if model and desk.appearance.ascii:
        model = replace(model, formula=spelt_out(model.formula))
    result = desk.last_result(desk.on_view) if desk.on_view else None
    keys = {
        "Keys: moving about": _explained([*Sidebar.BINDINGS, *Form.BINDINGS]),
        **{
            f"Keys: {title.lower()}": [(_keys(c.keys) or "(palette)", c.title) for c in group]
            for title, group in desk.commands.items()
        },
        "Keys: in the details and the plot": _explained([*Page.BINDINGS, *PlotPane.BINDINGS]),
    }
    await desk.ask(
        PageDialog("Help", lambda width, _: list(help_lines(model, result, keys, width)))
    )


def _places(desk: Desk) -> list[Item]:
    own = desk.workspace.session.calculations
    return [
        *(Item(Place("calculation", c.name), c.name, "in this session") for c in own),
        *(
            Item(Place("model", entry.id), entry.title, entry.group, also=entry.id)
            for entry in CATALOGUE
        ),
        Item(OVERVIEW, "Overview"),
    ]


def _keys(keys: str) -> str:
    return "  ".join(key_name(key) for key in keys.split(",") if key)


def _explained(bindings: Iterable[BindingType]) -> list[tuple[str, str]]:
    return [(_keys(b.key), b.tooltip) for b in bindings if isinstance(b, Binding) and b.tooltip]
