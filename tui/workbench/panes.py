"""The body of the workbench: its panes, their places, and the way of the focus through them."""

from __future__ import annotations

import asyncio
from collections.abc import Sequence
from typing import TYPE_CHECKING

from textual import events
from textual.app import ComposeResult
from textual.geometry import Region, Size
from textual.widget import Widget

from tui.views.banner import Statement
from tui.views.fields import Field
from tui.views.form_grid import FormGrid
from tui.views.text import Builder
from tui.widgets.answer_strip import AnswerStrip
from tui.widgets.form import Form
from tui.widgets.lines import Page, label
from tui.widgets.plot_pane import DETAILS, TABLES, PlotPane
from tui.widgets.sidebar import Sidebar

if TYPE_CHECKING:
    from domain.core.result import Table

_BARS = 3  # header, status line and footer
_DETAILS_DELAY = 0.025  # seconds
_NAMES = ("answer", "sidebar", "overview", "form", "details", "plot")
_LEAST_PLOT = 11  # 9 rows and its border
_LEAST_FORM = 4  # 3 rows and its title
_WIDE = Size(118, 29)  # from here on, the details stand beside the inputs


class Panes(Widget):
    def __init__(self, large_digits: bool) -> None:
        super().__init__(id="body")
        self.answer = AnswerStrip(large_digits)
        self.sidebar = Sidebar()
        self.overview = Page(classes="pane prose")
        self.form = Form("pane")
        self.details = Page(classes="pane prose")
        self.plot = PlotPane("pane")
        self._named: dict[str, Widget] = {name: getattr(self, name) for name in _NAMES}
        self._focus = "sidebar"
        self._page = ""  # then "overview", "group" or "calculation"
        self._zoomed = False
        self._placed: dict[str, Region] = {}
        self._form_rows = 0
        self._details_due = False
        self._details: Builder | None = None
        label(self.details, DETAILS)

    def compose(self) -> ComposeResult:
        yield from self._named.values()

    @property
    def sidebar_height(self) -> int:
        return self._room.height - _answer_height(self._room)

    @property
    def left_over(self) -> Sequence[Statement]:
        """What the answer has no room for."""
        height = 0 if self._zoomed else _answer_height(self._room)
        return self.answer.left_over(self._room.width, height)

    @property
    def shows_answer(self) -> bool:
        return not self._zoomed

    @property
    def is_drawn(self) -> bool:
        return not self._details_due

    def show_details(self, build: Builder) -> None:
        self._details = build
        self.details.show(build)

    def redraw_details(self) -> None:
        """In a moment, so that the answer is painted first."""

        def redraw() -> None:
            self._details_due = False
            self.details.redraw()
            self.plot.redraw_details()

        if not self._details_due:
            self._details_due = True
            asyncio.get_running_loop().call_later(_DETAILS_DELAY, self.call_later, redraw)

    def switch(self, page: str) -> None:
        if page != self._page:
            self._page = page
            if self._focus not in self._order:
                self._focus = "sidebar"
            self.focus_on(self._focus)

    def focus_on(self, name: str) -> None:
        self._focus = name
        if name == "sidebar":
            self._zoomed = False
        self.place()
        widget = self.form.input if name == "form" else self._named[name]
        self.screen.set_focus(widget, scroll_visible=False)

    def next_pane(self, by: int) -> None:
        order = self._order
        if self._zoomed:
            order.remove("sidebar")
        name = order[(order.index(self._focus) + by) % len(order)]
        self.focus_on(name)
        if name == "form":
            index = 0 if by > 0 else len(self.form.fields) - 1
            self.form.go_to(index)

    def toggle_zoom(self) -> None:
        """From the sidebar, the plot; from the inputs, the details."""
        self._zoomed = not self._zoomed
        wanted = {"sidebar": "plot", "form": "details"}.get(self._focus, self._focus)
        if self._page != "calculation":
            wanted = "overview"
        if wanted not in self._order:
            wanted = "form"
        self.focus_on(wanted)

    def is_at(self, pane: str) -> bool:
        return self._focus == pane

    def to_sidebar(self) -> None:
        self.focus_on("sidebar")

    @property
    def focused_field(self) -> Field | None:
        if self.is_at("form") and self.form.fields:
            return self.form.active
        return None

    @property
    def chosen_row(self) -> tuple[Table, int] | None:
        view = self.plot.listing
        if view and view.table.rows and self.is_at("plot"):
            return view.table, view.row
        return None

    def show_view(self, tab: str) -> None:
        self.focus_on("plot")
        self.plot.choose(tab)

    def edit_field(self, key: str) -> None:
        self.focus_on("form")
        self.form.go_to([field.key for field in self.form.fields].index(key))

    def type_into_field(self, text: str) -> None:
        self.form.input.replace(text, *self.form.input.selection)

    def cycle_view(self, by: int) -> None:
        if self._reveal_plot():
            self.plot.cycle(by)

    def toggle_tables(self) -> None:
        self._reveal_plot()
        self.plot.toggle(TABLES)

    def toggle_details(self) -> None:
        if self._page == "calculation" and _is_wide(self._room):
            self.focus_on("details")
        elif self._page == "calculation":
            self.plot.toggle(DETAILS)
            self.focus_on("plot")

    def toggle_log(self) -> None:
        self._reveal_plot()
        self.plot.toggle_log()

    def toggle_whole(self) -> None:
        self._reveal_plot()
        self.plot.toggle_whole()

    def fit_form(self, reset: bool = False) -> None:
        """Until `reset` the form only grows, so that typing does not make the plot jump."""
        if _is_wide(self._room) and not reset:
            return
        rows = FormGrid(self.form.fields, self._room.width - _sidebar_width(self._room) - 1).height
        if reset or rows > self._form_rows:
            self._form_rows = rows
            self.place()

    def place(self) -> None:
        if self._focus not in self._order:  # the window has shrunk
            self.focus_on("plot")
        regions = _arrange(self._room, self._page, self._zoomed, self._focus, self._form_rows)
        if regions == self._placed:
            return
        self._placed = regions
        wide = _is_wide(self._room)
        self.form.set_class(not wide, "open")
        self.plot.set_class(wide, "prose")
        details_tab = None if wide else self._details
        self.plot.hold_details(details_tab)
        for name, pane in self._named.items():
            pane.display = name in regions
            if region := regions.get(name):
                pane.styles.offset = region.offset
                pane.styles.width, pane.styles.height = region.size

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        """A click moves the focus without asking."""
        focused = self.screen.focused
        for name, pane in self._named.items():
            if focused and pane in focused.ancestors_with_self:
                self._focus = name

    def _reveal_plot(self) -> bool:
        """Bring the plot into view where it takes turns with the inputs. Say if it was there."""
        was_shown = self.plot.display
        if not was_shown and self._page == "calculation":
            self.focus_on("plot")
        return was_shown

    @property
    def _room(self) -> Size:
        width, height = self.app.size
        return Size(max(width, 30), max(height - _BARS, 12))

    @property
    def _order(self) -> list[str]:
        """The panes that Tab goes through."""
        if self._page == "overview":
            return ["sidebar", "form", "overview"]
        if self._page != "calculation":
            return ["sidebar", "overview"]
        if self._zoomed or _is_wide(self._room):
            return ["sidebar", "form", "details", "plot"]
        return ["sidebar", "form", "plot"]


def _is_wide(size: Size) -> bool:
    return size.width >= _WIDE.width and size.height >= _WIDE.height


def _sidebar_width(size: Size) -> int:
    return min(20 + max(size.width - 80, 0) // 10, 30)


def _answer_height(size: Size) -> int:
    """It depends on the size alone, so that nothing jumps as the answer changes."""
    if size.height < 15:
        return 4
    if size.height < 25:
        return 5
    if size.height < 33:
        return 6
    return 7


def _arrange(size: Size, page: str, zoomed: bool, focus: str, form_rows: int) -> dict[str, Region]:
    """Regions by pane name; a pane that is not named is hidden.

    Panes that do not fit together take turns, and the one with the focus is always there.
    """
    if zoomed:
        return {focus: size.region}
    answer, below = size.region.split_horizontal(_answer_height(size))
    sidebar, rest = below.split_vertical(_sidebar_width(size))
    if page == "calculation" and _is_wide(size):
        own = _side_by_side(rest)
    elif page == "calculation":
        own = _stacked(rest, focus, form_rows)
    elif page == "overview" and (rest.height >= 22 or focus == "form"):
        form_height = 5 if _is_wide(size) else 4
        overview, form = rest.split_horizontal(-form_height)
        own = {"overview": overview, "form": form}
    else:
        own = {"overview": rest}
    return {"answer": answer, "sidebar": sidebar, **own}


def _side_by_side(room: Region) -> dict[str, Region]:
    top, plot = room.split_horizontal(min(max(room.height * 9 // 20, 10), 20))
    form, details = top.split_vertical(min(room.width * 2 // 5, 56))
    return {"form": form, "details": details, "plot": plot}


def _stacked(room: Region, focus: str, form_rows: int) -> dict[str, Region]:
    most = room.height - _LEAST_PLOT
    if most < _LEAST_FORM - 1:
        if focus == "plot":
            return {"plot": room}
        return {"form": room}
    rows = min(max(form_rows + 1, _LEAST_FORM), most, max(room.height * 2 // 5, _LEAST_FORM))
    form, plot = room.split_horizontal(rows)
    return {"form": form, "plot": plot}
