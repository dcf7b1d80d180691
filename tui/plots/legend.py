"""The lines above a plot: what each marker stands for, or what it reads at the cursor."""

import math
from collections.abc import Sequence

from rich.cells import cell_len

from domain.core.digits import bounds, number
from domain.core.plots import Band, Mark, Plot, Series
from domain.core.timescale import SECONDS, day_in_words
from sessions.reports.charts.shapes import bar_spans, height_at
from sessions.safe_text import one_line
from tui.plots.canvas import MARK_ROLES
from tui.plots.layers import Layer, Markers
from tui.views.text import Line, abridged, flowed

Key = tuple[str, str, str]
"""A sign, its role, and its label."""

_SHORTEST = 12  # cells of a label; beyond that, keys are left out and counted


def keys_of(layers: Sequence[Layer], marks: Sequence[Mark], markers: Markers) -> list[Key]:
    signs = {"x": markers.vertical, "y": markers.horizontal * 2}
    keys = [(layer.sign, layer.role, layer.item.label) for layer in layers]
    keys += [(signs[mark.axis], MARK_ROLES[mark.axis], mark.label) for mark in marks]
    return [(sign, role, label) for sign, role, label in keys if label]


def flowed_keys(title: str, keys: Sequence[Key], width: int, longest: int = 999) -> list[Line]:
    """No line is wider than `width`."""
    items: list[Line] = []
    if title:
        items.append([(_cut(title, width), "strong")])
    for sign, role, label in keys:
        text = _cut(label, min(longest, width - len(sign) - 1))
        if sign:
            items.append([(sign, role), (f" {text}", "muted")])
        else:
            items.append([(text, "muted")])
    return flowed(items, width)


def legend_within(keys: Sequence[Key], width: int, rows: int) -> list[Line]:
    """Labels are shortened first; then the last keys are left out, and counted."""
    lines = flowed_keys("", keys, width)
    if len(lines) == 1:
        return lines
    keys = [(sign[-1], role, label) for sign, role, label in keys]
    for longest in range(min(width, 60), _SHORTEST - 1, -2):
        lines = flowed_keys("", keys, width, longest)
        if len(lines) <= rows:
            return lines
    for kept in range(len(keys) - 1, 0, -1):
        rest = "", "", f"+{len(keys) - kept} more"
        lines = flowed_keys("", [*keys[:kept], rest], width, _SHORTEST)
        if len(lines) <= rows:
            return lines
    return flowed_keys("", keys[:1], width)


def readings(plot: Plot, layers: Sequence[Layer], x: float, width: int) -> list[Line]:
    """Each sign with its value at `x`."""
    items: list[Line] = [[(_cut(f"{_moment(plot, x)}:", width), "strong")]]
    for layer in layers:
        if text := _reading(layer.item, x):
            items.append([(layer.sign, layer.role), (f" {_cut(text, width - 3)}", "")])
    return flowed(items, width)


def _cut(text: str, width: int) -> str:
    text = one_line(text)
    if cell_len(text) <= width:
        return text
    return abridged(text, width).rstrip()


def _moment(plot: Plot, x: float) -> str:
    if not plot.calendar:
        return f"{plot.x_label} {number(x, 5)}"
    if SECONDS[plot.calendar.unit] >= SECONDS["days"]:
        return day_in_words(plot.calendar.last_day(x))
    moment = plot.calendar.moment(x)
    return f"{day_in_words(moment)} {moment:%H:%M}"


def _reading(item: Series | Band, x: float) -> str:
    """The value at x; `~` marks one that is read between two plotted points."""
    if isinstance(item, Series) and item.style == "bars":
        for start, end, height in bar_spans(item):
            if start < x <= end:
                return number(height)
        return ""
    if not item.x or not item.x[0] <= x <= item.x[-1]:
        return ""
    is_plotted = x in item.x
    prefix = "" if is_plotted else "~"
    if isinstance(item, Series):
        if item.style == "points" and not is_plotted:
            return ""
        return prefix + number(height_at(item.x, item.y, x))
    low, high = (height_at(item.x, edge, x) for edge in (item.low, item.high))
    if math.isnan(low) or math.isnan(high):
        return ""
    if high == math.inf and math.isfinite(low):
        return f"{prefix}{number(low, rounding='down')} or more"
    return prefix + bounds(low, high)
