"""The effect of each effort, the periods, the plan, and the models that were tried."""

import numpy as np

from domain.core.result import Cell, Column, Table
from domain.methods.effort.analysis import Analysis
from domain.methods.effort.fits import EffortFit
from domain.methods.effort.selection import candidates
from domain.presenting.numbers import sure
from domain.presenting.tables import HIGH, LOW

_MOST_MODELS = 30
_MOST_PERIODS = 500


def column_names(fit: EffortFit) -> str:
    """As they are typed."""
    return "; ".join(fit.log.named(fit.columns)) or "none"


def effects(analysis: Analysis) -> Table:
    columns = (
        Column("effort", "Effort"),
        Column("finding", "Finding"),
        Column("step", "More of it"),
        Column("percent", "Finds % more"),
        LOW,
        HIGH,
    )
    rows: list[tuple[Cell, ...]] = [
        (e.name, e.finding.value, e.step, *e.gain) for e in analysis.effects
    ]
    tried = candidates(analysis.log) if analysis.named is None else ()
    for column, name in enumerate(analysis.log.names):
        if column not in analysis.best.columns:
            finding = "adds nothing" if column in tried else "not used"
            rows.append((name, finding, None, None, None, None))
    note = (
        "How much more an average period finds with so much more of one effort, and the same of "
        f"the others. Low and high are {sure(analysis.level)}."
    )
    return Table("effects", "What finds defects", columns, tuple(rows), note=note)


def coefficients(analysis: Analysis) -> Table:
    columns = (
        Column("effort", "Effort"),
        Column("coefficient", "Coefficient"),
        LOW,
        HIGH,
    )
    rows = tuple((e.name, *e.coefficient) for e in sorted(analysis.effects, key=lambda e: e.column))
    scale = "log" if analysis.best.at_limit else analysis.best.link
    note = f"β for one unit of each effort, on the {scale} scale."
    return Table("coefficients", "Coefficients", columns, rows, note=note)


def plan(analysis: Analysis) -> Table:
    shown = sorted({*analysis.best.columns, *analysis.plan.given})
    efforts = (Column(f"effort_{c + 1}", analysis.log.names[c]) for c in shown)
    columns = Column("period", "Period"), *efforts, Column("expected", "Expected")
    amounts = np.column_stack([analysis.plan.efforts[:, shown], analysis.expected]).tolist()
    rows = tuple((period, *row) for period, row in enumerate(amounts, analysis.log.periods + 1))
    return Table("plan", "The plan", columns, rows)


def periods(analysis: Analysis) -> Table:
    columns = (
        Column("period", "Period"),
        Column("found", "Found"),
        Column("expected", "Expected"),
        Column("at_average_effort", "At average effort"),
    )
    figures = (
        analysis.data.counts,
        analysis.best.expected().tolist(),
        analysis.best.at_average_effort().tolist(),
    )
    rows = tuple(zip(range(1, analysis.log.periods + 1), *figures, strict=True))[-_MOST_PERIODS:]
    note = (
        "A period that would have found far more at average effort was quiet for lack of testing."
    )
    return Table("periods", "Quiet or untested periods", columns, rows, note=note)


def models(analysis: Analysis) -> Table:
    columns = (
        Column("covariates", "Effort columns"),
        Column("link", "Link"),
        Column("log_likelihood", "Log-likelihood"),
        Column("aic", "AIC"),
        Column("total", "Total"),
    )
    rows = tuple(
        (column_names(f), f.link, f.log_likelihood, f.aic, f.total)
        for f in analysis.ranked[:_MOST_MODELS]
    )
    note = "The lowest AIC wins: it weighs the fit against the number of columns."
    return Table("models", "Models tried", columns, rows, 0, note)
