"""The characters that a plot is drawn with: a set for each choice of marker."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Markers:
    curve: tuple[str, str]  # the main curve: plotext's marker, and its sign in the legend
    dense: tuple[str, str] | None  # the same for observations that crowd their cells
    curves: str  # the other curves
    points: str
    shades: str
    bar: str  # the top of a bar, from the least of a cell to all of it
    other_bars: str
    upright: str
    level: str
    cursor: str
    arrows: str  # up, where something runs off the top; and down
    frame: str  # side, its tick, corner, base, its tick


_BLOCKS = Markers(
    curve=("hd", "▄▀"),
    dense=("hd", "▞"),
    curves="+x~=^",
    points="●o◆*",
    shades="░▒",
    bar="▁▂▃▄▅▆▇█",
    other_bars="▓",
    upright="┆",
    level="╌",
    cursor="│",
    arrows="↑↓",
    frame="│┤└─┬",
)
MARKERS = {
    "braille": replace(_BLOCKS, curve=("braille", "⠤⠒")),
    "blocks": _BLOCKS,
    "ascii": Markers(
        ("*", "**"), None, "+x~=", "o@%", ":.", "_#", "%", "|", "-", "!", "^v", "|++-+"
    ),
}
