"""What puts a fit of effort in doubt, and what it took for granted."""

from collections.abc import Iterator

import numpy as np

from domain.core.digits import number
from domain.core.value import Doubt
from domain.methods.effort.analysis import Analysis
from domain.methods.effort.effects import Finding
from domain.presenting.doubts import Caution
from domain.presenting.grammar import listed
from domain.presenting.numbers import counted

_LEAST_FAILURES = 10
_MOST_SCATTER = 4.0
_MARGIN = 0.5  # of a column's span: how far past it a plan may go
_USE_OUTLOOK = "Set the requirement on Outlook, which needs no effort."


def of_the_fit(analysis: Analysis) -> Iterator[Caution]:
    best, log = analysis.best, analysis.log
    if log.periods < 2 * best.parameters + 2 or log.found < _LEAST_FAILURES:
        size = f"{counted(analysis.data.failures, 'failure')} in {log.periods} periods"
        yield Caution(
            f"The log is too short to trust this. With {size}, effort can fit by luck.",
            Doubt("too-few", f"{size} are too few for this fit", _USE_OUTLOOK, spares_record=True),
        )
    if best.scatter > _MOST_SCATTER:
        yield Caution(
            "Effort explains these counts poorly. They scatter about the fit "
            f"{number(best.scatter**0.5, 2)} times as widely as chance would.",
            Doubt(
                "poor-fit", "effort explains these counts poorly", _USE_OUTLOOK, spares_record=True
            ),
        )


def of_the_plan(analysis: Analysis) -> Iterator[Caution]:
    """Their doubts touch the forecast alone."""
    log, plan, best = analysis.log, analysis.plan, analysis.best
    for column in sorted({*best.columns, *plan.given}):
        name, seen, planned = log.names[column], log.efforts[:, column], plan.efforts[:, column]
        low, high, room = seen.min(), seen.max(), _MARGIN * np.ptp(seen)
        if planned.min() < low - room or planned.max() > high + room:
            text = f"the plan's {name} is far from anything in the log"
            remedy = f"Keep it near {number(low)} to {number(high)} a period."
            yield Caution.of(Doubt("beyond-the-log", text, remedy))
        elif best.coefficients[column + 1] < 0 and planned.max() > high:
            text = f"the fit has more {name} find fewer defects"
            doubt = Doubt("backward-effort", text, "Leave that column out of Effort columns.")
            yield Caution(f"The forecast may be too low: {text}.", doubt)
    idle = [column for column in plan.given if column not in best.columns]
    if idle:
        yield Caution(
            f"The estimate takes no account of {listed(log.named(idle))} in the plan. To make it, "
            "name that in Effort columns."
        )


def column_warnings(analysis: Analysis) -> Iterator[str]:
    log = analysis.log
    for column in analysis.named or ():
        if column not in analysis.best.columns:
            why = "follows from the others" if log.are_separable((column,)) else "never changes"
            yield f"{log.names[column]} was left out: it {why}."
    if collinear := analysis.collinear_columns():
        yield (
            f"{listed(log.named(collinear))} move together. The log cannot tell which of them "
            "finds the defects, so keep them in step in a plan."
        )
    for effect in analysis.effects:
        if effect.finding is Finding.FEWER:
            yield (
                f"More {effect.name} goes with fewer finds. That is more likely a sign of when it "
                "was done than of what it does."
            )
        if log.only_rises(effect.column):
            yield f"{effect.name} never falls. If it is a running total, give each period's own."


def notes(analysis: Analysis) -> Iterator[str]:
    log, plan, used = analysis.log, analysis.plan, analysis.best.columns
    usual = [f"{log.names[c]} {number(plan.efforts[0, c], 3)}" for c in used if c not in plan.given]
    if usual:
        yield f"The usual effort is the mean of the log's last third: {listed(usual)} a period."
    totals = [column for column in range(len(log.names)) if log.is_running_total(column)]
    if totals and analysis.named is None:
        yield f"Left out, as running totals of other columns: {listed(log.named(totals))}."
    widths = np.diff(analysis.data.ends, prepend=0.0)
    if widths.max() > 1.5 * widths.min():
        yield "The periods differ in length. The fit knows only the effort in each."
