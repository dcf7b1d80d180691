"""A list whose rows are each calculated and judged on their own, as the board of releases is."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from domain.core.result import Cell, Column, Result, Table
from domain.presenting.grammar import joined
from domain.presenting.numbers import likelihood, with_range
from domain.presenting.tables import titled
from sessions.document.edits import with_inputs
from sessions.document.session import Calculation
from sessions.evaluation.evaluator import Evaluator
from sessions.evaluation.outcome import Outcome
from sessions.evaluation.verdict import SIGNS, Status, Verdict


def has_rows_to_judge(outcome: Outcome) -> bool:
    tables = outcome.result.tables if outcome.result else ()
    return any(table.listing and table.listing.judged_rows for table in tables)


def with_rows_judged(evaluator: Evaluator, calculation: Calculation, outcome: Outcome) -> Outcome:
    if not (outcome.result and has_rows_to_judge(outcome)):
        return outcome

    def answer(inputs: Mapping[str, str]) -> tuple[Result | None, Verdict | None]:
        evaluator.progress(0.75, "Going through the releases")
        # Each has the calculation's name, so none may be taken for it afterwards.
        apart = Evaluator(evaluator.session, evaluator.cache.copy(), evaluator.progress)
        asked = with_inputs(calculation, inputs)
        found = apart.outcome(asked)
        return found.result, apart.verdict(asked, found, advise=False)

    is_judged = bool(calculation.requirement.strip())
    tables = tuple(_filled(table, answer, is_judged) for table in outcome.result.tables)
    return replace(outcome, result=replace(outcome.result, tables=tables))


def _filled(
    table: Table,
    answer: Callable[[Mapping[str, str]], tuple[Result | None, Verdict | None]],
    is_judged: bool,
) -> Table:
    listing = table.listing
    if not (listing and listing.judged_rows):
        return table
    name, for_programs, for_people = listing.added_value, [], []
    for index, row in enumerate(table.rows):
        result, verdict = None, None
        if index in listing.judged_rows:
            result, verdict = answer(listing.leads_to[index])
            if listing.added_value_inputs:
                result, _ = answer({**listing.leads_to[index], **listing.added_value_inputs})
        figures, expected = _figures(result, name)
        status, chance = (verdict.status.value, verdict.chance) if verdict else (None, None)
        for_programs.append((*row, *figures, status, chance))
        for_people.append((*row, expected, *[_in_brief(verdict)] * is_judged))
    keys = (name, f"{name}_low", f"{name}_high", "verdict", "chance")
    added = [Column(name, "Expected", is_range=True), *[Column("verdict", "Verdict")] * is_judged]
    shown = replace(table, columns=(*table.columns, *added), rows=tuple(for_people))
    columns = (*table.columns, *titled(*keys))
    return replace(table, columns=columns, rows=tuple(for_programs), for_people=shown)


def _figures(result: Result | None, name: str) -> tuple[tuple[Cell, ...], Cell]:
    """The value with its ends, and the same as one cell."""
    value = result[name] if result else None
    if value is None or value.value is None or value.ends is None:
        return (None, None, None), None
    return (value.value, *value.ends), with_range(value.value, *value.ends)


def _in_brief(verdict: Verdict | None) -> Cell:
    if verdict is None:
        return None
    if verdict.doubts and verdict.status is Status.UNDECIDED:
        return "? in doubt"
    if verdict.status is Status.UNDECIDED and verdict.chance is not None:
        return joined(SIGNS[verdict.status], likelihood(verdict.chance))
    return joined(SIGNS[verdict.status], verdict.status)
