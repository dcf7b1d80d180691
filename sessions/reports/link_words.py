"""Links such as `Size.volume` in the names on screen: `[Size: Volume]`."""

import re
from collections.abc import Sequence
from dataclasses import replace

from domain.core.plots import Bars, Plot
from domain.core.result import Result, Table
from domain.intervals.expressions.parser import link
from sessions.evaluation.assessment import Assessment

_LINK = re.compile(r'(?:"(?:[^"]|"")*"|\b\w+)\.\w+')


class LinkWords:
    def __init__(self, assessments: Sequence[Assessment]) -> None:
        self._words = {
            link(a.calculation.name, value.name): f"[{a.calculation.name}: {value.label}]"
            for a in assessments
            for value in (a.result.values if a.result else ())
        }

    def in_text(self, text: str) -> str:
        return _LINK.sub(lambda match: self._words.get(match[0], match[0]), text)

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
        # A title must fit a tab, so a link in it may have been cut short.
        title = plot.title if x_label == plot.x_label else f"By {x_label}"
        return replace(plot, title=title, x_label=x_label)
