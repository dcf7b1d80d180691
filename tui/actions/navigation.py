"""Find one's way: the palette, the search and the help, all made from the real bindings."""

from collections.abc import Iterable
from dataclasses import replace

from textual.binding import Binding, BindingType

from domain.models.catalogue import CATALOGUE, find_model
from sessions.document.session import Session
from tui.actions.bindings import COMMANDS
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
from tui.workbench.screen import Workbench


async def palette(bench: Workbench) -> None:
    commands = (command for group in COMMANDS.values() for command in group)
    items = [Item(command.action, command.title, _keys(command.keys)) for command in commands]
    items += [*example_items("Example: "), *_places(bench)]
    chosen = await bench.runner.ask(Picker("Commands", items))
    if isinstance(chosen, Session):
        await begin_example(bench, chosen)
    elif isinstance(chosen, Place):
        bench.go(chosen)
    else:
        await bench.run_action(chosen)


async def find(bench: Workbench) -> None:
    bench.go(await bench.runner.ask(Picker("Find", _places(bench))))


async def show_help(bench: Workbench) -> None:
    model = find_model(bench.view.calculation.model) if bench.view.calculation else None
    if model and bench.start.ascii:
        model = replace(model, formula=spelt_out(model.formula))
    result = bench.answers.last_good(bench.view.calculation) if bench.view.calculation else None
    keys = {
        "Keys: moving about": _explained([*Sidebar.BINDINGS, *Form.BINDINGS]),
        **{
            f"Keys: {title.lower()}": [(_keys(c.keys) or "(palette)", c.title) for c in group]
            for title, group in COMMANDS.items()
        },
        "Keys: in the result and the plot": _explained([*Page.BINDINGS, *PlotPane.BINDINGS]),
    }
    await bench.runner.ask(
        PageDialog("Help", lambda width, _: list(help_lines(model, result, keys, width)))
    )


def _places(bench: Workbench) -> list[Item]:
    own = bench.workspace.session.calculations
    return [
        *(Item(Place("calculation", c.name), c.name, "in this session") for c in own),
        *(Item(Place("model", entry.id), entry.title, entry.group) for entry in CATALOGUE),
        Item(OVERVIEW, "Overview"),
    ]


def _keys(keys: str) -> str:
    return "  ".join(key_name(key) for key in keys.split(",") if key)


def _explained(bindings: Iterable[BindingType]) -> list[tuple[str, str]]:
    return [(_keys(b.key), b.tooltip) for b in bindings if isinstance(b, Binding) and b.tooltip]
