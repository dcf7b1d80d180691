"""Choices that are remembered between runs."""

from tui.actions.context import ActionContext
from tui.dialogs.questions import Picker
from tui.widgets.menu import Item

_MARKERS = {
    "": "the finest that is safe on this terminal",
    "blocks": "in nearly every font",
    "braille": "finer; if you see no dots here, your font lacks it: ⠤⠒⠉",
    "ascii": "stars",
}
_THEMES = {
    "dark": "",
    "light": "",
    "terminal": "your terminal's own colours",
    "": "light where COLORFGBG says that the terminal is",
}


async def toggle_ranges(context: ActionContext) -> None:
    if context.appearance.as_centre:
        setting, words = "bounds", "bounds"
    else:
        setting, words = "centre", "centre, radius and percent"
    context.appearance.settings.ranges = setting
    _remember(context)
    context.show_message(f"Ranges are shown as {words}.")


async def choose_marker(context: ActionContext) -> None:
    items = [Item(name, name or "automatic", about) for name, about in _MARKERS.items()]
    context.appearance.settings.marker = await context.ask(Picker("Plot marker", items))
    _remember(context)


async def choose_theme(context: ActionContext) -> None:
    if context.appearance.few_colours:
        raise context.refusal("This terminal has 16 colours or none, so its own are used.")
    items = [Item(name, name or "automatic", about) for name, about in _THEMES.items()]
    context.appearance.settings.theme = await context.ask(Picker("Theme", items))
    _remember(context)


def _remember(context: ActionContext) -> None:
    if not context.workspace.read_only:
        context.appearance.settings.save()
    context.restyle()
