"""Between the solver's thread and the screen: requests go out, and answers come on view."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from textual.screen import Screen

from sessions.document.session import Calculation, Session
from tui.state.answers import Answers
from tui.state.solver import Request, Solver
from tui.workbench.display import Display
from tui.workbench.one_frame import OneFrame

if TYPE_CHECKING:
    from sessions.evaluation.assessment import Assessment
    from tui.state.head_start import HeadStart

_PATIENCE = 0.3  # seconds without an answer before the old one is marked as such


class Recalculation:
    def __init__(
        self, screen: Screen[Any], view: Display, answers: Answers, ahead: HeadStart | None
    ) -> None:
        self._screen, self._view, self._answers = screen, view, answers
        self.complain = self._from_thread(lambda text: view.show_message((text, "alarm")))
        answered, progressed = (
            self._from_thread(self._answered),
            self._from_thread(self._progressed),
        )
        self.solver = Solver(answered, progressed, self.complain, ahead)
        self.frame = OneFrame(screen)
        self._waiting: asyncio.TimerHandle | None = None

    def request(self, session: Session, on_view: Calculation | None) -> None:
        self._loop = asyncio.get_running_loop()
        self.solver.submit(session, on_view)
        if on_view and not self._waiting:
            self._waiting = self._loop.call_later(_PATIENCE, self._overdue)

    def _from_thread(self, function: Callable[..., None]) -> Callable[..., None]:
        def call(*arguments: object) -> None:
            with suppress(RuntimeError):  # the app has ended meanwhile
                self._loop.call_soon_threadsafe(self._screen.call_later, function, *arguments)

        return call

    def _answered(self, request: Request, assessment: Assessment) -> None:
        if request is not self.solver.latest:
            return  # an old answer never overwrites a newer one
        self._answers.put(request.session, assessment)
        if assessment.calculation is request.on_view:
            if self._waiting:
                self._waiting.cancel()
                self._waiting = None
            self._view.show_answer()
            # By way of both queues, so that the answer's request to repaint arrives first.
            self._view.after_answer(lambda: self._screen.call_later(self.frame.paint))
        self._view.show_sidebar()
        self._view.show_progress("")

    def _progressed(self, request: Request, share: float, doing: str) -> None:
        if request is self.solver.latest:
            self._view.show_progress(f"{doing} {share:.0%}")

    def _overdue(self) -> None:
        self._waiting = None
        self._screen.call_later(self._view.show_wait)
