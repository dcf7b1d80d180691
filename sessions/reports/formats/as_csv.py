"""CSV for a spreadsheet: one row for each input, figure, table cell and remark."""

import csv
import io
import math
from collections.abc import Iterator, Sequence

from domain.catalogue import find_model
from domain.core.result import Cell
from domain.presenting.figure_text import is_shown, promise
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.outline import findings
from sessions.safe_text import inert

_HEADER = (
    "calculation",
    "model",
    "section",
    "name",
    "value",
    "low",
    "high",
    "unit",
    "range",
    "row",
)
_FORMULA_STARTS = tuple("=+-@＝＋－＠")

Row = tuple[Cell, ...]


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    about = {"title": session.title, "notes": session.notes, "time_unit": session.time_unit}
    rows: list[Row] = [("", "", "session", *entry) for entry in about.items() if entry[1]]
    rows += [("", "", "variable", *entry) for entry in session.variables.items()]
    rows += [("", "", "data", d.name, d.describe()) for d in session.data_sets]
    for assessment in assessments:
        calculation = assessment.calculation
        rows += [(calculation.name, calculation.model, *row) for row in _rows(assessment)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_HEADER)
    for row in rows:
        padding = [""] * (len(_HEADER) - len(row))
        writer.writerow([*map(_safe, row), *padding])
    return text.getvalue()


def _rows(assessment: Assessment) -> Iterator[Row]:
    calculation = assessment.calculation
    result = assessment.result
    model = find_model(calculation.model)
    formula = model.formula if model else ""
    about = {"notes": calculation.notes, "formula": formula, "data": calculation.data}
    yield from (("about", *entry) for entry in about.items() if entry[1])
    yield from (("input", *entry) for entry in calculation.inputs.items())
    yield from (("finding", "", finding.text) for finding in findings(assessment))
    if result is None:
        return
    for v in filter(is_shown, result.values):
        yield "result", v.name, v.text or v.value, v.low, v.high, v.unit, promise(v)
    yield from (("summary", "", text) for text in result.summary)
    yield from (("warning", "", text) for text in result.warnings)
    yield from (("note", "", text) for text in result.notes)
    for table in result.tables:
        for row, record in enumerate(table.records(), 1):
            for key, cell in record.items():
                yield f"table {table.name}", key, cell, "", "", "", "", row


def _safe(cell: Cell) -> Cell:
    """A spreadsheet runs text that starts like a formula, unless a quote comes first."""
    if isinstance(cell, float) and math.isnan(cell):
        return ""
    if isinstance(cell, float) and math.isinf(cell):
        return "unbounded"
    if not isinstance(cell, str):
        return cell
    text = inert(cell)
    if text.lstrip().startswith(_FORMULA_STARTS):
        return f"'{text}"
    return text
