"""Between the solver's thread and the screen: requests go out, and answers come on view."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any

from textual.screen import Screen

from sessions.document.session import Calculation, Session
from tui.state.answers import Answers
from tui.state.solver import Request, Solver
from tui.workbench.display import Display

if TYPE_CHECKING:
    from domain.core.result import Listing
    from sessions.evaluation.assessment import Assessment
    from tui.state.prefetch import Prefetch

_STALE_AFTER = 0.3  # seconds without an answer before the old one is marked as such
_POLL = 0.02  # seconds
_LONGEST_WAIT = 0.015  # seconds; a slower result gets a frame of its own


class FrameBatcher:
    """Paints a key's echo and its result as one frame: one packet over SSH, and sooner in all."""

    def __init__(self, screen: Screen[Any]) -> None:
        self._screen = screen
        self._held = ExitStack()
        self._timer: asyncio.TimerHandle | None = None

    def hold(self, longest: float = _LONGEST_WAIT) -> None:
        if self._timer is None:
            self._held.enter_context(self._screen.app.batch_update())
            self._timer = asyncio.get_running_loop().call_later(longest, self.paint)

    def paint(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
            self._held.close()
            self._screen.check_idle()


class Recalculation:
    def __init__(
        self, screen: Screen[Any], view: Display, answers: Answers, prefetch: Prefetch | None
    ) -> None:
        self._screen = screen
        self._view = view
        self._answers = answers
        self.on_error = self._from_thread(lambda text: view.show_message((text, "alarm")))
        answered = self._from_thread(self._answered)
        progressed = self._from_thread(self._progressed)
        self.solver = Solver(answered, progressed, self.on_error, prefetch)
        self.frame = FrameBatcher(screen)
        self._waiting: asyncio.TimerHandle | None = None

    def request(
        self, session: Session, on_view: Calculation | None, listed: Listing | None
    ) -> None:
        self._loop = asyncio.get_running_loop()
        self.solver.submit(session, on_view, listed)
        if on_view and not self._waiting:
            self._waiting = self._loop.call_later(_STALE_AFTER, self._overdue)

    async def until_drawn(self, session: Session, calculation: Calculation) -> None:
        """Until its plots and tables are on view, or the solver has given up."""
        has_ended = False
        while not (has_ended or self._answers.is_drawn(session, calculation)):
            has_ended = self.solver.is_idle  # its last answer may still be on its way
            await asyncio.sleep(_POLL)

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
