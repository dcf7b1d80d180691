"""All that an action may ask of the workbench. An action is an async function of it."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

if TYPE_CHECKING:
    from domain.core.contract import Progress
    from domain.core.errors import Cancelled
    from domain.core.result import Result, Table
    from sessions.document.session import Calculation, Session
    from sessions.evaluation.evaluator import Evaluator
    from tui.dialogs.dialog import Dialog
    from tui.state.appearance import Appearance
    from tui.state.autosave import Autosaver
    from tui.state.workspace import Place, Workspace
    from tui.views.fields import Field

T = TypeVar("T")


class PaneControls(Protocol):
    """The focus and the views."""

    @property
    def focused_field(self) -> Field | None:
        """The field that has the focus."""

    @property
    def chosen_row(self) -> tuple[Table, int] | None:
        """In the list that has the focus."""

    def show_view(self, tab: str) -> None:
        """Put the focus on that view of the plot pane; with a blank, on the first."""

    def edit_field(self, key: str) -> None: ...
    def type_into_field(self, text: str) -> None: ...
    def to_sidebar(self) -> None: ...
    def toggle_zoom(self) -> None: ...
    def cycle_view(self, by: int) -> None: ...
    def toggle_tables(self) -> None: ...
    def toggle_details(self) -> None: ...
    def toggle_log(self) -> None: ...
    def toggle_whole(self) -> None: ...
    def is_at(self, pane: str) -> bool: ...


class ActionContext(Protocol):
    @property
    def workspace(self) -> Workspace:
        """The open session. Call `changed` after changing it."""

    @property
    def on_view(self) -> Calculation | None:
        """One of the session's calculations, or the example of a model being browsed."""

    @property
    def session_on_view(self) -> Session:
        """The session, with the example data of a model being browsed."""

    @property
    def panes(self) -> PaneControls: ...
    @property
    def appearance(self) -> Appearance: ...
    @property
    def autosaver(self) -> Autosaver: ...
    @property
    def commands(self) -> Mapping[str, Sequence[Command]]: ...

    async def ask(self, dialog: Dialog[T]) -> T:
        """The user's answer. Esc raises `Cancelled`, which ends the action quietly."""

    async def in_background(self, doing: str, work: Callable[[Progress], T]) -> T:
        """Do slow work on a thread, with its progress shown. Esc cancels it."""

    def show_message(self, text: str, role: str = "good") -> None:
        """Show a message until the next key."""

    def refusal(self, reason: str) -> Cancelled:
        """Say why the action cannot be done here, and give the exception that ends it."""

    def drop_typed_keys(self) -> None:
        """Before a question that the keys typed ahead were not meant for."""

    def changed(self) -> None:
        """Show the workspace as it is, and calculate what has changed."""

    def session_replaced(self) -> None:
        """As `changed`, where the workspace holds another session."""

    def go(self, place: Place) -> None: ...
    def undo(self) -> None: ...
    def redo(self) -> None: ...

    def restyle(self) -> None:
        """Draw everything again, after a change of `appearance`."""

    def last_result(self, calculation: Calculation) -> Result | None:
        """The latest that it gave, which may be for older inputs."""

    async def drawn_result(self) -> Result | None:
        """That of the calculation on view, once it is on the screen with its tables."""

    def evaluator(self, session: Session, progress: Progress) -> Evaluator:
        """For use in `in_background`. It starts from what has already been calculated."""

    def to_clipboard(self, text: str) -> None: ...
    def close(self) -> None: ...


Action = Callable[[ActionContext], Awaitable[None] | None]


def _always(context: ActionContext) -> bool:
    return True


class Command(NamedTuple):
    keys: str  # separated by commas; none for a command of the palette alone
    action: Action
    title: str
    footer: str = ""
    offered: Callable[[ActionContext], bool] = _always  # whether the footer has it just now
    also: str = ""  # other words that the palette finds it by
