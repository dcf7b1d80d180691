"""A calculation as a command prints it: the answer first, then as much as there is room for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from domain.core.plots import Bars, Plot
from domain.core.result import Result, Table
from domain.presenting.figure_text import headline, is_shown
from domain.presenting.grammar import with_full_stop
from domain.presenting.numbers import counted
from sessions.evaluation.assessment import Assessment
from sessions.reports.blocks import Block, Heading, Paragraph, TextTable
from sessions.reports.formats.as_text import block_lines
from sessions.reports.outline import (
    MOST_ROWS,
    NEWS,
    figure_table,
    table_blocks,
    verdict_title,
)
from tui.cli.output import Styled

_ROLES = {"good": "good", "unsure": "warning", "bad": "alarm", "warning": "warning"}
_LEAST_PLOT, _GOOD_PLOT, _MOST_PLOT = 7, 9, 18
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
        for index, form in enumerate(forms):
            if len(form) < self.spare - (0 if index else leaving) or not form:
                self.lines += [[], *form] if form else []
                return
            self.left_out += [name] * (name not in self.left_out)

    def hint(self) -> Iterator[Paragraph]:
        if self.left_out:
            *first, last = self.left_out
            yield Paragraph(f"Add --details for {', '.join(first)}{' and ' * bool(first)}{last}.")


@dataclass(frozen=True)
class AnswerPage:
    assessment: Assessment
    result: Result
    width: int
    marker: str  # of plots; blank for none

    def within(self, room: int) -> list[Styled]:
        """The verdict and the answer are never cut. What is left out is named in the last line."""
        plots, tables = self.result.plots[: bool(self.marker)], self.result.tables
        page = _PageBuffer(self._lead(), room - 1)
        warnings, unsaid = self._warnings(page.spare - (_GOOD_PLOT + 2) * len(plots))
        page.lines += warnings
        page.left_out += [counted(unsaid, "more warning")] * bool(unsaid)
        for plot in plots:
            height = min(max(page.spare - 2, _LEAST_PLOT), _MOST_PLOT)
            page.add("the plot", [self._plot(plot, height)])
        every, main = self._figures()
        leaving = _ROOM_FOR_A_TABLE if tables and main != every else 0
        page.add("all figures", (every, main), leaving)
        for table in tables[:1]:
            page.add("tables", self._cut_table(table))
        page.add("notes", [self._notes()])
        for table in tables[1:]:
            if "tables" not in page.left_out:
                page.add("tables", [self._table(table, MOST_ROWS)])
        return page.lines + self._render(page.hint())

    def in_full(self, reading: Sequence[str]) -> list[Styled]:
        """`reading` says how the data file was read."""
        result = self.result
        parts = [self._lead() + self._render(map(_warning, result.warnings))]
        parts += [self._plot(plot, _MOST_PLOT) for plot in result.plots if self.marker]
        parts += [
            next(self._figures()),
            *(self._table(table, MOST_ROWS) for table in result.tables),
        ]
        parts.append(self._notes())
        if reading:
            parts.append(
                self._render([Heading("How the data were read", 4), *map(Paragraph, reading)])
            )
        return [line for part in parts if part for line in ([], *part)][1:]

    def _lead(self) -> list[Styled]:
        lines: list[Styled] = []
        if verdict := self.assessment.verdict:
            title = verdict_title(self.assessment, verdict)
            lines += self._render([Paragraph(title, NEWS[verdict.status])])
            lines += [*self._render([Paragraph(with_full_stop(verdict.reason))]), []]
        first, *rest = self.result.summary or [headline(self.result)]
        lines += [[(text, "strong")] for text in block_lines(Paragraph(first), self.width)]
        return lines + self._render(map(Paragraph, rest))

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
        below = [[(fitted(drawing.footnote, width, True), "muted")]] if drawing.footnote else []
        return [*drawing.lines(None), *below]

    def _figures(self) -> Iterator[list[Styled]]:
        """All of them; then only the main ones."""
        for values in (list(filter(is_shown, self.result.values)), self.result.headlines):
            yield self._render([figure_table(values, named=True)])

    def _cut_table(self, table: Table) -> Iterator[list[Styled]]:
        yield self._table(table, MOST_ROWS)
        for rows in range(min(len(table.rows) - 2, 40), _LEAST_ROWS - 1, -1):
            yield self._table(replace(table, note=""), rows, "see --details")

    def _table(self, table: Table, most: int, rest: str = "see --json") -> list[Styled]:
        return self._render(table_blocks(table, 4, most, rest))

    def _notes(self) -> list[Styled]:
        return self._render(Paragraph(f"Note: {note}", "aside") for note in self.result.notes)

    def _render(self, blocks: Iterable[Block]) -> list[Styled]:
        lines: list[Styled] = []
        for block in blocks:
            role = _ROLES.get(block.tone, "") if isinstance(block, Paragraph) else ""
            for index, text in enumerate(block_lines(block, self.width)):
                is_title = isinstance(block, Heading) or (
                    isinstance(block, TextTable) and not index
                )
                lines.append([(text, "strong" if is_title else role)])
        return lines


def _warning(text: str) -> Paragraph:
    return Paragraph(f"Warning: {text}", "warning")
