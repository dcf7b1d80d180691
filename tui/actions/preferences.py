"""Choices that are remembered between runs."""

from tui.actions.desk import Desk
from tui.dialogs.questions import Picker
from tui.widgets.menu import Item

_MARKERS = {
    "": "the finest that is safe on this terminal",
    "blocks": "in nearly every font",
    "braille": "finer; if you see no dots here, your font lacks it: ⠤⠒⠉",
    "ascii": "stars",
}
_THEMES = {"dark": "", "light": "", "terminal": "your terminal's own colours"}


async def toggle_ranges(desk: Desk) -> None:
    desk.appearance.settings.ranges = "bounds" if desk.appearance.as_centre else "centre"
    _remember(desk)
    form = "centre, radius and percent" if desk.appearance.as_centre else "bounds"
    desk.say(f"Ranges are shown as {form}.")


async def choose_marker(desk: Desk) -> None:
    items = [Item(name, name or "automatic", about) for name, about in _MARKERS.items()]
    desk.appearance.settings.marker = await desk.ask(Picker("Plot marker", items))
    _remember(desk)


async def choose_theme(desk: Desk) -> None:
    if desk.appearance.few_colours:
        raise desk.refusal("This terminal has 16 colours or none, so its own are used.")
    items = [Item(name, name, about) for name, about in _THEMES.items()]
    desk.appearance.settings.theme = await desk.ask(Picker("Theme", items))
    _remember(desk)


def _remember(desk: Desk) -> None:
    if not desk.workspace.read_only:
        desk.appearance.settings.save()
    desk.restyle()
