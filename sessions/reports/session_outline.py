"""A whole report in blocks: the decision, the answers, and an appendix on how they were reached."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import PurePath

from domain.catalogue import find_model
from domain.core.plots import Bars, Plot
from domain.core.result import Result, Table
from domain.core.timescale import day_in_words
from domain.intervals.expressions.parser import link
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
from sessions.reports.caveats import caveats, in_short, without_hints
from sessions.reports.decision import decision, leading, requirements, troubled_parts
from sessions.reports.outline import MOST_ROWS, figure_table, revisions, table_blocks

UNTITLED = "Reliability assessment"
_KEY_FIGURES = 4
_LINK = re.compile(r'(?:"(?:[^"]|"")*"|\b\w+)\.\w+')


def session_outline(session: Session, assessments: Sequence[Assessment]) -> Iterator[Block]:
    yield Heading(session.title or UNTITLED, 1)
    lead = leading(assessments)
    if lead and lead.result and lead.result.facts:
        yield Paragraph(
            " · ".join(f"{label}: {text}" for label, text in lead.result.facts), "facts"
        )
    yield Paragraph(f"Calculated on {day_in_words(date.today())}.", "aside")
    yield from _Outliner(session, assessments).blocks()


class _Outliner:
    def __init__(self, session: Session, assessments: Sequence[Assessment]) -> None:
        self._session = session
        self._assessments = assessments
        results = {a.calculation.name: a.result for a in assessments if a.result}
        self._links = _LinkLabels(results)
        self._results = {name: self._links.in_result(result) for name, result in results.items()}
        self._said: dict[str, str] = {}  # each caveat, and the heading that it stands under
        self._drawn: list[Plot | Bars] = []

    def blocks(self) -> Iterator[Block]:
        for block in decision(self._session, self._assessments), *requirements(self._assessments):
            if isinstance(block, Callout):
                lines = list(map(self._links.in_text, block.lines))
                block = replace(block, title=self._links.in_text(block.title), lines=lines)
            yield block
        lead = leading(self._assessments)
        if lead:
            yield from troubled_parts(lead)
            if lead.verdict:
                yield from self._warnings(lead)
            yield from self._main_chart(lead.calculation.name)
        if self._session.notes:
            yield Paragraph(self._session.notes)
        for assessment in self._assessments:
            yield from self._answer(assessment)
        yield from _under("Appendix: Advice in full", list(self._advice()))
        yield from _under("Appendix: Data", list(self._data()))
        yield from _under("Appendix: Method", list(self._methods()))
        yield from _under("Appendix: Inputs and tables", list(self._tables()))

    def _main_chart(self, name: str) -> Iterator[Block]:
        result = self._results[name]
        if not result.plots:
            return
        plot = result.plots[0]
        self._drawn.append(plot)
        caption = [name]
        if isinstance(plot, Bars):
            caption.append(plot.caption)
        # With no requirement, the answer already stands in place of the decision.
        elif any(assessment.verdict for assessment in self._assessments):
            caption += result.summary[:1]
        yield Chart(plot, " · ".join(caption), wide=True)

    def _answer(self, assessment: Assessment) -> Iterator[Block]:
        name = assessment.calculation.name
        yield Heading(name, 2)
        result = self._results.get(name)
        if result and result.summary:
            yield Paragraph("\n".join(result.summary), "answer")
        if assessment.calculation.notes:
            yield Paragraph(assessment.calculation.notes)
        if result is None:
            yield Paragraph("This has no result, for the reason given at the top.", "bad")
            return
        yield from self._warnings(assessment)
        yield from revisions(assessment)
        figures = result.headlines[:_KEY_FIGURES]
        yield KeyFigures([(v.label, with_unit(v), promise(v)) for v in figures])
        for plot in result.plots:
            if plot not in self._drawn:
                self._drawn.append(plot)
                caption = plot.caption if isinstance(plot, Bars) else plot.title
                yield Chart(plot, caption)
        for plot in result.plots[:1]:
            if isinstance(plot, Plot) and plot.whole:
                yield Chart(plot.whole, "The whole history")

    def _warnings(self, assessment: Assessment) -> Iterator[Block]:
        """One that was given before is pointed to, as it touches this answer too."""
        in_full = map(self._links.in_text, caveats(self._session, assessment))
        warnings = [in_short(warning, assessment) for warning in in_full]
        name = assessment.calculation.name
        earlier = [self._said[one] for one in warnings if self._said.get(one, name) != name]
        for warning in warnings:
            if self._is_new(warning, name):
                yield Paragraph(f"Warning: {warning}", "warning")
        places = " and ".join(f'"{name}"' for name in dict.fromkeys(earlier))
        if len(earlier) == 1:
            yield Paragraph(f"A warning under {places} applies here too.", "warning")
        elif earlier:
            yield Paragraph(f"{len(earlier)} warnings under {places} apply here too.", "warning")

    def _is_new(self, caveat: str, place: str) -> bool:
        is_new = caveat not in self._said
        self._said.setdefault(caveat, place)
        return is_new

    def _advice(self) -> Iterator[Block]:
        """What was left out above, for whoever runs the assessment again."""
        for assessment in self._assessments:
            name, verdict = assessment.calculation.name, assessment.verdict
            data_set = self._session.data_set(assessment.calculation.data)
            of_data = shown_warnings(data_set) if data_set else []
            warnings = self._results[name].warnings if name in self._results else ()
            texts = [warning for warning in warnings if warning not in of_data]
            if verdict and without_hints(verdict.remedy, assessment) != verdict.remedy:
                texts.insert(0, verdict.remedy)
            if unsaid := [text for text in texts if self._is_new(text, name)]:
                yield Heading(name, 3)
                yield from map(Paragraph, unsaid)

    def _data(self) -> Iterator[Block]:
        for data_set in self._session.data_sets:
            yield Heading(data_set.name, 3)
            text = f"{data_set.describe()}."
            if data_set.source:
                text += f" Read from {PurePath(data_set.source).name or data_set.source}."
            yield Paragraph(text)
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
            model = find_model(model_id)
            if model is None:
                continue
            purpose = model.purpose
            if names != [model.title]:
                purpose += f" Used for: {'; '.join(names)}."
            yield Heading(model.title, 3)
            yield Paragraph(purpose)
            yield Code(model.formula)
            yield Paragraph(f"Assumptions: {' '.join(model.assumptions)}", "aside")

    def _tables(self) -> Iterator[Block]:
        variables = self._session.variables
        if variables:
            yield Heading("Shared variables", 3)
            rows = [(name, self._links.in_text(text)) for name, text in variables.items()]
            yield TextTable(("Variable", "Value"), rows)
        for assessment in self._assessments:
            calculation = assessment.calculation
            result = self._results.get(calculation.name)
            yield Heading(calculation.name, 3)
            inputs = list(self._inputs(calculation, result))
            if inputs:
                yield TextTable(("Input", "Value", "Meaning"), inputs)
            if result:
                yield from self._result_tables(result, calculation.name)

    def _inputs(
        self, calculation: Calculation, result: Result | None
    ) -> Iterator[tuple[str, str, str]]:
        data_set = self._session.data_set(calculation.data)
        if data_set:
            yield "Data", data_set.name, data_set.describe()
        model = find_model(calculation.model)
        if model is None:
            yield from ((name, text, "") for name, text in calculation.inputs.items())
            return
        typed = calculation.inputs
        defaults: Mapping[str, str] = {}
        if result:
            typed = model.named(typed)
            defaults = result.defaults
        for spec in model.inputs_for(typed):
            text = typed.get(spec.name)
            default = defaults.get(spec.name) or spec.default
            if default and not text:
                text = f"{default} (default)"
            if text:
                yield spec.label, self._links.in_text(text), spec.meaning

    def _result_tables(self, result: Result, name: str) -> Iterator[Block]:
        shown = list(filter(is_shown, result.values))
        ours = [value for value in shown if not value.published]
        if ours:
            yield figure_table(ours)
        published = [replace(value, published=False) for value in shown if value.published]
        if published:
            yield Heading("The publication's figures, as its authors define them", 4)
            rows = [(value.label, with_unit(value)) for value in published]
            yield TextTable(("Figure", "As published"), rows)
        for table in result.tables:
            yield from table_blocks(table, 4, MOST_ROWS, "see the CSV or JSON report")
        for note in result.notes:
            if self._is_new(note, name):
                yield Paragraph(f"Note: {note}", "aside")


def _under(title: str, blocks: Sequence[Block]) -> Sequence[Block]:
    if not blocks:
        return ()
    return [Heading(title, 2), *blocks]


class _LinkLabels:
    """Links such as `Size.volume` in the names on screen: `[Size: Volume]`."""

    def __init__(self, results: Mapping[str, Result]) -> None:
        self._labels = {
            link(name, value.name): f"[{name}: {value.label}]"
            for name, result in results.items()
            for value in result.values
        }

    def in_text(self, text: str) -> str:
        return _LINK.sub(lambda match: self._labels.get(match[0], match[0]), text)

    def in_result(self, result: Result) -> Result:
        """A formula's links name its axes and the rows of its tables."""
        return replace(
            result,
            summary=tuple(map(self.in_text, result.summary)),
            warnings=tuple(map(self.in_text, result.warnings)),
            notes=tuple(map(self.in_text, result.notes)),
            tables=tuple(map(self._in_table, result.tables)),
            plots=tuple(map(self._in_plot, result.plots)),
        )

    def _in_table(self, table: Table) -> Table:
        if not table.columns or table.columns[0].key != "input":
            return table
        return replace(table, rows=tuple((self.in_text(str(r[0])), *r[1:]) for r in table.rows))

    def _in_plot(self, plot: Plot | Bars) -> Plot | Bars:
        if isinstance(plot, Bars):
            return replace(plot, bars=tuple((self.in_text(name), x) for name, x in plot.bars))
        x_label = self.in_text(plot.x_label)
        if x_label == plot.x_label:
            return plot
        # A title must fit a tab, so a link in it may have been cut short.
        return replace(plot, title=f"By {x_label}", x_label=x_label)
