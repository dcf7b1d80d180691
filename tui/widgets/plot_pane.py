"""The views of a result: its plots, its bars, its figures and its tables."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content

from sessions.safe_text import one_line
from tui.views.text import Builder, Line, faded, wrapped
from tui.widgets.lines import Page, label

if TYPE_CHECKING:  # the first screen has no result
    from domain.core.plots import Bars, Plot
    from domain.core.result import Result
    from tui.plots.text_plot import Drawing

TABLES, DETAILS, _CENTRE_RADIUS = "Tables", "Details", "Centre-radius"
_TABS_START = 3  # cells of border before the title


class PlotPane(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "right", "cursor(1)", "Read values", tooltip="move the cursor, and read off values"
        ),
        Binding("left", "cursor(-1)", show=False, tooltip="move the cursor back"),
        Binding("shift+right", "cursor(8)", show=False, tooltip="move the cursor faster"),
        Binding("shift+left", "cursor(-8)", show=False),
        Binding("down", "step(1)", show=False, tooltip="scroll a table"),
    ]

    def __init__(self, classes: str = "") -> None:
        super().__init__(self._view_lines, classes=classes)
        self._result: Result | None = None
        self._details: Builder | None = None  # where they have no pane of their own
        self._marker = ""
        self._stale = False
        self._chosen = ""  # the title of a view: it stays chosen from one result to the next
        self._pending_steps = 0  # asked for before there were any views
        self._log = False
        self._tabs_shown = range(0)
        self._cursor: float | None = None
        self._drawing: tuple[object, Drawing] | None = None

    def show_result(self, result: Result | None, stale: bool, marker: str) -> None:
        if result is not self._result or (stale, marker) != (self._stale, self._marker):
            self._result, self._stale, self._marker = result, stale, marker
            if result and self._pending_steps:
                self.cycle(self._pending_steps)
                self._pending_steps = 0
            self._refresh_view()

    def hold_details(self, details: Builder | None) -> None:
        if details != self._details:
            self._details = details
            self._refresh_view()

    def redraw_details(self) -> None:
        if self._title == DETAILS:
            self.redraw()

    def reset(self) -> None:
        self._cursor, self._log, self._chosen = None, False, ""
        self.top = self.left = self._pending_steps = 0

    def cycle(self, by: int) -> None:
        if titles := self._titles:
            self._choose(titles[(self._index + by) % len(titles)])
        else:
            self._pending_steps += by

    def toggle(self, title: str) -> None:
        self._choose("" if self._chosen == title else title)

    def toggle_log(self) -> None:
        self._log = not self._log
        self._refresh_view()

    def action_cursor(self, by: int) -> None:
        from domain.core.plots import Plot

        if not isinstance(self._view, Plot) or not self._drawing:
            self.action_sideways(1 if by > 0 else -1)
        elif stops := self._drawing[1].stops:
            start = (
                len(stops) // 2 - by if self._cursor is None else bisect_left(stops, self._cursor)
            )
            self._cursor = stops[min(max(start + by, 0), len(stops) - 1)]
            self.redraw()

    def on_click(self, event: events.Click) -> None:
        x = event.screen_x - self.region.x - _TABS_START - bool(self._tabs_shown.start)
        for index in self._tabs_shown if event.screen_y == self.region.y else ():
            if 0 <= x < len(self._titles[index]) + 2:
                self._choose(self._titles[index])
                return
            x -= len(self._titles[index]) + 2

    def on_blur(self) -> None:
        self._cursor = None
        self.redraw()

    def on_resize(self) -> None:
        self._refresh_view()

    @property
    def _titles(self) -> list[str]:
        if self._result is None:
            return [DETAILS] if self._details and self._chosen == DETAILS else []
        from tui.views.tables import methods_table

        return [
            *(plot.title for plot in self._result.plots),
            *[DETAILS] * bool(self._details),
            *[_CENTRE_RADIUS] * bool(methods_table(self._result)),
            TABLES,
        ]

    @property
    def _title(self) -> str:
        return titles[self._index] if (titles := self._titles) else ""

    @property
    def _index(self) -> int:
        return self._titles.index(self._chosen) if self._chosen in self._titles else 0

    @property
    def _view(self) -> Plot | Bars | None:
        """`None` for a page of text."""
        plots = self._result.plots if self._result else ()
        return plots[self._index] if self._index < len(plots) else None

    def _choose(self, title: str) -> None:
        self._chosen, self._cursor = title, None
        self.top = self.left = 0
        self.refresh()
        self._refresh_view()

    def _refresh_view(self) -> None:
        label(self, self._tabs())
        self.redraw()

    def _tabs(self) -> Content:
        """As many tabs as fit around the chosen one."""
        titles, chosen = [one_line(title) for title in self._titles], self._index
        first, last = 0, len(titles)
        while (
            sum(len(title) + 2 for title in titles[first:last]) > self.size.width - 8
            and last - first > 1
        ):
            first, last = (
                (first, last - 1) if last - 1 - chosen > chosen - first - 1 else (first + 1, last)
            )
        self._tabs_shown = range(first, last)
        tabs = [(f" {titles[i]} ", "reverse" if i == chosen else "") for i in range(first, last)]
        return Content.assemble("‹" * bool(first), *tabs, "›" * (last < len(titles))) or Content(
            "Plot"
        )

    def _view_lines(self, width: int, height: int) -> Sequence[Line]:
        self.footnote = "out of date" if self._stale and self._result else ""
        if self._details and self._title == DETAILS:
            return self._details(width, height)
        if self._result is None:
            return ()
        from tui.views.tables import centre_radius_lines, methods_table, table_lines

        view = self._view
        if self._title == _CENTRE_RADIUS and (methods := methods_table(self._result)):
            return centre_radius_lines(methods, width)
        if view is None:
            return table_lines(self._result, width) or wrapped(
                "This result has no tables.", width, "muted"
            )
        return self._drawn(view, width, height)

    def _drawn(self, view: Plot | Bars, width: int, height: int) -> Sequence[Line]:
        from domain.core.plots import Bars
        from tui.plots.text_plot import Drawing, bar_lines

        if isinstance(view, Bars):
            lines = bar_lines(view, width)
        else:
            made_from = view, self._log, width, height, self._marker
            if self._drawing is None or self._drawing[0] != made_from:
                plot = replace(view, log_y=view.log_y != self._log)
                self._drawing = made_from, Drawing(plot, width, height, self._marker)
            lines = self._drawing[1].lines(self._cursor)
            self.footnote = self.footnote or self._drawing[1].footnote
        return faded(lines) if self._stale else lines
