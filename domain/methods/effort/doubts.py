"""What puts a fit of effort in doubt, and what it took for granted."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from domain.core.digits import number
from domain.core.value import Doubt
from domain.methods.effort.analysis import EffortStudy
from domain.methods.effort.effects import EffortEffect, Finding
from domain.methods.effort.selection import candidates
from domain.presenting.grammar import listed
from domain.presenting.numbers import counted

_LEAST_FAILURES = 10
_TOGETHER = 0.9  # a correlation
_MOST_SCATTER = 4.0
_MARGIN = 0.5  # of a column's span: how far past it a plan may go
_USE_OUTLOOK = "Set the requirement on Outlook, which needs no effort."


class EffortCaution(NamedTuple):
    warning: str
    doubt: Doubt | None = None
    of_the_plan: bool = False  # the doubt touches the forecast alone


def cautions(study: EffortStudy, effects: list[EffortEffect]) -> list[EffortCaution]:
    """The gravest first."""
    return [*_of_the_fit(study), *_of_the_plan(study), *_of_the_columns(study, effects)]


def notes(study: EffortStudy) -> Iterator[str]:
    log, plan, used = study.log, study.plan, study.best.columns
    usual = [f"{log.names[c]} {number(plan.efforts[0, c], 3)}" for c in used if c not in plan.given]
    if usual:
        yield f"The usual effort is the mean of the log's last third: {listed(usual)} a period."
    if study.told is None and (totals := list(filter(log.is_running_total, range(len(log.names))))):
        yield f"Left out, as running totals of other columns: {listed(log.named(totals))}."
    widths = np.diff(study.data.ends, prepend=0.0)
    if widths.max() > 1.5 * widths.min():
        yield "The periods differ in length. The fit knows only the effort in each."


def _of_the_fit(study: EffortStudy) -> Iterator[EffortCaution]:
    best, log = study.best, study.log
    if log.periods < 2 * best.parameters + 2 or log.found < _LEAST_FAILURES:
        size = f"{counted(study.data.failures, 'failure')} in {log.periods} periods"
        yield EffortCaution(
            f"The log is too short to trust this. With {size}, effort can fit by luck.",
            Doubt("too-few", f"{size} are too few for this fit", _USE_OUTLOOK, True),
        )
    if best.scatter > _MOST_SCATTER:
        yield EffortCaution(
            "Effort explains these counts poorly. They scatter about the fit "
            f"{number(best.scatter**0.5, 2)} times as widely as chance would.",
            Doubt("poor-fit", "effort explains these counts poorly", _USE_OUTLOOK, True),
        )


def _of_the_plan(study: EffortStudy) -> Iterator[EffortCaution]:
    log, plan, best = study.log, study.plan, study.best
    for column in sorted({*best.columns, *plan.given}):
        name, seen, planned = log.names[column], log.efforts[:, column], plan.efforts[:, column]
        low, high, room = seen.min(), seen.max(), _MARGIN * np.ptp(seen)
        if planned.min() < low - room or planned.max() > high + room:
            text = f"plan's {name} is far from anything in the log"
            remedy = f"Keep it near {number(low)} to {number(high)} a period."
            doubt = Doubt("beyond-the-log", f"the {text}", remedy)
            yield EffortCaution(f"The {text}. {remedy}", doubt, of_the_plan=True)
        elif best.coefficients[column + 1] < 0 and planned.max() > high:
            text = f"the fit has more {name} find fewer defects"
            doubt = Doubt("backward-effort", text, "Leave that column out of Effort columns.")
            yield EffortCaution(f"The forecast may be too low: {text}.", doubt, of_the_plan=True)
    if idle := [column for column in plan.given if column not in best.columns]:
        yield EffortCaution(
            f"The estimate takes no account of {listed(log.named(idle))} in the plan. To make it, "
            "name that in Effort columns."
        )


def _of_the_columns(study: EffortStudy, effects: list[EffortEffect]) -> Iterator[EffortCaution]:
    log, used = study.log, study.best.columns
    for column in (column for column in study.told or () if column not in used):
        why = "follows from the others" if log.are_separable((column,)) else "never changes"
        yield EffortCaution(f"{log.names[column]} was left out: it {why}.")
    if together := _moving_together(study):
        yield EffortCaution(
            f"{listed(log.named(together))} move together. The log cannot tell which of them "
            "finds the defects, so keep them in step in a plan."
        )
    for effect in effects:
        if effect.finding is Finding.FEWER:
            yield EffortCaution(
                f"More {effect.name} goes with fewer finds. That is more likely a sign of when it "
                "was done than of what it does."
            )
        if log.only_rises(effect.column):
            yield EffortCaution(
                f"{effect.name} never falls. If it is a running total, give each period's own."
            )


def _moving_together(study: EffortStudy) -> list[int]:
    """Columns of the fit, and those that could stand in for them."""
    log, used = study.log, study.best.columns
    pairs = combinations(candidates(log) if study.told is None else used, 2)
    close = (p for p in pairs if abs(log.correlations[p]) > _TOGETHER and set(p) & set(used))
    together = sorted({column for pair in close for column in pair})
    return together or (list(used) if log.independence(used) < 1 - _TOGETHER else [])
