"""The views of a result: its plots, its bars and its tables."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content

from domain.plots import Bars, Plot
from domain.result import Result
from sessions.safe_text import one_line
from tui.views.text import Line, faded, wrapped
from tui.widgets.lines import Page, label

if TYPE_CHECKING:
    from tui.plots.text_plot import Drawing

_TABLES = "Tables"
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
        self._marker = ""
        self._stale = False
        self._chosen = ""  # the title of a view: it stays chosen from one result to the next
        self._log = False
        self._tabs_shown = range(0)
        self._cursor: float | None = None
        self._drawing: tuple[object, Drawing] | None = None

    def show_result(self, result: Result | None, stale: bool, marker: str) -> None:
        if result is not self._result or (stale, marker) != (self._stale, self._marker):
            self._result, self._stale, self._marker = result, stale, marker
            self._refresh_view()

    def start_over(self) -> None:
        self._cursor, self._log, self._chosen = None, False, ""
        self.top = self.left = 0

    def turn(self, by: int) -> None:
        if titles := self._titles:
            self._choose(titles[(self._index + by) % len(titles)])

    def toggle_tables(self) -> None:
        self._choose("" if self._chosen == _TABLES else _TABLES)

    def toggle_log(self) -> None:
        self._log = not self._log
        self._refresh_view()

    def action_cursor(self, by: int) -> None:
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
        return [*(plot.title for plot in self._result.plots), _TABLES] if self._result else []

    @property
    def _index(self) -> int:
        return self._titles.index(self._chosen) if self._chosen in self._titles else 0

    @property
    def _view(self) -> Plot | Bars | None:
        """`None` for the tables."""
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
        if self._result is None:
            return ()
        from tui.views.tables import table_lines

        view = self._view
        if view is None:
            return table_lines(self._result) or wrapped(
                "This result has no tables.", width, "muted"
            )
        try:
            return self._drawn(view, width, height)
        except (ImportError, OSError) as error:  # plotext is native code, with no build for musl
            text = f"No plots here, as plotext cannot load ({error}). Press t for the figures."
            return wrapped(text, width, "warning")

    def _drawn(self, view: Plot | Bars, width: int, height: int) -> Sequence[Line]:
        from tui.plots.text_plot import Drawing, bar_lines  # the first screen does without plotext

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
