"""Calculation off the input path. Only the newest request is ever worked on or answered."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from domain.catalogue import CATALOGUE, find_model, module_of
from domain.core.errors import Cancelled
from sessions.document.session import Calculation, Session
from sessions.evaluation.cache import Cache
from sessions.storage.fault_log import logged_fault

if TYPE_CHECKING:
    from domain.core.result import Listing
    from sessions.evaluation.assessment import Assessment
    from sessions.evaluation.evaluator import Evaluator
    from tui.state.prefetch import Prefetch

_PLOT_PAUSE = 0.03  # seconds: the answer gets painted first, and a burst of keys skips the plots
_LIST_PAUSE = 0.006
_PROGRESS_GAP = 0.25
_PLOTTING = "tui.plots.text_plot", "plotext"
_WARM_UP = (
    "sessions.evaluation.assessment",
    "tui.views.answer",
    *(module_of(entry.id) for entry in CATALOGUE),
    "domain.forecast.predictor",
    *_PLOTTING,
)


def _load(module: str) -> None:
    """Ahead of need. If it cannot load, whoever needs it will say so."""
    with suppress(Exception):
        import_module(module)


def _needs_only_headlines(calculation: Calculation) -> bool:
    """A requirement or a target may be about any value."""
    model = find_model(calculation.model)
    if calculation.requirement:
        return False
    if model is None:
        return True
    return not any(calculation.inputs.get(spec.name) for spec in model.inputs if spec.answer)


@dataclass(frozen=True, eq=False)
class Request:
    session: Session
    on_view: Calculation | None
    listed: Listing | None = None  # the list on view, which then comes before the plots


class Solver:
    """The callbacks run on the solver's thread. They are told which request they answer."""

    def __init__(
        self,
        answer: Callable[[Request, Assessment], None],
        progress: Callable[[Request, float, str], None],
        on_error: Callable[[str], None],
        prefetch: Prefetch | None = None,
    ) -> None:
        self.cache = Cache()
        self.latest: Request | None = None
        self._finished: Request | None = None
        self._answer = answer
        self._progress = progress
        self._on_error = on_error
        self._prefetch = prefetch
        self._reported = 0.0
        self._wake = threading.Event()
        self._stopping = False

    @property
    def is_idle(self) -> bool:
        return self._finished is self.latest

    def start(self) -> None:
        threading.Thread(target=self._work, name="solver", daemon=True).start()

    def stop(self) -> None:
        self._stopping = True
        self.latest = None
        self._wake.set()

    def submit(
        self, session: Session, on_view: Calculation | None, listed: Listing | None = None
    ) -> None:
        self.latest = Request(session, on_view, listed)
        self._wake.set()

    def _work(self) -> None:
        modules = list(_WARM_UP)
        while not self._stopping:
            timeout = _PLOT_PAUSE if modules and not self._prefetch else None
            if not self._wake.wait(timeout):
                _load(modules.pop(0))
                continue
            self._wake.clear()
            request = self.latest
            if request is None:
                continue
            try:
                self._solve(request)
            except Cancelled:
                continue
            except Exception as error:  # the next request must still find this thread
                self._on_error(logged_fault(error))
            self._finished = request

    def _solve(self, request: Request) -> None:
        session, on_view = request.session, request.on_view
        if on_view is None and not session.calculations:
            return
        from sessions.evaluation.assessment import assess_one
        from sessions.evaluation.evaluator import Evaluator
        from sessions.evaluation.outcome import HEADLINES, VALUES

        self._reported = time.monotonic()
        evaluator = Evaluator(session, self.cache, lambda *state: self._tick(request, *state))
        if on_view:
            detail = HEADLINES if _needs_only_headlines(on_view) else VALUES
            prefetched = None
            if self._prefetch:
                prefetch, self._prefetch = self._prefetch, None
                prefetched = prefetch.assessment(session, evaluator.progress)
            self._answer(request, prefetched or assess_one(evaluator, on_view, detail))
            self._draw(request, evaluator, on_view)
        for calculation in session.calculations:
            self._tick(request)
            if calculation is not on_view:
                self._answer(request, assess_one(evaluator, calculation, VALUES))

    def _draw(self, request: Request, evaluator: Evaluator, on_view: Calculation) -> None:
        """What follows the answer. The board's rows come last, unless the board is on view."""
        from sessions.evaluation.assessment import assess_one
        from sessions.evaluation.outcome import LISTS, PLOTS
        from sessions.evaluation.row_verdicts import has_rows_to_judge

        shows_board = bool(request.listed and request.listed.judged_rows)
        if request.listed and not shows_board:
            self._pause(_LIST_PAUSE)
            self._answer(request, assess_one(evaluator, on_view, LISTS))
        self._pause(_PLOT_PAUSE)
        assessment = assess_one(evaluator, on_view, PLOTS, judge_rows=shows_board)
        for module in _PLOTTING:  # here, so that drawing it never stalls the keys
            _load(module)
        self._answer(request, assessment)
        if has_rows_to_judge(assessment.outcome) and not shows_board:
            self._pause(_PLOT_PAUSE)
            self._answer(request, assess_one(evaluator, on_view, PLOTS))

    def _pause(self, seconds: float) -> None:
        if self._wake.wait(seconds):
            raise Cancelled

    def _tick(self, request: Request, share: float = 0, doing: str = "") -> None:
        if request is not self.latest:
            raise Cancelled
        if doing and time.monotonic() - self._reported > _PROGRESS_GAP:
            self._reported = time.monotonic()
            self._progress(request, share, doing)
