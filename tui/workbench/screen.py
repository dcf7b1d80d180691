"""The main screen. It passes edits to the workspace, and shows the workspace and its results."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from domain.core.errors import Cancelled
from tui.actions.bindings import (
    COMMANDS,
    FIELD_OPENERS,
    ROW_ACTIONS,
    on_date_typed,
    on_paste,
    on_start,
)
from tui.actions.context import Action
from tui.state.answers import Answers
from tui.state.appearance import Appearance
from tui.state.autosave import Autosaver
from tui.state.start import Start
from tui.state.workspace import Place, Workspace
from tui.terminal.key_queue import Typed
from tui.views.fields import INPUT
from tui.widgets.form import Form
from tui.widgets.lines import Lines
from tui.widgets.list_page import ListPage
from tui.widgets.sidebar import Sidebar
from tui.widgets.size_notice import cover_if_too_small
from tui.widgets.status_bars import KeyFooter
from tui.workbench.action_runner import ActionRunner
from tui.workbench.display import Display
from tui.workbench.panes import Panes
from tui.workbench.recalculation import Recalculation

if TYPE_CHECKING:
    from domain.core.contract import Progress
    from domain.core.result import Result
    from sessions.document.session import Calculation, Session
    from sessions.evaluation.evaluator import Evaluator
    from tui.dialogs.dialog import Dialog

_WAIT_FOR_LOG = 0.25  # seconds
_KEYED = [command for group in COMMANDS.values() for command in group if command.keys]
_BOUND = {f"command({index})": command for index, command in enumerate(_KEYED)}

T = TypeVar("T")


class Workbench(Screen[None]):
    """It is the `ActionContext` that actions are given."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "next_pane(1)", show=False),
        Binding("shift+tab", "next_pane(-1)", show=False),
        *(
            Binding(command.keys, action, command.footer, show=bool(command.footer))
            for action, command in _BOUND.items()
        ),
    ]
    AUTO_FOCUS = ""

    def __init__(self, start: Start, runner: ActionRunner, appearance: Appearance) -> None:
        super().__init__()
        self.start = start
        self.runner = runner
        self.appearance = appearance
        self.commands = COMMANDS
        self._offers: list[bool] = []
        self._active_actions: set[Action] = set()
        self.workspace = Workspace(start.read_only)
        if start.file:
            self.workspace.open(start.file)
        else:
            self.workspace.path = start.path
        self.answers = Answers()
        self.panes = Panes(large_digits=not appearance.ascii)
        self.view = Display(self.workspace, self.answers, self.panes, appearance)
        self._keys = KeyFooter(self._is_offered)
        self.view.on_change = self._offer_keys
        self._recalculation = Recalculation(self, self.view, self.answers, start.prefetch)
        self.solver = self._recalculation.solver
        self.autosaver = Autosaver(self._recalculation.on_error)
        runner.show_progress = self.view.show_progress
        runner.keys.hold()  # until the first screen is up

    def compose(self) -> ComposeResult:
        yield self.view.header
        yield self.panes
        yield self.view.status
        yield self._keys

    def on_mount(self) -> None:
        self.changed()
        if self.start.prefetch:  # its answer is all but ready, so a welcome would only flash by
            self._recalculation.frame.hold(_WAIT_FOR_LOG)
            self.call_later(self._begin)
        else:
            self.call_after_refresh(self._begin)

    def on_unmount(self) -> None:
        self.solver.stop()

    def on_resize(self) -> None:
        cover_if_too_small(self)
        self.panes.fit_form(reset=True)
        self.view.show_sidebar()

    def changed(self) -> None:
        """Call after any change to the workspace."""
        workspace = self.workspace
        session, calculation = workspace.view()
        list_view = self.panes.plot.listing
        self._recalculation.request(session, calculation, list_view.listing if list_view else None)
        self.view.follow(session, calculation)
        if workspace.read_only:
            return
        if workspace.is_unsaved:
            self.autosaver.keep((workspace.session, workspace.path, workspace.digest))
        else:
            self.autosaver.keep(None)

    def go(self, place: Place) -> None:
        self.workspace.go(place)
        self.changed()

    def show_message(self, text: str, role: str = "good") -> None:
        """Show a message until the next key."""
        self.view.show_message((text, role))

    def refusal(self, reason: str) -> Cancelled:
        """Say why a command cannot be done here, and give the exception that ends it."""
        self.show_message(reason, "warning")
        return Cancelled()

    def before_key(self, key: Typed) -> None:
        self.view.show_message(None)
        types = isinstance(key, events.Key) and (key.is_printable or key.key == "backspace")
        if types and self.app.focused is self.panes.form.input and self.view.calculation:
            self._recalculation.frame.hold()

    def perform(self, action: Action) -> None:
        """Not while it is already under way, as Quit can be: its key works in any dialog."""

        async def steps() -> None:
            try:
                if pending := action(self):
                    await pending
            finally:
                self._active_actions.remove(action)
                self.view.status.redraw()  # its hint goes by the view

        if action not in self._active_actions:
            self._active_actions.add(action)
            self.runner.start(steps)

    @property
    def on_view(self) -> Calculation | None:
        return self.view.calculation

    @property
    def session_on_view(self) -> Session:
        return self.view.session

    async def ask(self, dialog: Dialog[T]) -> T:
        return await self.runner.ask(dialog)

    async def in_background(self, doing: str, work: Callable[[Progress], T]) -> T:
        return await self.runner.in_background(doing, work)

    def drop_typed_keys(self) -> None:
        self.runner.keys.clear()

    def session_replaced(self) -> None:
        self.answers.clear()
        self.panes.overview.top = 0
        self.panes.to_sidebar()
        self.changed()
        self._warn_of_copies()

    def restyle(self) -> None:
        self.app.refresh_css(animate=False)
        self.view.show_answer()
        self.view.show_sidebar()
        for lines in self.query(Lines):
            lines.refresh()

    def last_result(self, calculation: Calculation) -> Result | None:
        return self.answers.last_good(calculation)

    async def drawn_result(self) -> Result | None:
        calculation = self.on_view
        if calculation is None:
            return None
        await self._recalculation.until_drawn(self.session_on_view, calculation)
        assessment = self.answers.current(self.session_on_view, calculation)
        return assessment.result if assessment else None

    def evaluator(self, session: Session, progress: Progress) -> Evaluator:
        from sessions.evaluation.evaluator import Evaluator

        return Evaluator(session, self.solver.cache.copy(), progress)

    def to_clipboard(self, text: str) -> None:
        self.app.copy_to_clipboard(text)

    def close(self) -> None:
        self.app.exit()

    def undo(self) -> None:
        action = self.workspace.undo()
        self.changed()
        if action:
            self.show_message(f"Undone: {action}", role="")
        else:
            self.show_message("Nothing to undo.", role="")

    def redo(self) -> None:
        action = self.workspace.redo()
        self.changed()
        if action:
            self.show_message(f"Redone: {action}", role="")
        else:
            self.show_message("Nothing to redo.", role="")

    def action_next_pane(self, by: int) -> None:
        self.panes.next_pane(by)

    def action_command(self, index: int) -> None:
        self.perform(_KEYED[index].action)

    def _is_offered(self, binding: Binding) -> bool:
        command = _BOUND.get(binding.action)
        return command is None or command.offered(self)

    def _offer_keys(self) -> None:
        """The footer is slow to build, so only when it would change."""
        offers = [command.offered(self) for command in _BOUND.values()]
        if offers != self._offers:
            self._offers = offers
            self._keys.redraw()

    def _warn_of_copies(self) -> None:
        if self.workspace.is_open_elsewhere:
            self.show_message(
                "This file is open in another copy. A save will not overwrite its work unasked.",
                "warning",
            )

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
        self.perform(FIELD_OPENERS[event.key])
        if event.typed:
            self.runner.keys.put_first(events.Key(event.typed.key, event.typed.character))

    def on_list_page_row_asked(self, event: ListPage.RowAsked) -> None:
        self.perform(ROW_ACTIONS[event.action])

    def on_list_page_date_typed(self, event: ListPage.DateTyped) -> None:
        self.perform(lambda context: on_date_typed(context, event.row_name, event.text))

    def on_form_moved(self) -> None:
        self.workspace.history.end_run()
        self.view.show_field()

    def on_descendant_focus(self) -> None:
        self.view.status.redraw()

    def on_paste(self, event: events.Paste) -> None:
        if event.text.strip():
            self.perform(lambda context: on_paste(context, event.text))

    def _begin(self) -> None:
        self.solver.start()
        self._warn_of_copies()
        self.perform(lambda context: on_start(context, self.start))
        self.runner.keys.release()
