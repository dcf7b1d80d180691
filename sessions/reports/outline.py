"""What a readable report says, in blocks that each format sets in its own way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from domain.models.catalogue import find_model
from domain.plots import Bars, Plot
from domain.printing import counted
from domain.result import Result, Table
from sessions import wording
from sessions.document.session import Calculation, Session
from sessions.evaluation.assessment import NEWER_METHOD, Assessment
from sessions.evaluation.requirements import Status
from sessions.reports.table_cells import is_numeric, row_texts

MOST_ROWS = 120


@dataclass(frozen=True)
class Heading:
    text: str
    level: int


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: str = ""  # "answer", "good", "warning" or "aside"


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class TextTable:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()  # the columns to set flush right


Block = Heading | Paragraph | Code | TextTable | Plot | Bars


def outline(session: Session, assessments: Sequence[Assessment]) -> Iterator[Block]:
    yield Heading(session.title or "Reliability assessment", 1)
    if session.notes:
        yield Paragraph(session.notes)
    if assessments:
        rows = [(a.calculation.name, _brief(a), _status(a)) for a in assessments]
        yield TextTable(("Calculation", "Result", "Status"), rows)
    if session.variables:
        yield Heading("Variables", 2)
        yield TextTable(("Name", "Value"), list(session.variables.items()))
    for assessment in assessments:
        yield from _calculation(session, assessment)
    for data_set in session.data_sets:
        yield Heading(f"Data: {data_set.name}", 2)
        source = f" Read from {data_set.source}." if data_set.source else ""
        yield Paragraph(f"{data_set.describe()}.{source}")
        if data_set.notes:
            yield Paragraph(data_set.notes, "aside")


def _brief(assessment: Assessment) -> str:
    """The first result and its kind of range, or why there is none."""
    if assessment.result:
        first = assessment.result.headlines[0]
        kind = wording.range_name(first)
        return f"{first.label}: {wording.with_unit(first)}{kind and f', {kind}'}"
    return f"no result: {assessment.outcome.errors[0]}"


def _status(assessment: Assessment) -> str:
    """What a reviewer must not miss, in a few words."""
    verdict, result = assessment.verdict, assessment.result
    warnings = len(result.warnings) if result else 0
    marks = (
        f"requirement {verdict.status}" if verdict else "",
        "differs from saved" if assessment.differences else "",
        counted(warnings, "warning") if warnings else "",
    )
    return ", ".join(filter(None, marks))


def findings(assessment: Assessment) -> Iterator[Paragraph]:
    for error in assessment.outcome.errors:
        yield Paragraph(f"No result: {error}", "warning")
    if verdict := assessment.verdict:
        text = (
            f"Requirement {assessment.calculation.requirement}: {verdict.status}; {verdict.reason}."
        )
        yield Paragraph(text, "good" if verdict.status is Status.MET else "warning")
    for difference in assessment.differences:
        yield Paragraph(f"Differs from the saved result: {difference}.", "warning")
    for difference in assessment.revised:
        yield Paragraph(f"This was {NEWER_METHOD}: {difference}.", "aside")


def answer(result: Result, as_centre: bool = False) -> Iterator[Block]:
    if result.summary:
        yield Paragraph("\n".join(result.summary), "answer")
    values = filter(wording.is_shown, result.values)
    rows = [(v.label, v.name, wording.with_unit(v, as_centre), wording.promise(v)) for v in values]
    yield TextTable(("Figure", "Name", "Value", "Kind of range"), rows)
    for warning in result.warnings:
        yield Paragraph(f"Warning: {warning}", "warning")


def details(result: Result) -> Iterator[Block]:
    for table in result.tables:
        yield Heading(table.title, 3)
        yield grid(table)
        if len(table.rows) > MOST_ROWS:
            more = len(table.rows) - MOST_ROWS
            yield Paragraph(f"{more} more rows are in the CSV and JSON forms.", "aside")
    for note in result.notes:
        yield Paragraph(f"Note: {note}", "aside")


def grid(table: Table) -> TextTable:
    rows = [row_texts(table, row) for row in range(min(len(table.rows), MOST_ROWS))]
    numeric = [i for i in range(len(table.columns)) if is_numeric(table, i)]
    return TextTable([column.label for column in table.columns], rows, numeric)


def _calculation(session: Session, assessment: Assessment) -> Iterator[Block]:
    calculation, result = assessment.calculation, assessment.result
    yield Heading(calculation.name, 2)
    if calculation.notes:
        yield Paragraph(calculation.notes)
    yield from findings(assessment)
    if result:
        yield from answer(result)
        yield from result.plots
    yield from _method(session, calculation)
    if result:
        yield from details(result)


def _method(session: Session, calculation: Calculation) -> Iterator[Block]:
    model = find_model(calculation.model)
    if model is None:
        return
    yield Heading(f"Model and inputs: {model.title}", 3)
    yield Code(model.formula)
    rows = []
    if data_set := session.data_set(calculation.data):
        rows.append(("data", data_set.name, data_set.describe()))
    for spec in model.inputs_for(calculation.inputs):
        default = f"{spec.default} (default)" if spec.default else ""
        if text := calculation.inputs.get(spec.name) or default:
            rows.append((spec.name, text, spec.meaning))
    yield TextTable(("Input", "As typed", "Meaning"), rows)
    yield Paragraph("Assumptions: " + " ".join(model.assumptions), "aside")
