"""The views of a result: its plots, its bars, its lists, its figures and its tables."""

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
from tui.widgets.lines import label
from tui.widgets.list_page import ListPage

if TYPE_CHECKING:  # the first screen has no result
    from domain.core.plots import Bars, Plot
    from domain.core.result import Result, Table
    from tui.plots.text_plot import Drawing
    from tui.views.listing import ListingView

TABLES, DETAILS, _CENTRE_RADIUS = "Tables", "Details", "Centre-radius"
_TABS_START = 3  # cells of border before the title
_AROUND_FOOTNOTE = 4  # cells of border and space


class PlotPane(ListPage):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "right", "cursor(1)", "Read values", tooltip="move the cursor, and read off values"
        ),
        Binding("left", "cursor(-1)", show=False, tooltip="move the cursor back"),
        Binding("shift+right", "cursor(8)", show=False, tooltip="move the cursor faster"),
        Binding("shift+left", "cursor(-8)", show=False),
        Binding("down", "step(1)", show=False, tooltip="scroll a table, or choose a row"),
    ]

    def __init__(self, classes: str = "") -> None:
        super().__init__(self._view_lines, classes=classes)
        self._result: Result | None = None
        self._details: Builder | None = None  # where they have no pane of their own
        self._marker = ""
        self._stale = False
        self._chosen = ""  # the title of a view: it stays chosen from one result to the next
        self._pending_steps = 0  # asked for before there were any views
        self._log = self._whole = False
        self._tabs_shown = range(0)
        self._cursor: float | None = None
        self._drawing: tuple[object, Drawing] | None = None
        self._listing: ListingView | None = None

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
        self._cursor = None
        self._log = self._whole = False
        self._chosen = ""
        self.top = self.left = self._pending_steps = 0

    def cycle(self, by: int) -> None:
        if titles := self._titles:
            self.choose(titles[(self._index + by) % len(titles)])
        else:
            self._pending_steps += by

    def choose(self, title: str) -> None:
        self._chosen = title
        self._cursor = self._listing = None
        self.top = self.left = 0
        self.refresh()
        self._refresh_view()

    def toggle(self, title: str) -> None:
        if self._chosen == title:
            self.choose("")
        else:
            self.choose(title)

    def toggle_log(self) -> None:
        self._log = not self._log
        self._refresh_view()

    def toggle_whole(self) -> None:
        self._whole = not self._whole
        self._cursor = None
        self._refresh_view()

    @property
    def listing(self) -> ListingView | None:
        """The list on view. Its cursor stays from one result to the next."""
        if self._result is None:
            return None
        from domain.core.result import Table

        table, old = self._view, self._listing
        if not isinstance(table, Table):
            return None
        if old is None or old.table is not table:
            from tui.views.listing import ListingView

            self._listing = ListingView(table, table.chosen or 0)
            if old and old.table.title == table.title:
                self._listing = ListingView(table, old.row)
                self._listing.typed = old.typed
        return self._listing

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "cursor":
            return self.listing is None
        return super().check_action(action, parameters)

    def action_cursor(self, by: int) -> None:
        from domain.core.plots import Plot

        if not isinstance(self._view, Plot) or not self._drawing:
            direction = 1 if by > 0 else -1
            self.action_sideways(direction)
            return
        _, drawing = self._drawing
        stops = drawing.stops
        if stops:
            index = len(stops) // 2
            if self._cursor is not None:
                index = bisect_left(stops, self._cursor) + by
            self._cursor = stops[min(max(index, 0), len(stops) - 1)]
            self.redraw()

    def on_click(self, event: events.Click) -> None:
        if event.screen_y != self.region.y:
            return
        x = event.screen_x - self.region.x - _TABS_START
        if self._tabs_shown.start > 0:
            x -= 1  # the arrow before the first tab
        for index in self._tabs_shown:
            if 0 <= x < len(self._tab_names[index]) + 2:
                self.choose(self._titles[index])
                return
            x -= len(self._tab_names[index]) + 2

    def on_blur(self) -> None:
        self._cursor = None
        self.redraw()

    def on_resize(self) -> None:
        self._refresh_view()

    @property
    def _titles(self) -> list[str]:
        if self._result is None:
            if self._details and self._chosen == DETAILS:
                return [DETAILS]
            return []
        from tui.views.tables import methods_table

        titles = list(map(_tab, self._views))
        if self._details:
            titles.append(DETAILS)
        if methods_table(self._result):
            titles.append(_CENTRE_RADIUS)
        return [*titles, TABLES]

    @property
    def _tab_names(self) -> list[str]:
        """The whole history may have longer periods, and so another title."""
        views = self._views
        return [_tab(self._as_shown(view)) for view in views] + self._titles[len(views) :]

    @property
    def _views(self) -> list[Plot | Bars | Table]:
        """The lists follow the main plot."""
        if self._result is None:
            return []
        plots = self._result.plots
        return [*plots[:1], *(table for table in self._result.tables if table.listing), *plots[1:]]

    def _as_shown(self, view: Plot | Bars | Table) -> Plot | Bars | Table:
        from domain.core.plots import Plot

        if self._whole and isinstance(view, Plot) and view.whole:
            return view.whole
        return view

    @property
    def _title(self) -> str:
        titles = self._titles
        if not titles:
            return ""
        return titles[self._index]

    @property
    def _index(self) -> int:
        titles = self._titles
        if self._chosen in titles:
            return titles.index(self._chosen)
        return 0

    @property
    def _view(self) -> Plot | Bars | Table | None:
        """`None` for a page of text."""
        views, index = self._views, self._index
        return views[index] if index < len(views) else None

    def _refresh_view(self) -> None:
        label(self, self._tabs())
        if self.has_focus:
            self.refresh_bindings()
        self.redraw()

    def _tabs(self) -> Content:
        """As many tabs as fit around the chosen one."""
        tabs = [f" {one_line(title)} " for title in self._tab_names]
        chosen = self._index
        first, last = 0, len(tabs)
        while last - first > 1 and sum(map(len, tabs[first:last])) > self.size.width - 8:
            if last - chosen > chosen - first:
                last -= 1
            else:
                first += 1
        self._tabs_shown = range(first, last)
        if not tabs:
            return Content("Plot")
        parts: list[str | tuple[str, str]] = []
        if first > 0:
            parts.append("‹")
        for index in self._tabs_shown:
            style = "reverse" if index == chosen else ""
            parts.append((tabs[index], style))
        if last < len(tabs):
            parts.append("›")
        return Content.assemble(*parts)

    def _view_lines(self, width: int, height: int) -> Sequence[Line]:
        self.footnote = "out of date" if self._stale and self._result else ""
        if self._details and self._title == DETAILS:
            return self._details(width, height)
        if self._result is None:
            return ()
        from domain.core.result import Table
        from tui.views.tables import centre_radius_lines, methods_table, table_lines

        if listing := self.listing:
            rows = listing.lines(width, height, self.has_focus)
            if listing.typed is not None:
                self.footnote = "type a date · Enter sets it, Esc cancels"
            self.footnote = self.footnote or listing.footnote(width - _AROUND_FOOTNOTE)
            return faded(rows) if self._stale else rows
        view = self._view
        methods = methods_table(self._result)
        if methods and self._title == _CENTRE_RADIUS:
            return centre_radius_lines(methods, width)
        if view is None or isinstance(view, Table):
            lines = table_lines(self._result, width)
            return lines or wrapped("This result has no tables.", width, "muted")
        return self._drawn(view, width, height)

    def _drawn(self, view: Plot | Bars, width: int, height: int) -> Sequence[Line]:
        from domain.core.plots import Bars
        from tui.plots.text_plot import Drawing, bar_lines

        if isinstance(view, Bars):
            lines = bar_lines(view, width)
        else:
            hint = ""
            if view.whole and self._whole:
                view, hint = view.whole, "h latest part"
            elif view.whole:
                hint = "h whole history"
            made_from = view, self._log, width, height, self._marker
            if self._drawing is None or self._drawing[0] != made_from:
                plot = replace(view, log_y=view.log_y != self._log)
                self._drawing = made_from, Drawing(plot, width, height, self._marker)
            _, drawing = self._drawing
            lines = drawing.lines(self._cursor)
            self.footnote = self.footnote or drawing.footnote(width - _AROUND_FOOTNOTE, hint)
        if self._stale:
            return faded(lines)
        return lines


def _tab(view: Plot | Bars | Table) -> str:
    listing = getattr(view, "listing", None)
    return str(listing.tab) if listing else view.title
