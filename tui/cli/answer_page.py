"""A calculation as a command prints it: the answer first, then as much as there is room for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from domain.catalogue import get_model
from domain.core.plots import Bars, Plot
from domain.core.result import Result, Table
from domain.core.value import Value
from domain.presenting.figure_text import headline, is_shown
from domain.presenting.grammar import listed, with_full_stop
from domain.presenting.numbers import counted
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.verdict import Verdict
from sessions.evaluation.verdict_words import chance_together, reason_beyond_limits
from sessions.reports.blocks import Block, Heading, Paragraph, TextTable
from sessions.reports.formats.as_text import block_lines
from sessions.reports.outline import (
    MOST_ROWS,
    NEWS,
    figure_table,
    limit_table,
    table_blocks,
    verdict_title,
)
from tui.cli.output import Styled

_ROLES = {
    "answer": "strong",
    "good": "good",
    "unsure": "warning",
    "bad": "alarm",
    "warning": "warning",
}
_LEAST_PLOT, _GOOD_PLOT, _MOST_PLOT = 7, 9, 18  # rows
_LEAST_ROWS = 3  # of a table that is cut short
_ROOM_FOR_A_TABLE = 8
_WIDEST_PLOT = 140


@dataclass
class _PageBuffer:
    """Lines up to a limit, and the names of the parts that did not fit."""

    lines: list[Styled]
    room: int
    left_out: list[str] = field(default_factory=list)

    @property
    def spare(self) -> int:
        return self.room - len(self.lines)

    def add(self, name: str, forms: Iterable[list[Styled]], leaving: int = 0) -> None:
        """The first form that fits. Only the first of all is whole, and must leave those lines."""
        for form in forms:
            if not form:
                return
            if len(form) < self.spare - leaving:
                self.lines += [[], *form]
                return
            if name not in self.left_out:
                self.left_out.append(name)
            leaving = 0

    def hint(self) -> Iterator[Paragraph]:
        if self.left_out:
            yield Paragraph(f"Add --details for {listed(self.left_out)}.")


@dataclass(frozen=True)
class AnswerPage:
    assessment: Assessment
    result: Result
    width: int
    marker: str  # of plots; blank for none

    def within(self, room: int) -> list[Styled]:
        """The verdict and the answer are never cut. What is left out is named in the last line."""
        plots = self.result.plots[:1] if self.marker else ()
        tables = self.result.tables
        page = _PageBuffer(self._lead(), room - 1)
        warnings, unsaid = self._warnings(page.spare - (_GOOD_PLOT + 2) * len(plots))
        page.lines += warnings
        if unsaid:
            page.left_out.append(counted(unsaid, "more warning"))
        if tables and self._is_asked_for(tables[0]):
            page.add("tables", self._cut_table(tables[0]))
            tables = tables[1:]
        for plot in plots:
            height = min(max(page.spare - 2, _LEAST_PLOT), _MOST_PLOT)
            page.add("the plot", [self._plot(plot, height)])
        every = self._figures(filter(is_shown, self.result.values))
        main = self._figures(self.result.headlines)
        leaving = _ROOM_FOR_A_TABLE if tables and main != every else 0
        page.add("all figures", (every, main), leaving)
        if tables and "tables" not in page.left_out:
            page.add("tables", self._cut_table(tables[0]))
        page.add("notes", [self._notes()])
        for table in tables[1:]:
            if "tables" not in page.left_out:
                page.add("tables", [self._table(table, MOST_ROWS)])
        return page.lines + self._render(page.hint())

    def in_full(self, reading: Sequence[str]) -> list[Styled]:
        """`reading` says how the data file was read."""
        result = self.result
        parts = [self._lead() + self._render(map(_warning, result.warnings))]
        if self.marker:
            parts += [self._plot(plot, _MOST_PLOT) for plot in result.plots]
        parts.append(self._figures(filter(is_shown, result.values)))
        parts += [self._table(table, MOST_ROWS) for table in result.tables]
        parts.append(self._notes())
        if reading:
            heading = Heading("How the data were read", 4)
            parts.append(self._render([heading, *map(Paragraph, reading)]))
        lines: list[Styled] = []
        for part in parts:
            if lines and part:
                lines.append([])
            lines += part
        return lines

    def _is_asked_for(self, table: Table) -> bool:
        inputs = get_model(self.assessment.calculation.model).inputs
        arguments = self.assessment.outcome.arguments
        return any(spec.answer == table.name and arguments.get(spec.name) for spec in inputs)

    def _lead(self) -> list[Styled]:
        lines: list[Styled] = []
        if verdict := self.assessment.verdict:
            title = verdict_title(self.assessment, verdict)
            lines += self._render([Paragraph(title, NEWS[verdict.status])])
            lines += [*self._render(self._reasons(verdict)), []]
        first, *rest = self.result.summary or [headline(self.result)]
        lines += [[(text, "strong")] for text in block_lines(Paragraph(first), self.width)]
        return lines + self._render(map(Paragraph, (*self.result.news_of_tables, *rest)))

    def _reasons(self, verdict: Verdict) -> Iterator[Block]:
        """Limits on the same futures are set out in a table, which gives their figures."""
        if not verdict.is_joint:
            yield Paragraph(with_full_stop(verdict.reason))
            return
        yield from limit_table(self.assessment)
        yield Paragraph(f"{chance_together(self.result, verdict)}.")
        if reason := reason_beyond_limits(verdict):
            yield Paragraph(reason)
        if verdict.timing:
            yield Paragraph(verdict.timing.says, "answer")
        if verdict.remedy:
            yield Paragraph(verdict.remedy)

    def _warnings(self, room: int) -> tuple[list[Styled], int]:
        """The gravest is always given whole. Gives the number left out too."""
        lines: list[Styled] = []
        for shown, warning in enumerate(self.result.warnings):
            part = self._render([_warning(warning)])
            if shown and len(lines) + len(part) > room:
                return lines, len(self.result.warnings) - shown
            lines += part
        return lines, 0

    def _plot(self, figure: Plot | Bars, height: int) -> list[Styled]:
        from tui.plots.text_plot import Drawing, bar_lines
        from tui.views.text import fitted

        width = min(self.width - 1, _WIDEST_PLOT)
        if isinstance(figure, Bars):
            return list(bar_lines(figure, width))
        drawing = Drawing(figure, width, height, self.marker)
        lines = drawing.lines(cursor=None)
        if footnote := drawing.footnote(width):
            lines.append([(fitted(footnote, width, right=True), "muted")])
        return lines

    def _figures(self, values: Iterable[Value]) -> list[Styled]:
        return self._render([figure_table(list(values), named=True)])

    def _cut_table(self, table: Table) -> Iterator[list[Styled]]:
        yield self._table(table, MOST_ROWS)
        if not table.listing:  # whose note is the key to its columns
            table = replace(table, note="")
        for rows in range(min(len(table.rows) - 2, 40), _LEAST_ROWS - 1, -1):
            yield self._table(table, rows, "see --details")

    def _table(self, table: Table, most: int, rest: str = "see --json") -> list[Styled]:
        return self._render(table_blocks(table, 4, most, rest))

    def _notes(self) -> list[Styled]:
        return self._render(Paragraph(f"Note: {note}", "aside") for note in self.result.notes)

    def _render(self, blocks: Iterable[Block]) -> list[Styled]:
        lines: list[Styled] = []
        for block in blocks:
            for index, text in enumerate(block_lines(block, self.width)):
                role = ""
                if isinstance(block, Paragraph):
                    role = _ROLES.get(block.tone, "")
                elif isinstance(block, Heading) or (isinstance(block, TextTable) and index == 0):
                    role = "strong"
                lines.append([(text, role)])
        return lines


def _warning(text: str) -> Paragraph:
    return Paragraph(f"Warning: {text}", "warning")
