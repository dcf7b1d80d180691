"""A whole report in blocks: the decision, the answers, how they were reached, and tables last."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import PurePath

from domain.catalogue import find_model
from domain.core.contract import Model
from domain.core.plots import Bars, Plot
from domain.core.result import Result
from domain.core.timescale import day_in_words
from domain.presenting.figure_text import is_shown, promise, with_unit
from sessions.document.data_warnings import shown_warnings
from sessions.document.session import Calculation, Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.blocks import (
    Block,
    Callout,
    Chart,
    Code,
    Heading,
    KeyFigures,
    Paragraph,
    TextTable,
)
from sessions.reports.decision import decision, leading, requirements
from sessions.reports.link_words import LinkWords
from sessions.reports.outline import MOST_ROWS, figure_table, revisions, table_blocks
from sessions.reports.table_cells import with_input_labels

UNTITLED = "Reliability assessment"
_KEY_FIGURES = 4


def session_outline(session: Session, assessments: Sequence[Assessment]) -> Iterator[Block]:
    yield Heading(session.title or UNTITLED, 1)
    yield Paragraph(f"Calculated on {day_in_words(date.today())}.", "aside")
    yield from _Outliner(session, assessments).blocks()


class _Outliner:
    def __init__(self, session: Session, assessments: Sequence[Assessment]) -> None:
        self._session, self._assessments = session, assessments
        links = LinkWords(assessments)
        self._plain = links.in_text
        self._results = {a.calculation.name: links.in_result(r) for a, r in _labelled(assessments)}
        lead = leading(assessments)
        self._lead = lead.calculation.name if lead else None
        self._said: dict[str, str] = {}  # each caveat, and the heading that it stands under
        self._drawn: list[Plot | Bars] = []

    def blocks(self) -> Iterator[Block]:
        for callout in decision(self._session, self._assessments), *requirements(self._assessments):
            yield self._spelt(callout)
        if self._lead is not None:
            yield from self._main_chart(self._lead, self._results[self._lead])
        if self._session.notes:
            yield Paragraph(self._session.notes)
        for assessment in self._assessments:
            yield from self._answer(assessment)
        yield from _under("Data", list(self._data()))
        yield from _under("Method", list(self._methods()))
        yield from _under("Inputs and tables", list(self._tables()))

    def _main_chart(self, name: str, result: Result) -> Iterator[Block]:
        # With no requirement, the answer already stands in place of the decision.
        answer = result.summary[: any(a.verdict for a in self._assessments)]
        for plot in result.plots[:1]:
            self._drawn.append(plot)
            about = [plot.caption] if isinstance(plot, Bars) else answer
            yield Chart(plot, " · ".join((name, *about)), wide=True)

    def _spelt(self, callout: Callout) -> Callout:
        lines = list(map(self._plain, callout.lines))
        return replace(callout, title=self._plain(callout.title), lines=lines)

    def _answer(self, assessment: Assessment) -> Iterator[Block]:
        name = assessment.calculation.name
        yield Heading(name, 2)
        if (result := self._results.get(name)) and result.summary:
            yield Paragraph("\n".join(result.summary), "answer")
        if assessment.calculation.notes:
            yield Paragraph(assessment.calculation.notes)
        if result is None:
            yield Paragraph("This has no result, for the reason given at the top.", "bad")
            return
        yield from self._warnings(result.warnings, name)
        yield from revisions(assessment)
        figures = result.headlines[:_KEY_FIGURES]
        yield KeyFigures([(v.label, with_unit(v), promise(v)) for v in figures])
        for plot in result.plots:
            if plot not in self._drawn:
                self._drawn.append(plot)
                yield Chart(plot, plot.caption if isinstance(plot, Bars) else plot.title)

    def _warnings(self, warnings: Sequence[str], place: str) -> Iterator[Block]:
        """One that was given before is pointed to, as it touches this answer too."""
        earlier = [self._said[warning] for warning in warnings if warning in self._said]
        for warning in warnings:
            if self._is_new(warning, place):
                yield Paragraph(f"Warning: {warning}", "warning")
        if earlier:
            places = " and ".join(f'"{name}"' for name in dict.fromkeys(earlier))
            subject = "A warning" if len(earlier) == 1 else f"{len(earlier)} warnings"
            verb = "applies" if len(earlier) == 1 else "apply"
            yield Paragraph(f"{subject} under {places} {verb} here too.", "warning")

    def _is_new(self, caveat: str, place: str) -> bool:
        is_new = caveat not in self._said
        self._said.setdefault(caveat, place)
        return is_new

    def _data(self) -> Iterator[Block]:
        for data_set in self._session.data_sets:
            yield Heading(data_set.name, 3)
            file = PurePath(data_set.source).name or data_set.source
            yield Paragraph(f"{data_set.describe()}.{file and f' Read from {file}.'}")
            for warning in shown_warnings(data_set):
                if self._is_new(warning, data_set.name):
                    yield Paragraph(f"Warning: {warning}", "warning")
            if data_set.notes:
                yield Paragraph(data_set.notes, "aside")

    def _methods(self) -> Iterator[Block]:
        users: dict[str, list[str]] = {}
        for assessment in self._assessments:
            users.setdefault(assessment.calculation.model, []).append(assessment.calculation.name)
        for model_id, names in users.items():
            if model := find_model(model_id):
                yield Heading(model.title, 3)
                used = "" if names == [model.title] else f" Used for: {'; '.join(names)}."
                yield Paragraph(f"{model.purpose}{used}")
                yield Code(model.formula)
                yield Paragraph(f"Assumptions: {' '.join(model.assumptions)}", "aside")

    def _tables(self) -> Iterator[Block]:
        if variables := self._session.variables:
            yield Heading("Shared variables", 3)
            rows = [(name, self._plain(text)) for name, text in variables.items()]
            yield TextTable(("Variable", "Value"), rows)
        for assessment in self._assessments:
            calculation = assessment.calculation
            result = self._results.get(calculation.name)
            yield Heading(calculation.name, 3)
            if rows_in := list(self._inputs(calculation, find_model(calculation.model), result)):
                yield TextTable(("Input", "Value", "Meaning"), rows_in)
            if result:
                yield from self._result_tables(result, calculation.name)

    def _inputs(
        self, calculation: Calculation, model: Model | None, result: Result | None
    ) -> Iterator[tuple[str, str, str]]:
        if data_set := self._session.data_set(calculation.data):
            yield "Data", data_set.name, data_set.describe()
        if model is None:
            yield from ((name, text, "") for name, text in calculation.inputs.items())
            return
        typed = model.named(calculation.inputs) if result else calculation.inputs
        for spec in model.inputs_for(typed):
            default = (result.defaults.get(spec.name) if result else "") or spec.default
            if text := typed.get(spec.name) or (default and f"{default} (default)"):
                yield spec.label, self._plain(text), spec.meaning

    def _result_tables(self, result: Result, name: str) -> Iterator[Block]:
        shown = list(filter(is_shown, result.values))
        if ours := [value for value in shown if not value.published]:
            yield figure_table(ours)
        if published := [replace(value, published=False) for value in shown if value.published]:
            yield Heading("The publication's figures, as its authors define them", 4)
            rows = [(value.label, with_unit(value)) for value in published]
            yield TextTable(("Figure", "As published"), rows)
        for table in result.tables:
            yield from table_blocks(table, 4, MOST_ROWS, "see the CSV or JSON report")
        for note in result.notes:
            if self._is_new(note, name):
                yield Paragraph(f"Note: {note}", "aside")


def _under(title: str, blocks: Sequence[Block]) -> Sequence[Block]:
    return [Heading(title, 2), *blocks] if blocks else ()


def _labelled(assessments: Sequence[Assessment]) -> Iterator[tuple[Assessment, Result]]:
    for assessment in assessments:
        if assessment.result:
            model, typed = find_model(assessment.calculation.model), assessment.calculation.inputs
            yield assessment, with_input_labels(assessment.result, model, typed)
