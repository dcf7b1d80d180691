"""The effect of each effort, the periods, the plan, and the models that were tried."""

from collections.abc import Iterator

import numpy as np

from domain.core.result import Cell, Column, Table
from domain.methods.effort.analysis import EffortStudy
from domain.methods.effort.effects import EffortEffect
from domain.methods.effort.selection import candidates
from domain.numerics.arrays import Floats
from domain.presenting.numbers import percent

_MOST_MODELS = 30
_MOST_PERIODS = 500


def tables(study: EffortStudy, effects: list[EffortEffect]) -> Iterator[Table]:
    yield _effects(study, effects)
    yield _plan(study)
    yield _periods(study)
    yield _models(study)
    if effects:
        yield _coefficients(study, effects)


def at_average_effort(study: EffortStudy) -> Floats:
    """What each period would have found, with the defects that were left by then."""
    best, log = study.best, study.log
    own = np.maximum(best.chance(log.efforts), 1e-300)
    return np.asarray(best.expected() / own * best.chance(log.means[None, :]))


def _effects(study: EffortStudy, effects: list[EffortEffect]) -> Table:
    columns = (
        Column("effort", "Effort"),
        Column("finding", "Finding"),
        Column("step", "More of it"),
        Column("percent", "Finds % more"),
        Column("low", "Low", "down"),
        Column("high", "High", "up"),
    )
    rows: list[tuple[Cell, ...]] = [(e.name, e.finding.value, e.step, *e.gain) for e in effects]
    tried = candidates(study.log) if study.told is None else ()
    rows += [
        (name, "adds nothing" if column in tried else "not used", None, None, None, None)
        for column, name in enumerate(study.log.names)
        if column not in study.best.columns
    ]
    note = (
        "How much more an average period finds with so much more of one effort, and the same of "
        f"the others. Low and high are {percent(study.level)} sure."
    )
    return Table("effects", "What finds defects", columns, tuple(rows), note=note)


def _coefficients(study: EffortStudy, effects: list[EffortEffect]) -> Table:
    columns = (
        Column("effort", "Effort"),
        Column("coefficient", "Coefficient"),
        Column("low", "Low", "down"),
        Column("high", "High", "up"),
    )
    rows = tuple((e.name, *e.coefficient) for e in sorted(effects, key=lambda e: e.column))
    scale = "log" if study.best.at_limit else study.best.link
    note = f"β for one unit of each effort, on the {scale} scale."
    return Table("coefficients", "Coefficients", columns, rows, note=note)


def _plan(study: EffortStudy) -> Table:
    shown = sorted({*study.best.columns, *study.plan.given})
    efforts = (Column(f"effort_{c + 1}", study.log.names[c]) for c in shown)
    columns = Column("period", "Period"), *efforts, Column("expected", "Expected")
    amounts = np.column_stack([study.plan.efforts[:, shown], study.expected]).tolist()
    rows = tuple((period, *row) for period, row in enumerate(amounts, study.log.periods + 1))
    return Table("plan", "The plan", columns, rows)


def _periods(study: EffortStudy) -> Table:
    columns = (
        Column("period", "Period"),
        Column("found", "Found"),
        Column("expected", "Expected"),
        Column("at_average_effort", "At average effort"),
    )
    figures = study.data.counts, study.best.expected().tolist(), at_average_effort(study).tolist()
    rows = tuple(zip(range(1, study.log.periods + 1), *figures, strict=True))[-_MOST_PERIODS:]
    note = (
        "A period that would have found far more at average effort was quiet for lack of testing."
    )
    return Table("periods", "Quiet or untested periods", columns, rows, note=note)


def _models(study: EffortStudy) -> Table:
    columns = (
        Column("covariates", "Effort columns"),
        Column("link", "Link"),
        Column("log_likelihood", "Log-likelihood"),
        Column("aic", "AIC"),
        Column("total", "Total"),
    )
    rows = tuple(
        ("; ".join(study.log.named(f.columns)) or "none", f.link, f.log_likelihood, f.aic, f.total)
        for f in study.ranked[:_MOST_MODELS]
    )
    note = "The lowest AIC wins: it weighs the fit against the number of columns."
    return Table("models", "Models tried", columns, rows, 0, note)
