"""Put the workspace and its results into the workbench's panes."""

from __future__ import annotations

from collections.abc import Sequence

from domain.models.catalogue import CATALOGUE
from domain.printing import counted
from sessions.document.session import Calculation, Session
from tui.state.answers import Answers
from tui.state.appearance import Appearance
from tui.state.workspace import Workspace
from tui.views.fields import INPUT, calculation_fields, session_fields
from tui.views.overview import mark, overview_lines
from tui.views.text import Line, Span, faded, fitted
from tui.widgets.lines import Lines, label
from tui.widgets.status_bars import header
from tui.workbench.panes import Panes

_TITLES = {entry.id: entry.title for entry in CATALOGUE}


class Display:
    def __init__(
        self, workspace: Workspace, answers: Answers, panes: Panes, appearance: Appearance
    ) -> None:
        self._workspace, self._answers, self._panes = workspace, answers, panes
        self._appearance = appearance
        self.header = Lines(self._header, classes="bar")
        self.status = Lines(self._status, id="status")
        self.session = Session()
        self.calculation: Calculation | None = None
        self._progress = ""
        self._message: Span | None = None
        self._late = False  # the result on view is for older inputs, and has been for a while
        panes.overview.show(self._overview)
        panes.result.show(self._result)

    def follow(self, session: Session, calculation: Calculation | None) -> None:
        """Show what is now on view. Its result stays until the solver brings the next."""
        panes, before = self._panes, self.calculation
        self.session, self.calculation = session, calculation
        self._answers.keep_only({c.name for c in (*session.calculations, calculation) if c})
        moved = _identity(before) != _identity(calculation)
        if moved:
            self._late = False
            panes.result.top = 0
            panes.make_room(None)
            panes.refresh_bindings()
            if calculation and self._workspace.place.kind == "model":
                self._answers.forget(calculation.name)
            if not (before and calculation and before.model == calculation.model):
                panes.plot.start_over()
        panes.switch(to_overview=calculation is None)
        self._show_form(start_over=moved)
        self.show_sidebar()
        if moved and calculation:
            self._show_result()
        self._progress = ""
        self.header.redraw()
        self.status.redraw()

    def show_answer(self) -> None:
        self._late = False
        self._show_form(start_over=False)
        self._show_result()

    def show_wait(self) -> None:
        if self.calculation and not self._answers.current(self.session, self.calculation):
            self._late = True
            self._show_result()

    def show_sidebar(self) -> None:
        workspace = self._workspace
        marks = [(c.name, mark(self._answers.latest(c))) for c in workspace.session.calculations]
        self._panes.sidebar.show(marks, workspace.place, self._panes.app.size.height - 3)
        if self.calculation is None:
            self._panes.overview.redraw()

    def show_progress(self, text: str) -> None:
        if text != self._progress:
            self._progress = text
            self.header.redraw()

    def show_message(self, message: Span | None) -> None:
        if message != self._message:
            self._message = message
            self.status.redraw()

    def _show_form(self, start_over: bool) -> None:
        form, calculation = self._panes.form, self.calculation
        if calculation is None:
            label(form, "About this session")
            form.show(session_fields(self.session), start_over)
        else:
            label(form, _TITLES.get(calculation.model, calculation.model))
            form.show(
                calculation_fields(calculation, self._answers.latest(calculation)), start_over
            )

    def _show_result(self) -> None:
        if self.calculation is None:
            return
        assessment = self._answers.latest(self.calculation)
        stale = self._late or (assessment is not None and assessment.result is None)
        state = "calculating" if self._late else "out of date" if stale else ""
        if not stale and assessment and assessment.result and assessment.result.warnings:
            state = counted(len(assessment.result.warnings), "warning")
        label(self._panes.result, f"Result, {state}" if state else "Result")
        if assessment and assessment.result:
            from tui.views.result import finding_lines, summary_lines

            width = self._panes.result_width
            opening = [*finding_lines(assessment, width), *summary_lines(assessment.result, width)]
            self._panes.make_room(len(opening))
        self._panes.result.redraw()
        self._panes.plot.show_result(
            self._answers.last_drawn(self.calculation), stale, self._appearance.marker
        )

    def _result(self, width: int, height: int) -> Sequence[Line]:
        if self.calculation is None or not (assessment := self._answers.latest(self.calculation)):
            return ()
        from tui.views.result import assessment_lines  # the first screen has no result

        last_good = self._answers.last_good(self.calculation)
        labels = {field.key.removeprefix(INPUT): field.label for field in self._panes.form.fields}
        lines = assessment_lines(assessment, last_good, labels, width, self._appearance.as_centre)
        return faded(lines) if self._late else lines

    def _overview(self, width: int, height: int) -> Sequence[Line]:
        session, notices = self.session, self._workspace.notices
        return overview_lines(
            session,
            lambda c: self._answers.current(session, c),
            notices,
            width,
            self._appearance.as_centre,
        )

    def _header(self, width: int, height: int) -> Sequence[Line]:
        workspace = self._workspace
        name = workspace.path.name if workspace.path else "untitled"
        on_view = (workspace.place.name if workspace.selected else "", "muted")
        aside = (self._progress, "warning") if self._progress else on_view
        return [header(name, workspace.is_unsaved, workspace.read_only, aside, width)]

    def _status(self, width: int, height: int) -> Sequence[Line]:
        text, role = self._message or (self._hint(), "muted")
        return [[(fitted(f" {text}", width), role)]]

    def _hint(self) -> str:
        panes, place = self._panes, self._workspace.place
        if panes.focus_is_on == "form" and panes.form.fields:
            return panes.form.active.hint
        if self.calculation is None:
            return (
                "Down steps through it. R report, w what changed, Tab title and variables"
                if self.session.calculations
                else ""
            )
        if panes.focus_is_on == "plot":
            return "v next view, t tables, l log axis, z zoom"
        if panes.focus_is_on == "result":
            return "c bounds or centre and radius, y copy, z zoom"
        if place.kind == "model":
            return "A preview. Edit it (Tab), or add it as it is (a), to keep it in the session."
        return "m requirement, r rename, d duplicate, x delete, J K move, C compare, u undo"


def _identity(calculation: Calculation | None) -> tuple[str, str] | None:
    return (calculation.name, calculation.model) if calculation else None
