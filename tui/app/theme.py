"""The colours, as Textual's style sheets take them."""

from functools import cache

from textual.theme import Theme

from tui.views.colours import COLOURS


@cache
def textual_theme(name: str) -> Theme:
    own = name == "terminal"
    css = {role: f"ansi_{colour}" if own else colour for role, colour in COLOURS[name].items()}
    variables = {f"fc-{role}": colour for role, colour in css.items()}
    return Theme(
        name,
        primary=css["accent"],
        foreground=css["foreground"],
        background=css["background"],
        surface=css["background"],
        dark=name != "light",
        ansi=own,
        variables=variables | {"ansi-background": "ansi_black", "ansi-foreground": "ansi_white"},
    )
