"""Take the reading that most speaks for. If several are level, ask."""

from sessions.importing.job import Job, listed
from sessions.importing.options import SHAPES
from sessions.importing.reading import Ambiguous, NotALog, ReadError
from sessions.importing.remarks import Advice, Remark
from sessions.importing.shapes.candidates.candidate import Candidate, Support
from sessions.importing.shapes.candidates.count_columns import is_part
from sessions.importing.shapes.candidates.counted import named_counts, unnamed_counts
from sessions.importing.shapes.candidates.layouts import pysrat, results, stages
from sessions.importing.shapes.candidates.nameless import by_numbers_alone
from sessions.importing.shapes.candidates.one_each import one_failure_a_row, only_periods
from sessions.importing.shapes.candidates.survey import COUNT_SHAPES, Survey
from sessions.importing.shapes.plan import NO_COLUMN, ColumnPlan
from sessions.importing.tables.table import FileTable

# Each with the most support that it can give, so that those that cannot win are not asked.
_PROPOSERS = (
    (Support.LAYOUT, pysrat),
    (Support.LAYOUT, stages),
    (Support.LAYOUT, results),
    (Support.COUNT, named_counts),
    (Support.TIME, unnamed_counts),
    (Support.TIME, one_failure_a_row),
    (Support.CELLS, by_numbers_alone),
)


def choose(table: FileTable, job: Job) -> ColumnPlan:
    survey = Survey(table, job.options)
    best = best_candidates(survey)
    if not best:
        raise _no_reading(survey)
    if len(best) > 1:
        raise _question(best)
    if best[0].doubt:
        job.warn(best[0].doubt, best[0].instead)
    return best[0].plan


def best_candidates(survey: Survey) -> list[Candidate]:
    found: dict[ColumnPlan, Candidate] = {}
    top = Support.CELLS
    for most, propose in _PROPOSERS:
        for candidate in propose(survey) if most >= top else ():
            found.setdefault(candidate.plan, candidate)
            top = max(top, candidate.support)
    return [candidate for candidate in found.values() if candidate.support == top]


def _question(level: list[Candidate]) -> Ambiguous:
    """About one option that tells them apart. Trying each answer finds out if more is needed."""
    plans = [candidate.plan for candidate in level]
    counts = list(dict.fromkeys(p.count.name if p.count else NO_COLUMN for p in plans))
    shapes = list(dict.fromkeys(plan.shape for plan in plans))
    times = list(dict.fromkeys(plan.time for plan in plans))
    one_time = len(times) == 1 and level[0].support is not Support.LAYOUT
    if len(counts) > 1 and (one_time or len(shapes) == 1 or level[0].support is Support.TIME):
        counts.sort(key=NO_COLUMN.__eq__)
        choices = [(name, "each row is one failure" * (name == NO_COLUMN)) for name in counts]
        return Ambiguous(_COUNT_QUESTIONS[NO_COLUMN in counts], "count_column", choices)
    only_time = len(counts) == 1 and plans[0].count and len(times) > 1 and None not in times
    if len(shapes) > 1 and not only_time:
        values = {plan.count or plan.time for plan in plans}
        what = f"does {values.pop()}" if len(values) == 1 else "do the rows"
        choices = [(shape, SHAPES[shape]) for shape in shapes]
        return Ambiguous(f"What {what} hold? It is ambiguous.", "shape", choices)
    option, what, columns = "time_column", "the time", times
    if len(times) == 1:
        option, what, columns = "tests_column", "the number of tests", [p.tests for p in plans]
    question = f"Which column holds {what}? More than one could."
    return Ambiguous(question, option, [(column.name, "") for column in columns if column])


_COUNT_QUESTIONS = (
    "Which column holds the failures? More than one could.",
    "Is each row one failure, or does a column count them? It is ambiguous.",
)


def _no_reading(survey: Survey) -> ReadError:
    if survey.shape in COUNT_SHAPES and not survey.lists_issues:
        return ReadError(
            "no column holds counts" + " beside the lengths" * (survey.shape == "lengths")
        )
    if periods := [p for p in survey.all if p.sample and only_periods(p)]:
        reason = f"{periods[0].column} holds periods, but no column counts their failures"
        return ReadError(Remark(reason, advice=[Advice("shape", "times", meaning=SHAPES["times"])]))
    if survey.dated:
        names = listed([p.column.name for p in survey.dated])
        # The day of a fix is some guide to the day of a failure. That of the last edit is none.
        fixes = [p for p in survey.dated if p.heading.has("closed", "resolved")]
        advice = [Advice("time_column", p.column.name, meaning="dates of fixes") for p in fixes]
        reason = f"there is no creation date: the only dates are in {names}. Export that date too"
        return NotALog(Remark(reason, advice=advice, lead="Or try"))
    names, count = listed([p.column.name for p in survey.all]), len(survey.all)
    reason = f"it has {count} columns, and none holds" if count > 1 else "no column holds"
    numeric = [p for p in survey.all if p.whole and is_part(p)]
    advice = [Advice("count_column", p.column.name) for p in numeric if not p.numbers_rows]
    reason += f" a date, a time or a count of failures; no log was found in {names}"
    return NotALog(Remark(reason, advice=advice))
