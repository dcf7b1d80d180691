"""Put the workspace and its results into the workbench's panes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from domain.catalogue import CATALOGUE
from sessions.document.session import Calculation, Session
from sessions.storage.fault_log import logged_fault
from tui.state.answers import Answers
from tui.state.appearance import Appearance
from tui.state.workspace import Workspace
from tui.views import overview, welcome
from tui.views.banner import Banner, Rank, Statement
from tui.views.fields import calculation_fields, session_fields
from tui.views.text import Line, Span, faded, fitted
from tui.widgets.lines import Lines, label
from tui.widgets.status_bars import header
from tui.workbench.panes import Panes

if TYPE_CHECKING:
    from sessions.evaluation.assessment import Assessment

_TITLES = {entry.id: entry.title for entry in CATALOGUE}
_HINTS = {
    "calculation": "Tab edit, r rename, d duplicate, x delete, C compare, R report, u undo",
    "model": "An example. Tab edits it, a adds it as it is, Left folds its group.",
    "overview": "Down steps through it, R report, w what changed, Tab title and variables",
    "plot": "v next view, g details, t tables, l log axis, z zoom",
    "parts": "Enter lists this part's bugs, f shows only it, b splits another way, z zoom",
    "board": "Enter opens this release, e or a digit edits its date, m gives each a verdict",
    "details": "c bounds or centre and radius, y copy, z zoom",
}


class Display:
    def __init__(
        self, workspace: Workspace, answers: Answers, panes: Panes, appearance: Appearance
    ) -> None:
        self._workspace = workspace
        self._answers = answers
        self._panes = panes
        self._appearance = appearance
        self.header = Lines(self._header, classes="bar")
        self.status = Lines(self._status, id="status")
        self.session = Session()
        self.calculation: Calculation | None = None
        self.on_change: Callable[[], None] = lambda: None  # of the calculation or its result
        self._progress = ""
        self._said = ""  # the value that the answer gives whole, by name
        self._message: Span | None = None
        self._is_stale = False  # the result on view is for older inputs, and has been for a while
        panes.overview.show(self._overview)
        panes.show_details(self._details)

    def follow(self, session: Session, calculation: Calculation | None) -> None:
        """Show what is now on view. Its result stays until the solver brings the next."""
        panes = self._panes
        place = self._workspace.place
        before = self.calculation
        self.session, self.calculation = session, calculation
        self._answers.keep_only({c.name for c in (*session.calculations, calculation) if c})
        moved = _identity(before) != _identity(calculation)
        if moved:
            self._is_stale = False
            panes.details.top = 0
            if calculation and place.kind == "model":
                self._answers.forget(calculation.name)
            if not (before and calculation and before.model == calculation.model):
                panes.plot.reset()
        self._show_form(reset=moved)
        page = "calculation" if calculation else place.kind
        panes.switch(page)
        self.show_sidebar()
        if moved and calculation:
            self._show_result()
        self._progress = ""
        self.header.redraw()
        self.status.redraw()
        self.on_change()

    def show_answer(self) -> None:
        self._is_stale = False
        self._show_form(reset=False)
        self._show_result()
        self.status.redraw()
        self.on_change()

    def after_answer(self, then: Callable[[], object]) -> None:
        """Once the answer has asked to be repainted."""
        self._panes.answer.call_later(then)

    def show_field(self) -> None:
        """Another field is active, and may ask another question."""
        self._panes.fit_form()
        self._show_banner()
        self.status.redraw()

    def show_wait(self) -> None:
        if self.calculation and not self._current(self.calculation):
            self._is_stale = True
            self._show_result()

    def show_sidebar(self) -> None:
        workspace, panes = self._workspace, self._panes
        own = workspace.session.calculations
        marks = [(c.name, overview.mark(self._answers.latest(c))) for c in own]
        has_log = any(c.model == "outlook" and c.data for c in own)
        panes.sidebar.show(marks, workspace.place, panes.sidebar_height, has_log)
        if self.calculation is None:
            title = "Overview" if own else "Welcome"
            label(panes.overview, workspace.place.name or title)
            self._show_banner()
            panes.overview.redraw()

    def show_progress(self, text: str) -> None:
        if text != self._progress:
            self._progress = text
            self.header.redraw()

    def show_message(self, message: Span | None) -> None:
        if message != self._message:
            self._message = message
            self.status.redraw()

    def _current(self, calculation: Calculation) -> Assessment | None:
        return self._answers.current(self.session, calculation)

    def _show_form(self, reset: bool) -> None:
        form = self._panes.form
        calculation = self.calculation
        if calculation is None:
            form.set_title("About this session")
            form.show(session_fields(self.session), reset)
        else:
            form.set_title(_TITLES.get(calculation.model, calculation.model))
            assessment = self._answers.latest(calculation)
            last_good = self._answers.last_good(calculation)
            columns = self.session.columns_of(calculation)
            form.show(calculation_fields(calculation, assessment, last_good, columns), reset)
        self._panes.fit_form(reset)

    def _show_result(self) -> None:
        if self.calculation is None:
            return
        assessment = self._answers.latest(self.calculation)
        stale = self._is_stale or (assessment is not None and assessment.result is None)
        drawn = self._answers.last_drawn(self.calculation)
        self._panes.plot.show_result(drawn, stale, self._appearance.marker)
        self._show_banner()

    def _show_banner(self) -> None:
        try:
            banner = self._banner()
        except Exception as error:  # one pane's fault must not end the session
            banner = Banner(statements=[Statement(logged_fault(error), "alarm", Rank.ASKED)])
        self._said = banner.shown_value
        self._panes.answer.show_banner(banner)
        self._panes.redraw_details()

    def _banner(self) -> Banner:
        calculation, workspace = self.calculation, self._workspace
        if workspace.place.kind == "group":
            return welcome.group_banner(workspace.place.name)
        if calculation is None:
            if not self.session.calculations:
                return welcome.welcome_banner(self.session, workspace.notices)
            return overview.session_banner(self.session, self._current, workspace.notices)
        assessment = self._answers.latest(calculation)
        if assessment is None:
            saved = overview.saved_banner(calculation)
            if self._is_stale and not calculation.results:
                return saved.waiting()
            return saved
        from tui.views.answer import answer_banner  # the first screen has no result

        form = self._panes.form
        last_good = self._answers.last_good(calculation)
        as_centre = self._appearance.as_centre
        drawn = self._answers.last_drawn(calculation)  # the tables come after the answer
        lists = [table.listing for table in drawn.tables if table.listing] if drawn else []
        banner = answer_banner(assessment, last_good, form.fields, form.active, as_centre, lists)
        if self._is_stale:
            return banner.waiting()
        return banner

    def _details(self, width: int, height: int) -> Sequence[Line]:
        if self.calculation is None:
            return ()
        assessment = self._answers.latest(self.calculation)
        if assessment is None:
            return ()
        from tui.views.figures import detail_lines

        result = self._answers.last_good(self.calculation)
        panes, as_centre = self._panes, self._appearance.as_centre
        said = self._said if panes.shows_answer else ""
        lines = detail_lines(result, panes.left_over, width, as_centre, said)
        if self._is_stale or assessment.result is None:
            return faded(lines)
        return lines

    def _overview(self, width: int, height: int) -> Sequence[Line]:
        place = self._workspace.place
        if place.kind == "group":
            return list(welcome.group_lines(place.name, width))
        if not self.session.calculations:
            return list(welcome.welcome_lines(width))
        left_over = self._panes.left_over
        as_centre = self._appearance.as_centre
        return overview.overview_lines(self.session, self._current, left_over, width, as_centre)

    def _header(self, width: int, height: int) -> Sequence[Line]:
        workspace = self._workspace
        name = workspace.path.name if workspace.path else "untitled"
        if self._progress:
            aside = self._progress, "warning"
        elif workspace.place.kind == "model":
            aside = "example, not in the session", "muted"
        elif workspace.selected:
            aside = workspace.place.name, "muted"
        else:
            aside = "", "muted"
        badges = []
        if workspace.read_only:
            badges.append("read-only")
        if workspace.is_open_elsewhere:
            badges.append("open in another copy")
        return [header(name, workspace.is_unsaved, badges, aside, width)]

    def _status(self, width: int, height: int) -> Sequence[Line]:
        text, role = self._message or (self._hint(), "muted")
        return [[(fitted(f" {text}", width), role)]]

    def _hint(self) -> str:
        kind = self._workspace.place.kind
        if field := self._panes.focused_field:
            return field.hint
        if kind == "overview" and not self.session.calculations:
            return ""
        if chosen := self._panes.chosen_row:
            return _HINTS.get(chosen[0].name, _HINTS["plot"])
        for pane in ("plot", "details"):
            if self._panes.is_at(pane):
                return _HINTS[pane]
        return _HINTS.get(kind, "")


def _identity(calculation: Calculation | None) -> tuple[str, str] | None:
    if calculation is None:
        return None
    return calculation.name, calculation.model
