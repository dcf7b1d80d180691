"""The body of the workbench: its panes, their places, and the way of the focus through them."""

from textual import events
from textual.app import ComposeResult
from textual.widget import Widget

from tui.views.fields import Field
from tui.widgets.form import Form
from tui.widgets.lines import Page, label
from tui.widgets.plot_pane import PlotPane
from tui.widgets.sidebar import Sidebar
from tui.workbench.layout import arrange

_BARS = 3  # header, status line and footer


class Panes(Widget):
    def __init__(self) -> None:
        super().__init__(id="body")
        self.sidebar = Sidebar()
        self.overview = Page(classes="pane")
        self.form = Form("pane")
        self.result = Page(classes="pane")
        self.plot = PlotPane("pane")
        self._named: dict[str, Widget] = {
            name: getattr(self, name) for name in ("sidebar", "overview", "form", "result", "plot")
        }
        self.focus_is_on = "sidebar"
        self._on_overview = True
        self._zoomed = False
        self._placed: object = None
        self._result_lines = 0
        self.result_width = 29
        label(self.overview, "Overview")

    def compose(self) -> ComposeResult:
        yield from self._named.values()

    def switch(self, to_overview: bool) -> None:
        if to_overview == self._on_overview and self._placed:
            return
        self._on_overview = to_overview
        self.focus_on(self.focus_is_on if self.focus_is_on in self._order else "sidebar")

    def focus_on(self, name: str) -> None:
        self.focus_is_on = name
        self._zoomed &= name != "sidebar"
        self.place()
        self.screen.set_focus(self.form.input if name == "form" else self._named[name], False)

    def next_pane(self, by: int) -> None:
        order = self._order[self._zoomed :]
        name = order[(order.index(self.focus_is_on) + by) % len(order)]
        self.focus_on(name)
        if name == "form":
            self.form.go_to(0 if by > 0 else len(self.form.fields) - 1)

    def toggle_zoom(self) -> None:
        """From the sidebar, the plot; from the inputs, their result."""
        self._zoomed = not self._zoomed
        wanted = {"sidebar": "plot", "form": "result"}.get(self.focus_is_on, self.focus_is_on)
        self.focus_on(
            self.focus_is_on if not self._zoomed else "overview" if self._on_overview else wanted
        )

    def is_at(self, pane: str) -> bool:
        return self.focus_is_on == pane

    def to_sidebar(self) -> None:
        self.focus_on("sidebar")

    @property
    def field_in_hand(self) -> Field | None:
        return self.form.active if self.is_at("form") and self.form.fields else None

    def edit_field(self, key: str) -> None:
        self.focus_on("form")
        self.form.go_to([field.key for field in self.form.fields].index(key))

    def type_into_field(self, text: str) -> None:
        self.form.input.replace(text, *self.form.input.selection)

    def turn_view(self, by: int) -> None:
        if self.reveal_plot():
            self.plot.turn(by)

    def toggle_tables(self) -> None:
        self.reveal_plot()
        self.plot.toggle_tables()

    def toggle_log(self) -> None:
        self.reveal_plot()
        self.plot.toggle_log()

    def reveal_plot(self) -> bool:
        """Bring the plot into view where it takes turns with the result. Say if it was there."""
        was_shown = self.plot.display
        if not was_shown and not self._on_overview:
            self.focus_on("plot")
        return was_shown

    def make_room(self, lines: int | None) -> None:
        """Show this many lines of the result if the plot can spare them. Until `None` resets it
        the pane only grows, so that typing does not make it jump."""
        self._result_lines = 0 if lines is None else max(lines, self._result_lines)
        self.place()

    def place(self) -> None:
        size = self.app.size
        size = size.with_width(max(size.width, 30)).with_height(max(size.height - _BARS, 8))
        regions = arrange(
            size, self._on_overview, self._zoomed, self.focus_is_on, self._result_lines
        )
        if regions == self._placed:
            return
        self._placed = regions
        if "result" in regions:
            self.result_width = regions["result"].width - 2
        for name, pane in self._named.items():
            pane.display = name in regions
            if region := regions.get(name):
                pane.styles.offset = region.offset
                pane.styles.width, pane.styles.height = region.size

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        """A click moves the focus without asking."""
        for name, pane in self._named.items():
            if (focused := self.screen.focused) and pane in focused.ancestors_with_self:
                self.focus_is_on = name

    @property
    def _order(self) -> list[str]:
        if self._on_overview:
            return ["sidebar", "form", "overview"]
        return ["sidebar", "form", "result", "plot"]
