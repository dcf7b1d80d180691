"""Choices that are remembered between runs."""

from tui.dialogs.questions import Picker
from tui.terminal.abilities import has_few_colours
from tui.widgets.lines import Lines
from tui.widgets.menu import Item
from tui.workbench.screen import Workbench

_MARKERS = {
    "blocks": "in nearly every font",
    "braille": "finer; if you see no dots here, your font lacks it: ⠤⠒⠉",
    "ascii": "stars",
}
_THEMES = {"dark": "", "light": "", "terminal": "your terminal's own colours"}


async def toggle_ranges(bench: Workbench) -> None:
    bench.settings.ranges = "bounds" if bench.view.as_centre else "centre"
    _remember(bench)
    bench.say(
        f"Ranges are shown as {'centre, radius and percent' if bench.view.as_centre else 'bounds'}."
    )


async def choose_marker(bench: Workbench) -> None:
    items = [Item(name, name, about) for name, about in _MARKERS.items()]
    bench.settings.marker = await bench.runner.ask(Picker("Plot marker", items))
    _remember(bench)


async def choose_theme(bench: Workbench) -> None:
    if bench.app.no_color or has_few_colours():
        raise bench.refusal("This terminal has 16 colours or none, so its own are used.")
    items = [Item(name, name, about) for name, about in _THEMES.items()]
    bench.settings.theme = await bench.runner.ask(Picker("Colours", items))
    _remember(bench)
    bench.app.refresh_css(animate=False)
    for lines in bench.query(Lines):
        lines.refresh()


def _remember(bench: Workbench) -> None:
    if not bench.workspace.read_only:
        bench.settings.save()
    bench.view.show_answer()
    bench.view.show_sidebar()
