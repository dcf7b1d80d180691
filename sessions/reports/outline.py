"""One calculation in blocks: its verdict, its answer, its figures and its tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from domain.catalogue import find_model
from domain.core.errors import InputError
from domain.core.result import Result, Table
from domain.core.value import Value
from domain.presenting.figure_text import bare_promise, figure_text, is_shown, promise
from domain.presenting.grammar import joined, with_full_stop
from domain.presenting.numbers import counted, likelihood
from sessions.evaluation.assessment import NEWER_METHOD, Assessment, Difference
from sessions.evaluation.comparisons import first_value, in_words
from sessions.evaluation.verdict import SIGNS, Status, Verdict
from sessions.evaluation.verdict_words import limit_words
from sessions.reports.blocks import Block, Heading, News, Paragraph, TextTable
from sessions.reports.table_cells import MARKED, TableCells

MOST_ROWS = 120
NEWS: dict[Status, News] = {
    Status.MET: "good",
    Status.UNDECIDED: "unsure",
    Status.NOT_MET: "bad",
    Status.INVALID: "bad",
}


def requirement_words(assessment: Assessment) -> str:
    calculation = assessment.calculation
    return in_words(calculation.requirement, find_model(calculation.model), assessment.result)


def verdict_title(assessment: Assessment, verdict: Verdict) -> str:
    """The words are quoted, or one that is not met would read as a fact."""
    return f'Requirement {verdict.status}: "{requirement_words(assessment)}".'


def limit_table(assessment: Assessment) -> Iterator[TextTable]:
    """Each of several conditions, with its figure, its chance and its verdict."""
    result, verdict = assessment.result, assessment.verdict
    if not (result and verdict and verdict.is_joint):
        return
    rows = []
    for limit in verdict.limits:
        words = limit_words(assessment, limit)
        value = first_value(limit.conditions, result)
        chance = "" if limit.chance is None else likelihood(limit.chance)
        figure = figure_text(value, joiner="to").with_unit
        if limit.status is not Status.MET and value.cross_checks:
            worst = max(value.cross_checks, key=lambda check: (check.ends or (0, 0))[1])
            figure += f"; {worst.label}: {figure_text(worst, joiner='to').with_unit}"
        rows.append((words, figure, chance, f"{SIGNS[limit.status]} {limit.status}"))
    yield TextTable(("Limit", "Figure", "Chance", "Verdict"), rows, numeric=[2])


def findings(assessment: Assessment) -> Iterator[Paragraph]:
    """All that makes it pass or fail, each on one line."""
    verdict = assessment.verdict
    if verdict:
        text = f"{verdict_title(assessment, verdict)} {with_full_stop(verdict.reason)}"
        yield Paragraph(text, NEWS[verdict.status])
    yield from faults(assessment)
    yield from revisions(assessment)


def faults(assessment: Assessment) -> Iterator[Paragraph]:
    """What fails it, whatever its requirement says."""
    for error in assessment.outcome.errors:
        yield Paragraph(with_full_stop(f"No result: {_by_label(error, assessment)}"), "bad")
    for difference in assessment.differences:
        text = f"Differs from the saved result: {_labelled(difference, assessment)}."
        yield Paragraph(text, "bad")


def revisions(assessment: Assessment) -> Iterator[Paragraph]:
    if assessment.revised:
        changes = "; ".join(_labelled(difference, assessment) for difference in assessment.revised)
        yield Paragraph(f"This was {NEWER_METHOD}: {changes}.", "aside")


def answer(result: Result, as_centre: bool = False) -> Iterator[Block]:
    if result.summary:
        yield Paragraph("\n".join((*result.summary, *result.news_of_tables)), "answer")
    for warning in result.warnings:
        yield Paragraph(f"Warning: {warning}", "warning")
    yield figure_table(list(filter(is_shown, result.values)), as_centre=as_centre)


def figure_table(
    values: Sequence[Value], named: bool = False, as_centre: bool = False
) -> TextTable:
    """What most of the ranges promise is said once, in the head. `named` adds the typed names."""
    promises = Counter(bare_promise(value) for value in values if _has_range(value))
    usual = max(promises, key=lambda text: promises[text], default="")
    headers = ["Figure", "Value"]
    if usual:
        headers = ["Figure", f"Value (ranges: {usual})"]
    if named:
        headers.append("Name")
    rows: list[tuple[str, ...]] = []
    for value in values:
        is_usual = _has_range(value) and bare_promise(value) == usual
        own = value.remark if is_usual else promise(value)
        text = joined(figure_text(value, as_centre).with_unit, own, by=", ")
        if named:
            rows.append((value.label, text, value.name))
        else:
            rows.append((value.label, text))
    return TextTable(tuple(headers), rows)


def table_blocks(table: Table, level: int, most: int, rest: str) -> Iterator[Block]:
    """Up to `most` rows, the chosen one among them. `rest` says where the others are."""
    marked = table.listing.marked if table.listing else ()
    table = table.shown
    cells = TableCells(table)
    shown = list(range(min(len(table.rows), most)))
    if table.chosen is not None and table.chosen not in shown and shown:
        shown[-1] = table.chosen
    yield Heading(table.title, level)
    if table.note and not table.listing:
        yield Paragraph(table.note, "aside")
    numeric = [column for column, is_numeric in enumerate(cells.numeric) if is_numeric]
    chosen = shown.index(table.chosen) if table.chosen in shown else None
    rows = [cells.row(row) for row in shown]
    for place, row in enumerate(shown):
        if row in marked:
            rows[place][0] += f" {MARKED}"
    yield TextTable(cells.headers, rows, numeric, chosen)
    hidden = len(table.rows) - len(shown)
    below = [table.note] if table.listing else []  # a list's note is the key to its columns
    if hidden and rest:
        below.append(f"{counted(hidden, 'more row')}: {rest}.")
    if any(below):
        yield Paragraph(joined(*below), "aside")


def _has_range(value: Value) -> bool:
    """One of ours: a publication's figure says so itself."""
    return value.low is not None and value.low != value.high and not value.published


def _by_label(error: InputError, assessment: Assessment) -> str:
    model = find_model(assessment.calculation.model)
    label = error.field
    if model:
        for spec in model.inputs_for(assessment.calculation.inputs):
            if spec.name == error.field:
                label = spec.label
                break
    return str(InputError(error.reason, label, error.column))


def _labelled(difference: Difference, assessment: Assessment) -> str:
    result = assessment.result
    if result and difference.name in result:
        difference = replace(difference, name=result[difference.name].label)
    return str(difference)
