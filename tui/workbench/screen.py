"""The main screen. It passes edits to the workspace, and shows the workspace and its results."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.screen import Screen

from domain.errors import Cancelled
from sessions.storage.settings import Settings
from tui.actions.bindings import WORKBENCH_KEYS
from tui.app.action_runner import Runner
from tui.app.key_queue import Typed
from tui.state.answers import Answers
from tui.state.autosave import Keeper
from tui.state.solver import Request, Solver
from tui.state.start import Start
from tui.state.workspace import Place, Workspace
from tui.views.fields import INPUT
from tui.widgets.form import Form
from tui.widgets.sidebar import Sidebar
from tui.widgets.status_bars import Keys
from tui.workbench.display import Display
from tui.workbench.one_frame import OneFrame
from tui.workbench.panes import Panes
from tui.workbench.size_notice import cover_if_too_small

if TYPE_CHECKING:
    from sessions.evaluation.assessment import Assessment

_PATIENCE = 0.3  # seconds without an answer before the old one is marked as such
_OPENERS = {
    "data": "data_sets.choose",
    "table": "tables.edit_table",
    "notes": "calculations.edit_notes",
    "variables": "tables.edit_variables",
}


class Workbench(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = WORKBENCH_KEYS
    AUTO_FOCUS = ""

    def __init__(self, start: Start, runner: Runner, settings: Settings) -> None:
        super().__init__()
        self.start, self.runner, self.settings = start, runner, settings
        self.workspace = Workspace(start.read_only)
        if start.file:
            self.workspace.open(start.file)
        else:
            self.workspace.path = start.path
        self.answers = Answers()
        complain = self._from_thread(lambda text: self.say(text, "alarm"))
        self.solver = Solver(
            self._from_thread(self._answered), self._from_thread(self._progressed), complain
        )
        self.keeper = Keeper(complain)
        self.panes = Panes()
        self.view = Display(self.workspace, self.answers, self.panes, settings, start.ascii)
        self._frame = OneFrame(self)
        self._waiting: asyncio.TimerHandle | None = None
        runner.show_progress = self.view.show_progress
        runner.keys.hold()  # until the first screen is up

    def compose(self) -> ComposeResult:
        yield self.view.header
        yield self.panes
        yield self.view.status
        yield Keys()

    def on_mount(self) -> None:
        self._event_loop = asyncio.get_running_loop()
        self.changed()
        self.call_after_refresh(self._begin)

    def on_unmount(self) -> None:
        self.solver.stop()

    def on_resize(self) -> None:
        cover_if_too_small(self)
        self.panes.place()
        self.view.show_sidebar()

    def changed(self) -> None:
        """Call after any change to the workspace."""
        workspace = self.workspace
        session, calculation = workspace.view()
        self.solver.submit(session, calculation)
        self.view.follow(session, calculation)
        if not workspace.read_only:
            work = workspace.session, workspace.path, workspace.digest
            self.keeper.keep(work if workspace.is_unsaved else None)
        if calculation and not self._waiting:
            self._waiting = self._event_loop.call_later(_PATIENCE, self._overdue)

    def go(self, place: Place) -> None:
        self.workspace.go(place)
        self.changed()

    def say(self, text: str, role: str = "good") -> None:
        """Show a message until the next key."""
        self.view.show_message((text, role))

    def refusal(self, reason: str) -> Cancelled:
        """Say why a command cannot be done here, and give the exception that ends it."""
        self.say(reason, "warning")
        return Cancelled()

    def before_key(self, key: Typed) -> None:
        self.view.show_message(None)
        types = isinstance(key, events.Key) and (key.is_printable or key.key == "backspace")
        if types and self.app.focused is self.panes.form.input and self.view.calculation:
            self._frame.hold()

    def action_flow(self, name: str, *arguments: object) -> None:
        module, _, function = name.partition(".")
        self.runner.start(
            lambda: getattr(import_module(f"tui.actions.{module}"), function)(self, *arguments)
        )

    def action_travel(self, back: bool) -> None:
        action = self.workspace.travel(back)
        self.changed()
        verb = "undo" if back else "redo"
        self.say(f"{verb.capitalize()}ne: {action}" if action else f"Nothing to {verb}.", "")

    def action_next_pane(self, by: int) -> None:
        self.panes.next_pane(by)

    def action_to_sidebar(self) -> None:
        self.panes.focus_on("sidebar")

    def action_zoom(self) -> None:
        self.panes.toggle_zoom()

    def action_turn_view(self, by: int) -> None:
        if self.panes.reveal_plot():
            self.panes.plot.turn(by)

    def action_toggle_tables(self) -> None:
        self.panes.reveal_plot()
        self.panes.plot.toggle_tables()

    def action_toggle_log(self) -> None:
        self.panes.reveal_plot()
        self.panes.plot.toggle_log()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "to_sidebar":
            return self.panes.focus_is_on != "sidebar"
        of_plots = action in ("turn_view", "toggle_tables", "toggle_log")
        return not (of_plots and self.workspace.place.kind == "overview")

    def on_sidebar_moved(self, event: Sidebar.Moved) -> None:
        self.go(event.place)

    def on_form_edited(self, event: Form.Edited) -> None:
        workspace, key = self.workspace, event.key
        changes: dict[str, Any] = {key: event.text}
        if key.startswith(INPUT):
            workspace.set_input(key.removeprefix(INPUT), event.text)
        elif workspace.place.kind == "overview":
            workspace.change(replace(workspace.session, **changes), f"edit {key}", key)
        else:
            workspace.edit(f"edit {key}", key, **changes)
        self.changed()

    def on_form_opened(self, event: Form.Opened) -> None:
        self.action_flow(_OPENERS[event.key])

    def on_form_moved(self) -> None:
        self.workspace.history.end_run()
        self.view.status.redraw()

    def on_descendant_focus(self) -> None:
        self.view.status.redraw()

    def on_paste(self, event: events.Paste) -> None:
        if event.text.strip():
            self.action_flow("imports.import_text", event.text)

    def _begin(self) -> None:
        self.solver.start()
        self.action_flow("recovery.begin")
        self.runner.keys.release()

    def _from_thread(self, function: Callable[..., None]) -> Callable[..., None]:
        def call(*arguments: object) -> None:
            with suppress(RuntimeError):  # the app has ended meanwhile
                self._event_loop.call_soon_threadsafe(self.call_later, function, *arguments)

        return call

    def _answered(self, request: Request, assessment: Assessment) -> None:
        if request is not self.solver.latest:
            return  # an old answer never overwrites a newer one
        self.answers.put(request.session, assessment)
        if assessment.calculation is request.on_view:
            if self._waiting:
                self._waiting.cancel()
                self._waiting = None
            self.view.show_answer()
            # By way of both queues, so that the pane's request to repaint arrives first.
            self.panes.result.call_later(self.call_later, self._frame.paint)
        self.view.show_sidebar()
        self.view.show_progress("")

    def _progressed(self, request: Request, share: float, doing: str) -> None:
        if request is self.solver.latest:
            self.view.show_progress(f"{doing} {share:.0%}")

    def _overdue(self) -> None:
        self._waiting = None
        self.call_later(self.view.show_wait)
