"""Colours. Text is styled by its role, and no role rests on colour alone."""

from collections.abc import Mapping
from functools import cache

from rich.style import Style

COLOURS: Mapping[str, Mapping[str, str]] = {
    "dark": {
        "background": "#121212",
        "panel": "#262626",
        "answer": "#1c1c1c",
        "field": "#303030",
        "focused": "#444444",
        "foreground": "#dadada",
        "muted": "#949494",
        "line": "#4e4e4e",
        "accent": "#5fafff",
        "good": "#5fd787",
        "warning": "#ffaf5f",
        "bad": "#ff8787",
        "band": "#5f87af",
        "other": "#d787ff",
    },
    "light": {
        "background": "#ffffff",
        "panel": "#e4e4e4",
        "answer": "#eeeeee",
        "field": "#e4e4e4",
        "focused": "#d0d0d0",
        "foreground": "#1c1c1c",
        "muted": "#626262",
        "line": "#a8a8a8",
        "accent": "#005fd7",
        "good": "#00875f",
        "warning": "#af5f00",
        "bad": "#d70000",
        "band": "#5f87d7",
        "other": "#8700af",
    },
    # The terminal's own palette, less the colours that vanish on a light or a dark background.
    "terminal": {
        "background": "default",
        "panel": "default",
        "answer": "default",
        "field": "default",
        "focused": "default",
        "foreground": "default",
        "muted": "default",
        "line": "default",
        "accent": "cyan",
        "good": "green",
        "warning": "magenta",
        "bad": "red",
        "band": "cyan",
        "other": "magenta",
    },
}
THEMES = tuple(COLOURS)


@cache
def role_styles(name: str) -> Mapping[str, Style]:
    colour = COLOURS[name]
    plain = {role: Style(color=value) for role, value in colour.items()}
    series = ("accent", "warning", "good", "other", "bad", "foreground")
    badges = ("good", "warning", "bad", "accent", "muted")
    styles = {
        **plain,
        **{f"badge {role}": plain[role] + Style(bold=True, reverse=True) for role in badges},
        **_box_styles("field", colour["field"], colour["muted"]),
        **_box_styles("focused field", colour["focused"], colour["muted"]),
        "": Style(),
        "blank": Style(color=colour["muted"], italic=True),
        "strong": Style(bold=True),
        "figure": Style(color=colour["accent"], bold=True),
        "heading": Style(color=colour["muted"], bold=True),
        "alarm": Style(color=colour["bad"], bold=True),
        "chosen": Style(color=colour["accent"], bold=True, reverse=True),
        "badge": Style(color=colour["warning"], bold=True, reverse=True),
        **{f"series{index}": plain[role] for index, role in enumerate(series)},
        "band0": plain["band"],
        "band1": plain["warning"],
    }
    in_plots = [role for role in styles if role.startswith(("series", "band"))]
    shade = Style(bgcolor=colour["field"])
    return styles | {
        shaded(role): styles[role] + shade for role in (*in_plots, "muted", "good", "strong")
    }


def shaded(role: str) -> str:
    """The same role on a plot's band."""
    return f"shaded {role}"


def _box_styles(role: str, background: str, muted: str) -> dict[str, Style]:
    """A field has brackets as well as a background, for terminals with few colours."""
    return {
        role: Style(bgcolor=background),
        f"blank {role}": Style(color=muted, bgcolor=background, italic=True),
        f"{role} edge": Style(color=muted, bgcolor=background),
    }


FILLED = frozenset(
    role for role, style in role_styles("dark").items() if style.bgcolor or style.reverse
)
"""The roles in which even a blank shows."""
